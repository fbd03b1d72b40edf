"""Tables reach the sidecar and the text layer row by row."""

import pytest
from ocrmypdf.builtin_plugins.tesseract_ocr import TesseractOcrEngine
from PIL import Image, ImageDraw, ImageFont

from rlplugin.ocrmypdf_plugin import internals

pytestmark = pytest.mark.slow
ROWS = [
    ["Item", "Place", "Count"],
    ["Green tea", "Harbour", "12"],
    ["Brown bread", "Market", "7"],
    ["Wild honey", "Station", "345"],
    ["Goat cheese", "Quay", "4"],
]


def table(dark_head=False):
    page = Image.new("L", (1500, 560), 255)
    pen, font = ImageDraw.Draw(page), ImageFont.load_default(40)
    for row, cells in enumerate(ROWS):
        dark = dark_head and row == 0
        for column, text in enumerate(cells):
            left, top = 60 + 460 * column, 60 + 88 * row
            pen.rectangle((left, top, left + 462, top + 90), fill=30 if dark else None, outline=0, width=3)
            pen.text((left + 20, top + 60), text, font=font, fill=255 if dark else 0, anchor="ls")
    return page


def rows_of(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


@pytest.mark.parametrize("options", [{}, {"pdf_renderer": "sandwich"}, {"beside": ["other_engine"]}], ids=str)
def test_every_cell_is_in_its_row(ocr, scan, options):
    run = ocr(scan(table(dark_head=True)), **options)
    wanted = [" ".join(cells) for cells in ROWS]
    assert rows_of(run.sidecar) == rows_of(run.poppler("pdftotext", "-layout")) == wanted
    assert run.text.split() == run.sidecar.split()


@pytest.mark.parametrize("options", [{}, {"pdf_renderer": "sandwich"}], ids=str)
def test_fast_gives_rows_from_its_one_reading(ocr, scan, options):
    run = ocr(scan(table()), rl_fast=True, **options)
    for text in run.sidecar, run.poppler("pdftotext", "-layout"):
        assert [row.rstrip(" 0123456789") for row in rows_of(text)][1:] == [
            " ".join(row[:2]) for row in ROWS[1:]
        ]
    assert run.text.split() == run.sidecar.split()


def test_the_montage_is_read_as_one_block_with_the_users_settings(ocr, scan, monkeypatch, tmp_path):
    calls, generate = [], TesseractOcrEngine.generate_hocr

    def watched(input_file, output_hocr, output_text, options):
        calls.append([internals.tesseract_option(options, name) for name in ("pagesegmode", "config")])
        generate(input_file, output_hocr, output_text, options)

    monkeypatch.setattr(TesseractOcrEngine, "generate_hocr", staticmethod(watched))
    (config := tmp_path / "no-e.cfg").write_text("tessedit_char_blacklist e\n")
    run = ocr(scan(table(dark_head=True)), tesseract_pagesegmode=4, tesseract_config=[str(config)])
    # Without its e the page reads poorly, so a few rows are read each way up before the montage.
    assert [(mode, configs[-1]) for mode, configs in calls] == [(mode, str(config)) for mode in (4, 4, 6, 6)]
    assert [len(configs) for _, configs in calls] == [1, 1, 2, 2]
    assert "Count" in run.sidecar and "e" not in run.sidecar
