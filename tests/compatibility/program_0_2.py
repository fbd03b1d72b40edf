"""A user's program for rlplugin 0.2.0 (commit 7ee72cf), which uses what that release's docs added to 0.1.

    python tests/compatibility/program_0_2.py [PART ...]

Later releases must run it unchanged: when it fails, mend rlplugin. `stored-0.2/` holds files that 0.2.0
wrote, by the commands in `STORED`.
"""

import contextlib
import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from PIL import Image

import rlplugin

HERE = Path(__file__).resolve().parent
HEADING = ["Item", "Count", "Price"]
STORED = (
    "clean in -o cleaned/ --lines --mask",
    "ocr in -o texts/ --report report.json",
    "ocr in -o readings/ --format json",
    "ocr in -o tables/ --format csv --fast",
)
ENGINE = """
import rlplugin

def read(image, language):
    assert image.mode in ("1", "L", "RGB")
    row = [rlplugin.Word("two words", (40, 370, 350, 420), 99)]
    return [rlplugin.Word("Item", (60, 50, 160, 100), 98), row]

def check(language):
    if language != "eng":
        raise rlplugin.RlpluginError("install more")

@rlplugin.hookimpl
def rlplugin_engines():
    return [rlplugin.Engine("fixed", "Always the same", read, check)]
"""


def run(arguments, code=0):
    done = subprocess.run([sys.executable, "-m", "rlplugin", *shlex.split(arguments)], capture_output=True)
    assert done.returncode == code, f"{arguments}: {done.returncode}\n{done.stderr.decode()}"
    return done.stdout.decode()


def has_all_of(new, stored):
    """Every key of the stored JSON is there, at every depth, with a value of its kind."""
    if isinstance(stored, dict):
        return all(key in new and has_all_of(new[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return isinstance(new, list) and (not stored or (bool(new) and has_all_of(new[0], stored[0])))
    return stored is None or isinstance(new, float | int if isinstance(stored, float) else type(stored))


def python_api():
    page = Image.open("in/form.png")
    reading = rlplugin.read(page, lang="eng", engine="Tesseract", fast=False, tesseract_args="--psm 3")
    assert isinstance(reading, rlplugin.PageText) and "Green tea" in reading.text
    for word in reading.words:
        assert isinstance(word, rlplugin.Word) and word.text and not word.struck
        assert word.underlined in (True, False) and (word.confidence is None or 0 <= word.confidence <= 100)
        left, top, right, bottom = word.box
        assert 0 <= left == word.box.left <= right <= page.width and 0 <= top <= bottom <= page.height
    (table,) = reading.tables
    assert table.rows[0] == HEADING and table.right_to_left is False and len(table.box) == 4
    cell = table.cells[1]
    assert (cell.text, cell.row, cell.column, cell.row_span, cell.column_span) == ("Count", 0, 1, 1, 1)
    (blank,) = reading.blanks
    assert blank.text == "" and blank.box.left > 300 and cell.box.top < blank.box.top
    assert reading.lines and all(isinstance(line, rlplugin.Line) for line in reading.lines)
    options = {"method": "auto", "script": "latin", "dpi": 300, "keep": "underline", "settings": {}}
    assert "Green tea" in rlplugin.read(np.asarray(page), "eng", "tesseract", fast=True, **options).text
    with contextlib.suppress(ValueError):
        rlplugin.read(page, engine="unheard-of")
        raise AssertionError("no ValueError")


def formats():
    stored = json.loads(Path("readings/form.json").read_text("utf-8"))
    written = json.loads(run("-v ocr in/form.png --format json --engine tesseract"))
    assert written["version"] == 1 and has_all_of(written, stored)
    assert written["pages"][0]["tables"][0]["rows"] == stored["pages"][0]["tables"][0]["rows"]
    words = [word["text"] for word in written["pages"][0]["words"]]
    rows = list(csv.DictReader(run("ocr in --format tsv").splitlines(), delimiter="\t"))
    assert len(rows[0]) == 12 and [row["text"] for row in rows if row["level"] == "5"] == words
    run("ocr in/form.png --fast -o form.hocr")
    assert any(each.get("class") == "ocr_table" for each in ElementTree.parse("form.hocr").iter())
    run("ocr in --fast --format alto -o alto/ --verbose")
    assert ElementTree.parse("alto/form.xml").find(".//{*}ComposedBlock").get("TYPE") == "table"
    run("ocr in --fast --format csv -o new/")
    assert next(csv.reader(Path("new/form.table-1.csv").read_text("utf-8-sig").splitlines())) == HEADING
    run("ocr in/form.png --format json -o form.txt", 2)
    run("measure in --report new.json")
    assert has_all_of(*(json.loads(Path(name).read_text()) for name in ("new.json", "report.json")))


def own_engine():
    Path("site/fixed-1.dist-info").mkdir(parents=True)
    Path("site/fixed-1.dist-info/METADATA").write_text("Name: fixed\nVersion: 1\n")
    Path("site/fixed-1.dist-info/entry_points.txt").write_text("[rlplugin]\nfixed = fixed\n")
    Path("site/fixed.py").write_text(ENGINE)
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), "site"]))
    assert "Always the same" in run("engines")
    assert "two words" in run("ocr in --engine fixed")
    run("ocr in --engine fixed -l hin", 1)
    run("ocr in --engine fixed --psm 6", 2)


def receipts():
    """What 0.2.0 finished is skipped, and its report is made again from what the receipts hold."""

    def outputs():
        files = (path for path in Path().glob("*/*") if path.is_file())
        return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}

    os.utime("in/form.png")  # So that only a receipt can vouch for an output.
    before, report = outputs(), json.loads(Path("report.json").read_text())
    for command in STORED:
        run(f"{command} --resume")
    assert outputs() == before
    again = json.loads(Path("report.json").read_text())
    assert {key: again["pages"][0][key] for key in report["pages"][0]} == report["pages"][0]
    run(f"{STORED[0]} --resume --keep form")
    assert outputs() != before


PARTS = {part.__name__: part for part in (python_api, formats, own_engine, receipts)}

if __name__ == "__main__":
    os.environ.pop("RLPLUGIN_TRACEBACK", None)
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shutil.copytree(HERE / "stored-0.2", ".", dirs_exist_ok=True)
            PARTS[name]()
        print(name, "passed")
