"""Sorts a page's words into tables, form fields and running text. It drops no word, and cuts none."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.layout.checkboxes import find_checkboxes, with_signs
from rlplugin.ocr.layout.form_fields import FormField, find_fields
from rlplugin.ocr.layout.grid import Grid
from rlplugin.ocr.layout.marks import Mark, find_marks
from rlplugin.ocr.layout.phrases import Phrase, phrases_of
from rlplugin.ocr.layout.prose_order import in_engines_order
from rlplugin.ocr.layout.row_order import after_labels, with_tables
from rlplugin.ocr.layout.table_areas import Areas
from rlplugin.ocr.layout.table_text import lines_of, read_out
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Blank, Box, Reading, TextLine, Word, spell
from rlplugin.ocr.survey.borders import Border, index_of, joined
from rlplugin.ocr.survey.page_survey import MEETING, Survey

_WIDEST_BREAK = 1.2  # In heights of the text: a gap in a table's rule.
_CHARTS_LABELS = 2  # Likewise: how far from a chart the labels of its axes begin. They make no table.


def lay_out(draft: Draft, survey: Survey) -> Reading:
    draft = with_signs(draft, survey.page)
    homes = {word: line for each in draft.readings.values() for line in each.lines for word in line.words}
    marks = find_marks(draft.tokens, survey)
    survey = replace(survey, borders=[border for border in survey.borders if border not in marks])
    phrases = phrases_of(draft.tokens, survey)
    grids = _find_grids(phrases, survey)
    fields = _fill_fields(phrases, grids, survey)

    in_tables = {word for grid in grids for place in grid.places for word in _words(place.phrases)}
    outside = [word for word in _words(phrases) if word not in in_tables]
    prose = in_engines_order(outside, draft, survey.page.kind == "ruled")
    entries = [
        (field.label.tokens[-1].word, _words([field.leads_to] if field.leads_to else written))
        for field, written in fields.items()
        if field.label
    ]
    lines = after_labels(prose.lines, entries)
    tables = [read_out(grid, survey, homes, draft.unread) for grid in grids]
    if placed := [(grid.area, own) for grid, (_, own) in zip(grids, tables, strict=True) if own]:
        lines = with_tables(lines, placed, survey.deskewing)
    blanks = (
        _blank(field, written, survey, homes) for field, written in fields.items() if not field.leads_to
    )
    whole = replace(prose, lines=tuple(lines), tables=tuple(each for each, _ in tables), blanks=tuple(blanks))
    whole = replace(whole, checkboxes=tuple(find_checkboxes(draft.tokens, survey)))
    return whole.with_words(_marked(marks.values()))


def _find_grids(phrases: Sequence[Phrase], survey: Survey) -> list[Grid]:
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
        # Labels and combs between a form's dividers only look like columns.
        form = not grid.is_walled and any(area.holds(comb.box) for comb in survey.combs)
        if grid.is_table and not form:
            areas.take(area)
            grids.append(grid)
    return sorted(grids, key=lambda grid: (grid.area.top, grid.area.left))


def _fill_fields(
    phrases: Sequence[Phrase], grids: Sequence[Grid], survey: Survey
) -> dict[FormField, list[Phrase]]:
    """Each form field, with what stands in it."""
    margin = MEETING * survey.height
    tables = BoxIndex((grid.area.grown(margin, margin), grid) for grid in grids)
    free = [
        each
        for each in survey.borders
        if each.kind != SHADING
        and not any(grid.area.grown(margin, margin).holds(each.box) for grid in tables.touching(each.box))
    ]
    fields = find_fields(free, [comb.box for comb in survey.combs], phrases, survey)
    tokens = BoxIndex((token.box, token) for phrase in phrases for token in phrase.tokens)
    return {field: [Phrase((token,)) for token in tokens.centred_in(field.box)] for field in fields}


def _blank(
    field: FormField, written: Sequence[Phrase], survey: Survey, homes: Mapping[Word, TextLine]
) -> Blank:
    text, label = (
        spell(word for line in lines_of(phrases, survey, homes) for word in line.words)
        for phrases in (written, [field.label] if field.label else [])
    )
    return Blank(survey.deskewing.on_page(field.box), text, label)


def _marked(marks: Iterable[tuple[Mark, Sequence[Token]]]) -> dict[Word, Word]:
    marked: dict[Word, Word] = {}
    for mark, tokens in marks:
        for word in (token.word for token in tokens):
            so_far = marked.get(word, word)
            marked[word] = (
                replace(so_far, struck=True) if mark == "struck" else replace(so_far, underlined=True)
            )
    return marked


def _words(phrases: Iterable[Phrase]) -> list[Word]:
    return [token.word for phrase in phrases for token in phrase.tokens]


def _reaches_into(border: Border, area: Box, height: float) -> bool:
    start, end = (area.top, area.bottom) if border.vertical else (area.left, area.right)
    return border.share_of(start, end) * (end - start) > height
