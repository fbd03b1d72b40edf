"""Blocks of a form: boxes, combs and blanks, which go.

Like every block, each draws from the top left of its piece, and answers the height that it used.
"""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.drawing.texts import SQUARE
from scripts.training.page_map.checkboxes import options
from scripts.training.page_map.lettering import Run, beside, latin_like, random_type
from scripts.training.page_map.marks import mark, note_strike, strike_for
from scripts.training.page_map.piece import LINES, WRITING, Piece, Stroke, Style

_STEMS = {
    "latin": "l l ll I Il II Ill ill all li lt In el 1 11 i [1]",
    "chinese": "口 日 田 中 川 山 上 目 工 回 月 州 卜",
    "japanese": "コ エ ロ ト 口 日 田 中 川 山 上 月",
    "korean": "이 의 회 미 비 리 니 기 에 대 시",
}
_CHARACTERS = ("0123456789", "0123456789", "0111111789", "ABCDEFGHIIKLLMNOPRSTTUXY", "1IILHTEl17F")


def boxed_values(rng: Rng, piece: Piece, style: Style) -> float:
    body, y = style.text.body, 8.0
    height = max(body, style.entry.body) * rng.uniform(1.8, 4.5)
    radius = pick(rng, [0, 0, 0, rng.uniform(0.1, 0.5) * height, rng.uniform(0.3, 0.5) * height])
    above, fitted = rng.random() < 0.4, rng.random() < 0.3
    if rng.random() < 0.15:  # The short sides of such a box are a few dashes.
        thickness, pattern = max(2, min(style.stroke.thickness, 6)), pick(rng, ["dashed", "dashed", "dotted"])
        period = thickness * rng.uniform(2, 3) if pattern == "dotted" else rng.uniform(10, 26)
        style, radius = replace(style, stroke=Stroke(thickness, style.stroke.ink, pattern, period)), 0
    for _ in range(rng.integers(1, 4)):
        x, y = rng.uniform(8, 60), y + above * 2 * body
        while x < piece.width - 4 * body:
            label = style.text.words(rng, body * rng.uniform(2, 12))
            value = entry(rng, style, body * rng.uniform(2, 14))
            if above:
                piece.write(label, x, y - rng.uniform(0.4, 0.8) * body)
            elif rng.random() < 0.8:
                x = piece.write(label, x, y + height / 2 + body / 2) + body * rng.uniform(0.4, 3)
            width = value.width + body * (rng.uniform(0.3, 1.5) if fitted else log_uniform(rng, 1, 24))
            if rng.random() < 0.1:
                piece.tint(x, y, width, height, rng.uniform(0.05, 0.25))
            if width > 2.5 * height and rng.random() < 0.1:
                _open_box(rng, piece, x, y, width, height, style.stroke, radius)
            else:
                piece.box(rng, x, y, x + width, y + height, style.stroke, min(radius, width / 2))
            if rng.random() < 0.85 or width < 2 * height:
                place_in(rng, piece, value, x, y, width, height, pick(rng, [0.03, 0.5, 0.97]))
            x += max(width, above * label.width) + body * rng.uniform(0.5, 6)
        y += height + body * log_uniform(rng, 0.3, 3)
    return y


def group(rng: Rng, piece: Piece, style: Style) -> float:
    """A frame round some fields, whose top is broken for a caption."""
    body, stroke = style.text.body, style.stroke.solid
    inner = Piece.blank(piece.width - 5 * body, 400)
    height = min(400, pick(rng, [blanks, blanks, options])(rng, inner, style))
    top, left = 2 * body, 10 + body * log_uniform(rng, 1, 5)
    piece.box(rng, 10, top, piece.width - 10, top + body + height, stroke, pick(rng, [0, 0, 0.7 * body]))
    caption, gap = style.text.words(rng, body * rng.uniform(4, 16)), body * rng.uniform(0.2, 0.8)
    piece.part(left, 0, caption.width + 2 * gap, top + stroke.thickness + 3).layers[:] = 0
    piece.write(caption, left + gap, top + body / 2)
    piece.paste(inner.part(0, 0, inner.width, height), 10 + 2 * body, top + body)
    return top + body + height + 10


