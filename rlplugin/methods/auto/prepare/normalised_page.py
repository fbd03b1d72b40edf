"""The page as the tracer and the network need it: in tone, at a scale they know, and deskewed.

Tone is brightness relative to the paper, which is `PAPER`. Black is 0, and the halo that a phone's
sharpening puts beside a line is above `PAPER`.
"""

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.geometry.skew import dominant_angle
from rlplugin.image import tones
from rlplugin.image.page import Page
from rlplugin.methods.auto import thresholds

PAPER = 200
DARKNESS = 1 - np.arange(256, dtype=np.float32) / PAPER  # For each tone.
_WEIGHT = np.maximum(np.abs(np.arange(256) - PAPER), 4).astype(np.uint8)
_WIDER_THAN_A_LINE = np.ones((7, 7), np.uint8)
_LONGEST_IN_COLOUR = 32_000  # Pixels. OpenCV's `remap` counts them in 16 bits.
_USUAL_DPI = 215, 420  # The networks were trained on this range; a page outside it is scaled towards 300.
_MOST_ZOOM = 2.5  # Enlarging more invents no detail, and costs time.
_DIMMEST_PAPER = 0.4  # Of the page's bright paper. What is darker is a bar or a picture, not a shadow.
_EVEN_PAPER = 0.3, 0.03  # This share of a scan is this near its bright paper. Less of a photograph is.


class NormalisedPage:
    """to_normalised page: the affine map from the page's pixels to the normalised page's."""

    def __init__(self, page: Page, deskew: bool = True) -> None:
        self.page = page
        lowest, highest = _USUAL_DPI
        self.zoom = 1.0 if lowest <= page.dpi <= highest else min(300 / page.dpi, _MOST_ZOOM)
        self.dpi = page.dpi * self.zoom
        tone = self._toned(page.grey)
        self.angle = dominant_angle(tone) if deskew else 0.0
        if abs(self.angle) <= thresholds.STEEPEST_UNTURNED:
            self.angle = 0.0
        self.from_page, self._size = _placement(page.grey.shape, self.zoom, self.angle)
        self.to_page = cv2.invertAffineTransform(self.from_page)
        self.tone = self._turned(tone)

    @cached_property
    def colour(self) -> np.ndarray | None:
        if self.page.colour is None or max(self.tone.shape) > _LONGEST_IN_COLOUR:
            return None
        return self._turned(self._toned(self.page.colour))

    @cached_property
    def even_paper(self) -> float | None:
        """The page's grey on bright paper, if much of it has that. None under uneven light."""
        sample = self.page.grey[::16, ::16]
        bright = float(np.quantile(sample, 0.9))
        share, spread = _EVEN_PAPER
        return bright if np.mean(sample > (1 - spread) * bright) > share else None

    def tone_between_lines(self) -> np.ndarray:
        """For a fine grid, whose lines are so many that `tone` takes them for the paper here and there."""
        return self._turned(self._toned(self.page.grey, closed=True))

    def unturned(self, points: np.ndarray, turns: int) -> np.ndarray:
        """(x, y) points in a view of the normalised page, on the normalised page itself."""
        return np.column_stack([self.tone.shape[1] - 1 - points[:, 1], points[:, 0]]) if turns else points

    def points_on_page(self, points: np.ndarray) -> np.ndarray:
        return cv2.transform(points[None], self.to_page)[0]

    def remainder_on_page(self, remainder: np.ndarray) -> np.ndarray:
        """Carry the share that stays of each pixel back to the page."""
        if self.zoom == 1 and not self.angle:
            return remainder
        # Weighted by darkness, since the network's answer for blank paper means nothing.
        weight = cv2.LUT(self._turned(self._toned(self.page.grey)), _WEIGHT)
        erased = cv2.multiply(weight, cv2.bitwise_not(remainder), scale=1 / 255)
        size, flags = self.page.grey.shape[::-1], cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        erased, weight = (
            cv2.warpAffine(plane, self.from_page, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
            for plane in (erased, weight)
        )
        return cv2.bitwise_not(cv2.divide(erased, weight, dst=erased, scale=255), dst=erased)

    def _toned(self, image: np.ndarray, closed: bool = False) -> np.ndarray:
        if self.zoom != 1:
            how = cv2.INTER_AREA if self.zoom < 1 else cv2.INTER_CUBIC
            image = cv2.resize(image, _zoomed(image.shape, self.zoom), interpolation=how)
        if self.page.bilevel:
            return cv2.convertScaleAbs(image, alpha=PAPER / 255)
        shown = cv2.morphologyEx(image, cv2.MORPH_CLOSE, _WIDER_THAN_A_LINE) if closed else image
        paper = tones.paper_tone(shown, self.dpi, floor=_DIMMEST_PAPER)
        return cv2.divide(image, paper, dst=paper, scale=PAPER)

    def _turned(self, tone: np.ndarray) -> np.ndarray:
        if not self.angle:
            return tone
        turn, _ = _placement(tone.shape, 1, self.angle)
        return cv2.warpAffine(tone, turn, self._size, flags=cv2.INTER_LINEAR, borderValue=(PAPER,) * 3)


def _zoomed(shape: tuple[int, ...], zoom: float) -> tuple[int, int]:
    return max(1, round(shape[1] * zoom)), max(1, round(shape[0] * zoom))


def _placement(shape: tuple[int, ...], zoom: float, angle: float) -> tuple[np.ndarray, tuple[int, int]]:
    """The map that zooms and turns a page, and the (width, height) that holds all of the result."""
    page, zoomed = np.array(shape[1::-1]), np.array(_zoomed(shape, zoom))
    turn = cv2.getRotationMatrix2D((0, 0), angle, 1)[:, :2]
    width, height = size = np.round(np.abs(turn) @ zoomed).astype(int)
    linear = turn * (zoomed / page)
    return np.column_stack([linear, (size - 1) / 2 - linear @ ((page - 1) / 2)]), (int(width), int(height))
