"""What is neither text nor line, and stays: photographs, codes, bars and drawings."""

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_field, smooth_wave
from scripts.training.page_map.lettering import latin_like
from scripts.training.page_map.piece import WRITING, Piece, Style
from scripts.training.page_map.tables import dark_heading


def photograph(rng: Rng, piece: Piece, style: Style) -> float:
    """Shapes and textures with straight edges and thin lines among them, as in buildings and shelves."""
    height, width = int(rng.uniform(90, 330)), int(min(piece.width / 2, rng.uniform(100, 500)))
    shade = rng.uniform(0.15, 0.8) + rng.uniform(0.05, 0.3) * smooth_field(
        rng, (height, width), rng.uniform(40, 200)
    )
    for _ in range(rng.integers(3, 30)):
        x, y, tone = int(rng.integers(width)), int(rng.integers(height)), rng.random()
        across, down, kind = int(log_uniform(rng, 4, 200)), int(log_uniform(rng, 4, 200)), rng.random()
        if kind < 0.3:
            cv2.ellipse(shade, (x, y), (across // 2, down // 2), rng.uniform(0, 180), 0, 360, tone, -1)
        elif kind < 0.55:
            shade[y : y + down, x : x + across] += tone - 0.5
        elif kind < 0.7:  # Slats, or the spines of books
            shade[y : y + down, x : x + across] += 0.25 * smooth_wave(rng, across, 3)[: width - x]
        else:
            end = pick(rng, [(x + 2 * across, y), (x, y + 2 * down), (x + across, y - down)])
            cv2.line(shade, (x, y), end, tone, int(rng.integers(1, 4)))
    if rng.random() < 0.35:
        shade = rng.uniform(0, 0.5) * (shade - shade.mean()) + _masonry(rng, height, width)
    shade = cv2.GaussianBlur(shade, (0, 0), rng.uniform(0.4, 1.5))
    shade += log_uniform(rng, 0.01, 0.15) * smooth_field(rng, shade.shape, log_uniform(rng, 1.5, 10))
    shade = cv2.resize(shade, None, fx=2, fy=2)
    if rng.random() < 0.3:
        shade = 4 * (shade - screen(rng, shade.shape)) + 0.5
    piece.cover(
        cv2.convertScaleAbs(np.maximum(shade, 0.03), alpha=255), rng.uniform(0, piece.width - 2 * width), 8
    )
    return 2 * height + 16


def _masonry(rng: Rng, height: int, width: int) -> np.ndarray:
    """Rough bricks or tiles, each of its own tone, with pale or dark joints, seen at a slant."""
    course, side = log_uniform(rng, 8, 45), max(height, width)
    ys, xs = np.indices((height, width), np.float32)[:: pick(rng, [1, 1, -1])]
    depth = 1 + rng.uniform(0, 0.5) * pick(rng, [xs, ys]) / side
    rows = (ys + rng.normal(0, 0.06) * xs + 0.6 * smooth_field(rng, ys.shape, 6)) / depth / course
    length = rng.uniform(1, 5)
    columns = xs / depth / course / length + pick(rng, [0.5, 0.5, 0.33, 0]) * np.floor(rows)
    tones = rng.normal(rng.uniform(0.3, 0.7), rng.uniform(0.02, 0.1), (16, 16)).astype(np.float32)
    shade = tones[np.floor(rows).astype(int) % 16, np.floor(columns).astype(int) % 16]
    joint = rng.uniform(0.08, 0.22)
    shade[(rows % 1 < joint) | (columns % 1 < joint / length)] = pick(rng, [0.15, 0.9]) + rng.normal(0, 0.06)
    return shade + rng.uniform(0.02, 0.07) * smooth_field(rng, shade.shape, rng.uniform(1.5, 5))


def screen(rng: Rng, shape: tuple[int, ...]) -> np.ndarray:
    """Thresholds from 0 to 1 that turn grey into a printer's dots."""
    if rng.random() < 0.3:
        return rng.random(shape, np.float32)
    ys, xs = (
        np.arange(size, dtype=np.float32) * np.float32(2 * np.pi / period)
        for size, period in zip(shape, [rng.uniform(4, 11)] * 2, strict=True)
    )
    if rng.random() < 0.5:
        return 0.5 + np.outer(np.cos(ys), np.cos(xs)) / 2
    return 0.5 + (np.cos(ys)[:, None] + np.cos(xs)) / 4


def barcodes(rng: Rng, piece: Piece, style: Style) -> float:
    x, tallest = rng.uniform(10, 200), 0
    while x < piece.width - 100:
        code = pick(rng, [_bars, _bars, _bars, _matrix_code, _postal_code])(rng, style)
        code = np.rot90(code, pick(rng, [0, 0, 0, 1, 2]))
        if rng.random() < 0.3:
            code = cv2.GaussianBlur(np.pad(code, 6), (0, 0), rng.uniform(0.8, 2.5))
            piece.tint(x - 30, 0, code.shape[1] + 60, len(code) + 40, rng.uniform(0, 0.12))
        piece.add(WRITING, cv2.convertScaleAbs(code, alpha=style.text.ink), x, 20)
        x, tallest = x + code.shape[1] + rng.uniform(60, 500), max(tallest, len(code))
    return tallest + 40


def _bars(rng: Rng, style: Style) -> np.ndarray:
    count, unit = 2 * int(rng.integers(12, 45)) + 1, log_uniform(rng, 2, 11)
    widths = np.round(unit * rng.choice([1, 1, 1, 2, 2, 3, 4], count)).astype(int)
    row = np.repeat((np.arange(count) + 1) % 2 * 255, widths).astype(np.uint8)
    height, digits = int(log_uniform(rng, 45, 620)), latin_like(rng, style.text).sized(unit / 4)
    code = Piece.blank(len(row), height + 2.2 * digits.body)
    code.layers[WRITING, :height] = row
    if rng.random() < 0.7:
        code.write(
            digits.words(rng, 0.85 * len(row), digits.number), 0.08 * len(row), height + 1.8 * digits.body
        )
    if rng.random() < 0.4:  # The longer guard bars of a product code
        for guard in (slice(0, widths[:3].sum()), slice(-widths[-3:].sum(), None)):
            code.layers[WRITING, : height + int(digits.body), guard] = row[guard]
    return code.layers[WRITING]


def _postal_code(rng: Rng, style: Style) -> np.ndarray:
    tall, pitch = int(rng.uniform(9, 18)), int(rng.uniform(9, 16))
    bars = np.ones((3, int(rng.integers(30, 66))), bool)
    bars[::2] = rng.random(bars[::2].shape) < 0.5
    return (np.kron(bars, np.ones((tall, 1)) * (np.arange(pitch) < pitch / 2)) * 255).astype(np.uint8)


def _matrix_code(rng: Rng, style: Style) -> np.ndarray:
    size, unit, kind = int(rng.integers(14, 45)), int(rng.integers(3, 13)), rng.random()
    cells = rng.random((size, size * (4 if kind < 0.25 else 1))) < 0.5
    if kind < 0.25:  # Stacked rows between start and stop bars
        cells[:, :12], cells[:, -12:] = (
            np.array(list(bars)) == "1" for bars in ("111111010100", "011111010001")
        )
        return (np.kron(cells[: size // 2], np.ones((3 * min(unit, 5), min(unit, 5)))) * 255).astype(np.uint8)
    if kind < 0.5:  # A solid L, and a dashed one opposite
        cells[0] = cells[:, -1] = np.arange(size) % 2
        cells[-1] = cells[:, 0] = True
    else:
        rings = np.abs(np.indices((7, 7)) - 3).max(axis=0) != 2
        cells[:7, :7] = cells[:7, -7:] = cells[-7:, :7] = rings
    return (np.kron(cells, np.ones((unit, unit))) * 255).astype(np.uint8)


def dark_bars(rng: Rng, piece: Piece, style: Style) -> float:
    """A heading on a bar, or a blacked-out word."""
    height, kind = style.text.body * rng.uniform(1.7, 4), rng.random()
    if kind < 0.7:
        right = pick(rng, [piece.width - 10, style.text.body * rng.uniform(6, 14)])
        if rng.random() < 0.5:
            piece.horizontal(rng, 10 + height, 10, piece.width, style.stroke.solid)
        dark_heading(rng, piece, style, np.array([10, right]), 10, 10 + height)
        return height + 20
    size = int(log_uniform(rng, 22, 90)), int(log_uniform(rng, 25, 700))
    piece.cover(np.full(size, int(255 * style.text.ink), np.uint8), rng.uniform(0, piece.width / 2), 10)
    return size[0] + 20


def pen_drawing(rng: Rng, piece: Piece, style: Style) -> float:
    """Freehand lines and boxes, signatures, rings and arrows."""
    height, pen = rng.uniform(100, 400), rng.uniform(3, 7)
    for _ in range(rng.integers(1, 7)):
        start, kind = rng.random(2) * (piece.width - 200, 0.6 * height) + 20, rng.random()
        steps = np.linspace(0, 1, 90)[:, None]
        if kind < 0.45:
            turn = pick(rng, [0, 0, np.pi / 2, rng.uniform(0, np.pi)]) + rng.normal(0, 0.04)
            length = log_uniform(rng, 80, 700 if abs(turn) < 0.5 else height)
            path = steps * length * np.array([np.cos(turn), np.sin(turn)])
            path += (steps - 0.5) ** 2 * length * rng.normal(0, 0.07, 2)
        elif kind < 0.6:
            corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * rng.uniform(
                60, [350, 0.5 * height + 30]
            )
            corners += rng.normal(0, 5, corners.shape)
            path = np.column_stack([np.interp(steps[:, 0] * 4, range(5), side) for side in corners.T])
        elif kind < 0.75:
            path = np.hstack([np.cos(6.6 * steps), np.sin(6.6 * steps)]) * rng.uniform(25, [200, 70])
        else:
            path = steps * (rng.uniform(150, 500), 0) + 28 * np.column_stack(
                [smooth_wave(rng, 90, 5) for _ in "xy"]
            )
        path = path + rng.uniform(1.3, 3) * np.column_stack(
            [smooth_wave(rng, 90, rng.uniform(8, 20)) for _ in "xy"]
        )
        piece.trace(WRITING, start + path, pen, style.entry.ink)
    return height


def ringed_words(rng: Rng, piece: Piece, style: Style) -> float:
    """Answers that a pen has circled. Unlike a round box, a ring is lopsided and seldom closes neatly."""
    text, pen, y = style.text, rng.uniform(2.5, 6), 0.0
    body = text.body
    for _ in range(rng.integers(1, 3)):
        x, y = rng.uniform(10, 40), y + 4.5 * body
        while x < piece.width - 6 * body:
            x = piece.write(text.words(rng, body * rng.uniform(2, 12)), x, y) + body * rng.uniform(0.6, 3)
            right = piece.write(pick(rng, [text.word, text.word, text.capitals])(rng), x, y)
            angles = np.linspace(0, rng.uniform(5.9, 7.2), 120) + rng.uniform(0, 7)
            ring = np.column_stack([np.cos(angles), np.sin(angles)])
            ring = np.sign(ring) * np.abs(ring) ** rng.uniform(0.45, 1)
            ring *= np.add(((right - x) / 2, body), body * rng.uniform((0.3, 0.2), (1.6, 1.2)))
            ring += rng.uniform(1.2, 4) * np.column_stack([smooth_wave(rng, 120, 18) for _ in "xy"])
            ring[:, 1] += rng.normal(0, 0.06) * ring[:, 0]
            piece.trace(WRITING, np.add(ring, ((x + right) / 2, y - body / 2)), pen, style.entry.ink)
            x = right + body * rng.uniform(0.6, 3)
    return y + 2.5 * body


def badges(rng: Rng, piece: Piece, style: Style) -> float:
    """A word in a slanted, pointed or open outline, as in a logo. Its straight edges are no lines."""
    text, x, pen = style.text, rng.uniform(30, 100), rng.uniform(2, 6)
    height = text.body * rng.uniform(2, 3.2)
    while x < piece.width - 6 * text.body:
        right = piece.write(text.word(rng), x + 0.4 * height, 10 + (height + text.body) / 2) + 0.3 * height
        slant, point = height * rng.uniform(0.15, 0.4), height * pick(rng, [0, 0.3, 0.6])
        outline = [(x + slant, 0), (right + slant, 0), (right + slant / 2 + point, 0.5), (right, 1), (x, 1)]
        path = np.array(outline + outline[: rng.integers(2)]) * (1, height) + (0, 10)
        if rng.random() < 0.4:
            _broken_outline(rng, piece, path, pen, text.ink)
        else:
            piece.trace(WRITING, path, pen, text.ink)
        x = piece.write(text.words(rng, text.body * rng.uniform(4, 20)), right + height, 10 + 0.7 * height)
        x += rng.uniform(30, 200)
    return height + 20


def _broken_outline(rng: Rng, piece: Piece, path: np.ndarray, pen: float, ink: float) -> None:
    """Its top and bottom, with strokes, chevrons or a blot in place of each end."""
    height = path[3, 1] - path[0, 1]
    for edge in (path[:2], path[3:5]):
        piece.trace(WRITING, edge, pen * rng.uniform(0.8, 1.3), ink)
    for top, bottom in (path[[0, 4]], path[[1, 3]]):
        middle, reach, kind = (top + bottom) / 2, (height * rng.uniform(0.15, 0.35), 0), rng.random()
        if kind < 0.35:
            for place in np.linspace(top, bottom, rng.integers(4, 7))[1:-1]:
                piece.trace(WRITING, np.array([place - reach, place + reach]), pen, ink)
            continue
        gap = rng.uniform(0.6, 1)
        for end in (top, bottom):
            piece.trace(WRITING, np.array([end, end + gap * (middle + reach - end)]), 1.3 * pen, ink)
        if kind > 0.6:
            piece.trace(
                WRITING, np.array([middle - reach, middle + reach]), rng.uniform(pen, 0.3 * height + pen), ink
            )


def symbols(rng: Rng, piece: Piece, style: Style) -> float:
    """Printed arrows, round stamps and small icons."""
    x, size = rng.uniform(20, 100), style.text.body * rng.uniform(2, 6)
    ring = (
        np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 50)), np.sin(np.linspace(0, 2 * np.pi, 50))]) / 2
        + 0.5
    )
    shapes = [
        [[(0, 0.5), (1.4, 0.5)], [(1.2, 0.38), (1.4, 0.5), (1.2, 0.62)]],
        [[(0.5, 0), (0.5, 1)], [(0.38, 0.8), (0.5, 1), (0.62, 0.8)]],
        [ring, 0.8 * ring + 0.1],
        [ring],
        [[(0, 1), (0.5, 0), (1, 1), (0, 1)]],
    ]
    while x < piece.width - size:
        for path in pick(rng, shapes):
            piece.trace(
                WRITING, np.array(path) * size + (x, 10), min(style.stroke.thickness, 6) + 1, style.text.ink
            )
        x = piece.write(style.text.word(rng), x + 1.6 * size, 10 + 0.7 * size) + rng.uniform(20, 200)
    return size + 20
