"""What ends up in the PDF."""

import re
import shutil
import subprocess
import sys

import numpy as np
import ocrmypdf
import pytest
from ocrmypdf.builtin_plugins.tesseract_ocr import TesseractOcrEngine
from PIL import Image

import drawing
from pages import written_page
from pdf_pages import rule_share, streams, visible
from rlplugin import remove_lines
from rlplugin.evaluation.metrics.text import count_errors
from struck import TRUTH, is_read, struck_page

pytestmark = pytest.mark.slow
ON_16 = ocrmypdf.__version__.startswith("16.")


def test_the_command_finds_words_that_are_missing_without_the_plugin(samples, ocr, tmp_path):
    source, output, truth = samples / "english.pdf", tmp_path / "out.pdf", samples / "english.gt.txt"
    command = [sys.executable, "-m", "ocrmypdf", "--plugin", "rlplugin", "--rl-truth", truth]
    done = subprocess.run(
        [*command, "-O0", "--output-type", "pdf", source, output], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout == ""
    plain, true_text = ocr(source, plugin=False).text, truth.read_text()
    found = subprocess.check_output(["pdftotext", "-raw", output, "-"], encoding="utf-8")
    assert len(set(true_text.split()) & set(found.split()) - set(plain.split())) >= 10
    assert count_errors(found, true_text).cer < 0.03
    assert streams(output) == streams(source)
    ((before, after),) = re.findall(r"\(CER\) +([\d.]+)% +([\d.]+)%", done.stderr)
    assert float(before) == pytest.approx(100 * count_errors(plain, true_text).cer, abs=1.5)
    assert float(after) == pytest.approx(100 * count_errors(found, true_text).cer, abs=1.5)


@pytest.mark.parametrize(("name", "language"), [("hindi", "hin"), ("arabic", "ara")])
def test_other_scripts(samples, ocr, name, language):
    truth = samples / f"{name}.gt.txt"
    run = ocr(samples / f"{name}.pdf", language=[language], rl_truth=truth)
    cer = count_errors(run.sidecar, truth.read_text("utf-8")).cer
    assert cer == run.report["summary"]["with_removal"]["cer"]
    assert cer < min(0.1, run.report["summary"]["without_removal"]["cer"])


@pytest.mark.parametrize(
    "options",
    [
        {"jobs": 2},
        {"oversample": 400},
        {"pdf_renderer": "hocr"},
        {"pdf_renderer": "sandwich"},
        {"redo_ocr": True},
    ],
    ids=str,
)
def test_the_text_lies_on_its_words_and_the_page_keeps_its_pixels(ocr, struck_scan, options):
    run = ocr(struck_scan, **options)
    assert is_read(run.text)
    assert run.text.split() == run.sidecar.split()
    left, top, bottom = map(
        float,
        re.search(
            r'xMin="(\S+)" yMin="(\S+)" .* yMax="(\S+)">Jumping', run.poppler("pdftotext", "-bbox")
        ).groups(),
    )
    assert left * 300 / 72 == pytest.approx(60, abs=8)
    assert top < 155 * 72 / 300 < bottom
    assert streams(run.pdf) == streams(struck_scan)
    assert "better whole reading" not in run.log


def test_force_ocr_keeps_the_visible_lines(ocr, struck_scan):
    run = ocr(struck_scan, force_ocr=True)
    assert is_read(run.text)
    assert rule_share(visible(run.pdf)) > 0.9


def test_an_unruled_page_reads_as_without_the_plugin(ocr, scan):
    source = scan(written_page())
    run, plain = ocr(source), ocr(source, plugin=False)
    assert (run.sidecar, run.poppler("pdftotext", "-bbox").partition("<doc>")[2]) == (
        plain.sidecar,
        plain.poppler("pdftotext", "-bbox").partition("<doc>")[2],
    )
    assert "1 page read, 0 lines removed" in run.log


@pytest.mark.parametrize(("kind", "colour"), [("PNG", "L"), ("JPEG", "RGB")])
def test_visible_cleans_only_the_pages_that_have_lines(ocr, scan, kind, colour):
    source = scan(struck_page().convert(colour), written_page().convert(colour), kind=kind)
    run = ocr(source, rl_visible=True, rl_fast=True)
    assert is_read(run.text.split("\f")[0])
    assert rule_share(visible(run.pdf)) < 0.6
    assert streams(run.pdf)[1] == streams(source)[1]
    assert streams(run.pdf)[0][0].startswith(b"\xff\xd8") == (kind == "JPEG")


@pytest.mark.parametrize("flag", [False, True])
def test_visible_leaves_a_strike_unless_it_is_to_go(ocr, scan, flag):
    writing, strike = drawing.struck("Pay for all repairs", 100, 200)
    page = Image.fromarray(drawing.scan(writing | strike | drawing.rules([400])))
    run = ocr(scan(page), rl_visible=True, rl_fast=True, rl_remove_strikes=flag)
    assert "Pay for all repairs" in run.text
    white = np.asarray(visible(run.pdf)) > 128
    assert white[400].all()
    assert white[strike & ~drawing.widened(writing, 2)].mean() == pytest.approx(float(flag), abs=0.1)


def test_visible_spares_pages_of_text(ocr, scan):
    run = ocr(scan("Typeset", struck_page()), rl_visible=True, rl_fast=True, skip_text=True)
    assert "Typeset" in run.text
    assert not streams(run.pdf)[0]
    assert rule_share(visible(run.pdf, page=2)) < 0.6


def test_rotate_pages_judges_the_cleaned_page(ocr, scan):
    page = Image.new("L", (900, 1200))
    for top in (0, 400, 800):
        page.paste(struck_page(), (0, top))
    run = ocr(scan(page.rotate(180)), rotate_pages=True, rotate_pages_threshold=2, rl_fast=True)
    assert is_read(run.text)


@pytest.mark.parametrize("angle", [3, -3])
def test_deskew_judges_the_cleaned_page_or_else_its_lines(ocr, scan, angle):
    tilted = struck_page().rotate(angle, Image.Resampling.BICUBIC, fillcolor=255)
    assert rule_share(tilted) < 0.6
    run = ocr(scan(tilted), deskew=True, rl_fast=True)
    assert rule_share(visible(run.pdf)) > 0.7
    assert is_read(run.text)


def test_the_engine_has_the_first_word_on_skew(ocr, struck_scan, monkeypatch):
    def get_deskew(image, options):
        return 3.0 if rule_share(Image.open(image)) < 0.6 else 0.0

    monkeypatch.setattr(TesseractOcrEngine, "get_deskew", staticmethod(get_deskew))
    assert rule_share(visible(ocr(struck_scan, deskew=True, rl_fast=True).pdf)) < 0.6


@pytest.mark.parametrize(
    ("kind", "options", "times"),
    [
        ("PNG", {"deskew": True, "rl_visible": True}, 1),
        ("JPEG", {"rl_visible": True}, 1),
        # OCRmyPDF judges orientation on a preview, which is another image.
        ("PNG", {"rotate_pages": True, "deskew": True, "clean": bool(shutil.which("unpaper"))}, 2),
    ],
    ids=str,
)
def test_no_image_is_cleaned_twice(ocr, scan, monkeypatch, kind, options, times):
    sizes = []

    def counted(image, *arguments, **options):
        sizes.append(image.size)
        return remove_lines(image, *arguments, **options)

    monkeypatch.setattr("rlplugin.removal.pipeline.remove_lines", counted)
    assert is_read(ocr(scan(struck_page(), kind=kind), rl_fast=True, **options).text)
    assert sum(size != (1, 1) for size in sizes) == times


def test_another_plugins_filter_still_applies(ocr, struck_scan):
    text = ocr(struck_scan, beside=["blank_lower_half"]).text
    assert "Jumping" in text
    assert "Paying" not in text


@pytest.mark.parametrize(
    "renderer", ["sandwich", pytest.param("fpdf2", marks=pytest.mark.skipif(ON_16, reason="new in 17"))]
)
def test_another_plugins_engine(ocr, struck_scan, renderer):
    run = ocr(struck_scan, beside=["other_engine"], pdf_renderer=renderer)
    assert is_read(run.text)
    assert (run.report["summary"]["with_removal"]["confidence"] is None) == (renderer == "sandwich")
    assert run.report["engine"] == "an engine for tests"
    assert run.log.count("better whole reading") == (renderer == "sandwich")


def test_the_users_tesseract_settings_reach_every_reading(ocr, scan, tmp_path):
    config = tmp_path / "no-e.cfg"
    config.write_text("tessedit_char_blacklist e\n")
    text = ocr(scan(struck_page()), tesseract_config=[str(config)]).text
    assert "Jumping" in text
    assert "e" not in text


def test_a_page_that_cannot_be_cleaned_is_read_as_it_is(ocr, scan, monkeypatch):
    def fail_on_short_pages(image, *arguments, **options):
        if 1 < image.height < 390:
            raise MemoryError("no room")
        return remove_lines(image, *arguments, **options)

    monkeypatch.setattr("rlplugin.removal.pipeline.remove_lines", fail_on_short_pages)
    run = ocr(scan(struck_page(), written_page().crop((0, 0, 900, 300))))
    assert "page 2 is read with its lines: out of memory" in run.log
    assert all(is_read(page) for page in run.text.split("\f")[:2])


def test_a_page_over_the_limit_is_read_as_it_is(ocr, scan):
    run = ocr(scan(written_page()), rl_max_megapixels=0.1)
    assert re.search("page 1 is read with its lines.*--rl-max-megapixels", run.log)
    assert run.text.split() == TRUTH.split()
