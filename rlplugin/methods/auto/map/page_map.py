"""Runs the page map's network. `scripts/training/page_map/` trains it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto.prepare.normalised_page import DARKNESS, PAPER
from rlplugin.methods.auto.runtime import session

Region = tuple[slice, slice]  # Rows and columns
NOWHERE = slice(0, 0), slice(0, 0)

SHRINK = 2  # The map has one pixel for every two of the normalised page's, each way.
COARSE = 4  # Likewise, for its objects.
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
_PER_LOGIT = 16  # Steps. The network gives its logits in bytes, around 128.
_PROBABILITIES = np.rint(255 / (1 + np.exp((128 - np.arange(256)) / _PER_LOGIT))).astype(np.uint8)
_KNOWN_STRIKE, _HINT = 0.75, 2.5  # At this probability of a strike, its line counts so many times.
_BAND = 2.5  # The usual width of a line's band.
_FORMS_LINES = 30  # Inches.
_SOLID_DARK = 0.6, 0.13  # Ink over this share of a square this wide is a dark bar, whose rim is no line,
_BARS_CORE = 0.05  # if a square this wide in it is all ink. An underlined word in bold has none.
_NUMERATOR = 0.04, 0.2  # Inches from a fraction's bar, where its numerator and denominator stand.
_WRITING_AROUND = 0.05  # With writing there along this share of it, a line may be such a bar,
_BARE_BAR = 1.0  # unless it runs so many inches with writing on neither side.
_UNDERLINED = 0.35  # The share of an underline that has writing over it, at least.


@dataclass(frozen=True, eq=False)
class PageMap:
    """For each pixel, from 0 to 255: the probability of a horizontal line, a vertical line, and writing.

    The others are `COARSE`: of a strike, a checkbox, that a checkbox there is checked, and a chart.
    """

    horizontal: np.ndarray
    vertical: np.ndarray
    writing: np.ndarray
    strike: np.ndarray
    checkbox: np.ndarray
    checked: np.ndarray
    chart: np.ndarray

    def clear(self, region: Region) -> None:
        """Show no lines in these rows and columns of the normalised page."""
        for plane in (self.horizontal, self.vertical):
            plane[_shrunk(region, SHRINK)] = 0

    def shows_a_form(self, dpi: float) -> bool:
        """Whether its lines are many, and mostly horizontal. The tracer would add no vertical one."""
        across = np.count_nonzero(self.horizontal[:, ::_STRIDE] > 127)
        down = np.count_nonzero(self.vertical[::_STRIDE] > 127)
        return bool(across > down and across * _STRIDE / _BAND > _FORMS_LINES * dpi / SHRINK)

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


def draw_map(tone: np.ndarray, spared: Region | None = None) -> PageMap:
    """The map of a normalised page. The `spared` rows and columns are not looked at, and show nothing."""
    return _drawn(_halved(tone), spared)


def draw_enlarged_map(tone: np.ndarray) -> PageMap:
    """As of a page that is `SHRINK` times as large. Both its sides must be even."""
    return _drawn(tone, None)


def _drawn(small: np.ndarray, spared: Region | None) -> PageMap:
    inked, inside = small < _BLANK, _shrunk(spared or NOWHERE, SHRINK)
    # Blanking the spared part would cut letters in two, whose halves pass for a line. So some of it is shown.
    inked[inside], context = False, _OVERLAP if inked[inside].size else 2
    planes, objects = (
        np.zeros((3, *small.shape), np.uint8),
        np.zeros((4, *np.floor_divide(small.shape, 2)), np.uint8),
    )
    for band in spans(inked.max(axis=1), _OVERLAP):
        for block in spans(inked[band].max(axis=0), _OVERLAP):
            for row_parts, column_parts in product(_tiles(band, context), _tiles(block, context)):
                shown, own = zip(row_parts, column_parts, strict=True)
                lines, coarse = _run(small[shown])
                if (bars := _dark_bars(small[shown])).any():
                    np.copyto(lines, np.array([0, 0, 255], np.uint8)[:, None, None], where=bars)
                _heed_strikes(lines[0], coarse[0])
                planes[:, *shown][:, *own] = lines[:, *own]
                shown, own = _shrunk(shown, 2), _shrunk(own, 2)
                objects[:, *shown][:, *own] = coarse[:, *own]
    page_map = PageMap(*planes, *objects)
    page_map.clear(spared or NOWHERE)
    return page_map


def _heed_strikes(horizontal: np.ndarray, strike: np.ndarray) -> None:
    """The bars of digits such as 55 hide a strike. Where the map knows of one, a hint of its line will do."""
    rows, columns = np.divmod(np.flatnonzero(strike > 255 * _KNOWN_STRIKE), strike.shape[1])
    # Beside a sure line, that would only carry it on into the next word.
    near = (2 * columns + np.arange(-12, 13, 3)[:, None]).clip(0, horizontal.shape[1] - 1)
    hidden = (
        np.maximum(horizontal[2 * rows, near], horizontal[2 * rows + 1, near]).max(axis=0)
        < 255 * _KNOWN_STRIKE
    )
    rows, columns = rows[hidden], columns[hidden]
    for down, right in product((0, 1), repeat=2):
        places = 2 * rows + down, 2 * columns + right
        raised = np.minimum(_HINT * horizontal[places], strike[rows, columns])
        horizontal[places] = np.maximum(horizontal[places], raised)


def _shrunk(region: Region, factor: int) -> Region:
    rows, columns = (slice(part.start // factor, -(-part.stop // factor)) for part in region)
    return rows, columns


def _halved(tone: np.ndarray) -> np.ndarray:
    below, right = (-length % COARSE for length in tone.shape)
    if below or right:
        tone = cv2.copyMakeBorder(tone, 0, below, 0, right, cv2.BORDER_REPLICATE)
    return cv2.resize(tone, None, fx=1 / SHRINK, fy=1 / SHRINK, interpolation=cv2.INTER_AREA)


def _dark_bars(tone: np.ndarray) -> np.ndarray:
    share, size = _SOLID_DARK[0], round(_SOLID_DARK[1] * _DPI) | 1
    ink = cv2.threshold(tone, PAPER // 2, 255, cv2.THRESH_BINARY_INV)[1]
    dense = cv2.blur(ink, (size, size), borderType=cv2.BORDER_CONSTANT) > 255 * share
    if not dense.any():
        return dense
    areas = cv2.dilate(dense.view(np.uint8), np.ones((size, size), np.uint8))
    cores = cv2.min(areas, cv2.erode(ink, np.ones((round(_BARS_CORE * _DPI),) * 2, np.uint8)))
    for outline in cv2.findContours(cores, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        cv2.floodFill(areas, None, outline[0, 0].tolist(), 2, flags=8)
    return areas == 2


def _tiles(extent: slice, context: int) -> Iterator[tuple[slice, slice]]:
    """Overlapping parts of a span, each with the part of itself that it answers for."""
    start, stop = max(0, extent.start - context) // 2 * 2, (extent.stop + context) // 2 * 2
    for first in range(start, stop, _TILE):
        shown = slice(max(start, first - _OVERLAP), min(stop, first + _TILE + _OVERLAP))
        yield shown, slice(first - shown.start, first + _TILE - shown.start)


def _run(tone: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The planes of lines and writing, and those of the objects."""
    size = np.maximum(np.add(tone.shape, _MARGIN + _STRIDE - 1) // _STRIDE * _STRIDE, _SMALLEST)
    corner = (size - tone.shape) // 4 * 2
    rows, columns = map(slice, corner, corner + tone.shape)
    darkness = np.zeros(size, np.float32)
    darkness[rows, columns] = cv2.LUT(tone, CONTRAST)
    lines, objects = map(_planes, session("page_map", False).run(None, {"darkness": darkness[None, None]}))
    return lines[:, rows, columns], objects[:, *_shrunk((rows, columns), 2)]


def _planes(logits: np.ndarray) -> np.ndarray:
    """Each output comes as 16 channels, one for each pixel of a square."""
    height, width = logits.shape[2:]
    probabilities = cv2.LUT(logits.reshape(-1, width), _PROBABILITIES)
    planes = np.empty((logits.shape[1] // 16, 4 * height, 4 * width), np.uint8)
    for plane, squares in zip(planes, probabilities.reshape(-1, 4, 4, height, width), strict=True):
        for row, channels in enumerate(squares):
            plane[row::4] = cv2.merge(list(channels)).reshape(height, -1)
    return planes
