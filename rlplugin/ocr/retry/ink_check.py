"""Holds words against the ink under them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import regex

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.page_survey import Survey

_NUMBER = regex.compile(r"[(\p{Sc}]?[0-9](?:[.,]?[0-9])*\)?")
_CONTRADICTION = 25  # Points of confidence that a word loses where the ink shows other digits.

# In heights of a number's digits.
_WIDEST_DIGIT = 0.95
_ROOM_FOR_POINT = 0.25
_SMALLEST_POINT = 0.1
_COMMA_TAIL = 0.14


class InkCheck:
    def __init__(self, survey: Survey) -> None:
        self._glyphs, self._survey = survey.glyphs, survey

    def distrusted(self, token: Token) -> Token:
        """With less support, if it is a number with more or fewer digits or points than its ink."""
        wrong = _NUMBER.fullmatch(token.text) and self._as_inked(token) not in (None, token.text)
        return replace(token, handicap=token.handicap + _CONTRADICTION) if wrong else token

    def with_points(self, token: Token) -> str:
        """Engines drop the point of a short number, as in 7.1, and are sure of the rest."""
        inked = _NUMBER.fullmatch(token.text) and self._as_inked(token)
        return inked if inked and len(inked) > len(token.text) else token.text

    def _as_inked(self, token: Token) -> str | None:
        """The number with the points that its ink shows. "" if the digits are too many or too few.

        None where the ink cannot tell, as when digits touch.
        """
        under = map(self._glyphs.box, self._glyphs.under(token.box))
        marks = [box for box in under if token.box.grown(0, token.box.height / 4).holds(box)]
        if self._survey.deskewing.mirrored:  # Digits run from left to right in any script.
            marks = [box._replace(left=-box.right, right=-box.left) for box in marks]
        height = max((box.height for box in marks), default=0)
        digits = sorted(box for box in marks if box.height > 0.6 * height)
        if not digits or max(box.width for box in digits) > _WIDEST_DIGIT * height:
            return None
        characters = regex.findall(r"[^.,][.,]?", token.text)
        if len(characters) != len(digits):
            return ""
        for number, pair in enumerate(pairwise(digits)):
            if characters[number].isdigit() and characters[number + 1][0].isdigit():
                characters[number] += _point_between(*pair, marks)
        return "".join(characters)


def _point_between(left: Box, right: Box, marks: Iterable[Box]) -> str:
    height, foot = max(left.height, right.height), min(left.bottom, right.bottom)
    if right.left - left.right < _ROOM_FOR_POINT * height:
        return ""
    for mark in marks:
        inside = left.right < mark.centre[0] < right.left and mark.top > foot - 0.35 * height
        if inside and mark.top < foot and _SMALLEST_POINT * height <= mark.width <= 1.6 * mark.height:
            return "," if mark.bottom - foot > _COMMA_TAIL * height else "."
    return ""
