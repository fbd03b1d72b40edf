"""Checkboxes in a reading: each is a word of its own in the text, and has a label."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import regex

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Box, Checkbox, Reading, Table, TextLine, Word, spell
from rlplugin.ocr.survey.page_survey import Survey
from rlplugin.removal.cleaned_page import CleanedPage

SOURCE = "checkboxes"
_SIGNS = {False: "☐", True: "☒"}

# What an engine makes of a box at either end of a word: brackets, other signs, or else one letter.
_AT_START = regex.compile(r"^.{0,2}?[\])|}]+|^[^\p{L}\p{N}]+|^.")
_AT_END = regex.compile(r"[\[(|{].{0,2}$|[^\p{L}\p{M}\p{N}]+$|.$")
_SURE = 85  # Confidence.
_LETTERS = regex.compile(r"[\p{L}\p{M}\d.,/'-]{3,}|\p{Lo}+")  # More than an engine makes of a box.
_COVERED = 0.5  # Of a checkbox's width. A word that covers less has only strayed onto it.
_UNSURE = 50.0  # The confidence of a word that was cut from a box, so that it is read again.

# In heights of the text.
_SHORTEST_REST = 0.6  # Of a word beside its box. Less is the end of a mark.
_NEAR = 3  # From a box to its label.
_WIDEST_SPACE = 1.3  # Within a label.
_ROW = 80  # Leaders may lead this far from a label to its box.
_NEARER = 1.6  # Times. A label mostly follows its box, so one before it must be so much nearer.


def without_letters_as_boxes(page: CleanedPage, raw: Reading | None) -> CleanedPage:
    """A C, an O or a square character can pass for a checkbox. A sure word of the raw page shows it up."""
    if not (page.checkboxes and raw):
        return page
    sure = (word for word in raw.words if (word.confidence or 0) >= _SURE and _LETTERS.fullmatch(word.core))
    words = BoxIndex((word.box, word) for word in sure)

    def is_letter(box: Box) -> bool:
        return any(
            word.box.holds(box) and 2 * word.box.height < 5 * box.height for word in words.touching(box)
        )

    return page.with_letters([each for each in page.checkboxes if is_letter(Box(*each.area))])


def without_boxes_as_text(raw: Reading, page: CleanedPage) -> tuple[Reading, list[Word]]:
    """The raw page still shows its checkboxes, and an engine reads letters there. Also gives those words."""
    if not page.checkboxes:
        return raw, []
    boxes = BoxIndex((Box(*each.area), Box(*each.area)) for each in page.checkboxes)
    rests = {word: _beside(word, boxes, line) for line in raw.lines for word in line.words}
    lines = (replace(line, words=tuple(filter(None, map(rests.get, line.words)))) for line in raw.lines)
    gone = [word for word, rest in rests.items() if rest is None]
    return replace(raw, lines=tuple(line for line in lines if line.words)), gone


def with_signs(draft: Draft, page: CleanedPage) -> Draft:
    """With a word for each checkbox."""
    if not page.checkboxes:
        return draft
    words = (Word(_SIGNS[each.checked], Box(*each.area), 100 * each.probability) for each in page.checkboxes)
    draft, tokens = draft.hearing(SOURCE, Reading(tuple(TextLine((word,), word.box) for word in words)))
    return draft.adding(tokens)


def find_checkboxes(tokens: Sequence[Token], reading: Reading, survey: Survey) -> list[Checkbox]:
    """In the reading's order."""
    signs = [token for token in tokens if token.source == SOURCE]
    index = BoxIndex((token.box, token) for token in tokens)
    sides = {sign: (_phrase(sign, -1, index, survey), _phrase(sign, 1, index, survey)) for sign in signs}
    headings = BoxIndex(each for table in reading.tables for each in _headings(table))
    found: dict[Token, Checkbox] = {}
    taken: set[Token] = set()
    # From the row's end: where the last box has its label before it, so have the others.
    for sign in sorted(signs, key=lambda sign: -sign.box.left):
        before, after = (side if taken.isdisjoint(side) else [] for side in sides[sign])
        gap_before = sign.box.gap_to(before[-1].box) if before else _ROW * survey.height
        gap_after = sign.box.gap_to(after[0].box) if after else _ROW * survey.height
        follows = gap_after < _NEAR * survey.height and gap_after <= _NEARER * gap_before + survey.height / 2
        taken.update(label := after if follows or not before else before)
        text = spell(each.word for each in label) or "".join(headings.touching(sign.word.box)[:1])
        found[sign] = Checkbox(sign.word.box, sign.text == _SIGNS[True], text)
    order = {word: number for number, word in enumerate(reading.words)}
    return [found[sign] for sign in sorted(signs, key=lambda sign: order.get(sign.word, len(order)))]


def _headings(table: Table) -> Iterator[tuple[Box, str]]:
    """The inside of each cell that holds a box alone, with the words of its row and of its column."""
    rows = table.rows
    for cell in (each for each in table.cells if each.text in _SIGNS.values()):
        row = next((text for text in rows[cell.row] if any(map(str.isalpha, text))), "")
        column = rows[0][cell.column].strip("".join(_SIGNS.values()))
        yield (
            cell.box.grown(-cell.box.width / 8, -cell.box.height / 4),
            ": ".join(filter(None, (row, column))),
        )


def _phrase(sign: Token, way: int, index: BoxIndex[Token], survey: Survey) -> list[Token]:
    """The nearest words on one side of a box, from left to right. A wall or another box ends them."""
    x, y = sign.box.centre
    row = (each for each in index.touching(sign.box.grown(_ROW * survey.height, 0)) if each is not sign)
    ahead = (each for each in row if way * (each.box.centre[0] - x) > 0 and each.box.shares_row(sign.box))
    phrase: list[Token] = []
    for token in sorted(ahead, key=lambda token: way * token.box.centre[0]):
        gap = token.box.gap_to(phrase[-1].box) if phrase else 0
        left, right = sorted((x, token.box.centre[0]))
        if (
            token.source == SOURCE
            or gap > _WIDEST_SPACE * survey.height
            or survey.walls_between(left, right, y)
        ):
            break
        if phrase or token.core:
            phrase.append(token)
    return phrase[::way]


def _beside(word: Word, boxes: BoxIndex[Box], line: TextLine) -> Word | None:
    """What is left of a word without the checkboxes that it covers."""
    for box in boxes.touching(word.box):
        own = word.box
        covered = min(own.right, box.right) - max(own.left, box.left)
        if not own.shares_row(box) or covered < _COVERED * min(box.width, own.width):
            continue
        on_the_left, on_the_right = box.left - own.left, own.right - box.right
        if max(on_the_left, on_the_right) < _SHORTEST_REST * box.height:
            return None
        rest = own._replace(left=box.right) if on_the_right > on_the_left else own._replace(right=box.left)
        at_start = (on_the_right > on_the_left) != line.paragraph.right_to_left
        text = (_AT_START if at_start else _AT_END).sub("", word.text, count=1)
        if not text:
            return None
        word = replace(word, text=text, box=rest, confidence=min(word.confidence or _UNSURE, _UNSURE))
    return word
