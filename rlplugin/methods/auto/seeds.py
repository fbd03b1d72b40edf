"""Short stretches that look like part of a line, and the slope that they imply across the page."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from rlplugin.methods.auto.features import STEP
from rlplugin.methods.auto.ridges import Ridges

_SEGMENT = 24  # Slabs over which a long chain's slope is measured.
_SLOPE_CELL = 16  # Rows that share a value of the slope field.


@dataclass(frozen=True, eq=False)
class Stretches:
    """Groups of ridges, each with the straight line through them. Slopes are in rows per slab."""

    chain: np.ndarray
    count: np.ndarray
    slab: np.ndarray
    y: np.ndarray
    slope: np.ndarray
    scatter: np.ndarray
    strength: np.ndarray
    bareness: np.ndarray

    def __getitem__(self, chosen: np.ndarray) -> "Stretches":
        return Stretches(*(values[chosen] for values in vars(self).values()))

    @property
    def quality(self) -> np.ndarray:
        return self.count * self.bareness**2 / (0.3 + self.scatter)


def find_stretches(ridges: Ridges, dpi: float) -> Stretches:
    """The segments of every chain that is long, or shorter but bare."""
    length = np.bincount(ridges.chain)
    bare = np.bincount(ridges.chain, ridges.bareness > 0.85)
    promising = (length >= 0.3 * dpi / STEP) | (bare >= 7)
    members = np.flatnonzero(promising[ridges.chain])
    chain, slab, y = ridges.chain[members], ridges.slab[members].astype(float), ridges.y[members]
    first = np.full(len(length), np.inf)
    np.minimum.at(first, chain, slab)
    parts = np.maximum(length // _SEGMENT, 1)
    segment = ((slab - first[chain]) * parts[chain] // length[chain]).astype(int)
    _, leader, group = np.unique(
        np.cumsum(parts)[chain] - 1 - segment, return_index=True, return_inverse=True
    )
    count = np.bincount(group)

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(group, values) / count

    dx, dy = slab - mean(slab)[group], y - mean(y)[group]
    slope = mean(dx * dy) / np.maximum(mean(dx * dx), 1e-6)
    scatter = np.sqrt(mean((dy - slope[group] * dx) ** 2))
    strength, bareness = np.exp(mean(np.log(ridges.strength[members]))), mean(ridges.bareness[members])
    found = Stretches(chain[leader], count, mean(slab), mean(y), slope, scatter, strength, bareness)
    return found[scatter < 1.3]


def best_of_each_chain(stretches: Stretches) -> Stretches:
    order = np.argsort(-stretches.quality, kind="stable")
    return stretches[order[np.sort(np.unique(stretches.chain[order], return_index=True)[1])]]


class SlopeField:
    """A smooth surface through the stretches' slopes: skew, perspective and curl."""

    def __init__(self, stretches: Stretches, shape: tuple[int, ...]) -> None:
        slabs, rows = shape
        across = chebvander(np.linspace(-1, 1, slabs), 5)
        down = chebvander(np.linspace(-1, 1, rows // _SLOPE_CELL + 1), 2)
        cells = stretches.slab.round().astype(int), stretches.y.astype(int) // _SLOPE_CELL
        terms = (across[cells[0], :, None] * down[cells[1], None]).reshape(len(stretches.y), -1)
        # Higher terms need more evidence, so a few short lines give a plain skew.
        stiffness = np.diag(0.15 * np.add.outer(np.arange(6), np.arange(3)).ravel() ** 2 + 1e-3)
        trust = (
            np.minimum(stretches.count / _SEGMENT, 1) ** 2 * stretches.bareness**2 / (0.3 + stretches.scatter)
        )
        order = np.argsort(stretches.slope)
        fitted = stretches.slope[order[np.searchsorted(np.cumsum(trust[order]), trust.sum() / 2)]]
        for tolerance in (0.3, 0.15, 0.08, 0.05):
            weighted = terms.T * (trust / (1 + ((stretches.slope - fitted) / tolerance) ** 2) ** 2)
            coefficients = np.linalg.solve(weighted @ terms + stiffness, weighted @ stretches.slope)
            fitted = terms @ coefficients
        self._slopes = across @ coefficients.reshape(6, 3) @ down.T

    def at(self, slab: np.ndarray, y: np.ndarray) -> np.ndarray:
        cell = np.minimum(np.maximum(y.astype(int) // _SLOPE_CELL, 0), self._slopes.shape[1] - 1)
        return self._slopes[slab, cell]
