"""The lines along which a classifier found ruling, the ink near them, and how it lies on them."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.geometry.runs import Runs
from rlplugin.methods.published.common.centrelines import REFERENCE_DPI, Centreline
from rlplugin.methods.published.common.following import Follower
from rlplugin.methods.published.common.patterns import fit_patterns

# In pixels at 300 dpi.
_BRIDGED_GAP = 21
_SHORTEST_PATTERN = 75
_BOLD = 13
_ZONE = 400
_MARGIN = 3
_REACH = 14
_THICKNESS_SPAN = 121


@dataclass(frozen=True, eq=False)
class Band:
    """One entry for each ink pixel on a line or just beside it.

    offset: its distance below the line's centre.
    thickness: the line's, around that column.
    above, below: how far its vertical run of ink overshoots the line's upper and lower edge.
    clearance: the distance along the line to the nearest ink that leaves it.
    """

    y: np.ndarray
    x: np.ndarray
    offset: np.ndarray
    thickness: np.ndarray
    above: np.ndarray
    below: np.ndarray
    clearance: np.ndarray

    def __getitem__(self, chosen: np.ndarray | slice) -> "Band":
        return Band(*(column[chosen] for column in vars(self).values()))

    @property
    def outside(self) -> np.ndarray:
        """How far each pixel lies beyond the line's nearer edge; zero or less within the line."""
        return np.abs(self.offset) - (self.thickness - 1) / 2

    @property
    def overshoot(self) -> np.ndarray:
        return np.maximum(self.above, self.below)


def find_lines(ink: np.ndarray, likely: np.ndarray) -> list[Centreline]:
    """Fit lines to the `likely` pixels, and follow each across the page."""
    # The inside of a bold stroke passes for ruling, and would join several rules into one useless pattern.
    bold = cv2.morphologyEx(ink.view(np.uint8), cv2.MORPH_OPEN, np.ones((_BOLD, 1), np.uint8))
    bridged = cv2.dilate(cv2.subtract(likely.view(np.uint8), bold), np.ones((1, _BRIDGED_GAP), np.uint8))
    bridged[:, _ZONE::_ZONE] = 0  # so that a join that is left costs only its own zone
    guesses = fit_patterns(bridged.view(bool), _SHORTEST_PATTERN)
    return Follower(Runs.of(ink), REFERENCE_DPI).follow_all(guesses) if guesses else []


def band_of(centrelines: Sequence[Centreline], ink: np.ndarray) -> Band:
    entries = [_entries(centreline, ink) for centreline in centrelines] or [tuple(np.zeros((7, 0), int))]
    return Band(*map(np.concatenate, zip(*entries, strict=True)))


def _entries(centreline: Centreline, ink: np.ndarray) -> tuple[np.ndarray, ...]:
    rows = np.rint(centreline.y).astype(int) + np.arange(-_REACH, _REACH + 1)[:, None]
    inked = ink[rows.clip(0, len(ink) - 1), centreline.x] & (rows >= 0) & (rows < len(ink))
    offset = rows - centreline.y
    # The offsets at which each pixel's run meets paper.
    top = np.maximum.accumulate(np.where(inked, offset[0] - 1, offset)) + 0.5
    bottom = np.minimum.accumulate(np.where(inked, offset[-1] + 1, offset)[::-1])[::-1] - 0.5
    thickness = _local_thickness(top[_REACH], bottom[_REACH], centreline.thickness)
    near = np.abs(offset) <= thickness / 2 + _MARGIN
    stays = ~(inked & ~near).any(axis=0)
    clearance = cv2.distanceTransform(stays[None].view(np.uint8), cv2.DIST_L1, 3)[0]
    row, column = np.nonzero(inked & near)
    half = thickness[column] / 2
    overshoots = -top[row, column] - half, bottom[row, column] - half
    return (
        rows[row, column],
        centreline.x[column],
        offset[row, column],
        2 * half,
        *overshoots,
        clearance[column],
    )


def _local_thickness(top: np.ndarray, bottom: np.ndarray, usual: float) -> np.ndarray:
    """The mean length of the nearby runs that are centred on the line, as worn rules swell and fade."""
    length = bottom - top
    plain = (length > 0) & (length <= usual + 2.5) & (np.abs(top + bottom) <= 2)
    total, count = (cv2.blur(each[None], (_THICKNESS_SPAN, 1))[0] for each in (length * plain, plain * 1.0))
    return (total + 0.05 * usual) / (count + 0.05)
