"""The command, the plugin and `read` take a page through the same stages and the same merge."""

import pytest
from PIL import Image

import rlplugin
from rlplugin.ocr import pipeline
from rlplugin.ocr.merge import merging

pytestmark = pytest.mark.slow


@pytest.fixture
def steps(monkeypatch):
    """Call it for the names of the steps that were taken since the last call."""
    names = []

    def watched(step):
        return lambda *arguments: names.append(step.__name__) or step(*arguments)

    for table in (merging._MERGES, pipeline._STAGES):
        for key, step in table.items():
            monkeypatch.setitem(table, key, watched(step))
    monkeypatch.setattr(pipeline, "lay_out", watched(pipeline.lay_out))
    return lambda: [names.pop(0) for _ in range(len(names))]


@pytest.mark.parametrize(
    ("engine", "merge"), [("tesseract", "merge_by_votes"), ("rapidocr", "merge_by_confidence")]
)
def test_every_way_in_takes_the_same_steps(cli, ocr, scan, samples, steps, engine, merge):
    host = {}
    if engine == "rapidocr":
        pytest.importorskip("ocrmypdf_rapidocr")
        host = {"engine_plugin": "ocrmypdf_rapidocr"}
    page = Image.open(samples / "table.png")
    text = rlplugin.read(page, engine=engine).text
    expected = steps()
    assert expected[0] == merge and expected[-1] == "lay_out" and len(expected) == len(pipeline._STAGES) + 2
    assert (cli("ocr", samples / "table.png", "--engine", engine, "-j", 1).out, steps()) == (text, expected)
    assert (ocr(scan(page), **host).sidecar.split(), steps()) == (text.split(), expected)
