"""Tables, the grids of forms, and columns of numbers with their sums."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.page_map.checkboxes import checkbox, random_boxes
from scripts.training.page_map.fields import entry
from scripts.training.page_map.formulas import formula
from scripts.training.page_map.lettering import Run, bar, beside, latin_like
from scripts.training.page_map.marks import mark, strike_for
from scripts.training.page_map.piece import WRITING, Piece, Style

# Which lines a table has: between rows, between columns, and at its sides.
_RULINGS = {
    (True, True, True): 52.0,
    (True, True, False): 12.0,
    (True, False, False): 9.0,
    (False, True, True): 12.0,
    (False, True, False): 4.0,
    (False, False, False): 8.0,
    (False, False, True): 3.0,
}
_CONTENTS = {
    "words": 5.0,
    "number": 6.0,
    "digit": 2.0,
    "sign": 1.0,
    "checkbox": 0.9,
    "empty": 1.0,
    "formula": 0.2,
}


def parted_columns(rng: Rng, piece: Piece, style: Style) -> float:
    """A low table with verticals alone. Its headings tell it from a determinant."""
    return table(rng, piece, style, horizontal=False)


def ruled_list(rng: Rng, piece: Piece, style: Style) -> float:
    """A narrow table with a rule under each row. They are all as long, which a fraction's bars are not."""
    text, rows = style.text, int(rng.integers(3, 8))
    width, pitch = min(text.body * rng.uniform(17, 38), piece.width - 20), text.body * rng.uniform(2.4, 4)
    left, pad = rng.uniform(5, piece.width - width - 5), text.body * rng.uniform(0.1, 1.2)
    for y in np.arange(1, rows + 1) * pitch:
        baseline, amount = y - pitch / 2 + 0.6 * text.body, latin_like(rng, text).number(rng)
        label = text.words(rng, (width - amount.width) * rng.uniform(0.3, 0.7))
        if label.width + amount.width + 2 * pad < width:
            piece.write(label, left + pad, baseline)
        piece.write(amount, left + width - pad - amount.width, baseline)
        piece.horizontal(rng, y, left, left + width, style.stroke)
    return rows * pitch + 8


def bare_columns(rng: Rng, piece: Piece, style: Style) -> float:
    """Close rows of numbers without rules. Their ones stand over each other like a dashed vertical."""
    numerals, rows = latin_like(rng, style.text), int(rng.integers(4, 14))
    leading, x = numerals.body * rng.uniform(1.7, 2.6), rng.uniform(10, 80)
    while x < piece.width - 4 * numerals.body:
        entries, ones = (
            pick(rng, [["1"], ["1", "1", "11", "7"], ["I", "II", "III"], ["l", "1"]]),
            rng.random() < 0.6,
        )
        for row in range(1, rows + 1):
            piece.write(
                numerals.spell(rng, pick(rng, entries)) if ones else numerals.number(rng), x, row * leading
            )
        x += numerals.body * (rng.uniform(3, 8) if ones else rng.uniform(10, 14))
    return (rows + 0.5) * leading


def amended_table(rng: Rng, piece: Piece, style: Style) -> float:
    return table(rng, piece, style, struck=pick(rng, [0.15, 0.4]))


