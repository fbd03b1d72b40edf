"""The text layer of photographs and turned pages, as Poppler and pdfium give it back."""

import re

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFont

from photographs import ROWS, SIZE, middles, photographed, price_list
from scripts.benchmarks.generated_set.camera import Camera

pytestmark = pytest.mark.slow
RENDERERS = ["hocr", "sandwich"]


def by_pdfium(run):
    with pypdfium2.PdfDocument(run.pdf) as pdf:
        return pdf[0].get_textpage().get_text_range()


def boxes_of(run):
    """In the pixels of a scan at 300 dpi."""
    markup = run.poppler("pdftotext", "-bbox")
    found = re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*)</word>', markup)
    return {text: np.array(box, float).reshape(2, 2) * 300 / 72 for *box, text in found}


def pixels_of(path):
    with pikepdf.open(path) as pdf:
        return [each.read_bytes() for each in pdf.pages[0].Resources.XObject.values() if "/Width" in each]


@pytest.mark.parametrize(("renderer", "fast"), [("hocr", False), ("sandwich", True)])
def test_each_word_of_a_photograph_lies_on_its_ink(ocr, scan, renderer, fast):
    photograph, camera = photographed()
    source = scan(photograph)
    run = ocr(source, pdf_renderer=renderer, rl_fast=fast)
    boxes = boxes_of(run)
    assert set(boxes) == set(middles()) == set(by_pdfium(run).split())
    for text, middle in middles().items():
        assert np.abs(boxes[text].mean(axis=0) - camera.sees(middle)).max() < 20, text
    assert pixels_of(run.pdf) == pixels_of(source)


@pytest.mark.parametrize("renderer", RENDERERS)
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_cell_can_be_searched_for_whichever_way_it_lies(ocr, scan, renderer, rotation):
    run = ocr(scan(price_list().rotate(rotation, expand=True)), pdf_renderer=renderer)
    phrases = [row[0] for row in ROWS]
    assert [phrase for phrase in phrases if phrase not in run.poppler("pdftotext")] == []
    (x, y), (width, height) = middles()["bagel"], SIZE
    middle = {0: (x, y), 90: (y, width - x), 180: (width - x, height - y), 270: (height - y, x)}[rotation]
    assert boxes_of(run)["bagel"].mean(axis=0) == pytest.approx(middle, abs=15)
    # pdfium sorts a row's words from the left, even where it is upside down.
    assert [each for each in (middles() if rotation == 180 else phrases) if each not in by_pdfium(run)] == []


def test_rows_that_run_down_the_page_keep_their_text_layer_without_rectifying(ocr, scan):
    run = ocr(scan(price_list().rotate(270, expand=True)), rl_no_rectify=True)
    assert sorted(run.text.split()) == sorted(run.sidecar.split()) and "bagel" in run.text


def test_a_long_steep_word_stays_whole(ocr, scan):
    page = Image.new("L", (760, 330), 255)
    rows = ["Correspondence is answered at", "billing.hillside@millennium.com", "within three working days"]
    ImageDraw.Draw(page).multiline_text((50, 60), "\n".join(rows), 0, ImageFont.load_default(42), spacing=30)
    assert rows[1] in ocr(scan(Camera.of(page.size, 1, 35).photograph(page)), rl_fast=True).text


def test_beside_the_hosts_own_turning_and_deskewing(ocr, scan):
    run = ocr(scan(photographed(4, 80)[0]), rotate_pages=True, deskew=True)
    assert set(run.text.split()) == set(middles())


def test_a_latin_word_in_arabic_text_is_not_mirrored(ocr, scan):
    page, font = Image.new("L", (1100, 330), 255), ImageFont.truetype("DejaVuSans.ttf", 42)
    pen = ImageDraw.Draw(page)
    for number, row in enumerate(
        ["رخصة نظام Windows للمكتب الجديد", "هاتف جديد Galaxy أسود", "حقيبة مدرسية كبيرة"]
    ):
        pen.text((1040, 90 + 90 * number), row, 0, font, "rs", direction="rtl")
        pen.line((20, 96 + 90 * number, 1080, 96 + 90 * number), 0, 3)
    text = ocr(scan(page), pdf_renderer="sandwich", language=["ara", "eng"]).poppler("pdftotext")
    assert "Windows" in text and "Galaxy" in text
