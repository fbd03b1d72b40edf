"""The smoothest bending of a page's rows that agrees with what was seen of them."""

from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

# How much each difference between neighbouring knots costs: (down, across, weight). Paper bends freely along
# a row, but the next row bends alike, and rows keep their distance.
_STIFFNESS = ((0, 2, 1.0), (1, 1, 0.6), (2, 0, 1.0), (1, 2, 2.0), (1, 0, 0.01), (0, 1, 0.002), (0, 0, 1e-6))
_CREASE = 0.03  # A change of slope beyond which the cost grows only linearly, so that a fold stays sharp.
_LEEWAYS = (1, 2.5, 1)  # Times the tolerance, round by round. In the first, no tie has a misfit yet.


@dataclass(frozen=True, eq=False)
class Ties:
    """Each says that the row at height `y` falls by `fall` pixels between `left` and `right`."""

    left: np.ndarray
    right: np.ndarray
    y: np.ndarray
    fall: np.ndarray
    weight: np.ndarray


def sag(ties: Ties, shape: tuple[int, ...], spacing: int, stiffness: float, tolerance: float) -> np.ndarray:
    """For knots `spacing` pixels apart, how far below each its row lies on the page.

    tolerance: in pixels. A tie that is wrong by more hardly counts.
    """
    rows, columns = 2 * (shape[0] // spacing // 2 + 2), shape[1] // spacing + 3
    knots = np.arange(rows * columns).reshape(rows, columns)
    left, right = (_corners(x / spacing, ties.y / spacing, knots) for x in (ties.left, ties.right))
    tied = np.hstack([left[0], right[0]]), np.hstack([-left[1], right[1]])
    bends = [(*_differences(knots, down, across), cost) for down, across, cost in _STIFFNESS]
    system = _Banded(knots, [tied, *(bend[:2] for bend in bends)])
    found, misfit = np.zeros(knots.size), np.zeros(len(ties.y))
    for leeway in _LEEWAYS:
        trust = ties.weight / np.square(1 + np.square(misfit / (leeway * tolerance)))
        costs = [
            stiffness * cost / np.hypot(1, (found[at] * by).sum(axis=1) / (_CREASE * spacing))
            for at, by, cost in bends
        ]
        pull = np.bincount(tied[0].ravel(), (tied[1] * (trust * ties.fall)[:, None]).ravel(), knots.size)
        with threadpool_limits(1, "blas"):  # On busy cores, its threads make so small a job ten times slower.
            found = system.solve([trust, *costs], pull)
        misfit = (found[tied[0]] * tied[1]).sum(axis=1) - ties.fall
    return found.reshape(rows, columns).astype(np.float32)


def _corners(x: np.ndarray, y: np.ndarray, knots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The four knots around each point, and their shares in it."""
    row, down = divmod(y.clip(0, knots.shape[0] - 1.001), 1)
    column, across = divmod(x.clip(0, knots.shape[1] - 1.001), 1)
    shares = [(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across]
    return knots[row.astype(int), column.astype(int), None] + knots[:2, :2].ravel(), np.stack(shares, axis=1)


def _differences(knots: np.ndarray, down: int, across: int) -> tuple[np.ndarray, np.ndarray]:
    """The knots and factors of every finite difference of these orders."""
    stencil = np.outer(*(np.diff(np.eye(order + 1), order, axis=0) for order in (down, across)))
    at = np.lib.stride_tricks.sliding_window_view(knots, stencil.shape).reshape(-1, stencil.size)
    return at, stencil.reshape(1, -1)


class _Banded:
    """Normal equations in which no term spans over three rows of knots.

    In blocks of two rows they are tridiagonal, so time and memory grow only as the number of rows.
    """

    def __init__(self, knots: np.ndarray, terms: list[tuple[np.ndarray, np.ndarray]]) -> None:
        self._block, self._size = 2 * knots.shape[1], knots.size
        self._products = [by[:, :, None] * by[:, None, :] for _, by in terms]
        pairs = [(at[:, :, None], at[:, None, :]) for at, _ in terms]
        places = [(3 * i - i // self._block + 1) * self._block + j for i, j in pairs]
        self._places = np.concatenate([each.ravel() for each in places])

    def solve(self, weights: list[np.ndarray], pull: np.ndarray) -> np.ndarray:
        block, weighted = self._block, zip(weights, self._products, strict=True)
        entries = np.concatenate([(weight[:, None, None] * product).ravel() for weight, product in weighted])
        bands = np.bincount(self._places, entries, 3 * block * self._size).reshape(-1, block, 3, block)
        # The Thomas algorithm. Each step holds a block's coupling to the next, and then its own part.
        steps = [np.zeros((block, block + 1))]
        for band, part in zip(bands, pull.reshape(-1, block), strict=True):
            carried = band[:, 0] @ steps[-1]
            rest = np.column_stack([band[:, 2], part - carried[:, -1]])
            steps.append(np.linalg.solve(band[:, 1] - carried[:, :-1], rest))
        found = [np.zeros(block)]
        for step in steps[:0:-1]:
            found.append(step[:, -1] - step[:, :-1] @ found[-1])
        return np.concatenate(found[:0:-1])
