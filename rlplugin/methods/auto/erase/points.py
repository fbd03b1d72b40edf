"""Spares a form's own decimal point, which the map can take for a piece of the line beside it."""

import cv2
import numpy as np

from rlplugin.geometry.areas import Area
from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.line_ink import ink_along
from rlplugin.methods.auto.map.page_map import SHRINK
from rlplugin.methods.auto.map.paths import MappedLine

# In pixels.
_LARGEST = 18
_SOLID_FOR = 45  # A typed row of signs has no piece so long.
_BLUR = 2

_THICKER = 1.7  # Than the line. A piece of a worn one is not.
_MOST = 2  # On one line, as in a date. More are a leader's.


def spare_points(line: MappedLine, tone: np.ndarray, remainder: np.ndarray) -> None:
    """line: a horizontal one, which is erased by now."""
    ink_level, inked = ink_along(line, tone)
    if not thresholds.SOLID < inked < 1:
        return
    (left, top), (right, bottom) = (
        (SHRINK * np.array([end(line.x), end(line.y)])).astype(int) for end in (np.min, np.max)
    )
    rows, columns = Area(left, top, right, bottom).grown(_LARGEST).window
    ink = tone[rows, columns] < ink_level
    thickness = np.median(ink.sum(axis=0)[ink.any(axis=0)])
    if all(part.stop - part.start < _SOLID_FOR for part in spans(ink.max(axis=0))):
        return
    _, pieces, sizes, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    erased = np.bincount(pieces[ink & (remainder[rows, columns] < 128)], minlength=len(sizes)) > 0
    compact = (sizes[:, 2:4].min(axis=1) > _THICKER * thickness) & (sizes[:, 2:4].max(axis=1) < _LARGEST)
    points = sizes[erased & compact, :4].tolist()
    for x, y, width, height in points if len(points) <= _MOST else ():
        remainder[rows, columns][Area(x, y, x + width, y + height).grown(_BLUR).window] = 255
