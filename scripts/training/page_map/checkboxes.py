"""Checkboxes with their marks. All stay."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.methods.auto.map.checkboxes import CORE
from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_wave, weighted
from scripts.training.page_map.lettering import latin_like
from scripts.training.page_map.piece import CHECKED, LINES, UNCHECKED, WRITING, Piece, Stroke, Style

MARGIN = 12  # Pixels around an outline
_SMALLEST, _LARGEST = 14, 85
_MARKS = {"tick": 3.0, "cross": 3.0, "typed": 3.4, "filling": 0.9, "scribble": 0.4, "slash": 0.3}


@dataclass(frozen=True)
class Boxes:
    """How the checkboxes of one form look, and are marked. marked: the share that are."""

    width: float
    height: float
    stroke: Stroke
    radius: float
    shadow: float
    worn: bool
    mark: str
    by_hand: bool
    marked: float


def random_boxes(rng: Rng, style: Style, side: float) -> Boxes:
    side, is_round = float(np.clip(side, _SMALLEST, _LARGEST)), rng.random() < 0.17
    width = side if is_round or rng.random() < 0.65 else side * rng.uniform(0.8, 1.4)
    thickness = min(style.stroke.thickness * pick(rng, [1, 1, 1.6]), side / 7)
    return Boxes(
        width,
        side,
        Stroke(thickness, max(style.stroke.ink, 0.25)),
        side / 2 if is_round else pick(rng, [0, 0, 0, side / 6]),
        shadow=0 if is_round or rng.random() < 0.9 else side * rng.uniform(0.04, 0.1),
        worn=rng.random() < 0.22,
        mark="filling" if is_round and rng.random() < 0.4 else weighted(rng, _MARKS),
        by_hand=rng.random() < 0.55,
        marked=pick(rng, [0.15, 0.45, 0.45, 0.8]),
    )


def options(rng: Rng, piece: Piece, style: Style) -> float:
    """Checkboxes with their labels: in a list, along a row, or within a form's close rows of text."""
    if rng.random() < 0.35:  # The small print of an old form
        style = replace(style, text=replace(style.text, body=rng.uniform(10, 16)))
    text, y = style.text, 8.0
    body = text.body
    boxes = random_boxes(rng, style, body * rng.triangular(1.15, 1.5, 3.4))
    label_first, labelled, is_list, ruled, in_text = rng.random(5) < (0.25, 0.9, 0.35, 0.25, 0.4)
    source, gap = pick(rng, [text.word, text.capitals]), body * log_uniform(rng, 0.25, 1.6)
    leading = max(boxes.height + 5, 2 * body) + body * log_uniform(rng, 0.1, 2.5)
    drop = (boxes.height + body) / 2 if rng.random() < 0.6 else boxes.height - rng.uniform(0, 3)
    start, column = rng.uniform(14, max(14, 0.3 * piece.width)), body * rng.uniform(10, 24)
    if rng.random() < 0.1:
        piece.tint(0, 0, piece.width, 3 * leading, rng.uniform(0.04, 0.25))
    for _ in range(rng.integers(1, 6)):
        x = start if is_list else 14.0
        for number in range(pick(rng, [1, 2, 3, 6])):
            if in_text and not is_list and rng.random() < 0.6:
                x = piece.write(text.words(rng, body * rng.uniform(1, 20)), x, y + drop) + body
            label = text.words(
                rng, min(column - boxes.width - 2 * gap, body * log_uniform(rng, 2, 16)), source
            )
            if is_list:
                x = max(x, start + number * column)
            if labelled and label_first:
                x = piece.write(label, x, y + drop) + gap
            checkbox(rng, piece, style, boxes, x, y)
            x += boxes.width + gap
            if labelled and not label_first:
                x = piece.write(label, x, y + drop)
            x += body * rng.uniform(0.8, 4) + (not labelled) * boxes.width
        if ruled:
            clear = leading - boxes.height
            piece.horizontal(
                rng, y + boxes.height + clear * rng.uniform(0.2, 0.7), 0, piece.width, style.stroke
            )
        y += leading
        if in_text and rng.random() < 0.4:
            piece.write(text.words(rng, piece.width * rng.uniform(0.5, 1)), 14, y + 1.5 * body)
            y += 2.4 * body
    return y


