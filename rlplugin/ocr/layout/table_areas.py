"""Which parts of a page are tables.

Horizontal borders with the same ends make a stack, and the bands between them are judged one by one. A table
is a run of bands that vertical lines or gutters divide.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.column_rules import between_column_rules
from rlplugin.ocr.layout.columns import gutters
from rlplugin.ocr.layout.number_blocks import blocks_of_numbers
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.layout.table_ends import TableEnds
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, connected, cover, in_line, index_of, networks, position
from rlplugin.ocr.survey.page_survey import MEETING

# In heights of the text.
_NARROWEST = 5
_SAME_END = 2
_LOWEST_BAND = 0.8
_HEADING_BAND = 3.4  # A band of one heading is no higher. A caption between two tables has more room.
_EMPTY_BAND = 1.5
_STUB_REACH = 4

_FULL = 0.85  # Of a network's width: a border that crosses all of it.
_ONE_COLUMN = 1.5  # Phrases for each row, with specks.
_ENTRY = 3  # Words. A column of longer lines may be prose.


@dataclass(frozen=True)
class _Band:
    """walls: the x of the vertical lines inside it. framed: it has one on each side."""

    box: Box
    rows: list[list[Phrase]]
    walls: list[float]
    framed: bool
    divided: bool


class Areas:
    """Offers likely places of tables, the surest first. Tell it which were tables, by `take`."""

    def __init__(self, borders: Sequence[Border], phrases: Sequence[Phrase], height: float) -> None:
        self._borders, self._phrases, self._height = borders, phrases, height
        self._index = BoxIndex((phrase.box, phrase) for phrase in phrases)
        self._verticals = index_of((border for border in borders if border.vertical), height)
        self._horizontals = index_of((border for border in borders if not border.vertical), height)
        self._taken: list[Box] = []

    def take(self, area: Box) -> None:
        self._taken.append(area)

    def phrases_in(self, area: Box) -> list[Phrase]:
        return self._index.centred_in(area)

    def __iter__(self) -> Iterator[Box]:
        for stack in self._stacks():
            for run in self._runs(stack):
                if self._is_free(area := Box.around(band.box for band in run)):
                    yield self._with_stub(self._extended(self._widened(self._narrowed(area), run), run))
        yield from filter(self._is_free, between_column_rules(self._borders, self._index, self._height))
        yield from filter(self._is_free, self._blocks_of_numbers())

    def _is_free(self, area: Box) -> bool:
        inner = area.grown(-self._height / 2, -self._height / 2)
        return not any(map(inner.touches, self._taken))

    def _whole_networks(self) -> list[list[Border]]:
        """Where a table's rules have worn away across one column, its entries still join the two halves."""
        height = self._height
        found = networks(self._borders, MEETING * height)
        walls = {n: [each.box for each in own if each.vertical] for n, own in enumerate(found)}
        boxes = {n: Box.around(own) for n, own in walls.items() if len(own) > 2}
        index = BoxIndex((box, number) for number, box in boxes.items())

        def beyond_a_column(number: int) -> Iterator[int]:
            if not (box := boxes.get(number)):
                return
            reach = box._replace(
                left=box.right + 1, right=box.right + 2 * box.width // (len(walls[number]) - 1)
            )
            for other in index.touching(reach):
                level = (
                    max(abs(boxes[other].top - box.top), abs(boxes[other].bottom - box.bottom))
                    < _SAME_END * height
                )
                if level and len(self.phrases_in(reach._replace(right=boxes[other].left))) > 2:
                    yield other

        return [
            [each for n in group for each in found[n]]
            for group in connected(range(len(found)), beyond_a_column)
        ]

    def _stacks(self) -> list[list[Border]]:
        """Those with the finest grids first, and then the widest."""
        height, bars = self._height, []
        meshes: dict[Border, int] = {}
        for network in self._whole_networks():
            box = Box.around(border.box for border in network)
            horizontal = [border for border in network if not border.vertical]
            if box.width < _NARROWEST * height:
                continue
            rules = in_line(horizontal, MEETING * height)
            full = [position(rule) for rule in rules if cover(rule, box.left, box.right) > _FULL]
            own = [Border(y, box.left, box.right) for y in (box.top, *full, box.bottom)]
            bars += own
            if any(each.vertical and box.left + height < each.at < box.right - height for each in network):
                meshes |= dict.fromkeys(own, len(network))
        stacks: list[list[Border]] = []
        for bar in sorted(bars, key=lambda bar: -bar.length):
            slack = max(_SAME_END * height, 0.03 * bar.length)
            alike = (s for s in stacks if max(abs(s[0].start - bar.start), abs(s[0].end - bar.end)) < slack)
            if stack := next(alike, None):
                stack.append(bar)
            else:
                stacks.append([bar])
        return sorted(stacks, key=lambda stack: -max(meshes.get(bar, 0) for bar in stack))

    def _runs(self, stack: list[Border]) -> Iterator[list[_Band]]:
        left, right = (round(median(ends)) for ends in zip(*((b.start, b.end) for b in stack), strict=True))
        levels = [round(position(bars)) for bars in in_line(stack, _LOWEST_BAND * self._height)]
        runs: list[list[_Band]] = [[]]
        walls: list[float] = []
        for top, bottom in pairwise(levels):
            band = self._band(Box(left, top, right, bottom))
            if not (band.divided or self._links(band)) or not self._is_free(band.box):
                runs.append([])
                walls = []
                continue
            if not self._agree(walls, band.walls):
                runs.append([])
            runs[-1].append(band)
            walls = band.walls or walls
        for run in map(self._without_margins, runs):
            if divided := [number for number, band in enumerate(run) if band.divided]:
                # A heading inside the frame belongs to the table; a caption above it does not.
                titled = divided[0] > 0 and run[divided[0] - 1].framed
                last = max(number for number, band in enumerate(run) if band.divided or band.rows)
                yield run[divided[0] - titled : last + 1]

    def _without_margins(self, run: list[_Band]) -> list[_Band]:
        """A page's edges can run on past a table, and seem to frame its title, which no rule closes."""
        most = max((len(band.walls) for band in run), default=0)

        def is_margin(band: _Band, y: int) -> bool:
            edge = band.box._replace(top=y, bottom=y)
            rules = (each for each in self._horizontals.touching(edge) if each.kind != SHADING)
            return 4 * len(band.walls) < most > 3 and cover(rules, edge.left, edge.right) < 0.5

        if run and is_margin(run[0], run[0].box.top):
            run = run[1:]
        return run[:-1] if run and is_margin(run[-1], run[-1].box.bottom) else run

    def _band(self, box: Box) -> _Band:
        height = self._height
        verticals = in_line(self._verticals.touching(box), MEETING * height)
        standing = [wall for wall in verticals if cover(wall, box.top, box.bottom) > 0.45]
        walls = [x for x in map(position, standing) if box.left + height < x < box.right - height]
        # A white row can follow the last tinted one, so tints close nothing.
        drawn = [position(wall) for wall in standing if any(each.kind != SHADING for each in wall)]
        framed = bool(drawn) and drawn[0] < box.left + height and drawn[-1] > box.right - height
        rows = text_rows(self.phrases_in(box), height)
        return _Band(box, rows, walls, framed, bool(walls) or _is_tabular(rows, height))

    def _links(self, band: _Band) -> bool:
        """Whether an undivided band can lie inside a table, as a heading or an empty row does."""
        if band.framed:
            return len(band.rows) <= 1
        if not band.rows:
            return band.box.height < _EMPTY_BAND * self._height
        short = box_of(band.rows[0]).width < 0.7 * band.box.width
        return short and band.box.height < (_HEADING_BAND + 1.5 * (len(band.rows) == 2)) * self._height

    def _agree(self, above: Sequence[float], below: Sequence[float]) -> bool:
        """Whether two bands have the same columns, but for cells that span. A form's boxes do not."""
        fewer, more = sorted((above, below), key=len)
        shared = sum(abs(more[_nearest(more, x)] - x) < self._height for x in fewer)
        return shared >= 0.6 * len(fewer)

    def _narrowed(self, area: Box) -> Box:
        """Without the empty paper beside its frame, over which rules may seem to run on."""
        walls = in_line(self._verticals.touching(area), MEETING * self._height)
        xs = [round(position(wall)) for wall in walls if cover(wall, area.top, area.bottom) > _FULL]
        if len(xs) > 1 and not self.phrases_in(area._replace(right=xs[0])):
            area = area._replace(left=max(area.left, xs[0]))
        if len(xs) > 1 and not self.phrases_in(area._replace(left=xs[-1])):
            area = area._replace(right=min(area.right, xs[-1]))
        return area

    def _widened(self, area: Box, run: Sequence[_Band]) -> Box:
        """With all of each entry that reaches into it, since rules can be shorter than their rows."""
        if all(band.framed for band in run):
            return area
        inner = area.grown(-self._height, -self._height / 2)
        whole = Box.around([area, *(phrase.box for phrase in self._index.touching(inner))])
        wider = area._replace(left=whole.left, right=whole.right)
        return wider if self._is_free(wider) else area

    def _extended(self, area: Box, run: Sequence[_Band]) -> Box:
        """With the rows above and below that keep to its columns, where no frame closes it."""
        rows = [row for band in run for row in band.rows]
        cuts = run[-1].walls or gutters(rows, self._height)
        ends = TableEnds(area, rows, cuts, True, self._index, self._height, self._is_free)
        top = area.top if run[0].framed else ends.top()
        return area._replace(top=top, bottom=area.bottom if run[-1].framed else ends.bottom())

    def _with_stub(self, area: Box) -> Box:
        """With the labels before its rows, where the borders enclose only numbers."""
        rows = text_rows(self.phrases_in(area), self._height)
        if 2 * sum(row[0].is_number for row in rows) <= len(rows):
            return area
        before = self.phrases_in(area._replace(left=-(10**6), right=area.left))
        # Numbers may be another table's, unless they are one column and stand close.
        one_column = len(before) < _ONE_COLUMN * len(rows)
        near = area.left - _STUB_REACH * self._height
        labels = BoxIndex(
            (each.box, each)
            for each in before
            if not each.is_number or (one_column and each.box.right > near)
        )
        slack = self._height / 4
        labelled = sum(
            bool(labels.centred_in(Box(-(10**6), round(y - slack), area.left, round(y + slack))))
            for y in (row[0].box.centre[1] for row in rows)
        )
        if labelled < 0.7 * len(rows):
            return area
        wider = area._replace(left=box_of(before).left)
        return wider if self._is_free(wider) else area

    def _blocks_of_numbers(self) -> Iterator[Box]:
        """Rows with numbers in columns that no rules enclose, with their headings."""
        free = [phrase for phrase in self._phrases if self._is_free(phrase.box)]
        for rows in blocks_of_numbers(free, self._height):
            if cuts := gutters(rows, self._height, least=min(2, len(rows))):
                area = box_of(phrase for row in rows for phrase in row).grown(1, 1)
                ends = TableEnds(area, rows, cuts, False, self._index, self._height, self._is_free)
                area = area._replace(top=ends.top() - 1, bottom=ends.bottom() + 1)
                yield Box.around([area, *(phrase.box for phrase in self._index.touching(area.grown(0, -2)))])


def _nearest(ordered: Sequence[float], x: float) -> int:
    after = min(bisect(ordered, x), len(ordered) - 1)
    return min((max(after - 1, 0), after), key=lambda number: abs(ordered[number] - x))


def _is_tabular(rows: Sequence[Sequence[Phrase]], height: float) -> bool:
    """Whether a gutter runs through the rows with a column of short entries beside it. Prose has none."""
    if len(rows) == 1:
        return len(rows[0]) > 1 and any(len(phrase.tokens) <= _ENTRY for phrase in rows[0])
    cuts = gutters(rows, height, least=1)
    columns: list[list[int]] = [[] for _ in range(len(cuts) + 1)]
    for phrase in (phrase for row in rows for phrase in row):
        columns[bisect(cuts, phrase.box.centre[0])].append(len(phrase.tokens))
    return bool(cuts) and any(median(lengths) <= _ENTRY for lengths in columns if lengths)
