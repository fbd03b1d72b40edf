"""The cleaning options, defined once for the command line and the OCRmyPDF plugin."""

from __future__ import annotations

import argparse
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from rlplugin.core.errors import InputError, RlpluginError, UsageError
from rlplugin.core.limits import DEFAULT_LIMITS, Limits
from rlplugin.core.vocabulary import KINDS, SCRIPTS, parse_kinds, script_for_languages

if TYPE_CHECKING:
    from rlplugin.image.canvas import Dpi
    from rlplugin.removal.pipeline import ImageT, Result
    from rlplugin.removal.settings import Settings

_TRIAL_SIDE = 64  # Pixels.


def add_cleaning_arguments(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    """Add the flags that `Cleaning.from_namespace` reads. The plugin's prefix is `rl-`."""
    parser.add_argument(f"--{prefix}method", metavar="NAME", help="how to find lines (default: auto)")
    parser.add_argument(f"--{prefix}script", metavar="SCRIPT", help=f"a hint: {', '.join(SCRIPTS)}")
    parser.add_argument(f"--{prefix}settings", metavar="FILE", help="parameters written by `rlplugin tune`")
    parser.add_argument(
        f"--{prefix}keep", action="append", metavar="KIND,...", help=f"leave in place: {', '.join(KINDS)}"
    )
    add_limit_arguments(parser, prefix)


def add_strikes_argument(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    """For pictures that people keep. A reading always goes without its strikes."""
    parser.add_argument(
        f"--{prefix}remove-strikes", action="store_true", help="also erase lines that strike words out"
    )


def add_limit_arguments(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    """Add the flags that `limits_from_namespace` reads."""
    parser.add_argument(
        f"--{prefix}max-megapixels",
        metavar="N",
        help=f"the largest page to accept (default: {DEFAULT_LIMITS.megapixels})",
    )
    parser.add_argument(
        f"--{prefix}max-megabytes",
        metavar="N",
        help=f"the largest ground-truth or settings file to accept (default: {DEFAULT_LIMITS.megabytes})",
    )


def limits_from_namespace(values: object, prefix: str = "") -> Limits:
    def limit(unit: str) -> float:
        given = _option(values, f"{prefix}max-{unit}")
        with suppress(TypeError, ValueError):
            number = getattr(DEFAULT_LIMITS, unit) if given is None else float(given)
            if 0 < number < math.inf:
                return number
        raise UsageError(f"--{prefix}max-{unit} must be a number above 0, not {given!r}")

    return Limits(limit("megapixels"), limit("megabytes"), prefix)


def _option(values: object, flag: str) -> Any:
    return getattr(values, flag.replace("-", "_"), None)


@dataclass(frozen=True)
class Cleaning:
    """How to clean pages. Plain values, so that it can travel to worker processes."""

    method: str = "auto"
    script: str = "auto"
    settings: Settings | None = None
    keep: tuple[str, ...] = ()
    limits: Limits = DEFAULT_LIMITS
    remove_strikes: bool = False

    @classmethod
    def from_namespace(cls, values: object, prefix: str = "", languages: str = "") -> Cleaning:
        """Read parsed flags, or keyword arguments that OCRmyPDF's API passed on unconverted."""
        from rlplugin.removal.registry import get_method
        from rlplugin.removal.settings import load

        limits = limits_from_namespace(values, prefix)
        file = _option(values, f"{prefix}settings")
        settings = load(file, limits) if file else None
        if settings and settings.method:
            with suppress(UsageError):  # `resolve` names the file.
                settings = replace(settings, method=get_method(settings.method).name)
        method = _option(values, f"{prefix}method") or (settings and settings.method) or "auto"
        names = method.split(",") if isinstance(method, str) else [method]  # `measure` takes several.
        return cls(
            ",".join(get_method(name).name for name in names),
            script_for_languages(_option(values, f"{prefix}script") or "auto", languages),
            settings,
            parse_kinds(_option(values, f"{prefix}keep")),
            limits,
            bool(_option(values, f"{prefix}remove-strikes")),
        )

    def check(self) -> None:
        """Refuse a wrong option or a damaged model now, before any page is read."""
        from PIL import Image

        from rlplugin.removal.registry import get_method

        self.apply(Image.new("L", (1, 1), 255))
        if self.settings and any(parameter.is_path for parameter in get_method(self.method).parameters):
            # A method opens its files once it is shown some ink.
            page = Image.new("L", (_TRIAL_SIDE, _TRIAL_SIDE), 255)
            page.paste(0, (0, _TRIAL_SIDE // 2, _TRIAL_SIDE, _TRIAL_SIDE // 2 + 3))
            try:
                self.apply(page, dpi=300)
            except (InputError, UsageError):
                raise
            except RlpluginError:
                pass  # A third party's method may fail on this page alone.

    def apply(self, image: ImageT, dpi: Dpi = None) -> Result[ImageT]:
        from rlplugin.removal.pipeline import remove_lines

        return remove_lines(
            image,
            self.method,
            self.script,
            dpi,
            keep=self.keep,
            settings=self.settings,
            remove_strikes=self.remove_strikes,
        )

    def apply_for_ocr(self, image: ImageT) -> Result[ImageT]:
        """No engine can read through a strike. The reading marks its words instead."""
        return replace(self, remove_strikes=True).apply(image)
