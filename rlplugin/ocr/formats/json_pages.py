"""Pages for programs: text, words with their marks, tables, blanks and checkboxes."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.formats.continuation import with_continuation
from rlplugin.ocr.reading import Table

VERSION = 1
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # Stands for a byte of a file's name that is no UTF-8.


def render(pages: Iterable[ReadPage]) -> Iterator[str]:
    yield f'{{"version": {VERSION}, "pages": ['
    for index, page in enumerate(with_continuation(pages)):
        entry = json.dumps(_page(page), ensure_ascii=False)
        yield (",\n" if index else "\n") + _SURROGATE.sub(lambda found: json.dumps(found[0])[1:-1], entry)
    yield "\n]}\n"


def _page(page: ReadPage) -> dict[str, Any]:
    reading = page.reading
    return {
        "file": page.file,
        "page": page.number,
        "width": reading.box.width,
        "height": reading.box.height,
        "rotation": reading.rotation,
        "rectified": reading.rectified,
        "text": reading.text,
        "words": [
            _own(word, "text", "box", "confidence", "struck", "underlined", "doubtful")
            for word in reading.words
        ],
        "tables": [_table(table) for table in reading.tables],
        "blanks": [_own(blank, "box", "text", "label") for blank in reading.blanks],
        "checkboxes": [_own(checkbox, "box", "checked", "label") for checkbox in reading.checkboxes],
    }


def _table(table: Table) -> dict[str, Any]:
    cells = [
        _own(cell, "text", "box", "row", "column", "row_span", "column_span", "doubtful")
        for cell in table.cells
    ]
    return _own(table, "box", "rows", "right_to_left", "continues") | {"cells": cells}


def _own(thing: object, *names: str) -> dict[str, Any]:
    """Named one by one, so that a new field of ours does not slip into a stored format."""
    return {name: getattr(thing, name) for name in names}
