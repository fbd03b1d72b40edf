"""Lays out the terms of a formula, in any font or by pen."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, pick, weighted
from scripts.training.drawing.words import Typeface
from scripts.training.page_map.lettering import Run, Type, bar, beside, stacked

_FACES = [
    Typeface(name, "latin")
    for name in (
        "cmunti",
        "cmunrm",
        "FreeSerifItalic",
        "LiberationSerif-Italic",
        "DejaVuSans-Oblique",
        "DejaVuSerif",
        "Carlito-Regular",
        "LiberationSans-Regular",
    )
]
_SYMBOLS = (
    *"abcfghkmnpqrtuvxyzABEFILMNT1122345αβλμπσθΔΩ",
    "10",
    "12",
    "100",
    "dx",
    "2a",
    "sin",
    "log",
    "f(x)",
    "(n+1)",
    "(a−b)",
)


class FormulaSetter:
    """One formula's typeface and habits of spacing."""

    def __init__(self, rng: Rng, like: Type) -> None:
        self.rng, self.type = (
            rng,
            replace(like, hand=replace(like.hand, script="latin", face=pick(rng, _FACES))),
        )
        self.thickness = like.hand.pen or max(1.2, like.body * rng.uniform(0.05, 0.17))
        self.air, self.gap, self.overhang = (
            rng.uniform(0.15, 0.7),
            rng.uniform(0.12, 0.6),
            rng.uniform(0, 0.7),
        )
        self.shrink, self.budget = pick(rng, [0.72, 0.85, 1, 1]), 26

    def sum(self, body: float, depth: int) -> Run:
        parts = [self.term(body, depth)]
        for _ in range(pick(self.rng, [0, 1, 1, 2, 3]) if self.budget > 0 else 0):
            parts += [
                self.sign(pick(self.rng, "+−−×"), body),
                self.term(body, depth - int(self.rng.integers(2))),
            ]
        return beside(parts, self.air * body)

    def sign(self, sign: str, body: float) -> Run:
        if sign in "+×":
            return replace(self.type, body=body).spell(self.rng, sign)
        stroke = self._bar(body * self.rng.uniform(1.1, 1.8))
        if sign == "−":
            return stroke.raised(0.55 * body)
        return stacked([stroke, stroke], [0.35 * body]).raised(0.3 * body)

    def term(self, body: float, depth: int, kinds: tuple[str, ...] = ()) -> Run:
        rng, self.budget = self.rng, self.budget - 1
        if depth <= 0 or self.budget <= 0:
            return self._symbols(body)
        odds = {"symbols": 2.0, "fraction": 5.0, "root": 1.5, "overline": 1.2, "fenced": 1.5, "matrix": 0.8}
        kind = pick(rng, kinds) if kinds else weighted(rng, odds)
        if kind == "symbols":
            return self._symbols(body)
        if kind == "fraction":
            small = max(9, body * self.shrink)
            return self.fraction(self.sum(small, depth - 1), self.sum(small, depth - 1), body)
        if kind == "matrix":
            return self._fenced(self._matrix(body), body)
        inner = self.sum(body, depth - 1)
        if kind == "fenced":
            return self._fenced(inner, body)
        return self._roofed(inner, body, kind == "root")

    def long_term(self, body: float) -> Run:
        """A fraction, root or overline whose bar is as long as a form's rule."""
        rng, self.budget = self.rng, 60
        long = self._long_sum(body, body * rng.uniform(18, 55), nested=pick(rng, [0.15, 0.7]))
        kind = pick(rng, ["above", "above", "below", "root", "overline", "overline"])
        if kind in ("root", "overline"):
            return self._roofed(long, body, kind == "root")
        self.budget = 8
        other = self.sum(body, int(rng.integers(2)))
        return self.fraction(long, other, body) if kind == "above" else self.fraction(other, long, body)

    def braced_sum(self, body: float) -> Run:
        rng, inner = self.rng, self._long_sum(body, body * self.rng.uniform(6, 36))
        brace = np.zeros((max(10, int(body * rng.uniform(0.6, 1.1))), inner.width), np.uint8)
        curl = min(0.2, 0.8 * body / inner.width)
        half = [
            (0, 0),
            (0.3 * curl, 0.36),
            (curl, 0.5),
            (0.5 - curl, 0.5),
            (0.5 - 0.3 * curl, 0.64),
            (0.5, 1),
        ]
        self._draw(brace, half + [(1 - x, y) for x, y in reversed(half)], rng.uniform(1.2, 2.6))
        caption, gaps = self._symbols(max(9, 0.7 * body)), [body * rng.uniform(0.1, 0.5)] * 2
        if rng.random() < 0.4:
            return stacked([caption, Run(brace[::-1], 0), inner], gaps)
        return Run(stacked([inner, Run(brace, 0), caption], gaps).pixels, inner.baseline)

    def arrow(self, body: float) -> Run:
        caption = replace(self.type, body=max(9, 0.7 * body)).words(self.rng, body * self.rng.uniform(4, 22))
        arrow = np.zeros((max(10, int(body)), caption.width + int(2 * body)), np.uint8)
        neck = 1 - 0.6 * body / arrow.shape[1]
        self._draw(arrow, [(0, 0.5), (1, 0.5), (neck, 0), (1, 0.5), (neck, 1)])
        return stacked([caption, Run(arrow[:, :: pick(self.rng, [1, 1, -1])], len(arrow))], [0])

    def _long_sum(self, body: float, width: float, nested: float = 0.15) -> Run:
        """nested: the share of its terms that are more than symbols."""
        parts = [self._symbols(body)]
        while sum(part.width + self.air * body for part in parts) < width:
            depth = int(np.count_nonzero(self.rng.random() < np.array([nested, nested**3])))
            parts += [self.sign(pick(self.rng, "+−"), body), self.term(body, depth)]
        return beside(parts, self.air * body)

    def tall_matrix(self, body: float) -> Run:
        rng, height, rows = self.rng, self.rng.uniform(200, 520), []
        while len(rows) < 2 or sum(row.height + body for row in rows) < height:
            self.budget = 4
            rows.append(self.term(body, 1, ("fraction",)) if rng.random() < 0.7 else self.sum(body, 0))
        column = stacked(rows, [body * rng.uniform(0.2, 1)] * (len(rows) - 1))
        inner = Run(column.pixels, column.height // 2 + int(body / 2))
        if rng.random() < 0.35:
            return self._fenced(inner, body)
        # A small bracket, enlarged, has a heavy stem and long feet.
        stem, foot = int(rng.uniform(3, 16)), int(body * rng.uniform(0.5, 1.6))
        toe, fence = int(rng.uniform(2, stem + 1)), np.zeros((inner.height + 12, stem + foot), np.uint8)
        fence[:, :stem] = fence[:toe] = fence[-toe:] = 255 * self.type.ink
        left, right = (Run(side, inner.baseline + 6) for side in (fence, fence[:, ::-1]))
        return beside([left, inner, right], self.air * body / 2)

    def tall_root(self, body: float) -> Run:
        """A small sign, enlarged, is wide and heavy, and may not quite meet its bar."""
        rng, inner = self.rng, self._tower(body)
        enlarged, room = rng.random() < 0.6, self.gap * body * rng.uniform(1, 4)
        weight = rng.uniform(1, 3) if enlarged else 1
        roof = bar(
            inner.width + body * rng.uniform(0.2, 1), self.thickness * pick(rng, [1, weight]), self.type.ink
        )
        roofed = stacked([roof, inner], [max(3, room)])
        width = roofed.height * rng.uniform(0.15, 0.65) if enlarged else body * rng.uniform(1.2, 2.2)
        sign = np.zeros((roofed.height, int(width)), np.uint8)
        knee, foot = rng.uniform(0.45, 0.7), rng.uniform(0.35, 0.55)
        vertical = not enlarged and rng.random() < 0.6  # As TeX sets its tallest
        if vertical:
            knee, foot = 1 - min(0.5, 4 * body / roofed.height), 1
        top = rng.uniform(0, 0.03) if enlarged and rng.random() < 0.3 else 0
        self._draw(sign, [(0, knee + 0.05), (0.2, knee), (foot, 1), (1, top)], weight)
        self._draw(sign, [(0.2, knee), (foot, 1)], weight * rng.uniform(1, 2.2))
        gap = rng.uniform(2, 14) if enlarged and rng.random() < 0.4 else 0
        middle = roofed.height // 2 + int(body / 2)
        return beside([Run(sign, middle), Run(roofed.pixels, middle)], gap)

    def tall_quotient(self, body: float) -> Run:
        """A tower before a slash, or between angle brackets."""
        rng, inner = self.rng, self._tower(body)
        width = body * rng.uniform(1.2, 2.5) if rng.random() < 0.5 else inner.height * rng.uniform(0.15, 0.45)
        sign, weight = np.zeros((inner.height, int(width)), np.uint8), rng.uniform(1, 3)
        if rng.random() < 0.5:
            self._draw(sign, [(0, 1), (1, 0)], weight)
            return beside([inner, Run(sign, inner.baseline), self.sum(body, 1)], self.air * body)
        self._draw(sign, [(1, 0), (0, 0.5), (1, 1)], weight)
        return beside([Run(sign, inner.baseline), inner, Run(sign[:, ::-1], inner.baseline)], self.air * body)

    def _tower(self, body: float) -> Run:
        """Fractions within fractions, often with a single number over a long bar."""
        rng, height = self.rng, self.rng.uniform(130, 540)
        tower = self._long_sum(body, body * rng.uniform(2, 22))
        for _ in range(4):
            self.budget = 4
            other = self._symbols(body) if rng.random() < 0.5 else self.sum(body, 1)
            sides = (other, tower) if rng.random() < 0.7 else (tower, other)
            tower = self.fraction(*sides, body)
            if rng.random() < 0.5:
                tower = beside([self._symbols(body), self.sign("+", body), tower], self.air * body)
            if tower.height > height:
                break
        return Run(tower.pixels, tower.height // 2 + int(body / 2))

    def fraction(self, above: Run, below: Run, body: float) -> Run:
        gaps = np.maximum(2, self.gap * body * self.rng.uniform(0.7, 1.5, 2))
        whole = stacked([above, self._bar(max(above.width, below.width) + self.overhang * body), below], gaps)
        return Run(whole.pixels, round(above.height + gaps[0] + 0.6 * body))

    def _roofed(self, inner: Run, body: float, is_root: bool) -> Run:
        roofed = stacked([self._bar(inner.width + 0.2 * body), inner], [max(3, self.gap * body)])
        if not is_root:
            return roofed
        sign = np.zeros((roofed.height, int(1.2 * body)), np.uint8)
        self._draw(sign, [(0, 0.62), (0.2, 0.52), (0.48, 1), (1, 0)])
        return beside([Run(sign, roofed.baseline), roofed], 0)

    def _ellipsis(self, body: float) -> Run:
        dot = replace(self.type, body=body).spell(self.rng, ".")
        return beside([dot] * 3, body * self.rng.uniform(0.3, 0.9)).raised(pick(self.rng, [0, 0.45]) * body)

    def _symbols(self, body: float) -> Run:
        if self.rng.random() < 0.04:
            return self._ellipsis(body)
        parts = []
        for _ in range(pick(self.rng, [1, 1, 2, 3])):
            parts.append(replace(self.type, body=body).spell(self.rng, pick(self.rng, _SYMBOLS)))
            if self.rng.random() < 0.25:
                index = replace(self.type, body=max(6, 0.7 * body)).spell(self.rng, pick(self.rng, "2ijn0"))
                parts.append(index.raised(pick(self.rng, [0.9, -0.4]) * body))
        return beside(parts, 0.12 * body)

    def _matrix(self, body: float) -> Run:
        rows, count = self.rng.integers([2, 1], [6, 5])
        left_out = pick(self.rng, [-1, -1, 1])  # The row and the column that dots stand for

        def cell(row: int, column: int) -> Run:
            if left_out in (row, column):
                dots = self._ellipsis(body)
                return dots if column == left_out or rows % 2 else Run(dots.pixels.T, dots.width)
            if self.rng.random() < 0.3:
                return self._symbols(body)
            return replace(self.type, body=body).spell(self.rng, pick(self.rng, "0011ab"))

        cells = [[cell(row, column) for row in range(rows)] for column in range(count)]
        columns = [
            stacked(column, [max(2, 2.6 * body - cell.height) for cell in column[:-1]]) for column in cells
        ]
        return beside(
            [Run(column.pixels, column.height // 2 + int(body / 2)) for column in columns], 1.8 * body
        )

    def _fenced(self, inner: Run, body: float) -> Run:
        bow = [(1 - np.sin(t) ** 0.6, t / np.pi) for t in np.linspace(0, 3.1415, 12)]
        shapes = [[(1, 0), (0, 0), (0, 1), (1, 1)]] * 4 + [[(0.5, 0), (0.5, 1)]] * 3 + [bow]
        shapes.append([(1, 0), (0.5, 0.04), (0.5, 0.46), (0, 0.5), (0.5, 0.54), (0.5, 0.96), (1, 1)])
        spare = int(body * self.rng.uniform(0.1, 0.6))
        fence = np.zeros((inner.height + 2 * spare, max(6, int(body * self.rng.uniform(0.4, 1)))), np.uint8)
        self._draw(fence, pick(self.rng, shapes), self.rng.uniform(1, 2))
        baseline = inner.baseline + spare
        return beside([Run(fence, baseline), inner, Run(fence[:, ::-1], baseline)], self.air * body / 2)

    def _bar(self, width: float) -> Run:
        return bar(width, self.thickness, self.type.ink)

    def _draw(self, pixels: np.ndarray, path: list, weight: float = 1) -> None:
        points = np.round(1 + np.array(path) * (np.array(pixels.shape[::-1]) - 3)).astype(np.int32)
        cv2.polylines(
            pixels,
            [points],
            False,
            int(255 * self.type.ink),
            max(1, round(weight * self.thickness - 0.6)),
            cv2.LINE_AA,
        )
