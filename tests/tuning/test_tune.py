import csv
import signal
import subprocess
import sys
import tomllib

import pytest
from PIL import Image

from pages import TEXT, written_page

pytestmark = pytest.mark.slow

# Erases the top `rows` rows of each of three rules that strike through the text.
PEELER = """
    import numpy as np

    def detect(page, values):
        mask = np.zeros(page.grey.shape, bool)
        for top in (70, 150, 230):
            mask[top : top + values["rows"]] = True
        strokes = np.roll(page.ink, 6, 0) & np.roll(page.ink, -6, 0)
        return Detection([], mask & ~strokes)

    @hookimpl
    def rlplugin_methods():
        return [Method("peeler", "", detect, [Parameter("rows", 0, 0, 6)]), Method("fixed", "", detect)]
"""


def trials(folder):
    with (folder / "best.trials.csv").open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def tune(cli, tmp_path):
    return lambda *arguments: cli("tune", *arguments, "-o", tmp_path / "best.toml")


def test_tuned_settings_clean_as_well_as_the_search_said(cli, tune, save, bilevel, tmp_path):
    ruled, clean = bilevel
    for x in range(0, 900, 40):  # Breaks that a run must skip.
        for page in bilevel:
            page.paste(1, (x, 0, x + 3, 400))
    ruled, clean = save(ruled, "ruled.png"), save(clean, "clean.png")
    (tmp_path / "start.toml").write_text("SBP = 0\nK2 = 1\nrefine = false")
    start = "--settings", tmp_path / "start.toml"
    run = tune("--method", "alcm", "--pair", ruled, clean, *start, "--only", "SBP,K2", "--steps", 12)
    assert run.code == 0 and not run.out and "12/12" in run.err

    rows = trials(tmp_path)
    (chosen,) = (row for row in rows if row["chosen"] == "true")
    assert [row["stage"] for row in rows[:13]] == ["start"] + ["anneal"] * 12
    assert float(rows[0]["F1"]) < 50 < 85 < float(chosen["F1"])
    assert tomllib.loads((tmp_path / "best.toml").read_text())["refine"] is False

    cleaned = tmp_path / "cleaned.png"
    cli(
        "clean",
        ruled,
        "--method",
        "alcm",
        "--settings",
        tmp_path / "best.toml",
        "--remove-strikes",
        "-o",
        cleaned,
    )
    assert cli("score", ruled, cleaned, clean).out.splitlines()[1].split()[2] == chosen["F1"]


def test_each_direction_gets_columns_of_its_own(tune, pair, tmp_path):
    assert tune("--method", "alcm", "--pair", *pair, "--per-direction", "--only", "W", "--steps", 2).code == 0
    _, first, _, _, last = trials(tmp_path)[:5]
    assert first["horizontal.W"] != first["vertical.W"] == "5" != last["vertical.W"]


def test_it_fits_to_ground_truth(tune, install, save, tmp_path):
    install("peeler", PEELER)
    page = written_page()
    for top in (70, 150, 230):
        page.paste(0, (0, top, 900, top + 6))
    (tmp_path / "truth.txt").write_text("\n".join(TEXT))
    scan = save(page.point(lambda grey: 255 * (grey > 127)), "scan.png")
    run = tune("--method", "peeler", scan, "--truth", tmp_path / "truth.txt", "--steps", 6)
    rows = trials(tmp_path)
    (chosen,) = (row for row in rows if row["chosen"] == "true")
    assert run.code == 0 and float(chosen["CER"]) < float(rows[0]["CER"]) - 10
    assert f"rows = {chosen['rows']}" in (tmp_path / "best.toml").read_text()


def test_ctrl_c_leaves_the_best_so_far(pair, tmp_path):
    command = [sys.executable, "-c", "import sys, rlplugin.cli; sys.exit(rlplugin.cli.main())", "tune"]
    command += ["--method", "alcm", "--pair", *pair, "--steps", "100000", "-o", tmp_path / "best.toml"]

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=as_in_a_terminal) as process:
        next(line for line in process.stderr if "3/100000" in line)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert process.returncode == 130 and "best so far" in rest and "Traceback" not in rest
    best = max(trials(tmp_path), key=lambda row: float(row["F1"]))
    assert f"F1 {best['F1']}," in (tmp_path / "best.toml").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--method alcm", "give either --pair"),
        ("--method alcm ruled.png", "give either --pair"),
        ("--method alcm --pair clean.png clean.png", "no lines to tune on"),
        ("--method alcm --pair clean.png ruled.png", "give the ruled page first"),
        ("--method alcm --pair ruled.png small.png", "small.png: is 9 x 9 pixels"),
        ("--method alcm --pair ruled.png clean.png --only SPB", "did you mean SBP?"),
        ("--method alcm --pair ruled.png clean.png --t0 nan", "--t0: must be a number of 0 or more"),
        ("--method alcm --pair ruled.png clean.png --steps 0", "--steps: must be a whole number"),
        ("--method svm --pair ruled.png clean.png --only model", "model has no range"),
        ("--method fixed --pair ruled.png clean.png", "fixed has no parameters"),
        ("--method peeler --pair ruled.png clean.png --per-direction", "all directions at once"),
    ],
)
def test_a_wrong_call_gets_one_line_and_no_file(tune, install, pair, save, monkeypatch, arguments, cause):
    install("peeler", PEELER)
    folder = save(Image.new("1", (9, 9)), "small.png").parent
    monkeypatch.chdir(folder)
    run = tune(*arguments.split())
    assert run.code and cause in run.err and run.err.count("\n") == 1
    assert not list(folder.glob("best*"))


def test_no_input_is_overwritten(cli, pair):
    before = pair[1].read_bytes()
    assert "overwritten" in cli("tune", "--method", "alcm", "--pair", *pair, "-o", pair[1]).err
    assert pair[1].read_bytes() == before
