"""What a method may find on a page beside its lines, and leaves there: checkboxes and charts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Area(NamedTuple):
    """A rectangle, whose edges run between pixels."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def window(self) -> tuple[slice, slice]:
        """Its rows and columns."""
        left, top, right, bottom = (max(0, edge) for edge in self)
        return slice(top, bottom), slice(left, right)

    def grown(self, margin: float) -> "Area":
        return Area(*(round(edge + side * margin) for edge, side in zip(self, (-1, -1, 1, 1), strict=True)))

    def share_of(self, points: np.ndarray) -> float:
        """How many of these (x, y) points lie in it."""
        return float(((points >= self[:2]) & (points < self[2:])).all(axis=1).mean())

    def moved(self, move: Callable[[np.ndarray], np.ndarray]) -> "Area":
        """Around its corners, once `move` has taken those (x, y) points elsewhere."""
        corners = move(np.array([(x, y) for x in self[::2] for y in self[1::2]]) - 0.5) + 0.5
        return Area(*np.rint([*corners.min(axis=0), *corners.max(axis=0)]).astype(int).tolist())


class SeenCheckbox(NamedTuple):
    """A checkbox as it is seen, before it has a label. probability: that it is one, in that state."""

    area: Area
    checked: bool
    probability: float
