"""A word goes only for a reason that the page shows. The engine is a stand-in, and the ink is real."""

import numpy as np
import pytest
from bidi import get_display
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont

from rlplugin import Line, Result
from rlplugin.ocr import pipeline
from rlplugin.ocr.boxes.direction import as_written, in_order
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.engines.lexicon import Lexicon
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word

PLACE = Box(500, 200, 530, 230)


class Page:
    """A row of sure words, which tells the size of type, and an underline that was removed."""

    def __init__(self):
        self.image, self.erased = Image.new("L", (900, 400), 255), Image.new("1", (900, 400))
        self.pen, self.lines = ImageDraw.Draw(self.image), []
        self.known = [
            self.write(text, 40 + 170 * n, 60, 96) for n, text in enumerate(["Bold", "Hall", "Dock"])
        ]
        self.remove((40, 66), (110, 66))

    def write(self, text, x, y, confidence, size=40):
        font = ImageFont.load_default(size)
        self.pen.text((x, y), text, 0, font, "ls")
        return Word(text, Box(*self.pen.textbbox((x, y), text, font, "ls")), confidence)

    def remove(self, *ends):
        ImageDraw.Draw(self.erased).line(ends, 1, 4)
        self.lines.append(Line(ends, 4, "underline"))

    def read(self, *words):
        """What is delivered of words that only the page as it came has."""
        cleaned, raw = (
            Reading(tuple(TextLine(tuple(row), Box.around(w.box for w in row)) for row in rows))
            for rows in ([self.known], [self.known, words])
        )
        reader = Reader(lambda name, _: {"cleaned": cleaned, "raw": raw}.get(name), rectify=False)
        result = read_page(
            self.image, lambda _: Result(self.image, np.array(self.erased), self.lines), reader
        )
        return result.delivered.text.split()[len(self.known) :]


@pytest.fixture
def page(caplog):
    caplog.set_level("DEBUG", "rlplugin")
    return Page()


@given(
    st.lists(
        st.tuples(st.sampled_from(["Bay", "Lot", "of", "-", "+", "&", "A"]), st.integers(0, 99)),
        min_size=1,
        max_size=5,
    )
)
def test_no_confidence_is_too_low_for_a_printed_word_or_sign(entries):
    page = Page()
    words = [page.write(text, 40 + 110 * n, 230, confidence) for n, (text, confidence) in enumerate(entries)]
    assert page.read(*words) == [text for text, _ in entries]


@pytest.mark.parametrize("size", [20, 70])
def test_small_and_large_print_stays(page, size):
    assert page.read(page.write("Harbd", 400, 230, 30, size)) == ["Harbd"]


def test_a_speck_goes(page, caplog):
    page.pen.ellipse((510, 210, 516, 216), 0)
    assert page.read(Word("e", PLACE, 70)) == []
    assert "dropped 'e' (raw) at [500, 200, 530, 230]: its ink is a speck" in caplog.text


def test_part_of_a_picture_goes(page, caplog):
    page.pen.ellipse((400, 110, 520, 330), outline=0, width=6)
    assert page.read(Word("J", PLACE, 70)) == []
    assert "its ink is part of a picture" in caplog.text


@pytest.mark.parametrize(("text", "confidence"), [("I", 96), ("|", 96), ("eeee", 50)])
def test_a_removed_line_goes(page, caplog, text, confidence):
    page.remove((515, 100), (515, 350))
    assert page.read(Word(text, PLACE, confidence)) == []
    assert "its ink is a removed line" in caplog.text


def test_writing_that_cleaning_took_is_rescued(page):
    page.remove((500, 215), (530, 215))
    assert page.read(Word("heading", PLACE, 92)) == ["heading"]


@pytest.mark.parametrize(
    ("read", "delivered"), [("|Hall", "Hall"), ("[Hall", "Hall"), ("[Hall]", "[Hall]"), ("Hall|", "Hall|")]
)
def test_a_border_is_no_part_of_the_word_beside_it(page, read, delivered):
    box = page.write("Hall", 500, 230, 0).box
    page.remove((494, 100), (494, 350))
    assert page.read(Word(read, box._replace(left=492), 96)) == [delivered]


@pytest.mark.parametrize(("before", "delivered"), [([], ["4900.25"]), (["in"], ["in", "4900.", "25"])])
def test_an_amount_that_stands_alone_is_not_cut_at_its_point(page, monkeypatch, before, delivered):
    monkeypatch.delitem(pipeline._STAGES, "reading its numbers")
    words = [page.write(text, 355, 230, 96) for text in before]
    assert page.read(*words, page.write("4900.", 400, 230, 96), page.write("25", 512, 230, 96)) == delivered


def test_a_sign_that_two_readings_share_comes_once(page):
    head, tail = page.write("DUE-", 400, 230, 96), page.write("MAY", 495, 230, 96)
    assert page.read(head, Word("-MAY", tail.box._replace(left=482), 96)) == ["DUE-MAY"]


@pytest.mark.parametrize(
    ("language", "word"), [("eng", "Harbour"), ("hin", "किसान"), ("ara", "المكتبة"), ("hin+eng", "TIMBER")]
)
def test_the_models_word_lists_are_read(language, word):
    lexicon = tesseract.lexicon(language)
    assert lexicon.knows(word) and not lexicon.knows(word * 2)


def test_a_model_without_a_word_list_knows_no_word(tmp_path):
    (tmp_path / "odd").write_bytes(b"PK\3\4 no model")
    assert not Lexicon([tmp_path / "odd", tmp_path / "missing"]).knows("word")


@pytest.mark.parametrize(
    "row",
    [
        "صدر في عام 2024.",
        "نسبة 15%",
        "هاتف جديد Samsung Galaxy 24 أسود",
        "نظام (Windows 10) من 1,250.00 ريال",
    ],
)
def test_an_arabic_row_keeps_its_order_around_latin_words_and_numbers(row):
    shown = [
        Word(text, Box(50 * n, 0, 50 * n + 40, 20))
        for n, text in enumerate(get_display(row, base_dir="R").split())
    ]
    written = as_written(shown, right_to_left=True)
    assert [word.text for word in written] == row.split()
    assert in_order(written[::-1], TextLine((), paragraph=Paragraph(right_to_left=True))) == written


def test_words_without_any_confidence_do_not_set_the_size_of_type(page):
    """Tesseract makes such words of a row of dots."""
    page.remove((40, 300), (860, 300))
    dots = [Word("eee", Box(x, 297, x + 60, 303), 0) for x in range(40, 800, 80)]
    assert page.read(page.write("7", 500, 230, 60), *dots) == ["7"]
