"""Takes a page to the black and white at 300 dpi that the models know, and their verdict back."""

from collections.abc import Sequence

import cv2
import numpy as np

from rlplugin.image.page import Page
from rlplugin.methods import Detection
from rlplugin.methods.published.common.centrelines import REFERENCE_DPI, Centreline

FAINTEST = 24  # the least darkness that is ink and not grain


def model_ink(page: Page) -> np.ndarray:
    """The page's ink at about 300 dpi."""
    dark = _resized(page.darkness, _zoom(page))
    if page.bilevel:
        return dark >= 112  # under half, so that a hairline survives being shrunk
    # Half of the darkest neighbour, as one threshold for the page would miss pale ruling under black ink.
    smooth = cv2.blur(dark, (3, 3))
    return (dark > cv2.dilate(smooth, np.ones((5, 5), np.uint8)) // 2) & (smooth > FAINTEST)


def _resized(image: np.ndarray, zoom: float) -> np.ndarray:
    size = [max(1, round(side * zoom)) for side in image.shape[::-1]]
    return cv2.resize(image, size, interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_LINEAR)


def detection(page: Page, ink: np.ndarray, rule: np.ndarray, centrelines: Sequence[Centreline]) -> Detection:
    """The page's own pixels that lie nearer to `rule` than to the rest of `ink`, soft edges included."""
    zoom = _zoom(page)
    lines = [
        Centreline((t.x + 0.5) / zoom - 0.5, (t.y + 0.5) / zoom - 0.5, t.thickness / zoom).line()
        for t in centrelines
    ]
    if page.bilevel and ink.shape == page.grey.shape:
        return Detection(lines, rule)

    def nearness(mask: np.ndarray) -> np.ndarray:
        return cv2.resize(cv2.GaussianBlur(mask * np.uint8(255), (5, 5), 0), page.grey.shape[::-1])

    return Detection(lines, (nearness(rule) > nearness(ink & ~rule)) & (page.darkness > 0))


def _zoom(page: Page) -> float:
    """The models allow for a fifth either way, and resampling has its own cost."""
    return 1 if abs(page.dpi / REFERENCE_DPI - 1) < 0.2 else REFERENCE_DPI / page.dpi
