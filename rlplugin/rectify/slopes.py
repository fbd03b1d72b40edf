"""Which way rows run at each place of a page: rows of text and printed lines alike.

Edges add up along the slope that they follow, and cancel along any other. This is a local Radon transform.
"""

from dataclasses import dataclass

import cv2
import numpy as np

_STRIP = 4  # Pixels across, which are averaged first.
_STEP = 16  # Pixels between samples.
_FINEST = 0.36  # Cycles a pixel. What is finer is noise.
_FAINT = 0.02  # The strength of edge that has half a say.
_LEAST_WEIGHT = 0.01


@dataclass(frozen=True, eq=False)
class Slopes:
    """Samples of dy/dx. `weight` runs from 0 to 1, for how clearly the slope stands out."""

    x: np.ndarray
    y: np.ndarray
    slope: np.ndarray
    weight: np.ndarray


def local_slopes(ink: np.ndarray, steepest: float, length: int, height: int) -> Slopes:
    """The slope of each window of `length` by `height` pixels that has one. ink: float32, 0 on paper."""
    tried = np.linspace(-steepest, steepest, 2 * max(3, round(steepest * length / 2.5)) + 1)
    strength = np.sqrt(_energies(ink, tried, length, height))
    best = strength.argmax(axis=0)
    inner = best.clip(1, len(tried) - 2)
    before, peak, after = (np.take_along_axis(strength, inner[None] + k, 0)[0] for k in (-1, 0, 1))
    between = 0.5 * (after - before) / np.maximum(2 * peak - before - after, 1e-9)
    weight = np.square(np.maximum(peak - strength.mean(axis=0), 0) / (peak + _FAINT))
    column, row = found = np.nonzero((best == inner) & (weight > _LEAST_WEIGHT))
    slope = tried[inner[found]] + between[found] * (tried[1] - tried[0])
    return Slopes(column * _STEP + _STRIP / 2, (row + 0.5) * _STEP / 2, slope, weight[found])


def _energies(ink: np.ndarray, slopes: np.ndarray, length: int, height: int) -> np.ndarray:
    """(slopes, columns, rows): the mean square of the edges, once they are averaged along each slope."""
    reach, rows = length // _STRIP // 2, -(-ink.shape[0] // (_STEP // 2))
    strips = cv2.resize(ink, (max(1, ink.shape[1] // _STRIP), ink.shape[0]), interpolation=cv2.INTER_AREA)
    size = _STEP * cv2.getOptimalDFTSize((ink.shape[0] + length // 2) // _STEP + 1)
    # In a strip's spectrum, a shift by any fraction of a pixel is one factor, and blurs nothing.
    cycles = np.arange(int(_FINEST * size)) / size
    spectra = np.fft.rfft(strips, size, axis=0)[: len(cycles)] * np.sin(2 * np.pi * cycles)[:, None]
    spectra = np.pad(spectra.astype(np.complex64), ((0, 0), (reach, reach)))
    windows = np.lib.stride_tricks.sliding_window_view(spectra, 2 * reach + 1, axis=1)[:, :: _STEP // _STRIP]
    taper = np.sqrt(np.hanning(2 * reach + 3)[1:-1])
    turns = 2 * np.pi * cycles[:, None, None] * _STRIP * np.arange(-reach, reach + 1)[:, None] * slopes
    turns = turns.astype(np.float32)
    shifts = (np.cos(turns) + 1j * np.sin(turns)) * (taper / taper.sum()).astype(np.float32)[:, None]
    edges = np.fft.irfft(np.ascontiguousarray((np.ascontiguousarray(windows) @ shifts).T), size)
    squares = np.square(edges, dtype=np.float32).reshape(-1, size)
    pooled = cv2.resize(squares, (size // (_STEP // 2), len(squares)), interpolation=cv2.INTER_AREA)
    pooled = cv2.blur(pooled, (height // (_STEP // 2) | 1, 1))
    return np.maximum(pooled, 0).reshape(len(slopes), windows.shape[1], -1)[..., :rows]


def usual_slope(slopes: Slopes) -> float:
    """The weighted median, or 0 for want of samples."""
    order = np.argsort(slopes.slope)
    shares = np.cumsum(slopes.weight[order])
    return float(slopes.slope[order[np.searchsorted(shares, shares[-1] / 2)]]) if len(order) else 0.0


def fit(terms: np.ndarray, slopes: Slopes, damping: np.ndarray, tolerance: float) -> np.ndarray:
    """The factors by which (samples, terms) best give the slopes. A misfit beyond `tolerance` hardly counts.

    damping: for each term, the weight of a sample that says that its factor is 0.
    """
    misfit = slopes.slope - usual_slope(slopes)
    for leeway in (8, 4, 2, 1, 1):
        weighted = terms.T * (slopes.weight / np.square(1 + np.square(misfit / (leeway * tolerance))))
        factors = np.linalg.solve(weighted @ terms + np.diag(damping), weighted @ slopes.slope)
        misfit = slopes.slope - terms @ factors
    return factors
