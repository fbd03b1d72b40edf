"""Underlines and strikes on words, and the dashes and dots that may stand right beside them."""

from dataclasses import replace

import numpy as np

from rlplugin.geometry.runs import spans, widen
from rlplugin.synthesis.noise import Rng, pick, smooth_wave, weighted
from scripts.training.page_map.lettering import Type, latin_like
from scripts.training.page_map.piece import STRIKE, WRITING, Piece, Stroke

_PATTERNS = {
    "strike": {"solid": 18.0, "double": 8.0},
    "underline": {"solid": 18.0, "double": 7.0, "dotted": 4.0, "dashed": 3.5},
}
_PUNCTUATION = ("—", "—", "–", "–", "-", "-", "...", "...", "=", "--", ".", ":")


def mark(
    rng: Rng, piece: Piece, text: Type, stroke: Stroke, kind: str, left: float, right: float, y: float
) -> None:
    before, after = rng.uniform(0, pick(rng, [0.12, 0.12, 0.12, 0.6]), 2) * text.body
    if kind == "strike":
        y -= text.middle * rng.uniform(0.75, 2.2 if text.hand.script == "arabic" else 1.55)
    else:
        y += text.body * rng.uniform(0.05, 0.5) + stroke.thickness / 2
    pattern = weighted(rng, _PATTERNS[kind])
    if pattern == "double":
        y, stroke = (
            y + (kind != "strike") * stroke.thickness,
            replace(
                stroke,
                thickness=max(1.3, rng.uniform(0.6, 1) * stroke.thickness),
                spread=rng.uniform(0, 0.07) * text.body,
            ),
        )
    elif pattern == "dotted":
        stroke = replace(stroke, thickness=max(2, stroke.thickness * rng.uniform(1, 1.6)))
    period = stroke.thickness * (rng.uniform(3, 7) if pattern == "dashed" else rng.uniform(1.9, 3.2))
    stroke, parts = replace(stroke, pattern=pattern, period=period), [(left - before, right + after)]
    if kind == "underline" and text.hand.script == "latin" and rng.random() < 0.25:
        parts = _between_descenders(piece, y, *parts[0], stroke) or parts
    for part in parts:
        piece.horizontal(rng, y, *part, stroke)
    if kind == "strike":
        note_strike(piece, y, *parts[0], stroke)


def note_strike(piece: Piece, y: float, left: float, right: float, stroke: Stroke) -> None:
    reach = 5 + stroke.thickness * (1.5 if stroke.pattern == "double" else 0.5)
    piece.note(STRIKE, left, y - reach, right, y + reach)


def strike_for(rng: Rng, text: Type) -> Stroke:
    """As thick as a font's own, or a little more."""
    return Stroke(max(1.3, text.body * rng.uniform(0.06, 0.17)), text.ink)


def punctuate(rng: Rng, piece: Piece, text: Type, x: float, y: float) -> float:
    """Now and then, a sign that looks like more of the mark beside it. Answers where the next word starts."""
    if rng.random() > 0.16:
        return x
    return piece.write(latin_like(rng, text).spell(rng, pick(rng, _PUNCTUATION)), x, y) + text.space


def pen_mark(rng: Rng, piece: Piece, text: Type, left: float, width: int, y: float) -> None:
    """A freehand underline or crossing out, which is writing."""
    xs = np.arange(0, width + 8, 4.0)
    ys = (
        y
        + text.body * rng.uniform(-0.7, 0.6)
        + rng.normal(0, 0.025) * xs
        + rng.uniform(1.2, 3) * smooth_wave(rng, len(xs), 16)
    )
    piece.trace(WRITING, np.column_stack([left + xs, ys]), text.hand.pen + 1, text.ink)


def _between_descenders(
    piece: Piece, y: float, left: float, right: float, stroke: Stroke
) -> list[tuple[float, float]]:
    """A browser's underline breaks off at each. Empty if it touches the feet of most letters."""
    left = max(0, left)
    rows = piece.part(left, y - stroke.thickness / 2, right - left, stroke.thickness + 1).layers[WRITING]
    if not rows.size:
        return []
    clear = ~widen(rows.max(axis=0) > 100, 2 * stroke.thickness + 3)
    parts = spans(clear) if clear.mean() > 0.6 else []
    return [(left + part.start, left + part.stop) for part in parts if part.stop - part.start > 8]
