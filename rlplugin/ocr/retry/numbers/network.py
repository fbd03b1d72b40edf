"""Shows the network an entry, and gives the probability of each class in each frame."""

import math
from importlib.resources import files
from typing import NamedTuple

import cv2
import numpy as np

from rlplugin.methods.auto.runtime import load
from rlplugin.ocr.reading import Box
from rlplugin.ocr.retry.cuttings import views
from rlplugin.ocr.retry.entries import Entry
from rlplugin.ocr.retry.numbers.alphabet import HEIGHT, INK_HEIGHT, STEP
from rlplugin.ocr.survey.page_survey import Survey

WEIGHTS = str(files(__package__) / "numbers.onnx")

# In heights of the text: lower ink is a dash or a dot, and is shown at the size of the digits around it.
_LOW, _DIGIT = 0.34, 0.8
# In pixels of the network's input.
_MARGIN = 8
_HALO = 3  # What is kept above and below the entry's box, since the map of glyphs is coarse.
_COMB_GAP = 2
_FAINTEST = 25  # Grey levels. Fainter ink is not stretched to black.


class Crop(NamedTuple):
    """size: of the ink, against the usual. shift: in pixels of the input, across and down."""

    size: float = 1
    shift: tuple[float, float] = (0, 0)


class Frames(NamedTuple):
    """probabilities: (frames, classes), from left to right. x: each frame's, on the deskewed page."""

    probabilities: np.ndarray
    x: np.ndarray


def look(entry: Entry, survey: Survey, crop: Crop) -> Frames:
    darkness, x = darkness_of(entry, survey, crop)
    (logits,) = load(WEIGHTS, keep_memory=True).run(None, {"darkness": darkness[None, None]})[0]
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return Frames(
        odds / odds.sum(axis=1, keepdims=True), x[np.minimum(STEP * np.arange(len(odds)), len(x) - 1)]
    )


def darkness_of(entry: Entry, survey: Survey, crop: Crop) -> tuple[np.ndarray, np.ndarray]:
    """The entry alone, from 0 for paper to 1 for ink, and each column's x on the deskewed page."""
    box, glyphs = entry.box, survey.glyphs
    high = box.height if box.height >= _LOW * survey.height else _DIGIT * survey.height
    pixel = high / (crop.size * INK_HEIGHT)  # The page's pixels for one of the input
    left, top = (
        box.left - (_MARGIN + crop.shift[0]) * pixel,
        box.centre[1] - (HEIGHT / 2 + crop.shift[1]) * pixel,
    )
    width = math.ceil(box.width / pixel) + 2 * _MARGIN
    source = Box(round(left), round(top), round(left + width * pixel), round(top + HEIGHT * pixel))
    grey, labels = views(source, 1, survey)
    own = entry.has(labels)
    grey = (255 - grey if glyphs.light[entry.marks].mean() > 0.5 else grey).astype(np.float32)
    tones = np.sort(grey[::2, ::2][labels[::2, ::2] == 0])
    paper = tones[len(tones) // 2] if len(tones) else grey.max()
    darkness = paper - grey
    others = cv2.dilate(
        ((labels > 0) & ~own).view(np.uint8), np.ones((round(2 / glyphs.scale) | 1,) * 2, np.uint8)
    )
    darkness[others.view(bool) & ~own] = 0
    darkness[: max(0, round(box.top - source.top - _HALO * pixel))] = 0
    darkness[round(box.bottom - source.top + _HALO * pixel) :] = 0
    darkness = cv2.resize(
        darkness, (width, HEIGHT), interpolation=cv2.INTER_AREA if pixel > 1 else cv2.INTER_CUBIC
    )
    darkness = np.clip(darkness / max(0.95 * darkness.max(), _FAINTEST), 0, 1)
    x = np.linspace(source.left, source.right, width, endpoint=False) + pixel / 2
    shown = np.zeros(width, bool)
    for part in entry.slots or (box,):
        reach = (_COMB_GAP if entry.slots else _MARGIN / 2) * pixel
        shown |= (part.left - reach < x) & (x < part.right + reach)
    darkness[:, ~shown] = 0
    if entry.slots:  # The characters move together.
        shown[:_MARGIN] = shown[-_MARGIN:] = True
        darkness, x = darkness[:, shown], x[shown]
    way = -1 if survey.deskewing.mirrored else 1
    return np.ascontiguousarray(darkness[:, ::way]), x[::way]
