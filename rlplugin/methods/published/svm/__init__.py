"""Two support vector machines on projection profiles.

After Kumar and Doermann, "Fast Rule-line Removal using Integral Images and Support Vector Machines".

Departures from the paper:
- Pages are brought to 300 dpi, and grey ones cut at half of the darkest nearby ink.
- The machines know horizontal lines, and run again on the transposed page.
- It gives no kernel constants and no way to estimate lines. Both are ours.
- Training points are selected in the kernel's space, and weighted so that rare shapes do not outvote usual
  ones. Orthogonal matching pursuit then thins the support vectors, so that every model is as fast.
- Through a window of 8 pixels a flat stroke is a rule, so the paper cuts Arabic joins all over the page. With
  `refine`, only ink within 3 pixels of a checked line can go, and the second machine gets six more features
  that say how the ink lies on that line.
"""

from pathlib import Path

from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.pixelwise import scaling
from rlplugin.methods.published.common.pixelwise.band import band_of, find_lines
from rlplugin.methods.published.common.pixelwise.model_files import MODEL, ModelFile
from rlplugin.methods.published.svm import quadrants, stages
from rlplugin.methods.published.svm.classifier import Classifier

SHIPPED = Path(__file__).with_name("model.npz")


def detect(page: Page, values: Values) -> Detection:
    model, refine = ModelFile(Path(values["model"] or SHIPPED), "svm"), values["refine"]
    first = Classifier.read(model, "rule_only", quadrants.count(quadrants.RULE_ONLY_SIZES))
    length = quadrants.count(quadrants.MIXED_SIZES) + refine * quadrants.PLACEMENT_FEATURES
    second = Classifier.read(model, "placed" if refine else "mixed", length)

    ink = scaling.model_ink(page)
    rule_only = stages.rule_only(ink, first, values["rule_only_threshold"])
    centrelines = find_lines(ink, rule_only)
    rule, mixed = stages.split(rule_only, band_of(centrelines, ink), refine)
    rule[mixed.y, mixed.x] = stages.decide_mixed(ink, mixed, second, refine) > values["mixed_threshold"]
    return scaling.detection(page, ink, rule, centrelines)


METHOD = Method(
    "svm",
    "Two support vector machines on projection profiles (Kumar and Doermann)",
    detect,
    (
        Parameter("rule_only_threshold", 0.0, -1.0, 1.0, "of the first stage; higher finds fewer lines"),
        Parameter("mixed_threshold", 0.0, -1.0, 1.0, "of the second stage; higher keeps more ink"),
        Parameter("refine", True, help="erase only along lines, and tell the second stage where they lie"),
        MODEL,
    ),
    horizontal_only=True,
)
