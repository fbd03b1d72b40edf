"""What a page's lines and a first reading tell of it: its direction, its type size and its borders."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from rlplugin.geometry.lines import Line
from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box, Reading, Word
from rlplugin.ocr.survey.borders import Border, index_of, joined, networks, straightened
from rlplugin.ocr.survey.combs import Comb, find_combs

# In heights of the text.
MEETING = 0.5  # Borders that come this close meet.
_SAME_LINE = 0.15
_BREAK = 0.4  # Pieces of one line are no further apart. A word's space is about as wide.

_MOST_CROSSED = 0.4  # Of the words among them. Vertical lines that cross more are graph paper or streaks.
_LIKELY = 60  # Confidence.


@dataclass(frozen=True, eq=False)
class Survey:
    """height: of a typical word, in pixels: the unit of most measures in this package.

    borders: without those of `combs`, and without graph paper.
    """

    deskewing: Deskewing
    height: float
    borders: Sequence[Border]
    combs: Sequence[Comb] = ()

    @classmethod
    def of(
        cls, lines: Sequence[Line], readings: Sequence[Reading], words: Sequence[Word], fallback_height: float
    ) -> "Survey":
        deskewing = Deskewing.of(lines, max(readings, key=lambda each: len(each.words)))
        likely = [word for word in words if word.core and (word.confidence or _LIKELY) >= _LIKELY]
        boxes = [deskewing.deskew(word.box) for word in likely]
        height = max(4, median(box.height for box in boxes) if boxes else fallback_height)
        borders = joined(straightened(lines, deskewing, height), _SAME_LINE * height, _BREAK * height)
        combs = list(find_combs(borders, height))
        spent = {border for comb in combs for border in comb.borders}
        spent |= _graph_paper(
            [border for border in borders if border not in spent], likely, deskewing, height
        )
        return cls(deskewing, height, [border for border in borders if border not in spent], combs)

    @cached_property
    def verticals(self) -> BoxIndex[Border]:
        return index_of((border for border in self.borders if border.vertical), self.height / 4)

    def walls_between(self, left: float, right: float, y: float) -> list[float]:
        """Where vertical lines stand on the way from one x to another."""
        way = Box(round(left), round(y), round(right), round(y))
        return sorted(wall.at for wall in self.verticals.touching(way) if left < wall.at < right)


def _graph_paper(
    borders: Sequence[Border], words: Iterable[Word], deskewing: Deskewing, height: float
) -> set[Border]:
    """Borders that the writing pays no heed to."""
    boxes = (deskewing.deskew(word.box) for word in words if len(word.core) > 2 and not word.core.isdigit())
    index = BoxIndex((box, box) for box in boxes)
    paper: set[Border] = set()
    for network in networks(borders, MEETING * height):
        walls = [border for border in network if border.vertical]
        crossed = {
            box
            for wall in walls
            for box in index.touching(wall.box)
            if box.left + height / 2 < wall.at < box.right - height / 2
        }
        if crossed:
            among = index.touching(Box.around(border.box for border in network))
            if len(crossed) > _MOST_CROSSED * len(among):
                paper.update(network)
    return paper
