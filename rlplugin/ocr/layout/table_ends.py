"""How far a table goes on above and below what its lines, or its numbers, mark out."""

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from rlplugin.core.caching import cached_property
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.reading import Box

# In heights of the text.
ROW_GAP = 2.2  # Rows of one table are no further apart, where no border ties them,
LOOSE_GAP = 5  # unless they plainly share their columns.
_LEADING = 0.9  # Between the lines of one cell.
_PLAIN_GUTTER = 1.5
_OVERHANG = 6  # By how much a row may be wider than the entries of a table without rules.

_FAR = 10**6


@dataclass(frozen=True)
class _Row:
    """gap: to the row before it, counted away from the table. crossings: of its phrases over cuts."""

    phrases: Sequence[Phrase]
    box: Box
    gap: float
    columns: set[int]
    crossings: int


@dataclass(frozen=True)
class TableEnds:
    """rows: those of `area`. cuts: where its columns part. ruled: it ends at rules, and not at its text.

    is_free: whether a box is clear of other tables.
    """

    area: Box
    rows: Sequence[Sequence[Phrase]]
    cuts: Sequence[float]
    ruled: bool
    page: BoxIndex[Phrase]
    height: float
    is_free: Callable[[Box], bool]

    def top(self) -> int:
        top, touching = self.area.top, not self.ruled
        if self.ruled and self._begins_with_headings():  # What stands above them is the title.
            return top
        above = list(self._beyond(upwards=True))
        for number, row in enumerate(above):
            close = touching and row.gap < _LEADING * self.height
            # The upper lines of a tall heading stand alone, or over several columns.
            upper = close and 0 not in row.columns and (len(row.phrases) > 1 or not row.crossings)
            heads_all = number == 0 and self._head_all(above[:2])
            if not (upper or heads_all or self._fits(row)):
                break
            least = max(1, len(self.cuts) / 2 if top == self.area.top else 0)
            if touching := upper or heads_all or len(row.columns) > least:
                top = row.box.top
        return top

    def bottom(self) -> int:
        bottom, touching = self.area.bottom, not self.ruled
        for row in self._beyond(upwards=False):
            if not self._fits(row):
                break
            runs_on = 0 not in row.columns or row.phrases[0].text[:1].islower()
            last_line = touching and row.gap < _LEADING * self.height and runs_on and not row.crossings
            if touching := last_line or len(row.columns) > 1:
                bottom = row.box.bottom
        return bottom

    def _begins_with_headings(self) -> bool:
        """Whether the first row has words over most columns, and the next ones have numbers."""
        first, *rest = self.rows or [[]]
        words = sum(any(token.core for token in each.tokens) for each in first)
        worded = words > max(1, len(self.cuts) / 2) and not any(each.is_number for each in first)
        return worded and 2 * sum(any(each.is_number for each in row[1:]) for row in rest) >= max(
            1, len(rest)
        )

    def _head_all(self, rows: Sequence[_Row]) -> bool:
        """Whether one or two lines have a heading for nearly each of several columns."""
        lines = [rows[0], *(row for row in rows[1:] if row.gap < _LEADING * self.height)]
        columns = {column for row in lines for column in row.columns}
        near = rows[0].gap <= LOOSE_GAP * self.height
        return near and len(columns) > max(2, len(self.cuts) - 1) and not any(row.crossings for row in lines)

    def _fits(self, row: _Row) -> bool:
        gaps = [box_of(below).top - box_of(above).bottom for above, below in pairwise(self.rows)]
        widest = max(ROW_GAP * self.height, 1.3 * median(gaps or [0]))
        room = self.area.grown((1 if self.ruled else _OVERHANG) * self.height, 0)
        inside = room.left <= row.box.left and row.box.right <= room.right
        return row.gap <= widest and inside and row.crossings <= len(row.phrases) // 2

    def _as_running_text(self, row: Sequence[Phrase]) -> list[Phrase]:
        """Joined where its gaps are much narrower than the table's gutters, as a typewriter's spaces are."""
        joined = [row[0]]
        for phrase in row[1:]:
            if joined[-1].box.gap_to(phrase.box) < self._widest_space:
                joined[-1] = Phrase(joined[-1].tokens + phrase.tokens)
            else:
                joined.append(phrase)
        return joined

    @cached_property
    def _widest_space(self) -> float:
        pairs = (pair for row in self.rows for pair in pairwise(row))
        gaps = (
            a.box.gap_to(b.box)
            for a, b in pairs
            if bisect(self.cuts, a.box.centre[0]) < bisect(self.cuts, b.box.centre[0])
        )
        return min(_PLAIN_GUTTER * self.height, median(list(gaps) or [0]) / 2)

    def _beyond(self, upwards: bool) -> Iterator[_Row]:
        """The rows of text from the table outwards, as far as the next table."""
        area = self.area
        room = (
            area._replace(top=-_FAR, bottom=area.top)
            if upwards
            else area._replace(top=area.bottom, bottom=_FAR)
        )
        edge = area.top if upwards else area.bottom
        for row in text_rows(self.page.touching(room), self.height)[:: -1 if upwards else 1]:
            if not any(room.holds(phrase.box) for phrase in row):
                continue
            if not self.is_free(box := box_of(row)):
                return
            row = self._as_running_text(row)
            inner = [phrase.box.grown(-self.height, 0) for phrase in row]
            crossings = sum(each.left < x < each.right for each in inner for x in self.cuts)
            columns = {bisect(self.cuts, phrase.box.centre[0]) for phrase in row}
            yield _Row(row, box, edge - box.bottom if upwards else box.top - edge, columns, crossings)
            edge = box.top if upwards else box.bottom
