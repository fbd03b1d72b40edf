"""Rows of printed or pen-like words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_field, smooth_wave, weighted
from scripts.training.drawing.texts import HANGING, SQUARE
from scripts.training.drawing.words import DISTANCE_UNIT, MARGIN, Typeface, WordImage, typefaces


@dataclass(frozen=True)
class Hand:
    """How one writer or typeface looks. body: the x-height, or headline to baseline. pen: 0 for print."""

    script: str
    face: Typeface
    body: float
    pen: float = 0
    stretch: float = 1
    slant: float = 0
    wobble: float = 0
    wander: float = 0  # spread of the words' distance from their row, in pixels
    spacing: float = 0.6
    looseness: float = 0  # how far hanging letters fall short of their headline, as a share of body
    without_headline: float = 0  # share of hanging words that get no headline of their own
    slope: float = 0  # of a row, from the horizontal


@dataclass(frozen=True)
class Headline:
    """Where a hanging word's headline is, or would be if it were `drawn`."""

    left: int
    right: int
    y: float
    drawn: bool


def random_hand(rng: Rng, script: str, pen_like: bool) -> Hand:
    hangs = script in HANGING
    size = 1.3 if hangs else 1.7 if script in SQUARE else 0.85 if script == "arabic" else 1
    if not pen_like:
        group = (
            weighted(rng, {"latin": 8.0, "typewriter": 1.2, "cursive": 0.8}) if script == "latin" else script
        )
        body = size * (rng.triangular(8, 22, 36) if rng.random() < 0.94 else rng.uniform(34, 60))
        return Hand(script, pick(rng, typefaces(group)), body, spacing=rng.uniform(0.3, 0.9) / size**0.5)
    groups = {
        "latin": {"cursive": 5.0, "latin": 1.5, "latin-scribble": 3.0},
        "arabic": {"arabic": 7.0, "arabic-scribble": 3.0},
    }
    body = size * rng.triangular(10, 32, 58)
    pen = rng.uniform(1.3, 3) if hangs and rng.random() < 0.2 else rng.triangular(1.3, 3.6, 9)
    return Hand(
        script,
        pick(rng, typefaces(weighted(rng, groups.get(script, {script: 1.0})))),
        body,
        pen=min(pen, body / (6 if hangs else 3.2 * size**2)),
        stretch=log_uniform(rng, 0.7, 1.3 if hangs else 1.5),
        slant=rng.normal(0.15, 0.25) if script == "latin" else rng.normal(0, 0.13),
        wobble=rng.uniform(0.03, 0.13 if hangs else 0.1) / max(1, size - 0.3),
        wander=log_uniform(rng, 0.8, 3.5 if hangs else 5),
        spacing=rng.uniform(0.6, 1.8),
        looseness=rng.uniform(0, weighted(rng, {0.0: 4.0, 0.22: 4.0, 0.6: 2.0})),
        without_headline=weighted(rng, {0.0: 8.0, 0.1: 1.5, 0.9: 0.6}),
    )


def write_row(
    rng: Rng, ink: np.ndarray, hands: Sequence[Hand], y: float, left: float, right: float, hang: bool = False
) -> list[Headline]:
    """Write words that stand on row `y`, or hang from it, each in one of `hands`."""
    headlines = []
    while left < right:
        hand = pick(rng, hands)
        if hand.pen:
            size = rng.uniform(0.55, 0.8) if rng.random() < 0.1 else rng.uniform(0.88, 1.15)
            hand = replace(hand, body=hand.body * size, pen=hand.pen * size**0.7 * rng.uniform(0.85, 1.15))
        row = y + rng.normal(0, hand.wander) + hand.slope * (left - ink.shape[1] / 2)
        left, headline = write_word(rng, ink, hand, hand.face.word(rng), left, row, hang)
        headlines += [headline] if headline else []
        if hand.pen or not headline or rng.random() > 0.1:  # Print joins some words under one headline.
            left += hand.body * hand.spacing * (rng.uniform(0.5, 1.5) if hand.pen else 1)
    return headlines


