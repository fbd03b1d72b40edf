"""How much of a page's ink its words account for."""

import cv2
import numpy as np
from PIL import Image

from rlplugin.ocr.reading import Reading

_SIDE = 1000  # Pixels of the copy on which ink is counted, along its longer side.
_STROKE = 9  # Pixels there. What is dark and thicker is a picture, a bar or the desk.
_DARK = 60  # Grey levels below the paper.
_MUCH_INK = 0.003  # Of the page: about two rows of print.
_INK_IN_A_BOX = 0.4  # The most of a word's box that its ink usually fills, at that scale.
_LEGIBLE = 50  # Confidence. Below it, a word is a guess that accounts for nothing.


def unread_share(cleaned: Image.Image, reading: Reading) -> float:
    """Roughly, from 0 to 1. It is 0 for a page with little ink, or where words have no boxes."""
    if not reading.has_boxes:
        return 0
    grey = cleaned.convert("L")
    small = np.asarray(grey.reduce(max(1, round(max(grey.size) / _SIDE))))
    strokes = cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, np.ones((_STROKE, _STROKE), np.uint8))
    ink = float(np.mean(strokes > _DARK))
    if ink < _MUCH_INK:
        return 0
    legible = (word.box for word in reading.words if word.confidence is None or word.confidence >= _LEGIBLE)
    read = sum(box.width * box.height for box in legible) / max(1, reading.box.width * reading.box.height)
    return round(max(0, 1 - _INK_IN_A_BOX * read / ink), 2)
