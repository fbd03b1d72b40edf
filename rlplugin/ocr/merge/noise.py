"""Holds unsure words against the ink under them, to find those that are no writing."""

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.survey.page_survey import Survey

_LOWEST_LETTER = 0.36  # In heights of the text.
_SURE = 75  # Support. A long word that is this sure was writing, even if cleaning took its ink.
_TAKEN = 0.7  # Of a word's letters.


def drop_noise(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    if reader.merge != "votes" or all(
        token.is_settled or token.word.confidence is None for token in draft.tokens
    ):
        return draft
    glyphs = survey.glyphs
    reasons: dict[Token, Reason] = {}
    taken: set[int] = set()
    for token in sorted(draft.tokens, key=lambda token: -token.support):
        marks = glyphs.under(token.box)
        letters = {n for n in marks if glyphs.box(n).height >= _LOWEST_LETTER * survey.height}
        own = {n for n in letters if token.box.holds(glyphs.box(n))}
        erased = survey.page.erased_share(token.word.box)
        inkless = bool(marks) or len(token.core) < 3 or (erased and token.support < _SURE)
        if not token.is_settled and (not letters and inkless if token.core else not marks):
            reasons[token] = Reason.LINE if erased else Reason.SPECK
        elif not token.is_settled and len(own & taken) > _TAKEN * len(own):
            reasons[token] = Reason.BEATEN
        else:
            taken |= own
    return draft.dropping(reasons)
