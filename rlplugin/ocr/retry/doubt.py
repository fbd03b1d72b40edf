"""Says which of the engine's words a person should check, and which ink nobody read."""

from dataclasses import replace

import regex

from rlplugin.ocr.boxes.tokens import NUMBERS, Token, is_latin
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.entries import find_entries
from rlplugin.ocr.survey.page_survey import Survey

# The support that a word needs.
_TRUSTED = 85
_KNOWN, _UNKNOWN = 75, 97  # If the engine's word lists have it, and if they do not.

_WEAK_SCRIPT, _DIGIT = regex.compile(r"[\p{Devanagari}\p{Arabic}]"), regex.compile(r"\d")


def mark_doubts(draft: Draft, survey: Survey, _: Reader) -> Draft:
    """The number reader has judged its own words."""
    latin = is_latin(draft.tokens) or not any(map(str.isalpha, "".join(each.text for each in draft.tokens)))
    doubted = [each for each in draft.tokens if each.source != NUMBERS and _is_doubtful(each, draft, latin)]
    draft = draft.replacing({each: replace(each, word=replace(each.word, doubtful=True)) for each in doubted})
    if not survey.has_entries:
        return draft
    glyphs = survey.glyphs
    unread = find_entries(survey, ~glyphs.covered(draft.tokens))
    return replace(draft, unread=tuple(each.box for each in unread if each.is_writing(glyphs)))


def with_doubts(reading: Reading) -> Reading:
    """For an engine's own reading, which has nothing but its confidences and its script to go by."""
    rated = [word for word in reading.words if word.confidence is not None]
    weak = bool(_WEAK_SCRIPT.search(reading.text))
    doubted = (
        word for word in rated if (word.confidence or 0) < _TRUSTED or (weak and _DIGIT.search(word.text))
    )
    return reading.with_words({word: replace(word, doubtful=True) for word in doubted})


def _is_doubtful(token: Token, draft: Draft, latin: bool) -> bool:
    """With the languages of other scripts, an engine is sure of numbers that lack a digit."""
    if token.word.confidence is None:
        return False
    if not any(map(str.isalpha, token.text)):
        return token.support < _TRUSTED or (bool(token.core) and not latin)
    known = draft.lexicon.known_share(token.text)
    return token.support < known * _KNOWN + (1 - known) * _UNKNOWN
