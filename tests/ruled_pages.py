"""Black and white sheets whose writing and rules are known pixel by pixel."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from pages import TEXT
from rlplugin import remove_lines


class RuledPage:
    SHAPE = (800, 1200)
    ROWS = range(100, 800, 100)

    def __init__(self, ink=None, rules=None, dpi=300):
        self.ink = np.zeros(self.SHAPE, bool) if ink is None else ink
        self.rules = np.zeros_like(self.ink) if rules is None else rules
        self.dpi = dpi

    def rule(self, row, thickness=3, slope=0, bow=0, wear=0):
        """Add a rule. `bow` is its sag in pixels, and `wear` the share of it that is missing."""
        x = np.arange(self.ink.shape[1])
        across = 2 * x / len(x) - 1
        top = np.rint(row + slope * (x - len(x) / 2) + bow * (1 - across**2)).astype(int)
        left = np.random.default_rng(row).random(len(x))[x // 8] >= wear
        for step in range(thickness):
            self.rules[top[left] + step, x[left]] = True
        return self

    def rule_all(self, **shape):
        for row in self.ROWS:
            self.rule(row, **shape)
        return self

    def transposed(self):
        return RuledPage(self.ink.T, self.rules.T, self.dpi)

    def at_resolution(self, dpi):
        picked = np.ix_(*(np.arange(0, side, self.dpi / dpi).astype(int) for side in self.ink.shape))
        return RuledPage(self.ink[picked], self.rules[picked], dpi)

    def clean(self, method, **settings):
        page = np.where(self.ink | self.rules, 0, 255).astype(np.uint8)
        return remove_lines(page, method, dpi=self.dpi, settings=settings)

    def score(self, method, **settings):
        """Precision and recall. A pixel under both rule and writing is writing."""
        erased, wanted = self.clean(method, **settings).mask, self.rules & ~self.ink
        right = np.count_nonzero(erased & wanted)
        return right / max(1, np.count_nonzero(erased)), right / np.count_nonzero(wanted)


def writing(rows=RuledPage.ROWS[1:6], words=TEXT):
    """Lines of print that stand just above the rows, with descenders that cross them."""
    page = Image.new("1", RuledPage.SHAPE[::-1])
    for number, row in enumerate(rows):
        text = words[number % len(words)]
        ImageDraw.Draw(page).text((200, row - 3), text, 1, ImageFont.load_default(52), anchor="ls")
    return np.array(page)