def table(rng: Rng, piece: Piece, style: Style, horizontal: bool = True, struck: float = 0) -> float:
    """struck: the share of its entries that are."""
    body, stroke, strike = style.text.body, style.stroke, strike_for(rng, style.text)
    between_rows, between_columns, sides = (
        weighted(rng, _RULINGS) if horizontal else (False, True, rng.random() < 0.6)
    )
    tight = rng.random() < (0.35 if horizontal else 0.15)
    contents = [weighted(rng, _CONTENTS) for _ in range(30)]
    widths = [
        rng.uniform(1.6, 5) if kind in ("digit", "sign") else log_uniform(rng, 4.5, 18) for kind in contents
    ]
    xs = 10 + np.cumsum([0, *widths]) * body
    xs = xs[: max(3, np.count_nonzero(xs < piece.width - 8))]
    pitch = max(body, 1.2 * style.text.middle / 0.55 / 1.4) * (
        rng.uniform(1.75, 2.4) if tight else rng.uniform(2.4, 5)
    )
    ys = 10 + np.cumsum(
        [0, *(pitch * pick(rng, [1] * 9 + [2]) for _ in range(rng.integers(2, 14 if horizontal else 6)))]
    )
    ys = ys[: max(3, np.count_nonzero(ys < piece.height + pitch))]
    inner = stroke if rng.random() < 0.6 else replace(stroke.solid, thickness=min(stroke.thickness, 3))
    outer = replace(stroke.solid, thickness=min(13, inner.thickness * pick(rng, [1, 1, 1, 2, 3])))
    aligns = rng.choice([0, 0.5, 1], len(xs))
    pad = body * (rng.uniform(-0.1, 0.3) if tight else rng.uniform(0.25, 0.8))
    drop = rng.uniform(0.3, 1.15) if tight else rng.normal(0.5, 0.1)
    shading, darkness = (
        weighted(rng, {"none": 7.0, "rows": 1.0, "cells": 1.0, "head": 1.0}),
        rng.uniform(0.04, pick(rng, [0.35, 0.35, 0.5])),
    )
    spans, vacant = pick(rng, [0, 0, 0.2]), pick(rng, [0, 0.1, 0.6 * horizontal])
    dashed, boxes = (
        pick(rng, [0, 0, 0, 0.3]),
        random_boxes(rng, style, min(body * rng.uniform(1.3, 2.4), pitch - 8)),
    )
    if not tight and not struck and rng.random() < 0.08:  # Filled in by a printer, out of register
        drop = pick(rng, [-1, 1]) * rng.uniform(0.3, 0.8) * body / (pitch - 1.55 * body)
        drop += drop > 0
    for row, (top, bottom) in enumerate(pairwise(ys)):
        for column, (left, right) in enumerate(pairwise(xs)):
            if {"rows": row % 2, "cells": rng.random() < 0.3, "head": not row}.get(shading):
                piece.tint(left, top, right - left + 1, bottom - top + 1, darkness * rng.uniform(0.9, 1.1))
            kind = (
                "words" if not row and (contents[column] != "digit" or not horizontal) else contents[column]
            )
            if kind == "number" and rng.random() < dashed:
                kind = "sign"
            if kind == "checkbox":
                if boxes.height < bottom - top - 5:
                    x, y = (left + right - boxes.width) / 2, (top + bottom - boxes.height) / 2
                    checkbox(rng, piece, style, boxes, x, y)
            elif kind != "empty" and rng.random() >= vacant:
                run = _content(rng, style, kind, right - left - 2 * pad)
                baseline = top + 1.45 * body + drop * (bottom - top - 1.55 * body)
                run = Run(run.pixels[:, : max(4, int(right - left - 2 * pad + 2))], run.baseline)
                x = left + pad + aligns[column] * (right - left - 2 * pad - run.width)
                piece.write(run, x, baseline)
                if (
                    kind in ("words", "number")
                    and run.width > 1.8 * body < 2 * run.height
                    and rng.random() < struck
                ):
                    mark(rng, piece, style.text, strike, "strike", x, x + run.width, baseline)
    for row, y in enumerate(ys):
        edge = row in (0, len(ys) - 1)
        if horizontal and (edge or row == 1 or between_rows):
            start = xs[1] if not edge and rng.random() < spans else xs[0]
            piece.horizontal(
                rng, y, start - outer.thickness / 2, xs[-1] + outer.thickness / 2, outer if edge else inner
            )
    for column, x in enumerate(xs):
        if column in (0, len(xs) - 1):
            if sides:
                piece.vertical(rng, x, ys[0], ys[-1], outer)
        elif between_columns:
            present = rng.random(len(ys) - 1) >= spans * between_rows * 2
            for start, stop in np.flatnonzero(np.diff(present, prepend=False, append=False)).reshape(-1, 2):
                piece.vertical(rng, x, ys[start], ys[stop], inner)
    if horizontal and rng.random() < 0.12:
        dark_heading(rng, piece, style, xs, ys[0], ys[1])
    return ys[-1] + 10


