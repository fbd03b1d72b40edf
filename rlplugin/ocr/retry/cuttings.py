"""An entry cut out of the page: deskewed, black on white and of a standard size."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import cv2
import numpy as np

from rlplugin.ocr.reading import Box
from rlplugin.ocr.retry.entries import Entry
from rlplugin.ocr.survey.glyphs import Glyphs
from rlplugin.ocr.survey.page_survey import Survey

# In pixels of the cutting.
TYPE_HEIGHT = 30  # Of a capital: about 11 points at 300 dpi. From 20 to 36 read alike.
_COMB_GAP = 4
_HALO = 7  # What is kept around a stroke, since the map of glyphs is coarse.

REPEATS = 3  # An engine misreads a character that stands alone, but not a word of several.

_RIM = 0.12  # In heights of the text: what is cut out around an entry.
_SPECK = 0.25  # Likewise: the size of a speck at most, and its distance from an entry.
_HEADING = 2  # Times the usual size of type.
_WHITE = 0.85  # Of the way from ink to paper: what is lighter is paper.


@dataclass(frozen=True)
class Cutting:
    """baseline: a row of `pixels`. source: what they show of the deskewed page.

    backwards: they run against the deskewed page's x or, for turned type, its y.
    """

    entry: Entry
    pixels: np.ndarray
    baseline: int
    source: Box
    backwards: bool

    def part(self, start: float, end: float) -> Box:
        """The entry's ink between two columns of `pixels`, on the deskewed page."""
        whole, axis = self.entry.box, int(bool(self.entry.turn))
        first, last = self.source[axis::2][:: -1 if self.backwards else 1]
        ends = np.interp((start, end), (0, self.pixels.shape[1]), (first, last))
        low, high = sorted(np.clip(ends, whole[axis], whole[axis + 2]).round().astype(int).tolist())
        return whole._replace(top=low, bottom=high) if axis else whole._replace(left=low, right=high)


def cut_out(entries: Sequence[Entry], survey: Survey) -> list[Cutting]:
    sizes = [_type_size(entry, survey) for entry in entries]
    if survey.deskewing.mirrored:
        # An Arabic word's height depends on its letters more than on the size of its type.
        usual = median(sizes)
        sizes = [size if size > _HEADING * usual else usual for size in sizes]
    return [_cut(entry, TYPE_HEIGHT / size, survey) for entry, size in zip(entries, sizes, strict=True)]


def _top_and_foot(entry: Entry, glyphs: Glyphs) -> tuple[float, float]:
    _, tops, _, bottoms = glyphs.boxes[entry.marks].T
    tall = bottoms - tops >= 0.6 * (bottoms - tops).max()
    return float(tops[tall].min()), float(np.median(bottoms[tall]))


def _type_size(entry: Entry, survey: Survey) -> float:
    top, foot = _top_and_foot(entry, survey.glyphs)
    # A word of small letters alone must not be blown up to the size of capitals.
    return max(entry.box.width if entry.turn else foot - top, 0.75 * survey.height)


def _cut(entry: Entry, scale: float, survey: Survey) -> Cutting:
    rim = max(2, _RIM * survey.height)
    whole = _with_specks(entry, survey) if survey.deskewing.mirrored else entry
    source = whole.box.grown(rim, rim)
    foot = _top_and_foot(entry, survey.glyphs)[1]
    pixels = _entry_alone(whole, survey.glyphs, *views(source, scale, survey))
    if entry.slots:
        spans = (scale * (np.array(part[::2]) - source.left) for part in entry.slots)
        columns = [
            np.arange(round(left - _COMB_GAP / 2), round(right + _COMB_GAP / 2)) for left, right in spans
        ]
        pixels = pixels.take(np.concatenate(columns), axis=1, mode="clip")
    elif entry.is_lone:
        pixels = np.tile(pixels, REPEATS)
    if survey.deskewing.mirrored:
        pixels = pixels[:, ::-1]
    if entry.turn:
        pixels = np.rot90(pixels, -entry.turn // 90)
        return Cutting(entry, pixels, round(len(pixels) - rim * scale), source, entry.turn == 90)
    return Cutting(entry, pixels, round((foot - source.top) * scale), source, survey.deskewing.mirrored)


def _with_specks(entry: Entry, survey: Survey) -> Entry:
    """An Arabic letter's dot can be as small as a speck."""
    glyphs, reach = survey.glyphs, _SPECK * survey.height
    near = np.array(glyphs.under(entry.box.grown(0, reach)), int)
    small = (glyphs.boxes[near, 2:] - glyphs.boxes[near, :2]).max(axis=1, initial=0) < reach
    return Entry.of(np.union1d(entry.marks, near[small & ~glyphs.is_type[near]]), glyphs)


def views(source: Box, scale: float, survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    """A part of the deskewed page, and of the map of its glyphs."""
    grey, glyphs = survey.grey, survey.glyphs
    size = max(1, round(source.width * scale)), max(1, round(source.height * scale))
    back, corner, inverse = survey.deskewing.matrix.T, np.array(source[:2], float), cv2.WARP_INVERSE_MAP
    to_page = np.column_stack([back / scale, back @ corner])
    to_map = np.column_stack([np.eye(2) / scale, corner - glyphs.origin]) * glyphs.scale
    to_map[:, 2] -= (1 - glyphs.scale) / 2  # A pixel of the map has its centre among several of the page's.
    return (
        cv2.warpAffine(grey, to_page, size, None, inverse | cv2.INTER_CUBIC, cv2.BORDER_REPLICATE),
        cv2.warpAffine(glyphs.labels, to_map, size, None, inverse | cv2.INTER_NEAREST),
    )


def _entry_alone(entry: Entry, glyphs: Glyphs, pixels: np.ndarray, labels: np.ndarray) -> np.ndarray:
    own = np.isin(labels, entry.marks)
    if glyphs.light[entry.marks].mean() > 0.5:
        pixels = cv2.bitwise_not(pixels)
    if not own.any() or own.all():
        return pixels
    ink, paper = float(np.quantile(pixels[own], 0.1)), float(np.median(pixels[~own]))
    stretched = np.clip((pixels - ink) * 255 / max(_WHITE * (paper - ink), 16), 0, 255).astype(np.uint8)
    near = cv2.dilate(own.view(np.uint8), np.ones((_HALO, _HALO), np.uint8)).view(bool)
    stretched[~near | ((labels > 0) & ~own)] = 255
    return stretched