def write_word(
    rng: Rng, ink: np.ndarray, hand: Hand, word: WordImage, left: float, y: float, hang: bool
) -> tuple[float, Headline | None]:
    """Add a word to `ink`. Returns its right edge, and its headline."""
    source = word.distance if hand.pen else word.glyphs
    if hand.pen and word.headline and rng.random() < 0.2:
        source = _with_wide_gap(rng, source)
    if hand.pen and word.headline and rng.random() < 0.15:
        source = np.fliplr(source)  # People's letters differ from any font's.
    scale = hand.body / (word.baseline - word.top)
    if not hand.pen and scale < 0.7:
        source = cv2.GaussianBlur(source, (0, 0), 0.35 / scale)
    right = left + (source.shape[1] - 2 * MARGIN) * scale * hand.stretch
    anchor = word.top if hang else word.baseline
    y += hand.slope * (right - left) / 2
    tilt = hand.slope + rng.normal(0, 0.2 * hand.wobble) * min(1, 4 * hand.body / (right - left + 1))
    top = y + (word.top - anchor) * scale
    has_pen_headline = bool(hand.pen and word.headline)
    drawn = not has_pen_headline or rng.random() >= hand.without_headline
    headline = Headline(int(left), int(right), top, drawn) if word.headline else None

    x0, x1 = max(0, int(left - hand.body)), min(ink.shape[1], int(right + hand.body))
    y0 = max(0, int(y - anchor * scale - 4))
    y1 = min(ink.shape[0], int(y + (source.shape[0] - anchor) * scale + 4 + hand.looseness * hand.body))
    if x1 - x0 < 2 or y1 - y0 < 2:
        return right, headline
    area = ink[y0:y1, x0:x1]
    xs = np.arange(x0, x1, dtype=np.float32)[None]
    ys = np.arange(y0, y1, dtype=np.float32)[:, None] - y - tilt * (xs - (left + right) / 2)
    across = xs - left + hand.slant * ys
    if hand.pen:
        amount = hand.wobble * hand.body
        across = across + 1.2 * amount * smooth_field(rng, area.shape, 0.8 * hand.body)
        sway = amount * smooth_field(rng, area.shape, 0.9 * hand.body)
        if has_pen_headline:  # Letters start near their headline, however much they sway below it.
            sway *= np.clip(np.abs(ys + y - top) / hand.body * 2, 0.35, 1)
            drop = np.abs(0.5 + 0.5 * smooth_wave(rng, x1 - x0, 0.7 * hand.body))
            sway -= drop * hand.looseness * hand.body * (1 if drawn else 0.3)
        ys = ys + sway
    maps = (
        (across / (scale * hand.stretch) + MARGIN).astype(np.float32),
        (ys / scale + anchor).astype(np.float32),
    )
    drawn_word = cv2.remap(source, *maps, cv2.INTER_LINEAR, borderValue=255 if hand.pen else 0)
    if hand.pen:
        radius = hand.pen / 2 * (1 + rng.uniform(0.05, 0.22) * smooth_field(rng, area.shape, 0.5 * hand.body))
        coverage = np.clip(radius + 0.5 - drawn_word * np.float32(scale / DISTANCE_UNIT), 0, 1)
        coverage[drawn_word == 255] = 0
    else:
        coverage = drawn_word / np.float32(255)
    np.maximum(area, coverage, out=area)
    if has_pen_headline and drawn:
        _draw_headline(rng, ink, hand, left, right, top, tilt)
    return right, headline


def draw_stroke(ink: np.ndarray, left: int, centre: np.ndarray, width: np.ndarray | float) -> None:
    """Add a nearly horizontal pen stroke with round ends, whose centre is given for each column."""
    steps = np.arange(len(centre))
    to_end = np.minimum(steps, steps[::-1]) + 0.5
    radius = np.maximum(np.asarray(width) / 2, 0.01)
    radius = radius * np.sqrt(1 - np.clip(1 - to_end / radius, 0, 1) ** 2)
    inside = (left + steps >= 0) & (left + steps < ink.shape[1])
    if not inside.any():
        return
    rows = np.arange(max(0, int(centre.min()) - 12), min(len(ink), int(centre.max()) + 13))
    coverage = np.clip(radius[inside] + 0.5 - np.abs(rows[:, None] - centre[inside]), 0, 1)
    where = np.ix_(rows, left + steps[inside])
    ink[where] = np.maximum(ink[where], coverage)


def _draw_headline(
    rng: Rng, ink: np.ndarray, hand: Hand, left: float, right: float, y: float, tilt: float
) -> None:
    """A headline that overshoots, starts late or breaks. Most waver; a quick one is thin and straight."""
    late = (
        rng.uniform(0.3, 0.9)
        if rng.random() < 0.2 and right - left > 2 * hand.body
        else rng.normal(-0.08, 0.17)
    )
    before, after = rng.exponential(pick(rng, [0.4, 0.4, 0.9]), 2) * (rng.random(2) < 0.36)
    start = int(left + (late - before) * hand.body)
    end = int(right + (rng.normal(0.12, 0.2) + after) * hand.body)
    if end - start < 4:
        return
    xs = np.arange(start, end)
    centre = y + rng.normal(0.3, 0.9) + (tilt + rng.normal(0, 0.005)) * (xs - (left + right) / 2)
    quick = rng.random() < 0.42
    centre += log_uniform(rng, 0.1, 0.3 if quick else 0.9) * smooth_wave(rng, len(xs), rng.uniform(25, 120))
    width = max(1.3, hand.pen * (rng.uniform(0.55, 1.05) if quick else rng.uniform(0.75, 1.3)))
    width = width * (1 + rng.uniform(0.02, 0.08 if quick else 0.15) * smooth_wave(rng, len(xs), 20))
    if rng.random() < 0.14 and len(xs) > 2 * hand.body:
        cut = int(rng.uniform(0.25, 0.65) * len(xs))
        resume = cut + int(rng.uniform(0.1, 0.45) * hand.body)
        draw_stroke(ink, start, centre[:cut], width[:cut])
        draw_stroke(ink, start + resume, centre[resume:] + rng.normal(0, 1.2), width[resume:])
    else:
        draw_stroke(ink, start, centre, width)


def _with_wide_gap(rng: Rng, distance: np.ndarray) -> np.ndarray:
    inner = slice(2 * MARGIN, -2 * MARGIN)
    gaps = np.flatnonzero(distance[:, inner].min(axis=0) > 3.5 * DISTANCE_UNIT) + 2 * MARGIN
    if not len(gaps):
        return distance
    repeats = np.ones(distance.shape[1], int)
    repeats[rng.choice(gaps)] = rng.integers(5, 20)
    return np.repeat(distance, repeats, axis=1)
