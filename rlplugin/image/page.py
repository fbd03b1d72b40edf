"""A page as the methods see it."""

from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.image import tones


@dataclass(frozen=True, eq=False)
class Page:
    """Dark ink on light paper, 8 bits deep, with square pixels.

    grey: (height, width) uint8.
    dpi: the stated resolution, or one estimated from the writing where that is missing or false.
    script: `auto`, `latin`, `arabic` or `devanagari`.
    colour: (height, width, 3) uint8 RGB, or None for a page without colour.
    """

    grey: np.ndarray
    dpi: float = 300
    script: str = "auto"
    colour: np.ndarray | None = None

    @cached_property
    def bilevel(self) -> bool:
        """Whether the page is pure black and white."""
        return tones.is_bilevel(self.grey)

    @cached_property
    def darkness(self) -> np.ndarray:
        """(height, width) uint8: 0 on paper of any tone, 255 on black."""
        if self.bilevel:
            return cv2.bitwise_not(self.grey)
        return tones.darkness(self.grey, tones.paper_tone(self.grey, self.dpi))

    @cached_property
    def ink(self) -> np.ndarray:
        """(height, width) bool: the binarised page."""
        return self.grey == 0 if self.bilevel else tones.binarise(self.darkness)

    def transposed(self) -> "Page":
        """The page with x and y swapped, so that vertical lines lie horizontally."""
        colour = None if self.colour is None else cv2.transpose(self.colour)
        return Page(cv2.transpose(self.grey), self.dpi, self.script, colour)
