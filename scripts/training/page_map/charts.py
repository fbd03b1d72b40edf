"""Charts, in the styles of plotting programs, spreadsheets and old print. All of one stays."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_wave, weighted
from scripts.training.page_map.lettering import Run, Type, latin_like
from scripts.training.page_map.piece import CHART, WRITING, Piece, Stroke, Style

_AROUND = 10  # Pixels beyond the axes that belong to the chart, for its ticks.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_RING = np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 13)), np.sin(np.linspace(0, 2 * np.pi, 13))])
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)], float)
_MARKERS = (_RING, _RING, _SQUARE, np.array([(0, -1), (1, 1), (-1, 1), (0, -1)], float))


@dataclass(frozen=True)
class Axes:
    """A plot's area. Points in it run from 0 to 1 along its categories, and along its values."""

    piece: Piece
    left: float
    top: float
    width: float
    height: float
    sideways: bool

    def place(self, points: np.ndarray | list) -> np.ndarray:
        across, up = np.array(points, float).T[:: -1 if self.sideways else 1]
        return np.column_stack([self.left + across * self.width, self.top + (1 - up) * self.height])

    def line(self, points: np.ndarray | list, stroke: Stroke) -> None:
        path = self.place(points)
        if stroke.pattern == "solid":
            for start, end in pairwise(path):
                self.piece.trace(WRITING, np.array([start, end]), stroke.thickness, stroke.ink)
            return
        along = np.append(0, np.cumsum(np.hypot(*np.diff(path, axis=0).T)))
        dash = 0.6 * stroke.period if stroke.pattern == "dashed" else 1
        starts = np.arange(0, along[-1], stroke.period)[:, None] + (0, dash)
        dashes = np.dstack([np.interp(starts, along, side) for side in path.T])
        self.piece.traces(WRITING, list(dashes), stroke.thickness, stroke.ink)

    def rectangle(self, start: float, end: float, low: float, high: float, stroke: Stroke) -> None:
        self.line([(start, low), (start, high), (end, high), (end, low), (start, low)], stroke)

    def fill(self, start: float, end: float, low: float, high: float, ink: float, hatch: int = 0) -> None:
        corners = self.place([(start, low), (end, high)])
        area = self.piece.between(*corners.min(axis=0), *corners.max(axis=0)).layers[WRITING]
        area[:] = int(255 * ink)
        if hatch:
            area[np.add.outer(np.arange(len(area)), np.arange(area.shape[1])) % hatch < 3] = 230

    def markers(self, rng: Rng, points: np.ndarray, ink: float) -> None:
        shape, size = pick(rng, _MARKERS), rng.uniform(4, 13)
        size, pen = pick(rng, [(size, 3), (size / 2, size + 2)])  # Hollow or solid
        for centre in self.place(points):
            self.piece.trace(WRITING, centre + size * shape, pen, ink)


Series = Callable[[Rng, Axes, np.ndarray, Callable[[], Stroke]], None]


def chart(rng: Rng, piece: Piece, style: Style, left: float, top: float, width: float, height: float) -> None:
    """The plot's area is given, and may reach past the piece. Its labels stand outside that."""
    series = weighted(rng, _SERIES)
    axes = Axes(piece, left, top, width, height, series in (_bars, _boxes) and rng.random() < 0.25)
    text = latin_like(rng, replace(style.text, hand=replace(style.text.hand, pen=0)))
    text = replace(text, body=min(max(text.body, 11), 30, height / 16))
    count = int(np.clip(rng.integers(3, 13), 3, max(3, (height if axes.sideways else width) / 5 / text.body)))
    margin = 0.5 / count if series in (_bars, _boxes) else pick(rng, [0, 0.045, 0.045, 0.5 / count])
    places = np.linspace(margin, 1 - margin, count)
    steps = int(np.clip(rng.integers(3, 11), 3, max(3, height / 3.2 / text.body)))
    low, high = pick(rng, [(0, 1), (0, rng.uniform(0.85, 1)), (rng.uniform(0, 0.15), rng.uniform(0.85, 1))])
    values = np.linspace(low, high, steps)
    thinnest = min(style.stroke.thickness, 2)
    _frame(rng, axes, places, values, Stroke(rng.uniform(thinnest, 4.5), text.ink), style.stroke.ink)
    _labels(rng, axes, places, values, text, style.text)
    thickness, black = rng.triangular(thinnest, 4, 9), rng.random() < 0.45

    def next_stroke() -> Stroke:
        pattern = weighted(rng, {"solid": 8.0, "dashed": 1.2, "dotted": 0.5})
        period = max(8, thickness * (rng.uniform(4, 8) if pattern == "dashed" else 2.6))
        return Stroke(thickness, text.ink * (1 if black else rng.uniform(0.4, 1)), pattern, period)

    series(rng, axes, places, next_stroke)
    if rng.random() < 0.15:  # A mean or a limit, or another series
        level = rng.uniform(0.2, 0.9)
        if rng.random() < 0.5:
            axes.line([(0, level), (1, level)], next_stroke())
        else:
            _curves(rng, axes, places, next_stroke)
    if rng.random() < 0.25 and min(width, height) > 20 * text.body:
        _legend(rng, axes, style.text.sized(text.body / style.text.body), next_stroke)
    piece.note(CHART, left - _AROUND, top - _AROUND, left + width + _AROUND, top + height + _AROUND)


