"""A page as an OCR engine reads it best: all writing black, whatever its colour, and every ground white."""

import cv2
import numpy as np

from rlplugin.rectify import ink

_SMALL_LETTER = 5  # Pixels: a letter's height in the copy on which grounds are worked out.
_BOLDEST = 11  # Pixels of that copy. What is thicker is a ground, and no stroke.
_PALEST = 0.22  # The darkness of the palest writing that is made black, as a share of the paper's tone.
_OVER_NOISE = 6  # Nor is anything made black that is less than this many times as dark as the paper's noise.
_WRITTEN = 0.6  # Of that darkness. Where nothing is darker there is no writing, but there may be a faint line.
_GRAIN = 0.12  # Of the darkness of the writing nearby. What is paler becomes white.
_SOLID = 0.9  # Of the same. What is darker becomes black.
_BLUR, _SHARPENING = 0.12, 1.0  # Of the unsharp mask: its radius in letter heights, and its amount.


def black_on_white(grey: np.ndarray, paper: np.ndarray, height: float) -> np.ndarray:
    """paper: a mask of any size, outside which all is white. height: of the letters, in the page's pixels."""
    size, small = grey.shape[::-1], ink.shrunk(grey, min(1, _SMALL_LETTER / height))
    ground = ink.ground_tone(small, _BOLDEST)
    around = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, ink.square(81))
    dark = cv2.subtract(cv2.resize(ground, size), grey)
    bars, rims = _light_on_dark(small, around)
    if bars.any():
        floor = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_OPEN, ink.square(_BOLDEST))
        cv2.copyTo(cv2.subtract(grey, cv2.resize(floor, size)), _resized(bars, size), dark)
    dark *= _resized(paper, size)

    cell = ink.square(max(1, round(height / _SMALL_LETTER)))
    peaks = _resized(cv2.dilate(cv2.blur(dark, (3, 3)), cell), small.shape[::-1])
    noise = cv2.blur(cv2.erode(cv2.blur(peaks, (5, 5)), ink.square(31)), (31, 31))
    palest = np.maximum(np.maximum(ground, 0.6 * around + 10) * _PALEST, noise * np.float32(_OVER_NOISE))
    cv2.addWeighted(dark, 1 + _SHARPENING, cv2.GaussianBlur(dark, (0, 0), _BLUR * height), -_SHARPENING, 0, dark)
    unwritten = (cv2.dilate(peaks, ink.square(3)) < _WRITTEN * palest).view(np.uint8) | rims
    cv2.copyTo(cv2.resize(_faint_lines(ink.shrunk(dark, 0.5), unwritten), size), _resized(unwritten, size), dark)

    # The darkest stroke near each place is what black looks like there.
    black = cv2.blur(cv2.dilate(peaks, np.ones((9, 15), np.uint8)), (9, 5)) * (1 + _SHARPENING / 3)
    cv2.divide(dark, cv2.resize(np.maximum(black, palest).clip(1, 255).astype(np.uint8), size), dark, scale=255)
    tones = np.interp(np.arange(256) / 255, (_GRAIN, _SOLID), (255, 0))
    return cv2.LUT(dark, tones.round().astype(np.uint8), dark)


def _resized(mask: np.ndarray, size: tuple[int, ...]) -> np.ndarray:
    return cv2.resize(mask, size, interpolation=cv2.INTER_NEAREST)


def _faint_lines(dark: np.ndarray, unwritten: np.ndarray) -> np.ndarray:
    """Averaged along rows and along columns, so that a ragged line is whole, and specks and creases fade."""
    faint = dark * _resized(unwritten, dark.shape[::-1])
    length = round(3 * _SMALL_LETTER * len(dark) / len(unwritten)) | 1
    return cv2.max(cv2.blur(faint, (length, 1)), cv2.blur(faint, (1, length)))


def _light_on_dark(small: np.ndarray, around: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the dark grounds around light writing, and of their rims."""
    usual = cv2.medianBlur(small, 13)
    solid = (ink.ground_tone(small, 5) < 0.8 * around).view(np.uint8)
    patches = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, ink.square(_BOLDEST + 2)) & (usual < 0.8 * around)
    patches = cv2.morphologyEx(patches, cv2.MORPH_OPEN, np.ones((9, 31), np.uint8))
    inner = cv2.erode(patches, ink.square(3))
    excess = cv2.subtract(small, usual, dtype=cv2.CV_32F) * inner
    lighter, darker = (cv2.blur(np.square(np.maximum(e, 0)), (31, 11)) for e in (excess, -excess))
    light = (lighter > 3 * darker) & (lighter > np.square(0.025 * around + 2))
    near = cv2.dilate(light.view(np.uint8), np.ones((_BOLDEST + 4, _BOLDEST), np.uint8))
    return near & inner, near & (cv2.dilate(patches, ink.square(5)) - inner)
