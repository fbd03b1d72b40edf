"""`rlplugin split`: write each two-page exam spread as two images."""

import argparse
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from rlplugin.cli.arguments import add_batch_arguments
from rlplugin.cli.console import Failures, progress
from rlplugin.core.errors import RlpluginError, UsageError
from rlplugin.core.limits import Limits
from rlplugin.documents import (
    atomic_write,
    count_pages,
    find_inputs,
    read_page,
    refuse_overwriting,
    unique_stems,
)
from rlplugin.documents.atomic import Leftovers
from rlplugin.documents.source import page_name
from rlplugin.removal.options import add_limit_arguments, limits_from_namespace

SUMMARY = "cut two-page exam spreads into their ruled pages"
EXAMPLE = "rlplugin split exams/ -o pages/"


@dataclass(frozen=True)
class _Spread:
    """Page `number` of the `count` in a file. `stem` is where its outputs' names start."""

    path: Path
    number: int
    count: int
    stem: Path

    def __str__(self) -> str:
        return page_name(self.path, self.number, self.count)

    @property
    def outputs(self) -> list[Path]:
        # The number comes last, where no other input's name can imitate it.
        number = f"-{self.number:0{len(str(self.count))}}" if self.count > 1 else ""
        return [Path(f"{self.stem}-{side}{number}.png") for side in ("left", "right")]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="an image, a PDF or a folder")
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="DIR", help="for STEM-left.png and STEM-right.png"
    )
    add_limit_arguments(parser)
    parser.add_argument("--resume", action="store_true", help="skip the spreads that are already done")
    add_batch_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from rlplugin.batch import run_batch
    from rlplugin.batch.resume import ResumeRecords

    limits, folder = limits_from_namespace(arguments), arguments.output
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder}: is a file; give -o a folder")
    inputs = find_inputs(arguments.inputs, skip=[folder])
    # Resume records only on request: programs take every file in this folder for a page.
    records = ResumeRecords("split", resume=arguments.resume, to_folder=False)
    failures, requests = Failures(), {}
    for each, stem in zip(inputs, unique_stems(inputs), strict=True):
        try:
            count, request = count_pages(each.path), records.request(each.path, [])
        except RlpluginError as error:
            failures.add(error)
            continue
        for spread in (_Spread(each.path, number + 1, count, folder / stem) for number in range(count)):
            requests[spread] = replace(request, outputs=tuple(spread.outputs))
    refuse_overwriting((each.path for each in inputs), (path for each in requests for path in each.outputs))
    Leftovers().remove(path for each in requests for path in each.outputs)
    spreads = [spread for spread, request in requests.items() if not records.finished(request)]
    with progress(len(spreads), "spreads") as advance:
        for outcome in run_batch(partial(_split, limits), spreads, arguments.jobs, arguments.scheduler):
            try:
                pages, request = outcome.result(), requests[outcome.item]
                with records.recording(request):
                    for content, path in zip(pages, request.outputs, strict=True):
                        with atomic_write(path) as file:
                            file.write(content)
            except RlpluginError as error:
                failures.add(error)
            advance(1)
    return failures.exit_code


def _split(limits: Limits, spread: _Spread) -> list[bytes]:
    from rlplugin.documents.images.encoding import encode
    from rlplugin.spreads import split_spread

    return [encode(page, "PNG") for page in split_spread(read_page(spread.path, spread.number, limits).image)]
