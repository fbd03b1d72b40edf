"""What `ocr` and `measure` share: their flags, and a run from the inputs to the reports."""

from __future__ import annotations

import argparse
import os
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from rlplugin.cli.arguments import add_batch_arguments
from rlplugin.cli.console import Failures, progress
from rlplugin.cli.numbers import number_from
from rlplugin.core.errors import RlpluginError, UsageError
from rlplugin.core.limits import READING_SECONDS
from rlplugin.documents import Input, count_pages, find_inputs, unique_stems
from rlplugin.documents.atomic import Leftovers, Untouchable
from rlplugin.documents.source import page_name
from rlplugin.evaluation.reading_flags import add_comparing_arguments, add_fast_argument, add_rectify_argument
from rlplugin.removal.options import Cleaning, add_cleaning_arguments

if TYPE_CHECKING:
    from rlplugin.evaluation.comparison import Comparison
    from rlplugin.evaluation.file_reading import Examined
    from rlplugin.evaluation.ground_truth.files import Document, Passage
    from rlplugin.evaluation.records import PageRecord
    from rlplugin.ocr.engines.recognition import Recognition


def add_engine_arguments(parser: argparse._ActionsContainer) -> None:
    """Add the flags that `chosen_recognition` reads."""
    add = parser.add_argument
    add("--engine", default="tesseract", metavar="NAME", help="from `rlplugin engines` (default: tesseract)")
    add("-l", "--language", default="eng", metavar="LANG", help="Tesseract's codes, such as hin+eng")
    add("--psm", type=int, choices=range(14), metavar="N", help="Tesseract's segmentation mode")
    add("--tesseract-args", default="", metavar="ARGS", help="its other flags: --tesseract-args='--oem 1'")
    add(
        "--timeout",
        type=number_from(0),
        default=READING_SECONDS,
        metavar="SECONDS",
        help="for each reading; 0 for none (default: %(default)s)",
    )


def chosen_recognition(arguments: argparse.Namespace, fast: bool, rectify: bool = False) -> Recognition:
    from rlplugin.ocr.engines.recognition import Recognition

    mode = "" if arguments.psm is None else f"--psm {arguments.psm} "
    return Recognition.of(
        arguments.engine,
        arguments.language,
        mode + arguments.tesseract_args,
        fast,
        arguments.timeout,
        rectify,
    )


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="images, PDFs or folders of them")
    add_engine_arguments(parser)
    add_fast_argument(parser)
    add_rectify_argument(parser)
    add_comparing_arguments(parser)
    add_cleaning_arguments(parser)
    add_batch_arguments(parser)


class ReadingRun:
    """The documents of one command. Whatever is sure to fail is refused before any page is read."""

    def __init__(self, arguments: argparse.Namespace, cleanings: Sequence[Cleaning]) -> None:
        from rlplugin.evaluation.file_reading import Examiner
        from rlplugin.evaluation.ground_truth.files import Truth
        from rlplugin.evaluation.reports import Destination

        for cleaning in cleanings:
            cleaning.check()
        self._arguments = arguments
        self._reports = Destination.parse(arguments.report) if arguments.report else None
        self.recognition = chosen_recognition(arguments, arguments.fast, not arguments.no_rectify)
        if not arguments.scheduler:
            self.recognition.check()
        self.needs_pictures = bool(self._reports and self._reports.needs_pictures)
        self._examiner = Examiner(self.recognition, cleanings, self.needs_pictures)
        self.failures = Failures()
        inputs = find_inputs(arguments.inputs)
        self.inputs = len(inputs)
        self.stems = dict(self._open(inputs))
        sources = [each.path for each in inputs] + ([Path(arguments.settings)] if arguments.settings else [])
        self._passages: dict[str, list[Passage]] = {}
        if arguments.truth:
            limits, encoding = cleanings[0].limits, arguments.truth_encoding
            truth = Truth(Path(arguments.truth), arguments.language, limits, encoding)
            sources += truth.files(list(self.stems))
            for passage in truth.passages(list(self.stems)) if self.stems else ():
                self._passages.setdefault(passage.pages[0][0], []).append(passage)
        reports = set(map(self._reports.path_for, self.stems.values())) if self._reports else set()
        self._untouchable = Untouchable(sources)
        self._untouchable.check(reports)
        Leftovers().remove(reports)
        self._report_places = set(map(os.path.realpath, reports))

    def _open(self, inputs: Sequence[Input]) -> Iterator[tuple[Document, Path]]:
        from rlplugin.evaluation.ground_truth.files import Document

        for each, stem in zip(inputs, unique_stems(inputs), strict=True):
            try:
                yield Document(str(each.path), each.relative, count_pages(each.path)), stem
            except RlpluginError as error:
                self.failures.add(error)

    def refuse_overwriting(self, outputs: Collection[Path]) -> None:
        """None may take the place of an input or a report."""
        self._untouchable.check(outputs)
        if shared := [path for path in outputs if os.path.realpath(path) in self._report_places]:
            raise UsageError(
                f"{shared[0]}: both -o and --report would write it; give one of them another place"
            )

    def read(self, documents: Sequence[Document]) -> Iterator[tuple[Document, list[Examined]]]:
        """Each document with each page under each method. A page that fails is named, and left out."""
        from rlplugin.batch import run_batch

        by_name = {document.name: document for document in documents}
        pages = [page for document in documents for page in document.pages]
        outcomes = run_batch(
            self._examiner,
            pages,
            self._arguments.jobs,
            self._arguments.scheduler,
            name=lambda page: page_name(Path(page[0]), page[1], by_name[page[0]].page_count),
        )
        with progress(len(pages), "pages") as advance:
            for name, own in groupby(outcomes, key=lambda outcome: outcome.item[0]):
                examined: list[Examined] = []
                for outcome in own:
                    if outcome.error:
                        self.failures.add(outcome.error)
                    examined += outcome.value or []
                    advance(1)
                self.report_on(by_name[name], [each.record for each in examined])
                yield by_name[name], examined

    def report_on(self, document: Document, records: Sequence[PageRecord]) -> None:
        """Write the document's own report, if there is to be one."""
        if records and self._reports and self._reports.per_document:
            self._report(self._reports.path_for(self.stems[document]), self._compare(records))

    def conclude(self, records: Sequence[PageRecord]) -> str:
        """Write the report on all pages, if there is to be one, and answer the summary."""
        from rlplugin.evaluation.summary import summarise

        comparisons = self._compare(records)
        if self._reports and not self._reports.per_document:
            self._report(self._reports.path, comparisons)
        return summarise(comparisons, detailed=True)

    def _compare(self, records: Sequence[PageRecord]) -> list[Comparison]:
        from rlplugin.evaluation.comparison import Comparison

        files = dict.fromkeys(record.file for record in records)
        passages = [passage for file in files for passage in self._passages.get(file, ())]
        return [
            Comparison(method, [record for record in records if record.method == method], passages)
            for method in (cleaning.method for cleaning in self._examiner.cleanings)
        ]

    def _report(self, path: Path, comparisons: Sequence[Comparison]) -> None:
        from rlplugin.evaluation.reports import write_report

        try:
            write_report(path, comparisons)
        except RlpluginError as error:
            self.failures.add(error)
