import csv
import json
import os
import re
import shutil
import subprocess
from html import unescape
from pathlib import Path

import pytest

from pages import ruled_page
from rlplugin import remove_lines
from rlplugin.core.errors import RlpluginError
from rlplugin.evaluation.comparison import Comparison
from rlplugin.evaluation.ground_truth.files import Passage
from rlplugin.evaluation.records import PageRecord, Recognised, _doubtful_places
from rlplugin.evaluation.reports import Destination, write_report
from rlplugin.evaluation.reports.as_html import differences
from rlplugin.evaluation.reports.pictures import page_pictures
from rlplugin.evaluation.summary import summarise
from rlplugin.ocr.reading import Reading, TextLine, Word

TRUTH = "one two three four"
MARKUP = "<img src=x onerror=\"document.title='markup ran'\">"
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def record(page, before, after, file="scan.pdf", **more):
    def recognised(text, confidence):
        words = len((text or "").split())
        return None if text is None else Recognised(text, words, words, confidence * words)

    return PageRecord(file, page, "auto", 5, recognised(before, 50), recognised(after, 90), **more)


def scored(*records):
    return Comparison("auto", records, [Passage((each.key,), TRUTH) for each in records])


@pytest.fixture
def three_pages():
    return scored(
        record(1, TRUTH, "one two three foul"), record(2, "one", TRUTH), record(3, "one two", TRUTH)
    )


def written(path, *comparisons):
    write_report(path, comparisons)
    return path.read_text("utf-8")


def test_summary_with_ground_truth(three_pages):
    text = " ".join(summarise([three_pages], detailed=True).split())
    assert text.startswith("3 pages read, 15 lines removed")
    assert "character accuracy 51.9% 98.1% character errors (CER) 48.1% 1.9%" in text
    assert "Gain in character accuracy: +46.3 points (95% interval -5.6 to +83.3)" in text
    assert "Worse with removal: 1 page scan.pdf, page 1: character accuracy -5.6, word F1 -25.0" in text


def test_confidence_is_never_called_accuracy():
    text = " ".join(summarise([Comparison("auto", [record(1, "one", TRUTH)])], prefix="rl-").split())
    assert "words found 1 4 mean confidence 50.0 90.0" in text
    assert "--rl-truth" in text
    assert "character accuracy" not in text


def test_a_timed_out_page_is_not_a_page_of_no_words():
    comparison = scored(record(1, None, TRUTH), record(2, TRUTH, TRUTH))
    assert comparison.total.without_removal.errors.cer == 0
    assert "Left out, as OCR gave no result in time: 1 page" in summarise([comparison])


def test_a_whole_document_is_scored_as_one():
    records = [record(1, "one", "one two"), record(2, "three four", "three four")]
    comparison = Comparison("auto", records, [Passage(tuple(each.key for each in records), TRUTH)])
    assert comparison.total.without_removal.errors.wer == 0.25
    assert comparison.total.with_removal.errors.wer == 0
    assert comparison.pages[0].with_removal.errors.wer is None


def cut_to(report, stored):
    """Without the keys that were added later."""
    if isinstance(stored, dict):
        return {key: cut_to(report[key], value) for key, value in stored.items()}
    if isinstance(stored, list):
        return [cut_to(*pair) for pair in zip(report, stored, strict=True)]
    return report


def test_json_keeps_to_version_1(three_pages, tmp_path):
    fixture = Path(__file__).with_name("report-version-1.json")
    stored = json.loads(fixture.read_text())
    assert cut_to(json.loads(written(tmp_path / "r.json", three_pages)), stored) == stored


@pytest.mark.parametrize("name", ["=1+1.png", "+a.png", "-a.png", "@a.png", "\t=a.png"])
def test_csv_holds_no_formula(tmp_path, name):
    rows = list(csv.reader(written(tmp_path / "r.csv", scored(record(1, "", "", name))).splitlines()))
    assert rows[1][0] == "'" + name