def dark_heading(rng: Rng, piece: Piece, style: Style, xs: np.ndarray, top: float, bottom: float) -> None:
    """Light text on a dark bar."""
    cells = Piece.blank(xs[-1] - xs[0], bottom - top)
    for left, right in pairwise(xs - xs[0]):
        cells.write(
            replace(style.text, ink=1).words(rng, 0.8 * (right - left)),
            left + 8,
            (cells.height + 1.2 * style.text.body) / 2,
        )
    piece.cover(((255 - cells.layers[WRITING]) * rng.uniform(0.55, 1)).astype(np.uint8), xs[0], top)


def form_grid(rng: Rng, piece: Piece, style: Style) -> float:
    """Rows of cells of any width, each with a small caption and an entry under it."""
    caption, y = style.text.sized(rng.uniform(0.6, 0.9)), 10.0
    right, framed = piece.width - 10, rng.random() < 0.5
    height = 1.7 * caption.body + style.entry.body * rng.uniform(1.6, 3)
    teeth = replace(style.stroke, pattern="dashed", period=rng.uniform(7, 14))
    piece.horizontal(rng, y, 10, right, style.stroke.solid)
    for _ in range(rng.integers(1, 6)):
        xs = np.unique(np.append(rng.integers(2, 14, rng.integers(0, 5)), [0, 15])) / 15 * (right - 10) + 10
        for left, end in pairwise(xs):
            label = caption.words(rng, (end - left) * rng.uniform(0.3, 0.95))
            if label.width < end - left:
                piece.write(label, left + rng.uniform(4, 16), y + caption.body * rng.uniform(1.6, 2))
            if rng.random() < 0.7:
                value = entry(rng, style, (end - left) * rng.uniform(0.3, 0.9))
                piece.write(
                    value, left + rng.uniform(2, 30), y + height - style.entry.body * rng.uniform(-0.2, 0.5)
                )
            for x in np.linspace(left, end, rng.integers(3, 6))[1:-1] if rng.random() < 0.25 else ():
                piece.vertical(rng, x, y + height * 0.45, y + height, pick(rng, [teeth, style.stroke.solid]))
        for x in xs if framed else xs[1:-1]:
            piece.vertical(rng, x, y, y + height, style.stroke.solid)
        y += height
        piece.horizontal(rng, y, 10, right, style.stroke if rng.random() < 0.3 else style.stroke.solid)
    return y + 10


def panels(rng: Rng, piece: Piece, style: Style) -> float:
    """A form's head: a space cut in two again and again, with text of many sizes in the parts."""
    stroke, height = style.stroke.solid, rng.uniform(220, 520)

    def cut(left: float, top: float, right: float, bottom: float, depth: int) -> None:
        width, tall, share = right - left, bottom - top, rng.uniform(0.25, 0.75)
        if depth and width > 420 and rng.random() < 0.7:
            piece.vertical(
                rng,
                x := left + share * width,
                top,
                bottom,
                replace(stroke, thickness=min(12, stroke.thickness * pick(rng, [1, 1, 2]))),
            )
            cut(left, top, x, bottom, depth - 1)
            cut(x, top, right, bottom, depth - 1)
        elif depth and tall > 130:
            piece.horizontal(rng, y := top + share * tall, left, right, stroke)
            cut(left, top, right, y, depth - 1)
            cut(left, y, right, bottom, depth - 1)
        else:
            text, align = style.text.sized(pick(rng, [0.7, 0.8, 1, 1, 1.4, 2.2])), pick(rng, [0.05, 0.5, 0.5])
            for y in np.arange(top + text.body * rng.uniform(1.6, 2.6), bottom - 6, 2.2 * text.body)[:4]:
                run = text.words(rng, width * rng.uniform(0.5, 0.95))
                if run.width < width - 8:
                    piece.write(run, left + 4 + align * (width - 8 - run.width), y)

    cut(10, 10, piece.width - 10, height, 3)
    if rng.random() < 0.3:
        piece.box(rng, 10, 10, piece.width - 10, height, stroke, pick(rng, [0, 0, 25]))
    else:
        piece.horizontal(rng, height, 10, piece.width - 10, stroke)
    return height + 10


