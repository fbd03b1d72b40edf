"""From a photograph to the page that a scanner would have given."""

from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from rlplugin.core.errors import RlpluginError
from rlplugin.rectify import ink, outline
from rlplugin.rectify.flattening import Shape, page_shape
from rlplugin.rectify.legibility import black_on_white
from rlplugin.rectify.light import evenly_lit
from rlplugin.rectify.morphology import dilated, resized
from rlplugin.rectify.warp import Warp

_OVERVIEW = 0.8e6  # Pixels of the copy in which the paper is looked for.
# Of the working copy, which is flattened: a letter's height; the least, usual and most pixels of paper in it.
_WORKING_LETTER, _WORKING_AREAS = 5.5, (0.15e6, 0.7e6, 1.1e6)
_LARGEST_COPY = 6e6  # Pixels, with the desk.
_THICKEST_BAR = 25  # Pixels of that copy.
_EDGE = 60  # Of 255: how dark the paper's edge is drawn there.
_READABLE = (17, 26)  # Pixels: the letter heights between which the page keeps its scale.
_MOST_ENLARGED = 14e6  # Pixels beyond which a page is not enlarged.
_LONGEST_SIDE = 32767  # Pixels. OpenCV resamples nothing longer.


class Scanned(NamedTuple):
    """sideways: the rows seem to run up or down."""

    pixels: np.ndarray
    warp: Warp
    sideways: bool


class _Copy(NamedTuple):
    """The photograph at `scale`, the mask of its paper, and the height of its letters."""

    scale: float
    grey: np.ndarray
    paper: np.ndarray
    height: float


def as_scanned(image: np.ndarray, for_people: bool) -> Scanned:
    """A grey or RGB photograph's page. It lies the same way up: only a reading can tell which is right."""
    grey = ink.grey_of(image)
    overview = ink.shrunk(image, np.sqrt(_OVERVIEW / grey.size))
    copy = _working_copy(grey, outline.paper(overview, outline.writing(ink.grey_of(overview))))
    # A bar counts as ink here, and the paper's edge as one more line.
    edge = outline.edge(copy.grey, copy.paper) * np.uint8(_EDGE)
    marks = np.maximum(ink.darkness(copy.grey, _THICKEST_BAR) * copy.paper, edge)
    shape = page_shape(marks, copy.paper, copy.height)

    height = _letter_height(shape.view(ink.darkness(copy.grey) * copy.paper))
    zoom = float(np.clip(1 / copy.scale, *np.divide(_READABLE, height)))
    zoom = min(zoom, max(1 / copy.scale, np.sqrt(_MOST_ENLARGED / np.prod(shape.size))))
    warp, paper = _cropped(shape, copy.paper, zoom)
    warp = Warp(warp.size, warp.nodes * np.divide(grey.shape, copy.grey.shape)[::-1])
    if max(*grey.shape, *warp.size) >= _LONGEST_SIDE:
        raise RlpluginError(f"a side of {_LONGEST_SIDE} pixels or more is too long to flatten")

    source, step = image if for_people else grey, 1 / copy.scale / zoom
    if step > 1.5:  # Or thin strokes would fall between the samples.
        source = cv2.blur(source, (round(step) | 1,) * 2)
    flat = warp.resample(source, cv2.INTER_CUBIC if step < 1.2 else cv2.INTER_LINEAR)
    page = (evenly_lit if for_people else black_on_white)(flat, paper, height * zoom)
    back = -1 if shape.sideways else 0
    return Scanned(np.rot90(page, back), warp.turned(back), shape.sideways)


def _letter_height(dark: np.ndarray) -> float:
    return ink.letter_height(ink.strokes(dark)) or _WORKING_LETTER


def _working_copy(grey: np.ndarray, paper: np.ndarray) -> _Copy:
    """At a scale that suits the size of the writing."""

    def at(scale: float) -> _Copy:
        scale = min(scale, np.sqrt(_LARGEST_COPY / grey.size))
        small = ink.shrunk(grey, scale)
        mask = outline.to_its_edge(small, resized(paper, small.shape))
        return _Copy(scale, small, mask, _letter_height(ink.darkness(small) * mask))

    least, usual, most = np.sqrt(np.divide(_WORKING_AREAS, grey.size * paper.mean()))
    copy = at(usual)
    change = _WORKING_LETTER / copy.height
    return copy if 0.8 < change < 1.25 else at(np.clip(copy.scale * change, least, most))


def _cropped(shape: Shape, paper: np.ndarray, zoom: float) -> tuple[Warp, np.ndarray]:
    """The warp that holds just the paper, which bending may have pushed outwards; and a small mask of it."""
    margin, shrink = max(shape.size) // 6, 4
    reach = shape.warp(1 / shrink, margin).resample(paper, cv2.INTER_NEAREST, 0)
    left, top, *size = shrink * np.array(cv2.boundingRect(dilated(reach, 3)))
    warp = replace(shape, size=tuple(size)).warp(zoom, corner=np.array([left, top]) - margin)
    rows, columns = (4 * (nodes - 2) for nodes in warp.nodes.shape[:2])
    return warp, Warp((columns, rows), warp.nodes).resample(paper, cv2.INTER_NEAREST, 0)