def nested(rng: Rng, piece: Piece, style: Style) -> float:
    """A labelled box in a frame or a table's cell, with little room between the two."""
    body, y = style.text.body, 8.0
    for _ in range(rng.integers(1, 4)):
        gap, height = log_uniform(rng, 9, 30), max(body, style.entry.body) * rng.uniform(2.2, 3.6)
        thickness = rng.uniform(min(style.stroke.thickness, 2.5), 7)
        x, top = rng.uniform(25, 60), y + gap
        while x < piece.width - 14 * body:
            label = style.text.words(rng, body * rng.uniform(2, 12))
            x = piece.write(label, x, top + (height + body) / 2) + body * rng.uniform(0.4, 2)
            value = entry(rng, style, body * rng.uniform(2, 8))
            width = max(value.width + body * rng.uniform(1, 4), 1.6 * height)
            piece.box(rng, x, top, x + width, top + height, replace(style.stroke.solid, thickness=thickness))
            place_in(rng, piece, value, x, top, width, height, 0.5)
            x += width + body * rng.uniform(2, 20)
        piece.box(rng, 10, y, max(x, piece.width - 10), top + height + gap, style.stroke.solid)
        y = top + height + gap + pick(rng, [0, rng.uniform(12, 60)])
    return y + 8


def _open_box(
    rng: Rng, piece: Piece, x: float, y: float, width: float, height: float, stroke: Stroke, radius: float
) -> None:
    """A box without its top, or without its right side."""
    whole = Piece.blank(width + 20, height + 20)
    whole.box(rng, 10, 10, 10 + width, 10 + height, stroke, radius)
    top, cut = pick(rng, [(int(10 + height * rng.uniform(0.3, 0.5)), 0), (0, radius + 20)])
    piece.paste(whole.part(0, top, whole.width - cut, whole.height), x - 10, y - 10 + top)


def combs(rng: Rng, piece: Piece, style: Style) -> float:
    letters, y = latin_like(rng, style.entry), 8.0
    if style.entry.hand.script in ("chinese", "japanese") and rng.random() < 0.7:
        letters, alphabet = style.entry, "一二三十工土王口日田中山川国年月"
    else:
        alphabet = pick(rng, _CHARACTERS)
    pitch = letters.body * rng.uniform(1.5, 3.6)
    height = max(1.75 * letters.body, pitch * rng.uniform(0.9, 1.6))
    kind = weighted(
        rng, {"joined": 4.0, "apart": 3.5, "teeth": 3.5, "boxed teeth": 4.0, "cups": 0.6, "dashes": 3.0}
    )
    gap = log_uniform(rng, 0.05, 0.35) * pitch + style.stroke.thickness
    tooth = height * rng.uniform(0.15, 0.85)
    stroke = style.stroke if rng.random() < 0.3 else style.stroke.solid
    stroke = replace(stroke, thickness=min(stroke.thickness, pitch / 7))
    inner = pick(
        rng,
        [stroke] * 4 + [replace(stroke, pattern=pick(rng, ["dashed", "dotted"]), period=rng.uniform(6, 12))],
    )
    captioned = rng.random() < (0.6 if kind == "dashes" else 0.3)  # A number over a dash over a word
    caption = style.text.sized(rng.uniform(0.6, 1)) if captioned else None
    radius = pick(rng, [0, 0, 0, 0, pitch * rng.uniform(0.1, 0.25)])
    for _ in range(rng.integers(1, 4)):
        x, joined = rng.uniform(8, 80), False
        while x < piece.width - 3 * pitch:
            if not joined and rng.random() < 0.6:
                x = piece.write(style.text.word(rng), x, y + 0.7 * height) + pitch * rng.uniform(0.3, 2)
            cells = round(log_uniform(rng, 1.6, 5 if joined else 20))
            filled, group = pick(rng, [cells, cells, rng.integers(cells + 1)]), pick(rng, [99, 99, 3])
            if caption:
                words = caption.words(rng, cells * pitch * rng.uniform(0.4, 1))
                piece.write(words, x, y + height + caption.body * rng.uniform(1.6, 2.6))
            if kind in ("apart", "cups"):
                filled = max(filled, 2 * (cells < 4))  # A few empty squares are checkboxes.
            if kind in ("joined", "boxed teeth"):
                piece.box(rng, x, y, x + cells * pitch, y + height, stroke, radius)
            elif kind == "teeth":
                piece.horizontal(rng, y + height, x - 1, x + cells * pitch + 2, stroke)
                piece.vertical(rng, x + cells * pitch, y + height - tooth, y + height, stroke)
            for cell in range(cells):
                if kind == "apart":
                    piece.box(rng, x, y, x + pitch, y + height, stroke, radius)
                elif kind == "dashes":
                    piece.horizontal(rng, y + height, x, x + pitch, stroke.solid)
                elif kind == "cups":
                    piece.horizontal(rng, y + height, x - 1, x + pitch + 2, stroke)
                    for side in (x, x + pitch):
                        piece.vertical(rng, side, y + height - tooth, y + height, stroke)
                elif cell or kind == "teeth":
                    whole = kind == "joined" or (cell and cell % group == 0)
                    piece.vertical(rng, x, y if whole else y + height - tooth, y + height, inner)
                if cell < filled:
                    stray = 0.25 if letters.hand.pen else 0.04
                    run = letters.spell(rng, pick(rng, alphabet))
                    place_in(rng, piece, run, x, y, pitch, height, rng.normal(0.5, stray))
                x += pitch + gap * (kind in ("apart", "cups", "dashes"))
            joined = rng.random() < 0.35  # The groups of a date or of a long number
            if joined:
                x = piece.write(letters.spell(rng, pick(rng, "//--–.,")), x + 0.2 * pitch, y + 0.75 * height)
            x += pitch * (rng.uniform(0.2, 0.5) if joined else log_uniform(rng, 0.4, 8))
        y += height + letters.body * log_uniform(rng, 0.4, 4) + (2.8 * caption.body if caption else 0)
    return y


