"""Which words have a line of their own through them or under them."""

from collections.abc import Sequence
from statistics import median
from typing import Literal

import regex

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border
from rlplugin.ocr.survey.page_survey import Survey

Mark = Literal["struck", "underlined"]

# Where a line lies, from 0 at the top of its words to 1 at their foot.
_HIGHEST_STRIKE = 0.25
_LOWEST_STRIKE = 0.8
_LOWEST_STRIKE_WITH_TAILS = 0.6
_TAILS = regex.compile(r"[gjpqy,;()\[\]\p{Arabic}]")

# In heights of the words.
_DEEPEST_UNDERLINE = 0.55
_OVERHANG = {"struck": 1.5, "underlined": 0.9}  # A line that runs on further is a rule or a blank.
_WIDEST_GAP = 2.0  # Between words on one underline.

_MARKED = 0.6  # Of a word's width.


def find_marks(tokens: Sequence[Token], survey: Survey) -> dict[Border, tuple[Mark, list[Token]]]:
    index = BoxIndex((token.box, token) for token in tokens)
    marks = {}
    for border in survey.borders:
        if border.vertical or border.kind == SHADING:
            continue
        if border.kind == "strike" or not _is_side(
            border, survey
        ):  # In a tight cell it may reach both walls.
            near = index.touching(border.box.grown(0, _DEEPEST_UNDERLINE * survey.height))
            if found := _mark(border, near):
                marks[border] = found
    return marks


def _is_side(border: Border, survey: Survey) -> bool:
    """Whether it is a side of a box or a cell."""
    ends = (border.box._replace(right=border.box.left), border.box._replace(left=border.box.right))
    return all(survey.verticals.touching(end.grown(survey.height / 4, 0)) for end in ends)


def _mark(border: Border, near: Sequence[Token]) -> tuple[Mark, list[Token]] | None:
    along = [
        token
        for token in near
        if border.share_of(token.box.left, token.box.right) > 0.2
        and border.at > token.box.top + _HIGHEST_STRIKE * token.box.height
    ]
    lettered = [token for token in along if token.word.core]
    if not lettered:
        return None
    height = median(token.box.height for token in lettered)
    mark: Mark = (
        "struck"
        if 2 * sum(_runs_through(border, each) for each in lettered) > len(lettered)
        else "underlined"
    )
    boxes = sorted(token.box for token in along)
    overhang = max(boxes[0].left - border.start, border.end - max(box.right for box in boxes))
    widest_gap = max(map(Box.gap_to, boxes, boxes[1:]), default=0)
    if overhang > _OVERHANG[mark] * height or (mark == "underlined" and widest_gap > _WIDEST_GAP * height):
        return None
    if mark == "underlined" and border.kind == "ruling" and len(lettered) > 1:
        return None
    return mark, [token for token in along if border.share_of(token.box.left, token.box.right) > _MARKED]


def _runs_through(border: Border, token: Token) -> bool:
    lowest = _LOWEST_STRIKE_WITH_TAILS if _TAILS.search(token.word.text) else _LOWEST_STRIKE
    return border.at < token.box.top + lowest * token.box.height
