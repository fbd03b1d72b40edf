"""Moves pixels towards the paper's tone, in the image's own format."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import cv2
import numpy as np

from rlplugin.image.raster import Raster
from rlplugin.image.tones import paper_tone

_LEAST_GAP = 24  # Rows. Skipping fewer saves less than another pass costs.
_PATCH = np.ones((5, 5), np.uint8)  # A tenth of an inch: wider than a line, and lower than a cell.
_AROUND = np.ones((101, 101), np.uint8)  # Two inches.
_DENSE = 0.42  # The erased share of a page, from which its lines may pass for the paper.
_GRAIN = 16  # Of 255, by which the lightest of nine pixels of paper may pass their median.
_OTHER_TONE = 14  # Of 255. Grain and a camera's halo stay below it.

# The tone of blank paper at places in a strip of rows, counted row by row from its start.
Paper = Callable[[slice, np.ndarray], np.ndarray]


def erase(raster: Raster, remainder: np.ndarray, paper: Paper) -> tuple[Any, np.ndarray]:
    """A copy in which each pixel is `paper + (pixel - paper) * remainder / 255`, and where it differs."""
    cleaned, changed = raster.copy(), np.zeros(raster.shape, bool)
    for strip in raster.strips():
        for rows in _touched_bands(remainder, strip):
            places = np.flatnonzero(remainder[rows] < 255)
            samples = np.array(raster.read(rows), order="C")
            pixels = samples.reshape(-1, samples.shape[2])
            before = pixels.take(places, axis=0)
            tones, blank = raster.tones(before), paper(rows, places)
            share = remainder[rows].take(places)[:, None] / np.float32(255)
            after = raster.nearest_samples(blank + (tones - blank) * share, samples.dtype)
            differs = reduce(np.logical_or, (raster.tones(after) != tones).T)
            places = places.compress(differs)
            _as_items(pixels).put(places, _as_items(after).compress(differs))
            changed[rows].ravel()[places] = True
            raster.write(cleaned, rows, samples)
    return cleaned, changed


def plain_paper(raster: Raster, row: int, column: int) -> Paper:
    """Paper that is everywhere like this one pixel."""
    tone = raster.tones(raster.read(slice(row, row + 1))[0, column])
    exact = tone.astype(np.result_type(tone, np.float32))
    return lambda rows, places: exact


def shaded_paper(raster: Raster, dpi: float, remainder: np.ndarray) -> Paper:
    """Paper whose tone varies over the page. Each channel has its own, alpha included."""
    step = max(1, round(dpi / 50))
    small = raster.to_bytes(raster.tones(raster.thumbnail(step)))
    if np.mean(remainder[::step, ::step] < 128) > _DENSE:
        lightest = cv2.dilate(small, _PATCH[:3, :3]).reshape(small.shape)
        lift = np.median(lightest, axis=(0, 1)) - np.median(small, axis=(0, 1))
        small = lightest if lift.max() > _GRAIN else small  # Grain alone would leave a pale ghost.
    tone = np.dstack([_ground(small[..., i], dpi / step) for i in range(small.shape[2])])
    cells = tone.reshape(-1, tone.shape[2]) * np.float32(raster.white) / np.float32(255)
    down, across = (np.arange(length, dtype=np.int32) // step for length in raster.shape)

    def at(rows: slice, places: np.ndarray) -> np.ndarray:
        return cells.take((down[rows, None] * np.int32(tone.shape[1]) + across).take(places), axis=0)

    return at


def _ground(channel: np.ndarray, dpi: float) -> np.ndarray:
    """The paper's tone, but a tinted cell's own right up to its edges, which the median would round off."""
    paper = paper_tone(channel, dpi)
    patches = cv2.morphologyEx(cv2.morphologyEx(channel, cv2.MORPH_CLOSE, _PATCH), cv2.MORPH_OPEN, _PATCH)
    # A camera's halos around close strokes also make a patch, but an uneven one, brighter than paper.
    patches = np.minimum(patches, cv2.dilate(paper, _AROUND))
    even = cv2.blur((cv2.absdiff(patches, channel) < _OTHER_TONE / 2).astype(np.float32), _PATCH.shape) > 0.5
    tinted = even & (cv2.absdiff(patches, paper) > _OTHER_TONE)
    ground = np.where(tinted, patches, paper)
    # A border between two tones takes the lighter.
    near = _PATCH[:3, :3]
    return np.where(cv2.dilate(tinted.view(np.uint8), near), cv2.dilate(ground, near), ground)


def _touched_bands(remainder: np.ndarray, strip: slice) -> list[slice]:
    """The strip's runs of rows that have anything to erase. Horizontal ruling leaves most rows alone."""
    touched = np.flatnonzero(remainder[strip].min(axis=1) < 255) + strip.start
    runs = np.split(touched, np.flatnonzero(np.diff(touched) > _LEAST_GAP) + 1)
    return [slice(int(run[0]), int(run[-1]) + 1) for run in runs if run.size]


def _as_items(pixels: np.ndarray) -> np.ndarray:
    """A view with one item for each pixel, which numpy indexes several times as fast as rows."""
    return np.ascontiguousarray(pixels).view(f"V{pixels.shape[1] * pixels.itemsize}").ravel()
