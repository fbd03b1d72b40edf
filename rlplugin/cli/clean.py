"""`rlplugin clean`: write images and PDFs without their lines."""

import argparse
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from rlplugin.cli.arguments import add_batch_arguments
from rlplugin.cli.console import Failures, progress
from rlplugin.core.errors import UsageError
from rlplugin.removal.options import Cleaning, add_cleaning_arguments, add_strikes_argument

SUMMARY = "write images and PDFs without their lines"
EXAMPLE = """\
rlplugin clean scan.pdf -o clean.pdf
rlplugin clean scans/ -o cleaned/ --resume
rlplugin clean page.png -o - | tesseract - -"""


class _OptionalPath(argparse.Action):
    """Notes a value that comes before any input, since it may have been meant as one."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, flag: Any = None) -> None:
        setattr(namespace, self.dest, value)
        if value and not namespace.inputs:
            namespace.doubtful = [*namespace.doubtful, self.dest]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT... -o OUT [options]"
    parser.set_defaults(doubtful=[])
    parser.add_argument(
        "inputs", nargs="*", metavar="INPUT", help="an image, a PDF, a folder, or - for stdin"
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="a file, a folder, or - for stdout"
    )
    parser.add_argument(
        "--format",
        choices=("png", "tif", "tiff", "pdf", "jpg", "jp2", "webp", "bmp", "gif", "pnm"),
        type=str.lower,
        metavar="EXT",
        help="for a folder or stdout (default: png, tif for several pages, pdf for a PDF)",
    )
    for name, what in (("lines", "the lines as JSON"), ("mask", "the erased pixels as an image")):
        help = f"also write {what}: beside the output, or to this file or folder"
        parser.add_argument(f"--{name}", action=_OptionalPath, nargs="?", const="", metavar="PATH", help=help)
    cleaning = parser.add_argument_group("cleaning")
    add_cleaning_arguments(cleaning)
    add_strikes_argument(cleaning)
    cleaning.add_argument(
        "--rectify", action="store_true", help="first make each page upright, flat and evenly lit"
    )
    batches = parser.add_argument_group("batches")
    batches.add_argument("--resume", action="store_true", help="skip the inputs that are already done")
    add_batch_arguments(batches)


def run(arguments: argparse.Namespace) -> int:
    from rlplugin.batch.destinations import STANDARD_STREAM, Destinations
    from rlplugin.batch.file_cleaning import FileCleaner
    from rlplugin.documents import find_inputs

    _reclaim_inputs(arguments)
    cleaning = Cleaning.from_namespace(arguments)
    cleaning.check()
    destinations = Destinations(arguments.output, arguments.format, arguments.lines, arguments.mask)
    failures = Failures()
    with ExitStack() as stack:
        paths = [
            _standard_input(stack) if name == STANDARD_STREAM else Path(name) for name in arguments.inputs
        ]
        inputs = find_inputs(paths, skip=destinations.folders)
        stems = destinations.stems(inputs, from_folder=paths[0].is_dir())
        advance = stack.enter_context(progress(len(inputs), "files"))
        cleaner = FileCleaner(
            cleaning, destinations, failures.add, advance, arguments.resume, arguments.rectify
        )
        # A cluster's workers cannot see this machine's copy of standard input.
        scheduler = None if STANDARD_STREAM in arguments.inputs else arguments.scheduler
        cleaner.run([each.path for each in inputs], stems, arguments.jobs, scheduler)
    return failures.exit_code


def _reclaim_inputs(arguments: argparse.Namespace) -> None:
    """In `--mask a.png -o out` the page is an input, and in `--mask *.png` it must not be lost."""
    for flag in arguments.doubtful:
        value = getattr(arguments, flag)
        if not arguments.inputs and flag == arguments.doubtful[-1]:
            arguments.inputs = [value]
            setattr(arguments, flag, "")
        elif Path(value).is_file() and not value.lower().endswith(".json"):
            raise UsageError(
                f"--{flag} {value}: is that an input or an output? Put --{flag} after the inputs"
            )
    if not arguments.inputs or not arguments.output:
        raise UsageError("name an input and an output; see `rlplugin clean --help`")


def _standard_input(stack: ExitStack) -> Path:
    if sys.stdin is None or sys.stdin.isatty():
        raise UsageError("- reads a page from standard input; pipe one in, or name a file")
    path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rlplugin-")), "stdin")
    with path.open("wb") as file:
        shutil.copyfileobj(sys.stdin.buffer, file)
    return path
