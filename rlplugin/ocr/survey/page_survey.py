"""What a page's lines and a first reading tell of it: its direction, its type size and its borders."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import median

import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.pairs import touching_pairs
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, index_of, joined, networks, straightened
from rlplugin.ocr.survey.combs import Comb, find_combs
from rlplugin.ocr.survey.glyphs import Glyphs, find_glyphs
from rlplugin.removal.cleaned_page import CleanedPage

# In heights of the text.
MEETING = 0.5  # Borders that come this close meet.
_SAME_LINE = 0.15
_WALL = 0.25  # A vertical line parts what lies this far beyond its ends, too.
_BREAK = 0.4  # Pieces of one line are no further apart. A word's space is about as wide.
_APART = 1.2  # An entry has this much room on both sides,
_ROW = 60  # and something else on its row within this reach.

_MOST_CROSSED = 0.4  # Of the words among them. Vertical lines that cross more are graph paper or streaks.
_IN_WORDS = 0.6  # Of an edge's length.
_LIKELY = 60  # Confidence.
_USUAL_HEIGHT = 30  # Pixels: of a word, on a page where none was read.
_FEWEST_ENTRIES = 3


@dataclass(frozen=True, eq=False)
class Survey:
    """height: of a typical word, in pixels: the unit of most measures in this package.

    borders: without those of `combs`, and without graph paper.
    has_entries: it is a form, or has short entries that stand apart, as in a table.
    """

    page: CleanedPage
    deskewing: Deskewing
    height: float
    borders: Sequence[Border]
    combs: Sequence[Comb]
    has_entries: bool

    @classmethod
    def of(cls, page: CleanedPage, deskewing: Deskewing, tokens: Sequence[Token]) -> "Survey":
        likely = [each for each in tokens if each.core and _is_likely(each.word.confidence)]
        heights = [each.box.height for each in likely] or [min(_USUAL_HEIGHT, page.image.height // 2)]
        height = max(4, median(heights))
        borders = joined(straightened(page.lines, deskewing, height), _SAME_LINE * height, _BREAK * height)
        headlines = _headlines(borders, tokens, height)
        borders = [border for border in borders if border not in headlines]
        combs = list(find_combs(borders, height))
        spent = {border for comb in combs for border in comb.borders}
        spent |= _graph_paper([border for border in borders if border not in spent], likely, height)
        borders = [border for border in borders if border not in spent]
        return cls(
            page, deskewing, height, borders, combs, page.kind == "form" or _stand_apart(tokens, height)
        )

    @cached_property
    def grey(self) -> np.ndarray:
        """The cleaned page, not deskewed."""
        return np.asarray(self.page.image.convert("L"))

    @cached_property
    def glyphs(self) -> Glyphs:
        return find_glyphs(self.grey, self.deskewing, self.height)

    @cached_property
    def verticals(self) -> BoxIndex[Border]:
        return index_of((border for border in self.borders if border.vertical), _WALL * self.height)

    def walls_between(self, left: float, right: float, y: float) -> list[float]:
        """Where vertical lines stand on the way from one x to another."""
        way = Box(round(left), round(y), round(right), round(y))
        return sorted(wall.at for wall in self.verticals.touching(way) if left < wall.at < right)

    def are_parted(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """For two arrays of boxes: whether a vertical line stands between each two, level with the first."""
        walls, margin = [border for border in self.borders if border.vertical], _WALL * self.height
        left, right = np.sort([each[:, ::2].mean(axis=1) for each in (first, second)], axis=0)
        y = first[:, 1::2].mean(axis=1)
        ways = np.rint(np.column_stack([left, y, right, y])).astype(int)
        way, wall = touching_pairs(ways, np.array([each.box.grown(margin, margin) for each in walls]))
        at = np.array([each.at for each in walls])[wall]
        return np.bincount(way[(left[way] < at) & (at < right[way])], minlength=len(first)) > 0


def _is_likely(confidence: float | None) -> bool:
    return confidence is None or confidence >= _LIKELY


def _stand_apart(tokens: Sequence[Token], height: float) -> bool:
    """Whether several words have others on their row, but none close by."""
    index = BoxIndex((token.box, token) for token in tokens)
    alone = (each for each in tokens if len(index.touching(each.box.grown(_APART * height, -height / 3))) < 2)
    in_rows = (each for each in alone if len(index.touching(each.box.grown(_ROW * height, -height / 3))) > 1)
    return len(list(islice(in_rows, _FEWEST_ENTRIES))) == _FEWEST_ENTRIES


def _headlines(borders: Sequence[Border], tokens: Sequence[Token], height: float) -> set[Border]:
    """Edges of shading that run inside words. In large Devanagari, a shirorekha is as thick as a tint."""
    edges = [border for border in borders if border.kind == SHADING and not border.vertical]
    index = BoxIndex((token.box.grown(0, height / 8), token.box) for token in tokens if edges)
    return {
        edge
        for edge in edges
        if sum(edge.share_of(box.left, box.right) * box.width for box in index.touching(edge.box))
        > _IN_WORDS * edge.length
    }


def _graph_paper(borders: Sequence[Border], tokens: Iterable[Token], height: float) -> set[Border]:
    """Borders that the writing pays no heed to."""
    boxes = (each.box for each in tokens if len(each.core) > 2 and not each.core.isdigit())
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
