"""Runs: of ink down a page's columns, and of true values along a row of flags."""

from itertools import compress, pairwise

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.image import tones

NONE = -1
_FAR = 1 << 30


class Runs:
    """Column `x`, first row `top` and `length` of every run, ordered by column and then by row.

    Look-ups take arrays of columns and rows, and give indices. Where there is no run they give
    NONE, the index of an empty run that lies far below the page.
    """

    def __init__(self, shape: tuple[int, ...], x: np.ndarray, top: np.ndarray, length: np.ndarray) -> None:
        self.shape = shape
        self.x, self.top, self.length = np.append(x, shape[1]), np.append(top, _FAR), np.append(length, 0)
        self.bottom = self.top + self.length - 1
        self.centre = (self.top + self.bottom) / 2

    @classmethod
    def of(cls, ink: np.ndarray) -> "Runs":
        return cls(ink.shape, *tones.vertical_runs(ink))

    def only(self, chosen: np.ndarray) -> "Runs":
        """The runs for which `chosen` is true."""
        kept = np.flatnonzero(chosen[:NONE])
        return Runs(self.shape, self.x[kept], self.top[kept], self.length[kept])

    def first_from(self, x: np.ndarray, y: np.ndarray | float) -> np.ndarray:
        """The first run met on the way down from each point. From row 0, this is the upper profile."""
        return self._first_from(x, np.rint(y).astype(int))

    def at(self, x: np.ndarray, y: np.ndarray | float, reach: float = 0) -> np.ndarray:
        """The run that covers each point, or else one within `reach` rows of it."""
        row, rows = np.rint(y).astype(int), int(reach + 0.5)
        below = self._first_from(x, row)
        above = self._first_from(x, row - rows)
        found = np.where(self.top[below] <= row, below, above)
        found[self.top[found] > row + rows] = NONE
        return found

    def _first_from(self, x: np.ndarray, row: np.ndarray) -> np.ndarray:
        height, width = self.shape
        found = self._column_starts[x] + self._passed.take(np.minimum(np.maximum(row, 0), height) * width + x)
        found[self.x[found] != x] = NONE
        return found

    @cached_property
    def _column_starts(self) -> np.ndarray:
        return np.searchsorted(self.x, np.arange(self.shape[1] + 1))

    @cached_property
    def _passed(self) -> np.ndarray:
        """For each pixel, the number of runs that end above it. Far quicker to consult than a search."""
        height, width = self.shape
        passed = np.zeros((height + 1, width), np.min_scalar_type(np.diff(self._column_starts).max()))
        passed[self.bottom[:NONE] + 1, self.x[:NONE]] = 1
        for before, row in pairwise(passed):  # Several times as fast as a cumsum down the columns.
            row += before
        return passed

    def clearance(self) -> np.ndarray:
        """The rows of paper between each run and the closest other run in its column."""
        gaps = np.where(self.x[1:] == self.x[:-1], self.top[1:] - self.bottom[:-1] - 1, _FAR)
        return np.minimum(np.append(gaps, 0), np.append(_FAR, gaps))

    def mask(self, chosen: np.ndarray) -> np.ndarray:
        """The pixels of the chosen runs."""
        lengths = self.length[chosen]
        mask = np.zeros(self.shape, bool)
        mask[ranges(self.top[chosen], lengths), np.repeat(self.x[chosen], lengths)] = True
        return mask


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """`start, start + 1, ...` for each start and length, end to end."""
    return np.repeat(starts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())


def stretches(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Start and stop of each unbroken stretch of true values."""
    edges = np.flatnonzero(np.concatenate((flags, [False])) != np.concatenate(([False], flags)))
    return edges[::2], edges[1::2]


def spans(flags: np.ndarray, bridge: float = 0) -> list[slice]:
    """The stretches as slices, joined over gaps of up to `bridge` places."""
    starts, stops = (edges.tolist() for edges in stretches(flags))
    apart = [start - stop > bridge for start, stop in zip(starts[1:], stops, strict=False)]
    return list(map(slice, compress(starts, [True, *apart]), compress(stops, [*apart, True])))


def flag_spans(starts: np.ndarray, stops: np.ndarray, size: int) -> np.ndarray:
    """`size` flags, true from each start to its stop."""
    flags = np.zeros(size, bool)
    flags[ranges(starts, stops - starts)] = True
    return flags


def count_within(flags: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """How many flags are true from each start to its stop."""
    totals = np.concatenate(([0], flags.cumsum()))
    return totals[stops] - totals[starts]


def widen(flags: np.ndarray, width: float) -> np.ndarray:
    """Each true flag spread over `width` places about itself."""
    return cv2.dilate(flags.view(np.uint8)[None], np.ones((1, int(width) | 1), np.uint8))[0].view(bool)


def close(flags: np.ndarray, gap: float) -> np.ndarray:
    """The flags with their gaps of up to about `gap` places filled."""
    return ~widen(~widen(flags, gap), gap)


def average(values: np.ndarray, width: float) -> np.ndarray:
    """The mean of the `width` values about each."""
    return cv2.blur(values[None].astype(float), (int(width) | 1, 1))[0]
