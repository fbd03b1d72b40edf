"""Things that look like rules and must stay. Each draws across row `y` of a strip."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_field, smooth_wave
from scripts.training.drawing.hands import Hand, draw_stroke, write_row

Lookalike = Callable[[Rng, np.ndarray, Hand, float], None]


def pen_line(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """A freehand line: part of a diagram, a signature's tail, or a crossing out."""
    length = int(rng.uniform(100, 1.5 * ink.shape[1]))
    left = int(rng.uniform(-0.3 * length, ink.shape[1] - 0.7 * length))
    centre = y + rng.uniform(1.2, 3) * smooth_wave(rng, length, rng.uniform(60, 160))
    centre += rng.uniform(0.2, 0.7) * smooth_wave(rng, length, 25)
    width = hand.pen or rng.uniform(2.5, 7)
    draw_stroke(ink, left, centre, width * (1 + 0.12 * smooth_wave(rng, length, 50)))
    for step in rng.integers(0, length, rng.integers(0, 4)):
        start = left + int(step), int(centre[step])
        cv2.line(ink, start, (start[0] + int(rng.normal(0, 8)), pick(rng, [0, len(ink)])), 1, round(width))
    if rng.random() < 0.5:
        write_row(rng, ink, [hand], y + rng.uniform(-14, 16), left, left + length - 60)


