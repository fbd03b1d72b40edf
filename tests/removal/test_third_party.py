import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rlplugin
from pages import ruled_page
from rlplugin.removal.registry import BUILT_IN

DOCS = Path(__file__).parents[2] / "docs"


def offering(name, answer="Detection([], page.ink & False)"):
    return f"""
        @hookimpl
        def rlplugin_methods():
            return [Method({name!r}, "a summary", lambda page, values: {answer})]
    """


@pytest.mark.slow
def test_the_example_installs_and_serves_every_command_and_the_plugin(cli, site, pair, tmp_path, monkeypatch):
    def run(*command):
        subprocess.run([sys.executable, *command], check=True)

    def command(line):
        done = cli(*line.split())
        assert done.code == 0, done.err
        return done.out

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    source = shutil.copytree(DOCS / "example-method", tmp_path / "source")
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"
    run("-m", "pip", "install", *offline, "--target", site, source)

    assert "length = 12.0" in command("methods")
    command("tune --method opening --pair ruled.png clean.png --steps 4 -o tuned.toml")
    command("clean ruled.png --method opening --settings tuned.toml -o cleaned.png")
    assert float(command("score ruled.png cleaned.png clean.png").splitlines()[1].split()[2]) > 90
    assert "opening" in command("measure ruled.png --method opening,alcm --fast --jobs 1")
    plugin = (
        "--plugin rlplugin --rl-method opening --rl-settings tuned.toml --rl-fast --rl-report report.json"
    )
    run("-m", "ocrmypdf", *plugin.split(), "-O0", "--output-type", "pdf", "ruled.png", "out.pdf")
    (page,) = json.loads((tmp_path / "report.json").read_text())["pages"]
    assert page["method"] == "opening" and page["with_removal"]["words"] >= 12


def test_methods_lists_every_method_and_its_ranges(cli, install):
    install("good", offering("mine"))
    rows = cli("methods").out.splitlines()
    assert [row.split()[0] for row in rows if not row.startswith(" ")] == [*BUILT_IN, "mine"]
    assert "a whole number from 0 to" in cli("methods", "alcm").out


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import not_installed", "not_installed"),
        ("def (", "SyntaxError"),
        ("raise SystemExit(1)", "SystemExit"),
        ("", "needs a `rlplugin_methods` hook"),
        ("@hookimpl\ndef rlplugin_method(): pass", "unknown hook 'rlplugin_method'"),
        ("@hookimpl\ndef rlplugin_methods(): return ['mine']", "list of rlplugin.Method"),
        ("Parameter('size', 3)", "size needs a finite low and high"),
        ("Parameter('size', 3, 4, 5)", "size is outside its range"),
        ("Parameter('version', 1, 0, 5)", "cannot be a parameter's name"),
        (offering("a,b"), "cannot be a method's name"),
        (offering("svm"), "the name is taken"),
    ],
)
def test_a_broken_plugin_is_named_and_skipped(cli, install, source, cause):
    install("faulty", source)
    install("good", offering("mine"))
    run = cli("methods", "mine")
    assert run.code == 0 and "a summary" in run.out
    assert "faulty" in run.err and cause in run.err and run.err.count("\n") == 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("page.ink", "must return an rlplugin.Detection"),
        ("Detection([], page.grey)", "mask must be a bool array"),
        ("Detection([], page.ink, page.ink / 2)", "remainder must be a uint8 array"),
        ("Detection([(0, 1)], page.ink)", "list of rlplugin.Line"),
        ("Detection([Line((), 1)], page.ink)", "two or more"),
        ("Detection([Line(((0, 0), (9, 0)), 1, 'wavy')], page.ink)", "kind must be"),
    ],
)
def test_a_method_that_fails_on_a_page_is_named(install, answer, cause):
    install("faulty", offering("mine", answer))
    with pytest.raises(rlplugin.RlpluginError, match=f"the method mine failed: .*{cause}"):
        rlplugin.remove_lines(ruled_page(), "mine")
