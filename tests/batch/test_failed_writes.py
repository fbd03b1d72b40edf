"""Whichever write fails, an output is whole or the earlier one stays, and `--resume` mends the rest."""

import itertools
import os
import resource
import shutil
import stat
from contextlib import contextmanager
from pathlib import Path

import pytest

from batches import contents
from pages import bilevel, ruled_page
from rlplugin.batch.resume import FOLDER
from rlplugin.documents import atomic_write
from rlplugin.documents.atomic import Leftovers, scratch_folder

COMMANDS = [
    "clean in.pdf -o out/ --resume",
    "clean in.png -o out/ --format pdf --resume",
    "clean in.png -o out/ --lines --mask --resume",
    "synth in.png -o out/",
    "ocr in.png --fast -o out/ --report out/r.html --resume",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("in.png", "in.pdf"):
        bilevel(ruled_page()).crop((0, 30, 400, 130)).save(name, dpi=(300, 300))


def outputs():
    """But for reports, which hold times."""
    found = contents(Path("out"))
    return {
        name: content[-8:] if name.suffix == ".html" else content
        for name, content in found.items()
        if FOLDER not in name.parts
    }


@contextmanager
def disk_full_for(nth):
    """The nth file that is opened for writing has no room. The list that it gives is empty if none was."""
    count, real, hit = itertools.count(), Path.open, []

    def opening(path, mode="r", *arguments, **options):
        if mode[0] == "r" or next(count) != nth:
            return real(path, mode, *arguments, **options)
        hit.append(path)
        real(path, mode).close()
        return real(Path("/dev/full"), mode.replace("x", "w"), *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", opening)
        yield hit


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk_at_each_write(cli, command):
    assert cli(*command.split()).code == 0
    whole = outputs()
    for nth in itertools.count():
        shutil.rmtree("out")
        with disk_full_for(nth) as hit:
            done = cli(*command.split())
        if not hit:
            break
        assert done.code in (0, 4) and outputs().items() <= whole.items(), hit
        assert outputs() == whole if done.code == 0 else "No space left" in done.err
        assert cli(*command.split()).code == 0 and outputs() == whole
    assert nth > 1


@pytest.mark.parametrize("source", ["in.pdf", "in.png"])
@pytest.mark.parametrize("lacking", [1, 30, 600])
def test_a_pdf_whose_last_bytes_do_not_fit_leaves_the_earlier_one(cli, source, lacking):
    assert cli("clean", source, "-o", "out.pdf").code == 0
    whole, before = Path("out.pdf").read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(whole) - lacking, before[1]))
    try:
        done = cli("clean", source, "-o", "out.pdf")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert done.code == 4 and Path("out.pdf").read_bytes() == whole
    assert not list(Path().glob(".rlplugin-*"))


def test_what_is_being_written_is_closed_to_others_and_takes_the_old_permissions():
    Path("page").touch(0o640)
    with atomic_write("page"), scratch_folder(Path("page")):
        assert [stat.S_IMODE(each.stat().st_mode) for each in Path().glob(".*")] == [0o700] * 2
    assert stat.S_IMODE(Path("page").stat().st_mode) == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="needs a second group")
def test_a_replaced_file_keeps_its_group():
    Path("page").touch(0o640)
    os.chown("page", -1, 4321)
    with atomic_write("page"):
        pass
    assert Path("page").stat().st_gid == 4321


def test_a_record_that_holds_the_page_is_its_owners_alone(cli):
    assert cli("ocr", "in.png", "--fast", "-o", "out/", "--report", "r.json").code == 0
    (record,) = Path("out", FOLDER).iterdir()
    assert b"payload" in record.read_bytes() and stat.S_IMODE(record.stat().st_mode) == 0o600


def test_only_the_work_of_a_run_that_has_ended_is_deleted():
    with scratch_folder(Path("page")) as working:
        (working / "spooled").touch()
        abandoned = shutil.copytree(working, working.with_stem(f"{working.stem}0"))
        Leftovers().remove([Path("page")])
        assert (working / "spooled").exists() and not abandoned.exists()
