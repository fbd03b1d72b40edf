"""Where `rlplugin ocr` writes, and how it resumes. Each page reads as a stand-in says."""

import csv
import io
import json
from pathlib import Path

import pytest
from PIL import Image

from rlplugin.evaluation import file_reading
from rlplugin.image.frame import Frame
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import PageResult
from rlplugin.ocr.reading import Box, Cell, Reading, Table, TextLine, Word
from rlplugin.rectify import Rectified


def draw(name, tables):
    """A page whose first pixel says how many tables it has."""
    Path(name).parent.mkdir(exist_ok=True)
    Image.new("L", (40, 30), 255 - tables).save(name)


@pytest.fixture(autouse=True)
def read(tmp_path, monkeypatch):
    """The number of tables of each page that was read. `in/` has `a.png` with two, and `b.png` with none."""
    calls = []

    def read_page(image, clean, reader):
        tables, box = 255 - image.getpixel((0, 0)), Box(1, 1, 9, 9)
        calls.append(tables)
        reading = Reading(
            (TextLine((Word(f"has-{tables}", box, 90, struck=tables == 1),), box),),
            Box(0, 0, *image.size),
            tables=tuple(Table(box, (Cell(f"é{n}", box, 0, 0),)) for n in range(tables)),
        )
        frame = Frame(image.size[::-1], image.size[::-1], None)
        return PageResult(reading, image, frame, Rectified.as_it_came(image), clean(image), reading)

    monkeypatch.setattr(file_reading, "read_page", read_page)
    monkeypatch.chdir(tmp_path)
    draw("in/a.png", 2)
    draw("in/b.png", 0)
    return calls


@pytest.fixture
def ocr(cli):
    return lambda line: cli("ocr", "-j", 1, *line.split())


def listing(folder):
    return sorted(path.name for path in Path(folder).glob("[!.]*"))


@pytest.mark.parametrize(
    ("flags", "file", "start"),
    [
        ("-o page.hocr", "page.hocr", "<?xml"),
        ("-o page.JSON", "page.JSON", '{"version": 1'),
        ("-o page.xml --format ALTO", "page.xml", "<?xml"),
        ("-o page.csv", "page.csv", '\ufeff"é0"\n\n"é1"'),
        ("-o page.hocr/", "page.hocr/a.txt", "has-2"),
        ("-o existing.json", "existing.json/a.txt", "has-2"),
        ("-o out --format tsv", "out/a.tsv", "level"),
        ("-o out --format csv", "out/a.table-2.csv", '\ufeff"é1"\n'),
    ],
)
def test_a_file_picks_the_format_and_a_folder_stays_a_folder(ocr, flags, file, start):
    Path("existing.json").mkdir()
    assert ocr(f"in/a.png {flags}").code == 0
    assert Path(file).read_text("utf-8").startswith(start)


def test_several_inputs_still_get_a_folder_of_that_name_but_not_in_silence(ocr):
    assert "becomes a folder" in ocr("in -o all.hocr").err
    assert listing("all.hocr") == ["a.txt", "b.txt"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("in -o all.json --format json", "give -o a folder"),
        ("in/a.png -o a.json --format tsv", "contradicts"),
        ("in/a.png -o in/b.png", "is a file"),
        ("in -o out/ --format json --report out/", "both -o and --report"),
    ],
)
def test_a_place_that_cannot_take_the_output_is_refused_at_once(ocr, read, line, cause):
    done = ocr(line)
    assert (done.code, done.err.count("\n"), read) == (2, 1, [])
    assert cause in done.err


def test_what_is_printed_is_one_document_even_if_an_input_fails(ocr):
    done = ocr("in missing.png --format json")
    pages = [(page["file"], page["width"], page["text"]) for page in json.loads(done.out)["pages"]]
    assert (done.code, pages) == (3, [("in/a.png", 40, "has-2\n"), ("in/b.png", 40, "has-0\n")])


def test_struck_words_are_counted_where_the_format_cannot_mark_them(ocr):
    draw("c.png", 1)
    assert "Struck through, but in the text like any other: 1 word" in ocr("c.png").err
    assert ocr("c.png --format json").err == ""


def test_tables_resume_and_none_of_an_earlier_page_is_left(ocr, read):
    line = "in -o out --format csv --resume"
    assert "b.png: has no table" in ocr(line).err
    assert (ocr(line).err, read) == ("", [2, 0])
    Path("out/a.table-2.csv").unlink()
    ocr(line)
    assert listing("out") == ["a.table-1.csv", "a.table-2.csv"]
    draw("in/a.png", 1)
    ocr(line)
    assert (listing("out"), read) == (["a.table-1.csv"], [2, 0, 2, 1])


@pytest.mark.parametrize("change", ["-l hin", "--psm 6", "--fast", "--keep form", "--engine rapidocr"])
def test_other_options_are_read_again(ocr, read, monkeypatch, change):
    monkeypatch.setattr(Recognition, "check", lambda _: None)
    for flags in ("", "", change, change):
        ocr(f"in/b.png -o out --resume {flags}")
    assert read == [0, 0]


def test_an_output_that_names_its_input_is_made_again_for_another_name(ocr):
    ocr("in/a.png -o out --format json")
    Path("in").rename("moved")
    ocr("moved/a.png -o out --format json --resume")
    assert json.loads(Path("out/a.json").read_text())["pages"][0]["file"] == "moved/a.png"


def report_rows(name):
    rows = csv.DictReader(Path(name).read_text("utf-8-sig").splitlines())
    return [{key: value for key, value in row.items() if "seconds" not in key} for row in rows]


def test_a_resumed_report_is_that_of_an_unbroken_run(ocr, read):
    ocr("in/b.png -o out --report r.csv")
    resumed = ocr("in -o out --report r.csv --resume")
    assert read == [0, 2] and "2 pages read" in resumed.err
    ocr("in -o whole --report whole.csv")
    assert report_rows("r.csv") == report_rows("whole.csv")
    ocr("in -o out --report r.html --resume")
    assert Path("r.html").read_text().count("The page as it came") == 2


def test_a_folder_of_the_first_release_keeps_its_texts_and_gets_a_whole_report(ocr):
    Path("out").mkdir()
    Path("out/a.txt").write_text("earlier")
    assert ocr("in -o out --report r.csv --resume").code == 0
    assert Path("out/a.txt").read_text() == "earlier"
    assert [row["file"] for row in report_rows("r.csv")] == ["in/a.png", "in/b.png"]


def test_rows_of_csv_end_once_on_a_stream_like_that_of_windows(cli, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), newline="\r\n")
    monkeypatch.setattr("sys.stdout", stream)
    cli("ocr", "in/a.png", "--format", "csv", "-j", 1)
    assert b'"\r\n' in stream.buffer.getvalue() and b"\r\r" not in stream.buffer.getvalue()
