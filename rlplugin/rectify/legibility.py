"""A page as an OCR engine reads it best: all writing black, whatever its colour, and every ground white."""

import cv2
import numpy as np

from rlplugin.rectify import ink
from rlplugin.rectify.morphology import closed, dilated, eroded, opened, resized

_SMALL_LETTER = 5  # Pixels: a letter's height in the copy on which grounds are worked out.
_BOLDEST = 11  # Pixels of that copy. What is thicker is a ground, and no stroke.
_WIDEST_BAR = 60  # Letter heights across a dark ground.
_PALEST = 0.22  # The darkness of the palest writing that is made black, as a share of the paper's tone.
_OVER_NOISE = 6  # Nor is anything made black that is less than this many times as dark as the paper's noise.
_WRITTEN = 0.6  # Of that darkness. Where nothing is darker there is no writing, but there may be a line.
# Shares of the darkness and of the corners of the page's usual letter. A crease reaches neither.
_NEARLY, _CORNERED = 0.6, 0.22
_PALER_LINE = 2.5  # A line is shown at most this many times paler than black.
_GRAIN = 0.12  # Of the darkness of the writing nearby. What is paler becomes white.
_SOLID = 0.8  # Of the same. What is darker becomes black.
_BLUR, _SHARPENING = 0.12, 1.0  # Of the unsharp mask: its radius in letter heights, and its amount.


def black_on_white(grey: np.ndarray, paper: np.ndarray, height: float) -> np.ndarray:
    """paper: a mask of any size, outside which all is white. height: of the letters, in the page's pixels."""
    size, small = grey.shape[::-1], ink.shrunk(grey, min(1, _SMALL_LETTER / height))
    ground = ink.ground_tone(small, _BOLDEST)
    around = cv2.resize(
        closed(ink.shrunk(ground, 1 / 8), _WIDEST_BAR * _SMALL_LETTER // 8 | 1), small.shape[::-1]
    )
    floor = opened(cv2.blur(small, (3, 3)), _BOLDEST)
    dark = cv2.subtract(cv2.resize(ground, size), grey)
    bars, rims = _light_on_dark(small, floor, around)
    if bars.any():
        cv2.copyTo(cv2.subtract(grey, cv2.resize(floor, size)), resized(bars, grey.shape), dark)
    dark *= resized(paper, grey.shape)

    cell = max(1, round(height / _SMALL_LETTER))
    peaks = resized(dilated(cv2.blur(dark, (3, 3)), cell), small.shape)
    noise = cv2.blur(eroded(cv2.blur(peaks, (5, 5)), 31), (31, 31))
    palest = np.maximum(np.maximum(ground, 0.5 * around + 10) * _PALEST, noise * np.float32(_OVER_NOISE))
    cv2.addWeighted(
        dark, 1 + _SHARPENING, cv2.GaussianBlur(dark, (0, 0), _BLUR * height), -_SHARPENING, 0, dark
    )
    written, usual = _writing(small, peaks, palest)
    unwritten = (1 - written) | rims
    lines = _faint_lines(ink.shrunk(dark, 0.5), unwritten)
    cv2.copyTo(cv2.resize(lines, size), resized(unwritten, grey.shape), dark)

    # The darkest stroke near each place is what black looks like there.
    # Away from letters it is a line, which must stay about as pale as it is between them.
    darkest = dilated(peaks, (9, 15)).astype(np.float32)
    thick = opened(closed(peaks, (3, 5)), (_SMALL_LETTER, _SMALL_LETTER - 1)) > 0.4 * darkest
    lettered = dilated((thick & (darkest > _WRITTEN * palest)).view(np.uint8), (7, 9))
    darkest = np.where(lettered, darkest, np.clip(usual * palest, darkest, _PALER_LINE * darkest))
    black = cv2.blur(darkest, (9, 5)) * (1 + _SHARPENING / 3)
    cv2.divide(
        dark, cv2.resize(np.maximum(black, palest).clip(1, 255).astype(np.uint8), size), dark, scale=255
    )
    tones = np.interp(np.arange(256) / 255, (_GRAIN, _SOLID), (255, 0))
    return cv2.LUT(dark, tones.round().astype(np.uint8), dark)


def _writing(small: np.ndarray, peaks: np.ndarray, palest: np.ndarray) -> tuple[np.ndarray, float]:
    """A mask of what may be writing, and the usual letter's darkness.

    Writing is nearly as dark as that letter, or is paler but has corners. Darkness is in units of `palest`.
    """
    darkness = peaks / palest
    marked = darkness > _WRITTEN
    corners = np.sqrt(np.maximum(cv2.cornerMinEigenVal(small, 5), 0)) / palest
    if not (letters := marked & (corners == dilated(corners, 7))).any():
        return marked.view(np.uint8), 0
    dark, sharp = (
        ink.weighted_median(each[letters], corners[letters]) for each in (dilated(darkness, 5), corners)
    )
    # Beside a letter, in its row, even paler marks are likely to be letters.
    cornered = (marked & (corners > _CORNERED * sharp)).view(np.uint8)
    beside = dilated(cornered, (11, 41)) > 0
    writing = (marked & (darkness > _NEARLY * dark)) | (beside & (darkness > 0.7 * _WRITTEN))
    return dilated(writing.view(np.uint8), 3), dark


def _faint_lines(dark: np.ndarray, unwritten: np.ndarray) -> np.ndarray:
    """Averaged along rows and along columns, so that a ragged line is whole, and specks and creases fade."""
    known, letter = resized(unwritten, dark.shape), _SMALL_LETTER * len(dark) / len(unwritten)
    length, breadth = round(5 * letter) | 1, round(0.7 * letter) | 1
    faint, known = dark * known, known * np.uint8(255)

    def along(window: tuple[int, int], across: tuple[int, int]) -> np.ndarray:
        mean = cv2.divide(cv2.blur(faint, window), cv2.max(cv2.blur(known, window), 128), scale=255)
        return cv2.subtract(mean, opened(mean, across))

    return cv2.max(along((length, 1), (breadth, 1)), along((1, length), (1, breadth)))


def _light_on_dark(small: np.ndarray, floor: np.ndarray, around: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the dark grounds around light writing, and of their rims."""
    usual = cv2.medianBlur(small, 13)
    # Bold type is dark too, but its usual tone lies well above its darkest.
    even = cv2.subtract(usual, floor) < 0.2 * cv2.subtract(around, floor)
    solid = ((ink.ground_tone(small, 5) < 0.8 * around) & even).view(np.uint8)
    patches = opened(closed(opened(solid, (1, 21)), (2 * _BOLDEST + 1, 81)) & (floor < 0.8 * around), (9, 31))
    inner = eroded(patches, 3)
    excess = cv2.subtract(small, usual, dtype=cv2.CV_32F) * inner
    lighter, darker = (cv2.blur(np.square(np.maximum(e, 0)), (31, 11)) for e in (excess, -excess))
    light = (lighter > 3 * darker) & (lighter > np.square(0.025 * around + 2))
    near = dilated(light.view(np.uint8), (_BOLDEST + 4, _BOLDEST))
    return near & inner, near & (dilated(patches, 5) - inner)
