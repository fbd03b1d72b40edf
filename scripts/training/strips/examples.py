"""Training examples for the strip network: strips, as the tracer or the map would cut them."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.features import BAND, HEIGHT, STEP, features
from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_field, smooth_wave, weighted
from rlplugin.synthesis.rules import RuleStyle, draw_rule, random_style
from scripts.training.drawing.hands import Hand, Headline, draw_stroke, random_hand, write_row
from scripts.training.drawing.scanner import bilevel_scan, coarse_scan, toned_scan
from scripts.training.drawing.texts import HANGING
from scripts.training.strips.dots import small_marks, sprinkle_dots
from scripts.training.strips.lookalikes import LOOKALIKES, pen_line

WIDTH = 512
_SLACK = 6  # spare rows above and below, for the tracer's error
_MIDDLE = HEIGHT // 2 + _SLACK
_TONED = "grey", "colour"


@dataclass(frozen=True)
class Mix:
    """How often each kind of strip is drawn.

    scripts: each one's share of the strips, and the share of those that a pen writes.
    hinted: the share of strips that come with a script hint.
    """

    scripts: dict[str, tuple[float, float]]
    scenes: dict[str, float]
    looks: dict[str, float]
    hinted: float


ANY_PAGE = Mix(
    scripts={
        "latin": (26, 0.3),
        "arabic": (15, 0.4),
        "devanagari": (36, 0.7),
        "bengali": (8, 0.15),
        "gurmukhi": (7, 0.15),
        "chinese": (3, 0.1),
        "japanese": (1.5, 0.1),
        "korean": (2, 0.1),
        "hebrew": (4, 0.05),
        "cyrillic": (4, 0.05),
        "tamil": (1.5, 0.05),
        "gujarati": (0.5, 0.1),
        "thai": (0.5, 0.1),
    },
    scenes={"along": 62, "blanks": 7, "strikes": 9, "across": 12, "unruled": 8, "lookalike": 7},
    looks={"bilevel": 56, "coarse": 6, "grey": 24, "colour": 14},
    hinted=0.45,
)


@dataclass(frozen=True, eq=False)
class StripExample:
    """keep, weight: for each pixel of the band. The others have two values for each `STEP` columns.

    hints: the script, and where a line is known. verdicts: a rule runs here; a headline lies on it.
    """

    features: np.ndarray
    hints: np.ndarray
    keep: np.ndarray
    weight: np.ndarray
    verdicts: np.ndarray


def random_example(rng: Rng, mix: Mix) -> StripExample:
    writing, others, rules = np.zeros((3, HEIGHT + 2 * _SLACK, WIDTH), np.float32)
    scene, look = weighted(rng, mix.scenes), weighted(rng, mix.looks)
    script = weighted(rng, {name: share for name, (share, _) in mix.scripts.items()})
    if scene in ("blanks", "strikes", "across") and rng.random() < 0.55:
        script = "latin"
    pen_share = 1 if scene == "pad" else mix.scripts[script][1] * (0.2 if scene == "strikes" else 1)
    hand = random_hand(rng, script, rng.random() < pen_share)
    unbroken = 0.65 if script in HANGING else 0.45  # A headline is hardest to tell from such a rule.
    style = random_style(rng, ("ragged" if hand.pen else "solid") if rng.random() < unbroken else None)
    if scene == "across" and rng.random() < 0.12:  # A scanner's streak
        style = RuleStyle("solid", rng.uniform(6, 15), rng.random())
    ruled, borrowed, headline = np.zeros((3, WIDTH), bool)
    headlines: list[Headline] = []
    if scene in ("along", "across"):
        ruled = _draw_rules(rng, rules, others, style)
    elif scene == "pad":
        style, ruled = _draw_pad(rng, rules), np.ones(WIDTH, bool)
    # Flecks are pale, and only a threshold makes them as dark as a dot of writing.
    if style.name == "ragged" and look == "bilevel" and ruled.any() and rng.random() < 0.2:
        _stain(rng, rules[:, spans(ruled)[0]])
    if scene in ("blanks", "strikes"):
        ruled = _mark_words(rng, writing, rules, hand, scene == "strikes")
    elif scene == "lookalike":
        weighted(rng, LOOKALIKES)(rng, writing, hand, _MIDDLE)
    elif scene == "along" and rng.random() < 0.04:
        _write_aslant(rng, writing, hand)
    elif scene == "across" or (scene == "unruled" and rng.random() < 0.15):
        _write_across(rng, writing, hand)
    else:
        headlines = _write_along(rng, writing, hand, style, on_middle=scene == "unruled")
    if scene == "along" and hand.pen and rng.random() < 0.03:
        pen_line(rng, writing, hand, _MIDDLE + rng.normal(0, 6))
    if scene in ("along", "pad") and hand.pen and style.name == "ragged" and rng.random() < 0.12:
        _dash_along(rng, writing, hand)
    even = style.name == "solid" or (style.name == "ragged" and look in _TONED)
    if even and scene in ("along", "across", "blanks") and rng.random() < 0.3:
        sprinkle_dots(rng, writing, _MIDDLE, style.thickness)
    for word in headlines:
        span, distance = slice(max(0, word.left), max(0, word.right)), word.y - _MIDDLE
        serves = not word.drawn and -6 < distance < style.thickness / 2 + 5
        borrowed[span] = serves
        headline[span] = serves or abs(distance) < style.thickness / 2 + 1
    np.maximum(others, rules * borrowed, out=others)

    layers = np.dstack([writing, others, rules])
    if rng.random() < (0.5 if scene == "across" else 0.03):
        layers, ruled, headline = layers[::-1, ::-1].copy(), ruled[::-1], headline[::-1]
    verdicts = np.stack([ruled, headline & ruled]).reshape(2, -1, STEP).mean(axis=2)
    hints = np.zeros_like(verdicts)
    hints[0] = 0 if rng.random() > mix.hinted else 1 if script in HANGING or rng.random() < 0.15 else -1
    hints[1] = (verdicts[0] > rng.uniform(0, 0.6)) * (
        rng.random() < (0.4 if scene in ("along", "pad") else 0.6)
    )
    return _scan(rng, look, layers, hints, verdicts)


def _scan(rng: Rng, look: str, layers: np.ndarray, hints: np.ndarray, verdicts: np.ndarray) -> StripExample:
    toned = look in _TONED
    if toned and rng.random() < 0.06:  # A tinted cell on one side of the line
        side = layers[:_MIDDLE, :, 1] if rng.random() < 0.5 else layers[_MIDDLE:, :, 1]
        np.maximum(side, rng.uniform(0.05, 0.35) * (smooth_wave(rng, WIDTH, 200) > -0.5), out=side)
    if toned and rng.random() < 0.25:
        layers = _enlarged(rng, layers)
    else:
        layers = cv2.GaussianBlur(
            layers, (0, 0), log_uniform(rng, 0.45, 2.3) if toned else rng.uniform(0.3, 1.15)
        )
    layers = _as_traced(rng, layers)
    if toned:
        scan = toned_scan(rng, layers, look == "colour")
    else:
        scan = (bilevel_scan if look == "bilevel" else coarse_scan)(rng, layers)
    tone = np.clip(np.round(PAPER * (1 - scan.seen)), 0, 255).astype(np.uint8)
    planes = features(cv2.cvtColor(tone, cv2.COLOR_RGB2GRAY), tone) if look == "colour" else features(tone)
    both, clean = scan.ruled[BAND], scan.clean[BAND]
    keep = np.clip((clean * both + 1e-5) / (both * both + 1e-5), 0, 1)
    strength = float((both - clean).max())
    weight = np.minimum(np.abs(both) / (strength if strength > 0.02 else 0.5), 1) + 0.01
    weight *= 1 + 2 * small_marks(scan.clean)[BAND]  # A lost dot is few pixels, and another number or letter.
    # The keep answer should hold given that a rule is there: the verdict says whether one is.
    weight *= 1 if verdicts[0].any() else 0.2
    return StripExample(planes, hints, keep, weight, verdicts)


def _enlarged(rng: Rng, layers: np.ndarray) -> np.ndarray:
    """As a screenshot or a coarse scan looks once the page has been brought to the network's scale."""
    shrink = 1 / rng.uniform(1.4, 2.6)
    small = cv2.resize(layers, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    return np.clip(cv2.resize(small, layers.shape[1::-1], interpolation=cv2.INTER_CUBIC), 0, 1)


def _as_traced(rng: Rng, layers: np.ndarray) -> np.ndarray:
    """Strips are cut in whole rows along a path that is a little off, so a sloping line is a sawtooth."""
    slope = pick(rng, [1, -1]) * log_uniform(rng, 0.0005, 0.02 if rng.random() < 0.7 else 0.12)
    xs = np.arange(WIDTH, dtype=np.float32)
    path = rng.random() + slope * xs + rng.uniform(0, 0.8) ** 2 * smooth_wave(rng, WIDTH, 150)
    error = log_uniform(rng, 0.1, 0.6 if rng.random() < 0.75 else 2.5) * smooth_wave(rng, WIDTH, 300)
    offset = np.clip(np.round(path + error) - path, -_SLACK, _SLACK).astype(np.float32)
    ys = np.arange(_SLACK, _SLACK + HEIGHT, dtype=np.float32)[:, None] + offset
    return cv2.remap(layers, np.tile(xs, (HEIGHT, 1)), ys, cv2.INTER_LINEAR)


def _draw_rules(rng: Rng, rules: np.ndarray, others: np.ndarray, style: RuleStyle) -> np.ndarray:
    """Draw the strip's rule with its neighbours and the lines that cross it. Returns the columns it spans."""
    left, right = 0, WIDTH
    extent = rng.random()
    if extent < 0.12:
        left = int(rng.uniform(0, 350))
    elif extent < 0.24:
        right = int(rng.uniform(160, WIDTH))
    elif extent < 0.34 and style.name in ("solid", "ragged"):
        left = int(rng.uniform(0, 250))
        right = left + int(rng.uniform(45, 350))
    draw_rule(rng, rules, style, _MIDDLE, left, right)
    ruled = np.zeros(WIDTH, bool)
    ruled[left:right] = True
    pitch = log_uniform(rng, 12, 70)
    if rng.random() < 0.15 and pitch > 4.5 * style.thickness:
        for step in pick(rng, [(-1,), (1,), (-2, -1, 1, 2)]):
            draw_rule(rng, rules, style, _MIDDLE + step * pitch, left, right)
    crossing = rng.random()
    if crossing < 0.22:
        spacing = max(pitch, 6 * style.thickness) if crossing < 0.1 else rng.uniform(90, 500)
        places = np.arange(left + rng.choice([1, rng.uniform(0, spacing)]), right, spacing)
        top, bottom = pick(rng, [(0, None)] * 4 + [(_MIDDLE, None), (0, _MIDDLE)])
        upright = replace(style, thickness=style.thickness * rng.uniform(0.7, 1.3))
        for x in [*places, right - 1] if right < WIDTH else places:
            draw_rule(rng, others.T, upright, x, top, bottom)
    return ruled


def _draw_pad(rng: Rng, rules: np.ndarray) -> RuleStyle:
    """A writing pad's rule, alone in its strip. It is about as thick as a pen's stroke, and mostly worn."""
    name = "ragged" if rng.random() < 0.88 else "solid"
    style = RuleStyle(name, rng.triangular(1.4, 3, 6), rng.uniform(0.15, 1), duty=rng.uniform(0, 0.7))
    draw_rule(rng, rules, style, _MIDDLE + rng.uniform(0, 0.35) * smooth_wave(rng, WIDTH, 40))
    return style


def _stain(rng: Rng, rules: np.ndarray) -> None:
    """Flecks along a worn rule, where its ink has bled into the paper."""
    rows = np.arange(len(rules))[:, None] - _MIDDLE - rng.uniform(-7, 7)
    near = np.exp(-((rows / rng.uniform(3, 8)) ** 2)) * (1 + 0.5 * smooth_wave(rng, rules.shape[1], 60))
    flecks = smooth_field(rng, rules.shape, rng.uniform(2, 5)) * near - rng.uniform(0.7, 1.5)
    np.maximum(rules, np.clip(4 * flecks, 0, 1), out=rules)


def _mark_words(rng: Rng, ink: np.ndarray, rules: np.ndarray, hand: Hand, strike: bool) -> np.ndarray:
    """Struck or underlined words and a form's short blanks, among other words. Returns the ruled columns."""
    style = random_style(rng, weighted(rng, {"solid": 7.0, "ragged": 2.0, "double": 2.0}))
    if strike or rng.random() < 0.5:
        style = replace(
            style, thickness=max(1, hand.body * rng.uniform(0.05, 0.1 if style.name == "double" else 0.2))
        )
    lift = rng.uniform(-0.8, -0.4) if strike else rng.triangular(-0.1, 0.12, 0.8)
    baseline = _MIDDLE - (not strike) * style.thickness / 2 - lift * hand.body
    ruled, left = np.zeros(WIDTH, bool), rng.uniform(-60, 120)
    while left < WIDTH:
        words = np.zeros_like(ink)
        write_row(rng, words, [hand], baseline, left, left + rng.uniform(1, 300))
        if rng.random() < 0.4:  # A word list has few short words.
            _cut_between_letters(words, left + hand.body * rng.uniform(2.3, 4.5))
        right = float(np.flatnonzero(words.max(axis=0) > 0.3).max(initial=int(left) + 40))
        role = pick(rng, ["label", "marked", "marked"] if strike else ["label", "marked", "filled", "empty"])
        if role != "empty":
            np.maximum(ink, words, out=ink)
        if role == "filled" or (role == "marked" and rng.random() < 0.3):
            left, right = (
                left - rng.uniform(0, 0.5) * hand.body,
                right + rng.uniform(0, 12 if strike else 100),
            )
        if role != "label" and right - left > (3.2 * hand.body if role == "empty" else 40):
            draw_rule(rng, rules, style, _MIDDLE, int(left), int(right) + 2)
            ruled[max(0, int(left)) : max(0, int(right) + 2)] = True
        left = right + (hand.body * rng.uniform(0.6, 1.5) if rng.random() < 0.6 else rng.uniform(30, 250))
    if rng.random() < 0.4:
        write_row(rng, ink, [hand], baseline + hand.body * rng.uniform(2.1, 3), rng.uniform(-80, 200), WIDTH)
    return ruled


def _cut_between_letters(ink: np.ndarray, after: float) -> None:
    gaps = np.flatnonzero(ink.max(axis=0) < 0.1)
    ink[:, gaps[gaps > after].min(initial=WIDTH) :] = 0


def _write_aslant(rng: Rng, ink: np.ndarray, hand: Hand) -> None:
    """Rows of words as a slanted line's strip shows them: sheared, since its columns move by whole rows."""
    slope = pick(rng, [1, -1]) * log_uniform(rng, 0.03, 1)
    upright = slope**2 > 0.1 and rng.random() < 0.4
    page = np.zeros((len(ink) + int(abs(slope) * WIDTH), WIDTH), np.float32)
    written = np.zeros(page.shape[::-1], np.float32) if upright else page
    for y in np.arange(rng.uniform(10, 50), len(written), max(30, hand.body * rng.uniform(2.2, 3.2))):
        write_row(rng, written, [hand], y, rng.uniform(-60, 0), written.shape[1])
    shear = np.array([[1, 0, 0], [slope, 1, max(0, -slope * WIDTH)]])
    flags = cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP
    ink[:] = cv2.warpAffine(
        np.rot90(written).copy() if upright else page, shear, ink.shape[::-1], flags=flags
    )


def _write_along(rng: Rng, ink: np.ndarray, hand: Hand, style: RuleStyle, on_middle: bool) -> list[Headline]:
    """A row of words that stands on the middle, hangs from it, or ignores it."""
    hang = rng.random() < (
        0.84 if hand.script in HANGING else 0.5 if hand.script == "hebrew" and on_middle else 0.07
    )
    if on_middle:
        offset = rng.normal(0, 1)
    elif rng.random() < (0.1 if hang else 0.4):
        offset = hand.body * (rng.uniform(-1.5, 0.9) if hang else rng.uniform(-0.9, 2.3))
    elif hang:
        offset = rng.normal(0.2, 1.3 if hand.pen else 2)
    else:
        offset = rng.normal(-1, 3) - (rng.random() < 0.3) * (style.thickness / 2 + 0.1 * hand.body)
    if not hand.pen and rng.random() < 0.5:  # Print is seldom quite parallel to the paper's ruling.
        hand = replace(hand, slope=rng.normal(0, 0.004))
    hands = [hand] * 5
    if hand.pen and rng.random() < 0.4:  # So that one word's pen says little about the next one's.
        hands = [replace(random_hand(rng, hand.script, True), wander=hand.wander) for _ in hands]
    if hand.script in HANGING and rng.random() < 0.15:
        latin = random_hand(rng, "latin", bool(hand.pen))
        hands += [replace(latin, body=0.8 * hand.body, pen=hand.pen)] * 2
    left = rng.uniform(-100, 0) if rng.random() < 0.7 else rng.uniform(0, 300)
    right = WIDTH if rng.random() < 0.8 else left + rng.uniform(0, 300)
    if rng.random() < 0.18:
        pitch = hand.body * rng.uniform(2.2, 3.4) * (-1 if hang else 1)
        write_row(rng, ink, hands, _MIDDLE + offset + pitch, rng.uniform(-100, 200), WIDTH, hang)
    return write_row(rng, ink, hands, _MIDDLE + offset, left, right, hang)


def _dash_along(rng: Rng, ink: np.ndarray, hand: Hand) -> None:
    """A steady pen stroke on a ragged rule. Only its even edges give it away."""
    length = int(log_uniform(rng, 40, 280))
    centre = _MIDDLE + rng.normal(0, 1.8) + rng.normal(0, 0.008) * np.arange(length)
    draw_stroke(
        ink, int(rng.uniform(0, WIDTH - length)), centre + 0.3 * smooth_wave(rng, length, 70), hand.pen
    )


def _write_across(rng: Rng, ink: np.ndarray, hand: Hand) -> None:
    """Rows of words as a vertical line's strip shows them: through it, from it, or in a table's cells."""
    upright = np.zeros(ink.shape[::-1], np.float32)
    layout = pick(rng, ["through", "margin"] if hand.pen else ["through", "margin", "cells", "cells"])
    start, (before, after) = _MIDDLE + rng.normal(-3, 7), rng.uniform(-2, 16, 2).astype(int)
    pitch = max(26, hand.body * rng.uniform(1.7 if layout == "cells" else 2.2, 4))
    for y in np.arange(rng.uniform(10, 80), WIDTH, pitch):
        if layout == "cells":
            write_row(rng, upright[:, _MIDDLE + after :], [hand], y, 0, len(ink))
            write_row(rng, upright[:, _MIDDLE - before :: -1], [hand], y, 0, len(ink))
        else:
            left = rng.uniform(-80, 30) if layout == "through" else start + rng.normal(0, hand.wander)
            write_row(rng, upright, [hand], y, left, len(ink))
    np.maximum(ink, np.rot90(upright), out=ink)
