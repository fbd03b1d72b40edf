"""A page as it is drawn: its writing and its lines apart, so that the truth is exact."""

import numpy as np
from PIL import Image, ImageDraw

from scripts.benchmarks.generated_set.languages import FIGURES_FONT, Language, load_font

DPI = 300
WIDTH, HEIGHT = 1748, 1240  # A6, across.
MARGIN = 110


class Mockup:
    """Every `x` counts from the side where reading starts, so one layout serves both directions."""

    def __init__(self, language: Language, font: str, rng: np.random.Generator) -> None:
        self.rng = rng
        self.size = self.between(*language.sizes)
        self.thickness = self.between(2, 4)
        self.writing, self.lines = Image.new("L", (WIDTH, HEIGHT)), Image.new("L", (WIDTH, HEIGHT))
        self.said: list[str] = []  # In reading order.
        self.cells: list[list[str]] = []  # The rows of its table, if it has one.
        self._language = language
        self._letters = load_font(font, self.size)
        self._figures = load_font(FIGURES_FONT, min(self.size, 46))

    def between(self, least: int, most: int) -> int:
        return int(self.rng.integers(least, most + 1))

    def words(self, room: float, most: int = 99) -> str:
        """Up to `most` words that fit into `room` pixels, and at least one."""
        words: list[str] = []
        for word in self.rng.permutation(self._language.words.split()):
            if len(words) < most and self.length(" ".join([*words, word])) <= room:
                words.append(str(word))
            elif words:
                break
        return " ".join(words)

    def digits(self, count: int) -> str:
        return str(self.between(10 ** (count - 1), 10**count - 1))

    def length(self, text: str) -> float:
        return (self._figures if text[0].isdigit() else self._letters).getlength(text)

    def baseline_at(self, rule: int) -> float:
        """Where a row is written on a notebook's rule: above it, or hanging from it."""
        letter = self._language.hangs_by
        return rule - self._letters.getbbox(letter, anchor="ls")[1] if letter else rule

    def write(self, x: float, baseline: float, text: str) -> None:
        font = self._figures if text[0].isdigit() else self._letters
        anchor = "rs" if self._language.right_to_left else "ls"
        ImageDraw.Draw(self.writing).text((self._across(x), baseline), text, 255, font, anchor)
        self.said.append(text)

    def write_spaced(self, x: float, baseline: float, digits: str, pitch: int) -> None:
        """One value, with a digit in the middle of each `pitch`. Figures always run from the left."""
        left = min(self._across(x), self._across(x + len(digits) * pitch))
        for place, digit in enumerate(digits):
            middle = left + (place + 0.5) * pitch
            ImageDraw.Draw(self.writing).text((middle, baseline), digit, 255, self._figures, "ms")
        self.said.append(digits)

    def rule(self, x0: float, y0: float, x1: float, y1: float) -> None:
        """A level or upright line."""
        left, right = sorted((self._across(x0), self._across(x1)))
        more = self.thickness - 1
        ImageDraw.Draw(self.lines).rectangle((left, y0, right + more, y1 + more), 255)

    def grid(self, columns: list[int], rows: list[int]) -> None:
        for y in rows:
            self.rule(columns[0], y, columns[-1], y)
        for x in columns:
            self.rule(x, rows[0], x, rows[-1])

    def _across(self, x: float) -> float:
        return WIDTH - x if self._language.right_to_left else x
