"""`clean` on many files: hands their pages to workers, and writes each file as its pages come back."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import Any, BinaryIO

from rlplugin.batch import Outcome, run_batch
from rlplugin.batch.destinations import Destinations
from rlplugin.batch.page_cleaning import EncodedPage, Job, PageTask, clean_page
from rlplugin.batch.resume import Request, ResumeRecords, cleaning_options
from rlplugin.core.errors import BatchError, RlpluginError, as_rlplugin_error
from rlplugin.documents import atomic_write, count_pages, lines_file
from rlplugin.documents.atomic import Leftovers, Untouchable, printing, scratch_folder
from rlplugin.documents.pages import is_pdf
from rlplugin.documents.saving import image_format, write_pages
from rlplugin.removal.options import Cleaning


@dataclass
class FileCleaner:
    """fail: is told of each file that fails. advance: is told of progress, counted in files."""

    cleaning: Cleaning
    destinations: Destinations
    fail: Callable[[RlpluginError], None]
    advance: Callable[[float], None]
    resume: bool = False
    rectify: bool = False
    _requests: dict[Job, Request] = field(default_factory=dict, init=False)  # Of the files under way

    def run(
        self, sources: Sequence[Path], stems: Sequence[Path], jobs: int | None, scheduler: str | None
    ) -> None:
        options, to_folder = cleaning_options(self.cleaning), self.destinations.is_folder
        options |= {"rectify": True} if self.rectify else {}
        records = ResumeRecords(options, resume=self.resume, to_folder=to_folder)
        tasks = self._tasks(sources, stems, records)
        outcomes = run_batch(partial(clean_page, self.cleaning), tasks, jobs, scheduler)
        for job, own in groupby(outcomes, lambda outcome: outcome.item.job):
            try:
                _write(job, self._results(job, own), records.recording(self._requests[job]))
            except (BrokenPipeError, BatchError):
                raise
            except Exception as error:
                self.fail(as_rlplugin_error(error, job.source))
            del self._requests[job]

    def _tasks(
        self, sources: Sequence[Path], stems: Sequence[Path], records: ResumeRecords
    ) -> Iterator[PageTask]:
        """Files are opened only as their turn comes, so that work on a vast batch starts at once."""
        untouchable, leftovers = Untouchable(sources), Leftovers()
        for source, stem in zip(sources, stems, strict=True):
            try:
                pages = count_pages(source)
                outputs = self.destinations.outputs(source, stem, pages)
                untouchable.check(outputs.paths)
                leftovers.remove(outputs.paths)
                job = Job(source, pages, outputs, outputs.format == "PDF" and is_pdf(source), self.rectify)
                request = records.request(source, outputs.paths if outputs.cleaned else [])
                finished = records.finished(request)
            except Exception as error:
                self.fail(as_rlplugin_error(error, source))
                self.advance(1)
                continue
            if finished:
                self.advance(1)
                continue
            self._requests[job] = request
            yield from (PageTask(job, n + 1) for n in range(pages) if job in self._requests)

    def _results(self, job: Job, outcomes: Iterable[Outcome[PageTask, EncodedPage]]) -> Iterator[EncodedPage]:
        for outcome in islice(outcomes, job.pages):  # Without waiting to see the next file's first page.
            self.advance(1 / job.pages)
            yield outcome.result()


def _write(job: Job, pages: Iterable[EncodedPage], recording: AbstractContextManager[None]) -> None:
    outputs, lines, masks = job.outputs, [], []

    def contents() -> Iterator[Any]:
        for page in pages:
            lines.append(page.lines)
            masks.append(page.mask)
            yield page.content

    with (
        ExitStack() as afterwards,
        atomic_write(outputs.cleaned) if outputs.cleaned else _standard_output() as file,
    ):
        if outputs.format == "PDF":
            _write_pdf(file, job, contents())
        else:
            write_pages(file, outputs.format, contents())
        afterwards.enter_context(recording)  # Only now, so that a file that fails leaves nothing.
        # Inside the block, so that the cleaned file appears last.
        if outputs.lines:
            with atomic_write(outputs.lines) as companion:
                companion.write(lines_file.document(lines))
        if outputs.mask:
            with atomic_write(outputs.mask) as companion:
                write_pages(companion, image_format(outputs.mask), masks)


def _write_pdf(file: BinaryIO, job: Job, contents: Iterable[Any]) -> None:
    from rlplugin.documents.pdf import rewriting

    with scratch_folder(job.outputs.cleaned) as scratch:
        if job.in_place:
            rewriting.write_changed(file, job.source, contents, scratch)
        else:
            rewriting.write_new(file, contents, scratch)


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    """A file that is printed once it is whole."""
    with printing(), tempfile.TemporaryFile() as file:
        yield file
        file.seek(0)
        shutil.copyfileobj(file, sys.stdout.buffer)
        sys.stdout.flush()