def pie(rng: Rng, piece: Piece, style: Style, left: float, top: float, width: float, height: float) -> None:
    radius, text = min(width, height, 900) / 2, latin_like(rng, style.text)
    middle, plain, pen = np.array([left, top]) + radius, rng.random() < 0.35, rng.uniform(2, 5)
    cuts = np.sort(rng.uniform(0, 2 * np.pi, rng.integers(2, 8)))
    for start, end in pairwise([*cuts, cuts[0] + 2 * np.pi]):
        turns = np.linspace(start, end, 31)
        arc = radius * np.column_stack([np.cos(turns), np.sin(turns)])
        wedge = middle + np.vstack([(0, 0), arc, (0, 0)])
        _shade(piece, wedge, 0 if plain else rng.uniform(0.1, 0.8))
        piece.trace(WRITING, wedge, pen, text.ink)
        share = text.spell(rng, f"{round(50 * (end - start) / np.pi)}%")
        place = middle + arc[15] * pick(rng, [0.65, 1 + 60 / radius]) - (share.width / 2, 0)
        piece.write(share, *place)
    piece.note(CHART, *(middle - radius - _AROUND), *(middle + radius + _AROUND))


def _shade(piece: Piece, outline: np.ndarray, ink: float) -> None:
    shaded = np.zeros((piece.height, piece.width), np.uint8)
    piece.add(WRITING, cv2.fillPoly(shaded, [outline.round().astype(np.int32)], int(255 * ink)), 0, 0)


def _frame(rng: Rng, axes: Axes, places: np.ndarray, values: np.ndarray, stroke: Stroke, pale: float) -> None:
    """Gridlines, axes and ticks."""
    grid = weighted(rng, {"none": 4.0, "values": 2.5, "both": 3.5})
    pattern = weighted(rng, {"solid": 8.0, "dashed": 1.0, "dotted": 1.0})
    ink = pick(rng, [pale, min(pale, rng.uniform(0.15, 0.5))])
    fine = Stroke(stroke.thickness * rng.uniform(0.6, 1), ink, pattern, rng.uniform(8, 18))
    if rng.random() < 0.1:
        axes.piece.tint(axes.left, axes.top, axes.width, axes.height, rng.uniform(0.05, 0.3))
    for value in values if grid != "none" else ():
        axes.line([(0, value), (1, value)], fine)
    for place in places if grid == "both" else ():
        axes.line([(place, 0), (place, 1)], fine)
    sides = weighted(rng, {5: 4.5, 3: 4.5, 2: 1.0 * (grid != "none")})
    axes.line([(1, 0), (0, 0), (0, 1), (1, 1), (1, 0)][:sides], stroke)
    length = rng.uniform(6, 18) * weighted(rng, {-1: 6.5, 1: 2.0, 0: 1.5})
    minor = pick(rng, [1, 1, 1, 1, 2, 5])
    for along, (marks, size) in enumerate(((places, axes.height), (values, axes.width))):
        for number, mark in enumerate(np.linspace(marks[0], marks[-1], (len(marks) - 1) * minor + 1)):
            tick = np.array([(mark, 0), (mark, length / size / (2 if number % minor else 1))])
            if length and sides > 2:
                axes.line(tick[:, ::-1] if along else tick, stroke)