def checkbox(rng: Rng, piece: Piece, style: Style, boxes: Boxes, x: float, y: float) -> None:
    size = np.array([boxes.width, boxes.height])
    if rng.random() < 0.5:
        piece.tint(x, y, *size, 0)
    piece.add(WRITING, outline(rng, boxes), x - MARGIN, y - MARGIN)
    if marked := rng.random() < boxes.marked:
        _mark(rng, piece, style, boxes, (x, y) + size / 2)
    corner = (x, y) + size * (1 - CORE) / 2
    piece.note(CHECKED if marked else UNCHECKED, *corner, *(corner + CORE * size))


def outline(rng: Rng, boxes: Boxes) -> np.ndarray:
    drawn = Piece.blank(boxes.width + 2 * MARGIN, boxes.height + 2 * MARGIN)
    drawn.box(rng, MARGIN, MARGIN, MARGIN + boxes.width, MARGIN + boxes.height, boxes.stroke, boxes.radius)
    ink = drawn.layers[LINES]
    for shift in range(1, round(boxes.shadow) + 1):
        ink[shift:, shift:] |= _lower_right(ink, boxes)[:-shift, :-shift]
    if boxes.worn:
        wear = np.add.outer(*(smooth_wave(rng, length, 9) for length in ink.shape))
        ink = (ink * np.clip(1 - 0.45 * wear, 0, 1)).astype(np.uint8)
    if boxes.worn and rng.random() < 0.3:  # A copier has all but lost one side.
        np.rot90(ink, rng.integers(4))[: MARGIN + round(boxes.stroke.thickness)] //= 3
    return ink


def _lower_right(ink: np.ndarray, boxes: Boxes) -> np.ndarray:
    sides = ink.copy()
    sides[: int(MARGIN - 3 + boxes.height), : int(MARGIN - 3 + boxes.width)] = 0
    return sides


def solid(side: float, is_round: bool, ink: float) -> np.ndarray:
    shape = cv2.MORPH_ELLIPSE if is_round else cv2.MORPH_RECT
    return cv2.getStructuringElement(shape, (max(2, round(side)),) * 2) * np.uint8(255 * ink)


def _mark(rng: Rng, piece: Piece, style: Style, boxes: Boxes, middle: np.ndarray) -> None:
    side, ink = boxes.height, style.entry.ink
    if boxes.mark == "filling":
        filling = solid(side * rng.uniform(0.45, 0.75 + 0.3 * boxes.by_hand), boxes.radius > side / 4, ink)
        piece.add(
            WRITING, filling, *(middle - len(filling) / 2 + rng.normal(0, 0.03 * side * boxes.by_hand, 2))
        )
        return
    if boxes.mark == "typed":  # A typewriter seldom hits the middle.
        face = latin_like(rng, replace(style.text, ink=ink), pick(rng, ["typewriter", "latin"]))
        body = rng.uniform(max(12, 0.3 * side), max(26, 0.6 * side))
        letter = replace(face, body=body).spell(rng, pick(rng, "XXxx"))
        pixels = cv2.dilate(np.pad(letter.pixels, 2), np.ones((pick(rng, [1, 2, 3]),) * 2, np.uint8))
        off = rng.uniform(-0.42, 0.42, 2) * (1, 0.7) * side * boxes.by_hand
        piece.add(WRITING, pixels, *(middle + off - np.divide(pixels.shape[::-1], 2)))
        return
    reach = rng.uniform(0.4, 1.1) if boxes.by_hand else rng.uniform(0.35, 0.5)
    zigzag = np.column_stack([np.linspace(-0.4, 0.4, 9), 0.4 * (-1) ** np.arange(9)])
    strokes = {
        "tick": [[(-0.35, 0), (-0.1, 0.33), (reach * rng.uniform(0.7, 1), -reach)]],
        "cross": [[(-0.45, -0.45), (0.45, 0.45)], [(-0.45, 0.45), (0.45, -0.45)]],
        "scribble": [zigzag],
        "slash": [[(-0.45, 0.45), (0.5, -0.5)]],
    }[boxes.mark]
    size = rng.uniform(0.8, 1.6) if boxes.by_hand else rng.uniform(0.55, 1.15)
    pen = max(2.2, side * rng.uniform(0.05, 0.2))
    middle = middle + rng.normal(0, 0.09 * side * boxes.by_hand, 2)
    for points in strokes:
        path = np.array(points) * size + rng.normal(0, 0.06 * boxes.by_hand, (len(points), 2))
        piece.trace(WRITING, middle + path * side, min(pen, 8), ink)
