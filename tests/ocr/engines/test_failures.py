"""Engines that hang, die, or leave their output cut short."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from batches import RLPLUGIN, in_foreground, wait_until
from pages import TEXT, ruled_page, written_page
from stand_ins import misbehaving_tesseract

pytestmark = pytest.mark.slow

CUTS = {
    "empty hOCR": 'real; : >"$out.hocr"',
    "no hOCR": 'real; rm "$out.hocr"',
    "half the hOCR": 'real; head -c 1500 "$out.hocr" >"$out.cut"; mv "$out.cut" "$out.hocr"',
    "empty text": 'real; : >"$out.txt"',
}


@pytest.fixture
def tesseract(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = written_page()
    page.paste(0, (20, 330, 880, 333))  # Clear of the text, so that either reading has all of it.
    for name in ("a.png", "b.png"):
        page.save(name, dpi=(300, 300))
    return lambda *arguments: misbehaving_tesseract(tmp_path, monkeypatch, *arguments)


@pytest.mark.parametrize("call", ["1", "2"])
def test_a_crash_costs_one_reading_and_resume_tries_again(cli, tesseract, call):
    tesseract("kill -SEGV $$", call)
    done = cli("ocr", "a.png", "-o", "out/", "--resume")
    assert done.code == 0 and re.search(r"a\.png: goes without its \w+ reading: .*SIGSEGV", done.err)
    assert "guests" in Path("out/a.txt").read_text()
    counts = [Path("calls").stat().st_size]
    for _ in range(2):
        assert not cli("ocr", "a.png", "-o", "out/", "--resume", "--timeout", 99).code
        counts.append(Path("calls").stat().st_size)
    assert counts[0] < counts[1] == counts[2]


def test_a_crash_that_leaves_no_word_is_a_failure(cli, tesseract):
    ruled_page().save("a.png", dpi=(300, 300))  # Of which Tesseract reads nothing with its lines.
    tesseract("kill -KILL $$", "[2-9]")
    done = cli("ocr", "a.png")
    assert done.code == 1 and "a.png: Tesseract was ended by SIGKILL" in done.err


def test_a_page_that_hangs_is_named_and_the_batch_goes_on(cli, tesseract):
    tesseract("exec sleep 600", "1|2")
    done = cli("ocr", "a.png", "b.png", "-o", "out/", "--jobs", 1, "--timeout", 8)
    assert done.code == 1 and "a.png: the engine tesseract gave no answer in time" in done.err
    assert not Path("out/a.txt").exists() and TEXT[2] in Path("out/b.txt").read_text()


def test_an_engine_within_the_process_has_the_limit_too(cli, tesseract, install):
    source = """
    import threading
    @hookimpl
    def rlplugin_engines():
        return [Engine("stuck", "", lambda image, language: threading.Event().wait(60))]
    """
    install("stuck", source)
    done = cli("ocr", "a.png", "--engine", "stuck", "--timeout", 0.05)
    assert done.code == 1 and "a.png: the engine stuck gave no answer in time" in done.err


@pytest.mark.parametrize(("cut", "call"), [*((cut, "1") for cut in CUTS), ("half the hOCR", "2")])
def test_output_that_is_cut_short_is_a_failure(cli, tesseract, cut, call):
    tesseract(CUTS[cut], call)
    done = cli("ocr", "a.png", "-o", "a.txt")
    assert done.code == 4 and "a.png: Tesseract's output is missing or cut short" in done.err
    assert not Path("a.txt").exists()


@pytest.mark.parametrize(
    ("renderer", "action", "call"),
    [
        ("hocr", CUTS["empty hOCR"], "1"),
        ("hocr", CUTS["half the hOCR"], "2"),
        ("sandwich", 'real; : >"$out.pdf"', "1"),
    ],
)
def test_output_that_is_cut_short_fails_the_plugin_too(tesseract, renderer, action, call):
    tesseract(action, call)
    command = f"-m ocrmypdf --plugin rlplugin -j1 --pdf-renderer {renderer} a.png a.pdf".split()
    done = subprocess.run([RLPLUGIN[0], *command], capture_output=True, text=True)
    assert done.returncode and "cut short" in done.stderr and "Traceback" not in done.stderr
    assert not Path("a.pdf").exists()


@pytest.mark.parametrize("blow", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_copy_of_the_page_and_no_engine(tesseract, blow):
    tesseract("echo $$ >pid; mv pid busy; exec sleep 600")
    Path("tmp").mkdir()
    with in_foreground([*RLPLUGIN, "ocr", "a.png"], env=os.environ | {"TMPDIR": "tmp"}) as run:
        wait_until(Path("busy").exists)
        engine = psutil.Process(int(Path("busy").read_text()))
        assert list(Path("tmp").rglob("*.tif"))
        run.send_signal(blow)
        assert run.wait() == 128 + blow and not list(Path("tmp").iterdir())
        wait_until(lambda: not engine.is_running() or engine.status() == psutil.STATUS_ZOMBIE)


def test_a_folder_of_models_alone_serves(cli, tesseract):
    listing = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True).stdout
    Path("own").mkdir()
    shutil.copy(Path(re.search('"(.*)"', listing)[1], "eng.traineddata"), "own")
    Path("own/deu.traineddata").write_text("<html>a page that was saved in its place</html>")
    own = ("ocr", "a.png", "--fast", "--tesseract-args=--tessdata-dir own")
    assert TEXT[2] in cli(*own).out
    assert "there is no file own/fra.traineddata" in cli(*own, "-l", "fra").err
    assert "deu" in (damaged := cli(*own, "-l", "deu").err) and "apt" not in damaged


@pytest.mark.parametrize(
    ("flags", "code", "advice"),
    [
        (["--tesseract-args=--oem 0"], 2, "leave --oem out"),
        (["--psm", 2], 2, "reads no text with --psm 2"),
        (["--tesseract-args=--psm 0"], 2, "reads no text with --psm 0"),
        (["-l", "script/Thaana_vert"], 5, "tesseract-ocr-script-thaa-vert`"),
        (["-l", "xyz_old"], 5, "tesseract-ocr-xyz-old`"),
    ],
)
def test_a_refusal_gets_the_right_advice(cli, tesseract, monkeypatch, flags, code, advice):
    monkeypatch.delenv("TESSDATA_PREFIX", raising=False)
    done = cli("ocr", "a.png", *flags)
    assert done.code == code and advice in done.err
