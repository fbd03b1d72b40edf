"""Photographs and pages on their side, through `read` and the commands."""

import json
import re
from dataclasses import replace

import numpy as np
import pikepdf
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps

import rlplugin
from pages import TEXT, written_page
from photographs import ROWS, middles, photographed, price_list
from rlplugin.documents import read_page
from rlplugin.ocr import pipeline
from rlplugin.ocr.engines import parts
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.engines.versions import Version
from rlplugin.ocr.reading import Box, Reading, TextLine, Word
from rlplugin.rectify import Rectified, Warp

pytestmark = pytest.mark.slow


def picture(path):
    return read_page(path, 1).image


def holds(box, point):
    return box.left <= point[0] <= box.right and box.top <= point[1] <= box.bottom


def test_a_photograph_gives_its_table_with_boxes_and_lines_on_their_ink():
    photograph, camera = photographed(bar=True)
    page = rlplugin.read(photograph)
    assert (page.rectified, page.rotation, page.tables[0].rows) == (True, 0, ROWS)
    for word in page.words:
        assert holds(word.box, camera.sees(middles()[word.text])) and word.box.height < 90
    grey = np.asarray(photograph.convert("L"), float)
    x, y = np.array([point for line in page.lines for point in line.points[1:-1]]).round().astype(int).T
    assert len(x) > 50 and np.median(grey[y, x] / grey[y + 8, x + 8]) < 0.6


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_a_turned_table_keeps_its_rows(rotation):
    turned = price_list().rotate(rotation, expand=True)
    page = rlplugin.read(turned)
    assert (page.rectified, page.rotation, page.tables[0].rows) == (True, rotation, ROWS)
    word = next(word for word in page.words if word.text == "bagel")
    assert rlplugin.read(turned.crop(word.box.grown(12, 12)).rotate(-rotation, expand=True)).text == "bagel\n"


def test_a_photograph_upside_down():
    page = rlplugin.read(photographed(5, 190)[0])
    assert (page.rotation, page.tables[0].rows) == (180, ROWS)


@pytest.mark.parametrize("rotation", [0, 90, 180])
def test_a_page_of_numbers_alone(rotation):
    rows = np.random.default_rng(0).integers(100, 9999, (6, 3)).astype(str).tolist()
    page = rlplugin.read(price_list(rows).rotate(rotation, expand=True))
    assert (page.rotation, page.tables[0].rows) == (rotation, rows)


