"""Notices a path that repeats earlier ones."""

import numpy as np


class Coverage:
    """The paths taken so far in one view."""

    def __init__(self) -> None:
        self._paths: list[tuple[float, float, np.ndarray]] = []

    def add_if_new(self, y: np.ndarray, slabs: slice, reach: float) -> bool:
        """Take these slabs of the path `y`, unless nearly all lie within `reach` rows of one taken."""
        part = y[slabs]
        top, bottom = part.min(), part.max()
        taken = np.zeros(len(part), bool)
        for other_top, other_bottom, other in self._paths:
            if other_top - reach < bottom and top < other_bottom + reach:
                taken |= np.abs(other[slabs] - part) < reach
        if taken.mean() > 0.9:
            return False
        path = np.full(len(y), np.inf)
        path[slabs] = part
        self._paths.append((top, bottom, path))
        return True
