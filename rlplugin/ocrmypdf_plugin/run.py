"""One run of OCRmyPDF: checks before it, and the summary and report after its last page."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from ocrmypdf import PageContext, exceptions

from rlplugin.core.errors import InputError, OutputError, RlpluginError, UsageError
from rlplugin.documents import refuse_overwriting
from rlplugin.evaluation.comparison import Comparison
from rlplugin.evaluation.ground_truth.files import Document, Truth
from rlplugin.evaluation.records import PageRecord
from rlplugin.evaluation.reports import Destination, write_report
from rlplugin.evaluation.summary import summarise
from rlplugin.ocrmypdf_plugin import flags, internals

_RECORD = "rl_record.json"


def check(options: Any) -> None:
    """Refuse wrong options before the input is opened."""
    with _as_host_errors():
        given = {name for name in internals.extra_options(options) if name.startswith("rl_")}
        if unknown := sorted(given - flags.names()):
            raise UsageError(f"unknown option {unknown[0]}; choose from {', '.join(sorted(flags.names()))}")
        flags.check_types(options)
        cleaning = flags.cleaning(options)
        cleaning.check()
        if "rl_keep" in given:  # A set could not be sent to a worker process.
            internals.extra_options(options)["rl_keep"] = list(cleaning.keep)
        truth, destination = _truth(options), _destination(options)
        if truth and not truth.path.exists():
            raise InputError(f"{truth.path}: no such ground truth")
        if destination and not destination.per_document:
            _refuse_taken(destination.path, options)
        if flags.get(options, "visible") and options.redo_ocr:
            raise UsageError("--rl-visible cannot be used with --redo-ocr; use --force-ocr")


@contextmanager
def comparing(pages: Sequence[PageContext]) -> Iterator[None]:
    """Match the ground truth to the pages; let them be read; then sum up."""
    options = pages[0].options
    check(options)  # The first of the two steps through hOCR calls no hook for that.
    name = document_name(options)
    with _as_host_errors():
        truth = _truth(options)
        chosen = {(name, page.pageno + 1) for page in pages if internals.will_be_read(page)}
        passages = truth.passages([Document(name, Path(name), len(pages))], chosen) if truth else []
    paths = [page.get_path(_RECORD) for page in pages]
    for path in paths:
        path.unlink(missing_ok=True)  # Those two steps can be given a work folder that was used before.
    yield
    # A worker process knows a stream by another name.
    records = [replace(PageRecord.from_json(path.read_text()), file=name) for path in paths if path.exists()]
    comparison = Comparison(flags.cleaning(options).method, records, passages)
    internals.log.info("rlplugin: %s", summarise([comparison], prefix=flags.PREFIX))
    try:
        if destination := _destination(options):
            with _new_file(destination, Path(name).stem) as path:
                write_report(path, [comparison])
    except RlpluginError as error:
        internals.log.error("rlplugin: no report: %s", error)  # The PDF is still worth finishing.


def keep_record(page: PageContext, record: PageRecord) -> None:
    """Through the work folder, since the page may be read in another process."""
    page.get_path(_RECORD).write_text(record.to_json())


def document_name(options: Any) -> str:
    source = getattr(options, "input_file", None)
    source = getattr(source, "name", None) if hasattr(source, "read") else source
    if isinstance(source, str | bytes | os.PathLike) and source not in ("-", "<stdin>"):
        return Path(os.fsdecode(source)).name
    return "stream"


def wants_pictures(options: Any) -> bool:
    with suppress(RlpluginError):
        destination = _destination(options)
        return destination is not None and destination.needs_pictures
    return False


def _truth(options: Any) -> Truth | None:
    path = flags.get(options, "truth")
    limits, encoding = flags.cleaning(options).limits, flags.get(options, "truth_encoding")
    return Truth(Path(path), flags.language(options), limits, encoding) if path else None


def _destination(options: Any) -> Destination | None:
    given = flags.get(options, "report")
    return Destination.parse(given) if given else None


def _refuse_taken(report: Path, options: Any) -> None:
    def paths(*names: str) -> list[Path]:
        values = (getattr(options, name, None) for name in names)
        return [Path(value) for value in values if isinstance(value, str | os.PathLike)]

    truth = _truth(options)
    name = document_name(options)
    truth_files = truth.files([Document(name, Path(name), 1)]) if truth else ()
    refuse_overwriting([*paths("input_file", "rl_settings"), *truth_files], [report])
    if report.resolve() in (path.resolve() for path in paths("output_file", "sidecar")):
        raise UsageError(f"{report}: is already the output or the sidecar; give --rl-report another name")


@contextmanager
def _new_file(destination: Destination, stem: str) -> Iterator[Path]:
    """In a folder, take a name that no other run has: an archive gets many a `scan.pdf`."""
    if not destination.per_document:
        yield destination.path
        return
    for number in count(1):
        path = destination.path_for(Path(stem if number == 1 else f"{stem}-{number}"))
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                path.touch(exist_ok=False)
                break
        except OSError as error:
            raise OutputError(f"{path}: cannot write: {error.strerror}") from error
    try:
        yield path
    except BaseException:
        path.unlink()
        raise


@contextmanager
def _as_host_errors() -> Iterator[None]:
    """OCRmyPDF shows its own errors as one line. Its checks of options catch only this one."""
    try:
        yield
    except RlpluginError as error:
        raise exceptions.BadArgsError(f"rlplugin: {error}") from None
