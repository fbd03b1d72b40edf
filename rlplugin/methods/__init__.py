"""What a method is: page in, lines and mask out. No files, no OCR."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np

    from rlplugin.geometry.areas import Area, SeenCheckbox
    from rlplugin.geometry.lines import Line
    from rlplugin.image.page import Page

Values = Mapping[str, Any]

# Keys that a settings file uses for itself.
_RESERVED = ("version", "method", "horizontal", "vertical")


@dataclass(frozen=True)
class Parameter:
    """A setting of a method. The default's type (bool, int, float or str) is the setting's type.

    Numbers need `low` and `high`; `tune` searches between them, and tries both values of a bool.
    With `is_path`, a string names a file, which a settings file may give relative to itself.
    """

    name: str
    default: bool | int | float | str
    low: float | None = None
    high: float | None = None
    help: str = ""
    is_path: bool = False

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z][\w-]*", self.name, re.ASCII) or self.name in _RESERVED:
            raise ValueError(f"{self.name!r} cannot be a parameter's name")
        if type(self.default) not in (bool, int, float, str):
            raise ValueError(f"the default of {self.name} must be a bool, int, float or str")
        if isinstance(self.default, bool | str):
            return
        if self.low is None or self.high is None or not math.isfinite(self.high - self.low):
            raise ValueError(f"{self.name} needs a finite low and high")
        if not self.low <= self.default <= self.high:
            raise ValueError(f"the default of {self.name} is outside its range")

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        if isinstance(self.default, bool):
            return "true or false"
        if isinstance(self.default, str):
            return "a file's path" if self.is_path else "text"
        kind = "a whole number" if isinstance(self.default, int) else "a number"
        return f"{kind} from {self.low:g} to {self.high:g}"


@dataclass(frozen=True, eq=False)
class Detection:
    """What a method found.

    mask: (height, width) bool, the pixels to erase.
    remainder: optional (height, width) uint8, the share of each masked pixel's darkness that
        is writing and stays, as 0 to 255. Without it, masked pixels become paper.
    find_checkboxes, charts: what it leaves on the page beside writing. Only a reading asks for the first.
    """

    lines: Sequence[Line]
    mask: np.ndarray
    remainder: np.ndarray | None = None
    find_checkboxes: Callable[[], Sequence[SeenCheckbox]] = tuple
    charts: Sequence[Area] = ()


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

    def __post_init__(self) -> None:
        if not re.fullmatch(r"\w[\w.-]*", self.name, re.ASCII):
            raise ValueError(f"{self.name!r} cannot be a method's name: use letters, digits and hyphens")
        if not callable(self.detect):
            raise ValueError(f"detect of {self.name} is not a function")
        names = [parameter.name for parameter in self.parameters]
        if len(set(names)) < len(names):
            raise ValueError(f"{self.name} declares a parameter twice")
