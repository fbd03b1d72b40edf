"""`rlplugin ocr` and `rlplugin measure`, on real Tesseract."""

import json
from dataclasses import replace

import pytest
from PIL import Image

from pages import written_page
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.engines.recognition import Recognition
from struck import TRUTH, is_read, struck_page

pytestmark = pytest.mark.slow


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with `in/struck.png`, `in/sub/plain.png` and their ground truth in `truth/`."""
    monkeypatch.chdir(tmp_path)
    for name, page in (("struck", struck_page()), ("sub/plain", written_page())):
        image, truth = tmp_path / "in" / f"{name}.png", tmp_path / "truth" / f"{name}.gt.txt"
        for path in (image, truth):
            path.parent.mkdir(parents=True, exist_ok=True)
        page.save(image, dpi=(300, 300))
        truth.write_text(TRUTH)
    return tmp_path


@pytest.fixture
def readings(monkeypatch):
    """The name of each pass that was taken."""
    calls, recognise = [], Recognition.recognise

    def counted(recognition, name, image):
        calls.append(name)
        return recognise(recognition, name, image)

    monkeypatch.setattr(Recognition, "recognise", counted)
    return calls


def test_ocr_prints_what_plain_tesseract_misses(cli, folder):
    done = cli("ocr", "in/struck.png")
    assert (done.code, done.err) == (0, "")
    assert is_read(done.out)
    assert not is_read(tesseract.read(struck_page(), "eng").text)


def test_ocr_mirrors_a_folder_and_names_the_bad_file(cli, folder):
    (folder / "in/broken.png").write_bytes((folder / "in/struck.png").read_bytes()[:900])
    done = cli("ocr", "in", "-o", "out", "--jobs", 2, "--fast")
    assert done.code == 3
    assert done.err.count("\n") == 1
    assert "broken.png" in done.err
    texts = {path.relative_to(folder / "out").as_posix(): path for path in (folder / "out").rglob("*.txt")}
    assert set(texts) == {"struck.txt", "sub/plain.txt"}
    assert all(is_read(path.read_text()) for path in texts.values())


def test_ocr_resumes(cli, folder, readings):
    (folder / "out").mkdir()
    (folder / "out/struck.txt").write_text("finished")
    assert cli("ocr", "in", "-o", "out", "--resume", "-j", 1).code == 0
    assert (folder / "out/struck.txt").read_text() == "finished"
    assert readings == ["raw"]


def test_ocr_ends_each_page_of_a_document_with_a_form_feed(cli, folder):
    blank = Image.new("L", (200, 200), 255)
    written_page().save("book.tif", save_all=True, append_images=[blank], dpi=(300, 300))
    assert cli("ocr", "book.tif", "-o", "book.txt", "-j", 1).code == 0
    assert (folder / "book.txt").read_text() == f"{TRUTH}\n\f\f"


def table_page():
    page = written_page()
    for y in (30, 115, 195, 275):
        page.paste(0, (30, y, 873, y + 3))
    for x in (30, 760, 870):
        page.paste(0, (x, 30, x + 3, 278))
    return page


@pytest.mark.parametrize(
    ("page", "flags", "expected"),
    [
        (written_page, [], {"raw"}),
        (struck_page, [], {"cleaned", "raw"}),
        (table_page, ["--psm", "6"], {"cleaned", "raw"}),
        (table_page, ["--fast"], {"cleaned"}),
    ],
)
def test_a_page_is_read_no_more_often_than_it_needs(cli, folder, readings, page, flags, expected):
    page().save("page.png", dpi=(300, 300))
    assert cli("ocr", "page.png", *flags).out.split() == TRUTH.split()
    assert sorted(readings) == sorted(expected)


def test_measure_sets_methods_side_by_side(cli, folder, readings):
    done = cli("measure", "in", "--truth", "truth", "--method", "auto,alcm", "--report", "r.json", "-j", 1)
    assert (done.code, done.err) == (0, "")
    assert done.out.splitlines()[1].split() == ["without", "removal", "auto", "alcm"]
    assert "95% interval" in done.out
    assert "cleaning, s per page" in done.out
    report = json.loads((folder / "r.json").read_text())
    assert [page["method"] for page in report["pages"]] == ["auto", "auto", "alcm", "alcm"]
    assert report["summary"]["without_removal"]["cer"] > 0.3
    assert report["summary"]["with_removal"]["cer"] < 0.03
    assert len(readings) == 4  # Each page once as it is, and the struck one once for each method.


def test_a_folder_gets_a_report_for_each_document(cli, folder):
    done = cli("ocr", "in", "-o", "out", "--report", "reports/", "--fast", "-j", 1)
    assert "2 pages read" in done.err
    for name in ("struck", "sub/plain"):
        (page,) = json.loads((folder / f"reports/{name}.json").read_text())["pages"]
        assert page["with_removal"]["words"] == len((folder / f"out/{name}.txt").read_text().split())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["measure", "in", "-l", "eng+xyz"], "apt install tesseract-ocr-xyz"),
        (["measure", "in", "--method", "auto,magic"], "unknown method 'magic'"),
        (["measure", "in", "--truth", "truth/struck.gt.txt", "--report", "r.pdf"], "ends in .json"),
        (["measure", "in/struck.png", "--truth", "two.txt"], "page count is 2"),
        (["measure", "in", "--truth", "missing"], "missing: No such file"),
        (["ocr", "missing.png"], "missing.png: No such file"),
        (["ocr", "in", "-o", "all.txt"], "give -o a folder"),
        (["ocr", "in/struck.png", "-o", "truth/struck.gt.txt", "--truth", "truth"], "would be overwritten"),
        (["ocr", "in", "--tesseract-args=--nonsense"], "--nonsense"),
    ],
)
def test_what_is_sure_to_fail_is_one_line_before_any_page_is_read(cli, folder, readings, arguments, cause):
    (folder / "two.txt").write_text("one\ftwo")
    done = cli(*arguments)
    assert done.code != 0
    assert cause in done.err
    assert (done.err.count("\n"), done.out, readings) == (1, "", [])


@pytest.mark.parametrize("command", ["ocr", "measure"])
def test_without_tesseract(cli, folder, monkeypatch, command):
    monkeypatch.setenv("PATH", str(folder))
    done = cli(command, "in")
    assert (done.code, done.err.count("\n")) == (5, 1)
    assert "apt install tesseract-ocr" in done.err


@pytest.mark.parametrize(("format", "counted"), [("txt", True), ("hocr", True), ("json", False)])
def test_a_format_that_cannot_mark_doubt_counts_it(cli, folder, monkeypatch, format, counted):
    def doubting(reading, frame):
        return reading.with_words(
            {word: replace(word, doubtful=n < 2) for n, word in enumerate(reading.words)}
        )

    monkeypatch.setattr("rlplugin.ocr.pipeline.in_input_pixels", doubting)
    assert ("In doubt: 2 words." in cli("ocr", "in/sub/plain.png", "--format", format).err) == counted
