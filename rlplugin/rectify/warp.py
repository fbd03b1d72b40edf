"""The correspondence between a rectified page and the image that it came from."""

from dataclasses import dataclass

import cv2
import numpy as np

_STRIP = 32  # Rows of nodes that are resampled at a time, so that no map of the whole page is held.
_NEWTON_STEPS = 6


@dataclass(frozen=True, eq=False)
class Warp:
    """Points are (x, y), counted from the corner of the first pixel.

    size: the page's width and height.
    nodes: (rows, columns, 2). The page is cut into equal cells, with one more all round, and each node
        says where the middle of its cell lies in the image.
    """

    size: tuple[int, int]
    nodes: np.ndarray

    @classmethod
    def identity(cls, size: tuple[int, int]) -> "Warp":
        return cls(size, lattice(3, 3, 1) * size)

    def turned(self, quarters: int) -> "Warp":
        """For the same page, turned anticlockwise."""
        width, height = self.size
        return Warp((height, width) if quarters % 2 else self.size, np.rot90(self.nodes, quarters))

    def to_image(self, points: np.ndarray) -> np.ndarray:
        cells = np.array(self.nodes.shape[1::-1]) - 2
        return interpolated(self.nodes, np.asarray(points) * cells / self.size + 0.5)

    def to_page(self, points: np.ndarray) -> np.ndarray:
        """The inverse of `to_image`. A point that is not on the page lands outside it."""
        starts = lattice(12, 12, 0.1).reshape(-1, 2) * self.size
        distances = np.linalg.norm(points[..., None, :] - self.to_image(starts), axis=-1)
        found = starts[distances.argmin(axis=-1)]
        for _ in range(_NEWTON_STEPS):
            here = self.to_image(found)
            jacobian = np.stack([self.to_image(found + step) - here for step in np.eye(2)], axis=-1)
            found = found + (np.linalg.pinv(jacobian) @ (points - here)[..., None])[..., 0]
        return found

    def resample(
        self, image: np.ndarray, how: int = cv2.INTER_CUBIC, outside: int | None = None
    ) -> np.ndarray:
        """The page's pixels. Its cells must be whole squares. outside: the tone beyond the image."""
        (width, height), cell = self.size, self.size[0] // (self.nodes.shape[1] - 2)
        page = np.empty((height, width, *image.shape[2:]), image.dtype)
        border = cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT
        for row in range(0, len(self.nodes) - 2, _STRIP):
            nodes = (self.nodes[row : row + _STRIP + 2] - 0.5).astype(np.float32)
            x, y = (
                cv2.resize(each, None, fx=cell, fy=cell)[cell:-cell, cell:-cell] for each in cv2.split(nodes)
            )
            strip = page[row * cell : (row + _STRIP) * cell]
            cv2.remap(image, x, y, how, strip, border, (outside or 0,) * 3)
        return page


def lattice(columns: int, rows: int, cell: float) -> np.ndarray:
    """The nodes of a page that is its own image."""
    return np.dstack(np.meshgrid(np.arange(columns) - 0.5, np.arange(rows) - 0.5)) * cell


def interpolated(values: np.ndarray, places: np.ndarray) -> np.ndarray:
    """(rows, columns, channels) values at fractional (column, row) places, and straight on beyond them."""
    first = np.floor(places).clip(0, np.array(values.shape[1::-1]) - 2)
    across, down = (places - first)[..., :1], (places - first)[..., 1:]
    flat, columns = values.reshape(-1, values.shape[2]), values.shape[1]
    index = (first[..., 1] * columns + first[..., 0]).astype(np.intp)
    a, b, c, d = (flat.take(index + offset, axis=0) for offset in (0, 1, columns, columns + 1))
    upper = a + (b - a) * across
    return upper + (c + (d - c) * across - upper) * down
