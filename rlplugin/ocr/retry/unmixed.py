"""With `ara+eng`, Tesseract takes some Arabic words for Latin letters. It reads those again without `eng`."""

from rlplugin.core.vocabulary import without_latin
from rlplugin.ocr.boxes.overlap import overlaps
from rlplugin.ocr.boxes.tokens import NUMBERS, Token, is_latin
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.contest import contest
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.rereading import has_montage, read_again
from rlplugin.ocr.retry.selection import select_entries
from rlplugin.ocr.survey.page_survey import Survey

# The support that a word needs to replace a Latin one, if the word list has it and if not.
_KNOWN, _UNKNOWN = 50, 85


def read_unmixed(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    mixed = without_latin(reader.language) != reader.language
    if not (mixed and has_montage(draft, survey, reader)) or is_latin(draft.tokens):
        return draft
    kept = [each for each in draft.tokens if not _may_be_misread(each)]
    if survey.glyphs.covered(kept)[survey.glyphs.letters].all():
        return draft
    selected = select_entries(survey, kept, kept, [each for each in kept if each.source == NUMBERS])
    if not (entries := read_again(selected, "unmixed", survey, reader)):
        return draft
    draft, offered = draft.hearing("unmixed", Reading(tuple(line for _, line in entries)))
    misread = [each for each in draft.tokens if _may_be_misread(each)]
    taken, rivalled = overlaps(offered, draft.tokens), overlaps(offered, misread)
    good = [
        each
        for each in offered
        if any(map(str.isalpha, each.text))
        and len(taken[each]) == len(rivalled[each])
        and (not taken[each] or _is_sure(each, draft))
    ]
    draft = draft.dropping({each: Reason.BEATEN for each in offered if each not in good and not each.votes})
    return contest(draft, good, 0, _KNOWN)


def _may_be_misread(token: Token) -> bool:
    return is_latin([token]) and not token.is_settled


def _is_sure(token: Token, draft: Draft) -> bool:
    """A real Latin word gives Arabic letters, too."""
    return token.support >= (_KNOWN if draft.lexicon.known_share(token.text) == 1 else _UNKNOWN)
