"""Formulas, all of whose bars, roots and brackets stay.

Half are laid out here, in any font or by pen; half by matplotlib, as TeX would set them.
"""

from dataclasses import replace
from functools import cache

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, pick, weighted
from scripts.training.drawing.words import Typeface
from scripts.training.page_map.lettering import Run, Type, bar, beside, latin_like, stacked, trimmed
from scripts.training.page_map.piece import WRITING, Piece, Style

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
_TEX_SYMBOLS = (
    *"abcnrstwxyzAKPR123",
    r"\alpha",
    r"\omega",
    r"\mu",
    r"\infty",
    "x_i",
    "n^2",
    "e^{-t}",
    "p(x)",
    "(1-q)",
    "4ac",
    r"\ln z",
    "100",
    r"\partial y",
    r"\cdots",
)
_TEX_FORMULAS = 1500
_TEX_BODY = 22  # The x-height at which they are rendered.


def formulas(rng: Rng, piece: Piece, style: Style) -> float:
    text, y = replace(style.text, body=min(style.text.body, 34)), 5.0
    typeset, gap = rng.random() < 0.45, text.body * rng.uniform(0.7, 3)
    if rng.random() < 0.12:
        text = replace(style.entry, body=text.body)
    for _ in range(rng.integers(1, 4)):
        run = _typeset(rng, text) if typeset else _equation(rng, text)
        if run.width > 1.3 * piece.width:
            shrink = max(1.3 * piece.width / run.width, min(1, 14 / text.body))
            run = Run(cv2.resize(run.pixels, None, fx=shrink, fy=shrink), 0)
        x = rng.uniform(5, 60) if rng.random() < 0.6 else max(5, (piece.width - run.width) / 2)
        piece.add(WRITING, run.pixels, x, y)
        if rng.random() < 0.06:  # A box around a result is a box.
            piece.box(rng, x - 14, y - 12, x + run.width + 14, y + run.height + 12, style.stroke.solid)
        y += run.height + gap
    return y


def matrices(rng: Rng, piece: Piece, style: Style) -> float:
    """Columns of fractions between brackets so tall that their middle looks like a table's upright."""
    body = min(style.text.body, 34)
    setter = _Setter(rng, replace(style.text, body=body))
    parts = [setter.sum(body, 0)] if rng.random() < 0.5 else []
    for _ in range(rng.integers(1, 3)):
        parts += [setter.sign(pick(rng, "=−+"), body)] * bool(parts) + [setter.tall_matrix(body)]
    if rng.random() < 0.5:
        parts += [setter.sign("=", body), setter.sum(body, 1)]
    run = beside(parts, setter.air * body)
    piece.add(WRITING, run.pixels, rng.uniform(5, max(60, piece.width - run.width)), 5)
    return run.height + 10


def annotated(rng: Rng, piece: Piece, style: Style) -> float:
    """Sums with a brace under or over them, and long arrows with a caption."""
    body, y = min(style.text.body, 34), 5.0
    for _ in range(rng.integers(1, 3)):
        setter = _Setter(rng, replace(style.text, body=body))
        middle = setter.braced_sum(body) if rng.random() < 0.7 else setter.arrow(body)
        run = beside([setter.sum(body, 0), middle, setter.sign("+", body), setter.sum(body, 0)], 0.5 * body)
        piece.add(WRITING, run.pixels, (piece.width - run.width) * rng.uniform(0.2, 0.8), y)
        y += run.height + body * rng.uniform(0.7, 3)
    return y


def ruled_off(rng: Rng, piece: Piece, style: Style) -> float:
    """Formulas between a heading's rule and a footnote's, which go although they are near."""
    text, stroke, y = style.text, replace(style.stroke.solid, thickness=min(style.stroke.thickness, 4)), 10.0
    if rng.random() < 0.6:
        y += 2 * text.body
        piece.write(text.words(rng, piece.width * rng.uniform(0.2, 0.7)), 5, y - 0.8 * text.body)
        piece.level(rng, y, 0, piece.width, stroke)
        y += text.body * rng.uniform(2, 4)
    y += formulas(rng, piece.part(0, y, piece.width, piece.height), style) + text.body * rng.uniform(1, 3)
    piece.level(rng, y, 0, piece.width * pick(rng, [1, rng.uniform(0.4, 0.8)]), stroke)
    piece.write(text.words(rng, piece.width * rng.uniform(0.5, 1)), 5, y + text.body * rng.uniform(2.4, 3.4))
    return y + 4 * text.body


def formula(rng: Rng, like: Type, depth: int) -> Run:
    return _Setter(rng, like).term(like.body, depth, ("fraction", "root", "overline"))