def test_a_page_of_digits_that_the_engine_does_not_know():
    page, font = Image.new("L", (900, 500), 255), ImageFont.truetype("DejaVuSans.ttf", 42)
    for index, number in enumerate(np.random.default_rng(0).integers(1000, 99999, 18)):
        digits = "".join("٠١٢٣٤٥٦٧٨٩"[int(digit)] for digit in str(number))
        ImageDraw.Draw(page).text((60 + 290 * (index % 3), 40 + 72 * (index // 3)), digits, 0, font)
    assert [rlplugin.read(page.rotate(turn), "ara", fast=True).rotation for turn in (0, 180)] == [0, 180]


@pytest.mark.parametrize("rotation", [180, 270])
def test_a_page_of_one_row(rotation):
    page = rlplugin.read(written_page().crop((0, 0, 900, 118)).rotate(rotation, expand=True))
    assert (page.rotation, page.text.strip()) == (rotation, TEXT[0])


@pytest.mark.parametrize(("name", "language"), [("hindi", "hin"), ("arabic", "ara")])
def test_other_scripts_upside_down(samples, name, language):
    upright = Image.open(samples / f"{name}.png").crop((0, 0, 1500, 310))
    page = rlplugin.read(upright.rotate(180), language, fast=True)
    assert page.rotation == 180 and page.text == rlplugin.read(upright, language, fast=True).text


def test_an_engine_that_reads_upside_down_still_gets_the_page_upright():
    page = rlplugin.read(price_list().rotate(180), engine="rapidocr", fast=True)
    assert (page.rotation, page.tables[0].rows) == (180, ROWS)


def test_a_photograph_of_white_on_black():
    photograph = photographed()[1].photograph(ImageOps.invert(price_list()))
    assert rlplugin.read(photograph, fast=True).tables[0].rows == ROWS


def test_it_can_be_turned_off(cli, save):
    path = save(price_list().rotate(180), "page.png")
    on, off = (json.loads(cli("ocr", path, "--format", "json", *flag).out) for flag in ([], ["--no-rectify"]))
    facts = [(each["pages"][0]["rotation"], each["pages"][0]["rectified"]) for each in (on, off)]
    assert facts == [(180, True), (0, False)]


def test_the_summary_and_the_reports_name_the_rectified_pages(cli, save, tmp_path):
    pages = save(photographed(4, 80)[0], "photo.png"), save(written_page(), "scan.png")
    done = cli("measure", *pages, "-j", 1, "--report", tmp_path / "report.json")
    assert re.search(r"Rectified, .*: \S*photo.png\.", done.out) and "Needing a look" not in done.out
    report = json.loads((tmp_path / "report.json").read_text())
    assert [(page["rectified"], page["rotation"]) for page in report["pages"]] == [(True, 270), (False, 0)]
    cli("measure", pages[0], "--fast", "--report", tmp_path / "report.html")
    shown = re.findall(r'<img class="(\w+)" alt="(.*?)"', (tmp_path / "report.html").read_text())
    assert {("before", "The rectified page"), ("original", "The page as it came")} < set(shown)


def test_words_that_rectifying_spoilt_or_left_out_come_from_the_page_as_it_came(monkeypatch):
    def careless(image):
        page = image.crop((0, 0, 900, 200))
        page.paste(255, (220, 40, 355, 110))
        return Rectified(page, Warp.identity(page.size), flattened=True)

    monkeypatch.setattr(pipeline, "rectify", careless)
    page = rlplugin.read(written_page())
    assert sorted(page.text.split()) == sorted(" ".join(TEXT).split()) and page.text.split()[-1] == "quiet"


def test_a_page_that_rectifying_ruins_is_read_as_it_came(monkeypatch, caplog):
    def ruinous(image):
        return replace(Rectified.as_it_came(ImageOps.mirror(image)), flattened=True)

    monkeypatch.setattr(pipeline, "rectify", ruinous)
    page = rlplugin.read(price_list(), fast=False)
    assert not page.rectified and page.tables[0].rows == ROWS and "could not be rectified" in caplog.text


def test_a_page_with_ink_and_no_text_is_named(cli, save, install):
    install("mute", "@hookimpl\ndef rlplugin_engines(): return [Engine('mute', '', lambda *_: [])]")
    pages = save(written_page(), "written.png"), save(Image.new("L", (900, 400), 255), "blank.png")
    warned = re.findall(r"(\w+)\.png: it has ink", cli("ocr", *pages, "--engine", "mute", "-j", 1).err)
    assert warned == ["written"]


def test_an_image_too_long_for_tesseract_is_read_in_parts():
    roll, font = Image.new("L", (420, parts.LONGEST_SIDE + 500), 255), ImageFont.load_default(44)
    places = {"First entry": 100, "Middle entry": roll.height // 2, "Last entry": roll.height - 100}
    for text, y in places.items():
        ImageDraw.Draw(roll).text((30, y), text, 0, font, "lm")
    page = rlplugin.read(roll, dpi=300)
    assert page.text.split() == " ".join(places).split()
    assert [word.box.centre[1] for word in page.words[::2]] == pytest.approx(list(places.values()), abs=10)


def test_boxes_stay_on_the_page_and_hocr_counts_through(cli, save):
    tight = price_list().crop((62, 72, 898, 508)).rotate(2, Image.Resampling.BICUBIC, fillcolor="white")
    markup = cli("ocr", save(tight, "a.png"), save(written_page(), "b.png"), "--format", "hocr", "-j", 1).out
    boxes = [
        Box(*map(int, found.split())) for found in re.findall(r"bbox ([-\d ]+)", markup.split("a.png")[1])
    ]
    assert "ocr_table" in markup and boxes[0] == boxes[0].within(Box(0, 0, *tight.size))
    assert min(map(min, boxes)) >= 0 and re.findall(r"ppageno (\d+)", markup) == ["0", "1"]


def test_clean_writes_the_flat_page_with_its_lines_and_mask_in_its_pixels(cli, save, tmp_path):
    source, flat = save(photographed(4, 80)[0], "photo.png"), tmp_path / "flat.png"
    assert cli("clean", source, "--rectify", "--script", "latin", "-o", flat, "--lines", "--mask").code == 0
    (entry,) = json.loads(flat.with_suffix(".lines.json").read_text())["pages"]
    size = entry["width"], entry["height"]
    assert (entry["rectified"], entry["rotation"]) == (True, 270) and len(entry["lines"]) >= 11
    assert picture(flat).size == picture(flat.with_suffix(".mask.png")).size == size
    assert "Poppy seed bagel" in rlplugin.read(picture(flat), rectify=False).text
    assert cli("clean", source, "-o", flat).code == 0 and picture(flat).size == picture(source).size


def test_clean_replaces_only_the_pages_of_a_pdf_that_need_it(cli, tmp_path):
    source, output = tmp_path / "in.pdf", tmp_path / "out.pdf"
    written_page().save(source, append_images=[written_page()] * 2, resolution=300)
    with pikepdf.open(source, allow_overwriting_input=True) as pdf:
        pdf.pages[1].Rotate = pdf.pages[2].Rotate = 90
        pdf.pages[2].Annots = [pikepdf.Dictionary(Subtype=pikepdf.Name.Square, Rect=[9, 9, 50, 50])]
        pdf.save()
    done = cli("clean", source, "--rectify", "--script", "latin", "-o", output, "-j", 1)
    assert done.code == 0 and "page 3: is not rectified" in done.err
    with pikepdf.open(source) as before, pikepdf.open(output) as after:
        assert [page.rotation for page in after.pages] == [0, 0, 90]
        assert before.pages[0].Contents.read_bytes() == after.pages[0].Contents.read_bytes()
    difference = np.asarray(read_page(output, 2).image, float) - np.asarray(written_page())
    assert np.abs(difference).mean() < 2


def test_a_dark_heading_stays_a_row_of_its_own(samples):
    (table,) = rlplugin.read(Image.open(samples / "photo.jpg")).tables
    assert table.rows[:2] == [["Item", "Count", "Price"], ["Green tea", "2", "4.80"]]
    assert [" ".join(row) for row in table.rows] == (samples / "photo.gt.txt").read_text().splitlines()[1:]


@pytest.mark.parametrize(("box", "worse"), [(Box(0, 0, 20, 200), False), (Box(0, 0, 200, 20), True)])
def test_a_turn_holds_if_the_engine_read_the_page_on_end_too(box, worse):
    paper = Image.new("L", (300, 300), 255)
    page = replace(Rectified.as_it_came(paper), rotation=90)
    turned = Version(page, lambda _: None, Reader(lambda *_: Reading()))
    assert turned.reads_worse_than(Reading((TextLine((Word("1234567890" * 3, box, 96),)),))) == worse
