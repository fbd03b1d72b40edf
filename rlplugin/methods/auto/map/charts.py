"""The charts that a map shows. Each stays whole, with its axes and gridlines."""

import cv2
import numpy as np

from rlplugin.geometry.areas import Area
from rlplugin.methods.auto.map.page_map import COARSE, PageMap
from rlplugin.methods.auto.prepare.normalised_page import PAPER, NormalisedPage

_LIKELY, _SURE = 0.5, 0.9  # Probabilities: of a pixel that belongs to a chart, and of one that shows it.
_SHOWN = 0.3  # Square inches of a chart that must be sure.
_INK = 0.08  # Darkness, which a pale gridline reaches.
_COVERED = 0.2  # The share of a piece of ink that the map calls chart, from which all of it is one.
_STRAYING = 0.15  # Inches by which its ink may pass what the map shows.
_SHORTEST_AXIS = 0.7  # Inches. With no piece of ink so long, it is only type in a sparse table.
_MARGIN = 0.04  # Inches of paper around it.


def find_charts(page_map: PageMap, normalised: NormalisedPage) -> list[Area]:
    """On the normalised page."""
    inch, sure = normalised.dpi / COARSE, page_map.chart > 255 * _SURE
    if np.count_nonzero(sure) < _SHOWN * inch**2:
        return []
    count, parts = cv2.connectedComponents((page_map.chart > 255 * _LIKELY).view(np.uint8))
    shown = np.bincount(parts[sure], minlength=count) > _SHOWN * inch**2
    chart = shown[parts.astype(int)].view(np.uint8)
    # The map sees too little of a large chart to know its bare parts. Its axes and curves hold it together.
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(_coarse_ink(normalised.tone))
    covered = np.bincount(labels[chart[: len(labels), : labels.shape[1]] > 0], minlength=len(sizes))[1:]
    pieces = np.hstack([sizes[1:, :2], sizes[1:, :2] + sizes[1:, 2:4]])
    large = (sizes[1:, 2:4].min(axis=1) > inch / 2) & (covered > _COVERED * sizes[1:, cv2.CC_STAT_AREA])
    for left, top, right, bottom in pieces[large].tolist():
        chart[top:bottom, left:right] = 1
    charts = []
    for x, y, width, height in cv2.connectedComponentsWithStats(chart)[2][1:, :4].tolist():
        # It ends with its own ink, and so leaves out a rule that only passes by.
        near = Area(x, y, x + width, y + height).grown(_STRAYING * inch)
        own = COARSE * pieces[((pieces[:, :2] >= near[:2]) & (pieces[:, 2:] <= near[2:])).all(axis=1)]
        if (own[:, 2:] - own[:, :2]).max(initial=0) > _SHORTEST_AXIS * normalised.dpi:
            edges = *own[:, :2].min(axis=0).tolist(), *own[:, 2:].max(axis=0).tolist()
            charts.append(Area(*edges).grown(_MARGIN * normalised.dpi))
    return charts


def _coarse_ink(tone: np.ndarray) -> np.ndarray:
    darkest = cv2.erode(tone, np.ones((COARSE, COARSE), np.uint8), anchor=(0, 0))[::COARSE, ::COARSE]
    return (darkest < PAPER * (1 - _INK)).view(np.uint8)
