"""The first draft of a page, from its readings, by the policy of their engine."""

import math

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.engines import MergePolicy
from rlplugin.ocr.engines.passes import Readings
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.merge.by_confidence import merge_by_confidence
from rlplugin.ocr.merge.by_votes import merge_by_votes
from rlplugin.ocr.merge.draft import Draft
from rlplugin.removal.cleaned_page import CleanedPage

_MERGES = {"votes": merge_by_votes, "confidence": merge_by_confidence}


def merge(readings: Readings, page: CleanedPage, policy: MergePolicy) -> Draft:
    fullest = max(filter(None, readings[::-1]), key=lambda reading: len(reading.words))
    draft = Draft(Deskewing.of(page.lines, fullest))
    slope = math.tan(draft.deskewing.skew)
    if readings.cleaned:
        draft, tokens = draft.hearing("cleaned", tidied(readings.cleaned, slope))
        draft = draft.adding(tokens)
    return _MERGES[policy](draft, tidied(readings.raw, slope), page) if readings.raw else draft
