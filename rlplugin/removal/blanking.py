"""Takes checkboxes and their marks off the page that an engine reads, since it would make letters of them."""

from collections.abc import Sequence

import cv2
import numpy as np
from PIL import Image

from rlplugin.geometry.areas import Area

# In sides of the checkbox.
_UNCERTAINTY = 0.14  # Of its edges.
_OVERSHOOT = 0.9  # Of a pen's mark.
_LETTERS_FROM = 0.3  # The middle of a letter that the mark touches is at least this far beside the box.
_BLUR = np.ones((3, 3), np.uint8)


def without_checkboxes(image: Image.Image, areas: Sequence[Area]) -> tuple[Image.Image, np.ndarray]:
    """A copy with paper in their place, and the pixels that were painted."""
    blanked, painted = image.copy(), np.zeros(image.size[::-1], bool)
    for area in areas:
        side = min(area.right - area.left, area.bottom - area.top)
        window = area.grown(_OVERSHOOT * side).window
        top, left = (part.start for part in window)
        if not painted[window].size:
            continue
        height, width = painted[window].shape
        near = image.crop((left, top, left + width, top + height))
        grey = np.asarray(near.convert("L"))
        own = _own_ink(grey, Area(*np.subtract(area, (left, top, left, top)).tolist()), side)
        y, x = divmod(int(grey.argsort(axis=None)[grey.size * 3 // 4]), width)
        paper = near.crop((x, y, x + 1, y + 1)).resize(near.size, Image.Resampling.NEAREST)
        blanked.paste(paper, (left, top), Image.fromarray(own))
        painted[window] |= own
    return blanked, painted


def _own_ink(grey: np.ndarray, area: Area, side: int) -> np.ndarray:
    """The box and what is in it, and the ends of a mark that overshoots it."""
    ink = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    _, whole = cv2.connectedComponents(ink)
    attached = np.isin(whole, whole[area.window]) & (ink > 0)
    own = np.zeros_like(attached)
    own[area.grown(_UNCERTAINTY * side).window] = True
    _, ends, _, middles = cv2.connectedComponentsWithStats((attached & ~own).view(np.uint8))
    reach = _LETTERS_FROM * side
    (x, y), is_end = middles.T, np.arange(len(middles)) > 0
    is_end &= ((area.left - reach < x) & (x < area.right + reach)) | (y < area.top) | (y > area.bottom)
    own |= cv2.dilate(is_end[ends.astype(int)].view(np.uint8), _BLUR).view(bool)
    return own & (attached | ~cv2.dilate(((ink > 0) & ~attached).view(np.uint8), _BLUR).view(bool))
