"""The straight edges of dark and tinted cells. They part a table as lines do, but are not removed."""

from collections.abc import Iterable, Iterator

import cv2
import numpy as np
from PIL import Image

from rlplugin.geometry.lines import Line

SHADING = "shading"  # The kind of these lines.

# In pixels of a map at about 100 dpi.
_LONGER_SIDE = 1100
_STROKE = 5  # Anything thinner is writing or a line.
_SHORTEST_HORIZONTAL, _SHORTEST_VERTICAL = 41, 13
_STEP = 20  # Grey levels across an edge.

_SAME_END = 0.03  # Of the width.


def shaded_edges(image: Image.Image) -> list[Line]:
    factor = max(1, round(max(image.size) / _LONGER_SIDE))
    small = np.asarray((image.convert("L") if image.mode == "1" else image).reduce(factor).convert("L"))
    ground = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_STROKE, _STROKE), np.uint8))
    horizontal = list(_edges(small, ground, _SHORTEST_HORIZONTAL, factor))
    if not horizontal:
        return []
    # The stems of a headline are as thick as a cell, but no long edge ends at them.
    ends = np.array([point for line in horizontal for point in line.points])
    vertical = (
        line.transposed()
        for line in _edges(cv2.transpose(small), cv2.transpose(ground), _SHORTEST_VERTICAL, factor)
    )
    reach = _STROKE * factor
    return horizontal + [
        line for line in vertical if np.abs(ends[:, None] - line.points).max(axis=2).min() < reach
    ]


def is_striped(lines: Iterable[Line]) -> bool:
    """Whether several shaded edges have the same ends, as a table's rows have and a picture's have not."""
    ends = np.array([(line.points[0][0], line.points[-1][0]) for line in lines if line.kind == SHADING])
    if not len(ends):
        return False
    widths = np.ptp(ends, axis=1)
    ends = ends[widths > widths.max() / 2]
    return bool((np.abs(ends[:, None] - ends).max(axis=2) < _SAME_END * widths.max()).sum(axis=1).max() > 3)


def _edges(grey: np.ndarray, ground: np.ndarray, length: int, factor: int) -> Iterator[Line]:
    """Where the tone steps up or down, all along a horizontal run. ground: `grey` without dark strokes."""
    run = np.ones((1, length), np.uint8)
    if len(ground) < 4:
        return
    for light, dark in ((grey[:-3], ground[3:]), (grey[3:], ground[:-3])):
        steps = cv2.morphologyEx((cv2.subtract(light, dark) > _STEP).view(np.uint8), cv2.MORPH_OPEN, run)
        for outline in cv2.findContours(steps, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            xs, ys = outline[:, 0].T
            ends = ((factor * (x + 0.5), factor * (ys[xs == x].mean() + 2)) for x in (xs.min(), xs.max()))
            yield Line(tuple(ends), factor, SHADING)
