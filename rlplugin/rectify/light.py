"""Evens out shadows and coloured light, and leaves dark bars, tints and pictures as they were printed."""

import cv2
import numpy as np

from rlplugin.rectify import ink
from rlplugin.rectify.morphology import closed, dilated, eroded, labelled, resized, spread

_SMALL_LETTER = 4  # Pixels: a letter's height in the copy on which the light is worked out.
_WIDEST_PATCHES = (12, 70)  # Letter heights across a bar, and across a picture.
# How light a patch is at most, beside the paper. Darkest first, to part a bar from a shadow beside it.
_PRINTED = (0.5, 0.7, 0.9)
_SHARP = 0.62  # The share of its full contrast that a printed edge reaches within a pixel each way.
_MOSTLY = 0.7  # Of a patch's rim.
_WEAK_COLOUR = 0.5  # Of the mean light. A channel with less shows mostly noise, and borrows from the rest.
_PAPER, _WHITE = 240, 228  # Paper's tone once the light is even, and the tone from which all is made white.
_MOST_GAIN = 3  # On the contrast of pale print.


def evenly_lit(page: np.ndarray, paper: np.ndarray, height: float) -> np.ndarray:
    """White paper and black print, with white for the desk. `page` is used up.

    paper: a mask of any size. height: that of the letters, in the page's pixels.
    """
    small = ink.shrunk(page, min(1, _SMALL_LETTER / height))
    paper = resized(paper, small.shape)
    if page.ndim == 3:
        mixing = _mixing(np.array(cv2.mean(small, paper)[:3]) + 1)
        page, small = cv2.transform(page, mixing, page), cv2.transform(small, mixing)
    light = np.maximum(_light(small, eroded(np.pad(paper, 1), 5)[1:-1, 1:-1]), 1)
    cv2.divide(page, cv2.resize(light, page.shape[1::-1]), page, scale=_PAPER)
    cv2.copyTo(np.full_like(page, 255), resized(1 - paper, page.shape), page)
    tones = np.interp(np.arange(256), (_black(ink.grey_of(page[::2, ::2])), _WHITE), (0, 255))
    return cv2.LUT(page, tones.round().astype(np.uint8), page)


def _mixing(light: np.ndarray) -> np.ndarray:
    """A matrix that makes up for the channels that the light lacks."""
    borrowed = np.clip(1.5 * (1 - light / (_WEAK_COLOUR * light.mean())), 0, 1)
    return np.diag(1 - borrowed) + borrowed[:, None] / 3


def _light(small: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """The tone that blank paper would have at each pixel."""
    light = ground = ink.ground_tone(small, 7)
    crisp = closed(ink.grey_of(small), 5)
    for width in _WIDEST_PATCHES:
        around = closed(ground, width * _SMALL_LETTER + 1)
        share = cv2.divide(ink.grey_of(light), ink.grey_of(around), dtype=cv2.CV_32F)
        patches = np.zeros_like(paper)
        for most in _PRINTED:
            patches |= dilated(_patches((share < most) & paper & ~patches, crisp, paper), 5)
        light = cv2.copyTo(around, patches, light.copy())
    return light


def _patches(dark: np.ndarray, crisp: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """Those pieces of a dark ground that are printed. Unlike shadows, they have sharp edges."""
    filled = closed(dark, 9)
    labels, stats = labelled(filled)
    rim = filled > eroded(filled, 3)
    sharp = (dilated(spread(crisp, 3), 7) > _SHARP * spread(crisp, 13)) & (eroded(paper, 9) > 0)
    rims, count = labels[rim], len(stats)
    printed = np.bincount(rims, sharp[rim], count) > _MOSTLY * np.bincount(rims, minlength=count)
    printed &= np.bincount(labels[dark > 0], minlength=count) > 12 * _SMALL_LETTER**2
    return printed.view(np.uint8)[labels]


def _black(grey: np.ndarray) -> float:
    """The tone of the darker strokes."""
    dark = ink.darkness(grey)
    tones = grey[(dark > 40) & (dark == dilated(dark, 5))]
    return min(float(np.quantile(tones, 0.15)) * 0.8 if len(tones) else 0, _PAPER * (1 - 1 / _MOST_GAIN))
