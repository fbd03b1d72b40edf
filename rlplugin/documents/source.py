"""A page as it comes out of a file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL import Image


@dataclass(frozen=True, eq=False)
class SourcePage:
    """Page `number` (from 1) of the `count` in a file.

    image: upright, in the file's own mode, with `info["dpi"]` where the file states one.
    """

    path: Path
    number: int
    count: int
    image: Image.Image

    @property
    def name(self) -> str:
        return page_name(self.path, self.number, self.count)


def page_name(path: Path, number: int, count: int) -> str:
    """How messages refer to a page."""
    return f"{path}, page {number}" if count > 1 else str(path)
