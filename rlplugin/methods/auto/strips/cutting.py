"""Cuts the pixels along a path out of a page, and puts them back. Columns move by whole rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.features import HEIGHT, STEP


@dataclass(frozen=True, eq=False)
class Strip:
    """left: its first column on the page. rows: for each column, the page's row at its middle."""

    left: int
    rows: np.ndarray

    @classmethod
    def along(cls, y: np.ndarray, slabs: slice) -> "Strip":
        """`y` has a row for each slab of the page. The strip may reach past the last of them."""
        columns = np.arange(slabs.start * STEP, slabs.stop * STEP)
        return cls(slabs.start * STEP, np.round(cls.path(y, columns)).astype(int))

    @classmethod
    def through(cls, path: np.ndarray, spare: int, width: int) -> "Strip":
        """Along (x, y) points, and flat for `spare` columns past their ends, on a page of that `width`."""
        first, last = (
            max(0, int(path[0, 0]) - spare) // STEP,
            min(width - 1, int(path[-1, 0]) + spare) // STEP,
        )
        return cls(
            first * STEP, np.round(np.interp(np.arange(first * STEP, (last + 1) * STEP), *path.T)).astype(int)
        )

    @property
    def right(self) -> int:
        return self.left + len(self.rows)

    @staticmethod
    def path(y: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return np.interp((columns + 0.5) / STEP - 0.5, np.arange(len(y)), y)

    def cut(self, page: np.ndarray) -> np.ndarray:
        strip = np.full((HEIGHT, len(self.rows)), PAPER, np.uint8)
        for on_page, in_strip in self._blocks(page.shape, HEIGHT):
            strip[in_strip] = page[on_page]
        return strip

    def lower(self, page: np.ndarray, strip: np.ndarray) -> None:
        """Lower each pixel of the page to the strip's, where that is less."""
        for on_page, in_strip in self._blocks(page.shape, len(strip)):
            np.minimum(page[on_page], strip[in_strip], out=page[on_page])

    def _blocks(self, shape: tuple[int, ...], height: int) -> Iterator[tuple[tuple[slice, slice], ...]]:
        rows = self.rows[: shape[1] - self.left]
        starts = [0, *((rows[1:] != rows[:-1]).nonzero()[0] + 1).tolist()]
        tops = (rows[starts] - height // 2).tolist()
        for top, (start, stop) in zip(tops, pairwise([*starts, len(rows)]), strict=True):
            first, last = max(top, 0), min(top + height, shape[0])
            if first < last:
                on_page = slice(first, last), slice(self.left + start, self.left + stop)
                yield on_page, (slice(first - top, last - top), slice(start, stop))
