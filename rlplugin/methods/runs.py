"""A page's ink as vertical runs, on which the published methods decide column by column."""

import cv2
import numpy as np

from rlplugin import imaging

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
        self._order = x * (shape[0] + 1) + self.bottom[:NONE]

    @classmethod
    def of(cls, ink: np.ndarray) -> "Runs":
        return cls(ink.shape, *imaging.vertical_runs(ink))

    def only(self, chosen: np.ndarray) -> "Runs":
        """The runs for which `chosen` is true."""
        kept = np.flatnonzero(chosen[:NONE])
        return Runs(self.shape, self.x[kept], self.top[kept], self.length[kept])

    def first_from(self, x: np.ndarray, y: np.ndarray | float) -> np.ndarray:
        """The first run met on the way down from each point. From row 0, this is the upper profile."""
        rows = np.clip(np.rint(y), 0, self.shape[0]).astype(int)
        found = np.searchsorted(self._order, x * (self.shape[0] + 1) + rows)
        return np.where(self.x[found] == x, found, NONE)

    def at(self, x: np.ndarray, y: np.ndarray | float, reach: float = 0) -> np.ndarray:
        """The run that covers each point, or else one within `reach` rows of it."""
        found = self.first_from(x, y)
        if reach:
            found = np.where(self.top[found] <= np.rint(y), found, self.first_from(x, y - reach))
        near = (self.top[found] <= np.rint(y + reach)) & (self.bottom[found] >= np.rint(y - reach))
        return np.where(near, found, NONE)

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
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def count_within(flags: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """How many flags are true from each start to its stop."""
    totals = np.append(0, np.cumsum(flags))
    return totals[stops] - totals[starts]


def widen(flags: np.ndarray, width: float) -> np.ndarray:
    """Each true flag spread over `width` places about itself."""
    return cv2.dilate(flags.view(np.uint8)[None], np.ones((1, int(width) | 1), np.uint8))[0].view(bool)


def average(values: np.ndarray, width: float) -> np.ndarray:
    """The mean of the `width` values about each."""
    return cv2.blur(values[None].astype(float), (int(width) | 1, 1))[0]
