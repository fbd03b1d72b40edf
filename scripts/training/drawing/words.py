"""Rendered words, drawn on first use and then kept. `hands.py` and the page generator place them."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, cached_property

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from rlplugin.synthesis.noise import Rng
from scripts.training.drawing import texts
from scripts.training.drawing.fonts import FONTS, HELD_OUT_FONTS, font_path
from scripts.training.drawing.scribbles import scribble

SIZE = 72
MARGIN = 10
DISTANCE_UNIT = 16  # steps of `WordImage.distance` per pixel
_WORDS, _NUMBERS, _CAPITALS, _SCRIBBLES = 400, 90, 60, 1200  # How many different ones a typeface has.
# A word whose headline or joins run from end to end, and a letter of the script's usual height.
_BARRED = {"devanagari": "तनगर", "bengali": "বরকত", "gurmukhi": "ਤਨਗਰ", "arabic": "ــــ"}
_PLAIN = {
    "hebrew": "ה",
    "tamil": "ப",
    "gujarati": "ન",
    "thai": "บ",
    "korean": "믐",
    "chinese": "国",
    "japanese": "国",
}


@dataclass(frozen=True, eq=False)
class WordImage:
    """glyphs: the printed word, inside a `MARGIN`. headline: the rows of its headline, if it has one.

    baseline and top are rows: where letters stand or join, and the x-height or headline.
    """

    glyphs: np.ndarray
    baseline: float
    top: float
    headline: slice | None = None

    @cached_property
    def distance(self) -> np.ndarray:
        """How far each pixel is from the path of a pen that writes the word, headline left out."""
        from skimage.morphology import skeletonize

        path = skeletonize(self.glyphs > 100)
        if self.headline:
            path[self.headline] = False
        exact = cv2.distanceTransform((~path).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
        return cv2.convertScaleAbs(
            cv2.GaussianBlur(np.minimum(exact, 99), (3, 3), 0.7) - 0.45, alpha=DISTANCE_UNIT
        )


class Typeface:
    """A font's words in one script. Each depends on the font's name and its own number alone."""

    def __init__(self, name: str, script: str) -> None:
        self.name, self.script = name, script
        self._rendered: dict[tuple[str, int] | str, WordImage] = {}

    def word(self, rng: Rng) -> WordImage:
        return self._numbered("word", int(rng.integers(_WORDS)))

    def number(self, rng: Rng) -> WordImage:
        return self._numbered("number", int(rng.integers(_NUMBERS)))

    def capitals(self, rng: Rng) -> WordImage:
        return self._numbered("capitals", int(rng.integers(_CAPITALS)))

    def spelled(self, text: str) -> WordImage:
        if text not in self._rendered:
            self._rendered[text] = self._draw(text, False)
        return self._rendered[text]

    def _numbered(self, kind: str, number: int) -> WordImage:
        if (kind, number) not in self._rendered:
            rng = np.random.default_rng([zlib.crc32(f"{self.name} {self.script} {kind}".encode()), number])
            self._rendered[kind, number] = self._invent(rng, kind)
        return self._rendered[kind, number]

    def _invent(self, rng: Rng, kind: str) -> WordImage:
        if kind == "word" or self.script != "latin":
            return self._draw(*texts.random_text(rng, self.script))
        return self._draw(texts.random_number(rng) if kind == "number" else texts.random_capitals(rng), False)

    def _draw(self, text: str, is_word: bool) -> WordImage:
        glyphs, baseline = self._render(text)
        foot, top = self._body
        headline = None
        if is_word and self.script in texts.HANGING:
            headline = slice(max(0, baseline + self._bar[0] - 1), baseline + self._bar[-1] + 2)
        return WordImage(glyphs, baseline + foot, baseline + top, headline)

    def _render(self, text: str) -> tuple[np.ndarray, int]:
        """The text's coverage, and the row of the font's baseline."""
        left, top, right, bottom = map(int, self._font.getbbox(text, anchor="ls"))
        top, bottom = min(top, -SIZE // 2), max(bottom, 0)
        image = Image.new("L", (right - left + 2 * MARGIN, bottom - top + 2 * MARGIN))
        ImageDraw.Draw(image).text((MARGIN - left, MARGIN - top), text, 255, self._font, anchor="ls")
        return np.asarray(image), MARGIN - top

    @cached_property
    def _font(self) -> ImageFont.FreeTypeFont:
        return ImageFont.truetype(font_path(self.name), SIZE)

    @cached_property
    def _bar(self) -> np.ndarray:
        """The rows of the script's headline or joins, counted from the baseline."""
        glyphs, baseline = self._render(_BARRED[self.script])
        profile = glyphs.mean(axis=1)
        return np.flatnonzero(profile > 0.8 * profile.max()) - baseline

    @cached_property
    def _body(self) -> tuple[float, float]:
        """The rows on which letters stand and up to which they reach, counted from the baseline."""
        if self.script in texts.HANGING:
            return 0.0, float(self._bar.mean())
        if self.script == "arabic":
            foot = float(self._bar.mean()) if "Nastaliq" not in self.name else 0.0
            return foot, foot + 0.45 * self._font.getbbox("ا", anchor="ls")[1]
        _, top, _, bottom = self._font.getbbox(_PLAIN.get(self.script, "x"), anchor="ls")
        return (bottom if self.script in texts.SQUARE else 0) - 1.0, top + 1.0


class Scribbles(Typeface):
    """Made-up joined writing, in place of a font."""

    def word(self, rng: Rng) -> WordImage:
        return self._numbered("word", int(rng.integers(_SCRIBBLES)))

    def _invent(self, rng: Rng, kind: str) -> WordImage:
        body = 24
        path, baseline = scribble(rng, self.script, body)
        return WordImage(
            cv2.dilate(path * np.uint8(255), np.ones((3, 3), np.uint8)), baseline, baseline - body
        )


_held_out = ContextVar("held_out", default=False)


@contextmanager
def held_out_fonts() -> Iterator[None]:
    """Within it, words are drawn in fonts that nothing is trained on."""
    before = _held_out.set(True)
    try:
        yield
    finally:
        _held_out.reset(before)


def typefaces(group: str) -> list[Typeface]:
    """Those of a group in `fonts.FONTS`, or of `latin-scribble` or `arabic-scribble`."""
    return _typefaces(group, _held_out.get())


@cache
def _typefaces(group: str, held_out: bool) -> list[Typeface]:
    if group.endswith("-scribble"):
        return [Scribbles(group, group.removesuffix("-scribble"))]
    script = "latin" if group in ("cursive", "typewriter") else group
    return [Typeface(name, script) for name in (HELD_OUT_FONTS if held_out else FONTS)[group]]
