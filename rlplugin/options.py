"""The cleaning options, defined once for the command line and the OCRmyPDF plugin."""

from __future__ import annotations

import argparse
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rlplugin.vocabulary import KINDS, SCRIPTS, script_for_languages

if TYPE_CHECKING:
    from PIL import Image

    from rlplugin.removal import Result


def add_cleaning_arguments(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    """Add the flags that `Cleaning.from_namespace` reads. The plugin's prefix is `rl-`."""
    parser.add_argument(f"--{prefix}method", metavar="NAME", help="how to find lines (default: auto)")
    parser.add_argument(f"--{prefix}script", metavar="SCRIPT", help=f"a hint: {', '.join(SCRIPTS)}")
    parser.add_argument(f"--{prefix}settings", metavar="FILE", help="parameters written by `rlplugin tune`")
    parser.add_argument(f"--{prefix}keep", metavar="KIND,...", help=f"leave in place: {', '.join(KINDS)}")


@dataclass(frozen=True)
class Cleaning:
    """How to clean pages. Plain values, so that it can travel to worker processes."""

    method: str = "auto"
    script: str = "auto"
    settings: str | None = None
    keep: tuple[str, ...] = ()

    @classmethod
    def from_namespace(cls, values: object, prefix: str = "", languages: str = "") -> Cleaning:
        """Read parsed flags, or keyword arguments that OCRmyPDF's API passed on unconverted."""

        def value(name: str) -> str | None:
            return getattr(values, prefix.replace("-", "_") + name, None)

        keep = value("keep") or ()
        settings = value("settings")
        return cls(
            value("method") or "auto",
            script_for_languages(value("script") or "auto", languages),
            str(settings) if settings else None,
            tuple(kind.strip() for kind in (keep.split(",") if isinstance(keep, str) else keep)),
        )

    def check(self) -> None:
        """Refuse a wrong option now, before any page is read."""
        from PIL import Image

        self.apply(Image.new("L", (1, 1), 255))

    def apply(self, image: Image.Image, dpi: float | None = None) -> Result[Image.Image]:
        from rlplugin.removal import remove_lines

        return remove_lines(image, self.method, self.script, dpi, keep=self.keep, settings=self.settings)
