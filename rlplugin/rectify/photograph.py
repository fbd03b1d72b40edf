"""From a photograph to the page that a scanner would have given."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.core.errors import RlpluginError
from rlplugin.rectify import flattening, ink, legibility, light, outline
from rlplugin.rectify.warp import Warp

_OVERVIEW = 1000  # Pixels along the longer side of the copy in which the paper is looked for.
_WORKING_LETTER = 5.5  # Pixels: a letter's height in the copy that is flattened.
_WORKING_AREA = (0.15e6, 1.2e6)  # The least and the most pixels of that copy.
_READABLE_LETTER = 17  # Pixels. Smaller type is enlarged to this.
_LARGEST_LETTER = 30  # Larger type is reduced to this.
_LONGEST_SIDE = 32767  # Pixels. OpenCV resamples nothing longer.
_MOST_ENLARGED = 16e6  # Pixels beyond which a page is not enlarged.


def as_scanned(image: np.ndarray, for_people: bool) -> tuple[np.ndarray, Warp]:
    """A grey or RGB photograph's page. It lies the same way up."""
    grey = ink.grey_of(image)
    overview = ink.shrunk(image, _OVERVIEW / max(grey.shape))
    paper = outline.paper(overview, outline.writing(ink.grey_of(overview)))
    scale, dark, paper, height = _working_copy(grey, paper)
    shape = flattening.page_shape(ink.darkness(ink.shrunk(grey, scale), 25), paper, height)
    height = ink.letter_height(ink.strokes(shape.view(dark * paper))) or _WORKING_LETTER
    zoom = float(np.clip(1 / scale, _READABLE_LETTER / height, _LARGEST_LETTER / height))
    zoom = min(zoom, max(1 / scale, np.sqrt(_MOST_ENLARGED / np.prod(shape.size))))
    reach = shape.warp(0.25, margin := max(shape.size) // 6)
    left, top, *size = 4 * np.array(cv2.boundingRect(reach.resample(paper, cv2.INTER_NEAREST, 0)))
    shape = replace(shape, size=tuple(size))
    warp = shape.warp(zoom, corner=np.array([left, top]) - margin)
    cells = Warp(((warp.nodes.shape[1] - 2) * 4, (warp.nodes.shape[0] - 2) * 4), warp.nodes)
    flat_paper = cells.resample(paper, cv2.INTER_NEAREST, 0)
    if max(*grey.shape, *warp.size) >= _LONGEST_SIDE:
        raise RlpluginError(f"a side of {_LONGEST_SIDE} pixels or more is too long to flatten")
    source = image if for_people else grey
    if (step := 1 / scale / zoom) > 1.5:  # Or thin strokes would fall between the samples.
        source = cv2.GaussianBlur(source, (0, 0), step / 2.5)
    warp = Warp(warp.size, warp.nodes * (np.array(grey.shape) / dark.shape)[::-1])
    page = (light.evenly_lit if for_people else legibility.black_on_white)(
        warp.resample(source), flat_paper, height * zoom
    )
    back = -1 if shape.sideways else 0  # Only a reading can tell rows from vertical writing.
    return np.rot90(page, back), warp.turned(back)


def _working_copy(grey: np.ndarray, paper: np.ndarray) -> tuple[float, np.ndarray, np.ndarray, float]:
    """A scale that suits the size of the writing; at that scale, the ink, the paper and a letter's height."""
    area = grey.size * paper.mean()
    least, most = np.sqrt(np.array(_WORKING_AREA) / area)
    scale = min(np.sqrt(0.7e6 / area), np.sqrt(6e6 / grey.size))
    for _ in range(2):
        dark = ink.darkness(ink.shrunk(grey, scale))
        mask = cv2.resize(paper, dark.shape[::-1], interpolation=cv2.INTER_NEAREST_EXACT)
        height = ink.letter_height(ink.strokes(dark * mask)) or _WORKING_LETTER
        found = scale, dark, mask, height
        if 0.8 < _WORKING_LETTER / height < 1.25:
            break
        scale = float(np.clip(scale * _WORKING_LETTER / height, least, min(most, np.sqrt(6e6 / grey.size))))
    return found
