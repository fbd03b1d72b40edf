"""`--resume` skips what came from this input, as it is now, with these options, and nothing else."""

import json
import os
import shutil
from importlib.resources import files
from pathlib import Path

import pytest

from pages import ruled_page
from rlplugin.batch.resume import FOLDER, Finished, ResumeRecords, cleaning_options
from rlplugin.removal.options import Cleaning
from rlplugin.removal.settings import load


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def clean(cli):
    def run(arguments):
        done = cli("clean", *arguments.split(), "--jobs", 1)
        assert done.code == 0, done.err
        return done.err

    return run


def put(name, left=0):
    """Pages that differ with `left`, in files of one size and one date."""
    Path(name).parent.mkdir(exist_ok=True)
    ruled_page().crop((left, 40, left + 500, 200)).save(name, dpi=(300, 300))
    os.utime(name, (10**9, 10**9))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def written(folder):
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in Path(folder).glob("[!.]*")}


def test_only_what_is_missing_is_done(clean):
    for name in "abc":
        put(f"in/{name}.bmp")
    clean("in -o out --lines --keep form,underline")
    expected, before = contents("out"), written("out")
    Path("out/b.png").unlink()
    Path("out/c.lines.json").unlink()
    Path("in").rename("moved")
    Path("moved/a.bmp").touch()
    assert not clean("moved -o out --lines --keep underline,form --method auto --max-megapixels 9 --resume")
    assert contents("out") == expected
    assert {name for name, _ in before.items() & written("out").items()} == {"a.png", "a.lines.json"}


@pytest.mark.parametrize(
    ("earlier", "now"),
    [
        ("jan -o out", "feb -o {}"),
        ("jan -o out --keep ruling,form,underline", "jan -o {}"),
        ("jan -o out --method alcm", "jan -o {}"),
        ("jan feb -o out", "feb jan -o {}"),
        ("jan/a.bmp -o out/a.png", "feb/a.bmp -o {}/a.png"),
        ("jan/a.bmp -o out/a.png --resume", "feb/a.bmp -o {}/a.png"),
        ("jan -o out; feb/a.bmp -o out/a.png", "jan -o {}"),
        ("jan -o out --mask out; feb -o other --mask out", "jan -o {0} --mask {0}"),
    ],
)
def test_other_work_under_the_same_name_is_done_again(clean, earlier, now):
    put("jan/a.bmp")
    put("feb/a.bmp", 40)
    for command in earlier.split(";"):
        clean(command)
    for output in ("out", "unbroken"):
        assert not clean(f"{now.format(output)} --resume")
    assert contents("out") == contents("unbroken")


def test_an_input_that_changes_but_keeps_its_size_and_date_is_done_again(clean):
    put("in/a.bmp")
    clean("in -o out")
    put("in/a.bmp", 40)
    for output in ("out", "unbroken"):
        clean(f"in -o {output} --resume")
    assert contents("out") == contents("unbroken")


def test_a_folder_without_records_resumes_by_dates_and_says_so(clean):
    for name in ("done", "missing", "replaced"):
        put(f"in/{name}.bmp")
    put("other.bmp", 40)
    clean("in -o out")
    shutil.rmtree(f"out/{FOLDER}")
    Path("out/missing.png").unlink()
    before = written("out")
    clean("other.bmp -o other.png")
    Path("other.bmp").replace("in/replaced.bmp")
    warning = clean("in -o out --resume")
    assert warning.count("\n") == 1 and "out/done.png: has no resume record" in warning
    assert written("out")["done.png"] == before["done.png"] and Path("out/missing.png").exists()
    assert Path("out/replaced.png").read_bytes() == Path("other.png").read_bytes()


def test_a_file_that_was_named_gets_no_record_unasked(clean):
    put("a.bmp")
    clean("a.bmp -o a.png")
    assert sorted(map(str, Path().iterdir())) == ["a.bmp", "a.png"]


def test_settings_count_by_their_values_and_a_model_by_its_content():
    def options(method, **settings):
        return cleaning_options(Cleaning(method, settings=load(settings)))

    assert options("alcm") == options("alcm", version=1) != options("alcm", vertical={"SBP": 3})
    for name in ("a.npz", "b.npz"):
        Path(name).write_bytes((files("rlplugin.methods.published.svm") / "model.npz").read_bytes())
    before = options("svm", model="a.npz")
    assert before == options("svm", model="b.npz")
    with Path("a.npz").open("ab") as model:
        model.write(b"\0")
    assert before != options("svm", model="a.npz")


@pytest.fixture
def recorded():
    Path("in").write_text("page")
    records = ResumeRecords({"language": "eng"}, resume=True, to_folder=True)
    request = records.request(Path("in"), [Path("out")])
    with records.recording(request, {"words": ["दफ़्तर"]}):
        Path("out").write_text("text")
    return records, request


def test_a_payload_comes_back_even_if_the_output_was_corrected(recorded):
    records, request = recorded
    assert records.finished(request) == Finished({"words": ["दफ़्तर"]})
    assert not records.finished(records.request(Path("in"), [Path("out")], "another ground truth"))
    Path("out").write_text("corrected")
    assert records.finished(request) == Finished({"words": ["दफ़्तर"]})


def test_a_run_that_ends_between_output_and_record_has_not_finished(recorded):
    records, request = recorded
    with pytest.raises(KeyboardInterrupt), records.recording(request):
        Path("out").write_text("another's text")
        raise KeyboardInterrupt
    assert not records.finished(request)


@pytest.mark.parametrize(
    "damage", [b'{"version": 1, "inp', b"[]", b"\xff", b'{"version": "1"}', b"[" * 10**5], ids=len
)
def test_a_damaged_record_means_unfinished(recorded, damage):
    records, request = recorded
    next(Path(FOLDER).iterdir()).write_bytes(damage)
    assert not records.finished(request)


def test_a_record_of_version_1_is_read_and_a_newer_one_refused(recorded):
    records, request = recorded
    stored = json.loads(Path(__file__).with_name("version-1.receipt.json").read_text())
    (place,) = Path(FOLDER).iterdir()
    assert place.name == ".762069bc07a6e1b5df123a5ae7bd91c1"
    place.write_text(json.dumps(stored))
    assert records.finished(request) == Finished({"words": ["दफ़्तर"]})
    place.write_text(json.dumps(stored | {"version": 2}))
    with pytest.raises(ValueError, match="out: made by a newer rlplugin"):
        records.finished(request)
