"""Tables and forms that are printed in real fonts, cleaned perfectly, and read by Tesseract or a stand-in."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from rlplugin import Line, Result
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Box, Reading, TextLine, Word

FONTS = Path("/usr/share/fonts/truetype")
# Training has none of the first three.
SERIF, SANS = FONTS / "crosextra/Caladea-Regular.ttf", FONTS / "lato/Lato-Regular.ttf"
HINDI, ARABIC = FONTS / "fonts-deva-extra/samanata.ttf", FONTS / "dejavu/DejaVuSans.ttf"
needs_fonts = pytest.mark.skipif(
    not all(map(Path.exists, (SERIF, SANS, HINDI, ARABIC))), reason="needs the fonts of `scripts/setup`"
)
WIDTH, PITCH = 340, 80


class Page:
    def __init__(self):
        self.writing, self.lines, self.words = Image.new("L", (1600, 760), 255), [], []
        self.passes = []  # What the stand-in was asked to read
        self.traced = []  # Lines that removal reports, though they are drawn only in part.

    def write(self, x, baseline, text, font, anchor="ls"):
        pen, face = ImageDraw.Draw(self.writing), ImageFont.truetype(font, 42)
        pen.text((x, baseline), text, 0, face, anchor)
        self.words.append(Word(text, Box(*map(round, pen.textbbox((x, baseline), text, face, anchor))), 96))

    def grid(self, columns, rows):
        self.lines += [((columns[0], y), (columns[-1], y)) for y in rows]
        self.lines += [((x, rows[0]), (x, rows[-1])) for x in columns]

    def read(self, language="eng", engine=None, real=()):
        """engine: what it reads for each text, or None for nothing. Without one, Tesseract reads.

        real: the passes that Tesseract reads all the same.
        """
        writing = self.writing.filter(ImageFilter.GaussianBlur(0.7))
        page = writing.copy()
        for line in self.lines:
            ImageDraw.Draw(page).line(line, 0, 3)
        page.info["dpi"] = writing.info["dpi"] = (300, 300)
        removal = Result(
            writing,
            np.asarray(page) != np.asarray(writing),
            [Line(each, 3, "form") for each in self.lines + self.traced],
        )

        def pretend(name, image):
            self.passes.append(name)
            if name in real:
                return Recognition(language=language).recognise(name, image)
            words = (
                Word(text, each.box, each.confidence) for each in self.words if (text := engine(each.text))
            )
            return (
                None if name == "montage" else Reading(tuple(TextLine((each,), each.box) for each in words))
            )

        recognise = pretend if engine else Recognition(language=language).recognise
        result = read_page(page, lambda _: removal, Reader(recognise, language, rectify=False))
        assert not result.warnings
        return result.delivered


def table(rows, font, right_to_left=False):
    page = Page()
    for y, row in enumerate(rows):
        for x, text in enumerate(row[::-1] if right_to_left else row):
            own = SANS if font == HINDI and text.isascii() else font
            if text:
                page.write(130 + WIDTH * x, 154 + PITCH * y, text, own)
    page.grid(
        [100 + WIDTH * x for x in range(len(rows[0]) + 1)], [100 + PITCH * y for y in range(len(rows) + 1)]
    )
    return page


def rows_of(text):
    return [row.split("|") for row in text.split("\n")]


def only_words(text):
    return text if any(map(str.isalpha, text)) else None


def doubtful(reading):
    return [(cell.row, cell.column) for cell in reading.tables[0].cells if cell.doubtful]
