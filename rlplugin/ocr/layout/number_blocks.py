"""Rows with numbers in columns, which make a table where no line does."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.layout.table_ends import LOOSE_GAP, ROW_GAP

Row = list[Phrase]

_APART = 1.3  # In heights of the text: a gap that is wider than a typewriter's space.
_FEWEST_NUMBERS = 3
_CROWDED = 4  # Numbers in a row, which may then stand as close as words.
_NEIGHBOURS = 3  # Rows above and below, among which a number has another in its column.
_PROSE = 7  # Words. A phrase of as many is prose, unless a number stands apart from it.


def blocks_of_numbers(phrases: Sequence[Phrase], height: float) -> Iterator[list[Row]]:
    """Each from its first row of numbers to its last."""
    blocks: list[list[Row]] = [[]]
    for row in text_rows(phrases, height):
        prose = any(len(phrase.tokens) >= _PROSE for phrase in row) and not _entries(row, height)
        if prose or (blocks[-1] and not _goes_on(blocks[-1][-1], row, height)):
            blocks.append([])
        if not prose:
            blocks[-1].append(row)
    for block in blocks:
        entries = [_entries(row, height) for row in block]
        counts = [_in_columns(entries, number) for number in range(len(block))]
        numeric = [number for number, count in enumerate(counts) if count]
        if sum(counts) >= _FEWEST_NUMBERS and 3 * len(numeric) > numeric[-1] - numeric[0]:
            yield block[numeric[0] : numeric[-1] + 1]


def _entries(row: Row, height: float) -> Row:
    """The numbers beyond its first phrase that are no part of a sentence, a date or a telephone number."""
    crowded = sum(phrase.is_number for phrase in row) >= _CROWDED
    return [
        phrase
        for before, phrase in pairwise(row)
        if phrase.is_number and (crowded or before.box.gap_to(phrase.box) >= _APART * height)
    ]


def _in_columns(entries: Sequence[Row], number: int) -> int:
    """How many of one row's entries have another above or below them. A row of several needs none."""
    own = entries[number]
    if len(own) >= _FEWEST_NUMBERS:
        return len(own)
    near = entries[max(0, number - _NEIGHBOURS) : number + _NEIGHBOURS + 1]
    return _stacked(own, list(chain(*(row for row in near if row is not own))))


def _goes_on(above: Row, row: Row, height: float) -> bool:
    """Rows that are set far apart must have their numbers below each other."""
    gap = (box_of(row).top - box_of(above).bottom) / height
    return gap <= ROW_GAP or (
        gap <= LOOSE_GAP and _stacked(_entries(row, height), _entries(above, height)) > 1
    )


def _stacked(numbers: Row, others: Row) -> int:
    return sum(any(not number.box.gap_to(other.box) for other in others) for number in numbers)
