"""Running text: plain, marked with underlines and strikes, or set off by a box, bar or brace."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.drawing.texts import SQUARE
from scripts.training.page_map.formulas import formula
from scripts.training.page_map.lettering import Run, Type, bar, beside, latin_like, random_type
from scripts.training.page_map.marks import mark, pen_mark, punctuate, strike_for
from scripts.training.page_map.piece import WRITING, Piece, Stroke, Style

# Signs that are short lines or rows of dots, and are text all the same.
STRAIGHT_SIGNS = ("一", "一", "一、", "一一", "二", "三", "十一", "工一", "口", "回", "日", "田", "山", "国")
_SIGNS = (
    "—",
    "—",
    "–",
    "--",
    "---",
    "...",
    "....",
    ". . .",
    "|",
    "||",
    "[",
    "]",
    "[1]",
    "=",
    "==",
    "->",
    "***",
    "* * *",
    "_",
    "a_b",
    "/",
    "1/2",
    "I",
    "l",
    "T",
    "LT",
    "HH",
)
_SHORTEST = (
    "No",
    "OK",
    "at",
    "is",
    "or",
    "we",
    "in",
    "ID",
    "US",
    "the",
    "and",
    "not",
    "12",
    "41",
    "70",
    "$5",
    "3a",
)


def plain(rng: Rng, piece: Piece, style: Style) -> float:
    return _paragraph(rng, piece, style.text, None)


def marked(rng: Rng, piece: Piece, style: Style) -> float:
    thickness = max(style.stroke.thickness / 3, style.text.body * rng.uniform(0.05, 0.18), 1.3)
    return _paragraph(
        rng,
        piece,
        style.text,
        Stroke(thickness, pick(rng, [style.text.ink] * 3 + [max(0.5, style.stroke.ink), 1])),
    )


def amended(rng: Rng, piece: Piece, style: Style) -> float:
    """Print with short words struck out or underlined. Such marks have few pixels, so need many examples."""
    script, y = weighted(rng, {"latin": 7.0, "arabic": 1.3, "devanagari": 1.7}), 0.0
    text = replace(random_type(rng, script, ink=style.text.ink), body=style.text.body)
    stroke = strike_for(rng, text)
    lean, leading = pick(rng, [0, 0, 0.22]), text.body * rng.uniform(2.2, 3.4)
    kind, share = weighted(rng, {"strike": 6.0, "underline": 4.0}), pick(rng, [0.15, 0.45, 0.45])
    for _ in range(rng.integers(2, 7)):
        x, y = rng.uniform(0, 30), y + leading
        while x < piece.width - 3 * text.body:
            source = text.word if rng.random() < 0.75 else latin_like(rng, text).number
            run = min((source(rng) for _ in range(pick(rng, [1, 3, 6]))), key=lambda run: run.width)
            if script != "latin":  # Their words are short as it is.
                run = beside([text.word(rng) for _ in range(pick(rng, [1, 2, 3]))], text.space)
            run = run.leaning(lean)
            piece.write(run, x, y)
            is_word = (
                run.width > (1.8 if kind == "strike" else 2.2) * text.body and run.height > 0.9 * text.body
            )  # Not a dash
            if is_word and rng.random() < share:
                mark(rng, piece, text, stroke, kind, x, x + run.width, y)
            x = punctuate(rng, piece, text, x + run.width + text.space, y)
    return y + text.body


def struck_rows(rng: Rng, piece: Piece, style: Style) -> float:
    """A deleted clause. Unlike ruling, its lines begin and end with their words."""
    text, y, stroke = style.text, 0.0, strike_for(rng, style.text)
    leading, left = text.body * rng.uniform(2.2, 3.6), rng.uniform(10, 200)
    for _ in range(rng.integers(2, 7)):
        run, y = text.words(rng, (piece.width - left) * pick(rng, [1, 1, rng.uniform(0.3, 1)])), y + leading
        right = piece.write(run, left, y)
        if rng.random() < 0.75 and run.width > 3 * text.body:
            mark(rng, piece, text, stroke, "strike", left, right, y)
    return y + text.body


def handwriting(rng: Rng, piece: Piece, style: Style) -> float:
    script = pick(rng, ["latin", "latin", "arabic", "devanagari", "devanagari", None])
    text = random_type(rng, script, True, style.entry.ink)
    apart = replace(text.hand, spacing=text.hand.spacing * pick(rng, [1, 1, 2.5]))
    return _paragraph(rng, piece, replace(text, hand=apart), None)


def small_print(rng: Rng, piece: Piece, style: Style) -> float:
    """Letters so small and blurred that a row of them runs together like a thick rule."""
    text = replace(style.text, body=rng.uniform(4.5, 10))
    rows, leading = int(rng.integers(1, 6)), text.body * log_uniform(rng, 2.2, 9)
    drawn = Piece.blank(piece.width, (rows + 0.6) * leading)
    for row in range(1, rows + 1):
        drawn.write(text.words(rng, piece.width * rng.uniform(0.4, 1)), 4, row * leading)
    bold = cv2.convertScaleAbs(drawn.layers[WRITING], alpha=rng.uniform(1, 2.2))
    piece.add(WRITING, cv2.GaussianBlur(bold, (0, 0), rng.uniform(0.5, 1.9)), 0, 0)
    return drawn.height


def braced(rng: Rng, piece: Piece, style: Style) -> float:
    """Rows of text that a tall brace gathers."""
    width, weight = style.text.body * rng.uniform(0.7, 2), style.text.body * rng.uniform(0.12, 0.5)
    column, height, least = rng.uniform(0.3, 0.7) * piece.width, 0.0, rng.uniform(0, 420)
    while height <= least:
        height += plain(rng, piece.part(0, height, column, piece.height), style)
    curl = min(0.2 * height, width * rng.uniform(0.5, 1.3))
    turn = np.linspace(0, np.pi / 2, 6)
    hook = np.column_stack([np.sin(turn) / 2, curl * (1 - np.cos(turn))])
    half = np.vstack([hook, (1, height / 2) - hook[::-1]])
    brace = np.vstack([half, half[::-1] * (1, -1) + (0, height)]) * (pick(rng, [width, -width]), 1)
    brace += (column + 2 * width, weight)
    piece.trace(WRITING, brace, weight * rng.uniform(0.4, 1), style.text.ink)
    for shank in (brace[4:8], brace[16:20]):  # Type is heavier there than at the tips.
        piece.trace(WRITING, shank, weight, style.text.ink)
    if rng.random() < 0.6:
        piece.write(style.text.words(rng, piece.width - column), column + 3.5 * width, height / 2)
    return height


def side_by_side(rng: Rng, piece: Piece, style: Style) -> float:
    """Two blocks of text, with a vertical between them that meets no other line."""
    body, x = style.text.body, rng.uniform(0.3, 0.7) * piece.width
    gap, leading, rows = body * rng.uniform(0.5, 2), body * rng.uniform(2.1, 3), int(rng.integers(2, 6))
    for y in np.arange(1, rows + 1) * leading:
        run = style.text.words(rng, (x - gap) * rng.uniform(0.5, 1))
        piece.write(run, x - gap - run.width, y)
        piece.write(style.text.words(rng, (piece.width - x) * rng.uniform(0.4, 1)), x + gap, y)
    piece.vertical(rng, x, leading - 2 * body, rows * leading + 0.6 * body, style.stroke.solid)
    return rows * leading + body


def quoted(rng: Rng, piece: Piece, style: Style) -> float:
    """Rows of text with a bar beside them, as at a quotation or a change."""
    body, rows = style.text.body, int(rng.integers(2, 6))
    gap, leading = body * rng.uniform(0.6, 3), body * rng.uniform(2.2, 3.4)
    x, way = pick(rng, [(20, 1), (20, 1), (piece.width - 20, -1)])
    for y in np.arange(1, rows + 1) * leading:
        run = style.text.words(rng, piece.width * rng.uniform(0.5, 0.9))
        piece.write(run, x + way * gap - (way < 0) * run.width, y)
    stroke = Stroke(max(style.stroke.thickness, rng.uniform(0, 10)), style.stroke.ink)
    piece.vertical(rng, x, leading - 1.9 * body, rows * leading + 0.6 * body, stroke)
    return rows * leading + body


def boxed_words(rng: Rng, piece: Piece, style: Style) -> float:
    """Short words in close boxes within a sentence. A checkbox holds one sign at most."""
    text, y = style.text, 0.0
    body, stroke = text.body, replace(style.stroke.solid, thickness=min(style.stroke.thickness, 6))
    pad, above, below = body * rng.uniform((0.25, 1.7, 0.3), (1.2, 2.3, 1))  # Descenders may touch.
    radius = pick(rng, [0, 0, body * rng.uniform(0.2, 0.7), min(2 * pad, (above + below) / 2)])
    for _ in range(rng.integers(1, 4)):
        x, y = rng.uniform(10, 40), y + above + below + body * rng.uniform(0.4, 1.5)
        while x < piece.width - 6 * body:
            x = piece.write(text.words(rng, body * rng.uniform(2, 14)), x, y) + text.space + 3
            run = min((text.word(rng) for _ in range(pick(rng, [1, 6]))), key=lambda run: run.width)
            if run.width < 2 * body or rng.random() < 0.6 * (text.hand.script in ("latin", *SQUARE)):
                run = latin_like(rng, text).spell(rng, pick(rng, _SHORTEST))
            right = piece.write(run, x + pad, y) + pad
            piece.box(rng, x, y - max(above, run.baseline + 3), right, y + below, stroke, radius)
            x = right + text.space + 3
    return y + below + 8


def sideways(rng: Rng, piece: Piece, style: Style) -> float:
    """Text that runs up or down the page, as a stamped number or a column's heading does."""
    turned = Piece.blank(rng.uniform(200, 450), min(piece.width, 500))
    plain(rng, turned, style)
    piece.add(
        WRITING, np.rot90(turned.layers[WRITING], pick(rng, [1, 3])), rng.uniform(0, piece.width / 3), 0
    )
    return turned.width


