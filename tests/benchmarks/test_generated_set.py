import re
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from scripts.benchmarks.generated_set import __main__ as command
from scripts.benchmarks.generated_set.languages import FIGURES_FONT, FONT_FOLDER, LANGUAGES
from scripts.benchmarks.generated_set.specimens import specimens
from scripts.training.drawing.fonts import FONTS

RESERVED = {FIGURES_FONT}.union(*(language.fonts for language in LANGUAGES.values()))
needs_fonts = pytest.mark.skipif(
    not all((FONT_FOLDER / f"{font}.ttf").exists() for font in RESERVED),
    reason="needs the fonts of `scripts/setup benchmark`",
)


def family(font):
    return Path(font).name.partition("-")[0].lower()


def test_training_uses_no_font_of_the_benchmark_in_any_weight():
    trained = {family(font) for fonts in FONTS.values() for font in fonts}
    assert len(trained) > 20 and not trained & set(map(family, RESERVED))


def test_the_number_reader_is_trained_on_no_font_of_the_benchmark():
    faces = pytest.importorskip("scripts.training.numbers.faces")
    assert all(re.search(faces.RESERVED, font, re.IGNORECASE) for font in RESERVED)


@needs_fonts
def test_the_set_has_every_layout_in_every_script_and_a_twin_lacks_only_the_lines():
    drawn = list(specimens(1, 0))
    assert len({(specimen.layout, specimen.script) for specimen in drawn}) == 9
    assert {specimen.page.mode for specimen in drawn} == {"1", "L"}
    for specimen in drawn:
        page, twin = (np.asarray(image.convert("L")) for image in (specimen.page, specimen.twin))
        assert (page <= twin).all() and 0.003 < (page < twin).mean() < 0.2, specimen.name
        assert len(specimen.text.split()) > 20


@needs_fonts
def test_the_seed_decides_the_pages():
    first, again, other = (next(specimens(pages, seed)) for pages, seed in ((1, 0), (2, 0), (1, 1)))
    assert first.page.tobytes() == again.page.tobytes() and first.text == again.text != other.text


@needs_fonts
@pytest.mark.slow
def test_a_run_scores_each_treatment_as_the_saved_pages_score(monkeypatch, tmp_path, capfd, cli):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "specimens", lambda *wanted: islice(specimens(*wanted), 1))
    monkeypatch.setattr("cv2.setNumThreads", lambda count: None)
    monkeypatch.setattr("sys.argv", ["generated", "--save", "set"])
    command.main()
    table, *_, photographs = (each.splitlines()[2:] for each in capfd.readouterr().out.strip().split("\n\n"))
    alone, unrectified, rectified = (float(row.split("|")[2].strip(" %")) for row in photographs)
    assert rectified < min(3, alone, unrectified)
    raw, morphology, auto, read, twin = ([cell.strip(" %") for cell in row.split("|")[2:4]] for row in table)
    assert float(auto[0]) > max(90, float(morphology[0]))
    assert max(float(row[1]) for row in (auto, read, twin)) < min(2, float(raw[1]))

    assert cli("clean", "set/ruled", "-o", "cleaned").code == 0
    f1 = cli("score", "set/ruled", "cleaned", "set/clean").out.splitlines()[1].split()[2]
    assert float(f1) == pytest.approx(float(auto[0]), abs=0.06)
