"""Lines made of one repeated sign: dot leaders and typed rows."""

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.page_map.lettering import Run, beside, latin_like
from scripts.training.page_map.piece import LINES, Piece, Style

_MASKED = (
    "************1234",
    "**** **** **** 4821",
    "XXXX-XXXX-0071",
    "***-**-6789",
    "*****42.50",
    "1111 1111",
)


def leaders(rng: Rng, piece: Piece, style: Style) -> float:
    """Dots from a label to a number, or as a blank within a sentence."""
    signs, body, y = latin_like(rng, style.text), style.text.body, 0.0
    dot = signs.spell(rng, weighted(rng, {".": 8.0, "-": 1.0, "_": 1.0}))
    pitch, inline = (
        dot.width + body * log_uniform(rng, 0.2, 3 if dot.width < body / 2 else 0.4),
        rng.random() < 0.5,
    )
    pitch, leading = min(pitch, dot.width + 0.5 * body) if inline else pitch, body * rng.uniform(2.2, 4)
    for _ in range(rng.integers(1, 7)):
        x, y = 5.0, y + leading
        while x < piece.width - 12 * body:
            x = piece.write(
                style.text.words(rng, body * rng.uniform(1 if inline else 3, 10 if inline else 25)), x, y
            ) + body * rng.uniform(0.15, 1)
            end = x + max(7 * pitch, body * rng.uniform(5, 20)) if inline else piece.width - 6 * body
            x = np.ceil(x / pitch) * pitch
            count = int((end - x) / pitch)
            if count < (3 if pitch > 1.6 * body else 6):
                break
            _repeat(piece, [dot], x, y, pitch, count)
            if inline and rng.random() < 0.4:
                piece.write(style.entry.word(rng), x + body, y - body * rng.uniform(-0.1, 0.5))
            x += count * pitch + 0.3 * body
        if not inline:
            piece.write(signs.number(rng), piece.width - 5.5 * body, y)
    return y + body


def instructions(rng: Rng, piece: Piece, style: Style) -> float:
    """A form's close rows of text. Dots an em or so apart lead from many of them to a numbered cell."""
    signs, body, y = latin_like(rng, style.text), style.text.body, 0.0
    dot, pitch = signs.spell(rng, "."), body * rng.uniform(1.1, 3.4)
    leading, end = body * rng.uniform(2, 3.2), piece.width - body * rng.uniform(6, 14)
    cell, boxed = end + body * rng.uniform(0.5, 1.5), rng.random() < 0.6
    for _ in range(rng.integers(2, 9)):
        y, share = y + leading, pick(rng, [0, 1, *rng.uniform(0.05, 0.9, 4)])
        x = piece.write(style.text.words(rng, share * end), 5, y) if share else 5
        if (count := int((end - x - body / 2) / pitch)) >= 4:
            _repeat(piece, [dot], end - (count - 1) * pitch, y, pitch, count)
            piece.write(signs.spell(rng, str(rng.integers(1, 40))), cell + 0.7 * body, y)
            if boxed:
                piece.horizontal(rng, y + 0.45 * body, cell, piece.width, style.stroke.solid)
    for x in (cell, cell + 4 * body) if boxed else ():
        piece.vertical(rng, x, leading - 1.6 * body, y + 0.45 * body, style.stroke.solid)
    return y + body


def receipt(rng: Rng, piece: Piece, style: Style) -> float:
    """Rows of text between typed rows of one sign."""
    text, y = latin_like(rng, style.text, pick(rng, ["typewriter", "typewriter", "latin"])), 0.0
    leading, width = text.body * rng.uniform(2, 3.4), piece.width * rng.uniform(0.6, 1)
    signs = [
        text.spell(rng, sign)
        for sign in weighted(rng, {"-": 4.0, "=": 3.0, "*": 3.0, "_": 1.0, "~": 0.4, "=-": 0.3, ".": 0.4})
    ]
    pitch = (
        signs[0].width
        + text.body * rng.uniform(0.05, 0.55)
        + (rng.random() < 0.3) * rng.uniform(0.8, 1.6) * text.body
    )
    for row in range(rng.integers(2, 8)):
        y += leading
        if row == 1 or rng.random() < 0.25:
            _repeat(piece, signs, 5, y, pitch, max(10, int(width / pitch)))
        elif rng.random() < 0.2:
            piece.write(beside([text.word(rng), text.spell(rng, pick(rng, _MASKED))], text.space), 5, y)
        elif rng.random() < 0.12:
            stars = text.spell(rng, pick(rng, ["***", "**", "---", "==", "* * *"]))
            piece.write(beside([stars, text.capitals(rng), stars], text.space), width / 5, y)
        else:
            piece.write(text.words(rng, width * 0.6, pick(rng, [text.word, text.capitals])), 5, y)
            price = text.number(rng)
            piece.write(price, width - price.width, y)
    return y + text.body


def _repeat(piece: Piece, signs: list[Run], left: float, baseline: float, pitch: float, count: int) -> None:
    for number in range(count):
        sign = signs[number % len(signs)]
        piece.add(LINES, sign.pixels, left + number * pitch, round(baseline) - sign.baseline)
    first = signs[0]
    piece.band(
        round(baseline) - first.baseline + (first.height - 1) / 2,
        left,
        left + (count - 1) * pitch + first.width,
        first.height,
    )
