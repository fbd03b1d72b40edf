"""Tells a formula's long bars from lines. The map sees too little of one to be sure."""

import cv2
import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.prepare.normalised_page import PAPER

_STEEPEST = np.tan(np.radians(thresholds.STEEPEST_UNTURNED))
_SHORT_OF_A_DASH = 0.85  # Of its length: what is left of a skewed bar in one row.
_WRITTEN = 0.85  # The share of a bar that the map calls writing.
_IN_A_FORMULA = 0.5  # Inches. A doubted line stays, this near to a fraction's bar or an overline:
_THICKEST_BAR = 0.025  # a free stroke, longer than a dash and no thicker than this,
_BARS_INK = 0.2  # and at least this dark. A hairline at 150 dpi is pale.


def is_among_bars(tone: np.ndarray, page_map: PageMap, x: np.ndarray, y: np.ndarray, dpi: float) -> bool:
    """Whether a fraction's bar or an overline stands near these places of a horizontal line on the map."""
    length = np.median(np.diff(x)) * len(x) * SHRINK  # Without its gaps: a track runs on through other ink.
    if length > thresholds.MOST_OF_THE_PAGE * tone.shape[1]:
        return False
    reach = round(_IN_A_FORMULA * dpi / SHRINK) * SHRINK
    left, top = (max(0, int(values.min()) * SHRINK - reach) for values in (x, y))
    near = tone[top : int(y.max()) * SHRINK + reach, left : int(x.max()) * SHRINK + reach]
    ink = near < PAPER * (1 - _BARS_INK)
    if not _has_a_long_stroke(ink, page_map.horizontal[top // SHRINK :, left // SHRINK :], dpi):
        return False
    _, pieces, sizes, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    _, _, widths, heights, areas = sizes.T
    shortest, thickest = thresholds.DASH * dpi, _THICKEST_BAR * dpi
    slim = (areas < thickest * widths) & (heights < thickest + widths * _STEEPEST)
    for piece in np.flatnonzero(slim & (widths > shortest)):
        rows, columns = np.nonzero(pieces == piece)
        xs, first = np.unique((columns + left) // SHRINK, return_index=True)
        ys = np.minimum((rows[first] + top + 1) // SHRINK, len(page_map.writing) - 1)
        is_own = np.abs(ys - np.interp(xs, x, y)).max() * SHRINK < thresholds.DISTINCT[1]
        is_writing = np.mean(page_map.writing[ys, xs] > page_map.horizontal[ys, xs]) > _WRITTEN
        if not is_own and is_writing and page_map.has_writing_below(xs, ys, dpi):
            return True
    return False


def _has_a_long_stroke(ink: np.ndarray, horizontal: np.ndarray, dpi: float) -> bool:
    """One that is no line on the map. Most of a form has none, and this costs far less than its pieces."""
    strokes = cv2.dilate(ink.view(np.uint8), np.ones((5, 1), np.uint8))[::SHRINK, ::SHRINK]
    lines = cv2.dilate(horizontal[: len(strokes), : strokes.shape[1]], np.ones((5, 1), np.uint8))
    along = np.ones((1, round(_SHORT_OF_A_DASH * thresholds.DASH * dpi / SHRINK)), np.uint8)
    return bool(cv2.erode(((strokes > 0) & (lines < 128)).view(np.uint8), along).any())
