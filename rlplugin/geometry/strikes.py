"""Tells a strike from a rule that happens to run through text: a strike begins and ends with its words."""

import cv2
import numpy as np

from rlplugin.geometry.lines import Line
from rlplugin.geometry.runs import widen
from rlplugin.image.page import Page

# In inches.
_STEP = 1 / 150  # Between the places at which the page is looked at.
_BESIDE = np.array([0.008, 0.014, 0.02, 0.026])  # From the line's edge: the halves of the letters it crosses.
_LETTER = 0.16  # A stroke stands for its letter over this width, and for the space after it.
_OVERHANG = 0.1  # By which a strike may pass its words.

_CROSSED = 0.75  # The share of a strike that has writing on both sides.
_BALANCE = 0.4  # The ink on one side, over that on the other. Tails under an underline have less.


def is_strike(line: Line, page: Page, erased: np.ndarray) -> bool:
    """line: one that is about horizontal. erased: all lines' pixels. A grid that crosses it is no writing."""
    points = np.array(sorted(line.points))
    left, right = points[[0, -1], 0]
    xs = np.arange(left, right, _STEP * page.dpi)
    overhang = round(_OVERHANG / _STEP)
    if len(xs) < overhang or left < 1 or right > page.grey.shape[1] - 2:
        return False

    def ink_beside(xs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        distances = line.thickness / 2 + _BESIDE * page.dpi
        rows = np.interp(xs, *points.T) + np.concatenate([0.5 - distances, [0.5], 0.5 + distances])[:, None]
        places = rows.astype(int).clip(0, len(page.grey) - 1), xs.astype(int)
        ink = cv2.threshold(page.grey[places], 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
        ink[erased[places]] = 0
        return ink[: len(distances)], ink[-len(distances) :]

    if not all(np.any(ink_beside(end)) for end in (xs[-overhang:], xs[:overhang])):
        return False
    above, below = ink_beside(xs)
    if min(above.sum(), below.sum()) <= _BALANCE * max(above.sum(), below.sum()):
        return False
    crossed = widen(above.max(axis=0) > 0, _LETTER / _STEP) & widen(below.max(axis=0) > 0, _LETTER / _STEP)
    return bool(crossed.mean() > _CROSSED)
