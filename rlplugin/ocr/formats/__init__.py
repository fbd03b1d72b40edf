"""Readings as text, JSON, TSV, hOCR, ALTO, CSV or a workbook. Importing this loads no writer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rlplugin.ocr.reading import Reading


@dataclass(frozen=True)
class ReadPage:
    """Page `number` (from 1) of a file. The reading's box is the whole page.

    alone: it is the only page that its output was to have.
    """

    reading: Reading
    file: str = ""
    number: int = 1
    alone: bool = True


@dataclass(frozen=True)
class Format:
    """suffixes: those that stand for it, the usual one first.

    marks: it says which words are struck. doubts: and what is doubtful.
    names_input: it holds the input's name.
    binary: its parts are bytes, where other formats' are text.
    """

    module: str
    suffixes: tuple[str, ...]
    marks: bool = False
    doubts: bool = False
    names_input: bool = False
    binary: bool = False

    def render(self, pages: Iterable[ReadPage]) -> Iterator[Any]:
        """One document, in parts: each page's as soon as the page comes."""
        return import_module(f"{__name__}.{self.module}").render(pages)


FORMATS = {
    "txt": Format("plain_text", (".txt",)),
    "json": Format("json_pages", (".json",), marks=True, doubts=True, names_input=True),
    "tsv": Format("tsv_words", (".tsv",)),
    "hocr": Format("hocr_document", (".hocr", ".html"), marks=True, names_input=True),
    "alto": Format("alto_document", (".xml", ".alto"), marks=True, names_input=True),
    "csv": Format("csv_tables", (".csv",)),
    "xlsx": Format("workbook", (".xlsx",), marks=True, doubts=True, binary=True),
}
