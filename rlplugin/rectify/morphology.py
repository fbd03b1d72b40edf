"""Morphology with a square of one side, or a rectangle of (height, width). Masks are uint8, 0 or 1."""

import cv2
import numpy as np

Window = int | tuple[int, int]


def _kernel(window: Window) -> np.ndarray:
    return np.ones((window, window) if isinstance(window, int) else window, np.uint8)


def dilated(image: np.ndarray, window: Window) -> np.ndarray:
    return cv2.dilate(image, _kernel(window))


def eroded(image: np.ndarray, window: Window) -> np.ndarray:
    return cv2.erode(image, _kernel(window))


def closed(image: np.ndarray, window: Window) -> np.ndarray:
    return cv2.morphologyEx(image, cv2.MORPH_CLOSE, _kernel(window))


def opened(image: np.ndarray, window: Window) -> np.ndarray:
    return cv2.morphologyEx(image, cv2.MORPH_OPEN, _kernel(window))


def spread(image: np.ndarray, window: Window) -> np.ndarray:
    """The morphological gradient: the highest value less the lowest."""
    return cv2.morphologyEx(image, cv2.MORPH_GRADIENT, _kernel(window))


def labelled(mask: np.ndarray, connectivity: int = 8) -> tuple[np.ndarray, np.ndarray]:
    """Each pixel's piece, and each piece's left, top, width, height and area. Piece 0 is the background."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask, connectivity=connectivity)
    return labels, stats


def resized(mask: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return cv2.resize(mask, shape[1::-1], interpolation=cv2.INTER_NEAREST)


def hull_of(mask: np.ndarray) -> np.ndarray:
    """The corners of its convex hull."""
    return cv2.convexHull(np.vstack(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]))
