"""The first draft of a page, from its readings, by the policy of their engine."""

import math

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.engines.lexicon import Lexicon
from rlplugin.ocr.engines.passes import Reader, Readings
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.merge.by_confidence import merge_by_confidence
from rlplugin.ocr.merge.by_votes import merge_by_votes
from rlplugin.ocr.merge.draft import Draft
from rlplugin.removal.cleaned_page import CleanedPage

_MERGES = {"votes": merge_by_votes, "confidence": merge_by_confidence}


def merge(readings: Readings, page: CleanedPage, reader: Reader) -> Draft:
    fullest = max(filter(None, readings[::-1]), key=lambda reading: len(reading.words))
    lexicon = tesseract.lexicon(reader.language) if reader.merge == "votes" else Lexicon()
    draft = Draft(Deskewing.of(page.lines, fullest), lexicon)
    slope = math.tan(draft.deskewing.skew)
    if readings.cleaned:
        draft, tokens = draft.hearing("cleaned", tidied(readings.cleaned, slope))
        draft = draft.adding(tokens)
    return _MERGES[reader.merge](draft, tidied(readings.raw, slope), page) if readings.raw else draft
