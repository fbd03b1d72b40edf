"""Batches on several processes, with workers and whole runs killed on the way."""

import os
import pty
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from batches import CLEAN, contents, in_foreground, wait_until
from rlplugin.batch import run_batch
from rlplugin.batch.resume import FOLDER

pytestmark = pytest.mark.slow


def test_an_error_or_a_crash_costs_only_its_own_item(monkeypatch):
    monkeypatch.delenv("RLPLUGIN_TRACEBACK")
    programs = ["1", "1 / 0", "__import__('os').abort()", *map(str, range(2, 12))]
    outcomes = list(run_batch(eval, programs, jobs=2))
    assert [outcome.value for outcome in outcomes if not outcome.error] == list(range(1, 12))
    assert [str(outcome.error) for outcome in outcomes if outcome.error] == [
        "1 / 0: unexpected ZeroDivisionError: division by zero",
        "__import__('os').abort(): its worker crashed or ran out of memory (SIGABRT)",
    ]


def test_items_are_drawn_only_as_they_are_needed():
    numbers = iter(range(10**6))
    outcomes = run_batch(abs, numbers, jobs=2)
    assert next(outcomes).value == 0
    outcomes.close()
    assert next(numbers) < 20


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_run_that_is_killed_and_resumed_gives_the_same_files(batch, cli, tmp_path, blow):
    scans, expected = batch
    with in_foreground([*CLEAN, scans, "-o", tmp_path, "--jobs", "2"]) as run:
        wait_until(lambda: (tmp_path / "3.png").exists() and any(tmp_path.glob(".*.part")))
        run.send_signal(blow)
        assert b"Traceback" not in run.stderr.read()  # Which ends only when the workers have, too.
    finished = {
        name: content
        for name, content in contents(tmp_path).items()
        if name in expected and FOLDER not in name.parts
    }
    assert run.returncode and finished.items() < expected.items()
    assert cli("clean", scans, "-o", tmp_path, "--resume", "--jobs", 1).code == 0
    assert contents(tmp_path) == expected


STUCK_METHOD = """
import os, pathlib, subprocess, tempfile
import rlplugin

def detect(page, values):
    tempfile.mkstemp()
    sleeper = subprocess.Popen(["sleep", "600"])
    pathlib.Path(f"{sleeper.pid}.started").touch()
    while True:
        try:
            sleeper.wait()
        except KeyboardInterrupt:
            pass

@rlplugin.hookimpl
def rlplugin_methods():
    return [rlplugin.Method("stuck", "Never ends", detect)]
"""


@pytest.fixture
def stuck(batch, tmp_path):
    """Starts `clean` with a method that waits for a program of its own, and swallows interrupts."""
    (tmp_path / "stuck.py").write_text(STUCK_METHOD)
    (metadata := tmp_path / "stuck-1.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: stuck\nVersion: 1")
    (metadata / "entry_points.txt").write_text("[rlplugin]\nstuck = stuck")
    (tmp_path / "tmp").mkdir()
    command, env = [*CLEAN, batch[0], "-o", "out", "--method", "stuck"], os.environ | {"TMPDIR": "tmp"}
    return lambda jobs: in_foreground([*command, "--jobs", str(jobs)], cwd=tmp_path, env=env)


@pytest.mark.parametrize("blows", ["INT", "INT INT INT", "TERM", "HUP"])
def test_workers_end_with_the_command_and_leave_nothing(stuck, tmp_path, blows):
    with stuck(2) as run:
        wait_until(lambda: len(list(tmp_path.glob("*.started"))) == 2)
        for blow in blows.split():
            (os.kill if blow == "TERM" else os.killpg)(run.pid, signal.Signals[f"SIG{blow}"])
            time.sleep(0.002)
        said = run.stderr.read()  # Which ends only when the workers and their programs have, too.
        assert (run.wait(), said) == (128 + signal.Signals[f"SIG{blow}"], b"rlplugin: interrupted\n")
    assert not list(tmp_path.glob("tmp/*"))
    assert not list(tmp_path.glob("out/*"))


def test_ctrl_c_while_workers_start_shows_no_traceback(stuck):
    with stuck(2) as run:
        wait_until(lambda: len(psutil.Process(run.pid).children()) > 2)
        time.sleep(0.05)
        os.killpg(run.pid, signal.SIGINT)
        assert (run.stderr.read(), run.wait()) == (b"rlplugin: interrupted\n", 130)


def test_ctrl_c_within_an_exec_gives_the_same_exit_code(stuck, tmp_path):
    waiting = """exec("open('1.started', 'w').close(); __import__('time').sleep(600)")"""
    (tmp_path / "stuck.py").write_text(STUCK_METHOD.replace("tempfile.mkstemp()", waiting))
    with stuck(1) as run:
        wait_until(lambda: any(tmp_path.glob("*.started")))
        os.killpg(run.pid, signal.SIGINT)
        assert (run.stderr.read(), run.wait()) == (b"rlplugin: interrupted\n", 130)


def test_ctrl_c_lets_an_import_end_first(stuck, tmp_path):
    (tmp_path / "native.py").write_text(
        "import signal, time; signal.raise_signal(signal.SIGINT); time.sleep(0.1); open('whole', 'w').close()"
    )
    (tmp_path / "stuck.py").write_text(
        STUCK_METHOD.replace("tempfile.mkstemp()", "import native, time; time.sleep(600)")
    )
    with stuck(1) as run:
        assert (run.stderr.read(), run.wait()) == (b"rlplugin: interrupted\n", 130)
    assert (tmp_path / "whole").exists()


def test_ctrl_c_ends_even_a_method_that_swallows_it(stuck, tmp_path):
    with stuck(1) as run:
        wait_until(lambda: any(tmp_path.glob("*.started")))
        time.sleep(0.05)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait() == 130


def test_a_terminal_shows_progress_and_whole_messages(batch, tmp_path):
    screen, terminal = pty.openpty()
    command = [*CLEAN, batch[0] / "0.png", Path("[bold]missing.png"), "-o", tmp_path, "--jobs", "1"]
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"/2" in shown and b"files" in shown and b"[bold]missing.png: No such file" in shown
