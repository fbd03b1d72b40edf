"""Tables for spreadsheets, with an empty row between two."""

import csv
import io
from collections.abc import Iterable, Iterator

from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.formats.escaping import for_spreadsheet


def render(pages: Iterable[ReadPage]) -> Iterator[str]:
    for index, table in enumerate(table for page in pages for table in page.reading.tables):
        output = io.StringIO()
        # Quoted, so that a spreadsheet which splits at semicolons still finds no formula inside a cell.
        writer = csv.writer(output, quoting=csv.QUOTE_ALL)
        if index:
            writer.writerow([])
        writer.writerows(map(_cell, row) for row in table.rows)
        yield output.getvalue()


def _cell(text: str) -> str:
    """A spreadsheet knows only the hyphen as a minus sign."""
    return for_spreadsheet(text.replace("\N{MINUS SIGN}", "-"))
