"""A page as it comes out of a file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from PIL import Image


@dataclass(frozen=True, eq=False)
class SourcePage:
    """Page `number` (from 1) of the `count` in a file.

    image: upright, in the file's own mode, with `info["dpi"]` where the file states one.
    deep: the (height, width, channels) uint16 samples of a 16-bit colour page, which `image` cuts to 8 bits.
    """

    path: Path
    number: int
    count: int
    image: Image.Image
    deep: np.ndarray | None = None

    @property
    def name(self) -> str:
        return page_name(self.path, self.number, self.count)


def page_name(path: Path, number: int, count: int) -> str:
    """How messages refer to a page."""
    return f"{path}, page {number}" if count > 1 else str(path)
