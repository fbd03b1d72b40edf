import re
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from drawing import rules, scan, twin
from rlplugin.methods.auto.map.page_map import CONTRAST
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.runtime import session
from rlplugin.methods.auto.strips.features import features


@pytest.mark.parametrize(("name", "dpi"), [("strips", "300"), ("headlines", "300"), ("page_map", "150")])
def test_a_model_file_names_the_run_that_made_it(name, dpi):
    origin = session(name, False).get_modelmeta().custom_metadata_map
    assert re.fullmatch("[0-9a-f]{40}", origin["commit"])
    assert origin["seed"].isdigit()
    assert origin["dpi"] == dpi
    manual = (Path(__file__).parents[3] / "docs/training.md").read_text()
    (row,) = (line for line in manual.splitlines() if line.startswith(f"| `{name}.onnx`"))
    assert origin["commit"][:7] in row
    assert f"| {origin['trained']} of {origin['rounds']} |" in row


def test_all_weights_together_stay_under_4_mb():
    weights = [path for path in Path(files("rlplugin")).rglob("*") if path.suffix in (".onnx", ".npz")]
    assert len(weights) == 6
    assert sum(path.stat().st_size for path in weights) < 4e6


@pytest.mark.slow
@pytest.mark.parametrize("name", ["strips", "headlines", "page_map"])
def test_training_goes_on_from_the_shipped_network(name, monkeypatch):
    torch = pytest.importorskip("torch", reason="training needs the `network` extra")
    torch.set_num_threads(1)  # As in training. With two, oneDNN gives wrong answers on some CPUs.
    monkeypatch.syspath_prepend(Path(__file__).parents[3])
    recipe = import_module(f"scripts.training.{name}").RECIPE
    tone = (scan(twin() | rules()) * (PAPER / 255)).astype(np.uint8)
    feed = (
        [CONTRAST[tone[None, None, :512:2, :1024:2]]]
        if name == "page_map"
        else [features(tone[80:144, :512].copy())[None], np.zeros((1, 2, 1, 64), np.float32)]
    )
    net = recipe.network()
    import_module("scripts.training.shipped").restore(net, name)
    restored = net(*map(torch.tensor, feed))[0].detach()
    shipped = torch.tensor(session(name, False).run(None, dict(zip(recipe.inputs, feed, strict=True)))[0])
    shipped = (shipped.float() - 128) / 16 if recipe.bytes_out else shipped
    assert shipped.sigmoid().std() > 0.1
    # Computing in 8 bits rounds each layer's answer.
    assert (restored.sigmoid() - shipped.sigmoid()).square().mean().sqrt() < (
        0.03 if recipe.in_bytes else 0.001
    )
