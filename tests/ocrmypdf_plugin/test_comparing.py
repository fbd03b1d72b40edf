"""The summary, the report and the options."""

import json
import shutil
from io import BytesIO

import ocrmypdf
import pytest
from ocrmypdf.exceptions import BadArgsError

from pages import TEXT, written_page
from struck import TRUTH, is_read, struck_page

pytestmark = pytest.mark.slow


@pytest.fixture
def truth(tmp_path):
    """Of three pages."""
    path = tmp_path / "truth.txt"
    path.write_text(f"{TEXT[0]}\f{TRUTH}\f{TEXT[2]}\f")
    return path


@pytest.mark.parametrize(
    ("options", "pages"),
    [
        ({"jobs": 2, "use_threads": True}, [1, 2, 3]),
        ({"jobs": 2, "use_threads": False}, [1, 2, 3]),
        ({"output_type": "none"}, [1, 2, 3]),
        ({"skip_text": True}, [2, 3]),
        ({"pages": "3"}, [3]),
    ],
    ids=str,
)
def test_one_summary_and_one_report_with_each_page_on_its_truth(ocr, scan, truth, tmp_path, options, pages):
    first, last = (written_page().crop((0, top, 900, top + 90)) for top in (30, 190))
    source = scan("Typeset" if "skip_text" in options else first, struck_page(), last)
    run = ocr(source, rl_truth=truth, rl_report=tmp_path / "reports", **options)
    assert run.log.count("character accuracy") == 1
    (path,) = (tmp_path / "reports").iterdir()
    report = json.loads(path.read_text())
    assert [page["page"] for page in report["pages"]] == pages
    assert all(page["with_removal"]["cer"] < 0.05 for page in report["pages"])
    assert (report["summary"]["without_removal"]["cer"] > 0.3) == (2 in pages)


def test_a_run_that_reads_nothing_says_so(ocr, scan):
    run = ocr(scan("Typeset"), skip_text=True)
    assert run.log.count("0 pages read") == 1
    assert run.report["pages"] == []


def test_fast_compares_nothing(ocr, struck_scan):
    run = ocr(struck_scan, rl_fast=True)
    assert "without removal" not in run.log
    assert run.report["summary"]["without_removal"]["words"] is None
    assert run.report["summary"]["with_removal"]["words"] == len(run.sidecar.split()) > 0


@pytest.mark.parametrize("options", [{}, {"rl_fast": True}, {"pdf_renderer": "sandwich"}], ids=str)
def test_a_time_out_is_not_a_page_of_no_words(ocr, struck_scan, options):
    run = ocr(struck_scan, tesseract_timeout=0.001, **options)
    assert "OCR gave no result" in run.log
    assert run.report["summary"]["with_removal"]["words"] is None


def test_a_stream_gets_an_html_report(ocr, struck_scan, tmp_path):
    run = ocr(BytesIO(struck_scan.read_bytes()), rl_report=tmp_path / "r.html")
    assert "Confidence is not accuracy" in run.log
    assert (tmp_path / "r.html").read_text().count('src="data:image/') == 3


@pytest.mark.skipif(not shutil.which("unpaper"), reason="needs unpaper")
@pytest.mark.parametrize("mode", [{}, {"skip_text": True}, {"force_ocr": True}], ids=str)
def test_a_call_as_paperless_makes_it(struck_scan, tmp_path, mode):
    """Its release 3 names no mode for a scan, and gives the input by keyword."""
    source = "input_file" if ocrmypdf.__version__.startswith("16.") else "input_file_or_options"
    reports = tmp_path / "reports"
    reports.mkdir()
    (reports / "scan.json").write_text("an earlier document's")
    user_arguments = json.loads(json.dumps({"plugins": ["rlplugin"], "rl_report": str(reports)}))
    ocrmypdf.ocr(
        **{source: struck_scan},
        output_file=tmp_path / "archive.pdf",
        sidecar=tmp_path / "sidecar.txt",
        use_threads=True,
        jobs=1,
        language="eng",
        output_type="pdfa",
        color_conversion_strategy="RGB",
        progress_bar=False,
        clean=True,
        deskew=True,
        rotate_pages=True,
        rotate_pages_threshold=12.0,
        **mode,
        **user_arguments,
    )
    assert is_read((tmp_path / "sidecar.txt").read_text())
    assert (reports / "scan.json").read_text() == "an earlier document's"
    assert json.loads((reports / "scan-2.json").read_text())["summary"]["lines"] > 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rl_method": "magic"}, "unknown method 'magic'"),
        ({"rl_keep": "ruling,wavy"}, "wavy"),
        ({"rl_truth": "missing.txt"}, "missing.txt: no such ground truth"),
        ({"rl_truth": "truth.txt"}, "page count is 3, but the input's is 1"),
        ({"rl_truth": "a.html", "rl_report": "a.html"}, "would be overwritten"),
        ({"rl_report": "r.xlsx"}, "ends in .json"),
        ({"rl_visible": True, "redo_ocr": True}, "--redo-ocr"),
    ],
    ids=str,
)
def test_a_wrong_option_stops_the_run_before_ocr(
    ocr, struck_scan, truth, tmp_path, monkeypatch, options, cause
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr("rlplugin.ocrmypdf_plugin.engine_proxy.deliver")
    (tmp_path / "a.html").touch()
    with pytest.raises(BadArgsError, match=cause):
        ocr(struck_scan, **options)
    assert not list(tmp_path.glob("run0/*"))
