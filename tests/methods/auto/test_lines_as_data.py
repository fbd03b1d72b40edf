import numpy as np
import pytest

from drawing import ROWS, clean, rules, share, text, twin, verticals
from rlplugin.synthesis.rules import RuleStyle

SHAPE = (1300, 1500)
LAYERS = {
    "ruling": rules(range(100, 600, 90), shape=SHAPE),
    "form": rules([700, 790, 880, 970], shape=SHAPE, left=200, right=1100)
    | verticals([201, 650, 1098], 699, 972, shape=SHAPE)
    | rules([1220], shape=SHAPE, left=300, right=1000),
    "underline": rules([1107], shape=SHAPE, left=200, right=690),
}
WRITING = (
    text("Notes on ruled paper", 150, 187, shape=SHAPE)
    | text("Apples", 230, 760, shape=SHAPE)
    | text("A heading with its line under it", 200, 1100, 40, SHAPE)
    | text("Name:", 150, 1220, shape=SHAPE)
)
PAGE = WRITING | LAYERS["ruling"] | LAYERS["form"] | LAYERS["underline"]


@pytest.mark.parametrize("thickness", [3, 5])
def test_points_and_thickness(thickness):
    lines = clean(twin() | rules(style=RuleStyle("solid", thickness, 0))).lines
    assert len(lines) == len(ROWS)
    for line, y in zip(lines, ROWS, strict=True):
        points = np.array(line.points)
        assert points[[0, -1], 0] == pytest.approx([30, 1469], abs=3)
        assert points[:, 1] == pytest.approx(y, abs=1)
        assert line.thickness == pytest.approx(thickness, abs=0.6)


def test_kinds():
    kinds = [line.kind for line in clean(PAGE).lines]
    assert {kind: kinds.count(kind) for kind in LAYERS} == {"ruling": 6, "form": 8, "underline": 1}


@pytest.mark.parametrize("kept", LAYERS)
def test_keep(kept):
    mask = clean(PAGE, keep=kept).mask
    for kind, layer in LAYERS.items():
        assert share(mask, layer) == 0 if kind == kept else share(mask, layer) > 0.95


def test_a_margin_and_graph_paper_are_ruling():
    for extra in (verticals([70]), verticals(range(70, 1450, 84))):
        assert {line.kind for line in clean(twin() | rules() | extra).lines} == {"ruling"}
