"""Karadeniz's way of finding an exam sheet's rules: a Hough line distance, then peaks of two profiles."""

import cv2
import numpy as np

from rlplugin.geometry.runs import Runs, average
from rlplugin.image.page import Page
from rlplugin.methods.published.common.centrelines import REFERENCE_DPI, Centreline
from rlplugin.methods.published.common.following import Follower

_WINDOWS_ACROSS = 5
_CLOSEST_LINES_INCHES = 0.06
_SMOOTHING = 51


def line_distances(ink: np.ndarray, dpi: float, everywhere: bool) -> list[float]:
    """The distance between rules in the paper's four windows, or in all. Rows count from the bottom."""
    height, width = ink.shape
    side = max(1, width // _WINDOWS_ACROSS)
    last_row = max(1, height // side)
    rows = range(1, last_row + 1) if everywhere else {min(3, last_row), min(5, last_row)}
    windows = (
        ink[max(0, height - row * side) : height - (row - 1) * side, (column - 1) * side : column * side]
        for row in rows
        for column in (2, 4)
    )
    distances = (_hough_distance(window, dpi) for window in windows if window.size)
    return [distance for distance in distances if distance]


def _hough_distance(window: np.ndarray, dpi: float) -> float | None:
    """The distance between the two strongest lines, divided among the strong lines between them."""
    width = window.shape[1]
    found = cv2.HoughLinesWithAccumulator(
        np.ascontiguousarray(window).view(np.uint8),
        rho=1,
        theta=np.radians(0.5),
        threshold=width // 3,
        min_theta=np.pi / 2 - np.radians(7),
        max_theta=np.pi / 2 + np.radians(7),
    )
    if found is None:
        return None
    rho, theta, votes = found.reshape(-1, 3).T
    rows = (rho - width / 2 * np.cos(theta)) / np.sin(theta)
    lines = _spaced(rows, votes, _CLOSEST_LINES_INCHES * dpi)
    if len(lines) < 2:
        return None
    upper, lower = sorted(rows[lines[:2]])
    strong = rows[lines][votes[lines] >= 0.7 * votes[lines[1]]]
    return float(lower - upper) / (1 + int(np.sum((upper < strong) & (strong < lower))))


def _spaced(rows: np.ndarray, strengths: np.ndarray, distance: float) -> np.ndarray:
    """Indices, strongest first, of the rows that have no stronger chosen row within the distance."""
    chosen, left = [], np.argsort(-strengths, kind="stable")
    while len(left):
        chosen.append(left[0])
        left = left[1:][np.abs(rows[left[1:]] - rows[left[0]]) >= distance]
    return np.array(chosen, int)


def _peaks(profile: np.ndarray, smoothing: float, distance: float, weakest: float) -> np.ndarray:
    """Maxima of the smoothed profile, a line distance apart, each moved to the profile's own peak."""
    smooth = cv2.GaussianBlur(profile[None], (int(smoothing) | 1, 1), 0)[0]
    maxima = np.flatnonzero((np.diff(smooth, prepend=0) > 0) & (np.diff(smooth, append=0) <= 0))
    reach = int(distance / 2)
    maxima = maxima[_spaced(maxima, smooth[maxima], 0.7 * distance)]
    starts = np.maximum(maxima - reach, 0)
    peaks = np.unique([a + profile[a : b + reach + 1].argmax() for a, b in zip(starts, maxima, strict=True)])
    peaks = peaks.astype(int)
    return peaks[profile[peaks] >= weakest]


def straight_rules(page: Page, thickness: int) -> list[Centreline]:
    """From each peak of the left quarter's profile to the nearest of the right quarter's."""
    distances = line_distances(page.ink, page.dpi, everywhere=False)
    if not distances:
        return []
    distance, pixel = float(np.median(distances)), page.dpi / REFERENCE_DPI
    x = np.arange(page.ink.shape[1])
    quarter = max(1, len(x) // 4)
    starts, ends = (
        _peaks(side.mean(axis=1), _SMOOTHING * pixel, distance, weakest=1 / 3)
        for side in (page.ink[:, :quarter], page.ink[:, -quarter:])
    )
    pairs = ((start, ends[np.abs(ends - start).argmin()]) for start in starts if len(ends))
    return [
        Centreline(x, np.linspace(a, b, len(x)), thickness) for a, b in pairs if abs(a - b) < distance / 2
    ]


def followed_rules(page: Page) -> list[Centreline]:
    """The same peaks, in profiles of thin runs taken along the skew, each followed across the page."""
    follower = Follower(Runs.of(page.ink), page.dpi)
    runs, slope = follower.runs.only(follower.thin), follower.slope
    closest = _CLOSEST_LINES_INCHES * page.dpi
    # Halved, because the transform misses a worn rule between two sound ones.
    distance = max(closest, min(line_distances(page.ink, page.dpi, everywhere=True), default=0) / 2)
    columns = np.arange(page.ink.shape[1])
    quarter = max(1, len(columns) // 4)
    guesses = []
    for x in (columns[:quarter], columns[-quarter:]):
        inside = (x[0] <= runs.x) & (runs.x <= x[-1])
        lift = abs(slope) * quarter
        levels = np.rint(runs.centre[inside] - slope * (runs.x[inside] - x[0]) + lift).astype(int)
        band = max(3, closest / 4)
        profile = average(np.bincount(levels, minlength=1), band) * band / quarter
        peaks = _peaks(profile, band, distance, weakest=0.1)
        guesses += [Centreline(x, peak - lift + slope * (x - x[0]), band) for peak in peaks]
    return follower.follow_all(guesses)
