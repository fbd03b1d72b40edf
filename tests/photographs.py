"""A small price list whose words' places are known, as a scan and through a phone."""

from functools import cache
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from scripts.benchmarks.generated_set.camera import Camera

ROWS = [
    ["Goods", "Count", "Price"],
    ["Green tea", "24", "4.80"],
    ["Poppy seed bagel", "75", "15.75"],
    ["Orange juice", "36", "9.60"],
    ["Apple strudel", "12", "38.40"],
    ["Mineral water", "58", "10.50"],
]
SIZE, COLUMNS, TOP, HEIGHT, INSET = (960, 580), (70, 500, 690, 890), 80, 70, 21
BAR = (40, 70, 130)
_FONT = ImageFont.load_default(38)


def price_list(rows=ROWS, bar=False):
    """bar: its header is white on BAR."""
    page = Image.new("RGB", SIZE, "white")
    pen = ImageDraw.Draw(page)
    for number, row in enumerate(rows):
        top, dark = TOP + number * HEIGHT, bar and not number
        for (left, right), entry in zip(pairwise(COLUMNS), row, strict=True):
            pen.rectangle((left - 1, top - 1, right + 1, top + HEIGHT + 1), BAR if dark else None, "black", 3)
            pen.text((left + INSET, top + HEIGHT - INSET), entry, "white" if dark else "black", _FONT, "ls")
    page.info["dpi"] = (300, 300)
    return page


def middles():
    """Of each word of `price_list`."""
    found = {}
    for number, row in enumerate(ROWS):
        for left, entry in zip(COLUMNS, row, strict=False):
            for word in entry.split():
                x = left + INSET + _FONT.getlength(entry[: entry.index(word)]) + _FONT.getlength(word) / 2
                found[word] = np.array([x, TOP + (number + 1) * HEIGHT - INSET - 12])
    return found


@cache
def photographed(seed=1, tilt=14, bar=False):
    """The photograph, and its camera."""
    camera = Camera.of(SIZE, seed, tilt)
    return camera.photograph(price_list(bar=bar)), camera
