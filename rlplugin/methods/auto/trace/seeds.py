"""Short stretches that look like part of a line."""

from dataclasses import dataclass

import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.strips.features import STEP
from rlplugin.methods.auto.trace.ridges import Ridges

_SEGMENT = 14  # Slabs over which a long chain's slope is measured.
_SEED_AMONG_WRITING = 0.17  # Inches that a seed needs on top, where the line is not bare.
_STRAIGHT_SEED = 1.3  # Pixels of scatter. More is a pen's.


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


def find_stretches(ridges: Ridges, dpi: float, shortest: float) -> Stretches:
    """The segments of every chain that is long, or bare for `shortest` inches."""
    length = np.bincount(ridges.chain)
    bare = np.bincount(ridges.chain, ridges.bareness > thresholds.BARE)
    promising = (length >= (shortest + _SEED_AMONG_WRITING) * dpi / STEP) | (
        bare >= 2 + shortest * dpi / STEP
    )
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
    return found[scatter < _STRAIGHT_SEED]


def best_of_each_chain(stretches: Stretches) -> Stretches:
    order = np.argsort(-stretches.quality, kind="stable")
    return stretches[order[np.sort(np.unique(stretches.chain[order], return_index=True)[1])]]
