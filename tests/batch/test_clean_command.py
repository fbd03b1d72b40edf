"""What `rlplugin clean` writes where, and what it refuses."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from batches import RLPLUGIN
from pages import RULE_ROWS, TEXT, assert_cleaned, bilevel, ruled_page, written_page
from rlplugin import remove_lines
from rlplugin.batch import resume
from rlplugin.documents import Input, count_pages, read_image, unique_stems

PAGE = ruled_page()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder that holds page.png."""
    monkeypatch.chdir(tmp_path)
    PAGE.save("page.png", dpi=(300, 300))


def put(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        PAGE.resize((90, 40)).save(name)


def files(folder="."):
    found = (path for path in Path(folder).rglob("*") if path.is_file() and resume.FOLDER not in path.parts)
    return sorted(str(path.relative_to(folder)) for path in found)


def test_a_folder_is_mirrored_and_one_bad_file_costs_only_itself(cli):
    put("in/a/b.jpg", "in/c.TIF", "in/d.pdf", "in/d.png", "in/.hidden.png", "in/z.v2.png")
    Path("in/notes.txt").write_text("no page")
    Path("in/bad.png").write_bytes(Path("page.png").read_bytes()[:500])
    done = cli("clean", "in", "-o", "out", "--jobs", 1)
    assert files("out") == ["a/b.png", "c.png", "d.pdf", "d.png", "z.v2.png"]
    assert (done.code, done.out, done.err.count("\n")) == (3, "", 1)
    assert done.err.startswith("rlplugin: in/bad.png: damaged or truncated")


def test_two_inputs_never_share_an_output(cli):
    put("in/a.png", "in/a.jpg", "in/a.mask.png", "other/a.png")
    assert cli("clean", "in", "other/a.png", "-o", "out", "--jobs", 1).code == 0
    assert files("out") == ["a-2.png", "a.jpg.png", "a.mask.png", "a.png"]
    assert cli("clean", "in", "-o", "masked", "--mask", "--jobs", 1).code == 0
    assert len(files("masked")) == 6


NAMES = st.tuples(
    st.sampled_from(["a", "A", "a-2", "a.jpg", "a.mask", "é", "e\u0301"]), st.sampled_from([".png", ".jpg"])
)


@given(st.lists(NAMES.map("".join).map(Path), max_size=8))
def test_stems_differ_on_any_file_system(names):
    stems = unique_stems([Input(name, name) for name in names], [".mask"])
    outputs = [
        f"{stem}{ending}".lower().replace("e\u0301", "é") for stem in stems for ending in ("", ".mask")
    ]
    assert len(set(outputs)) == 2 * len(names)


def test_an_output_folder_inside_the_input_is_not_cleaned_again(cli):
    for _ in range(2):
        assert cli("clean", ".", "-o", "out").code == 0
    assert files() == ["out/page.png", "page.png"]


@pytest.mark.parametrize(
    "arguments",
    [
        "page.png -o page.png",
        "page.png -o .",
        "page.png -o link.png",
        "page.png -o out.png --mask page.png",
        "--mask page.png other.png -o out",
    ],
)
def test_no_input_is_overwritten(cli, arguments):
    put("other.png")
    Path("link.png").symlink_to("page.png")
    before = Path("page.png").read_bytes()
    done = cli("clean", *arguments.split())
    assert done.code == 2 and "input" in done.err
    assert Path("page.png").read_bytes() == before and files() == ["link.png", "other.png", "page.png"]


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ("missing.png -o out.png", 3, "missing.png: No such file"),
        ("empty.png -o out.png", 3, "empty.png: the file is empty"),
        ("text.png -o out", 3, "text.png: not an image or PDF"),
        ("program.png -o out", 3, "program.png: not an image or PDF"),
        ("pipe.png -o out", 3, "pipe.png: is a pipe"),
        ("bare -o out", 3, "bare: no images or PDFs"),
        ("page.png -o out.png --method magic", 2, "unknown method 'magic'"),
        ("page.png -o out.png --keep boxes", 2, "unknown kind of line 'boxes'"),
        ("page.png -o out.png --settings none.toml", 3, "none.toml: No such file"),
        ("page.png -o out.png --settings text.png --max-megabytes 0.000001", 3, "--max-megabytes"),
        ("page.png -o out.png --max-megapixels 0.1", 3, "--max-megapixels"),
        ("page.png -o out.png --jobs 0", 2, "--jobs"),
        ("page.png -o out.docx", 2, "unknown format"),
        ("page.png -o out.png --format tif", 2, "contradicts"),
        ("page.png -o out.png --mask out.png", 2, "both name"),
        ("page.png -o - --lines", 2, "--lines needs"),
        ("page.png two.tif -o out.png", 2, "name a folder"),
        ("page.png two.tif -o -", 2, "name a folder"),
        ("page.png two.tif -o out --lines all.json", 2, "name a folder"),
        ("two.tif -o out.png", 2, "two.tif: has 2 pages"),
        ("page.png -o text.png/out.png", 4, "cannot write"),
        ("page.png", 2, "-o/--output"),
        ("- -o out.png", 2, "pipe one in"),
        ("-o out", 2, "name an input"),
    ],
)
def test_a_mistake_gets_one_line_and_no_output(cli, monkeypatch, arguments, code, cause):
    monkeypatch.setattr(sys, "stdin", None)
    Path("empty.png").touch()
    Path("text.png").write_text("Dear reader")
    Path("bare").mkdir()
    os.mkfifo("pipe.png")
    Image.new("L", (9, 9)).save("program.png", "EPS")
    PAGE.save("two.tif", save_all=True, append_images=[PAGE])
    before = sorted(Path().iterdir())
    done = cli("clean", *arguments.split())
    assert (done.code, done.out, done.err.count("\n")) == (code, "", 1) and cause in done.err
    assert sorted(Path().iterdir()) == before