def numbered_rows(rng: Rng, piece: Piece, style: Style) -> float:
    """A column of rows' numbers beside a vertical, from which short spurs part them."""
    body, signs, stroke = style.text.body, latin_like(rng, style.text), style.stroke.solid
    pitch, width = body * rng.uniform(2.1, 3.6), body * rng.uniform(2.6, 5)
    x, ys = rng.uniform(0.3, 0.75) * piece.width, 10 + pitch * np.arange(rng.integers(3, 10))
    for side in pick(rng, [(x,), (x + width,), (x, x + width)]):
        piece.vertical(rng, side, ys[0], ys[-1], stroke)
    for y in ys:
        piece.horizontal(rng, y, x, pick(rng, [x + width, x + width, piece.width - 10]), stroke)
    for y in ys[1:] - (pitch - 1.4 * body) * rng.uniform(0.2, 0.6):
        number = signs.spell(rng, f"{rng.integers(1, 40)}{pick(rng, ['', '', '', 'a', 'b'])}")
        piece.write(number, x + (width - number.width) / 2, y)
        label = style.text.words(rng, (x - 2 * body) * rng.uniform(0.3, 1))
        if label.width < x - body:
            piece.write(label, 5, y)
        if rng.random() < 0.5:
            piece.write(latin_like(rng, style.entry).number(rng), x + width + body * rng.uniform(0.5, 8), y)
    return ys[-1] + 10


def accounts(rng: Rng, piece: Piece, style: Style) -> float:
    """Labels, and columns of numbers with a short rule above each sum and a double one below."""
    numerals, body, y = latin_like(rng, style.text), style.text.body, 0.0
    width, pitch = body * rng.uniform(7, 11), body * rng.uniform(2.3, 3.2)
    ends = piece.width - 20 - np.arange(rng.integers(1, 4)) * (width + body * rng.uniform(1, 4))
    stroke = replace(style.stroke.solid, thickness=min(style.stroke.thickness, 4))
    count = int(rng.integers(3, 8))
    for row in range(count):
        y += pitch
        piece.write(style.text.words(rng, max(0, ends[-1] - width) * rng.uniform(0.3, 0.9)), 10, y)
        for end in ends:
            number = numerals.number(rng)
            piece.write(number, end - number.width - 4, y)
            if row >= count - 2:
                double = row == count - 1
                piece.horizontal(
                    rng,
                    y + (0.5 + 0.2 * double) * body,
                    end - width,
                    end,
                    replace(stroke, pattern="double") if double else stroke,
                )
    return y + 2 * body


def _content(rng: Rng, style: Style, kind: str, width: float) -> Run:
    numerals = latin_like(rng, style.text)
    if kind == "words":
        return style.text.words(rng, width * rng.uniform(0.4, 1))
    if kind == "sign" and rng.random() < 0.5:  # A dash for a missing number
        dash = bar(
            numerals.body * rng.uniform(1.5, 2.6),
            max(1.3, numerals.body * rng.uniform(0.06, 0.15)),
            numerals.ink,
        )
        return dash.raised(numerals.middle)
    if kind == "formula":
        return formula(rng, style.text.sized(0.7), 1)
    if kind == "number" and rng.random() < 0.2:
        return numerals.spell(rng, str(rng.integers(10, 100)))
    if kind == "number":
        parts = [numerals.number(rng) for _ in range(2)]
        return (
            beside(parts, 2) if sum(part.width for part in parts) < width and rng.random() < 0.5 else parts[0]
        )
    return numerals.spell(
        rng, pick(rng, "01111234567I" if kind == "digit" else ["-", "–", "—", "+", "x", "--", "=", "*"])
    )
