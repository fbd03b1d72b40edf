"""Whether a page's first table goes on from the page before."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from rapidfuzz.fuzz import ratio

from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.reading import Reading, Table

_ALIKE = 80  # Of 100: two readings of one header differ by a few letters.
_SAME_PLACE = 0.025  # Of the page's width: how far a column's edge moves from one scan to the next.
# Words that only one of the two pages has. A running head or a letterhead is on both.
_MOST_BELOW = 25  # Under the first part: notes, and "carried forward".
_MOST_ABOVE = 3  # Over the second: "continued". More are the title of another table.


def with_continuation(pages: Iterable[ReadPage]) -> Iterator[ReadPage]:
    """The pages, with `Table.continues` set."""
    before = None
    for page in pages:
        reading = page.reading
        if (
            before
            and (before.file, before.number + 1) == (page.file, page.number)
            and _continues(before.reading, reading)
        ):
            reading = replace(
                reading, tables=(replace(reading.tables[0], continues=True), *reading.tables[1:])
            )
        yield replace(page, reading=reading)
        before = page


def repeated_rows(first: Table, later: Table) -> int:
    """How many rows at the top of a later part repeat the header of the first."""
    count = 0
    for ours, theirs in zip(first.rows, later.rows, strict=False):
        # Two entries of a ledger can be as alike as two readings of a header, but not in their amounts.
        same_numbers = all(
            a == b for a, b in zip(ours, theirs, strict=False) if _is_number(a) and _is_number(b)
        )
        worded = any(map(str.isalpha, "".join(ours))) and (not count or not any(map(_is_number, ours)))
        if not (worded and same_numbers and ratio(" ".join(ours), " ".join(theirs)) >= _ALIKE):
            break
        count += 1
    # A cell that spans down from the header would be cut.
    return count if all(c.row + c.row_span <= count for c in later.cells if c.row < count) else 0


def _continues(before: Reading, page: Reading) -> bool:
    if not (before.tables and page.tables):
        return False
    first, later = before.tables[-1], page.tables[0]
    if first.right_to_left != later.right_to_left or len(first.rows[0]) != len(later.rows[0]):
        return False
    below = _words(before, first.box.bottom, before.box.bottom) - _words(page, 0, page.box.bottom)
    above = _words(page, 0, later.box.top) - _words(before, 0, before.box.bottom)
    if len(below) > _MOST_BELOW or len(above) > _MOST_ABOVE:
        return False
    if repeated_rows(first, later):
        return True
    ours, theirs = _edges(first, before), _edges(later, page)
    aligned = all(abs(ours[column] - theirs[column]) < _SAME_PLACE for column in ours.keys() & theirs.keys())
    return aligned and not _has_own_header(later, first)


def _words(page: Reading, top: int, bottom: int) -> set[str]:
    own = (word.core for word in page.words if top <= word.box.centre[1] < bottom)
    return {core.casefold() for core in own if core[:1].isalpha()}


def _edges(table: Table, page: Reading) -> dict[int, float]:
    """Where each column begins, from the table's left, in widths of the page."""
    single = (cell for cell in table.cells if cell.column_span == 1)
    return {cell.column: (cell.box.left - table.box.left) / max(1, page.box.width) for cell in single}


def _has_own_header(later: Table, first: Table) -> bool:
    """Whether it begins with words over the columns that held numbers."""
    columns = (
        [text for text in column if text]
        for column in zip(*chain(first.rows[1:], later.rows[1:]), strict=True)
    )
    numeric = (2 * sum(map(_is_number, column)) > len(column) for column in columns)
    heads = [text for text, is_numeric in zip(later.rows[0], numeric, strict=False) if is_numeric and text]
    return 2 * sum(any(map(str.isalpha, text)) for text in heads) > len(heads)


def _is_number(text: str) -> bool:
    return any(map(str.isdigit, text)) and not any(map(str.isalpha, text))
