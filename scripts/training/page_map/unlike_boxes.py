"""What resembles a checkbox and is none: bullets, a legend's keys, ringed numbers, and square letters."""

from dataclasses import replace

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.page_map.checkboxes import MARGIN, Boxes, outline, solid
from scripts.training.page_map.lettering import beside, latin_like, random_type
from scripts.training.page_map.piece import WRITING, Piece, Stroke, Style

_AT_A_ROW = ("0", "O", "D", "o", "0.", "Q", "8", "9", "6", "X", "(a)", "[1]", "©", "®", "@", "B")
_LETTERS = {
    "latin": ("O", "D", "C", "G", "Q", "0", "U", "H", "KI", "IX", "XI", "NI", "IN", "M", "II", "LI", "Ø"),
    "chinese": "口口口回日田区凶目曰冈",
    "japanese": "口口ロロ日回区",
    "korean": "ㅁㅇ미모",
    "hebrew": "םםסטח",
    "cyrillic": "ПДОФЦЮ",
    "arabic": "ه٥ة",
    "devanagari": "०ठ",
}
_SCRIPTS = dict.fromkeys(_LETTERS, 1.0) | {"latin": 8.0, "chinese": 3.0, "japanese": 2.0, "hebrew": 2.0}


def bullets(rng: Rng, piece: Piece, style: Style) -> float:
    """Lists whose rows begin with a dot, a small square or ring, a key, a ringed number, or a letter."""
    text, signs, y = style.text, latin_like(rng, style.text), 0.0
    kind = weighted(rng, {"solid": 5.0, "hollow": 1.0, "key": 2.0, "ringed": 2.0, "letter": 4.0})
    body, is_round, x = text.body, kind != "key" and rng.random() < 0.55, rng.uniform(30, 200)
    sides = {"solid": (0.4, 1.2), "hollow": (0.4, 0.75), "key": (0.8, 1.6)}
    side, indent = body * rng.uniform(*sides.get(kind, (2, 3))), body * log_uniform(rng, 0.5, 7)
    stroke = Stroke(max(1.5, side / 16), text.ink)
    shape = Boxes(side, side, stroke, is_round * side / 2, 0, False, "", False, 0)
    leading = max(side + 6, body * rng.uniform(2.2, 3.6))
    for row in range(rng.integers(2, 6)):
        y += leading
        middle = np.array([x, y - 0.6 * body])
        if kind in ("solid", "key"):
            ink = text.ink * (rng.uniform(0.2, 0.7) if kind == "key" else 1)
            piece.add(WRITING, solid(side, is_round, ink), *(middle - side / 2))
        if kind in ("hollow", "key", "ringed"):
            piece.add(WRITING, outline(rng, shape), *(middle - side / 2 - MARGIN))
        if kind in ("ringed", "letter"):
            run = signs.spell(rng, str(row + 1) if kind == "ringed" else pick(rng, _AT_A_ROW))
            piece.add(WRITING, run.pixels, *(middle - (run.width / 2, run.height / 2)))
        for more in range(pick(rng, [1, 1, 1, 2, 3])):
            y += leading * bool(more)
            piece.write(text.words(rng, piece.width * rng.uniform(0.2, 0.8)), x + side / 2 + indent, y)
    return y + body


def square_letters(rng: Rng, piece: Piece, style: Style) -> float:
    """Running text full of them, by themselves and in words. Some is as large as a logo."""
    script, y = weighted(rng, _SCRIPTS), 0.0
    body = style.text.body if rng.random() < 0.7 else log_uniform(rng, 28, 70)
    text = replace(random_type(rng, script, ink=style.text.ink), body=body)
    for _ in range(rng.integers(1, 5 if body < 40 else 3)):
        x, y = rng.uniform(0, 30), y + body * rng.uniform(2.4, 3.6)
        while x < piece.width - 3 * body:
            letters = [text.spell(rng, pick(rng, _LETTERS[script])) for _ in range(pick(rng, [0, 1, 1, 2]))]
            runs = [*letters, text.word(rng)] if not letters or rng.random() < 0.6 else letters
            x = piece.write(beside(runs[:: pick(rng, [1, 1, -1])], body * rng.uniform(0.08, 0.3)), x, y)
            x += text.space + body * pick(rng, [0, 0, 0, 0.7])
    return y + body
