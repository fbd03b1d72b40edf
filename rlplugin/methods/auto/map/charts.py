"""The charts that a map shows. Each stays whole, with its axes and gridlines."""

import cv2
import numpy as np

from rlplugin.geometry.areas import Area
from rlplugin.methods.auto.map.page_map import COARSE, PageMap
from rlplugin.methods.auto.prepare.normalised_page import PAPER, NormalisedPage

_LIKELY, _SURE = 0.5, 0.9  # Probabilities: of a pixel that belongs to a chart, and of one that shows it.
_SHOWN = 0.3  # Square inches of a chart that must be sure.
_INK = 0.08  # Darkness, which a pale gridline reaches.
_COVERED = 0.3  # The share of a frame that the map calls chart, from which all of it is one.
_STRAYING = 0.15  # Inches by which its ink may pass what the map shows.
_MARGIN = 0.04  # Inches of paper around it.
_PLAIN, _PLAIN_SHARE = 0.98, 0.4  # With this probability on this share of it, a chart needs no data to show.
_ACROSS, _SKEW = 0.7, 0.03  # The share of a chart that a line of its frame crosses, and that line's slope.
_TALLEST_TYPE = 0.25  # Inches.


def find_charts(page_map: PageMap, normalised: NormalisedPage) -> list[Area]:
    """On the normalised page."""
    inch, sure = normalised.dpi / COARSE, page_map.chart > 255 * _SURE
    if np.count_nonzero(sure) < _SHOWN * inch**2:
        return []
    count, parts = cv2.connectedComponents((page_map.chart > 255 * _LIKELY).view(np.uint8))
    shown = np.bincount(parts[sure], minlength=count) > _SHOWN * inch**2
    chart = shown[parts.astype(int)].view(np.uint8)
    # The map sees too little of a large chart to know its bare parts. Its axes and curves hold it together.
    covered = cv2.integral(chart)
    pieces = _pieces_of_ink(normalised.tone)
    for left, top, right, bottom in pieces[(pieces[:, 2:] - pieces[:, :2]).min(axis=1) > inch / 2].tolist():
        within = covered[bottom, right] - covered[top, right] - covered[bottom, left] + covered[top, left]
        if within > _COVERED * (right - left) * (bottom - top):
            chart[top:bottom, left:right] = 1
    charts = []
    for x, y, width, height in cv2.connectedComponentsWithStats(chart)[2][1:, :4].tolist():
        # It ends with its own ink, and so leaves out a rule that only passes by.
        near = Area(x, y, x + width, y + height).grown(_STRAYING * inch)
        own = COARSE * pieces[((pieces[:, :2] >= near[:2]) & (pieces[:, 2:] <= near[2:])).all(axis=1)]
        if len(own):
            edges = *own[:, :2].min(axis=0).tolist(), *own[:, 2:].max(axis=0).tolist()
            seen = page_map.chart[y : y + height, x : x + width]
            plain = np.count_nonzero(seen > 255 * _PLAIN) > _PLAIN_SHARE * np.count_nonzero(
                seen > 255 * _LIKELY
            )
            if plain or _has_data(normalised.tone[Area(*edges).window], inch):
                charts.append(Area(*edges).grown(_MARGIN * normalised.dpi))
    return charts


def _has_data(tone: np.ndarray, inch: float) -> bool:
    """Whether it holds more than type and lines from side to side. A table's columns look like bars."""
    ink = _coarse_ink(tone)
    rest = ink.copy()
    for turn in (np.asarray, np.transpose):
        length = round(_ACROSS * turn(ink).shape[1]) | 1
        widened = cv2.dilate(ink, turn(np.ones((round(_SKEW * length) | 1, 1), np.uint8)))
        rest[cv2.morphologyEx(widened, cv2.MORPH_OPEN, turn(np.ones((1, length), np.uint8))) > 0] = 0
    heights = cv2.connectedComponentsWithStats(rest)[2][1:, cv2.CC_STAT_HEIGHT]
    return bool((heights > _TALLEST_TYPE * inch).any())


def _coarse_ink(tone: np.ndarray) -> np.ndarray:
    darkest = cv2.erode(tone, np.ones((COARSE, COARSE), np.uint8), anchor=(0, 0))[::COARSE, ::COARSE]
    return (darkest < PAPER * (1 - _INK)).view(np.uint8)


def _pieces_of_ink(tone: np.ndarray) -> np.ndarray:
    """The left, top, right and bottom of each, in coarse pixels."""
    sizes = cv2.connectedComponentsWithStats(_coarse_ink(tone))[2][1:]
    return np.hstack([sizes[:, :2], sizes[:, :2] + sizes[:, 2:4]])
