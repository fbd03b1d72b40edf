"""Batches on several processes and on Dask, with workers and whole runs killed on the way."""

import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from pages import bilevel, ruled_page
from rlplugin.batch import run_batch
from rlplugin.cli import main

CLEAN = [sys.executable, "-m", "rlplugin", "clean"]


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    """A folder of scans, and what an unbroken run on one core makes of it."""
    scans, cleaned = tmp_path_factory.mktemp("scans"), tmp_path_factory.mktemp("cleaned")
    pages = [bilevel(ruled_page()).crop((shift, 0, 900, 200)) for shift in range(8)]
    for number, page in enumerate(pages[:4]):
        page.save(scans / f"{number}.png", dpi=(300, 300))
    for name in ("long.pdf", "tall.tif"):
        pages[0].save(scans / name, save_all=True, append_images=pages[1:], dpi=(300, 300))
    assert main(["clean", str(scans), "-o", str(cleaned), "--jobs", "1"]) == 0
    return scans, contents(cleaned)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_an_error_or_a_crash_costs_only_its_own_item(monkeypatch):
    monkeypatch.delenv("RLPLUGIN_TRACEBACK")
    programs = ["1", "1 / 0", "__import__('os')._exit(1)", *map(str, range(2, 12))]
    outcomes = list(run_batch(eval, programs, jobs=2))
    assert [outcome.value for outcome in outcomes if not outcome.error] == list(range(1, 12))
    assert [str(outcome.error) for outcome in outcomes if outcome.error] == [
        "1 / 0: unexpected ZeroDivisionError: division by zero",
        "__import__('os')._exit(1): its worker crashed or ran out of memory",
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
    with subprocess.Popen([*CLEAN, scans, "-o", tmp_path, "--jobs", "2"], stderr=subprocess.PIPE) as run:
        wait_until(lambda: (tmp_path / "3.png").exists() and any(tmp_path.glob(".*.part")))
        run.send_signal(blow)
        assert b"Traceback" not in run.stderr.read()  # Which ends only when the workers have, too.
    finished = {name: content for name, content in contents(tmp_path).items() if name in expected}
    assert run.returncode and finished.items() < expected.items()
    assert cli("clean", scans, "-o", tmp_path, "--resume", "--jobs", 1).code == 0
    assert contents(tmp_path) == expected


@contextmanager
def cluster_of(size, folder):
    """A scheduler on loopback, and its worker processes."""
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        command = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address, "--host", "127.0.0.1"]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--local-directory", folder]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(size)]
        try:
            wait_until(lambda: len(cluster.scheduler.workers) == size)
            yield cluster, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_files(batch, tmp_path):
    (scans, expected), out = batch, tmp_path / "out"
    with cluster_of(2, tmp_path) as (cluster, workers):
        command = [*CLEAN, scans.name, "-o", out, "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, cwd=scans.parent, stderr=subprocess.PIPE) as run:
            wait_until(lambda: (out / "0.png").exists() or run.poll() is not None)
            workers[0].kill()
            assert not (out / "tall.tif").exists()
            assert run.stderr.read() == b""
    assert run.returncode == 0 and contents(out) == expected


def test_a_lost_scheduler_ends_the_run_with_one_line(batch, tmp_path):
    with cluster_of(0, tmp_path) as (cluster, _):
        address = cluster.scheduler_address
        command = [*CLEAN, batch[0], "-o", tmp_path / "out", "--scheduler", address]
        run = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        wait_until(lambda: cluster.scheduler.tasks)
    assert run.communicate()[1].splitlines() == [
        f"rlplugin: waiting for a worker to join {address}",
        f"rlplugin: lost the scheduler at {address}",
    ]
    assert run.returncode == 1


def test_without_dask_the_message_says_what_to_install(batch, cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli("clean", batch[0], "-o", tmp_path, "--scheduler", "unused")
    assert done.code == 5 and "pip install distributed" in done.err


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
