"""Evens out shadows and coloured light, and leaves dark bars, tints and pictures as they were printed."""

import cv2
import numpy as np

from rlplugin.rectify import ink

_SMALL_LETTER = 4  # Pixels: a letter's height in the copy on which the light is worked out.
_WIDEST_PATCHES = (12, 60)  # Letter heights across a bar, and across a picture.
_PRINTED = 0.86  # A patch is at most this share as light as the paper around it.
_SHARP = 0.5  # The share of its full contrast that a printed edge reaches within a pixel each way.
_WHITE = 0.94  # What is this share as light as the paper becomes white, and with it the paper's grain.
_MOST_GAIN = 3  # On the contrast of pale print.


def evenly_lit(page: np.ndarray, paper: np.ndarray, height: float) -> np.ndarray:
    """White paper and black print, with white for the desk. `page` is used up.

    paper: a mask of any size. height: that of the letters, in the page's pixels.
    """
    small = ink.shrunk(page, min(1, _SMALL_LETTER / height))
    paper = cv2.resize(paper, small.shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT)
    light = _light(small)
    light[cv2.erode(paper, ink.square(3)) == 0] = 1  # Anything is white beside that.
    cv2.divide(page, cv2.resize(np.maximum(light, 1), page.shape[1::-1]), page, scale=240)
    desk = cv2.resize(np.uint8(255) * (1 - cv2.erode(paper, ink.square(5))), page.shape[1::-1])
    cv2.max(page, desk if page.ndim == 2 else cv2.merge([desk] * 3), page)
    black, white = _black(grey_of(page[::2, ::2])), _WHITE * 240
    return cv2.LUT(page, np.interp(np.arange(256), (black, white), (0, 255)).round().astype(np.uint8), page)


def grey_of(image: np.ndarray) -> np.ndarray:
    """The mean of the channels, since under coloured light any of them may be the one that shows the ink."""
    return image if image.ndim == 2 else cv2.transform(image, np.full((1, 3), 1 / 3))


def _light(small: np.ndarray) -> np.ndarray:
    """The tone that blank paper would have at each pixel."""
    light = ground = ink.ground_tone(small, 7)
    for width in _WIDEST_PATCHES:
        around = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, ink.square(width * _SMALL_LETTER + 1))
        patches = _patches(grey_of(small), grey_of(light), grey_of(around))
        light = cv2.copyTo(around, patches, light.copy())
    return light


def _patches(grey: np.ndarray, ground: np.ndarray, around: np.ndarray) -> np.ndarray:
    """Where the ground is dark because it is printed so. Unlike a shadow, it then has sharp edges."""
    share = cv2.divide(ground, around, dtype=cv2.CV_32F)
    dark = cv2.morphologyEx((share < _PRINTED).view(np.uint8), cv2.MORPH_CLOSE, ink.square(9))
    count, labels = cv2.connectedComponents(dark)
    rim = cv2.morphologyEx(dark, cv2.MORPH_GRADIENT, ink.square(3)) & dark > 0
    step = cv2.dilate(cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, ink.square(3)), ink.square(5))
    full = cv2.subtract(around, cv2.erode(ground, ink.square(11)))
    sharp = np.bincount(labels[rim], step[rim] > 1.7 * _SHARP * full[rim], count)
    printed = sharp > 0.7 * np.bincount(labels[rim], minlength=count)
    printed &= np.bincount(labels.ravel(), share.ravel() < _PRINTED, count) > 16 * _SMALL_LETTER**2
    return cv2.dilate(printed.view(np.uint8)[labels], ink.square(5))


def _black(grey: np.ndarray) -> float:
    """The tone of the darker strokes."""
    dark = ink.darkness(grey)
    tones = grey[(dark > 40) & (dark == cv2.dilate(dark, ink.square(5)))]
    return min(float(np.quantile(tones, 0.15)) * 0.8 if len(tones) else 0, 240 * (1 - 1 / _MOST_GAIN))
