"""Training examples for the page map: a stack of blocks, lines over them, and a scan of it all."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.page_map import (
    charts,
    checkboxes,
    fields,
    formulas,
    headings,
    leaders,
    open_grids,
    paper,
    pictures,
    prose,
    tables,
    unlike_boxes,
)
from scripts.training.page_map.lettering import latin_like, random_type
from scripts.training.page_map.piece import CHART, STRIKE, Piece, Stroke, Style, random_stroke
from scripts.training.page_map.scanning import scan

SIZE = 1024  # At 300 dpi. The map sees half of it.
Large = Callable[[Rng, Piece, Style, float, float, float, float], None]  # Its left, top, width and height
_LARGE: dict[Large | None, float] = {
    None: 56,
    charts.chart: 17,
    charts.pie: 2,
    open_grids.open_grid: 15,
    open_grids.ledger: 6,
    open_grids.bare_paper: 4,
}

Block = Callable[[Rng, Piece, Style], float]
_WITH_LINES: dict[Block, float] = {
    tables.table: 12,
    tables.amended_table: 9,
    tables.parted_columns: 5,
    tables.ruled_list: 2,
    tables.form_grid: 5,
    tables.panels: 4,
    tables.accounts: 1.5,
    tables.numbered_rows: 2,
    fields.amounts: 7,
    fields.boxed_values: 9,
    fields.group: 2,
    fields.nested: 3,
    fields.combs: 20,
    fields.blanks: 8,
    fields.dates: 4,
    fields.typed_on_the_line: 14,
    fields.cut_out: 5,
    prose.marked: 15,
    prose.amended: 15,
    prose.struck_rows: 4,
    prose.side_by_side: 2,
    prose.quoted: 2.5,
    prose.boxed_words: 5,
    headings.title: 8,
    leaders.leaders: 5,
    leaders.instructions: 5,
    leaders.receipt: 5,
    formulas.ruled_off: 2,
    paper.ruled_text: 9,
    paper.divider: 5,
}
_WITHOUT_LINES: dict[Block, float] = {
    prose.plain: 12,
    prose.handwriting: 12,
    prose.typescript: 3,
    headings.banner: 5,
    headings.stretched: 2.5,
    tables.bare_columns: 2,
    prose.sideways: 1,
    prose.braced: 2.5,
    prose.small_print: 4,
    formulas.formulas: 21,
    formulas.matrices: 4,
    formulas.tall_signs: 4,
    formulas.annotated: 3,
    formulas.molecule: 0.7,
    checkboxes.options: 50,
    unlike_boxes.bullets: 9,
    unlike_boxes.square_letters: 8,
    pictures.photograph: 3.5,
    pictures.barcodes: 3,
    pictures.dark_bars: 2.5,
    pictures.pen_drawing: 5,
    pictures.ringed_words: 5,
    pictures.symbols: 1,
    pictures.badges: 4,
}
_OVERLAYS: dict[Callable[[Rng, Piece, Stroke], None] | None, float] = {
    None: 67,
    paper.grid: 6,
    paper.ruling: 3,
    paper.streaks: 6,
    paper.slanted: 15,
    paper.blemishes: 3,
}


def random_example(rng: Rng) -> np.ndarray:
    look = weighted(rng, {"bilevel": 42.0, "toned": 43.0, "screenshot": 15.0})
    coarseness = 1.0 if rng.random() < 0.5 else rng.uniform(1.2, 2.2 if look == "bilevel" else 3)
    piece, overlay = Piece.blank(SIZE, SIZE), weighted(rng, _OVERLAYS)
    on_ruled_paper = overlay in (paper.grid, paper.ruling)
    blocks = _WITHOUT_LINES if on_ruled_paper or rng.random() < 0.08 else _WITHOUT_LINES | _WITH_LINES
    if on_ruled_paper:
        blocks = {prose.plain: 5.0, prose.handwriting: 4.0, formulas.formulas: 1.0, pictures.pen_drawing: 1.0}
    if overlay in (paper.slanted, paper.streaks):  # They are hardest to see through text.
        blocks = blocks | {prose.plain: 70}
    style = _style(rng, look, coarseness)
    large = None if overlay else weighted(rng, _LARGE)
    split = rng.uniform(350, 680) if rng.random() < 0.2 else SIZE
    for left, right in ((0, split - 15), (split + 15, SIZE)) if split < SIZE else ((0, SIZE),):
        y = rng.uniform(-80, 60)
        large_due = y + rng.uniform(-500, 400) if not left else np.inf
        while y < SIZE - 40:
            if large and y > large_due:
                y, large_due = _place_large(rng, piece.part(0, 0, right, SIZE), large, style, y), np.inf
            if rng.random() < 0.5:
                style = _style(rng, look, coarseness)
            y += _place(rng, piece, weighted(rng, blocks), style, left, right, y)
            y += log_uniform(rng, 2, 70) if rng.random() < 0.92 else rng.uniform(100, 400)
    if split < SIZE and rng.random() < 0.4:
        piece.vertical(rng, split, rng.uniform(-200, 200), rng.uniform(700, 1300), style.stroke)
    if overlay:
        overlay(rng, piece, style.stroke)
    if rng.random() < 0.2:  # A crop cuts through the text, and the map sees paper beyond.
        top, left, bottom, right = rng.integers(30, 160, 4)
        layers = piece.layers
        layers[:, :top] = layers[:, -bottom:] = layers[:, :, :left] = layers[:, :, -right:] = 0
    example = scan(rng, piece, look, coarseness)
    return _enlarged(rng, example) if rng.random() < 0.08 and not (example[-1] == CHART).any() else example


def _enlarged(rng: Rng, example: np.ndarray) -> np.ndarray:
    """A quarter of it, as the second look at a small checkbox shows it. Mostly one with a checkbox."""
    half, boxes = example.shape[1] // 2, np.argwhere(example[-1] > STRIKE)
    middle = boxes[rng.integers(len(boxes))] if len(boxes) else rng.integers(2 * half, size=2)
    top, left = np.clip(middle - rng.integers(half // 4, 3 * half // 4, 2), 0, half)
    ways = cv2.INTER_CUBIC, *[cv2.INTER_LINEAR] * 3, cv2.INTER_NEAREST
    planes = zip(example[:, top : top + half, left : left + half], ways, strict=True)
    return np.stack([cv2.resize(plane, None, fx=2, fy=2, interpolation=way) for plane, way in planes])


def _place(
    rng: Rng, piece: Piece, block: Block, style: Style, left: float, right: float, top: float
) -> float:
    """Draw a block, perhaps framed, and perhaps running off the piece as if the page went on."""
    left += rng.uniform(-250 if not left else 0, 0.2 * (right - left))
    right += rng.uniform(-0.2 * (right - left), 250 if right == SIZE else 0)
    drawn = Piece.blank(right - left, 760)
    height = min(block(rng, drawn, style), drawn.height)
    piece.paste(drawn.part(0, 0, drawn.width, height + 30), left, top)
    if block in _WITHOUT_LINES and rng.random() < 0.08:  # The edge of a tint is no line.
        piece.tint(left - 12, top - 6, right - left + 24, height + 12, rng.uniform(0.05, 0.35))
    if block in _WITHOUT_LINES and block is not pictures.photograph and rng.random() < 0.1:
        radius = pick(rng, [0, 0, min(height / 2, rng.uniform(10, 50))])
        piece.box(rng, left - 12, top - 6, right + 12, top + height + 6, style.stroke, radius)
        height += 14
    return height


def _place_large(rng: Rng, piece: Piece, large: Large, style: Style, top: float) -> float:
    """Most are larger than the piece, which then shows one side. Answers where the next block may start."""
    width = log_uniform(rng, 420, 1900)
    height, room = min(1400, width * rng.uniform(0.45, 0.95)), piece.width - width
    left = pick(rng, [rng.uniform(90, 260)] * 2 + [room - rng.uniform(20, 200), room * rng.random()])
    if top < 60 and height > 650 and rng.random() < 0.7:
        top = rng.uniform(600, 850) - height
    else:
        top += 80
    large(rng, piece, style, left, top, width, height)
    if rng.random() < 0.1:  # A spreadsheet's frame
        piece.box(rng, left - 130, top - 75, left + width + 40, top + height + 135, style.stroke.solid)
    return top + height + rng.uniform(140, 240)


def _style(rng: Rng, look: str, coarseness: float) -> Style:
    """Inks and sizes that survive the scan."""
    faded = look != "bilevel" and rng.random() < 0.45
    ink = rng.uniform(0.4, 1) if faded else 1
    text = random_type(rng, ink=ink)
    text = replace(text, body=max(text.body, (6.5 if look == "bilevel" else 4.5) * coarseness))
    entry = replace(text, body=text.body * rng.uniform(0.9, 1.4))
    kind = rng.random()
    if kind < 0.25:
        entry = replace(random_type(rng, text.hand.script, True, ink), body=max(15, entry.body))
    elif kind < 0.5:
        entry = latin_like(rng, entry, pick(rng, ["typewriter", "cursive"]))
    line_ink = ink if look == "bilevel" or rng.random() < 0.55 else log_uniform(rng, 0.1, 1)
    return Style(text, entry, random_stroke(rng, line_ink, (1.3 if look == "bilevel" else 0.6) * coarseness))
