"""Tells a formula's tall brackets and root signs from lines. No network sees one whole."""

import cv2
import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.normalised_page import PAPER

A_ROOF = "a stroke goes down from one end alone, as from a root sign's bar"
A_BRACKET = "both its ends turn to one side, as a bracket's do"

_ONE_PIECE = 0.85  # The share of a line that one piece of ink must span, or it is broken.
_BRACKETS_FOOT = 0.02, 0.3  # Inches beyond its stem. Less is a ragged edge, and more a box's side.
_ROOTS_STROKE = 0.1  # Inches. The least by which it goes down from its bar.


def is_bracket(tone: np.ndarray, path: np.ndarray, dpi: float) -> bool:
    """path: (x, y) points along any part of it, in the view that `tone` is."""
    if (reaches := _reaches(tone, path, dpi)) is None:
        return False
    shortest, longest = (round(inches * dpi) for inches in _BRACKETS_FOOT)
    third, turned = reaches.shape[1] // 3, []
    for from_end in (reaches, reaches[:, ::-1]):
        foot = from_end[:, : 3 * shortest].max(axis=1)
        turned.append((foot < longest) & (foot - np.median(from_end[:, :third], axis=1) > shortest))
    return bool(turned[0].sum() == 1 and (turned[0] == turned[1]).all())


def is_roof(tone: np.ndarray, path: np.ndarray, dpi: float) -> bool:
    """Whether a stroke goes down from one end of this horizontal line, and nothing else touches it."""
    if (reaches := _reaches(tone, path, dpi)) is None:
        return False
    above, below = (reaches - np.median(reaches, axis=1, keepdims=True)) / dpi
    deep, (ragged, width) = np.flatnonzero(below > _ROOTS_STROKE), _BRACKETS_FOOT
    if not len(deep) or above.max() > ragged:
        return False
    return bool(min(deep[-1], len(below) - deep[0]) < width * dpi)


def _reaches(tone: np.ndarray, path: np.ndarray, dpi: float) -> np.ndarray | None:
    """For each column of the ink that the path lies on, how far that goes above and below it.

    None for a broken line, a piece of which may run from one letter to another.
    """
    reach, beyond = round(_BRACKETS_FOOT[1] * dpi), round(thresholds.LONG * dpi)
    columns = np.arange(max(0, int(path[0, 0]) - beyond), min(tone.shape[1], int(path[-1, 0]) + beyond))
    slope, offset = np.polyfit(path[:, 0], path[:, 1], 1)
    ends = slope * columns[[0, -1]] + offset
    top = int(np.clip(ends.min() - reach - 1, 0, len(tone) - 1))
    near = tone[top : max(top, int(ends.max())) + reach + 2, columns[0] : columns[-1] + 1]
    shear, flags = (
        np.array([(1, 0, 0), (slope, 1, ends[0] - reach - top)]),
        cv2.WARP_INVERSE_MAP | cv2.INTER_NEAREST,
    )
    strip = cv2.warpAffine(near, shear, (len(columns), 2 * reach + 1), None, flags, cv2.BORDER_REPLICATE)
    on_path = np.s_[reach - 1 : reach + 2, (path[:, 0].astype(int) - columns[0]).clip(0, len(columns) - 1)]
    ink = strip < (PAPER + np.median(strip[on_path].min(axis=0))) / 2
    count, pieces = cv2.connectedComponents(ink.view(np.uint8))
    if not (piece := np.bincount(pieces[on_path].ravel(), ink[on_path].ravel(), count).argmax()):
        return None
    own = pieces == piece
    left, top, width, height = cv2.boundingRect(own.view(np.uint8))
    own = own[top : top + height, left : left + width]
    if own.shape[1] < max(thresholds.SHORTEST_GROUP * dpi, _ONE_PIECE * np.ptp(path[:, 0])):
        return None
    return np.array([reach - top - own.argmax(axis=0), top + height - 1 - reach - own[::-1].argmax(axis=0)])