def blanks(rng: Rng, piece: Piece, style: Style) -> float:
    """Lines to fill in, after a label or over a caption."""
    body, y = style.text.body, 0.0
    pitch, captioned = max(body, style.entry.body) * rng.uniform(2.3, 5), rng.random() < 0.25
    for _ in range(rng.integers(1, 5)):
        x, y = rng.uniform(0, 60), y + pitch
        while x < piece.width - 3 * body:
            if not captioned and rng.random() < 0.85:
                x = piece.write(style.text.words(rng, body * rng.uniform(2, 16)), x, y) + body * rng.uniform(
                    0.1, 1
                )
            length, rule = body * log_uniform(rng, 3, 40), y + rng.uniform(0, 0.35) * body
            piece.horizontal(rng, rule, x, x + length, style.stroke)
            if rng.random() < 0.6:
                value = entry(rng, style, length * rng.uniform(0.3, 1))
                left = x + max(0, length - value.width) * rng.random() ** 2
                lift = rng.triangular(-0.5, 0.2, 0.7)
                if value.width < length - 3 * body and rng.random() < 0.2:  # Typed so low that it is crossed
                    lift = rng.uniform(-1, -0.3)
                piece.write(value, left, baseline := rule - style.entry.body * lift)
                if lift > 0.2 and value.width > 2 * style.entry.body and rng.random() < 0.15:
                    stroke = strike_for(rng, style.entry)
                    mark(rng, piece, style.entry, stroke, "strike", left, left + value.width, baseline)
            if captioned:
                caption = style.text.sized(0.75).words(rng, 0.6 * length)
                piece.write(caption, x + pick(rng, [0, 0, 0.5]) * (length - caption.width), rule + 1.6 * body)
            x += length + body * (rng.uniform(2, 8) if captioned else rng.uniform(0.2, 2))
        y += captioned * body
    return y + 1.5 * body


