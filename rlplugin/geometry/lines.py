"""A printed line as data."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import cv2
import numpy as np


@dataclass(frozen=True)
class Line:
    """A line's centre as (x, y) points in pixels, its thickness in pixels, and its kind.

    In a result the kind is `ruling`, `form`, `underline` or `strike`. A method may leave it
    `unknown`; it is then worked out from the layout of the page's lines.
    """

    points: tuple[tuple[float, float], ...]
    thickness: float
    kind: str = "unknown"

    def transposed(self) -> "Line":
        return replace(self, points=tuple((y, x) for x, y in self.points))


def band_mask(lines: Iterable[Line], shape: tuple[int, ...], margin: float = 0) -> np.ndarray:
    """The pixels that the lines cover, widened by `margin` on each side."""
    band = np.zeros(shape[:2], np.uint8)
    for line in lines:
        sixteenths = np.round(np.array(line.points) * 16).astype(np.int32)
        cv2.polylines(band, [sixteenths], False, 1, max(1, round(line.thickness + 2 * margin)), shift=4)
    return band.view(bool)