def molecule(rng: Rng, piece: Piece, style: Style) -> float:
    """A chemist's rings and bonds."""
    text, bond = latin_like(rng, style.text), style.text.body * rng.uniform(2.2, 4.5)
    thickness, start = min(style.stroke.thickness, 4) + 1, pick(rng, [0, 30])
    for x in np.arange(2.5 * bond, piece.width - 2 * bond, 6.5 * bond):
        corners = pick(rng, [6, 6, 5, 4])
        angles = np.radians(start + np.arange(corners + 1) * 360 / corners)
        spokes = np.column_stack([np.cos(angles), np.sin(angles)]) * bond
        centre = np.array([x, 2.6 * bond])
        if corners > 4:
            piece.trace(WRITING, centre + spokes, thickness, text.ink)
        for index, spoke in enumerate(spokes[:-1]):
            if corners > 4 and index % 2:
                piece.trace(WRITING, centre + 0.8 * spokes[index : index + 2], thickness, text.ink)
            if corners == 4 or rng.random() < 0.4:
                piece.trace(
                    WRITING,
                    centre + np.outer([1, 1.8] if corners > 4 else [0.35, 1.6], spoke),
                    thickness,
                    text.ink,
                )
                atom = text.spell(rng, pick(rng, ["H", "OH", "O", "CH", "N", "Cl"]))
                piece.add(WRITING, atom.pixels, *(centre + 2.2 * spoke - (atom.width / 2, atom.height / 2)))
    return 5.3 * bond


def _equation(rng: Rng, like: Type) -> Run:
    setter = _Setter(rng, like)
    if rng.random() < 0.15:  # A ratio in words
        sides = [like.words(rng, like.body * rng.uniform(6, 36)) for _ in range(2)]
        parts = [like.word(rng), setter.sign("=", like.body), setter.fraction(*sides, like.body)]
    elif rng.random() < 0.25:
        parts = [setter.sum(like.body, 0), setter.sign("=", like.body), setter.long_term(like.body)]
    else:
        left, right = (setter.sum(like.body, int(rng.integers(low, 4))) for low in (0, 1))
        parts = [left, setter.sign("=", like.body), right] if rng.random() < 0.85 else [right]
    return beside(parts, setter.air * like.body)


class _Setter:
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
        rng, long = self.rng, self._long_sum(body, body * self.rng.uniform(18, 55))
        kind = pick(rng, ["above", "above", "below", "root", "overline"])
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

    def _long_sum(self, body: float, width: float) -> Run:
        parts = [self._symbols(body)]
        while sum(part.width + self.air * body for part in parts) < width:
            parts += [self.sign(pick(self.rng, "+−"), body), self.term(body, int(self.rng.random() < 0.15))]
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


def _typeset(rng: Rng, like: Type) -> Run:
    scale = like.body / _TEX_BODY
    pixels = cv2.resize(
        _tex_pixels(int(rng.integers(_TEX_FORMULAS))), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA
    )
    return trimmed(cv2.convertScaleAbs(pixels, alpha=like.ink), 0)


@cache
def _tex_pixels(number: int) -> np.ndarray:
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    rng = np.random.default_rng(number)
    left, middle, right = (_tex(rng, depth) for depth in rng.integers([0, 1, 1], [3, 3, 4]))
    source = f"${left} = {middle} {pick(rng, '+-')} {right}$"
    font = FontProperties(
        size=11, math_fontfamily=pick(rng, ["cm", "stix", "stixsans", "dejavusans", "dejavuserif"])
    )
    return np.asarray(MathTextParser("agg").parse(source, 300, font).image)


def _tex(rng: Rng, depth: int) -> str:
    if depth == 0:
        return (
            " ".join(pick(rng, _TEX_SYMBOLS) + pick(rng, ["", "", "+", "-"]) for _ in range(rng.integers(4)))
            + " "
            + pick(rng, _TEX_SYMBOLS)
        )
    forms = {
        r"\dfrac{A}{B}": 4.0,
        r"\frac{A}{B}": 2.0,
        r"\sqrt{A}": 1.5,
        r"\overline{A}": 1.2,
        r"\left[\genfrac{}{}{0}{0}{A}{B}\right]": 1.0,
        r"\left[A\right]": 0.7,
        r"\left|A\right|": 0.6,
        r"\left(A\right)": 0.6,
        r"\sum_{i=1}^{N} A": 0.5,
        r"\int_0^T A": 0.4,
        "A - B": 1.0,
    }
    slots = {ord(slot): _tex(rng, int(rng.integers(depth))) for slot in "AB"}
    return weighted(rng, forms).translate(slots)
