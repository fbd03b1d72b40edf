"""Runs the real OCRmyPDF on small scans."""

import json
import logging
import os
import subprocess
from functools import cached_property
from io import BytesIO
from itertools import count
from pathlib import Path

import img2pdf
import ocrmypdf
import pikepdf
import pytest
from ocrmypdf.exceptions import MissingDependencyError

from struck import struck_page

PLUGINS = Path(__file__).with_name("plugins")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """OCRmyPDF refuses some modes on Ghostscript 10.0 to 10.02, which Debian 12 has."""
    try:
        return (yield)
    except MissingDependencyError as refusal:
        if "Ghostscript 10.0" not in str(refusal):
            raise
        pytest.skip("OCRmyPDF needs Ghostscript 10.02.1 or later for this mode")


class Run:
    """What a run left in its folder."""

    def __init__(self, folder):
        self.folder = folder
        self.pdf = folder / "out.pdf"
        self.log = ""

    @cached_property
    def text(self):
        return self.poppler("pdftotext", "-raw")

    @property
    def sidecar(self):
        return (self.folder / "out.txt").read_text("utf-8")

    @property
    def report(self):
        return json.loads((self.folder / "report.json").read_text("utf-8"))

    def poppler(self, *command):
        return subprocess.check_output([*command, self.pdf, "-"], encoding="utf-8")


@pytest.fixture
def scan(tmp_path):
    """A PDF of these images. A string stands for a born-digital page that says it."""

    def make(*pages, name="scan.pdf", kind="PNG"):
        with pikepdf.new() as pdf:
            sources = [_typeset(page) if isinstance(page, str) else _scanned(page, kind) for page in pages]
            pdf.pages.extend(source.pages[0] for source in sources)
            pdf.save(tmp_path / name)
        return tmp_path / name

    return make


def _scanned(image, kind):
    file = BytesIO()
    image.save(file, kind, dpi=(300, 300))
    return pikepdf.open(BytesIO(img2pdf.convert(file.getvalue())))


def _typeset(words):
    pdf = pikepdf.new()
    page = pdf.add_blank_page(page_size=(216, 96))
    font = pikepdf.Dictionary(
        Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Helvetica
    )
    page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
    page.Contents = pdf.make_stream(f"BT /F 12 Tf 20 50 Td ({words}) Tj ET".encode())
    return pdf


@pytest.fixture
def struck_scan(scan):
    return scan(struck_page())


@pytest.fixture
def ocr(tmp_path, caplog):
    """`ocrmypdf.ocr` with the plugin, a sidecar and a report. `beside` names others in `plugins/`."""
    numbers = count()

    def run(source, *, plugin=True, beside=(), engine_plugin=None, **options):
        result = Run(tmp_path / f"run{next(numbers)}")
        result.folder.mkdir()
        defaults = {"output_type": "pdf", "optimize": 0, "jobs": 1, "sidecar": result.folder / "out.txt"}
        if plugin:
            defaults["rl_report"] = result.folder / "report.json"
        plugins = [*(PLUGINS / f"{name}.py" for name in beside), *["rlplugin"] * plugin]
        plugins += filter(None, [engine_plugin])
        output = os.devnull if options.get("output_type") == "none" else result.pdf
        caplog.clear()
        with caplog.at_level(logging.INFO, "ocrmypdf"):
            code = ocrmypdf.ocr(source, output, plugins=plugins, progress_bar=False, **defaults | options)
        assert code == 0
        result.log = caplog.text
        return result

    return run
