"""The cells of one table, from its borders and its phrases."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

import regex

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.layout.columns import gutters
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.layout.rows import Entries, RowCutter
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, cover, in_line, position

# In heights of the text.
_NARROWEST_CELL = 0.9
_OVERHANG = 0.6  # A phrase that reaches further into the next column spans it.

_MOSTLY = 0.6  # Of the lines of text below the first rule.
_DRAWN = 0.5  # Of a cell's side: a border that runs along as much closes it.
_HEADING_NUMBER = regex.compile(r"(19|20)\d\d\b|\(")


@dataclass(eq=False)
class Place:
    """A cell in the making: its rows and columns, and its phrases."""

    rows: range
    columns: range
    phrases: list[Phrase] = field(default_factory=list)


@dataclass(frozen=True)
class _Cut:
    """Where two rows or two columns part, with the borders that are drawn there, if any."""

    at: float
    borders: Sequence[Border] = ()

    @property
    def is_shading(self) -> bool:
        return all(border.kind == SHADING for border in self.borders)

    def closes(self, start: "_Cut", end: "_Cut") -> bool:
        return cover(self.borders, start.at, end.at) > _DRAWN


class Grid:
    """places: row by row. Together they cover the grid once.

    rows, columns: the cuts, from one edge to the other. header: the number of rows that hold its headings.
    """

    def __init__(
        self, area: Box, borders: Sequence[Border], phrases: Sequence[Phrase], height: float
    ) -> None:
        self.area, self._height = area, height
        self.borders = borders
        walls = self._drawn_cuts(phrases, vertical=True)
        lines = text_rows(phrases, height)
        gaps = gutters(lines, height, [wall.at for wall in walls[1:-1]])
        self.columns = sorted([*walls, *map(_Cut, gaps)], key=lambda cut: cut.at)
        self._xs = [cut.at for cut in self.columns[1:-1]]
        self.rows: list[_Cut] = []
        self.header = 0
        rows = self._cut_rows(phrases)
        self.places = self._spanned_down([list(self._spanned_across(n, row)) for n, row in enumerate(rows)])

    def box_of(self, place: Place) -> Box:
        left, right = (round(self.columns[n].at) for n in (place.columns.start, place.columns.stop))
        top, bottom = (round(self.rows[n].at) for n in (place.rows.start, place.rows.stop))
        return Box(left, top, right, bottom)

    @property
    def is_walled(self) -> bool:
        return any(cut.borders for cut in self.columns[1:-1])

    def _drawn_cuts(self, phrases: Sequence[Phrase], vertical: bool) -> list[_Cut]:
        """From one edge of the table to the other."""
        start, end = self.area[not vertical :: 2]
        borders = [border for border in self.borders if border.vertical == vertical]
        least = _NARROWEST_CELL * self._height
        first, last = ([each for each in borders if abs(each.at - edge) <= least] for edge in (start, end))
        inner = in_line((each for each in borders if start + least < each.at < end - least), least)
        cuts = [_Cut(start, first), *(_Cut(position(group), group) for group in inner), _Cut(end, last)]
        # A tint can stop short of its cell's sides, and that margin is no empty cell.
        centres = sorted(phrase.box.centre[not vertical] for phrase in phrases)
        kept = cuts[:1]
        for cut, following in pairwise(cuts[1:]):
            before, own, after = (bisect(centres, each.at) for each in (kept[-1], cut, following))
            margin = before == own or (own == after and (following is cuts[-1] or not following.is_shading))
            if not (cut.is_shading and margin):
                kept.append(cut)
        return [*kept, cuts[-1]]

    def _cut_rows(self, phrases: Sequence[Phrase]) -> list[list[Entries]]:
        """Fills in the cuts between rows, and answers each row's lines of text."""
        rules = self._drawn_cuts(phrases, vertical=False)
        ys = [rule.at for rule in rules[1:-1]]
        banded: list[list[Phrase]] = [[] for _ in rules[1:]]
        room = [cut.at for cut in self.columns[:-1]]
        for phrase in phrases:
            banded[bisect(ys, phrase.box.centre[1])].append(phrase)
            if len(columns := self._columns_of(phrase)) == 1:
                room[columns.start] = max(room[columns.start], phrase.box.right)
        bands = [[self._entries(row) for row in text_rows(band, self._height)] for band in banded]
        whole = [
            n for n, rule in enumerate(rules) if cover(rule.borders, self.area.left, self.area.right) > 0.85
        ]
        inner = [number for number in whole if 0 < number < len(bands)]
        self._cutter = RowCutter(self._height, room, _has_few_rules(bands, inner))
        header = inner[0] if inner and self._is_header(bands, inner[0]) else 0
        rows: list[list[Entries]] = []
        for number, (rule, band) in enumerate(zip(rules, bands, strict=False)):
            own = self._header_rows(band) if number < header else self._cutter.rows(band)
            self.rows += [rule, *(_Cut(_between(*pair)) for pair in pairwise(own))]
            rows += own
            if number < header:
                self.header = len(rows)
        self.rows.append(rules[-1])
        return rows

    def _is_header(self, bands: Sequence[Sequence[Entries]], count: int) -> bool:
        """Whether the first bands are the columns' headings, and not the first rows above a total."""
        lines = [line for band in bands[:count] for line in band]
        records = sum(0 in line and any(line[c][0].is_number for c in line if c) for line in lines)
        # Where the rule below the headings is lost, the first record lies in their band.
        first_record = len(lines) > 1 and _is_record(lines[-1]) and lines[-1].keys() <= lines[-2].keys()
        return not first_record and records < 2 and len(lines) <= max(3, sum(map(len, bands[count:])))

    def _header_rows(self, lines: Sequence[Entries]) -> list[list[Entries]]:
        """A heading over several columns has a row to itself."""

        def spanned(line: Entries) -> set[range]:
            spans = (self._columns_of(phrase) for phrases in line.values() for phrase in phrases)
            return {columns for columns in spans if len(columns) > 1}

        rows = [list(lines[:1])]
        for above, line in pairwise(lines):
            if any(sum(column in line for column in columns) > 1 for columns in spanned(above)):
                rows.append([])
            rows[-1].append(line)
        return rows

    def _columns_of(self, phrase: Phrase) -> range:
        # A currency sign may stand far from its amount.
        box = max(phrase.tokens, key=lambda token: len(token.core)).box if phrase.has_currency else phrase.box
        inset = min(_OVERHANG * self._height, box.width / 2)
        first, last = bisect(self._xs, box.left + inset), bisect(self._xs, box.right - inset)
        # A word that was read across a vertical line belongs to the cell that has its middle.
        y, middle = box.centre[1], bisect(self._xs, box.centre[0])
        if any(cover(self.columns[n + 1].borders, y - 1, y + 1) for n in range(first, last)):
            return range(middle, middle + 1)
        return range(first, last + 1)

    def _entries(self, row: Sequence[Phrase]) -> Entries:
        entries: Entries = defaultdict(list)
        for phrase in (part for whole in row for part in self._parted_at_gutters(whole)):
            entries[self._columns_of(phrase).start].append(phrase)
        return dict(entries)

    def _parted_at_gutters(self, phrase: Phrase) -> list[Phrase]:
        """Entries of two columns can stand nearly as close as words."""
        if phrase.has_currency:
            return [phrase]
        parts = [[phrase.tokens[0]]]
        for before, token in pairwise(phrase.tokens):
            gap = before.box.gap_to(token.box)
            crosses = bisect(self._xs, before.box.centre[0]) < bisect(self._xs, token.box.centre[0])
            clear = all(len(self._columns_of(Phrase((each,)))) == 1 for each in (before, token)) and crosses
            numeric = token is phrase.tokens[-1] and Phrase((token,)).is_number
            if clear and gap > (0.45 if numeric else 0.6) * self._height:
                parts.append([])
            parts[-1].append(token)
        return [phrase] if len(parts) == 1 else [Phrase(tuple(part)) for part in parts]

    def _spanned_across(self, number: int, lines: Sequence[Entries]) -> Iterator[Place]:
        """One row's places. Columns join where text runs across, and where their vertical leaves a gap."""
        top, bottom = self.rows[number : number + 2]
        entries: Entries = defaultdict(list)
        crossed: set[int] = set()
        for column, phrases in (entry for line in lines for entry in line.items()):
            entries[column] += phrases
            crossed.update(cut for phrase in phrases for cut in self._columns_of(phrase)[1:])
        count = len(self.columns) - 1
        open_cuts = {
            n
            for n, cut in enumerate(self.columns[1:-1], 1)
            if cut.borders
            and not cut.closes(top, bottom)
            and cover(cut.borders, self.area.top, self.area.bottom) > 0.4
        }
        for columns in _runs(count, crossed | open_cuts):
            pieces = _runs(len(columns), {cut - columns.start for cut in crossed})
            filled = sum(any(columns[n] in entries for n in piece) for piece in pieces)
            for own in [columns] if filled < 2 else [columns[each.start : each.stop] for each in pieces]:
                yield Place(range(number, number + 1), own, [p for c in own for p in entries.get(c, ())])

    def _spanned_down(self, rows: Sequence[Sequence[Place]]) -> list[Place]:
        """Places join where a rule leaves a gap between them and they hold one entry."""
        stacks: list[list[Place]] = []
        above: dict[range, list[Place]] = {}
        for number, row in enumerate(rows):
            cut, current = self.rows[number], {}
            for place in row:
                sides = self.columns[place.columns.start], self.columns[place.columns.stop]
                may_join = bool(cut.borders) or number < self.header
                if may_join and place.columns in above and not cut.closes(*sides):
                    current[place.columns] = above[place.columns]
                else:
                    stacks.append(current.setdefault(place.columns, []))
                current[place.columns].append(place)
            above = current
        places = [place for stack in stacks for place in self._as_one(stack)]
        return sorted(places, key=lambda place: (place.rows.start, place.columns.start))

    def _as_one(self, stack: list[Place]) -> list[Place]:
        if len(stack) == 1:
            return stack
        rows, columns = range(stack[0].rows.start, stack[-1].rows.stop), stack[0].columns
        filled = [place for place in stack if place.phrases]
        ruled = all(self.rows[n].borders or n in (0, len(self.rows) - 1) for n in (rows.start, rows.stop))
        if rows.stop <= self.header or (ruled and all(self._continues(*pair) for pair in pairwise(filled))):
            return [Place(rows, columns, [phrase for place in filled for phrase in place.phrases])]
        return stack

    def _continues(self, upper: Place, lower: Place) -> bool:
        last, first = text_rows(upper.phrases, self._height)[-1], text_rows(lower.phrases, self._height)[0]
        if last[0].is_number and first[0].is_number:
            return False
        pitch = box_of(first).centre[1] - box_of(last).centre[1]
        tight = pitch < 0.8 * median(self.box_of(place).height for place in (upper, lower))
        return (tight and pitch < 2 * self._height) or self._cutter.wraps(last, first, upper.columns.start)


def _is_record(line: Entries) -> bool:
    """Whether it has a label, and then numbers that are neither years nor the numbers of columns."""
    numbers = [own[0] for column, own in line.items() if column and own[0].is_number]
    values = [each for each in numbers if not _HEADING_NUMBER.match(each.text)]
    return 0 in line and not line[0][0].is_number and 2 * len(values) > len(line)


def _has_few_rules(bands: Sequence[Sequence[Entries]], inner: Sequence[int]) -> bool:
    """Whether the body's rows lie together in one band. inner: the rules that cross the whole table."""
    lines = [len(band) for band in bands]
    return len(inner) < 2 or (len(inner) < 4 and max(lines) > _MOSTLY * sum(lines[1:]))


def _between(upper: Sequence[Entries], lower: Sequence[Entries]) -> float:
    above, below = (box_of(p for phrases in line.values() for p in phrases) for line in (upper[-1], lower[0]))
    return (above.centre[1] + below.centre[1]) / 2


def _runs(count: int, joined: set[int]) -> list[range]:
    """`range(count)`, cut before each number that is not `joined` to the one before it."""
    starts = [number for number in range(count) if number == 0 or number not in joined]
    return [range(*ends) for ends in pairwise([*starts, count])]
