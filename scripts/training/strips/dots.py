"""Stops, decimal points and the dots of letters: the smallest writing, and the easiest to take for a blot."""

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform

_LARGEST = 11  # Pixels across


def sprinkle_dots(rng: Rng, ink: np.ndarray, middle: int, thickness: float) -> None:
    """Dots of one size on and beside a line, clear of the other writing. Each shows past the line's edge."""
    radius = max(rng.uniform(1.9, 4.2), thickness / 2 + 1)
    free = cv2.dilate(ink, np.ones((13, 13), np.uint8)) < 0.1
    ys, xs = np.ogrid[: ink.shape[0], : ink.shape[1]]
    for _ in range(int(log_uniform(rng, 2, 20))):
        x, y = rng.uniform(0, ink.shape[1] - 1), middle + rng.triangular(-12, -2, 12)
        if free[int(y), int(x)]:
            distance = np.hypot((xs - x) * rng.uniform(0.8, 1.15), ys - y)
            np.maximum(ink, np.clip(radius + 0.5 - distance, 0, 1), out=ink)


def small_marks(darkness: np.ndarray) -> np.ndarray:
    """Where writing of this darkness has marks no larger than a dot."""
    inked = darkness > max(0.4 * darkness.max(), 0.1)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(inked.view(np.uint8))
    small = (boxes[:, 2:4].max(axis=1) <= _LARGEST) & (boxes[:, 4] >= 7)
    return small[labels]