def typed_on_the_line(rng: Rng, piece: Piece, style: Style) -> float:
    """Words that stand on a blank, an underline or a box's floor. Their stems are no comb's teeth."""
    script = pick(rng, ["latin"] * 6 + [*SQUARE] * 2 + ["arabic", "devanagari"])
    text, y = random_type(rng, script, ink=style.entry.ink), 0.0
    text = replace(text, body=text.body * (rng.uniform(0.8, 1.3) if script in SQUARE else 1))
    body = text.body
    thickness = max(style.stroke.thickness / 3, body * rng.uniform(0.06, 0.2), 1.3)
    stroke = pick(rng, [style.stroke.solid, Stroke(thickness, text.ink)])

    def word(rng: Rng) -> Run:
        if script not in _STEMS:
            return text.word(rng)
        stems = text.spell(rng, pick(rng, _STEMS[script].split()))
        parts = pick(rng, [[stems], [stems, text.word(rng)], [text.word(rng), stems], [text.word(rng)]])
        return beside(parts, body * (0.25 if script == "latin" else 0.15))

    for _ in range(rng.integers(1, 4)):
        y += body * rng.uniform(3.2, 5)
        run, x = text.words(rng, piece.width * rng.uniform(0.2, 0.9), word), rng.uniform(40, 300)
        left, right = x - pick(rng, [0, 0, 1.5 * body]), piece.write(run, x, y) + pick(rng, [0, 0, 8 * body])
        floor = y + stroke.thickness / 2 + body * rng.uniform(-0.15, 0.1)
        if script in SQUARE:
            floor += (run.height - run.baseline) * rng.uniform(0.5, 1.3)
        if rng.random() < (0.65 if script in SQUARE else 0.3):
            ceiling = y - run.baseline - body * pick(rng, [rng.uniform(0, 0.3), rng.uniform(0, 1)])
            piece.box(rng, left - 0.6 * body, ceiling, right + 0.6 * body, floor, stroke)
        else:  # The row may go on past the line's end, with serifs that are in line with it.
            piece.horizontal(
                rng, floor, left, pick(rng, [right, right, x + run.width * rng.uniform(0.5, 0.9)]), stroke
            )
    return y + body


def amounts(rng: Rng, piece: Piece, style: Style) -> float:
    """Short blanks close under one another, each with its number and a number. They resemble fractions."""
    body, signs, numerals = style.text.body, latin_like(rng, style.text), latin_like(rng, style.entry)
    pitch, length, y = max(body, numerals.body) * rng.uniform(1.9, 3), body * log_uniform(rng, 4, 20), 0.0
    unit, vacant = pick(rng, ["", "", ".00", "%"]), pick(rng, [0, 0.3, 0.9])
    lefts = piece.width - 20 - length - np.arange(rng.integers(1, 4)) * (length + body * rng.uniform(3, 6))
    for _ in range(rng.integers(2, 9)):
        y += pitch
        if lefts[-1] > 10 * body:
            piece.write(style.text.words(rng, (lefts[-1] - 3 * body) * rng.uniform(0.3, 1)), 5, y)
        for left in lefts[rng.random(len(lefts)) < 0.8]:
            tag = signs.spell(rng, pick(rng, ["$", "7", "12", "15", "4a", "b", "21"]))
            piece.write(tag, left - tag.width - rng.uniform(1, 8), y)
            piece.horizontal(rng, y + 0.25 * body, left, left + length, style.stroke)
            if unit:
                piece.write(signs.spell(rng, unit), left + length - 2.4 * body, y)
            if rng.random() >= vacant:
                piece.write(
                    numerals.number(rng),
                    left + rng.uniform(0, 0.3) * length,
                    y - body * rng.uniform(-0.2, 0.5),
                )
    return y + body


