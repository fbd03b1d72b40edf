"""Says which of the engine's words a person should check, and which ink nobody read."""

from dataclasses import replace

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.entries import covered, find_entries
from rlplugin.ocr.retry.numbers.placing import SOURCE
from rlplugin.ocr.survey.page_survey import Survey

_TRUSTED = 85  # Support


def mark_doubts(draft: Draft, survey: Survey, _: Reader) -> Draft:
    """The number reader has judged its own words."""
    doubted = [token for token in draft.tokens if token.source != SOURCE and _is_doubtful(token)]
    draft = draft.replacing({each: replace(each, word=replace(each.word, doubtful=True)) for each in doubted})
    if not survey.has_entries:
        return draft
    glyphs = survey.glyphs
    unread = find_entries(survey, ~covered(glyphs, draft.tokens))
    return replace(draft, unread=tuple(each.box for each in unread if each.is_writing(glyphs)))


def with_doubts(reading: Reading) -> Reading:
    """For an engine's own reading, which has nothing but its confidences to go by."""
    doubted = (word for word in reading.words if word.confidence is not None and word.confidence < _TRUSTED)
    return reading.with_words({word: replace(word, doubtful=True) for word in doubted})


def _is_doubtful(token: Token) -> bool:
    return token.word.confidence is not None and token.support < _TRUSTED
