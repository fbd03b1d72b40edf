"""`rlplugin ocr`: the text of pages, read without and with their lines and merged by word."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rlplugin.cli.console import say
from rlplugin.cli.reading_run import ReadingRun, add_reading_arguments
from rlplugin.core.errors import RlpluginError
from rlplugin.ocr.formats import FORMATS, ReadPage
from rlplugin.removal.options import Cleaning

if TYPE_CHECKING:
    from rlplugin.batch.resume import Request
    from rlplugin.evaluation.ground_truth.files import Document
    from rlplugin.evaluation.records import PageRecord
    from rlplugin.ocr.engines.recognition import Recognition

SUMMARY = "read the text and tables of ruled pages"
EXAMPLE = """\
rlplugin ocr page.png
rlplugin ocr scans/ -l hin+eng -o texts/
rlplugin ocr invoice.pdf --format csv -o tables/
rlplugin ocr statement.pdf -o statement.xlsx
rlplugin ocr diary.jpg --engine rapidocr -l fra -o diary.hocr"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", default="-", metavar="PATH", help="a folder, or one input's file (default: print)")
    add("--format", type=str.lower, choices=FORMATS, help="default: by the file's extension, or else txt")
    add("--resume", action="store_true", help="skip the inputs that were read with these options")
    add_reading_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    return _Run(arguments).run()


def _deciding(recognition: Recognition) -> dict[str, object]:
    """For resume records. An option that came later counts only where it is set, so older records hold."""
    always, defaults = ("engine", "language", "tesseract_args", "fast"), asdict(type(recognition)())
    values = asdict(recognition) | {"timeout": defaults["timeout"]}
    return {name: value for name, value in values.items() if name in always or value != defaults[name]}


class _Run:
    def __init__(self, arguments: argparse.Namespace) -> None:
        from rlplugin.batch.resume import ResumeRecords, cleaning_options
        from rlplugin.batch.text_outputs import TextOutputs

        cleaning = Cleaning.from_namespace(arguments, languages=arguments.language)
        self._reading = reading = ReadingRun(arguments, [cleaning])
        self._outputs = outputs = TextOutputs(arguments.output, arguments.format, reading.inputs)
        reading.refuse_overwriting(
            [path for stem in reading.stems.values() for path in outputs.earlier(stem)]
        )
        options = cleaning_options(cleaning), _deciding(reading.recognition), outputs.format
        self._resume = ResumeRecords(options, resume=arguments.resume, to_folder=outputs.is_folder)
        self._comparing = bool(arguments.truth or arguments.report)
        self._records: dict[Document, list[PageRecord]] = {}
        self._requests: dict[Document, Request] = {}  # Of the documents that are to be written
        self._struck = self._doubtful_words = self._doubtful_cells = 0
        self._incomplete: set[Document] = set()  # Written without a reading that failed

    def run(self) -> int:
        from rlplugin.evaluation.summary import doubt_note, struck_note

        reading = self._reading
        if self._outputs.printed:
            self._outputs.print(page for _, pages in self._read(list(reading.stems)) for page in pages)
        else:
            for document, pages in self._read([each for each in reading.stems if self._needs_reading(each)]):
                if document in self._requests:
                    self._write(document, pages)
        if compared := [record for each in reading.stems for record in self._records.get(each, ())]:
            print(reading.conclude(compared), file=sys.stderr)
            return reading.failures.exit_code
        format = FORMATS[self._outputs.format]
        if self._struck and not format.marks:
            say(struck_note(self._struck))
        words = 0 if self._outputs.format == "csv" else self._doubtful_words  # CSV holds only cells.
        if (words or self._doubtful_cells) and not format.doubts:
            say(doubt_note(words, self._doubtful_cells))
        return reading.failures.exit_code

    def _needs_reading(self, document: Document) -> bool:
        """A finished document is read again, but not written, where the comparison lacks its records."""
        from rlplugin.evaluation.records import PageRecord

        reading = self._reading
        name = document.name if FORMATS[self._outputs.format].names_input else None
        try:
            request = self._resume.request(
                Path(document.name), self._outputs.earlier(reading.stems[document]), name
            )
            finished = self._resume.finished(request)
        except RlpluginError as error:
            reading.failures.add(error)
            return False
        if not finished:
            self._requests[document] = request
        if not (finished and self._comparing):
            return not finished
        records = [replace(PageRecord.from_json(text), file=document.name) for text in finished.payload or ()]
        if not records or (reading.needs_pictures and not records[0].pictures):
            return True
        self._records[document] = records
        reading.report_on(document, records)
        return False

    def _read(self, documents: list[Document]) -> Iterator[tuple[Document, list[ReadPage]]]:
        for document, examined in self._reading.read(documents):
            if self._comparing:
                self._records[document] = [each.record for each in examined]
            if len(examined) < document.page_count:
                continue  # With a page missing, every later page would be taken for another.
            if any(each.record.incomplete for each in examined):
                self._incomplete.add(document)
            self._doubtful_words += sum(len(each.record.doubtful) for each in examined)
            self._doubtful_cells += sum(len(each.record.doubtful_cells) for each in examined)
            self._struck += sum(len(each.record.struck) for each in examined)
            if self._outputs.format in ("csv", "xlsx") and not any(
                each.delivered.tables for each in examined
            ):
                say(f"{document.name}: has no table")
            alone = document.page_count == 1 and not (self._outputs.printed and len(documents) > 1)
            pages = [ReadPage(each.delivered, document.name, each.record.page, alone) for each in examined]
            yield document, pages

    def _write(self, document: Document, pages: list[ReadPage]) -> None:
        stem = self._reading.stems[document]
        files = self._outputs.files(stem, pages)
        request = replace(self._requests[document], outputs=tuple(files))
        if document in self._incomplete:
            request = replace(request, options="")  # Which no run has, so `--resume` reads it again.
        payload = [record.to_json() for record in self._records[document]] if self._comparing else None
        try:
            self._reading.refuse_overwriting(files)
            self._outputs.write(stem, files, self._resume.recording(request, payload))
        except RlpluginError as error:
            self._reading.failures.add(error)