def dates(rng: Rng, piece: Piece, style: Style) -> float:
    """Dates and sums by hand, on a blank or not. Slashes, crossed sevens and dashes are no strikes."""
    pen = latin_like(rng, random_type(rng, "latin", True, style.entry.ink), "cursive")
    body, y = pen.body, 0.0
    for _ in range(rng.integers(1, 4)):
        x, y = rng.uniform(0, 80), y + body * rng.uniform(3.2, 5)
        while x < piece.width - 10 * body:
            start = x = piece.write(style.text.word(rng), x, y) + body
            row, parted_by = y - body * rng.uniform(-0.5, 0.4), pick(rng, "///-")
            for number in range(pick(rng, [2, 3, 3])):
                if number and parted_by == "/":
                    tall, lean = body * rng.uniform(0.9, 1.9), rng.uniform(0.1, 0.8)
                    ends = np.add(
                        np.array([(-0.4 * lean, 1), (1.6 * lean, -1)]) * tall, (x, row - 0.6 * body)
                    )
                    piece.trace(WRITING, ends, pen.hand.pen + 1, pen.ink)
                    x += 1.2 * lean * tall + 0.2 * body
                elif number:
                    x = piece.write(pen.spell(rng, "-"), x, row) + 0.1 * body
                left, x = x, piece.write(pen.spell(rng, str(rng.integers(1, pick(rng, [13, 99])))), x, row)
                if rng.random() < 0.15:
                    bar = np.array([(max(left, x - body), row - 0.6 * body), (x + 2, row - 0.7 * body)])
                    piece.trace(WRITING, bar, pen.hand.pen + 1, pen.ink)
                x += 0.15 * body
            if rng.random() < 0.75:
                piece.horizontal(
                    rng, y + 3, start - body / 2, x := x + body * log_uniform(rng, 0.2, 8), style.stroke
                )
            x += body * rng.uniform(1, 5)
    return y + 2 * body


def cut_out(rng: Rng, piece: Piece, style: Style) -> float:
    """Single cells and fields cut from a page, with what is left of their borders at the edges."""
    x, tallest = rng.uniform(10, 100), 0.0
    while x < piece.width - 150:
        style = replace(style, entry=replace(style.entry, body=rng.uniform(10, 38)))
        value, body = entry(rng, style, style.entry.body * rng.uniform(2, 12)), style.entry.body
        crop = Piece.blank(
            value.width + body * rng.uniform(0.8, 5),
            max(value.height, 1.5 * body) + body * rng.uniform(0.5, 2),
        )
        place_in(rng, crop, value, 0, 0, crop.width, crop.height, rng.uniform(0.2, 0.8))
        left, top, right, bottom = rng.uniform(0, 0.45, 4) * body * (rng.random(4) < 0.65)
        through = rng.random() < 0.3
        if through:
            start, upper, length, tall = cv2.boundingRect(crop.layers[WRITING])
            y, whole = crop.height * rng.uniform(0.4, 0.85), rng.random() < 0.5
            ends = (-4, crop.width + 4) if whole else (start - 4, start + max(length, 2.5 * body) + 4)
            crop.horizontal(rng, y, *ends, style.stroke.solid)
            if not whole and y < upper + 0.75 * tall:
                note_strike(crop, y, *ends, style.stroke.solid)
        for y in (top, crop.height - 1 - bottom):
            if not through and rng.random() < 0.85:
                crop.horizontal(rng, y, 0, crop.width, style.stroke.solid)
        for side in (left, crop.width - 1 - right):
            if not through and crop.layers[LINES].any() and rng.random() < 0.8:
                crop.vertical(rng, side, 0, crop.height, style.stroke.solid)
        piece.paste(crop, x, 60)
        x, tallest = x + crop.width + rng.uniform(100, 300), max(tallest, crop.height)
    return tallest + 120


def entry(rng: Rng, style: Style, width: float) -> Run:
    numerals = latin_like(rng, style.entry)
    source = weighted(rng, {"words": 5.0, "number": 4.0, "capitals": 1.0})
    if source == "words":
        return style.entry.words(rng, width)
    return numerals.number(rng) if source == "number" else numerals.words(rng, width, numerals.capitals)


def place_in(
    rng: Rng, piece: Piece, run: Run, left: float, top: float, width: float, height: float, align: float
) -> None:
    """Mostly in the middle of the height; now and then low enough to touch the border."""
    down = rng.normal(0.5, 0.1) if rng.random() < 0.75 else rng.uniform(0.7, 1.25)
    piece.add(WRITING, run.pixels, left + align * (width - run.width), top + down * (height - run.height))
