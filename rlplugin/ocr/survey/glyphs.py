"""The marks of ink on a page that have the size of type, be they dark on light or light on dark."""

from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.pairs import touching_pairs
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box

_WORKING_HEIGHT = 15  # Pixels that a typical word is high on the map: enough to keep letters apart.

# In heights of the text.
_THICKEST_STROKE = 0.6
_REACH = 3  # A light letter has a piece of plain ground within this distance.
_LOWEST, _TALLEST = 0.42, 2.6
_LOWEST_ARABIC = 0.3
_SMALLEST_DOT = 0.08

# Shares of the paper's tone.
_CONTRAST = 0.25
_DARK_GROUNDS = (0.4, 0.57, 0.75)  # From thin letters on black to letters on grey.

_HEADLINE, _FOOT = 0.8, 0.6  # Of a Devanagari word's width: the ink along its top, and the most at its foot.
_HAIRLINE = 0.4  # Of the contrast of a stem.


@dataclass(frozen=True, eq=False)
class Glyphs:
    """A map of the deskewed page, `scale` times its size, whose pixel (0, 0) lies at `origin`.

    labels: each mark's number; 0 is paper. boxes: (marks, 4), by number, on the deskewed page.
    letters, dots: the numbers of marks that are as high as a letter, and of smaller ones.
    light: by number, whether the mark is lighter than its ground.
    """

    scale: float
    origin: np.ndarray
    labels: np.ndarray
    boxes: np.ndarray
    letters: np.ndarray
    dots: np.ndarray
    light: np.ndarray

    def box(self, number: int) -> Box:
        return Box(*self.boxes[number].tolist())

    def on_map(self, boxes: np.ndarray) -> np.ndarray:
        """Boxes of the deskewed page, in the pixels of `labels`."""
        x, y = self.origin
        return np.maximum(0, np.rint((boxes - (x, y, x, y)) * self.scale)).astype(int)

    def is_tick_box(self, number: int) -> bool:
        """Whether a mark is about square, with ink all round its edge. An O has none in its corners."""
        left, top, right, bottom = self.on_map(self.boxes[number]).tolist()
        own = self.labels[top:bottom, left:right] == number
        if not 0.8 * len(own) < right - left < 1.25 * len(own):
            return False
        return all(edge.any(axis=0).mean() > 0.9 for edge in (own[:2], own[-2:], own.T[:2], own.T[-2:]))

    def has_headline(self, box: Box) -> bool:
        """Whether a word hangs from one straight stroke. Latin letters that touch do so at the foot too."""
        left, top, right, bottom = self.on_map(np.array(box)).tolist()
        ink = self.labels[top:bottom, left:right] > 0
        if not 1 < len(ink) <= ink.shape[1]:
            return False
        along = np.ones((1, round(_HEADLINE * ink.shape[1])), np.uint8)
        rows = np.flatnonzero(
            cv2.erode(ink[: len(ink) // 2 + 1].view(np.uint8), along, borderValue=0).any(axis=1)
        )
        return bool(len(rows) and ink[(rows[0] + 2 * len(ink)) // 3 :].mean(axis=1).max() < _FOOT)

    def covered(self, tokens: Iterable[Token]) -> np.ndarray:
        """By number, whether a mark's centre lies in one of the words."""
        boxes, centres = np.array([each.box for each in tokens], int).reshape(-1, 4), self._centres
        found = np.zeros(len(centres), bool)
        found[touching_pairs(self.on_map(boxes), np.tile(centres, 2))[1]] = True
        return found

    @cached_property
    def _centres(self) -> np.ndarray:
        return centres_of(self.on_map(self.boxes))

    def under(self, box: Box) -> list[int]:
        """The numbers of the marks that reach into a box."""
        return self.pixels_under(box)[0].tolist()

    def pixels_under(self, box: Box) -> tuple[np.ndarray, np.ndarray]:
        """The numbers of the marks that reach into a box, and how many pixels each has there."""
        left, top, right, bottom = self.on_map(np.array(box)).tolist()
        part = self.labels[top : bottom + 1, left : right + 1]
        return np.unique(part[part > 0], return_counts=True)

    @cached_property
    def is_type(self) -> np.ndarray:
        """By number, whether a mark is a letter or a dot."""
        return np.isin(np.arange(len(self.boxes)), np.concatenate([self.letters, self.dots]))


def centres_of(boxes: np.ndarray) -> np.ndarray:
    return (boxes[:, :2] + boxes[:, 2:]) // 2


def find_glyphs(grey: np.ndarray, deskewing: Deskewing, text_height: float) -> Glyphs:
    scale = min(1.0, _WORKING_HEIGHT / text_height)
    height = scale * text_height
    corners = np.array([(x, y) for x in (0, grey.shape[1]) for y in (0, grey.shape[0])]) @ deskewing.matrix.T
    origin, size = corners.min(axis=0), np.maximum(1, np.ceil(scale * np.ptp(corners, axis=0))).astype(int)
    shape = np.maximum(1, np.rint(scale * np.array(grey.shape[::-1]))).astype(int)
    small = cv2.resize(grey, shape.tolist(), interpolation=cv2.INTER_AREA)
    warp = np.column_stack([deskewing.matrix, -scale * origin])
    deskewed = cv2.warpAffine(small, warp, size.tolist(), borderMode=cv2.BORDER_REPLICATE)
    ink, light = _ink(deskewed, height)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    left, top, wide, high, area = stats.T
    boxes = np.rint(
        np.column_stack([left, top, left + wide, top + high]) / scale + np.tile(origin, 2)
    ).astype(int)
    is_light = np.bincount(labels[light], minlength=len(stats)) > 0
    # What is left of a vertical line is thinner than any letter of its height.
    sliver = (high > 1.5 * height) & (wide < 0.25 * height)
    letter = (high >= _LOWEST * height) & (high <= _TALLEST * height) & ~sliver
    dot = (high < _LOWEST * height) & (wide < 2 * height) & (area >= (_SMALLEST_DOT * height) ** 2)
    letter[0] = dot[0] = False
    if deskewing.mirrored:
        # Arabic words reach far above and below their digits. A hamza is as low, but has its letter near.
        low = np.flatnonzero(dot & (high >= _LOWEST_ARABIC * height))
        near = boxes[low] + round(text_height / 2) * np.array([-1, -1, 1, 1])
        alone = np.delete(low, touching_pairs(near, boxes[letter])[0])
        letter[alone], dot[alone] = True, False
    return Glyphs(scale, origin, labels, boxes, np.flatnonzero(letter), np.flatnonzero(dot), is_light)


def _ink(grey: np.ndarray, height: float) -> tuple[np.ndarray, np.ndarray]:
    """The strokes, and those of them that are light on a dark ground."""
    ground = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _square(_THICKEST_STROKE * height))
    paper = float(np.quantile(ground[::8, ::8], 0.95))
    ink = _dark_strokes(grey, ground) & (ground > _CONTRAST * paper)
    light = np.zeros(grey.shape, bool)
    solid = cv2.dilate((ground < max(_DARK_GROUNDS) * paper).view(np.uint8), _square(2 * _REACH * height))
    for outline in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, wide, high = cv2.boundingRect(outline)
        part = np.s_[top : top + high, left : left + wide]
        lighter = (
            cv2.subtract(grey[part], cv2.erode(ground[part], _square(2 * _REACH * height)))
            > _CONTRAST * paper
        )
        for tone in _DARK_GROUNDS:
            slabs, holes = _slabs(grey[part], ground[part], tone * paper, _CONTRAST / 2 * paper, height)
            if (letters := holes & lighter).any():
                # The ground between light letters looks like dark strokes.
                ink[part] &= ~(
                    (slabs | holes) & cv2.dilate(letters.view(np.uint8), _square(2 * height)).view(bool)
                )
                light[part] |= letters
    ink &= ~cv2.dilate(light.view(np.uint8), _square(3)).view(bool)
    return ink | light, light


def _dark_strokes(grey: np.ndarray, ground: np.ndarray) -> np.ndarray:
    """On a page of pale print, thin strokes do not reach `_CONTRAST`."""
    contrast = cv2.divide(cv2.subtract(ground, grey), ground, scale=255)
    ink = contrast > 255 * _CONTRAST
    stems = np.quantile(contrast[ink], 0.75) if ink.any() else 255
    return contrast > min(255 * _CONTRAST, _HAIRLINE * stems)


def _slabs(
    grey: np.ndarray, ground: np.ndarray, tone: float, margin: float, height: float
) -> tuple[np.ndarray, np.ndarray]:
    """The areas darker than `tone` that are thicker than a stroke, and their holes of a letter's size.

    margin: by which a hole must be lighter. A tint close to `tone` has holes of mere grain.
    """
    solid = ground < tone
    if not solid.any():
        return solid, solid
    count, labels = cv2.connectedComponents((grey < tone).view(np.uint8))
    slabs = (np.bincount(labels[solid], minlength=count) > height**2 / 2).take(np.asarray(labels, np.int32))
    outlines, nesting = cv2.findContours(slabs.view(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    holes = np.zeros(grey.shape, np.uint8)
    for number, outline in enumerate(outlines):
        left, top, wide, high = cv2.boundingRect(outline)
        small_hole = nesting[0, number, 3] >= 0 and high < _TALLEST * height
        if small_hole and grey[top : top + high, left : left + wide].max() > tone + margin:
            cv2.fillPoly(holes, [outline], 1)
    return slabs, holes.view(bool)


def _square(side: float) -> np.ndarray:
    return np.ones((round(side) | 1,) * 2, np.uint8)
