"""Runs the page map's network. `scripts/training/page_map/` trains it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto.prepare.normalised_page import DARKNESS, PAPER
from rlplugin.methods.auto.runtime import session

SHRINK = 2  # The map has one pixel for every two of the normalised page's, each way.
# What the network sees for each tone: darkness, stretched so that faint lines count.
CONTRAST = 1.3 * DARKNESS / (np.abs(DARKNESS) + np.float32(0.3))

# Sizes in the map's pixels.
_DPI = 150
_STRIDE = 32  # Of the network's coarsest level.
_MARGIN = 32  # Of paper around what is shown, as training pieces have around a crop.
_SMALLEST = 288  # A smaller input would be mostly the network's own padding.
_TILE = 2048  # Rows or columns. It bounds the memory, and an A4 page is one tile.
_OVERLAP = 128  # Most of the network's reach.
_BLANK = PAPER - 8  # The tone above which a whole row or column needs no look.
_PER_LOGIT = 16  # Steps, where logits are held in bytes around 128.
_PROBABILITIES = np.rint(255 / (1 + np.exp((128 - np.arange(256)) / _PER_LOGIT))).astype(np.uint8)
_SOLID_DARK = 0.6, 0.13  # Ink over this share of a square this wide is a dark bar, whose rim is no line,
_BARS_CORE = 0.05  # if a square this wide in it is all ink. An underlined word in bold has none.
_NUMERATOR = 0.04, 0.2  # Inches from a fraction's bar, where its numerator and denominator stand.
_WRITING_AROUND = 0.05  # With writing there along this share of it, a line may be such a bar,
_BARE_BAR = 1.0  # unless it runs so many inches with writing on neither side.
_UNDERLINED = 0.35  # The share of an underline that has writing over it, at least.


@dataclass(frozen=True, eq=False)
class PageMap:
    """For each pixel, from 0 to 255: the probability of a horizontal line, a vertical line, and writing."""

    horizontal: np.ndarray
    vertical: np.ndarray
    writing: np.ndarray

    def band(self, turns: int) -> np.ndarray:
        return self.vertical if turns else self.horizontal

    def has_writing_around(self, x: np.ndarray, y: np.ndarray, dpi: float) -> bool:
        """Whether writing stands above and below these places on the map, as about a fraction's bar."""
        above, below = self._written(x, y, dpi)
        bare = max((part.stop - part.start for part in spans(~(above | below))), default=0) * SHRINK / dpi
        return bool(min(above.mean(), below.mean()) > _WRITING_AROUND and bare < _BARE_BAR)

    def has_writing_only_above(self, x: np.ndarray, y: np.ndarray, dpi: float) -> bool:
        above, below = self._written(x, y, dpi)
        return bool(above.mean() > _UNDERLINED and not below.any())

    def has_writing_below(self, x: np.ndarray, y: np.ndarray, dpi: float) -> bool:
        return bool(self._written(x, y, dpi)[1].mean() > _WRITING_AROUND)

    def has_writing_mostly_below(self, x: np.ndarray, y: np.ndarray, dpi: float) -> bool:
        above, below = self._written(x, y, dpi)
        return bool(below.mean() > above.mean())

    def _written(self, x: np.ndarray, y: np.ndarray, dpi: float) -> list[np.ndarray]:
        """For each place: whether there is writing where a numerator would stand, and a denominator."""
        distances = np.linspace(*_NUMERATOR, 6)[:, None] * dpi / SHRINK
        sides = (np.clip(y + side * distances, 0, len(self.writing) - 1).astype(int) for side in (-1, 1))
        return [self.writing[rows, x].max(axis=0) > 127 for rows in sides]


def draw_map(tone: np.ndarray, spared: tuple[slice, slice] | None = None) -> PageMap:
    """The map of a normalised page. The `spared` rows and columns show nothing in it."""
    small = _halved(tone)
    inside = tuple(
        slice(part.start // SHRINK, -(-part.stop // SHRINK)) for part in spared or [slice(0, 0)] * 2
    )
    inked = small < _BLANK
    # Blanking the spared part would cut letters in two, whose halves pass for a line. So some of it is shown.
    inked[inside], context = False, _OVERLAP if inked[inside].size else 2
    planes = np.zeros((3, *small.shape), np.uint8)
    for band in spans(inked.max(axis=1), _OVERLAP):
        for block in spans(inked[band].max(axis=0), _OVERLAP):
            tiles = product(_tiles(band, context), _tiles(block, context))
            for (rows, own_rows), (columns, own_columns) in tiles:
                own, tile = np.s_[:, own_rows, own_columns], _run(small[rows, columns])
                if (bars := _dark_bars(small[rows, columns])).any():
                    tile[:, bars] = np.array([[0], [0], [255]])
                planes[:, rows, columns][own] = tile[own]
    planes[:, *inside] = 0
    return PageMap(*planes)


def _halved(tone: np.ndarray) -> np.ndarray:
    if len(tone) % 2 or tone.shape[1] % 2:
        tone = cv2.copyMakeBorder(tone, 0, len(tone) % 2, 0, tone.shape[1] % 2, cv2.BORDER_REPLICATE)
    return cv2.resize(tone, None, fx=1 / SHRINK, fy=1 / SHRINK, interpolation=cv2.INTER_AREA)


def _dark_bars(tone: np.ndarray) -> np.ndarray:
    share, size = _SOLID_DARK[0], round(_SOLID_DARK[1] * _DPI) | 1
    ink = cv2.threshold(tone, PAPER // 2, 255, cv2.THRESH_BINARY_INV)[1]
    dense = cv2.blur(ink, (size, size), borderType=cv2.BORDER_CONSTANT) > 255 * share
    if not dense.any():
        return dense
    areas = cv2.connectedComponents(cv2.dilate(dense.view(np.uint8), np.ones((size, size), np.uint8)))[1]
    cores = cv2.erode(ink, np.ones((round(_BARS_CORE * _DPI),) * 2, np.uint8)) > 0
    return np.isin(areas, np.unique(areas[cores & (areas > 0)]))


def _tiles(extent: slice, context: int) -> Iterator[tuple[slice, slice]]:
    """Overlapping parts of a span, each with the part of itself that it answers for."""
    start, stop = max(0, extent.start - context), extent.stop + context
    for first in range(start, stop, _TILE):
        shown = slice(max(start, first - _OVERLAP), min(stop, first + _TILE + _OVERLAP))
        yield shown, slice(first - shown.start, first + _TILE - shown.start)


def _run(tone: np.ndarray) -> np.ndarray:
    size = np.maximum(np.add(tone.shape, _MARGIN + _STRIDE - 1) // _STRIDE * _STRIDE, _SMALLEST)
    (top, left), (height, width) = (size - tone.shape) // 2, tone.shape
    darkness = np.zeros(size, np.float32)
    darkness[top : top + height, left : left + width] = cv2.LUT(tone, CONTRAST)
    (logits,) = session("page_map", False).run(None, {"darkness": darkness[None, None]})
    # Each of the three outputs comes as 16 channels, one for each pixel of a square.
    flat = logits.reshape(-1, logits.shape[-1])
    probabilities = cv2.LUT(cv2.addWeighted(flat, _PER_LOGIT, flat, 0, 128, dtype=cv2.CV_8U), _PROBABILITIES)
    planes = np.empty((3, *size), np.uint8)
    for plane, squares in zip(planes, probabilities.reshape(3, 4, 4, *logits.shape[2:]), strict=True):
        for row, channels in enumerate(squares):
            plane[row::4] = cv2.merge(list(channels)).reshape(-1, size[1])
    return planes[:, top : top + height, left : left + width]
