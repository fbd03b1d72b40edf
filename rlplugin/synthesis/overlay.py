"""Prints ruling over a user's clean page, which is then its exact clean image.

Ruling is (height, width, 1 or 3) uint8: the light that it lets through, 255 where there is none.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from PIL import Image

from rlplugin.image import tones
from rlplugin.image.page import Page
from rlplugin.synthesis.noise import Rng, smooth_wave
from rlplugin.synthesis.rules import draw_rule, random_style

_STYLE_DPI = 300  # at which `random_style` gives its sizes
_MM_PER_INCH = 25.4
_FAINTEST = 24  # the least darkness that is ruling and not the paper's grain


@dataclass(frozen=True)
class GeneratedRuling:
    """style: one of `rules.STYLES`. pitch and thickness: in millimetres, or None for a random usual one."""

    style: str
    pitch: float | None = None
    thickness: float | None = None
    grid: bool = False

    def for_page(self, page: Page, rng: Rng) -> np.ndarray:
        per_mm, zoom = page.dpi / _MM_PER_INCH, page.dpi / _STYLE_DPI
        style = random_style(rng, self.style)
        thickness = max(1, self.thickness * per_mm if self.thickness else style.thickness * zoom)
        style = replace(style, thickness=thickness, period=style.period * thickness / style.thickness)
        pitch, slope = (self.pitch or rng.uniform(7, 10)) * per_mm, rng.normal(0, 0.003)

        coverage: np.ndarray = np.zeros(page.grey.shape, np.float32)
        for plane, tilt in [(coverage, slope), (coverage.T, -slope)][: 1 + self.grid]:
            height, width = plane.shape
            drift = tilt * (np.arange(width) - width / 2) + zoom * smooth_wave(rng, width, 3 * page.dpi)
            for y in np.arange(rng.uniform(0.3, 0.9) * min(pitch, height), height, pitch):
                draw_rule(rng, plane, style, y + drift)
        dark = coverage > 0.5 if page.bilevel else coverage * np.float32(rng.uniform(0.4, 0.9))
        return np.rint(255 - dark * np.float32(255)).astype(np.uint8)[..., None]


class ScannedRuling:
    """The ruling of a sheet of blank paper, without the paper's own tone and grain."""

    def __init__(self, paper: Page) -> None:
        self._dpi = paper.dpi
        smooth = cv2.blur(paper.darkness, (3, 3))
        lined = paper.ink if paper.bilevel else cv2.dilate(smooth, np.ones((3, 3), np.uint8)) > _FAINTEST
        self._grey = paper.darkness * lined
        self._colour = None
        if paper.colour is not None:
            tone = tones.paper_tone(paper.colour, paper.dpi)
            self._colour = tones.darkness(paper.colour, tone) * lined[..., None]

    @property
    def is_empty(self) -> bool:
        return not self._grey.any()

    def for_page(self, page: Page, rng: Rng) -> np.ndarray:
        """At the page's resolution, from a random place; mirrored where the sheet is too small."""
        dark = self._grey if page.colour is None or self._colour is None else self._colour
        zoom = page.dpi / self._dpi
        size = [max(1, round(side * zoom)) for side in dark.shape[1::-1]]
        dark = cv2.resize(dark, size, interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_LINEAR)
        if page.bilevel and not tones.is_bilevel(dark):
            dark = _solid(dark) * np.uint8(255)
        dark = np.atleast_3d(dark)
        spare = np.subtract(dark.shape[:2], page.grey.shape)
        (top, left), (height, width) = rng.integers(spare.clip(0) + 1), page.grey.shape
        lacking = [(0, max(0, -each)) for each in spare]
        return 255 - np.pad(dark[top : top + height, left : left + width], [*lacking, (0, 0)], "symmetric")


def as_image(page: Page, ruling: np.ndarray | None = None) -> Image.Image:
    """The page in mode 1, L or RGB, with the ruling printed on it."""
    pixels = page.grey if page.colour is None else page.colour
    if ruling is not None:
        through = np.broadcast_to(ruling, np.atleast_3d(pixels).shape).reshape(pixels.shape)
        pixels = cv2.multiply(pixels, np.ascontiguousarray(through), scale=1 / 255)
    image = Image.fromarray(pixels > 127 if page.bilevel and page.colour is None else pixels)
    image.info["dpi"] = (page.dpi, page.dpi)
    return image


def _solid(dark: np.ndarray) -> np.ndarray:
    """As a scanner would threshold it, if set for each line's own strength."""
    return (dark > cv2.dilate(dark, np.ones((5, 5), np.uint8)) // 2) & (dark > _FAINTEST)
