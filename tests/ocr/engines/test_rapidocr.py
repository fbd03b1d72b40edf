"""The second engine. Its downloads come from a server of the test's own."""

import hashlib
import json
import subprocess
import sys
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import rlplugin
from pages import TEXT, written_page
from rlplugin.ocr.engines import rapidocr
from rlplugin.ocr.engines.rapidocr import models, networks
from rlplugin.ocr.engines.rapidocr.networks import networks_for
from rlplugin.ocr.engines.rapidocr.phrase_order import in_rows
from rlplugin.ocr.engines.rapidocr.phrase_reading import FoundPhrase
from struck import TRUTH, is_read, struck_page

pytest.importorskip("rapidocr")


@pytest.fixture(autouse=True)
def downloads(tmp_path, monkeypatch):
    monkeypatch.setenv(models.FOLDER_VARIABLE, str(tmp_path / "models"))
    return tmp_path / "models"


def texts(rows):
    return [" ".join(word.text for word in row) for row in rows]


@pytest.mark.slow
def test_measure_names_the_engine_and_loads_its_models_once(cli, save, tmp_path):
    (tmp_path / "page.txt").write_text(TRUTH)
    report = tmp_path / "r.json"
    flags = "--engine", "rapidocr", "-l", "fra+eng", "--truth", tmp_path / "page.txt", "--report", report
    networks.networks_for("eng")
    loaded = networks._stage.cache_info().misses
    done = cli("measure", save(struck_page(), "page.png"), *flags)
    assert (done.code, done.err) == (0, "")
    summary = json.loads(report.read_text())["summary"]
    assert summary["engine"] == "rapidocr"
    assert summary["with_removal"]["cer"] <= min(0.02, summary["without_removal"]["cer"])
    assert networks._stage.cache_info().misses == loaded


@pytest.mark.slow
def test_boxes_fit_the_ink_of_their_words():
    page = written_page()
    words = rlplugin.read(page, engine="rapidocr").words
    assert [word.text for word in words] == TRUTH.split()
    ink = np.asarray(page) < 128
    for left, top, right, bottom in (word.box for word in words):
        rows, columns = np.nonzero(ink[top:bottom, left:right])
        assert max(bottom - top - np.ptp(rows), right - left - np.ptp(columns)) <= 5
        ink[top - 2 : bottom + 2, left - 2 : right + 2] = False
    assert not ink.any()


@pytest.mark.slow
@pytest.mark.parametrize("degrees", [7, 90, 180])
def test_a_turned_page_is_read_in_order(degrees):
    page = written_page().rotate(degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=255)
    assert texts(rapidocr.read(page, "eng")) == list(TEXT)


@pytest.mark.slow
def test_close_writing_keeps_most_of_its_letters():
    sentence = "Little by little the tall hill filled with still mist, until all its willows fell"
    page = Image.new("L", (1700, 90), 255)
    ImageDraw.Draw(page).text((30, 15), sentence, 0, ImageFont.load_default(48))
    (row,) = texts(rapidocr.read(page.resize((1050, 90), Image.Resampling.LANCZOS), "eng"))
    assert len(row) > 0.85 * len(sentence)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(1, 1), (9, 900), (900, 9)])
def test_a_blank_image_of_any_shape_has_no_words(size):
    assert rapidocr.read(Image.new("1", size, 1), "eng") == []


@pytest.mark.slow
def test_one_row_cut_close_is_read():
    (row,) = rapidocr.read(written_page().crop((58, 52, 720, 102)), "eng")
    assert texts([row]) == [TEXT[0]] and row[0].box == pytest.approx((3, 3, 163, 47), abs=3)


def phrase(text, left, top, width=400):
    quad = np.float32([(0, 0), (width, 0), (width, 30), (0, 30)]) + np.float32((left, top))
    return FoundPhrase(quad, [rlplugin.Word(word) for word in text.split()])


def test_prose_is_read_by_columns_and_a_table_by_rows():
    prose = [
        (f"row {n} of the prose in column {side}", 450 * side, 50 + 36 * n + 5 * side)
        for side in (0, 1)
        for n in range(5)
    ]
    cells = [(f"{n}.{side}", 450 * side, 400 + 36 * n) for n in range(5) for side in (0, 1)]
    phrases = [phrase(*each) for each in prose + cells] + [phrase("Title", 300, 0)]
    wanted = ["Title", *(text for text, _, _ in prose), *(f"{n}.0 {n}.1" for n in range(5))]
    assert texts(in_rows(phrases[::-1])) == wanted


