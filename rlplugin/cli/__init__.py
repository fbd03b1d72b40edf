"""The `rlplugin` command. Each subcommand is a module with SUMMARY, EXAMPLE, `configure` and `run`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from rlplugin.errors import RlpluginError

COMMANDS = ("clean", "ocr", "measure", "score", "tune", "synth", "split", "train", "methods")


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="rlplugin")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in (name for name in COMMANDS if find_spec(f"rlplugin.cli.{name}")):
        module = import_module(f"rlplugin.cli.{name}")
        command = commands.add_parser(name, help=module.SUMMARY, epilog=f"example: {module.EXAMPLE}")
        module.configure(command)
        command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    try:
        return arguments.run(arguments)
    except RlpluginError as error:
        print(f"rlplugin: {error}", file=sys.stderr)
        return error.exit_code
