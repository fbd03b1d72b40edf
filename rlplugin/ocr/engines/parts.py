"""Reads an image that is too large for the engine in parts, cut where there is least ink."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PIL import Image

from rlplugin.ocr.reading import Box, Reading

LONGEST_SIDE = 32767  # Pixels. Tesseract counts them in 16 bits.
_BAND = 9  # Rows or columns that should be clear of ink at a cut.


def read_in_parts(image: Image.Image, read: Callable[[Image.Image], Reading]) -> Reading:
    if max(image.size) <= LONGEST_SIDE:
        return read(image)
    width, height = image.size
    tall = height > LONGEST_SIDE
    cut = _clearest(np.asarray(image.convert("L")), tall)
    first = read_in_parts(image.crop((0, 0, width, cut) if tall else (0, 0, cut, height)), read)
    x, y = (0, cut) if tall else (cut, 0)
    second = read_in_parts(image.crop((x, y, width, height)), read)
    paragraphs = 1 + max((line.paragraph.number for line in first.lines), default=0)

    def moved(box: Box) -> Box:
        return box if box == Box() else Box(box.left + x, box.top + y, box.right + x, box.bottom + y)

    lines = (
        replace(
            line,
            words=tuple(replace(word, box=moved(word.box)) for word in line.words),
            box=moved(line.box),
            paragraph=replace(line.paragraph, number=line.paragraph.number + paragraphs),
            baseline=line.baseline and (line.baseline[0], line.baseline[1] + y - line.baseline[0] * x),
        )
        for line in second.lines
    )
    text = f"{first.engine_text}\n{second.engine_text}"
    return Reading((*first.lines, *lines), Box(0, 0, width, height), first.dpi, text)


def _clearest(grey: np.ndarray, tall: bool) -> int:
    """The row or column near the middle along which the tone varies least."""
    rows = grey if tall else grey.T
    start = len(rows) * 9 // 20
    near = rows[start : len(rows) - start]
    ink = np.abs(np.diff(near.astype(np.int16), axis=1)).sum(axis=1)
    # The wide window prefers the gap between words or paragraphs to that between two letters.
    costs = sum(np.convolve(ink, np.ones(band) / band**2, "same") for band in (_BAND, 9 * _BAND))
    return start + 9 * _BAND + int(np.argmin(np.asarray(costs)[9 * _BAND : -9 * _BAND]))