def test_csv_opens_in_a_spreadsheet(tmp_path):
    path = tmp_path / "r.CSV"
    assert written(path, scored(record(1, "one", TRUTH, 'किताब, "a".png'))).startswith("\ufeff")
    with path.open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["file"], row["wer_without_removal"], row["wer_with_removal"]) == (
        'किताब, "a".png',
        "0.75",
        "0.0",
    )


@pytest.mark.parametrize("suffix", [".json", ".csv", ".html"])
def test_a_name_that_is_not_unicode_is_still_reported(tmp_path, suffix):
    assert "caf?.png" in written(tmp_path / f"r{suffix}", scored(record(1, "", "", "caf\udce9.png")))


def test_html_lists_the_pages_that_need_a_look_and_then_the_others_by_gain(three_pages, tmp_path):
    html = written(tmp_path / "r.html", three_pages)
    assert re.findall(r"<bdi>scan.pdf, page (\d)", html) == ["1", "2", "3"]
    assert html.index('id="summary"') < html.index("<bdi>")


def test_differences_mark_the_words_of_one_text_only():
    assert differences("a b\nc", "a x y\nc") == (
        [("a ", False), ("b\n", True), ("c", False)],
        [("a ", False), ("x y\n", True), ("c", False)],
    )


@pytest.mark.slow
@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_html_in_a_browser(tmp_path):
    pictures = page_pictures(ruled_page(), remove_lines(ruled_page()))
    arabic = record(1, "كتب", "كتب الطالب", MARKUP, pictures=pictures)
    others = [record(number, MARKUP, MARKUP, pictures=pictures) for number in range(1, 200)]
    html = written(tmp_path / "r.html", Comparison("auto", [arabic, *others]))
    assert not re.search(r'(src|href)="(?!data:)', html)
    probe = """<script>addEventListener("load", () => {
      const one = (query) => document.querySelector(query), slider = one("[type=range]");
      slider.value = 20;
      slider.dispatchEvent(new Event("input", {bubbles: true}));
      document.body.textContent = JSON.stringify({
        title: document.title, name: one("bdi").textContent, pages: document.querySelectorAll(".page").length,
        clip: getComputedStyle(one(".after")).clipPath, direction: getComputedStyle(one(".text")).direction,
        widths: [...one(".stack").querySelectorAll("img")].map((image) => image.naturalWidth),
        added: one("ins").textContent});
    })</script>"""
    (tmp_path / "probed.html").write_text(html.replace('loading="lazy"', "", 3) + probe, "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    flags += "--disable-component-update --disable-sync --dump-dom" + " --no-sandbox" * (os.geteuid() == 0)
    command = [
        CHROMIUM,
        *flags.split(),
        f"--user-data-dir={tmp_path}/profile",
        (tmp_path / "probed.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=200).stdout
    assert json.loads(unescape(re.search(r"<body>(\{.*\})", dom)[1])) == {
        "title": "rlplugin: 200 pages read, 1000 lines removed",
        "name": MARKUP,
        "pages": 200,
        "clip": "inset(0px 0px 0px 20%)",
        "direction": "rtl",
        "widths": [900, 900, 900],
        "added": "الطالب",
    }


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("r.html", "r.html"),
        ("new", "new/a/b.json"),
        ("v1.0/", "v1.0/a/b.json"),
        ("new/{stem}.csv", "new/a/b.csv"),
    ],
)
def test_destinations(tmp_path, given, expected):
    assert Destination.parse(f"{tmp_path}/{given}").path_for(Path("a/b")) == tmp_path / expected


@pytest.mark.parametrize(("given", "cause"), [("r.xlsx", "ends in .json"), ("file/r.json", "cannot write")])
def test_a_hopeless_destination_is_refused_at_once(tmp_path, given, cause):
    (tmp_path / "file").touch()
    with pytest.raises(RlpluginError, match=cause):
        Destination.parse(tmp_path / given)


def test_reports_name_the_engine_and_show_marks_and_tables(tmp_path):
    more = {"struck": ["two", MARKUP], "underlined": ["four"], "tables": [[["Item", MARKUP]]]}
    comparison = scored(record(1, TRUTH, TRUTH, engine="rapidocr", **more))
    assert "Struck through, but in the text like any other: 2 words" in summarise([comparison])
    page = written(tmp_path / "r.html", comparison)
    assert all(part in page for part in ("Engine: rapidocr", "<s>two</s>", "<u>four</u>", "<td>Item</td>"))
    assert MARKUP not in page
    (entry,) = json.loads(written(tmp_path / "r.json", comparison))["pages"]
    assert (entry["engine"], entry["struck_words"], entry["tables"]) == ("rapidocr", 2, 1)
    assert written(tmp_path / "r.csv", comparison).endswith('1,"rapidocr",2,1,"","",0,0,"",False,0\n')


def test_dropping_words_is_no_gain_however_confident_the_rest(tmp_path):
    dropped = record(1, TRUTH, "one", won=[], lost=["two", MARKUP])  # Mean confidence rises from 50 to 90.
    comparison = Comparison("auto", [dropped, record(2, "one", "one two", won=["two"], lost=[])])
    text = " ".join(summarise([comparison], detailed=True).split())
    assert "with removal confident words won 1 confident words lost 2 words found" in text
    assert (
        "Gain in confident words: -1 Worse with removal: 1 page scan.pdf, page 1: confident words -2" in text
    )
    assert "Needing a look: 1 page\n  scan.pdf, page 1: 2 confident words lost" in summarise([comparison])
    summary = json.loads(written(tmp_path / "r.json", comparison))["summary"]
    assert summary["worse"] == summary["needs_a_look"] == ["scan.pdf, page 1"]
    assert (summary["words_won"], summary["words_lost"], summary["gain"]["confidence"]["points"]) == (
        1,
        2,
        40,
    )
    page = written(tmp_path / "r.html", comparison)
    assert "<del>two</del>" in page and MARKUP not in page


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"won": ["a"] * 9, "lost": ["b"] * 3}, "3 confident words lost"),
        ({"unread_ink": 0.9}, "little text for so much ink"),
        ({"doubtful": [0, 3, 6, 11, 15]}, "5 of 8 words are doubtful"),
        ({"warnings": ["goes without its raw reading"]}, "goes without its raw reading"),
    ],
)
def test_every_report_says_which_page_needs_a_look_and_why(tmp_path, more, reason):
    sound = record(1, TRUTH, TRUTH, won=["a"], lost=["b"], unread_ink=0.3, doubtful=[0])
    comparison = Comparison("auto", [sound, record(2, TRUTH, f"{TRUTH} {TRUTH}", **more)])
    assert f"Needing a look: 1 page\n  scan.pdf, page 2: {reason}" in summarise([comparison])
    pages = json.loads(written(tmp_path / "r.json", comparison))["pages"]
    assert [page["reasons_to_look"] for page in pages] == [[], [reason]]
    rows = csv.DictReader(written(tmp_path / "r.csv", comparison).splitlines())
    assert [row["reasons_to_look"] for row in rows] == ["", reason]
    html = written(tmp_path / "r.html", comparison)
    assert html.index("need a look") < html.index("page 2") < html.index(reason) < html.index("page 1")


def test_html_shows_doubtful_words_and_cells(tmp_path):
    tables = [[["a"]], [["b", "c"], ["", "e"]]]
    comparison = scored(
        record(1, TRUTH, TRUTH, tables=tables, doubtful=[6], doubtful_cells=[[1, 0, 1], [1, 1, 0]])
    )
    html = written(tmp_path / "r.html", comparison)
    assert 'one two <mark title="Doubtful">three</mark> four' in html and re.findall(
        r'class="doubtful"[^>]*>(\w*)<', html
    ) == ["c", ""]
    assert "In doubt: 1 word and 2 cells." in summarise([comparison])


def test_a_record_says_where_its_doubtful_words_begin():
    rows = [Word("7"), Word("7", doubtful=True)], [Word("भाग"), Word("-", doubtful=True)]
    reading = Reading(tuple(TextLine(tuple(row)) for row in rows))
    packed = "".join(reading.text.split())
    assert [packed[place:] for place in _doubtful_places(reading)] == ["7भाग-", "-"]
