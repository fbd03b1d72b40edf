import runpy

import pytest
from PIL import Image

from rlplugin.ocr.reading import Box, Cell, Table
from scripts.benchmarks.cells import CellCounts, count_cells

TRUTH = [["1.0", "-2"], ["3", "4"]]


def table(*rows):
    """A cell that ends in ? is doubtful."""
    cells = (
        Cell(text.rstrip("?"), Box(), y, x, doubtful=text.endswith("?"))
        for y, row in enumerate(rows)
        for x, text in enumerate(row.split("|"))
    )
    return Table(Box(), tuple(cells))


@pytest.mark.parametrize(
    ("rows", "right", "doubtful", "silent"),
    [
        (["Day|a|b", "1|1.0|-2", "2|3|4"], 4, 0, 0),
        (["10|2", "3|4"], 2, 0, 2),
        (["10?|-2?", "3|4"], 3, 2, 0),
        (["1.0|-2|", "3||4"], 3, 0, 1),
        (["3|4"], 2, 0, 2),
        ([], 0, 0, 4),
    ],
)
def test_a_cell_needs_its_exact_text_and_its_place(rows, right, doubtful, silent):
    assert count_cells(TRUTH, [table(*rows)]) == CellCounts(4, right, doubtful, silent)


def test_the_weather_script_scores_a_clone(tmp_path, request, monkeypatch, capsys):
    root = request.config.rootpath
    for folder in ("images", "data"):
        (tmp_path / folder).mkdir()
    with Image.open(root / "samples/table.png") as sample:
        sample.convert("L").save(tmp_path / "images/1898-01.jpg", quality=95, dpi=(300, 300))
    rows = [
        '"Day", 1,"Mean"',
        "\"1\",'2','4.80',",
        "\"2\",'7','15.75',",
        "\"3\",'3','960',",
        "Mean,'2','4.80',",
    ]
    (tmp_path / "data/1898-01.csv").write_text("\n".join(rows))
    monkeypatch.setattr("sys.argv", ["weather", str(tmp_path)])
    runpy.run_path(str(root / "scripts/benchmarks/weather"), run_name="__main__")
    assert "| All | 6 | 83.3 |" in capsys.readouterr().out
