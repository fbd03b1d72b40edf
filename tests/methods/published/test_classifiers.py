"""`svm` and `subspace`: the shipped models, training, and model files."""

import io
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw
from sklearn.svm import SVC

import rlplugin
from pages import ruled_page, written_page
from rlplugin.methods.published.common.pixelwise.windows import distinct_windows
from rlplugin.methods.published.svm import quadrants
from rlplugin.methods.published.svm.classifier import Classifier
from rlplugin.methods.published.svm.fitting import Fitting, fit
from rlplugin.methods.published.svm.selection import by_subspace

pytestmark = pytest.mark.slow

MODELS = Path(__file__).parent / "models"
each_method = pytest.mark.parametrize("method", ["svm", "subspace"])


def rescaled(page, dpi):
    page = page.resize([side * dpi // 300 for side in page.size], Image.Resampling.BOX)
    page.info["dpi"] = (dpi, dpi)
    return page


@each_method
@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.convert("1", dither=Image.Dither.NONE),
        lambda page: page.point(lambda grey: 60 + grey * 0.6),
        lambda page: page.transpose(Image.Transpose.ROTATE_90),
        lambda page: page.rotate(2, Image.Resampling.BILINEAR, fillcolor=255),
        lambda page: rescaled(page, 200),
        lambda page: rescaled(page, 600),
    ],
    ids=["1-bit", "dim", "vertical", "skewed", "200 dpi", "600 dpi"],
)
def test_the_shipped_model_erases_rules_and_keeps_writing(pixel_errors, method, change):
    errors = pixel_errors(change(ruled_page()), change(written_page()), method)
    assert errors.precision > 0.9 and errors.recall > 0.8


@each_method
def test_only_the_refinement_spares_an_unruled_page(pixel_errors, bilevel, method):
    assert not rlplugin.remove_lines(bilevel[1], method).mask.any()
    plain = pixel_errors(*bilevel, method, {"refine": False})
    assert plain.recall > 0.7 and plain.precision < pixel_errors(*bilevel, method).precision


@each_method
def test_bold_strokes_that_join_the_rules_do_not_hide_them(pixel_errors, bilevel, method):
    for page in bilevel:
        for x in range(100, 900, 150):
            ImageDraw.Draw(page).line((x, 20, x - 90, 380), fill=0, width=16)
    assert pixel_errors(*bilevel, method).recall > 0.85


@each_method
@given(shape=st.tuples(st.integers(1, 60), st.integers(1, 400)), share=st.floats(0, 0.4))
def test_on_a_page_of_any_shape_only_ink_is_erased(method, shape, share):
    page = np.random.default_rng(0).random(shape) > share
    assert not (rlplugin.remove_lines(page, method, dpi=300).mask & page).any()


def test_predicting_needs_no_scikit_learn_and_training_says_what_to_install(pair, tmp_path):
    program = f"""
import sys; sys.modules["sklearn"] = None
from rlplugin.cli import main
for method in ("svm", "subspace"):
    assert main(["clean", {pair[0].name!r}, "--method", method, "-o", method + ".png"]) == 0
sys.exit(main("train --method svm --pair ruled.png clean.png -o m.npz".split()))"""
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 5 and "pip install scikit-learn" in run.stderr


def test_profiles_from_integral_images_are_the_quadrants_sums():
    ink = np.random.default_rng(0).random((600, 600)) < 0.6  # large enough for the sums to wrap
    (found,) = quadrants.Profiles(ink, [4]).at(np.array([500]), np.array([550])) * 4
    window = ink[496:504, 546:554]
    halves = window[:, :4].sum(1), window[:, 4:].sum(1), window[:4].sum(0), window[4:].sum(0)
    assert np.array_equal(found, np.concatenate(halves))


def test_pixels_share_a_verdict_only_if_they_share_a_window():
    ink = np.tile(np.random.default_rng(0).random((9, 9)) < 0.5, (3, 3))
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(ink, 3), (7, 7))
    y, x, kind = distinct_windows(ink, 7)
    assert len(y) < ink.sum() and np.array_equal(windows[y, x][kind], windows[ink])


def test_decisions_are_those_of_scikit_learn_and_survive_reduction():
    random = np.random.default_rng(0)
    points = random.random((600, 4)).astype(np.float32)
    inside = np.linalg.norm(points - 0.5, axis=1) < 0.55
    machine = SVC(C=3, gamma=2).fit(points, inside)
    ours = Classifier(machine.support_vectors_, machine.dual_coef_[0], machine.intercept_[0], 2)
    assert np.allclose(ours.decide(points), machine.decision_function(points), atol=1e-3)
    reduced = fit([(points, inside)], Fitting("random", 600, 2, 3, vectors=40), random)
    assert len(reduced.vectors) <= 40 < len(ours.vectors)
    assert np.mean((reduced.decide(points) > 0) == machine.predict(points)) > 0.98


def test_subspace_selection_finds_the_rare_points():
    points = np.random.default_rng(0).normal(0, 0.05, (300, 2)).astype(np.float32)
    points[[100, 200]] = (3, 0), (0, 3)
    chosen, weights = by_subspace(points, 0.01, gamma=1)
    assert sorted(chosen)[1:] == [100, 200] and weights.max() > 100 * weights.min()


