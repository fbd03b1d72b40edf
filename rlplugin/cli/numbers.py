"""Argument types for numbers with bounds."""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress


def number_from(low: float, high: float = math.inf, kind: type = float) -> Callable[[str], float]:
    """A type for argparse that takes a finite number from `low` to `high`."""

    def convert(text: str) -> float:
        with suppress(ValueError):
            if low <= (number := kind(text)) <= high and number != math.inf:
                return number
        what = "a whole number" if kind is int else "a number"
        bounds = f"of {low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
        raise argparse.ArgumentTypeError(f"must be {what} {bounds}, not {text!r}")

    return convert


def add_seed_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--seed",
        type=number_from(0, kind=int),
        default=0,
        metavar="N",
        help="of all random choices (default: 0)",
    )
