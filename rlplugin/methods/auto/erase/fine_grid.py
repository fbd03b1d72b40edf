"""Removes millimetre paper as a texture. Line by line it takes long, and neighbours confuse each strip."""

import cv2
import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.normalised_page import PAPER

_STRAIGHT = np.ones((1, 49), np.uint8)  # A grid's line keeps within a pixel of its row so far. Few pens do.
_EIGHTH = 8
_LONG = np.ones((1, 19), np.uint8)  # In every eighth column: half an inch, over which a line's ink is taken.
_SKEW = np.ones((7, 1), np.uint8)  # The rows through which it may pass on that way.
_HEAVY = 0.98  # The quantile of the lines' darkness that stands for every tenth one.
_DARKEST = 0.68  # Darkness. A darker grid cannot be told from ink by its tone.
_UNEVEN = 1.2  # Times its usual darkness, which print reaches here and there.
_ALIKE = 0.3  # The share by which one stroke's darkness varies.
_OVER_A_LINE = np.ones((9, 9), np.uint8)
_DENSER = 0.14  # Darkness that writing adds to a square of five pixels on a dark grid.
_CELLS, _COVERED = 61, 0.35  # The grid is where lines cover this share of a square so wide.
_BESIDE = np.ones((3, 3), np.uint8)


def keep_on_fine_grid(tone: np.ndarray) -> np.ndarray:
    """The share of each pixel that stays, from 0 to 255."""
    dark = cv2.subtract(np.full_like(tone, PAPER), tone)
    grid, heaviest = _grid(cv2.dilate(dark, _BESIDE[:, :1]), cv2.dilate(dark, _BESIDE[:1]))
    writing = _darker(dark, grid) if heaviest < _DARKEST * PAPER else _denser(dark)
    # At a stroke's edge, only the light that the grid took is given back.
    edge = cv2.min(cv2.divide(cv2.subtract(dark, grid), dark, scale=255), cv2.dilate(writing, _BESIDE))
    lines = _above(grid, thresholds.GRAIN * PAPER)
    dense = _above(cv2.blur(lines, (_CELLS, _CELLS)), 255 * _COVERED)
    return edge | writing | ~(lines & cv2.dilate(dense, np.ones((2 * _CELLS, 2 * _CELLS), np.uint8)))


def _darker(dark: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Writing that is darker than the grid."""
    swollen = cv2.convertScaleAbs(grid, alpha=_UNEVEN, beta=thresholds.GRAIN * PAPER)
    darker = cv2.compare(dark, cv2.min(swollen, grid // 2 + PAPER // 2), cv2.CMP_GT)
    writing = cv2.min(darker, cv2.dilate(cv2.erode(darker, _BESIDE[:2, :2]), _BESIDE))  # Without specks
    # A pencil may be no darker than a line that it crosses. It goes on there if the tone does.
    bridged = cv2.morphologyEx(cv2.min(cv2.medianBlur(dark, 3), writing), cv2.MORPH_CLOSE, _OVER_A_LINE)
    alike = cv2.compare(cv2.absdiff(bridged, dark), cv2.convertScaleAbs(bridged, alpha=_ALIKE), cv2.CMP_LT)
    return cv2.max(writing, alike)


def _denser(dark: np.ndarray) -> np.ndarray:
    """Writing that has more ink about it than the grid alone has there."""
    density = cv2.blur(dark, (5, 5))
    excess = cv2.subtract(density, _grid(density, density)[0])
    denser = _above(excess, _DENSER * PAPER)
    return cv2.morphologyEx(
        cv2.morphologyEx(denser, cv2.MORPH_OPEN, _BESIDE), cv2.MORPH_CLOSE, _OVER_A_LINE[:5, :5]
    )


def _grid(across: np.ndarray, down: np.ndarray) -> tuple[np.ndarray, float]:
    """The darkness of the horizontal lines in one plane with the vertical ones in another, and their most."""
    horizontal, vertical = _lines(across), cv2.transpose(_lines(cv2.transpose(down)))
    heaviest = float(np.quantile(horizontal[:, :: _EIGHTH**2], _HEAVY))
    # No line is darker than the heaviest, so a stroke that was drawn with a ruler stays.
    first, second = (PAPER - np.minimum(each, np.uint8(heaviest)) for each in (horizontal, vertical))
    return PAPER - cv2.multiply(first, second, scale=1 / PAPER), heaviest  # Inks multiply where they cross.


def _above(plane: np.ndarray, least: float) -> np.ndarray:
    return cv2.threshold(plane, least, 255, cv2.THRESH_BINARY)[1]


def _lines(dark: np.ndarray) -> np.ndarray:
    straight = cv2.morphologyEx(dark, cv2.MORPH_OPEN, _STRAIGHT)
    long = cv2.morphologyEx(cv2.dilate(straight[:, ::_EIGHTH].copy(), _SKEW), cv2.MORPH_OPEN, _LONG)
    return cv2.min(straight, cv2.resize(long, dark.shape[::-1], interpolation=cv2.INTER_NEAREST))