def _labels(rng: Rng, axes: Axes, places: np.ndarray, values: np.ndarray, text: Type, words: Type) -> None:
    piece, gap, words = axes.piece, rng.uniform(16, 34), replace(words, body=text.body)
    below, beside = (values, places) if axes.sideways else (places, values)
    widest, kind = 0, weighted(rng, {"numbers": 6.0, "months": 1.5, "words": 2.5})
    for along, marks in enumerate((below, beside)):
        is_value = along != axes.sideways
        names = _scale(rng, len(marks)) if is_value or kind == "numbers" else _MONTHS
        for name, mark in zip(names, marks, strict=False):
            run = words.word(rng) if kind == "words" and not is_value else text.spell(rng, name)
            if along:
                widest, y = max(widest, run.width), axes.top + (1 - mark) * axes.height
                piece.add(WRITING, run.pixels, axes.left - gap - run.width, y - run.height / 2)
                continue
            run = _turned(run) if run.width > axes.width / len(marks) else run
            x = axes.left + mark * axes.width - run.width / 2
            piece.add(WRITING, run.pixels, x, axes.top + axes.height + gap)
    middle = axes.left + axes.width / 2
    for y in (axes.top - gap, axes.top + axes.height + gap + 4.2 * text.body):
        if rng.random() < 0.5:
            run = words.words(rng, axes.width * rng.uniform(0.1, 0.6))
            piece.write(run, middle - run.width / 2, y)
    if rng.random() < 0.6:
        run = _turned(words.words(rng, axes.height * rng.uniform(0.1, 0.6)))
        x = axes.left - 1.6 * gap - widest - run.width
        piece.add(WRITING, run.pixels, x, axes.top + (axes.height - run.height) / 2)


def _scale(rng: Rng, count: int) -> list[str]:
    step = pick(rng, [1, 1, 1, 2, 2, 5, 10, 10, 20, 25, 50, 100, 500, 1000, 0.1, 0.2, 0.5])
    first = pick(rng, [0, 0, 0, 1, 1, 2, -2, 2010 * (step == 1)])
    unit = pick(rng, [""] * 9 + ["%"])
    return [f"{(first + number) * step:.{int(step < 1)}f}{unit}" for number in range(count)]


def _turned(run: Run) -> Run:
    return Run(np.rot90(run.pixels), run.width)


def _legend(rng: Rng, axes: Axes, text: Type, next_stroke: Callable[[], Stroke]) -> None:
    width, pitch, rows = 13 * text.body, 2.6 * text.body, int(rng.integers(2, 4))
    left, top = axes.left + pick(rng, [20, axes.width - width - 20]), axes.top + 20
    key = Axes(axes.piece, left, top, width, rows * pitch, False)
    if rng.random() < 0.7:
        key.fill(0, 1, 0, 1, 0)
        key.rectangle(0, 1, 0, 1, Stroke(2.5, rng.uniform(0.2, 1)))
    for row in np.arange(rows) + 0.5:
        key.line([(0.05, 1 - row / rows), (0.28, 1 - row / rows)], next_stroke())
        axes.piece.write(text.word(rng), left + 0.33 * width, top + row * pitch + text.body / 2)


def _values(rng: Rng, count: int) -> np.ndarray:
    walk = pick(rng, [rng.random(count), rng.random(count), np.cumsum(rng.normal(0.3, 1, count))])
    low, high = rng.uniform(0.04, 0.3), rng.uniform(0.6, 0.96)
    return low + (high - low) * (walk - walk.min()) / np.ptp(walk)


