"""What a method is: page in, lines and mask out. No files, no OCR."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np

    from rlplugin.lines import Line
    from rlplugin.page import Page

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """A setting of a method. The default's type (bool, int, float or str) is the setting's type.

    Numbers need `low` and `high`; `tune` searches between them.
    """

    name: str
    default: bool | int | float | str
    low: float | None = None
    high: float | None = None
    help: str = ""


@dataclass(frozen=True, eq=False)
class Detection:
    """What a method found.

    mask: (height, width) bool, the pixels to erase.
    remainder: optional (height, width) uint8, the share of each masked pixel's darkness that
        is writing and stays, as 0 to 255. Without it, masked pixels become paper.
    """

    lines: Sequence[Line]
    mask: np.ndarray
    remainder: np.ndarray | None = None


@dataclass(frozen=True)
class Method:
    """A way to find lines. `detect` gets the page and a value for each parameter.

    With `horizontal_only`, `detect` need only find horizontal lines: it is called again on the
    transposed page for the vertical ones, and each direction can have its own settings.
    """

    name: str
    summary: str
    detect: Callable[[Page, Values], Detection]
    parameters: Sequence[Parameter] = ()
    horizontal_only: bool = False
