"""Random fields and draws that the generators share."""

from collections.abc import Sequence
from typing import TypeVar

import cv2
import numpy as np

Rng = np.random.Generator
T = TypeVar("T")


def smooth_field(rng: Rng, shape: tuple[int, ...], cell: float) -> np.ndarray:
    """Noise of about unit spread that changes over `cell` pixels."""
    height, width = shape[:2]
    knots = rng.standard_normal((int(height / cell) + 2, int(width / cell) + 2), np.float32)
    return cv2.resize(knots, (width, height), interpolation=cv2.INTER_CUBIC)


def smooth_wave(rng: Rng, length: int, cell: float) -> np.ndarray:
    """`smooth_field` in one dimension."""
    knots = rng.standard_normal((1, int(length / cell) + 2), np.float32)
    return cv2.resize(knots, (length, 1), interpolation=cv2.INTER_CUBIC)[0]


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return low * (high / low) ** rng.random()


def pick(rng: Rng, options: Sequence[T]) -> T:
    return options[int(rng.integers(len(options)))]


def weighted(rng: Rng, odds: dict[T, float]) -> T:
    totals = np.cumsum(list(odds.values()))
    return list(odds)[int(np.searchsorted(totals, rng.random() * totals[-1]))]