def _curves(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    kind, marked = weighted(rng, {"straight": 6.0, "smooth": 2.5, "jagged": 1.5}), rng.random() < 0.35
    shaded = rng.random() < 0.12
    along = places if kind == "straight" else np.linspace(places[0], places[-1], 60)
    for _ in range(pick(rng, [1, 1, 2, 2, 3, 4])):
        values, stroke = _values(rng, len(along)), next_stroke()
        if kind == "smooth":
            wave = 0.5 + 0.2 * smooth_wave(rng, 60, rng.uniform(8, 40))
            values = pick(rng, [wave, 0.9 * np.exp(-rng.uniform(1, 9) * along) + 0.05]).clip(0.02, 0.98)
        axes.line(points := np.column_stack([along, values]), stroke)
        if shaded:
            _shade(axes.piece, axes.place([(along[0], 0), *points, (along[-1], 0)]), rng.uniform(0.1, 0.5))
        if marked:
            axes.markers(rng, points[:: 1 if kind == "straight" else 6], stroke.ink)


def _steps(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    for _ in range(pick(rng, [1, 2, 2, 3])):
        along = places if rng.random() < 0.7 else np.sort(rng.uniform(0, 1, rng.integers(4, 25)))
        values = _values(rng, len(along))
        values = np.sort(values)[::-1] if rng.random() < 0.25 else values
        points = np.column_stack([np.repeat(along, 2)[1:], np.repeat(values, 2)[:-1]])
        axes.line(points[:: pick(rng, [1, -1])], next_stroke())


def _bars(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    """Outlined, hatched or filled; alone, side by side, stacked, or touching as in a histogram."""
    count, stacked = pick(rng, [1, 1, 1, 2, 3]), rng.random() < 0.3
    share = pick(rng, [1, 0.8, rng.uniform(0.35, 0.9)]) * (places[1] - places[0])
    width, floor = share if stacked else share / count, np.zeros(len(places))
    look, stroke = weighted(rng, {"outlined": 6.0, "hatched": 1.3, "filled": 2.7}), next_stroke().solid
    opaque, edged, whiskers = rng.random(3) < (0.5, 0.5, 0.15)
    for number in range(count):
        tops = floor + _values(rng, len(places)) / (count if stacked else 1)
        starts = places - share / 2 + (0 if stacked else number * width)
        ink, hatch = rng.uniform(0.2, 1) * (look == "filled"), int(rng.uniform(12, 40)) * (look == "hatched")
        for start, low, high in zip(starts, floor, tops, strict=True):
            if opaque or look != "outlined":
                axes.fill(start, start + width, low, high, ink, hatch)
            if edged or look != "filled":
                axes.rectangle(start, start + width, low, high, stroke)
            if whiskers:
                _whisker(
                    axes, start + width / 2, high, min(1, high + rng.uniform(0.03, 0.1)), width / 5, stroke
                )
        floor = tops if stacked else floor


def _boxes(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    half, stroke = rng.uniform(0.12, 0.4) * (places[1] - places[0]), next_stroke().solid
    stroke = replace(stroke, thickness=min(stroke.thickness, 6))
    whisker = pick(rng, [stroke] * 4 + [replace(stroke, pattern="dashed", period=22)])
    ink, cap = pick(rng, [None, None, 0, rng.uniform(0.1, 0.6)]), pick(rng, [0.5, 0.5, 0.5, 1, 0]) * half
    for place, middle in zip(places, 0.2 + 0.6 * _values(rng, len(places)), strict=True):
        marks = middle + np.cumsum(rng.uniform(0.25, 1, 5)) * rng.uniform(0.04, 0.2)
        least, low, median, high, most = (marks - marks[2] + middle).clip(0.02, 0.98)
        if ink is not None:
            axes.fill(place - half, place + half, low, high, ink)
        axes.rectangle(place - half, place + half, low, high, stroke)
        axes.line([(place - half, median), (place + half, median)], stroke)
        _whisker(axes, place, low, least, cap, whisker)
        _whisker(axes, place, high, most, cap, whisker)
        if rng.random() < 0.2:
            axes.markers(rng, np.array([(place, min(0.98, most + 0.06))]), stroke.ink)


def _error_bars(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    points, stroke = np.column_stack([places, 0.15 + 0.7 * _values(rng, len(places))]), next_stroke().solid
    cap = pick(rng, [0, 1, 1, 1]) * rng.uniform(8, 32) / axes.width
    for place, value in points:
        error = rng.uniform(0.03, 0.28)
        for end in np.clip([value - error, value + error], 0.02, 0.98):
            _whisker(axes, place, value, end, cap, stroke)
    axes.markers(rng, points, stroke.ink)
    if rng.random() < 0.3:
        axes.line(points, next_stroke())


def _whisker(axes: Axes, place: float, start: float, end: float, cap: float, stroke: Stroke) -> None:
    axes.line([(place, start), (place, end)], stroke)
    axes.line([(place - cap, end), (place + cap, end)], stroke.solid)


def _trend(rng: Rng, axes: Axes, places: np.ndarray, next_stroke: Callable[[], Stroke]) -> None:
    """Scattered points, mostly with a straight line through them."""
    for _ in range(pick(rng, [1, 1, 1, 2])):
        ends, stroke = rng.uniform(0, 1, 2), next_stroke()
        along = places if rng.random() < 0.4 else rng.uniform(0.03, 0.97, int(log_uniform(rng, 6, 70)))
        values = np.interp(along, (0, 1), ends) + rng.normal(0, log_uniform(rng, 0.02, 0.3), len(along))
        axes.markers(rng, np.column_stack([along, values.clip(0.04, 0.96)]), stroke.ink)
        if rng.random() < 0.85:
            margin = pick(rng, [0, 0.045])
            axes.line([(margin, ends[0]), (1 - margin, ends[1])], stroke)


_SERIES: dict[Series, float] = {_curves: 5, _steps: 4, _bars: 6, _boxes: 3, _error_bars: 3, _trend: 3}
