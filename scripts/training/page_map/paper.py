"""Lines that take no notice of the text: ruling, grids, dividers, frames, streaks and slanted lines."""

from dataclasses import replace

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick
from scripts.training.drawing.texts import HANGING
from scripts.training.page_map.lettering import random_type
from scripts.training.page_map.piece import WRITING, Piece, Stroke, Style


def ruled_text(rng: Rng, piece: Piece, style: Style) -> float:
    """Rows that stand on their rules, hang from them, or drift through them."""
    text = pick(rng, [style.text, style.entry])
    if rng.random() < 0.3:
        text = replace(random_type(rng, pick(rng, HANGING), bool(text.hand.pen), text.ink), body=text.body)
    pitch, y = text.body * rng.uniform(2.4, 4.5), 0.0
    hangs = text.hand.script in HANGING and rng.random() < 0.6
    offset = text.middle / 0.55 + rng.normal(0, 1.5) if hangs else text.body * rng.triangular(-0.7, 0, 0.9)
    if not hangs and rng.random() < 0.3:  # Right through the words, like a strike
        offset = text.middle * rng.uniform(0.7, 1.5)
    drift = pick(rng, [0, 0, rng.normal(0, 0.2) * text.body])
    indent = rng.uniform(10, 60) if offset < text.middle / 2 else rng.uniform(2.5, 8) * text.body
    broken = rng.random() < 0.2
    for row in range(rng.integers(2, 9)):
        y += pitch
        for left, right in _remains(rng, piece.width) if broken else [(0, piece.width)]:
            piece.horizontal(rng, y, left + rng.uniform(0, 6), right - rng.uniform(0, 6), style.stroke)
        if rng.random() < 0.85:
            piece.write(
                text.words(rng, (piece.width - indent) * rng.uniform(0.5, 1)),
                indent,
                y + offset + row * drift,
            )
    if rng.random() < 0.3:
        piece.vertical(rng, rng.uniform(20, 200), 0, y + pitch / 2, style.stroke.solid)
    return y + pitch


def _remains(rng: Rng, width: float) -> np.ndarray:
    """The ends of what a scan leaves of a pale rule. Unlike a strike's, they ignore the words."""
    steps = np.column_stack([rng.uniform(70, 420, 20), rng.uniform(6, 70, 20)])
    ends = np.append(0, np.cumsum(steps)[:-1]).reshape(-1, 2)
    return np.minimum(ends[ends[:, 0] < width - 70], width)


def divider(rng: Rng, piece: Piece, style: Style) -> float:
    margin = rng.uniform(8, 50)
    length = piece.width * pick(rng, [1, 1, rng.uniform(0.25, 0.9)])
    piece.horizontal(rng, margin, 0, max(length, 220), style.stroke)
    return 2 * margin


def grid(rng: Rng, piece: Piece, stroke: Stroke) -> None:
    """Squared paper, down to millimetre paper with its heavier fifth line."""
    pitch = log_uniform(rng, 12, 110)
    fine = replace(
        stroke,
        thickness=min(stroke.thickness, pitch / 7),
        pattern=pick(rng, ["solid"] * 4 + ["worn", "dotted"]),
        period=7,
    )
    heavy = replace(fine, thickness=fine.thickness * pick(rng, [1, 1, 1.8]))
    for draw, across, along in (
        (piece.horizontal, piece.height, piece.width),
        (piece.vertical, piece.width, piece.height),
    ):
        for number, place in enumerate(np.arange(rng.uniform(0, pitch), across, pitch)):
            draw(rng, place, 0, along, fine if number % 5 else heavy)


def ruling(rng: Rng, piece: Piece, stroke: Stroke) -> None:
    pitch = rng.uniform(55, 130)
    for y in np.arange(rng.uniform(0, pitch), piece.height, pitch):
        piece.horizontal(rng, y, 0, piece.width, stroke)


def streaks(rng: Rng, piece: Piece, stroke: Stroke) -> None:
    """From dirt on a scanner's glass."""
    draw, across = (piece.vertical, piece.width) if rng.random() < 0.8 else (piece.horizontal, piece.height)
    for place in rng.uniform(0, across, rng.integers(1, 4)):
        streak = Stroke(
            log_uniform(rng, 1.6, 15),
            max(stroke.ink, rng.random()),
            pick(rng, ["solid", "solid", "worn"]),
            60,
        )
        draw(rng, place, 0, max(piece.width, piece.height), streak)


def slanted(rng: Rng, piece: Piece, stroke: Stroke) -> None:
    for _ in range(rng.integers(1, 6)):
        turn = rng.uniform(0, np.pi) if rng.random() < 0.6 else rng.normal(0, 0.25)
        reach = log_uniform(rng, 190, 800) * np.array([np.cos(turn), np.sin(turn)])
        middle = rng.uniform(0.15, 0.85, 2) * (piece.width, piece.height)
        piece.path(
            np.array([middle - reach, middle + reach]),
            replace(stroke, thickness=np.clip(stroke.thickness, 2, 7)),
        )


def blemishes(rng: Rng, piece: Piece, stroke: Stroke) -> None:
    """A scanner's black border and punched holes, which are no lines."""
    depth = np.maximum(0, rng.uniform(24, 120) + rng.normal(0, 0.01) * np.arange(piece.height))
    border = (np.arange(140) < depth[:, None]).astype(np.uint8) * np.uint8(rng.uniform(150, 255))
    piece.layers[:, :, :140] *= border == 0
    piece.add(WRITING, border, 0, 0)
    for y in rng.uniform(0, piece.height, rng.integers(3)):
        piece.trace(WRITING, np.array([(190, y), (191, y)]), 70, 1)
