import re
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from rlplugin.methods.auto.runtime import session


@pytest.mark.parametrize(("name", "dpi"), [("strips", "300"), ("headers", "300"), ("page_map", "150")])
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
    assert len(weights) == 5
    assert sum(path.stat().st_size for path in weights) < 4e6


@pytest.mark.parametrize("name", ["strips", "headers", "page_map"])
def test_training_goes_on_from_exactly_the_shipped_network(name, monkeypatch):
    torch = pytest.importorskip("torch", reason="training needs the `network` extra")
    torch.set_num_threads(1)  # As in training. With two, oneDNN gives wrong answers on some CPUs.
    monkeypatch.syspath_prepend(Path(__file__).parents[3])
    recipe = import_module(f"scripts.training.{name}").RECIPE
    shapes = [(1, 1, 64, 64)] if name == "page_map" else [(1, 3, 64, 128), (1, 2, 1, 16)]
    inputs = [torch.rand(shape, generator=torch.manual_seed(0)) for shape in shapes]
    net = recipe.network()
    import_module("scripts.training.shipped").restore(net, name)
    shipped = session(name, False).run(
        None, dict(zip(recipe.inputs, (each.numpy() for each in inputs), strict=True))
    )
    assert np.allclose(net(*inputs)[0].detach().numpy(), shipped[0], atol=0.01)
