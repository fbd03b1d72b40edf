"""The `rlplugin` command.

Each subcommand is a module with SUMMARY, EXAMPLE, `configure` and `run`. It imports anything heavy
inside `run`, so that help appears at once.
"""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from rlplugin import __version__
from rlplugin.cli.console import say, showing_log
from rlplugin.cli.interruption import answer_signals, end_programs, interrupted_exit_code
from rlplugin.core.errors import RlpluginError, UsageError, as_rlplugin_error

COMMANDS = ("clean", "ocr", "measure", "score", "tune", "synth", "split", "train", "methods", "engines")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see `{self.prog} --help`")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and answer its exit code. Whatever goes wrong becomes one line."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Pages share out the cores; idle BLAS threads spin.
    if argv is None:  # The process is the command's own.
        answer_signals()
    try:
        arguments = _parser().parse_args(argv)
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Line ends stay as written: on Windows, those of CSV would become CR CR LF.
            sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
        with showing_log(logging.getLogger("rlplugin"), arguments.verbose):
            code = arguments.run(arguments)
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        end_programs()
        with suppress(OSError):  # After SIGHUP there is no terminal.
            say("interrupted")
        return interrupted_exit_code()
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("RLPLUGIN_TRACEBACK") and not isinstance(error, RlpluginError):
            raise
        failure = as_rlplugin_error(error)
        say(failure)
        return failure.exit_code


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="rlplugin",
        description="Remove ruling, grids, form boxes and underlines from pages, and keep the writing.",
        epilog=_examples("rlplugin clean scan.pdf -o clean.pdf\nocrmypdf --plugin rlplugin scan.pdf out.pdf"),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"rlplugin {__version__}")
    _add_verbose(parser, False, "-v")  # `--verbose` would make abbreviations of `--version` ambiguous.
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for name in COMMANDS:
        module = import_module(f"rlplugin.cli.{name}")
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=f"{module.SUMMARY[0].upper()}{module.SUMMARY[1:]}.",
            epilog=_examples(module.EXAMPLE),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.configure(command)
        _add_verbose(command, argparse.SUPPRESS, "-v", "--verbose")
        command.set_defaults(run=module.run)
    return parser


def _add_verbose(parser: argparse.ArgumentParser, default: object, *flags: str) -> None:
    parser.add_argument(
        *flags, dest="verbose", action="store_true", default=default, help="say why each line went or stayed"
    )


def _examples(commands: str) -> str:
    lines = commands.splitlines()
    return "\n  ".join(["examples:" if len(lines) > 1 else "example:", *lines])
