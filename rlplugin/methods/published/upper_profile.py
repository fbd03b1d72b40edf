"""Kavallieratou, Lopresti and Chen: rules from the upper profile, one after another down the page.

Departures from the paper:
- It gives the zone no height. Here it reaches 0.02 inch to each side, and nothing thicker is a rule.
- After a failed test the search moves down by the offset, so that a heading hides no rule below it.
- With `refine`, the profile holds only thin runs, is 0.15 inch deep and lies along the skew. Writing above a
  rule then does not hide it, and the profile does not fall through a break. It has fewer points, so 1/(2n) is
  enough.
"""

from collections.abc import Iterator

import numpy as np

from rlplugin.geometry.runs import NONE, Runs
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.centrelines import (
    REFERENCE_DPI,
    THICKEST_RULE_INCHES,
    Centreline,
    erase_runs,
)
from rlplugin.methods.published.common.following import Follower

_ZONES = 5
_ZONE_HEIGHT_INCHES = 0.02
_DEPTH_INCHES = 0.15


def detect(page: Page, values: Values) -> Detection:
    runs = Runs.of(page.ink)
    if values["refine"]:
        centrelines = _followed_rules(Follower(runs, page.dpi), values)
    else:
        centrelines = list(_straight_rules(runs, page.dpi, values))

    def short_runs(centreline: Centreline) -> np.ndarray:
        met = centreline.meets(runs) if values["refine"] else runs.at(centreline.x, centreline.y)
        return met[
            runs.length[met]
            <= centreline.thickness + centreline.roughness + round(values["slack"] * page.dpi / REFERENCE_DPI)
        ]

    return erase_runs(page, runs, centrelines, short_runs)


def _straight_rules(runs: Runs, dpi: float, values: Values) -> Iterator[Centreline]:
    """The paper's loop: test the profile, draw the line, blank the page down to it, and repeat."""
    x = np.arange(runs.shape[1])
    floor = 0
    while len(flat := _flat_points(runs, profile := runs.first_from(x, floor))):
        position = max(floor, _commonest(runs.top[flat]))
        thickness = _commonest(runs.length[flat[np.maximum(runs.top[flat], floor) == position]])
        if _present(runs, flat, position, dpi, values["n"]) and thickness <= THICKEST_RULE_INCHES * dpi:
            zones = np.array_split(profile, _ZONES)
            left, right = (_point(runs, _flat_points(runs, zones[end]), thickness) for end in (0, -1))
            if NONE not in (left, right):
                yield _collinear(runs, left, right, thickness)
        floor = position + round(values["offset"] * min(thickness, THICKEST_RULE_INCHES * dpi))


def _followed_rules(follower: Follower, values: Values) -> list[Centreline]:
    """The same loop on a shallow profile of thin runs, so that writing and wear hide no rule."""
    runs, dpi = follower.runs.only(follower.thin), follower.dpi
    x = np.arange(runs.shape[1])
    depth = _DEPTH_INCHES * dpi
    levels = runs.centre - follower.slope * runs.x
    floor, bottom = levels.min() - 1, levels[:NONE].max(initial=-np.inf)
    while floor <= bottom:
        flat = _flat_points(runs, runs.first_from(x, floor + follower.slope * x))
        flat = flat[levels[flat] < floor + depth]
        floor += depth / 3
        if not len(flat):
            continue
        position = _commonest(levels[flat])
        # A shallow profile does not fall through the breaks of a worn rule, so it has fewer points.
        if not _present(follower.runs, flat, position + follower.slope * x, dpi, 2 * values["n"]):
            continue
        on = flat[np.abs(levels[flat] - position) <= 1]
        thickness = _commonest(runs.length[on])
        on = on[runs.length[on] == thickness]
        if len(on) > 1 and follower.follow(_collinear(runs, on[0], on[-1], thickness, between=True)):
            floor = max(floor, position + values["offset"] * thickness)
    return follower.rules()


def _present(runs: Runs, flat: np.ndarray, position: np.ndarray | float, dpi: float, n: float) -> bool:
    """Enough of the profile is flat; or, for a rule with fuzzy edges, a zone has ink in every column."""
    x = np.arange(runs.shape[1])
    return len(flat) > len(x) / n or NONE not in runs.at(x, position, _ZONE_HEIGHT_INCHES * dpi)


def _flat_points(runs: Runs, profile: np.ndarray) -> np.ndarray:
    """The runs of a profile that start within one row of their right-hand neighbour."""
    return profile[:-1][(np.abs(np.diff(runs.top[profile])) <= 1) & (profile[:-1] != NONE)]


def _commonest(numbers: np.ndarray) -> int:
    whole = np.rint(numbers).astype(int)
    return int(whole.min() + np.bincount(whole - whole.min()).argmax())


def _point(runs: Runs, flat: np.ndarray, thickness: int) -> int:
    """A zone's first run of the rule's thickness, in the row where most of its profile lies."""
    rows = runs.top[flat]
    fitting = flat[(rows == _commonest(rows)) & (runs.length[flat] == thickness)] if len(flat) else flat
    return fitting[0] if len(fitting) else NONE


def _collinear(runs: Runs, left: int, right: int, thickness: int, between: bool = False) -> Centreline:
    """The points whose determinant with the centres of two runs is zero."""
    (x1, x2), (y1, y2) = runs.x[[left, right]], runs.centre[[left, right]]
    x = np.arange(x1, x2 + 1) if between else np.arange(runs.shape[1])
    return Centreline(x, (y2 * (x - x1) - y1 * (x - x2)) / (x2 - x1), thickness)


METHOD = Method(
    "upper-profile",
    "Rules found from the upper profile; short runs erased (Kavallieratou, Lopresti and Chen)",
    detect,
    (
        Parameter("n", 4.0, 1, 20, "a rule is present if over 1 / n of the profile is flat"),
        Parameter("slack", 2, 0, 6, "pixels by which an erased run may exceed the thickness, at 300 dpi"),
        Parameter("offset", 5.0, 1, 10, "thicknesses below a rule at which the next profile starts"),
        Parameter("refine", True, help="see past writing, follow each rule through bends, and check it"),
    ),
    horizontal_only=True,
)
