"""Tables and forms through real Tesseract."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from rlplugin import Line, Result
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word

TESSERACT = Recognition()
FONT = ImageFont.load_default(40)
ROWS = [
    ["Item", "Lot", "Box", "Rate"],
    ["Relay", "3", "8", "7.1"],
    ["Hinge", "1", "0", "1.5"],
    ["Clamp", "9", "4", "0.8"],
]


def scanned(writing, lines, degrees=0):
    """A page, and the result of cleaning it perfectly."""
    page = writing.copy()
    for line in lines:
        ImageDraw.Draw(page).line(line, 0, 3)
    page, writing = (
        each.rotate(degrees, Image.BICUBIC, fillcolor=255, expand=True) for each in (page, writing)
    )
    page.info["dpi"] = writing.info["dpi"] = (300, 300)
    turn, before, after = np.exp(-1j * np.radians(degrees)), complex(1200, 600) / 2, complex(*page.size) / 2
    turned = [[(complex(*end) - before) * turn + after for end in line] for line in lines]
    found = [Line(tuple((end.real, end.imag) for end in ends), 3, "form") for ends in turned]
    return page, Result(writing, np.asarray(page) != np.asarray(writing), found)


def table(rows=ROWS, grounds=(), degrees=0, ruled=True):
    """grounds: the tone behind each row, from the first."""
    writing = Image.new("L", (1200, 600), 255)
    pen = ImageDraw.Draw(writing)
    for y, row in enumerate(rows):
        ground = grounds[y] if y < len(grounds) else 255
        pen.rectangle((100, 100 + 80 * y, 1100, 180 + 80 * y), ground)
        for x, text in enumerate(row):
            pen.text((130 + 250 * x, 154 + 80 * y), text, 255 if ground < 150 else 0, FONT, "ls")
    bottom = 100 + 80 * len(rows)
    lines = [((100, y), (1100, y)) for y in range(100, bottom + 1, 80)]
    lines += [((x, 100), (x, bottom)) for x in range(100, 1101, 250)]
    return scanned(writing, lines if ruled else [], degrees)


def read(page, removal, recognise=TESSERACT.recognise):
    result = read_page(page, lambda _: removal, Reader(recognise))
    assert not result.warnings
    return result.delivered


def only_the_montage(name, image):
    """An engine that finds nothing on the page."""
    return TESSERACT.recognise(name, image if name == "montage" else Image.new("L", (50, 50), 255))


@pytest.mark.parametrize(("grounds", "degrees"), [((), 0), ((30, 255, 200), 2), ((120, 190), -1)])
def test_every_cell_with_ink_is_read(grounds, degrees):
    reading = read(*table(grounds=grounds, degrees=degrees))
    assert [each.rows for each in reading.tables] == [ROWS]
    assert reading.text.split() == [text for row in ROWS for text in row]


def test_the_montage_alone_can_fill_a_table_and_its_words_lie_in_their_cells():
    reading = read(*table(grounds=(30,), degrees=2), only_the_montage)
    assert reading.tables[0].rows == ROWS
    assert all(
        cell.box.holds(word.box) for cell, word in zip(reading.tables[0].cells, reading.words, strict=True)
    )


def test_a_table_of_tints_needs_no_lines():
    assert [each.rows for each in read(*table(grounds=(30, 255, 200, 255), ruled=False)).tables] == [ROWS]


def test_a_comb_gives_one_value():
    writing = Image.new("L", (1200, 600), 255)
    pen = ImageDraw.Draw(writing)
    pen.text((100, 150), "Account number", 0, FONT, "ls")
    for slot, digit in enumerate("40711928"):
        pen.text((530 + 60 * slot, 150), digit, 0, FONT, "ms")
    teeth = [((x, 135), (x, 165)) for x in range(500, 1101, 60)]
    reading = read(*scanned(writing, [*teeth, ((500, 165), (1100, 165))]))
    assert reading.text == "Account number 40711928\n"
    assert [blank.text for blank in reading.blanks] == ["40711928"]


@pytest.mark.parametrize("turn", [90, 270])
def test_a_heading_on_its_side_is_read(turn):
    writing = Image.new("L", (1200, 600), 255)
    heading = Image.new("L", (240, 60), 255)
    ImageDraw.Draw(heading).text((10, 45), "NUMBER", 0, FONT, "ls")
    writing.paste(heading.rotate(turn, expand=True), (500, 70))
    for x, y, text in (
        (130, 300, "Article"),
        (130, 400, "Relay"),
        (500, 400, "38"),
        (130, 480, "Hinge"),
        (500, 480, "52"),
    ):
        ImageDraw.Draw(writing).text((x, y), text, 0, FONT, "ls")
    lines = [((100, y), (700, y)) for y in (50, 340, 425, 505)] + [
        ((x, 50), (x, 505)) for x in (100, 400, 700)
    ]
    assert read(*scanned(writing, lines)).tables[0].rows[0] == ["Article", "NUMBER"]


ARABIC_ROWS = [["البيان", "الحساب"], ["مدين", "تحويل"], ["رسوم", "رصيد"]]


@pytest.mark.parametrize("misread", [{"مدين": None, "الحساب": None}, {"تحويل": "Jogo", "الحساب": "wlual"}])
def test_arabic_words_that_the_engine_left_out_or_took_for_latin_are_read_again(misread):
    writing, words = Image.new("L", (1200, 600), 255), []
    pen, font = ImageDraw.Draw(writing), ImageFont.truetype("DejaVuSans.ttf", 40)
    for y, row in enumerate(ARABIC_ROWS):
        for x, text in enumerate(row):
            place = 870 - 400 * x, 154 + 80 * y
            pen.text(place, text, 0, font, "rs")
            box = Box(*map(round, pen.textbbox(place, text, font, "rs")))
            words += [
                Word(said, box, 60 if text in misread else 96) for said in [misread.get(text, text)] if said
            ]
    lines = [((100, y), (900, y)) for y in range(100, 341, 80)] + [
        ((x, 100), (x, 340)) for x in (100, 500, 900)
    ]
    page, removal = scanned(writing, lines)

    def recognise(name, image):
        if name == ("unmixed" if any(misread.values()) else "montage"):
            return Recognition(language="ara+eng").recognise(name, image)
        rows = (TextLine((replace(word),), word.box, Paragraph(0, True)) for word in words)
        return Reading(tuple(rows)) if name in ("raw", "cleaned") else None

    result = read_page(page, lambda _: removal, Reader(recognise, "ara+eng"))
    assert result.delivered.tables[0].rows == ARABIC_ROWS
