"""Notices a path that repeats earlier ones."""

import numpy as np


class Coverage:
    """The paths taken so far in one view. A path is some `slabs` of `y`, which has a row for every slab."""

    def __init__(self) -> None:
        self._paths: list[tuple[float, float, np.ndarray]] = []

    def share(self, y: np.ndarray, slabs: slice, reach: float) -> float:
        """How much of the path lies within `reach` rows of one that is taken."""
        return float(self.near(y, slabs, reach).mean())

    def near(self, y: np.ndarray, slabs: slice, reach: float) -> np.ndarray:
        """For each slab, whether it does."""
        part = y[slabs]
        top, bottom = part.min() - reach, part.max() + reach
        taken = np.zeros(len(part), bool)
        for other_top, other_bottom, other in self._paths:
            if other_top < bottom and top < other_bottom:
                taken |= np.abs(other[slabs] - part) < reach
        return taken

    def take(self, y: np.ndarray, slabs: slice) -> None:
        path = np.full(len(y), np.inf)
        path[slabs] = y[slabs]
        self._paths.append((y[slabs].min(), y[slabs].max(), path))
