"""The ink of a small copy of a page, in any light, and the letters and words that it forms."""

import cv2
import numpy as np

from rlplugin.rectify.morphology import closed, dilated, labelled, opened

_BOLDEST_STROKE, _SHORTEST_LINE = 9, 41  # Pixels of a small copy.


def shrunk(image: np.ndarray, scale: float) -> np.ndarray:
    """Resized by any factor. Halving first is several times quicker than averaging in one step."""
    size = max(1, round(image.shape[1] * scale)), max(1, round(image.shape[0] * scale))
    while image.shape[1] >= 2 * size[0] and image.shape[0] >= 2 * size[1]:
        even = image[: image.shape[0] // 2 * 2, : image.shape[1] // 2 * 2]
        image = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return cv2.resize(image, size, interpolation=cv2.INTER_LINEAR)


def grey_of(image: np.ndarray) -> np.ndarray:
    """The mean of the channels, since under coloured light any of them may be the one that shows the ink."""
    return image if image.ndim == 2 else cv2.transform(image, np.full((1, 3), 1 / 3))


def ground_tone(image: np.ndarray, stroke: int = _BOLDEST_STROKE) -> np.ndarray:
    """What lies under the strokes. The blur keeps noise and a phone's sharpening halo out of it."""
    return closed(cv2.blur(image, (3, 3)), stroke)


def darkness(grey: np.ndarray, stroke: int = _BOLDEST_STROKE) -> np.ndarray:
    """uint8: how much darker than its ground each pixel is, from 0 to 255."""
    ground = cv2.max(ground_tone(grey, stroke), 24)  # In the dark, noise would be as strong as ink.
    return cv2.divide(cv2.subtract(ground, cv2.max(grey, 12)), ground, scale=255)


def strokes(dark: np.ndarray, faintest: int = 28) -> np.ndarray:
    """uint8, 1 on ink: what is over half as dark as the darkest nearby."""
    nearby = dilated(dark, 7)
    return ((dark > nearby // 2) & (nearby > faintest)).view(np.uint8)


def without_lines(ink: np.ndarray, across: int, down: int) -> np.ndarray:
    """Less the horizontal and the vertical runs of these lengths, but with the strokes that cross them."""
    rows, columns = dilated(opened(ink, (1, across)), 3), dilated(opened(ink, (down, 1)), 3)
    rest = cv2.subtract(ink, rows | columns)
    return rest | (ink & ((rows & closed(rest, (7, 1))) | (columns & closed(rest, (1, 7)))))


def weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(values)
    shares = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(shares, shares[-1] / 2)]])


def letter_height(ink: np.ndarray) -> float:
    """The usual thickness of the pieces that may be letters or words, at any tilt. 0 if there are none."""
    ink = without_lines(ink, _SHORTEST_LINE, _SHORTEST_LINE)
    labels, stats = labelled(ink)
    longer, area = stats[:, 2:4].max(axis=1), stats[:, 4]
    # The shorter side of a tilted word's box is too long, so take that of the ellipse with its moments.
    y, x = np.nonzero(ink)
    piece = labels[y, x]
    mx, my, xx, yy, xy = (
        np.bincount(piece, v, len(area)) / area.clip(1) for v in (x, y, x * x, y * y, x * y)
    )
    xx, yy, xy = xx - mx * mx, yy - my * my, xy - mx * my
    thickness = np.sqrt(12 * np.maximum((xx + yy) / 2 - np.hypot((xx - yy) / 2, xy), 0) + 1)
    likely = (area >= 8) & (thickness >= 2.5) & (longer < 14 * thickness) & (longer < max(ink.shape) / 5)
    likely[0] = False
    return weighted_median(thickness[likely], longer[likely]) if likely.any() else 0


def lies_across(ink: np.ndarray, height: float) -> float:
    """From 1 where the words of a deskewed page run across, to -1 where they run up or down.

    Letters stand closer than rows. So closing small gaps along the rows leaves long, thin bands.
    """
    writing = without_lines(ink, rule := round(7 * height) | 1, rule)

    def banded(view: np.ndarray) -> int:
        joined = closed(view, (1, round(0.9 * height) | 1))
        long = opened(joined, (1, round(2.6 * height) | 1))
        return cv2.countNonZero(long)

    across, down = banded(writing), banded(cv2.transpose(writing))
    return (across - down) / (across + down + 4 * height**2 + 1)
