"""With `ara+eng`, Tesseract takes some Arabic words for Latin letters. It reads those again without `eng`."""

from rlplugin.core.vocabulary import script_for_languages, without_latin
from rlplugin.ocr.boxes.overlap import overlaps
from rlplugin.ocr.boxes.tokens import NUMBERS, Token, is_latin
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.contest import contest
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.rereading import has_montage, read_again
from rlplugin.ocr.retry.selection import select_entries
from rlplugin.ocr.survey.page_survey import Survey

# The support that a word needs to replace a Latin one: with a headline or in the word list, and otherwise.
_KNOWN, _UNKNOWN = 50, 85


def read_unmixed(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    mixed = without_latin(reader.language) != reader.language
    if not (mixed and has_montage(draft, survey, reader)) or is_latin(draft.tokens):
        return draft
    hindi = script_for_languages("auto", reader.language) == "devanagari"
    latin = [each for each in draft.tokens if is_latin([each])]
    # However sure the engine is, no Latin word hangs from a headline.
    hanging = {each.word for each in latin if hindi and survey.glyphs.has_headline(each.box)}
    suspects = hanging | {each.word for each in latin if not each.is_settled}
    kept = [each for each in draft.tokens if each.word not in suspects]
    if survey.glyphs.covered(kept)[survey.glyphs.letters].all():
        return draft
    selected = select_entries(survey, kept, kept, [each for each in kept if each.source == NUMBERS])
    if not (entries := read_again(selected, "unmixed", survey, reader)):
        return draft
    draft, offered = draft.hearing("unmixed", Reading(tuple(line for _, line in entries)))
    misread = [each for each in draft.tokens if each.word in suspects]
    taken, rivalled = overlaps(offered, draft.tokens), overlaps(offered, misread)
    wrong = {each: [rival for rival in rivalled[each] if rival.word in hanging] for each in offered}
    good = [
        each
        for each in offered
        if any(map(str.isalpha, each.text))
        and len(taken[each]) == len(rivalled[each])
        and (not taken[each] or _is_sure(each, draft, bool(wrong[each])))
    ]
    beaten = [each for each in offered if each not in good and not each.votes]
    beaten += (rival for each in good for rival in wrong[each])
    return contest(draft.dropping(dict.fromkeys(beaten, Reason.BEATEN)), good, 0, _KNOWN)


def _is_sure(token: Token, draft: Draft, has_headline: bool) -> bool:
    """A real Latin word gives Arabic letters, too."""
    likely = has_headline or draft.lexicon.known_share(token.text) == 1
    return token.support >= (_KNOWN if likely else _UNKNOWN)
