"""Rows of small boxes, or of teeth on a line, that take one character each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, connected, index_of

# In heights of the text.
_TALLEST_TOOTH = 4
_NARROWEST_SLOT, _WIDEST_SLOT = 0.8, 3.4
_LOWEST_SLOT = 1.6  # Teeth can be shorter than the characters between them.

_UNEVEN = 0.25  # How much two slots of one comb differ in width.


@dataclass(frozen=True)
class Comb:
    """slots: on the deskewed page, from left to right. borders: its teeth, and what joins only them."""

    slots: tuple[Box, ...]
    borders: tuple[Border, ...]

    @property
    def box(self) -> Box:
        return Box.around(self.slots)

    def values(self, tokens: Iterable[Token]) -> list[list[Token]]:
        """The runs of words that have a character in each slot. tokens: those in it."""
        pitch = (self.slots[-1].left - self.slots[0].left) / (len(self.slots) - 1)
        values: list[list[Token]] = []
        end = None
        for token in sorted(tokens, key=lambda token: token.box):
            box = token.box
            spread = box.width > pitch * (len(token.text) - 1.2)
            if not (spread and end is not None and box.left - end < pitch):
                values.append([])
            values[-1].append(token)
            end = box.right if spread else None
        return [value for value in values if len(value) > 1]


def find_combs(borders: Sequence[Border], height: float) -> Iterator[Comb]:
    drawn = [border for border in borders if border.kind not in (SHADING, "ruling")]
    index = index_of(drawn, height / 4)
    short = [each for each in drawn if each.vertical and each.length < _TALLEST_TOOTH * height]
    beside = {tooth: _beside(tooth, index, height) for tooth in short}
    for teeth in connected(short, lambda tooth: [other for other in beside[tooth] if other in beside]):
        # A comb that fills a cell ends at the cell's long sides.
        walls = sorted({other for tooth in teeth for other in beside[tooth]}, key=lambda wall: wall.at)
        bottom = round(median(tooth.end for tooth in teeth))
        top = round(min(bottom - _LOWEST_SLOT * height, median(tooth.start for tooth in teeth)))
        for run in _even_runs(walls, height):
            slots = tuple(Box(round(left.at), top, round(right.at), bottom) for left, right in run)
            around = Box.around(slots).grown(height, height / 2)
            own = (each for each in index.touching(around) if Box.around((around, each.box)) == around)
            yield Comb(slots, tuple(own))


def _beside(tooth: Border, index: BoxIndex[Border], height: float) -> list[Border]:
    """The vertical lines within a slot's width that run along most of this one, and itself."""
    near = index.touching(tooth.box.grown(_WIDEST_SLOT * height, 0))
    return [other for other in near if other.vertical and other.share_of(tooth.start, tooth.end) > 0.6]


def _even_runs(walls: Sequence[Border], height: float) -> list[list[tuple[Border, Border]]]:
    """The sides of slots of one width, which adjoin or have less than a slot between them."""
    runs: list[list[tuple[Border, Border]]] = []
    for left, right in pairwise(walls):
        width = right.at - left.at
        if not _NARROWEST_SLOT * height < width < _WIDEST_SLOT * height:
            continue
        start, end = (wall.at for wall in runs[-1][-1]) if runs else (0, 0)
        if left.at - end > end - start or width > (1 + _UNEVEN) * (end - start):
            runs.append([(left, right)])
        elif width > (1 - _UNEVEN) * (end - start):
            runs[-1].append((left, right))
    return [run for run in runs if len(run) > 1]
