"""Tables as an Excel workbook, with a sheet for each."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from itertools import groupby
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.formats.amounts import Amount, amounts
from rlplugin.ocr.formats.continuation import repeated_rows, with_continuation
from rlplugin.ocr.reading import Cell, Table, Word

_DOUBT_TINT = "#FFE699"
_NARROWEST, _WIDEST = 6, 60  # Characters in a column.
_CREATED = datetime(2000, 1, 1)  # Fixed, so that the same pages give the same bytes.


@dataclass
class _Sheet:
    """first: the table's part on its first page. cells: of all its parts, each with its words."""

    first: Table
    name: str
    cells: list[tuple[Cell, list[Word]]] = field(default_factory=list)
    height: int = 0


def render(pages: Iterable[ReadPage]) -> Iterator[bytes]:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        style = cache(lambda **properties: book.add_format(properties))
        for sheet in _sheets(pages):
            _fill(book.add_worksheet(sheet.name), sheet, style)
    yield output.getvalue()


def _sheets(pages: Iterable[ReadPage]) -> list[_Sheet]:
    sheets: list[_Sheet] = []
    for page in with_continuation(pages):
        words = BoxIndex((word.box, word) for word in page.reading.words)
        for table in page.reading.tables:
            if not table.continues:
                sheets.append(_Sheet(table, f"Table {len(sheets) + 1}, page {page.number}"))
            sheet = sheets[-1]
            header = repeated_rows(sheet.first, table) if table.continues else 0
            sheet.cells += (
                (replace(cell, row=cell.row - header + sheet.height), words.centred_in(cell.box))
                for cell in table.cells
                if cell.row >= header
            )
            sheet.height += len(table.rows) - header
    return sheets


def _fill(worksheet: Worksheet, sheet: _Sheet, style: Callable[..., Any]) -> None:
    if sheet.first.right_to_left:
        worksheet.right_to_left()
    by_column = sorted(sheet.cells, key=lambda pair: pair[0].column)
    for column, pairs in groupby(by_column, key=lambda pair: pair[0].column):
        cells = list(pairs)
        longest = max((len(cell.text) for cell, _ in cells if cell.column_span == 1), default=0)
        worksheet.set_column(column, column, min(max(_NARROWEST, 1.15 * longest + 2), _WIDEST))
        for (cell, words), amount in zip(cells, amounts([cell.text for cell, _ in cells]), strict=True):
            _write(worksheet, cell, words, amount, style)


def _write(
    worksheet: Worksheet, cell: Cell, words: list[Word], amount: Amount | None, style: Callable[..., Any]
) -> None:
    """Only by methods that name the type: `write` would take a text for a formula or a link."""
    runs = _runs(cell.text, words)
    struck = [is_struck for is_struck, _ in runs]
    looks = style(
        num_format=amount.format if amount else "@" if cell.text else "General",
        valign="top",
        text_wrap=not amount,
        font_strikeout=struck == [True],
        **({"bg_color": _DOUBT_TINT} if cell.doubtful else {}),
    )
    place = cell.row, cell.column
    if cell.row_span > 1 or cell.column_span > 1:
        worksheet.merge_range(
            *place, cell.row + cell.row_span - 1, cell.column + cell.column_span - 1, "", looks
        )
    if amount:
        worksheet.write_number(*place, float(amount.value), looks)
    elif len(runs) > 1:
        parts = (part for is_struck, text in runs for part in (style(font_strikeout=is_struck), text))
        worksheet.write_rich_string(*place, *parts, looks)
    elif cell.text:
        # The library would take a text in these tags for its own markup, and not escape it.
        text = cell.text.encode(errors="replace").decode()
        worksheet.write_string(*place, text + " " * text.startswith("<r>"), looks)
    else:
        worksheet.write_blank(*place, None, looks)


def _runs(text: str, words: list[Word]) -> list[tuple[bool, str]]:
    """The text in parts, each with whether it is struck."""
    if all(word.struck for word in words) or not any(word.struck for word in words):
        return [(any(word.struck for word in words), text)]
    struck, start = [False] * len(text), 0
    for word in words:
        if (found := text.find(word.text, start)) >= 0:
            start = found + len(word.text)
            struck[found:start] = [word.struck] * len(word.text)
    runs = groupby(zip(struck, text, strict=True), key=lambda pair: pair[0])
    return [(is_struck, "".join(character for _, character in run)) for is_struck, run in runs]
