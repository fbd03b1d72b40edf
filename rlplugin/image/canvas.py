"""Lets methods see every image as the same kind of `Page`, and erases in the image's own format."""

import math
from typing import Any

import cv2
import numpy as np
from PIL import Image

from rlplugin.image import appearance, fading, scale, tones
from rlplugin.image.frame import frame_of, stated_dpi
from rlplugin.image.page import Page
from rlplugin.image.raster import open_raster

Dpi = float | tuple[float, float] | None

# Pixels. Colour doubles the memory that a method needs, so a larger page is shown to it in grey.
LARGEST_IN_COLOUR = 51e6


class Canvas:
    """An image, and the correspondence between its pixels and those of its `Page`."""

    def __init__(self, image: Image.Image | np.ndarray, dpi: Dpi = None) -> None:
        self.raster = open_raster(image)
        self.frame = frame_of(image, self.raster.shape, dpi)

    def page(self, script: str) -> Page:
        """Upright, dark on light, 8 bits deep, with square pixels. Call this before `erased`."""
        grey, colour = appearance.flatten(self.raster, math.prod(self.raster.shape) <= LARGEST_IN_COLOUR)
        if appearance.is_negative(grey):
            np.invert(grey, out=grey)
            if colour is not None:
                np.invert(colour, out=colour)
        self._lightest = divmod(int(grey.argmax()), grey.shape[1])
        smooth = self.frame.square != self.frame.stored and not tones.is_bilevel(grey)
        grey = self.frame.to_page(grey, smooth)
        colour = None if colour is None else self.frame.to_page(colour, smooth)
        return Page(grey, scale.working_dpi(grey, self.frame.dpi), script, colour)

    def erased(self, remainder: np.ndarray, dpi: float, bilevel: bool) -> tuple[Any, np.ndarray]:
        """A cleaned copy of the image, and a mask of the pixels that differ.

        remainder: uint8 in the page's shape, the share of each pixel's darkness that stays. It is used up.
        """
        remainder = self.frame.to_stored(remainder)
        if not bilevel:
            return fading.erase(self.raster, remainder, fading.shaded_paper(self.raster, dpi, remainder))
        cv2.threshold(remainder, 127, 255, cv2.THRESH_BINARY, dst=remainder)
        return fading.erase(self.raster, remainder, fading.plain_paper(self.raster, *self._lightest))


def to_page(image: Image.Image | np.ndarray, script: str = "auto", dpi: Dpi = None) -> Page:
    """The page that methods see for this image."""
    return Canvas(image, dpi).page(script)


def to_plain_mode(image: Image.Image) -> Image.Image:
    """The image as it looks, in mode 1, L or RGB."""
    if image.mode in ("1", "L", "RGB") and not image.has_transparency_data:
        return image
    grey, colour = appearance.flatten(open_raster(image))
    plain = Image.fromarray(grey if colour is None else colour)
    if dpi := stated_dpi(image):
        plain.info["dpi"] = dpi
    return plain


def for_reading(image: Image.Image) -> Image.Image:
    """The image as an OCR engine needs it: in mode 1, L or RGB, with square pixels."""
    plain = to_plain_mode(image)
    frame = frame_of(plain, (plain.height, plain.width))
    if frame.square == frame.stored:
        return plain
    stretched = plain.resize(frame.square[::-1])
    stretched.info["dpi"] = (frame.dpi, frame.dpi)
    return stretched
