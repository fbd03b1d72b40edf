"""Large letters, whose strokes are as long as lines."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick
from scripts.training.drawing.texts import SQUARE
from scripts.training.page_map.lettering import Run, beside, random_type
from scripts.training.page_map.piece import WRITING, Piece, Style
from scripts.training.page_map.prose import STRAIGHT_SIGNS

_STRETCHED = (
    ("كت", "اب"),
    ("المبل", "غ"),
    ("مح", "ضر"),
    ("تقري", "ر"),
    ("بي", "ان"),
    ("الق", "سم"),
    ("عق", "د"),
    ("ف", "ي"),
)


def banner(rng: Rng, piece: Piece, style: Style) -> float:
    """Letters so large that their strokes are as long as a box's sides. Some are only outlines."""
    pixels = np.pad(_large_words(rng, style, log_uniform(rng, 40, 130), piece.width).pixels, 4)
    if rng.random() < 0.2:
        pixels = cv2.morphologyEx(pixels, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    piece.add(WRITING, pixels, 10, 5)
    return len(pixels) + 10


def stretched(rng: Rng, piece: Piece, style: Style) -> float:
    """Arabic headings and labels, drawn out by a kashida as long as a blank."""
    y = 5.0
    for _ in range(rng.integers(1, 3)):
        text = replace(random_type(rng, "arabic", ink=style.text.ink), body=log_uniform(rng, 18, 80))
        before, after = pick(rng, _STRETCHED)
        long = text.spell(rng, before + "ـ" * int(pick(rng, [6, 10, 16, 24])) + after)
        run = beside([*([text.word(rng)] if rng.random() < 0.5 else []), long, text.word(rng)], text.space)
        piece.add(WRITING, run.pixels, (piece.width - run.width) * rng.random(), y)
        y += run.height + text.body * rng.uniform(0.3, 1.5)
    return y


def title(rng: Rng, piece: Piece, style: Style) -> float:
    """Large letters on or over a line. Their stems are no comb's teeth, and a square character is no box."""
    body = log_uniform(rng, 32, 115)
    run = _large_words(rng, style, body, piece.width * rng.uniform(0.5, 1))
    right = piece.write(run, 10, run.baseline + 5)
    stroke = replace(
        style.stroke.solid, thickness=min(13, max(style.stroke.thickness, body * rng.uniform(0, 0.18)))
    )
    gap = rng.uniform(-0.08, 0.03) if rng.random() < 0.35 else log_uniform(rng, 0.03, 0.7)
    y = run.baseline + 5 + stroke.thickness / 2 + body * gap
    piece.horizontal(rng, y, 8, pick(rng, [right + 2, right + 2, piece.width]), stroke)
    return max(y + 12, run.height + 10)


def _large_words(rng: Rng, style: Style, body: float, width: float) -> Run:
    text = style.text if rng.random() < 0.5 else random_type(rng, pick(rng, SQUARE), ink=style.text.ink)
    text = replace(text, body=body)
    run = text.words(rng, width, pick(rng, [text.word, text.word, text.capitals, text.number]))
    if text.hand.script in SQUARE and rng.random() < 0.6:  # A heading's numeral has nothing before it.
        return beside([text.spell(rng, pick(rng, STRAIGHT_SIGNS)), run], body * log_uniform(rng, 0.05, 0.8))
    return run