@pytest.mark.parametrize(
    "options", ["svm --points 200", "svm --points 200 --selection random", "subspace"], ids=str
)
def test_a_trained_model_cleans_through_a_settings_file(cli, pair, bilevel, pixel_errors, tmp_path, options):
    method, *rest = options.split()
    assert cli("train", "--method", method, *rest, "--pair", *pair, "-o", tmp_path / "mine.npz").code == 0
    (tmp_path / "mine.toml").write_text('model = "mine.npz"')
    mine = pixel_errors(*bilevel, method, tmp_path / "mine.toml")
    assert mine.f1 > 0.9 and mine != pixel_errors(*bilevel, method)
    with np.load(tmp_path / "mine.npz", allow_pickle=False) as arrays:
        assert all(arrays[name].dtype != object for name in arrays)


def test_training_refuses_pairs_that_teach_nothing(cli, pair, save, tmp_path):
    def refusal(ruled, clean, *options):
        return cli(
            "train", "--method", "subspace", "--pair", ruled, clean, "-o", tmp_path / "m.npz", *options
        ).err

    assert "no lines to learn from" in refusal(pair[1], pair[1])
    assert "no writing to learn from" in refusal(pair[0], save(Image.new("1", (900, 400), 1), "blank.png"))
    assert "svm only" in refusal(*pair, "--selection", "random")
    assert not (tmp_path / "m.npz").exists()


@each_method
def test_a_version_1_model_opens(pixel_errors, bilevel, method):
    assert pixel_errors(*bilevel, method, {"model": MODELS / f"{method}-v1.npz"}).f1 > 0.9


@pytest.fixture
def use(tmp_path):
    """Clean a small page with a model of these bytes, or with the sample whose arrays are so changed."""
    page = ruled_page().crop((0, 50, 400, 110))

    def clean(method, content):
        if isinstance(content, dict):
            with np.load(MODELS / f"{method}-v1.npz") as sample:
                np.savez(buffer := io.BytesIO(), **{**sample, **content})
            content = buffer.getvalue()
        path = tmp_path / f"model{hash(content)}.npz"
        path.write_bytes(content)
        return rlplugin.remove_lines(page, method, settings={"model": path})

    return clean


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "upgrade rlplugin"),
        ({"method": "svm"}, "a model for 'svm', not for 'subspace'"),
        ({"basis": np.zeros((2, 3))}, "basis is missing or damaged"),
        ({"limit": np.nan}, "limit is missing or damaged"),
        ({"limit": 0}, "limit is missing or damaged"),
        ({"basis": np.array([{}], object)}, "not a model"),
    ],
)
def test_a_wrong_model_is_refused_with_its_cause(use, change, cause):
    with pytest.raises(rlplugin.RlpluginError, match=cause):
        use("subspace", change)


@each_method
@pytest.mark.parametrize("command", ["clean", "ocr"])
def test_a_damaged_model_is_refused_once_before_the_batch(cli, pair, tmp_path, method, command):
    (tmp_path / "m.npz").write_bytes((MODELS / f"{method}-v1.npz").read_bytes()[:-200])
    (tmp_path / "m.toml").write_text(f'method = "{method.upper()}"\nmodel = "m.npz"')
    done = cli(command, *pair, "--settings", tmp_path / "m.toml", "-o", f"{tmp_path}/out/")
    (line,) = done.err.splitlines()
    assert done.code == 3 and line.startswith(f"rlplugin: {tmp_path / 'm.npz'}: not a model")
    assert not (tmp_path / "out").exists()


@each_method
@pytest.mark.parametrize(("share", "grain"), [(0.45, 1), (0.5, 1), (0.5, 2)])
def test_noise_holds_no_lines(method, share, grain):
    specks = np.random.default_rng(0).random((120 // grain, 2400 // grain)) > share
    result = rlplugin.remove_lines(specks.repeat(grain, 0).repeat(grain, 1), method, dpi=300)
    assert not result.lines and not result.mask.any()


def test_a_model_that_unpacks_too_large_is_refused(use, monkeypatch):
    monkeypatch.setattr("rlplugin.methods.published.common.pixelwise.model_files.MOST_BYTES", 1e5)
    with pytest.raises(rlplugin.RlpluginError, match="not a model"):
        use("subspace", {"padding": np.zeros(20_000)})


@each_method
@given(data=st.data())
def test_any_model_gives_a_result_or_one_line(use, method, data):
    sample = (MODELS / f"{method}-v1.npz").read_bytes()
    with zipfile.ZipFile(io.BytesIO(sample)) as archive:
        names = st.sampled_from([name.removesuffix(".npy") for name in archive.namelist()])
    spliced = st.builds(
        lambda at, patch: sample[:at] + patch + sample[at + len(patch) :],
        st.integers(0, len(sample)),
        st.binary(),
    )
    altered = st.dictionaries(names, st.floats() | st.text() | st.lists(st.floats()), min_size=1, max_size=2)
    try:
        assert use(method, data.draw(st.binary() | spliced | altered)).mask.shape == (60, 400)
    except rlplugin.RlpluginError as error:
        assert ".npz: " in str(error) and "\n" not in str(error)
