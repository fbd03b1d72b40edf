"""The sandwich renderer's page, with other words than Tesseract's own."""

import re
import subprocess

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from pages import written_page
from rlplugin import remove_lines
from rlplugin.ocr.engines import hocr
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word
from rlplugin.ocrmypdf_plugin import text_layer
from rlplugin.ocrmypdf_plugin.baselines import on_straight_baselines


def words_in(pdf):
    markup = subprocess.check_output(["pdftotext", "-bbox", pdf, "-"], encoding="utf-8")
    found = re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*)</word>', markup)
    return [(text, [(float(a) + float(c)) / 2, (float(b) + float(d)) / 2]) for a, b, c, d, text in found]


@pytest.mark.parametrize("case", ["level", "tilted", "downwards", "arabic"])
def test_a_reader_finds_the_same_words_as_on_tesseracts_page_each_on_its_box(samples, tmp_path, case):
    if case == "arabic":
        image = remove_lines(Image.open(samples / "arabic.png"), script="arabic").image
    else:
        angle = {"level": 0, "tilted": 2, "downwards": -90}[case]
        image = written_page().rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    image.save(tmp_path / "page.png", dpi=(300, 300))
    command = f"tesseract page.png own -l {'ara' if case == 'arabic' else 'eng'} -c textonly_pdf=1 pdf hocr"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    reading = hocr.parse((tmp_path / "own.hocr").read_text("utf-8"))
    text_layer.write(on_straight_baselines(reading), tmp_path / "own.pdf", tmp_path / "set.pdf")
    expected, found = words_in(tmp_path / "own.pdf"), words_in(tmp_path / "set.pdf")
    assert len(expected) > 10
    assert [text for text, _ in found] == [text for text, _ in expected]
    # A word is set at the height of its line, so a low one has its centre a little above its ink.
    boxes = np.array([word.box.grown(0, 12) for word in reading.words]) * 72 / 300
    for text, centre in found:  # Poppler gives Arabic letter by letter.
        assert ((boxes[:, :2] < centre) & (centre < boxes[:, 2:])).all(axis=1).any(), text


def test_a_date_in_an_arabic_table_stays_apart_from_the_next_cell(tmp_path):
    written_page().save(tmp_path / "page.png", dpi=(300, 300))
    command = "tesseract page.png own -c textonly_pdf=1 pdf"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    cells = [("2026/01/02", 900), ("رسوم", 600), ("266.04", 300)]
    words = (Word(text, Box(x, y, x + 180, y + 30)) for y in (100, 170) for text, x in cells)
    lines = (TextLine((word,), word.box, Paragraph(0, word.text.isalpha())) for word in words)
    text_layer.write(Reading(tuple(lines), Box(0, 0, 1200, 400)), tmp_path / "own.pdf", tmp_path / "set.pdf")
    with pypdfium2.PdfDocument(tmp_path / "set.pdf") as pdf:
        assert set(pdf[0].get_textpage().get_text_range().split()) == {text for text, _ in cells}
