"""A program written against a release still runs, unchanged."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAMS = sorted(Path(__file__).parent.glob("program_*.py"))
PARTS = [(program, part) for program in PROGRAMS for part in runpy.run_path(str(program))["PARTS"]]


@pytest.mark.slow
@pytest.mark.parametrize(("program", "part"), PARTS, ids=lambda value: getattr(value, "stem", value))
def test_a_stored_program(program, part):
    # In a process of its own, since the program changes folder and installs a method.
    run = subprocess.run([sys.executable, program, part], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
