"""Holds words against the ink under them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import pairwise

import regex

from rlplugin.ocr.reading import Box, Word
from rlplugin.ocr.survey.glyphs import Glyphs
from rlplugin.ocr.survey.page_survey import Survey

_NUMBER = regex.compile(r"[(\p{Sc}]?[0-9](?:[.,]?[0-9])*\)?")
_LOWEST_LETTER = 0.36  # In heights of the text.
_TAKEN = 0.7  # Of a word's glyphs.

# In heights of a number's digits.
_WIDEST_DIGIT = 0.95
_ROOM_FOR_POINT = 0.25
_SMALLEST_POINT = 0.1
_COMMA_TAIL = 0.14


class InkCheck:
    def __init__(self, glyphs: Glyphs, survey: Survey) -> None:
        self._glyphs, self._survey = glyphs, survey
        self._marks, self._inked = cache(self._marks_under), cache(self._as_inked)

    def groundless(self, words: Iterable[Word], may_go: Callable[[Word], bool]) -> set[Word]:
        """Those that were read from dots, or from ink that an earlier one of `words` accounts for."""
        found = set()
        taken: set[Box] = set()
        for word in words:
            marks = self._marks(word)
            letters = {box for box in marks if box.height >= _LOWEST_LETTER * self._survey.height}
            deskewed = self._survey.deskewing.deskew(word.box)
            own = {box for box in letters if deskewed.holds(box)}
            dotted = not letters and (bool(marks) or len(word.core) < 3) if word.core else not marks
            if may_go(word) and (dotted or len(own & taken) > _TAKEN * len(own)):
                found.add(word)
            else:
                taken |= own
        return found

    def contradicts(self, word: Word) -> bool:
        """Whether a number has more or fewer digits or points than its ink."""
        return bool(_NUMBER.fullmatch(word.text)) and self._inked(word) not in (None, word.text)

    def with_points(self, word: Word) -> Word:
        """Engines drop the point of a short number, as in 7.1, and are sure of the rest."""
        inked = _NUMBER.fullmatch(word.text) and self._inked(word)
        return replace(word, text=inked) if inked and len(inked) > len(word.text) else word

    def _as_inked(self, word: Word) -> str | None:
        """The number with the points that its ink shows. "" if the digits are too many or too few.

        None where the ink cannot tell, as when digits touch.
        """
        deskewed = self._survey.deskewing.deskew(word.box)
        marks = [box for box in self._marks(word) if deskewed.grown(0, deskewed.height / 4).holds(box)]
        if self._survey.deskewing.mirrored:  # Digits run from left to right in any script.
            marks = [box._replace(left=-box.right, right=-box.left) for box in marks]
        height = max((box.height for box in marks), default=0)
        digits = sorted(box for box in marks if box.height > 0.6 * height)
        if not digits or max(box.width for box in digits) > _WIDEST_DIGIT * height:
            return None
        characters = regex.findall(r"[^.,][.,]?", word.text)
        if len(characters) != len(digits):
            return ""
        for number, pair in enumerate(pairwise(digits)):
            if characters[number].isdigit() and characters[number + 1][0].isdigit():
                characters[number] += _point_between(*pair, marks)
        return "".join(characters)

    def _marks_under(self, word: Word) -> list[Box]:
        return [
            self._glyphs.box(number) for number in self._glyphs.under(self._survey.deskewing.deskew(word.box))
        ]


def _point_between(left: Box, right: Box, marks: Iterable[Box]) -> str:
    height, foot = max(left.height, right.height), min(left.bottom, right.bottom)
    if right.left - left.right < _ROOM_FOR_POINT * height:
        return ""
    for mark in marks:
        inside = left.right < mark.centre[0] < right.left and mark.top > foot - 0.35 * height
        if inside and mark.top < foot and _SMALLEST_POINT * height <= mark.width <= 1.6 * mark.height:
            return "," if mark.bottom - foot > _COMMA_TAIL * height else "."
    return ""
