"""The report for spreadsheets: a row for each page and method."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

from rlplugin.evaluation.comparison import Comparison
from rlplugin.evaluation.reports import VERSION
from rlplugin.evaluation.reports.as_json import page_entries
from rlplugin.ocr.formats.escaping import for_spreadsheet

_PLAIN = ("file", "page", "method", "lines", "cleaning_seconds", "ocr_seconds")
# After the version, so that no earlier column moves.
_LATER = (
    "engine",
    "struck_words",
    "tables",
    "words_won",
    "words_lost",
    "doubtful_words",
    "doubtful_cells",
    "reasons_to_look",
    "rectified",
    "rotation",
)
_METRICS = [
    (metric, side)
    for metric in ("cer", "wer", "word_f1", "confidence", "words")
    for side in ("without_removal", "with_removal")
]


def render(comparisons: Sequence[Comparison]) -> Iterator[str]:
    table = io.StringIO()
    # Quoted, so that a spreadsheet which splits at semicolons still finds no formula inside a name.
    writer = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow([*_PLAIN, *map("_".join, _METRICS), "version", *_LATER])
    for entry in (entry for each in comparisons for entry in page_entries(each)):
        values = [*(entry[name] for name in _PLAIN), *(entry[side][metric] for metric, side in _METRICS)]
        writer.writerow(map(_cell, [*values, VERSION, *(entry[name] for name in _LATER)]))
    # Without the mark, Excel reads UTF-8 as a code page.
    yield "\ufeff" + table.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        value = "; ".join(value)
    if isinstance(value, str):
        return for_spreadsheet(value)
    return round(value, 4) if isinstance(value, float) else value