def dashes(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """Words with dashes, minus and equals signs between them."""
    x, width = rng.uniform(-40, 60), max(1.2, hand.pen or hand.body / 9)
    while x < ink.shape[1]:
        length = int(hand.body * rng.uniform(0.8, 2.6))
        for offset in pick(rng, [[0.0], [0.0], [0.0, 0.4], [-0.4, 0.0]]):
            draw_stroke(ink, int(x), np.full(length, y + offset * hand.body), width)
        x += length + hand.body * rng.uniform(0.1, 0.6)
        write_row(rng, ink, [hand], y + hand.body / 2, x, x + 1)
        x = max(x, _right_edge(ink)) + hand.body * rng.uniform(0.1, 0.6)


def fractions(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """Bars that just span the words above and below them."""
    x, gap = rng.uniform(0, 150), hand.body * rng.uniform(0.35, 0.7)
    while x < ink.shape[1] - 60:
        rows = [y - gap, y + gap + 1.4 * hand.body]
        rng.shuffle(rows)
        write_row(rng, ink, [hand], rows[0], x, x + rng.uniform(1, 50))
        right = max(_right_edge(ink), x + 20)
        middle = (x + right) / 2 - rng.uniform(0.2, 0.5) * (right - x)
        shorter = np.zeros_like(ink)
        write_row(rng, shorter, [hand], rows[1], middle, middle + 1)
        shorter[:, int(2 * (x + right) / 2 - middle) :] = 0
        np.maximum(ink, shorter, out=ink)
        draw_stroke(ink, int(x - 3), np.full(int(right - x + 6), y), max(1.2, hand.pen or hand.body / 10))
        x = right + rng.uniform(40, 200)


def aligned_stems(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """A column of numbers or words, seen sideways, whose stems line up like a dashed rule."""
    hand = replace(hand, pen=0, wander=0, body=min(hand.body, 30))
    upright = np.zeros(ink.shape[::-1], np.float32)
    word, reach = np.zeros((int(3 * hand.body), 400), np.float32), int(y)
    for top in np.arange(0, len(upright) - 8, hand.body * rng.uniform(1.8, 3)).astype(int):
        if not word.any() or rng.random() < 0.4:
            word[:] = 0
            write_row(rng, word, [hand], 2 * hand.body, 100, 101)
        stem = 60 + int(cv2.blur(word.sum(axis=0)[60:300], (1, 3)).argmax())
        part = word[: len(upright) - top, stem - reach : stem - reach + len(ink)]
        np.maximum(upright[top : top + len(part)], part, out=upright[top : top + len(part)])
    ink[:] = upright.T[:, :: pick(rng, [1, -1])]


def small_print(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """Rows of letters so small and blurred that they run together."""
    hand = replace(hand, pen=0, wander=0, body=rng.uniform(4.5, 10), spacing=0.5)
    pitch = hand.body * rng.uniform(2.2, 3.5)
    for row in pick(rng, [(0,), (0, 1), (-1, 0, 1)]):
        write_row(rng, ink, [hand], y + hand.body / 2 + row * pitch, rng.uniform(-60, 60), ink.shape[1])
    ink[:] = np.minimum(1.3 * cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.4, 1.3)), 1)


def barcode(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    unit = log_uniform(rng, 1.8, 12)
    widths = np.maximum(1, np.round(unit * rng.choice([1, 1, 1, 2, 2, 3, 4], 300))).astype(int)
    bars = np.repeat(np.arange(300) % 2, widths).astype(np.float32)
    left = int(rng.uniform(0, 200))
    right = left + int(rng.uniform(90, 800))
    if rng.random() < 0.2:
        ink[int(y) :, left:right] = np.resize(bars, ink[0, left:right].shape)
        return
    bar = 2 * int(rng.integers(20, 40)) + 1
    start = int(widths[:bar].sum() + widths[bar] / 2 - y)
    if rng.random() < 0.3:
        bars[: widths[:bar].sum()] = 0
    ink[:, left:right] = bars[max(0, start) :][: len(ink), None]
    ink[:] = ink[:: pick(rng, [1, -1])]


def qr_code(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    unit = int(rng.integers(3, 14))
    cells = rng.random((len(ink) // unit + 2, ink.shape[1] // unit + 1)) < 0.5
    row = int(y // unit)
    cells[row] |= rng.random(cells.shape[1]) < 0.6
    left = int(rng.uniform(0, 200))
    cells[:, : left // unit] = cells[:, left // unit + int(rng.integers(21, 70)) :] = False
    if rng.random() < 0.3:
        cells[:row] = False
    ink[:] = np.kron(cells, np.ones((unit, unit)))[: len(ink), : ink.shape[1]]


def picture(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """A photograph with straight edges in it, or its halftone."""
    fields = [rng.uniform(0.02, 0.2) * smooth_field(rng, ink.shape, cell) for cell in (5, 18, 60)]
    shade = rng.uniform(0, 0.5) + np.sum(fields, axis=0)
    for row in (int(y), *rng.integers(0, len(ink), rng.integers(1, 5))):
        left = int(rng.uniform(0, 300))
        shade[row - 1 : row + int(log_uniform(rng, 2, 40)), left : left + int(rng.uniform(100, 500))] += 0.3
    if rng.random() < 0.4:
        ys, xs = np.indices(ink.shape) * 2 * np.pi / rng.uniform(4, 10)
        xs, ys = pick(rng, [(xs, ys), ((xs + ys) * 0.707, (xs - ys) * 0.707)])
        level = shade if rng.random() < 0.6 else rng.uniform(0.1, 0.5)
        shade = 4 * (level - 0.5 - (np.cos(xs) + np.cos(ys)) / 4) + 0.5
    ink[:] = np.clip(shade, 0, 1)


def dark_bar(rng: Rng, ink: np.ndarray, hand: Hand, y: float) -> None:
    """White text on a dark bar, whose margin above or below the text is a thin dark band."""
    hand = replace(hand, pen=0, wander=0)
    margin, height = rng.uniform(2, 10), 1.45 * hand.body
    top = y - margin / 2 if rng.random() < 0.5 else y - height - 1.5 * margin
    text = np.zeros_like(ink)
    write_row(rng, text, [hand], top + margin + height, rng.uniform(-50, 100), rng.uniform(300, 600))
    ink[max(0, int(top)) : int(top + height + 2 * margin), int(rng.uniform(0, 60)) :] = 1
    ink *= 1 - text


def _right_edge(ink: np.ndarray) -> float:
    return float(np.flatnonzero(ink.max(axis=0) > 0.3).max(initial=0))


LOOKALIKES: dict[Lookalike, float] = {
    pen_line: 3,
    dashes: 1,
    fractions: 0.7,
    aligned_stems: 1.5,
    small_print: 2,
    barcode: 1.5,
    qr_code: 0.5,
    picture: 2,
    dark_bar: 1,
}
