"""Holds unsure words against the ink under them, to find those that are no writing."""

import numpy as np

from rlplugin.ocr.boxes.tokens import NUMBERS, Token, is_latin
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.survey.page_survey import Survey

_SURE = 75  # Support. Such a word may be large or small print, or writing that cleaning took.
_PRINTED = 0.8  # Marks for each character.
_TAKEN = 0.7  # Of a word's letters.

# In heights of the text.
_LOWEST_TYPE, _TALLEST_TYPE = 0.6, 1.4
_LOWEST_LETTER = 0.36


def drop_noise(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    """Other engines than Tesseract make no words of specks and lines, and read handwriting of any size."""
    unsure = [token for token in draft.tokens if _is_unsure(token)]
    if reader.merge != "votes" or not unsure:
        return draft
    reasons: dict[Token, Reason] = {}
    glyphs, latin = survey.glyphs, is_latin(draft.tokens)
    lettered = glyphs.is_type & (glyphs.boxes[:, 3] - glyphs.boxes[:, 1] >= _LOWEST_LETTER * survey.height)
    sure = glyphs.covered(token for token in draft.tokens if not _is_unsure(token))
    taken = set(np.flatnonzero(lettered & sure).tolist())
    for token in sorted(unsure, key=lambda token: (not token.core, -token.support)):
        ink = _Ink(token, survey)
        if (
            reason := _why_word_goes(token, ink, taken, latin)
            if token.core
            else _why_sign_goes(token, ink, taken)
        ):
            reasons[token] = reason
        else:
            taken |= ink.own
    return draft.dropping(reasons)


def _is_unsure(token: Token) -> bool:
    return not token.is_settled and token.word.confidence is not None and token.source != NUMBERS


class _Ink:
    """What the cleaned page shows in a word's box.

    own: the marks of a letter's size that are centred in it. tallest: their height, in heights of the text.
    in_picture, in_dots: the shares of its ink in marks that are too large for type, and too small.
    """

    def __init__(self, token: Token, survey: Survey) -> None:
        glyphs = survey.glyphs
        marks, pixels = glyphs.pixels_under(token.box)
        self.boxes = {number: glyphs.box(number) for number in marks.tolist()}
        small = np.array([box.height < _LOWEST_LETTER * survey.height for box in self.boxes.values()], bool)
        large = ~small & ~glyphs.is_type[marks]
        self.own = {n for n in marks[~small & ~large].tolist() if token.box.holds(self.boxes[n])}
        self.tallest = max((self.boxes[number].height for number in self.own), default=0) / survey.height
        self.in_picture, self.in_dots = (pixels[kind].sum() / max(1, pixels.sum()) for kind in (large, small))
        self.erased = survey.page.erased_share(token.word.box) > 0


def _why_word_goes(token: Token, ink: _Ink, taken: set[int], latin: bool) -> Reason | None:
    """latin: the page's script is."""
    sure = token.support >= _SURE
    if not ink.boxes:
        # Faint type shows on no map of the ink.
        stays = len(token.core) > 2 and (sure or not ink.erased)
        return None if stays else Reason.LINE if ink.erased else Reason.SPECK
    if len(ink.own & taken) > _TAKEN * len(ink.own):
        return Reason.BEATEN
    if ink.in_picture > 0.5 and not (sure and len(token.core) > 2):
        return Reason.PICTURE
    # Arabic and Devanagari words differ much in height. So does print, but it has a mark for each letter.
    printed = len(ink.own) >= max(3, _PRINTED * len(token.core))
    sized = latin and not sure and not printed
    if (ink.in_dots > 0.5 and (latin or not sure)) or (sized and ink.tallest < _LOWEST_TYPE):
        return Reason.LINE if ink.erased else Reason.SPECK
    return Reason.PICTURE if sized and ink.tallest > _TALLEST_TYPE else None


def _why_sign_goes(token: Token, ink: _Ink, taken: set[int]) -> Reason | None:
    if not ink.boxes.keys() - taken:
        return Reason.LINE if ink.erased else Reason.BEATEN if ink.boxes else Reason.SPECK
    return Reason.PICTURE if ink.in_picture > 0.5 else None
