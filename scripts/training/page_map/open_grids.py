"""Large tables and frames with little in them. They are no charts, though as bare and as regular."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.page_map.fields import entry
from scripts.training.page_map.lettering import latin_like
from scripts.training.page_map.piece import Piece, Style


def open_grid(
    rng: Rng, piece: Piece, style: Style, left: float, top: float, width: float, height: float
) -> None:
    """Its area may reach past the piece. Rows or columns may be numbered, and it may be crossed out."""
    text, stroke = style.text, style.stroke
    kind = weighted(rng, {"cells": 5.0, "columns": 1.5, "rows": 1.0, "panels": 2.5})
    pitch = max(2.6 * text.body, log_uniform(rng, 55, 240))
    rows = {"columns": [pitch, height - pitch], "panels": rng.uniform(200, 900, 8)}.get(kind, [pitch] * 30)
    column = log_uniform(rng, 500, 1900) if kind in ("rows", "panels") else log_uniform(rng, 90, 450)
    columns = np.full(22, column) * pick(rng, [1, rng.uniform(0.5, 1.7, 22)])
    xs, ys = _edges(left, columns, width), _edges(top, np.array(rows), height)
    for y in ys:
        piece.horizontal(rng, y, xs[0], xs[-1], stroke)
    for x in pick(rng, [xs, xs, xs, xs[1:-1], xs[:-1]]):
        piece.vertical(rng, x, ys[0], ys[-1], pick(rng, [stroke] * 5 + [stroke.solid]))
    outside, numbered, headed, filled, shaded = rng.random(5) < (0.4, 0.4, 0.75, 0.5, 0.2)
    for row, y in enumerate(ys[1:] if numbered and kind != "panels" else (), 1):
        number = latin_like(rng, text).spell(rng, str(row))
        piece.write(number, xs[0] + (-number.width - 14 if outside else 10), y - pitch / 2 + 0.7 * text.body)
    for start, end in pairwise(xs):
        for y in (ys[:-1] if kind == "panels" else ys[:1]) if headed else ():
            run = text.words(rng, min(end - start, 500) * rng.uniform(0.3, 0.9))
            x = start + 12 if kind == "panels" else (start + end - run.width) / 2
            piece.write(run, x, y + (-0.8 if outside else 2) * text.body)
        for above, below in pairwise(ys[1:]):
            if shaded and rng.random() < 0.1:
                piece.tint(start, above, end - start, below - above, rng.uniform(0.1, 0.4))
            elif filled and rng.random() < 0.12:
                piece.write(
                    entry(rng, style, min(end - start, 600) / 2), start + text.body, below - text.body
                )
    if rng.random() < 0.08:
        corners = np.array([(xs[0], ys[-1]), (pick(rng, xs[1:]), pick(rng, ys[:-1]))])
        piece.path(corners, replace(stroke, thickness=max(2, stroke.thickness)))


def ledger(
    rng: Rng, piece: Piece, style: Style, left: float, top: float, width: float, height: float
) -> None:
    """Tall columns between rules, with few entries. They are no bars, and their numbers no scale."""
    text, stroke, numerals = style.text, style.stroke, latin_like(rng, style.text)
    pitch = text.body * rng.uniform(2.3, 5)
    xs = _edges(left, text.body * rng.uniform(7, 22, 22), width)
    for x in pick(rng, [xs, xs[1:-1]]):
        piece.vertical(rng, x, top, top + height, stroke)
    for y in pick(rng, [(), (pitch,), (0, pitch), (0, pitch, height)]):
        piece.horizontal(rng, top + y, xs[0], xs[-1], stroke)
    baselines = top + np.arange(pitch / 2 + 0.7 * text.body, height * pick(rng, [1, rng.random()]), pitch)
    for start, end in pairwise(xs):
        filled, worded = pick(rng, [0.1, 0.3, 0.6, 1]), rng.random() < 0.3
        for row, y in enumerate(baselines):
            if not row or rng.random() < filled:
                words = worded or not row
                run = (
                    text.words(rng, (end - start) * rng.uniform(0.3, 0.8)) if words else numerals.number(rng)
                )
                if run.width < end - start - text.body:
                    piece.write(run, start + text.body if words else end - text.body - run.width, y)


def bare_paper(
    rng: Rng, piece: Piece, style: Style, left: float, top: float, width: float, height: float
) -> None:
    """Nothing, or a word or two. Most of a chart is as empty."""
    for x, y in rng.random((rng.integers(3), 2)):
        piece.write(style.text.words(rng, 300 * rng.random()), left + x * width, top + y * height)


def _edges(start: float, sizes: np.ndarray, extent: float) -> np.ndarray:
    inner = np.cumsum(sizes)
    return start + np.array([0, *inner[inner < extent - sizes.min() / 2], extent])
