"""Finds a page's tables: each likely area is cut into cells, and then judged."""

import logging
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median_low

from rlplugin.ocr.layout.cards import has_nested_cards
from rlplugin.ocr.layout.grid import Grid, Place
from rlplugin.ocr.layout.phrases import Phrase, box_of, is_number, text_rows
from rlplugin.ocr.layout.table_areas import Areas
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, index_of, joined
from rlplugin.ocr.survey.page_survey import MEETING, Survey

_log = logging.getLogger(__name__)

# In heights of the text.
_WIDEST_BREAK = 1.2  # A gap in a table's rule.
_CHARTS_LABELS = 2  # How far from a chart the labels of its axes begin. They make no table.
_ASTRIDE = 0.4
_OUT_OF_LINE = 0.7

_MOST_CUT = 0.25  # Words for each line of text.
_MOSTLY = 0.6  # Of the entries.
_FEW_SPANS = 6
_MOST_SPANNING = 0.2  # Of the entries below the headings.


def find_tables(phrases: Sequence[Phrase], closed: Mapping[Box, float], survey: Survey) -> list[Grid]:
    """From the top of the page down. closed: the page's `closed_boxes`."""
    height = survey.height
    borders = joined(survey.borders, MEETING * height, _WIDEST_BREAK * height)
    index = index_of(borders, MEETING * height)
    reach = _CHARTS_LABELS * height
    charts = [survey.deskewing.deskew(Box(*chart)).grown(reach, reach) for chart in survey.page.charts]
    phrases = [phrase for phrase in phrases if not any(chart.touches(phrase.box) for chart in charts)]
    areas, grids = Areas(borders, phrases, height), []
    for area in areas:
        own = [each for each in index.touching(area) if _reaches_into(each, area, height)]
        grid = Grid(area, own, areas.phrases_in(area), height)
        is_table, reason = _judged(grid, survey)
        if is_table and has_nested_cards(area, closed, height):
            is_table, reason = False, "it is a set of cards"
        where = list(survey.deskewing.on_page(area))
        _log.debug("the area at %s is %s: %s", where, "a table" if is_table else "no table", reason)
        if is_table:
            areas.take(area)
            grids.append(grid)
    return sorted(grids, key=lambda grid: (grid.area.top, grid.area.left))


def _reaches_into(border: Border, area: Box, height: float) -> bool:
    start, end = (area.top, area.bottom) if border.vertical else (area.left, area.right)
    return border.share_of(start, end) * (end - start) > height


def _judged(grid: Grid, survey: Survey) -> tuple[bool, str]:
    """Whether it is a table, and why."""
    filled: dict[int, list[Place]] = defaultdict(list)
    for place in (place for place in grid.places if place.phrases):
        filled[place.rows.start].append(place)
    parted = [row for row in filled.values() if len(row) > 1]
    if flaw := _flaw(grid, parted, survey):
        return False, flaw
    numeric = sum(any(place.phrases[0].is_number for place in row[1:]) for row in parted)
    rules = sum(bool(cut.borders) for cut in grid.rows)
    share = f"{len(parted)} of its {len(filled)} rows of text have several cells"
    if grid.borders and all(border.kind == "ruling" for border in grid.borders):
        wide = sum(len(row) > 2 for row in parted)
        # A margin parts numbers from notes, and is no column.
        pairs = not grid.is_walled and len(parted) >= max(3, 0.8 * len(filled))
        return pairs or max(numeric, wide) >= max(2, len(filled) / 2), f"on ruled paper, {share}"
    if grid.is_walled and rules > 2 and parted[0][0].rows.start < 2:
        return True, "its lines make a grid, whose columns have headings"
    if grid.is_walled:
        return len(parted) >= len(filled) / 3 and len(grid.rows) > 2, f"vertical lines part it, and {share}"
    plain = len(parted) >= max(2, len(filled) / 3) and (rules > 2 or numeric >= len(parted) / 2)
    return plain, f"{share}, {numeric} have numbers, and it has {rules} rules"


def _flaw(grid: Grid, parted: Sequence[Sequence[Place]], survey: Survey) -> str | None:
    body = [place for place in grid.places if place.phrases and place.rows.start >= grid.header]
    spanning = sum(len(place.columns) > 1 and place.columns.start > 0 for place in body)
    if not parted:
        return "no row has text in several cells"
    if spanning > max(_FEW_SPANS, _MOST_SPANNING * len(body)):
        return "its boxes keep to no columns, as on a form"
    if _cuts_words(grid, parted, survey.height):
        return "words lie across its borders"
    if not grid.is_walled and any(grid.area.holds(comb.box) for comb in survey.combs):
        return "it holds labels and combs, as a form does"
    if not (grid.is_walled or _is_aligned(body, survey.height)):
        return "its columns keep to no edge"
    return None


def _cuts_words(grid: Grid, rows: Sequence[Sequence[Place]], height: float) -> bool:
    """Whether words often lie across their cells' sides, as in prose that a stray line runs through."""
    cut = lines = 0
    for row in rows:
        lines += max(len(text_rows(place.phrases, height)) for place in row)
        for place in row:
            room = grid.box_of(place).grown(_ASTRIDE * height, 0)
            words = (each for phrase in place.phrases for each in phrase.tokens if not is_number(each.text))
            cut += sum(each.box.left < room.left or each.box.right > room.right for each in words)
    return cut > max(1, _MOST_CUT * lines)


def _is_aligned(body: Sequence[Place], height: float) -> bool:
    """Whether the columns keep to an edge or a middle, as words after wide gaps in prose do not."""
    columns: dict[int, list[Box]] = defaultdict(list)
    for place in (place for place in body if place.columns.start):
        columns[place.columns.start].append(box_of(place.phrases))

    def in_line_with_most(xs: Sequence[float]) -> int:
        usual = median_low(xs)
        return sum(abs(x - usual) <= _OUT_OF_LINE * height for x in xs)

    aligned = sum(
        max(map(in_line_with_most, zip(*((b.left, b.centre[0], b.right) for b in boxes), strict=True)))
        for boxes in columns.values()
    )
    return aligned > _MOSTLY * sum(map(len, columns.values()))
