"""The cheap first look: where does something thin and dark run across the page?

The page is cut into vertical slabs, `STEP` pixels wide. A ridge is a row that is darker than the
rows around it in one slab. A chain is a row of ridges in neighbouring slabs.
"""

from dataclasses import dataclass
from functools import reduce

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.features import STEP, slab_means

_AMONG_WRITING = 0.15  # The least bareness of an unbroken ridge. Less is the inside of a dark area.
_FLANK = 10  # Rows on each side in which a line must have given way to paper.
_RIDGE_OVER_NOISE = 3.5  # Times the grain. Weaker ridges arise by chance.


@dataclass(frozen=True, eq=False)
class Ridges:
    """Sorted by slab, then row. bareness: 1 with blank paper on both sides, less among writing.

    chain: which chain each belongs to. darkness: (slabs, rows), the smoothed page they were found in.
    """

    slab: np.ndarray
    y: np.ndarray
    strength: np.ndarray
    bareness: np.ndarray
    chain: np.ndarray
    darkness: np.ndarray

    @cached_property
    def clearness(self) -> np.ndarray:
        """Like bareness, but near 0 with any writing about."""
        return self.bareness**4

    @cached_property
    def _keys(self) -> np.ndarray:
        return self._key(self.slab, self.y)

    def nearest(self, slab: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The ridge nearest to each place, and how far below it lies: very far, if the slab has none."""
        keys, wanted = self._keys, self._key(slab, y)
        after = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        before = np.maximum(after - 1, 0)
        index = np.where(keys[after] - wanted < wanted - keys[before], after, before)
        return index, keys[index] - wanted

    def _key(self, slab: np.ndarray, y: np.ndarray) -> np.ndarray:
        return slab * (4.0 * self.darkness.shape[1]) + y


def find_ridges(tone: np.ndarray) -> Ridges:
    """The ridges that are unbroken across their slab, or stand on bare paper."""
    height, slabs = tone.shape[0], tone.shape[1] // STEP
    tone = np.ascontiguousarray(tone[:, : slabs * STEP])
    means = cv2.transpose(slab_means(tone))
    # Smoothing over three slabs bridges dots and dashes.
    along, across = np.full(3, -1 / 3, np.float32), cv2.getGaussianKernel(11, 1.3, cv2.CV_32F)
    dark = cv2.sepFilter2D(means, cv2.CV_32F, across, along, delta=PAPER, borderType=cv2.BORDER_REPLICATE)
    noise = float(np.median(np.abs(dark[::5, 4::7] - dark[::5, :-4:7]))) if height > 4 else 0.0
    floor = np.clip(_RIDGE_OVER_NOISE * noise, *np.multiply([1, 4], thresholds.FAINTEST_RIDGE * PAPER)).item()

    is_peak = np.zeros(dark.shape, bool)
    inner = dark[:, 1:-1]
    is_peak[:, 1:-1] = (inner > dark[:, :-2]) & (inner >= dark[:, 2:]) & (inner > floor / 2)
    slab, row = np.divmod(np.flatnonzero(is_peak), height)
    lightest = cv2.erode(dark, np.ones((1, _FLANK + 1), np.uint8))
    above, below = (lightest[slab, np.clip(row + side * _FLANK // 2, 0, height - 1)] for side in (-1, 1))
    peak = dark[slab, row]
    strength = peak - np.maximum(above, below)
    bareness = strength / np.maximum(peak, strength)

    good = (strength > floor) & (bareness > _AMONG_WRITING)
    doubted = np.flatnonzero(good & (bareness <= thresholds.BARE_RIDGE))
    good[doubted] = _weakest(tone, slab[doubted], row[doubted]) > thresholds.UNBROKEN_RIDGE * peak[doubted]
    slab, row, peak = slab[good], row[good], peak[good]

    up, down = dark[slab, row - 1], dark[slab, row + 1]
    y = row + 0.5 * (down - up) / np.maximum(2 * peak - up - down, 1e-3)
    marks = np.zeros(dark.shape, np.uint8)
    marks[slab, row] = marks[slab, row + 1] = 1  # Two rows, so that a chain survives a step of two.
    chain = cv2.connectedComponents(marks)[1][slab, row]
    return Ridges(slab, y, strength[good], bareness[good], chain, dark)


def _weakest(tone: np.ndarray, slab: np.ndarray, row: np.ndarray) -> np.ndarray:
    """The darkness of each ridge at its lightest column, in the best of three rows."""
    columns = np.minimum(slab * STEP + np.arange(STEP + 1)[:, None], tone.shape[1] - 1)
    lightest = (tone.take((row + down) * tone.shape[1] + columns).max(axis=0) for down in (-1, 0, 1))
    return PAPER - reduce(np.minimum, lightest).astype(np.float32)
