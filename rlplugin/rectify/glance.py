"""A quick look at a small copy of a page: is it a flat, evenly lit scan, and which way do its rows run?"""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

from rlplugin.geometry.skew import dominant_angle, rows_follow
from rlplugin.image.appearance import is_negative
from rlplugin.rectify import ink
from rlplugin.rectify.morphology import spread
from rlplugin.rectify.slopes import fit, local_slopes

_AREA = 0.6e6  # Pixels of the small copy.
_NARROWEST = 64  # Pixels. A narrower image is a cutting, and no page.
_LEAST_WRITING = 12  # Ink in squares of a letter's height: a few words. Less shows no shape.
_SHADED = 0.88  # Paper that is less than this share as light as the lightest is in shadow, or tinted.
_MOST_SHADED = 0.08  # Of the page. A scanner's lid may show, and the shadow of the sheet's edge.
_TINTS = 3  # How many even tones a page may be printed with.
# The share of the page that may have yet other tones. A scanner makes paper white; a camera seldom.
_MOST_GRADED, _MOST_GRADED_IF_WHITE, _WHITE = 0.05, 0.3, 242
_MOST_SKEW = 4.5  # Degrees. The engines follow less by themselves.
_MOST_BEND = 0.01  # The standard deviation of the rows' slope over a flat page.
_SCATTERED = 0.01  # The median misfit of the slopes beyond which the rows may run some other way.


@dataclass(frozen=True, eq=False)
class Glance:
    """strokes: the small copy's ink. height: that of its letters, or 0. across: see `ink.lies_across`."""

    grey: np.ndarray
    dark: np.ndarray
    strokes: np.ndarray
    height: float
    across: float
    negative: bool

    @classmethod
    def of(cls, image: Image.Image) -> "Glance":
        scale = min(1, np.sqrt(_AREA / (image.width * image.height)))
        grey = ink.shrunk(np.asarray(image.convert("L")), scale)
        if negative := is_negative(grey):
            grey = ~grey
        dark = ink.darkness(grey)
        strokes = ink.strokes(dark)
        height = ink.letter_height(strokes)
        return cls(grey, dark, strokes, height, ink.lies_across(strokes, height) if height else 0, negative)

    @property
    def has_writing(self) -> bool:
        return self.height > 0 and cv2.countNonZero(self.strokes) >= _LEAST_WRITING * self.height**2

    @property
    def needs_flattening(self) -> bool:
        is_page = min(self.grey.shape) >= _NARROWEST and self.has_writing
        return is_page and (self._unevenly_lit() or self._out_of_shape())

    def _unevenly_lit(self) -> bool:
        """Whether part of the paper is darker, in more tones than a few printed tints would give."""
        ground = np.ascontiguousarray(ink.ground_tone(self.grey)[::4, ::4])
        lightest = np.quantile(ground, 0.9)
        if np.mean(ground < _SHADED * lightest) < _MOST_SHADED:
            return False
        steps = spread(ground, 5)
        counts = np.bincount(ground[steps < 12], minlength=256)
        total = counts.sum()
        for _ in range(_TINTS + 1):
            commonest = int(np.convolve(counts, np.ones(5), "same").argmax())
            counts[max(0, commonest - 2) : commonest + 3] = 0
        return bool(counts.sum() > (_MOST_GRADED_IF_WHITE if lightest >= _WHITE else _MOST_GRADED) * total)

    def _out_of_shape(self) -> bool:
        small = ink.shrunk(self.dark if self.across >= 0 else cv2.transpose(self.dark), 0.7)
        rows = local_slopes(small * np.float32(1 / 255), 0.16, 64, 24)
        if len(rows.slope):
            x, y = rows.x / small.shape[1] - 0.5, rows.y / small.shape[0] - 0.5
            terms = np.column_stack([np.ones_like(x), x, y, x * y, x * x])
            smooth = terms @ fit(terms, rows, np.array([1e-6, 0.1, 0.1, 0.1, 0.1]), _SCATTERED)
            skew = np.average(smooth, weights=rows.weight)
            if np.average(np.square(smooth - skew), weights=rows.weight) > _MOST_BEND**2:
                return True
            if ink.weighted_median(np.abs(rows.slope - smooth), rows.weight) < _SCATTERED:
                return bool(abs(skew) > np.tan(np.radians(_MOST_SKEW)))
        angle = dominant_angle(self.grey)
        return abs(angle) > _MOST_SKEW and rows_follow(self.grey, angle)
