"""Runs the examples of the README and docs/ as a reader would: each page's blocks in order, in one folder."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest
from PIL import Image

from exam_spreads import spread
from pages import TEXT, bilevel, ruled_page, written_page

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(str(path.relative_to(ROOT)) for path in (ROOT / "docs").rglob("*.md"))]

# What cannot run here. A block is left out whole if one of its lines matches a pattern.
NOT_RUN = {
    r"^(python (-m )?)?scripts[/.]|^\.ci/run": "sets up, tests, trains or times the project",
    r"\bBENCH\b": "needs pages that are not in the project",
    r"^dask ": "needs several machines",
    r" --download ": "needs a network",
}
# These lines are passed over, since the tests' environment is that already.
INSTALLING = r"^(\. \.venv/bin/activate|sudo apt-get |pip install (?!\./docs/))"
# Of the other kinds of block, `json`, `toml` and `text` have tests below.
FOR_PAPERLESS = {"dockerfile", "yaml"}


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)


def block(page, kind):
    return next(text for found, text in blocks(page) if found == kind)


def runnable(page):
    return [
        (kind, text)
        for kind, text in blocks(page)
        if kind in ("sh", "console", "python") and not re.search("|".join(NOT_RUN), text, re.M)
    ]


@pytest.fixture
def desk(tmp_path, site, monkeypatch):
    """A folder like a clone, with a small page under each name that the examples make up."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "samples", "samples")
    for example in (ROOT / "docs").glob("example-*"):
        shutil.copytree(example, f"docs/{example.name}")
    ruled, written = bilevel(ruled_page()), bilevel(written_page())
    blank = ruled.crop((0, 280, 900, 400))
    table = Image.open("samples/table.png")
    files = {
        "a.png b.png diary.jpg diaries/a.png page.png ruled.png scan.pdf scans/a.png set/ruled/a.png": ruled,
        "a-clean.png b-clean.png cleaned.png letters/a.png set/clean/a.png twin.png": written,
        "blank-graph.png blank-pad.png": blank,
        "form.png form.tif invoice.pdf invoice.png statement.pdf": table,
        "exams/a.png": spread(),
        "diaries/a.gt.txt truth/a.gt.txt": "\n".join(TEXT),
    }
    for names, content in files.items():
        for path in map(Path, names.split()):
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, str):
                path.write_text(content)
            else:
                content.save(path, dpi=content.info["dpi"])
    # The example packages go to a folder of their own, without a network.
    pip = {"TARGET": str(site), "NO_INDEX": "1", "NO_DEPS": "1", "NO_BUILD_ISOLATION": "false"}
    for name, value in pip.items():
        monkeypatch.setenv(f"PIP_{name}", value)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


def run(*command):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL)
    output = done.stdout.decode(errors="replace")
    assert done.returncode == 0, f"{command[-1]}\n{output}"
    return output


@pytest.fixture
def shell(cli):
    """Run a line. A plain `rlplugin` command stays in this process, which saves loading its libraries."""

    def enter(line):
        if re.search(INSTALLING, line):
            return ""
        if not re.fullmatch(r"rlplugin [^|<>$*]*", line):
            return run("bash", "-o", "pipefail", "-c", line)
        done = cli(*shlex.split(line, comments=True)[1:])
        assert done.code == 0, f"{line}\n{done.err}"
        return done.out + done.err

    return enter


def wording(output):
    """The lines without their padding. A summary's figures vary with the engine's release and the machine."""
    if "%" in output:
        output = re.sub(r"[+-]?\d+\.\d+", "N", output)
    return [" ".join(line.split()) for line in output.splitlines()]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)])
def test_the_examples_run_and_print_what_is_shown(page, desk, shell):
    for kind, text in runnable(page):
        if kind == "python":
            run(sys.executable, "-c", text)
        elif kind == "sh":
            for line in text.replace("\\\n", "").splitlines():
                shell(line)
        else:
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                output = shell(command)
                printed = iter(wording(output))  # In order, among the lines of a log.
                assert all(line in printed for line in wording(shown)), output


@pytest.mark.parametrize("page", PAGES)
def test_every_block_is_of_a_known_kind_and_parses(page):
    parsers = {
        "json": json.loads,
        "toml": tomllib.loads,
        "sh": lambda text: run("bash", "-nc", text),
    }
    for kind, text in blocks(page):
        assert kind in {"console", "python", "text", *parsers, *FOR_PAPERLESS}, text
        if kind in parsers:
            parsers[kind](text)


def keys(value):
    """Those of a JSON value at every depth."""
    if isinstance(value, dict):
        return set(value) | {f"{key}.{inner}" for key in value for inner in keys(value[key])}
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


def test_the_lines_file_has_the_keys_that_are_shown(desk, cli):
    assert cli("clean", "page.png", "-o", "out.png", "--lines", "lines.json").code == 0
    assert keys(json.loads(Path("lines.json").read_text())) == keys(
        json.loads(block("docs/formats.md", "json"))
    )


def test_a_reading_has_the_keys_that_are_shown(desk, cli):
    form = Image.new("1", (900, 480), 1)
    form.paste(Image.open("form.png"))
    form.paste(Image.open("twin.png").crop((50, 50, 230, 105)), (40, 380))
    form.paste(0, (240, 422, 800, 425))  # A blank, beside that label.
    form.save("form.png", dpi=(300, 300))
    written = json.loads(cli("ocr", "form.png", "--format", "json").out)
    assert keys(written) == keys(json.loads(block("docs/ocr-formats.md", "json")))


def test_the_settings_file_is_taken_and_its_mistakes_are_refused_as_shown(desk, cli):
    def clean(settings):
        Path("pad.toml").write_text(settings)
        return cli("clean", "page.png", "-o", "out.png", "--settings", "pad.toml")

    settings = block("docs/tuning.md", "toml")
    assert clean(settings).code == 0
    mistakes = settings.replace("SBP", "SPB"), settings.replace("W = 2", "W = 40")
    assert "".join(clean(mistake).err for mistake in mistakes) == block("docs/tuning.md", "text")


def test_the_entry_point_is_shown_as_the_example_has_it():
    assert block("docs/extending.md", "toml") in (ROOT / "docs/example-method/pyproject.toml").read_text()
