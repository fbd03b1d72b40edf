"""Text as small images that can be set beside and above one another. Sizes are in pixels at 300 dpi."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, weighted
from scripts.training.drawing.hands import Hand, random_hand, write_word
from scripts.training.drawing.texts import HANGING, SQUARE
from scripts.training.drawing.words import WordImage, typefaces

_SCRIPTS = {
    "latin": 60.0,
    "arabic": 10.0,
    "devanagari": 10.0,
    "bengali": 2.5,
    "gurmukhi": 2.5,
    "chinese": 4.5,
    "japanese": 2.0,
    "korean": 2.0,
    "hebrew": 2.5,
    "cyrillic": 2.0,
    "tamil": 1.0,
    "gujarati": 0.5,
    "thai": 0.5,
}


@dataclass(frozen=True, eq=False)
class Run:
    """Ink from 0 to 255, and the row that it stands on."""

    pixels: np.ndarray
    baseline: int

    @property
    def width(self) -> int:
        return self.pixels.shape[1]

    @property
    def height(self) -> int:
        return len(self.pixels)

    def leaning(self, slope: float) -> "Run":
        shear = np.array([[1, -slope, slope * self.height], [0, 1, 0]], float)
        size = self.width + int(slope * self.height) + 1, self.height
        return trimmed(cv2.warpAffine(self.pixels, shear, size), self.baseline)

    def raised(self, rows: float) -> "Run":
        return Run(self.pixels, self.baseline + round(rows))


@dataclass(frozen=True)
class Type:
    """A hand at one size. body: the x-height of Latin text that looks as large. ink: 0 to 1."""

    hand: Hand
    body: float
    ink: float = 1

    @property
    def space(self) -> float:
        return 0.1 * self.body if self.hand.script in SQUARE else self.body * (self.hand.spacing + 0.15)

    @property
    def middle(self) -> float:
        """How far above the baseline a strike runs."""
        return 0.55 * self.body * _height(self.hand.script)

    def sized(self, factor: float) -> "Type":
        return replace(self, body=max(5, self.body * factor))

    def set(self, rng: Rng, word: WordImage) -> Run:
        body = self.body * _height(self.hand.script)
        scale = body / (word.baseline - word.top)
        if not self.hand.pen:
            pixels, left = word.glyphs, scale
            while left < 0.6:  # Halving first is far quicker than one exact reduction.
                even = pixels[: len(pixels) & ~1, : pixels.shape[1] & ~1]
                pixels, left = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), 2 * left
            pixels = cv2.resize(pixels, None, fx=left * self.hand.stretch, fy=left)
            return trimmed(cv2.convertScaleAbs(pixels, alpha=self.ink), round(word.baseline * scale))
        height, width = np.multiply(word.glyphs.shape, scale) * (1, self.hand.stretch) + (
            1.5 * body,
            5 * body,
        )
        ink, baseline = np.zeros((int(height), int(width)), np.float32), int(word.baseline * scale + body / 2)
        hand = replace(self.hand, body=body, pen=min(self.hand.pen, body / 4), without_headline=0)
        write_word(rng, ink, hand, word, 2.5 * body, baseline, False)
        return trimmed(
            cv2.convertScaleAbs(ink, alpha=255 * self.ink), baseline + round(rng.normal(0, hand.wander))
        )

    def spell(self, rng: Rng, text: str) -> Run:
        return self.set(rng, self.hand.face.spelled(text))

    def word(self, rng: Rng) -> Run:
        # Sanskrit joins words under one headline, which can be as long as a rule.
        joined = self.hand.script in HANGING and not self.hand.pen and rng.random() < 0.1
        count = rng.integers(2, 8) if joined else 1
        return beside([self.set(rng, self.hand.face.word(rng)) for _ in range(count)], 0)

    def number(self, rng: Rng) -> Run:
        return self.set(rng, self.hand.face.number(rng))

    def capitals(self, rng: Rng) -> Run:
        return self.set(rng, self.hand.face.capitals(rng))

    def words(self, rng: Rng, width: float, source: Callable[[Rng], Run] | None = None) -> Run:
        """As many as fit, and at least one."""
        runs = [(source or self.word)(rng)]
        width -= runs[0].width
        while width > 2 * self.body:
            run = (source or self.word)(rng)
            width -= run.width + self.space
            runs += [run] if width > 0 else []
        return beside(runs, self.space)


def random_type(rng: Rng, script: str | None = None, pen: bool = False, ink: float = 1) -> Type:
    script = script or weighted(rng, _SCRIPTS)
    hand = random_hand(rng, script, pen)
    if pen:
        return Type(hand, rng.triangular(14, 28, 50), ink)
    body = rng.triangular(9, 20, 36) if rng.random() < 0.9 else log_uniform(rng, 34, 62)
    stretch = 1 if rng.random() < 0.8 else rng.uniform(0.75, 1.2)
    return Type(replace(hand, stretch=stretch), body, ink)


def latin_like(rng: Rng, like: Type, group: str = "latin") -> Type:
    """A Latin typeface of the same size and ink, for numbers and signs."""
    if group == "latin" and like.hand.script == "latin" and not like.hand.face.name.endswith("scribble"):
        return like
    return replace(like, hand=replace(like.hand, script="latin", face=pick(rng, typefaces(group))))


def trimmed(pixels: np.ndarray, baseline: int) -> Run:
    x, y, width, height = cv2.boundingRect(cv2.compare(pixels, 24, cv2.CMP_GT))
    return Run(pixels[y : y + max(1, height), x : x + max(1, width)], baseline - y)


def beside(runs: Sequence[Run], gap: float) -> Run:
    above = max(run.baseline for run in runs)
    below = max(run.height - run.baseline for run in runs)
    gap, x = max(0, round(gap)), 0
    pixels = np.zeros((above + below, sum(run.width + gap for run in runs) - gap), np.uint8)
    for run in runs:
        pixels[above - run.baseline :][: run.height, x : x + run.width] = run.pixels
        x += run.width + gap
    return Run(pixels, above)


def stacked(runs: Sequence[Run], gaps: Sequence[float]) -> Run:
    """Centred, one above another, standing on the last one's baseline."""
    tops = np.cumsum([0, *(run.height + max(0, round(gap)) for run, gap in zip(runs, gaps, strict=False))])
    pixels = np.zeros((tops[-1] + runs[-1].height, max(run.width for run in runs)), np.uint8)
    for run, top in zip(runs, tops, strict=True):
        left = (pixels.shape[1] - run.width) // 2
        pixels[top : top + run.height, left : left + run.width] = run.pixels
    return Run(pixels, int(tops[-1]) + runs[-1].baseline)


def bar(width: float, thickness: float, ink: float) -> Run:
    rows = np.clip(thickness - np.arange(int(np.ceil(thickness))), 0, 1) * 255 * ink
    return Run(np.repeat(rows.astype(np.uint8)[:, None], max(1, round(width)), axis=1), len(rows))


def _height(script: str) -> float:
    return 1.3 if script in HANGING else 1.75 if script in SQUARE else 0.85 if script == "arabic" else 1
