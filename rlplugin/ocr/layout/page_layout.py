"""Sorts a page's words into tables, form fields and running text. It drops no word, and cuts none."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.layout.cards import closed_boxes, find_cards, in_rows, sorted_into
from rlplugin.ocr.layout.checkboxes import find_checkboxes, with_signs
from rlplugin.ocr.layout.form_fields import FormField, find_fields
from rlplugin.ocr.layout.grid import Grid
from rlplugin.ocr.layout.marks import Mark, find_marks
from rlplugin.ocr.layout.phrases import Phrase, phrases_of
from rlplugin.ocr.layout.prose_order import in_engines_order
from rlplugin.ocr.layout.row_order import after_labels, with_blocks
from rlplugin.ocr.layout.table_text import lines_of, read_out
from rlplugin.ocr.layout.tables import find_tables
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Blank, Reading, TextLine, Word, spell
from rlplugin.ocr.survey.borders import Border
from rlplugin.ocr.survey.page_survey import MEETING, Survey


def lay_out(draft: Draft, survey: Survey) -> Reading:
    draft = with_signs(draft, survey.page)
    homes = {word: line for each in draft.readings.values() for line in each.lines for word in line.words}
    marks = find_marks(draft.tokens, survey)
    survey = replace(survey, borders=[border for border in survey.borders if border not in marks])
    phrases = phrases_of(draft.tokens, survey)
    closed = closed_boxes(survey)
    grids = find_tables(phrases, closed, survey)
    fields = find_fields(_outside(grids, survey), phrases, survey)

    in_tables = {word for grid in grids for place in grid.places for word in _words(place.phrases)}
    free = [phrase for phrase in phrases if phrase.tokens[0].word not in in_tables]
    prose = in_engines_order(set(_words(phrases)) - in_tables, draft, survey.page.kind == "ruled")
    entries = [
        (field.label[-1].tokens[-1].word, [token.word for token in field.entry])
        for field in fields
        if field.follows_label
    ]
    lines, cards = sorted_into(find_cards(closed, free, survey.height), prose.lines, phrases)
    tables = [read_out(grid, survey, homes, draft.unread) for grid in grids]
    blocks = [(grid.area, own) for grid, (_, own) in zip(grids, tables, strict=True) if own]
    blocks += in_rows([(card, after_labels(own, entries)) for card, own in cards])
    lines = with_blocks(after_labels(lines, entries), blocks, survey.deskewing)

    blanks = (_blank(field, survey, homes) for field in fields if not field.is_leader)
    whole = replace(prose, lines=tuple(lines), tables=tuple(each for each, _ in tables), blanks=tuple(blanks))
    whole = replace(whole, checkboxes=tuple(find_checkboxes(draft.tokens, whole, survey)))
    return whole.with_words(_marked(marks.values()))


def _outside(grids: Sequence[Grid], survey: Survey) -> list[Border]:
    """The lines that are no table's."""
    margin = MEETING * survey.height
    areas = BoxIndex((area, area) for area in (grid.area.grown(margin, margin) for grid in grids))
    return [
        each
        for each in survey.borders
        if each.kind != SHADING and not any(area.holds(each.box) for area in areas.touching(each.box))
    ]


def _blank(field: FormField, survey: Survey, homes: Mapping[Word, TextLine]) -> Blank:
    text, label = (
        spell(word for line in lines_of(phrases, survey, homes) for word in line.words)
        for phrases in ([Phrase((token,)) for token in field.entry], field.label)
    )
    return Blank(survey.deskewing.on_page(field.box), text, label.rstrip(" :"))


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
