"""What the strip network sees: a strip of the page, straightened so that one line runs along its middle."""

import cv2
import numpy as np

from rlplugin.methods.auto.prepare.normalised_page import DARKNESS

HEIGHT = 64
BAND = slice(20, 44)  # the rows that the network answers for
STEP = 8  # columns per verdict; a strip's width is a multiple of it
HINTS = {"auto": 0.0, "devanagari": 1.0, "latin": -1.0, "arabic": -1.0}

_CORE = slice(HEIGHT // 2 - 3, HEIGHT // 2 + 4)


def slab_means(tone: np.ndarray) -> np.ndarray:
    """The mean of each `STEP` columns."""
    return cv2.reduce(tone.reshape(-1, STEP), 1, cv2.REDUCE_AVG).reshape(len(tone), -1)


def features(tone: np.ndarray, colour: np.ndarray | None = None) -> np.ndarray:
    """(3, HEIGHT, width) float32: darkness, darkness beside the line's own, and colour unlike the line's."""
    width = tone.shape[1]
    blocks = slab_means(cv2.LUT(tone[_CORE], DARKNESS))
    peaks = blocks.max(axis=0)
    inked = peaks[peaks > 0.025]
    # A low rank, since writing on the line only ever adds darkness.
    strength = max(float(np.sort(inked)[len(inked) // 3]), 0.04) if len(inked) else 0.04
    planes = np.zeros((3, HEIGHT, width), np.float32)
    cv2.LUT(tone, DARKNESS, dst=planes[0])
    cv2.LUT(tone, 1.5 * DARKNESS / (np.abs(DARKNESS) + np.float32(strength)), dst=planes[1])
    bare = np.flatnonzero(np.abs(peaks - strength) < 0.25 * strength)
    if colour is not None and len(bare):
        dark = cv2.LUT(colour, DARKNESS)
        rows = _CORE.start + blocks.argmax(axis=0)[bare]
        hue = np.sort(dark.reshape(HEIGHT, -1, STEP, 3)[rows, bare].mean(axis=1), axis=0)[len(bare) // 2]
        hue /= np.linalg.norm(hue) + 1e-6
        off_hue = cv2.transform(dark, np.eye(3, dtype=np.float32) - hue[:, None] * hue)
        planes[2] = cv2.transform(np.abs(off_hue, out=off_hue), np.full((1, 3), 2, np.float32))
    return planes