def test_arabic_comes_in_the_order_of_writing():
    rows = ["في الصيف الماضي", "زار New York سنة 25"]
    seen_from_the_left = [rows[0][::-1], f"25 {'سنة'[::-1]} New York {'زار'[::-1]}"]
    assert texts(in_rows(phrase(text, 0, 40 * n) for n, text in enumerate(seen_from_the_left))) == rows


@pytest.mark.parametrize(
    ("language", "code", "cause"),
    [
        ("ara", 5, "run `rlplugin engines --download ara`, which would download https://"),
        ("eng+HIN", 5, "devanagari_PP-OCRv5_rec_mobile.onnx"),
        ("heb", 2, "no model for the language 'heb'"),
        ("ara+hin", 2, "no one model"),
    ],
)
def test_another_script_is_refused_and_nothing_is_fetched(cli, downloads, language, code, cause):
    done = cli("ocr", "page.png", "--engine", "rapidocr", "-l", language)
    assert (done.code, done.out, done.err.count("\n")) == (code, "", 1)
    assert cause in done.err and not downloads.exists()


def test_rapidocr_lists_every_model_that_a_language_needs():
    assert all(models._listed("rec", name).file_name.endswith(".onnx") for name in models._LANGUAGES)


def test_without_the_extra_one_line_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    done = cli("ocr", "page.png", "--engine", "rapidocr")
    assert (done.code, done.err.count("\n")) == (5, 1)
    assert "pip install 'rlplugin[rapidocr]'" in done.err
    assert "not ready: the engine rapidocr is not installed" in cli("engines").out


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The bundled model, listed as the one for Hindi, on a local server."""
    content = models.bundled("rec").read_bytes()
    file = tmp_path / "hindi.onnx"
    file.write_bytes(content)
    handler = type("Quiet", (SimpleHTTPRequestHandler,), {"log_message": lambda *_: None})
    with HTTPServer(("127.0.0.1", 0), partial(handler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/hindi.onnx"
        model, listed = models.Model(url, hashlib.sha256(content).hexdigest()), models._listed
        monkeypatch.setattr(models, "_listed", lambda *key: model if "devanagari" in key else listed(*key))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield file
        server.shutdown()


@pytest.mark.slow
def test_a_model_is_fetched_on_request_and_then_used(cli, served, downloads):
    assert cli("engines", "--download", "hin").out == f"{downloads / 'hindi.onnx'}\n"
    served.unlink()
    assert cli("engines", "--download", "hin").code == 0
    # The name of a script has no alphabet to check, and this model has no letters for Hindi.
    assert rlplugin.read(written_page(), "script/Devanagari", "rapidocr").text.split() == TRUTH.split()
    assert "cannot read the language 'hin'" in cli("ocr", "page.png", "--engine", "rapidocr", "-l", "hin").err


@pytest.mark.slow
def test_a_language_is_refused_if_the_models_dictionary_lacks_its_letters(cli):
    done = cli("ocr", "page.png", "--engine", "rapidocr", "-l", "eng+vie")
    assert done.code == 2 and "'vie': its model lacks 88 of the letters" in done.err
    for code in set(models._LATIN.split()) - {"vie"}:
        networks_for(code)


def test_a_failed_download_leaves_nothing(cli, served, downloads):
    served.write_text("Please log in")
    assert "not the model that RapidOCR lists" in cli("engines", "--download", "hin").err
    served.unlink()
    assert "404" in cli("engines", "--download", "hin").err
    assert not downloads.exists()


def test_a_damaged_model_is_refused_before_any_page(cli, served, downloads):
    downloads.mkdir()
    (downloads / "hindi.onnx").write_text("damaged")
    done = cli("ocr", "page.png", "--engine", "rapidocr", "-l", "hin")
    assert (done.code, done.err.count("\n")) == (3, 1)
    assert "hindi.onnx: RapidOCR cannot load" in done.err


@pytest.mark.slow
def test_ocrmypdf_with_the_published_plugin_beside_ours(save, tmp_path):
    pytest.importorskip("ocrmypdf_rapidocr")
    plugins = "--plugin", "ocrmypdf_rapidocr", "--plugin", "rlplugin", "--rl-report", "r.json"
    files = "-O0", "--output-type", "pdf", "--sidecar", "out.txt", save(struck_page(), "page.png"), "out.pdf"
    subprocess.run([sys.executable, "-m", "ocrmypdf", *plugins, *files], cwd=tmp_path, check=True)
    assert is_read((tmp_path / "out.txt").read_text())
    assert is_read(subprocess.check_output(["pdftotext", "out.pdf", "-"], cwd=tmp_path, text=True))
    assert "RapidOCR" in subprocess.check_output(["pdfinfo", "out.pdf"], cwd=tmp_path, text=True)
    assert json.loads((tmp_path / "r.json").read_text())["summary"]["lines"] == 4
