"""Ruling is the ink whose window a linear subspace, learnt from blank ruled paper, reconstructs well.

After Abd-Almageed, Kumar and Doermann, "Page Rule-Line Removal using Linear Subspaces in Monochromatic
Handwritten Arabic Documents", as Kumar and Doermann outline it.

Departures from those outlines:
- It learns from the ruling of each pair whose window holds no writing, in place of blank pages.
- They give neither the subspace's size nor the limit. Training picks those with the best F1.
- A flat stroke is reconstructed as well as a rule, and a frayed rule badly. So with `refine`, only ink within
  3 pixels of a checked line can go, and `line_threshold` holds for ink that stays within it.
"""

from pathlib import Path

import numpy as np

from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.pixelwise import scaling
from rlplugin.methods.published.common.pixelwise.band import band_of, find_lines
from rlplugin.methods.published.common.pixelwise.model_files import MODEL, ModelFile
from rlplugin.methods.published.subspace.model import Subspace

SHIPPED = Path(__file__).with_name("model.npz")
# In pixels at 300 dpi.
_FRAYED_EDGE = 1.5
_CLEAR_OF_WRITING = 24


def detect(page: Page, values: Values) -> Detection:
    subspace = Subspace.read(ModelFile(Path(values["model"] or SHIPPED), "subspace"))
    ink = scaling.model_ink(page)
    errors = subspace.error_map(ink)
    rule = errors < values["threshold"]
    centrelines = find_lines(ink, rule)
    if values["refine"]:
        band = band_of(centrelines, ink)
        # Ink that stays within its line is likelier ruling, so it may be reconstructed less well.
        within = (band.overshoot <= _FRAYED_EDGE) | (band.clearance > _CLEAR_OF_WRITING)
        allowed = np.where(within, values["line_threshold"], values["threshold"])
        rule = np.zeros_like(ink)
        rule[band.y, band.x] = errors[band.y, band.x] < allowed
    return scaling.detection(page, ink, rule, centrelines)


METHOD = Method(
    "subspace",
    "Reconstruction error in a subspace of moments (Abd-Almageed, Kumar and Doermann)",
    detect,
    (
        Parameter("threshold", 1.0, 0.2, 3.0, "the most error in ruling, as a multiple of the model's limit"),
        Parameter(
            "line_threshold", 4.0, 0.2, 10.0, "the same for ink that stays within a line; needs refine"
        ),
        Parameter("refine", True, help="erase only along lines, and allow more error there"),
        MODEL,
    ),
    horizontal_only=True,
)
