"""A grid's words in row order, as a table and as lines of text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rlplugin.ocr.boxes.direction import in_order, row_runs_right_to_left, runs_right_to_left
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.grid import Grid, Place
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.reading import Box, Cell, Paragraph, Table, TextLine, Word, spell
from rlplugin.ocr.survey.page_survey import Survey


def read_out(
    grid: Grid, survey: Survey, homes: Mapping[Word, TextLine], unread: Sequence[Box]
) -> tuple[Table, list[TextLine]]:
    """homes: the line in which the engine gave each word. unread: ink that nobody could read."""
    deskewing = survey.deskewing
    backwards = runs_right_to_left("".join(p.text for place in grid.places for p in place.phrases))
    right_to_left = deskewing.mirrored if backwards is None else backwards
    width = max(place.columns.stop for place in grid.places)

    def column(place: Place) -> int:
        return place.columns.start if right_to_left == deskewing.mirrored else width - place.columns.stop

    cells = []
    illegible = BoxIndex((box, box) for box in unread)
    rows: dict[int, list[TextLine]] = {}
    for place in sorted(grid.places, key=lambda place: (place.rows.start, column(place))):
        lines = lines_of(place.phrases, survey, homes)
        words, box = [word for line in lines for word in line.words], grid.box_of(place)
        doubtful = any(word.doubtful for word in words) or bool(illegible.centred_in(box))
        spans = len(place.rows), len(place.columns)
        cells.append(
            Cell(spell(words), deskewing.on_page(box), place.rows.start, column(place), *spans, doubtful)
        )
        rows.setdefault(place.rows.start, []).extend(lines)
    text_lines = [replace(line, runs_on=line is not row[-1]) for row in rows.values() for line in row]
    return Table(deskewing.on_page(grid.area), tuple(cells), right_to_left), text_lines


def lines_of(phrases: Sequence[Phrase], survey: Survey, homes: Mapping[Word, TextLine]) -> list[TextLine]:
    """What stands in one cell or on one blank."""
    turn = survey.deskewing.turn
    words = [token.word for phrase in phrases for token in phrase.tokens]
    if len(words) > 1 and all(homes[word].angle % 180 != turn % 180 for word in words):
        # A heading that is turned on its side.
        own = {id(homes[word]): homes[word] for word in words}.values()
        lines = sorted(own, key=lambda line: line.box.left, reverse=homes[words[0]].angle != 90)
        paragraph = replace(lines[0].paragraph, number=0)
        return [
            replace(line, words=tuple(word for word in line.words if word in words), paragraph=paragraph)
            for line in lines
        ]
    lines = []
    for row in text_rows(phrases, survey.height):
        words = [token.word for phrase in row for token in phrase.tokens]
        paragraph = Paragraph(
            0,
            row_runs_right_to_left(spell(words), survey.deskewing.mirrored),
            homes[words[0]].paragraph.language,
        )
        baseline = survey.deskewing.baseline(_foot(row, box_of(row)))
        line = TextLine((), Box.around(word.box for word in words), paragraph, baseline, turn)
        lines.append(replace(line, words=tuple(_as_read(words, homes) or in_order(words, line))))
    return lines


def _as_read(words: Sequence[Word], homes: Mapping[Word, TextLine]) -> list[Word]:
    """The engine's own order, if it read them in one go: its boxes can stray past each other."""
    home = homes[words[0]]
    if len(words) == 1 or home.paragraph.right_to_left or any(homes[word] is not home for word in words):
        return []
    return sorted(words, key=home.words.index)


def _foot(row: Sequence[Phrase], box: Box) -> int:
    """Words without tails stand on the baseline."""
    return min(
        (token.box.bottom for phrase in row for token in phrase.tokens if token.word.core), default=box.bottom
    )
