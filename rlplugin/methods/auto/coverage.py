"""Notices a path that repeats earlier ones."""

import numpy as np


class Coverage:
    """The paths taken so far in one view. `reach`: the rows within which two paths are the same."""

    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._paths: list[tuple[float, float, np.ndarray]] = []

    def add_if_new(self, y: np.ndarray, slabs: slice) -> bool:
        """Take these slabs of the path `y`, unless nearly all of them are taken."""
        part = y[slabs]
        top, bottom = part.min() - self._reach, part.max() + self._reach
        taken = np.zeros(len(part), bool)
        for other_top, other_bottom, other in self._paths:
            if other_top < bottom and top < other_bottom:
                taken |= np.abs(other[slabs] - part) < self._reach
        if taken.mean() > 0.9:
            return False
        path = np.full(len(y), np.inf)
        path[slabs] = part
        self._paths.append((top, bottom, path))
        return True
