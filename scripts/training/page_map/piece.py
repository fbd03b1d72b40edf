"""A piece of a page in layers, and the strokes that blocks draw on it. Sizes are in pixels at 300 dpi."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, smooth_wave, weighted
from scripts.training.page_map.lettering import Run, Type

# The layers. WRITING is all that must stay. HORIZONTAL and VERTICAL are the bands in which lines run.
WRITING, LINES, TINT, HORIZONTAL, VERTICAL, OBJECTS = range(6)
CHART, STRIKE, UNCHECKED, CHECKED = range(1, 5)  # What OBJECTS holds.
_PATTERNS = {"solid": 80.0, "worn": 6.0, "dashed": 5.0, "dotted": 5.0, "double": 4.0}


@dataclass(frozen=True)
class Stroke:
    """How a line is printed. ink: 0 to 1. period: of dots and dashes. spread: widens a double line."""

    thickness: float
    ink: float = 1
    pattern: str = "solid"
    period: float = 12
    spread: float = 0

    @property
    def solid(self) -> "Stroke":
        return self if self.pattern == "worn" else replace(self, pattern="solid")


@dataclass(frozen=True)
class Style:
    """What a block is drawn in: its printed text, the entries filled in, and its lines."""

    text: Type
    entry: Type
    stroke: Stroke


def random_stroke(rng: Rng, ink: float, thinnest: float) -> Stroke:
    thickness = max(thinnest, rng.triangular(1, 2.6, 6) if rng.random() < 0.92 else rng.uniform(6, 13))
    pattern = weighted(rng, _PATTERNS) if thickness < 6 else "solid"
    period = thickness * rng.uniform(1.9, 4.5) if pattern == "dotted" else log_uniform(rng, 9, 45)
    return Stroke(max(thickness, 2 * (pattern == "dotted")), ink, pattern, max(period, 5))


class Piece:
    """What is drawn past its edges is cut off."""

    def __init__(self, layers: np.ndarray) -> None:
        self.layers = layers
        _, self.height, self.width = layers.shape

    @classmethod
    def blank(cls, width: float, height: float) -> "Piece":
        return cls(np.zeros((OBJECTS + 1, max(1, int(height)), max(1, int(width))), np.uint8))

    def part(self, left: float, top: float, width: float, height: float) -> "Piece":
        rows, columns = (
            slice(max(0, int(at)), max(0, int(at + size))) for at, size in ((top, height), (left, width))
        )
        return Piece(self.layers[:, rows, columns])

    def between(self, left: float, top: float, right: float, bottom: float) -> "Piece":
        return self.part(left, top, right - left, bottom - top)

    def note(self, kind: int, left: float, top: float, right: float, bottom: float) -> None:
        """Say which object lies there."""
        self.between(left + 0.5, top + 0.5, right + 1.5, bottom + 1.5).layers[OBJECTS] = kind

    def paste(self, other: "Piece", left: float, top: float) -> None:
        for layer, pixels in enumerate(other.layers):
            self.add(layer, pixels, left, top)

    def add(self, layer: int, pixels: np.ndarray, left: float, top: float) -> None:
        x, y = round(left), round(top)
        pixels = pixels[max(0, -y) : max(0, self.height - y), max(0, -x) : max(0, self.width - x)]
        if pixels.size:
            area = self.layers[layer, max(0, y) :, max(0, x) :][: len(pixels), : pixels.shape[1]]
            np.maximum(area, pixels, out=area)

    def write(self, run: Run, left: float, baseline: float) -> float:
        """Answers the run's right edge."""
        self.add(WRITING, run.pixels, left, baseline - run.baseline)
        return left + run.width

    def cover(self, pixels: np.ndarray, left: float, top: float) -> None:
        """Lay a dark bar or a picture over whatever is there. Lines along its edge become part of it."""
        height, width = pixels.shape
        rim = self.part(left - 4, top - 4, width + 8, height + 8).layers
        np.maximum(rim[WRITING], rim[LINES], out=rim[WRITING])
        rim[HORIZONTAL] = rim[VERTICAL] = 0
        self.part(left, top, width, height).layers[:] = 0
        self.add(WRITING, pixels, int(left), int(top))

    def tint(self, left: float, top: float, width: float, height: float, darkness: float) -> None:
        self.part(left, top, width, height).layers[TINT] = int(255 * darkness)

    def horizontal(self, rng: Rng, y: float, left: float, right: float, stroke: Stroke) -> None:
        left, right, half = max(0, round(left)), min(self.width, round(right)), stroke.thickness / 2
        if right <= left:
            return
        apart = stroke.thickness * 0.9 + 1 + stroke.spread if stroke.pattern == "double" else 0
        top = int(y - half - apart) - 2
        distance = np.abs(np.abs(np.arange(top, y + half + apart + 3) - y) - apart)
        ink = np.outer(np.clip(half + 0.5 - distance, 0, 1), _pattern(rng, stroke, right - left))
        self.add(LINES, (ink * (255 * stroke.ink)).astype(np.uint8), left, top)
        self.band(y, left, right, stroke.thickness + 2 * apart)

    def band(self, y: float, left: float, right: float, thickness: float) -> None:
        half = max(2, thickness / 2 + 1)
        top = int(y - half) - 1
        rows = 255 * np.clip(half + 0.5 - np.abs(np.arange(top, y + half + 2) - y), 0, 1)
        self.add(
            HORIZONTAL,
            np.repeat(rows.astype(np.uint8)[:, None], max(1, round(right - left)), axis=1),
            left,
            top,
        )

    def vertical(self, rng: Rng, x: float, top: float, bottom: float, stroke: Stroke) -> None:
        left = int(x) - 24
        turned = Piece.blank(min(bottom, self.height), 48)
        turned.horizontal(rng, x - left, top, bottom, stroke)
        start = max(0, int(top) - 1)
        self.add(LINES, turned.layers[LINES, :, start:].T, left, start)
        self.add(VERTICAL, turned.layers[HORIZONTAL, :, start:].T, left, start)

    def box(
        self,
        rng: Rng,
        left: float,
        top: float,
        right: float,
        bottom: float,
        stroke: Stroke,
        radius: float = 0,
    ) -> None:
        inset = radius or -stroke.thickness / 2
        stroke = stroke.solid if radius else stroke
        for y in (top, bottom):
            self.horizontal(rng, y, left + inset, right - inset + 1, stroke)
        for x in (left, right):
            self.vertical(rng, x, top + inset, bottom - inset + 1, stroke)
        for eighth in range(8 if radius else 0):
            angles = np.linspace(eighth, eighth + 1, 5) * np.pi / 4
            x = right - radius if np.cos(angles[2]) > 0 else left + radius
            y = bottom - radius if np.sin(angles[2]) > 0 else top + radius
            self.path(np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]), stroke)

    def path(self, points: np.ndarray, stroke: Stroke) -> None:
        """A solid line through the points. Its band is that of the nearer direction."""
        wide, tall = np.abs(points[-1] - points[0])
        self.trace(LINES, points, stroke.thickness, stroke.ink)
        self.trace(HORIZONTAL if wide >= tall else VERTICAL, points, max(4, stroke.thickness + 2), 1)

    def trace(self, layer: int, points: np.ndarray, thickness: float, ink: float) -> None:
        self.traces(layer, [points], thickness, ink)

    def traces(self, layer: int, paths: list[np.ndarray], thickness: float, ink: float) -> None:
        if not paths:
            return
        points = np.vstack(paths)
        corner = np.floor(points.min(axis=0) - thickness - 2).clip(0)
        size = np.minimum(points.max(axis=0) + thickness + 3, (self.width, self.height)) - corner
        if size.min() < 1:
            return
        drawn = np.zeros(size[::-1].astype(int), np.uint8)
        sixteenths = [np.round((path - corner) * 16).astype(np.int32) for path in paths]
        cv2.polylines(drawn, sixteenths, False, int(255 * ink), max(1, round(thickness - 1)), cv2.LINE_AA, 4)
        self.add(layer, drawn, *corner)


def _pattern(rng: Rng, stroke: Stroke, length: int) -> np.ndarray:
    along = np.arange(length) % stroke.period
    if stroke.pattern == "dotted":
        return np.clip(stroke.thickness - along, 0, 1)
    if stroke.pattern == "dashed":
        return np.clip(0.65 * stroke.period - along, 0, 1)
    if stroke.pattern == "worn":
        return np.clip(
            0.8 + 0.25 * smooth_wave(rng, length, stroke.period / 2) + 0.2 * smooth_wave(rng, length, 120),
            0,
            1,
        )
    return np.ones(length)
