"""Sorts a page's words into tables, blanks and running text."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.form_fields import FormField, find_fields
from rlplugin.ocr.layout.grid import Grid
from rlplugin.ocr.layout.marks import find_marks
from rlplugin.ocr.layout.phrases import Phrase, Token, phrases_of
from rlplugin.ocr.layout.row_order import after_labels, with_tables
from rlplugin.ocr.layout.table_areas import Areas
from rlplugin.ocr.layout.table_text import lines_of, read_out
from rlplugin.ocr.reading import Blank, Box, Reading, Word, spell
from rlplugin.ocr.survey.borders import Border, index_of, joined
from rlplugin.ocr.survey.page_survey import MEETING, Survey
from rlplugin.ocr.survey.shading import SHADING

_WIDEST_BREAK = 1.2  # In heights of the text: a gap in a table's rule.
_SHORT_ENTRY = 2  # Words.


class Layout:
    """words: the chosen ones, out of `readings`. Those that are `weak` are kept only where they stand
    nearly alone in a cell or on a blank.
    """

    def __init__(
        self,
        words: Sequence[Word],
        readings: Sequence[Reading],
        survey: Survey,
        weak: Collection[Word] = (),
    ) -> None:
        self._homes = {word: line for reading in readings for line in reading.lines for word in line.words}
        tokens = [Token(word, survey.deskewing.deskew(word.box)) for word in words]
        self._marks = find_marks(tokens, survey)
        self._survey = replace(survey, borders=[each for each in survey.borders if each not in self._marks])
        self._sort(tokens)
        if doubted := set(weak):
            entries = [_words(phrases) for phrases in self._written.values()]
            for grid in self.grids:
                cells = [_words(place.phrases) for place in grid.places if place.phrases]
                # A chart or a picture has straight lines too.
                if 3 * sum(doubted.issuperset(cell) for cell in cells) < len(cells):
                    entries += cells
            doubted -= {
                word for entry in entries if len(entry) <= _SHORT_ENTRY for word in entry if word.core
            }
        if doubted:
            self._sort([token for token in tokens if token.word not in doubted])

    def _sort(self, tokens: Sequence[Token]) -> None:
        self._phrases = phrases_of(tokens, self._survey)
        self.grids = self._find_grids()
        self._written = self._fill_fields()

    @property
    def outside_tables(self) -> list[Word]:
        inside = {word for grid in self.grids for place in grid.places for word in _words(place.phrases)}
        return [word for word in _words(self._phrases) if word not in inside]

    def applied(self, prose: Reading) -> Reading:
        """The whole page, given a reading of the words `outside_tables`."""
        survey = self._survey
        tables = [read_out(grid, survey, self._homes) for grid in self.grids]
        entries = [
            (field.label.tokens[-1].word, _words([field.leads_to] if field.leads_to else phrases))
            for field, phrases in self._written.items()
            if field.label
        ]
        lines = after_labels(prose.lines, entries)
        if tables:
            placed = [(grid.area, own) for grid, (_, own) in zip(self.grids, tables, strict=True) if own]
            lines = with_tables(lines, placed, survey.deskewing)
        blanks = (
            Blank(survey.deskewing.on_page(field.box), self._text(phrases))
            for field, phrases in self._written.items()
            if not field.leads_to
        )
        whole = replace(
            prose, lines=tuple(lines), tables=tuple(each for each, _ in tables), blanks=tuple(blanks)
        )
        return whole.with_words(self._marked())

    def _find_grids(self) -> list[Grid]:
        height = self._survey.height
        borders = joined(self._survey.borders, MEETING * height, _WIDEST_BREAK * height)
        index = index_of(borders, MEETING * height)
        areas, grids = Areas(borders, self._phrases, height), []
        for area in areas:
            own = [each for each in index.touching(area) if _reaches_into(each, area, height)]
            grid = Grid(area, own, areas.phrases_in(area), height)
            # Labels and combs between a form's dividers only look like columns.
            form = not grid.is_walled and any(area.holds(comb.box) for comb in self._survey.combs)
            if grid.is_table and not form:
                areas.take(area)
                grids.append(grid)
        return sorted(grids, key=lambda grid: (grid.area.top, grid.area.left))

    def _fill_fields(self) -> dict[FormField, list[Phrase]]:
        """Each field, with what stands in it."""
        margin = MEETING * self._survey.height
        tables = BoxIndex((grid.area.grown(margin, margin), grid) for grid in self.grids)
        free = [
            each
            for each in self._survey.borders
            if each.kind != SHADING
            and not any(grid.area.grown(margin, margin).holds(each.box) for grid in tables.touching(each.box))
        ]
        fields = find_fields(free, [comb.box for comb in self._survey.combs], self._phrases, self._survey)
        tokens = BoxIndex((token.box, token) for phrase in self._phrases for token in phrase.tokens)
        return {field: [Phrase((token,)) for token in tokens.centred_in(field.box)] for field in fields}

    def _text(self, phrases: Sequence[Phrase]) -> str:
        return spell(word for line in lines_of(phrases, self._survey, self._homes) for word in line.words)

    def _marked(self) -> dict[Word, Word]:
        marked: dict[Word, Word] = {}
        for mark, tokens in self._marks.values():
            for word in (token.word for token in tokens):
                so_far = marked.get(word, word)
                marked[word] = (
                    replace(so_far, struck=True) if mark == "struck" else replace(so_far, underlined=True)
                )
        return marked


def _words(phrases: Sequence[Phrase]) -> list[Word]:
    return [token.word for phrase in phrases for token in phrase.tokens]


def _reaches_into(border: Border, area: Box, height: float) -> bool:
    start, end = (area.top, area.bottom) if border.vertical else (area.left, area.right)
    return border.share_of(start, end) * (end - start) > height