def typescript(rng: Rng, piece: Piece, style: Style) -> float:
    """Type from a wet ribbon, whose serifs run together along the row."""
    text = latin_like(
        rng,
        replace(style.text, hand=replace(style.text.hand, pen=0)),
        pick(rng, ["typewriter"] * 3 + ["latin"]),
    )
    source, y = pick(rng, [text.capitals, text.capitals, text.word]), 0.0
    spread, pitch = (
        2 * np.ones((max(1, round(text.body * rng.uniform(0.05, 0.22))),) * 2, np.uint8),
        text.body * rng.uniform(2.2, 4),
    )
    for _ in range(rng.integers(2, 7)):
        run, y = text.words(rng, piece.width, source), y + pitch
        wet = cv2.GaussianBlur(cv2.dilate(np.pad(run.pixels, 8), spread), (0, 0), rng.uniform(0.6, 1.6))
        piece.write(
            Run(np.minimum(cv2.convertScaleAbs(wet, alpha=1.5), int(255 * text.ink)), run.baseline + 8), 0, y
        )
        if rng.random() < 0.08:
            piece.horizontal(
                rng, y + 0.4 * text.body, 0, run.width * rng.uniform(0.3, 1), Stroke(text.body / 6, text.ink)
            )
    return y + text.body


def _paragraph(rng: Rng, piece: Piece, text: Type, stroke: Stroke | None) -> float:
    leading = text.body * rng.uniform(2.1, 4) * (1.2 if text.hand.script != "latin" else 1)
    share, odd = pick(rng, [0.15, 0.3, 0.6]), pick(rng, [0, 0.05, 0.25])
    lone = stroke is not None and rng.random() < 0.25  # Words by themselves, as on a crop.
    kinds = pick(rng, [["strike"], ["underline"], ["strike", "underline"]])
    coloured, y = rng.random() < 0.7, 0.0  # Whether marked words take the ink of their marks.
    for _ in range(1 if lone else rng.integers(1, 6)):
        x, y = rng.uniform(0, 30), y + leading + lone * 60
        right = piece.width * (1 if rng.random() < 0.7 else rng.uniform(0.3, 1))
        while x < right - 3 * text.body:
            is_marked = lone or rng.random() < share
            run = _phrase(
                rng,
                replace(text, ink=stroke.ink) if stroke and is_marked and coloured else text,
                odd * (not is_marked),
            )
            piece.write(run, x, y)
            if stroke and is_marked and run.width > 2.2 * text.body:
                mark(rng, piece, text, stroke, pick(rng, kinds), x, x + run.width, y)
            elif text.hand.pen and rng.random() < 0.06:
                pen_mark(rng, piece, text, x, run.width, y)
            x += run.width + text.space + lone * rng.uniform(100, 300)
            if stroke:
                x = punctuate(rng, piece, text, x, y)
    return y + text.body + lone * 60


def _phrase(rng: Rng, text: Type, odd: float) -> Run:
    if rng.random() >= odd or text.hand.pen:
        source = text.word if rng.random() < 0.85 else latin_like(rng, text).number
        return beside([source(rng) for _ in range(pick(rng, [1, 1, 2, 3, 5]))], text.space)
    if text.hand.script in SQUARE:
        return beside([text.spell(rng, pick(rng, STRAIGHT_SIGNS)), text.word(rng)], 2)
    if rng.random() < 0.25:
        return formula(rng, text.sized(0.85), 1)
    if rng.random() < 0.3:  # A long dash, close up to its word
        dash = bar(text.body * rng.uniform(1.8, 4), max(1.3, text.body * rng.uniform(0.06, 0.16)), text.ink)
        return beside([text.word(rng), dash.raised(text.middle)], text.body * rng.uniform(0.1, 0.4))
    return beside(
        [text.word(rng), latin_like(rng, text).spell(rng, pick(rng, _SIGNS))], pick(rng, [2, text.space])
    )
