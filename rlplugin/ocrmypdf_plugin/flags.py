"""The plugin's flags. OCRmyPDF 17's Python API passes them on unparsed, and without defaults."""

from argparse import ArgumentParser
from os import PathLike
from typing import Any

from rlplugin.core.errors import UsageError
from rlplugin.evaluation.reading_flags import add_comparing_arguments, add_fast_argument, add_rectify_argument
from rlplugin.removal.options import Cleaning, add_cleaning_arguments, add_strikes_argument

PREFIX = "rl-"


def add_to(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "rlplugin", "Remove ruling, grids, form boxes and underlines before OCR"
    )
    add_cleaning_arguments(group, PREFIX)
    add_comparing_arguments(group, PREFIX)
    add_fast_argument(group, PREFIX)
    add_rectify_argument(group, PREFIX)
    group.add_argument(f"--{PREFIX}visible", action="store_true", help="also clean the page that people see")
    add_strikes_argument(group, PREFIX)


def names() -> set[str]:
    """The flags as keyword arguments, such as `rl_fast`."""
    parser = ArgumentParser()
    add_to(parser)
    return set(vars(parser.parse_args([])))


def get(options: Any, name: str) -> Any:
    return getattr(options, f"rl_{name}", None)


def check_types(options: Any) -> None:
    """Those that `cleaning` does not check. As a switch, the text "false" would be true."""
    for names, kind, wanted in (
        (("fast", "no_rectify", "visible", "remove_strikes"), int, "True or False"),
        (("truth", "report"), str | PathLike, "a path"),
        (("truth_encoding",), str, "an encoding's name"),
    ):
        for name in names:
            if (value := get(options, name)) is not None and not isinstance(value, kind):
                raise UsageError(f"rl_{name} must be {wanted}, not {value!r}")


def language(options: Any) -> str:
    return "+".join(options.languages or ["eng"])


def cleaning(options: Any) -> Cleaning:
    return Cleaning.from_namespace(options, PREFIX, language(options))