def test_a_name_cannot_break_the_line_or_steer_the_terminal(cli):
    assert cli("clean", "a\n\x1b[2Jb.png", "-o", "out").err.startswith("rlplugin: a\\n\\x1b[2Jb.png: No such")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_names_need_not_be_utf8(cli, suffix):
    name = os.fsdecode(b"caf\xe9")
    Path("in", name).mkdir(parents=True)
    assert (
        cli("clean", "page.png", "-o", f"in/{name}/{name}.{suffix}", "--keep", "ruling,underline,form").code
        == 0
    )
    assert cli("clean", "in", "-o", "out").code == 0
    assert_cleaned(read_image(f"out/{name}/{name}.{suffix}"))


@pytest.mark.parametrize(
    ("arguments", "lines", "mask"),
    [
        ("page.png -o out --lines --mask", "out/page.lines.json", "out/page.mask.png"),
        ("--lines --mask page.png -o a.png", "a.lines.json", "a.mask.png"),
        ("page.png -o a.png --lines l.json --mask m.tif", "l.json", "m.tif"),
        ("page.png -o a.png --lines data --mask data", "data/page.lines.json", "data/page.mask.png"),
    ],
)
def test_lines_and_mask_are_those_of_the_api(cli, arguments, lines, mask):
    assert cli("clean", *arguments.split()).code == 0
    result = remove_lines(PAGE)
    assert np.array_equal(read_image(mask), result.mask)
    (page,) = json.loads(Path(lines).read_text())["pages"]
    assert len(page["lines"]) == len(RULE_ROWS)
    for written, line in zip(page["lines"], result.lines, strict=True):
        assert (written["kind"], written["thickness"]) == (line.kind, pytest.approx(line.thickness, abs=0.01))
        assert np.allclose(written["points"], line.points, atol=0.01)


def test_the_lines_file_still_reads_as_version_1_did(cli):
    sample = json.loads(Path(__file__).with_name("version-1.lines.json").read_text())
    PAGE.save("two.tif", save_all=True, append_images=[written_page()], dpi=(300, 300))
    assert cli("clean", "two.tif", "-o", "out", "--lines", "--mask", "--jobs", 1).code == 0
    written = json.loads(Path("out/two.lines.json").read_text())
    assert written["version"] == sample["version"] and count_pages("out/two.mask.tif") == 2
    for page, old in zip(written["pages"], sample["pages"], strict=True):
        assert page | {"lines": None} == old | {"lines": None}
        lines = sorted(page["lines"], key=lambda line: line["points"][0][1])
        for line, old_line in zip(lines, old["lines"], strict=True):
            assert line.keys() == old_line.keys()
            assert line["points"][0][1] == pytest.approx(old_line["points"][0][1], abs=1.5)


def test_settings_bring_their_method_along(cli):
    Path("tuned.toml").write_text('method = "alcm"\nSBP = 3\n')
    assert cli("clean", "page.png", "-o", "out.png", "--settings", "tuned.toml").code == 0
    assert np.array_equal(read_image("out.png"), remove_lines(PAGE, "alcm", settings={"SBP": 3}).image)


def test_kept_kinds_stay_on_the_page(cli):
    assert cli("clean", "page.png", "-o", "out.png", "--keep", "ruling,form,underline").code == 0
    assert np.array_equal(Image.open("out.png"), PAGE)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["page.png", "two.pdf"])
def test_standard_input_goes_through_to_tesseract(source):
    bilevel(PAGE).save("two.pdf", save_all=True, append_images=[bilevel(PAGE)], resolution=300)
    command = [*RLPLUGIN, "clean", "-", "-o", "-", "--jobs", "1"]
    cleaned = subprocess.run(command, input=Path(source).read_bytes(), capture_output=True, check=True)
    text = subprocess.run(["tesseract", "-", "-"], input=cleaned.stdout, capture_output=True, check=True)
    assert text.stdout.decode().count(TEXT[0]) == count_pages(source) and not cleaned.stderr


def test_a_pdf_redirected_to_a_file_stays_a_pdf():
    bilevel(PAGE).save("in.pdf", resolution=300)
    with Path("out.pdf").open("wb") as file:
        subprocess.run([*RLPLUGIN, "clean", "in.pdf", "-o", "-"], stdout=file, check=True)
    assert Path("out.pdf").read_bytes().startswith(b"%PDF-")
    assert_cleaned(read_image("out.pdf"))


@pytest.mark.slow
@pytest.mark.parametrize("output", ["out.png", "out.pdf"])
def test_a_full_disk_leaves_the_earlier_output_and_nothing_else(output):
    Path(output).write_text("earlier")
    limited = ["sh", "-c", 'ulimit -f 4; exec "$@"', "sh", *RLPLUGIN, "clean", "page.png", "-o", output]
    done = subprocess.run(
        limited, capture_output=True, text=True, env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    )
    assert done.returncode == 4 and f"{output}: cannot write" in done.stderr and done.stderr.count("\n") == 1
    assert Path(output).read_text() == "earlier" and len(list(Path().iterdir())) == 2
