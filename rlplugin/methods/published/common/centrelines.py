"""A horizontal line column by column, as the published methods describe it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.geometry.lines import Line
from rlplugin.geometry.runs import Runs
from rlplugin.image.page import Page
from rlplugin.methods import Detection

# Settings in pixels are stated for this resolution, and scale with the page's.
REFERENCE_DPI = 300
THICKEST_RULE_INCHES = 0.04
_BLUR_INCHES = 0.006
_COLUMNS_PER_POINT = 64


@dataclass(frozen=True, eq=False)
class Centreline:
    """The line's centre `y` in each of the consecutive columns `x`, and its thickness.

    `roughness` is how many rows its own ragged edges may overhang that band, in each column.
    """

    x: np.ndarray
    y: np.ndarray
    thickness: float
    roughness: np.ndarray | float = 0

    def meets(self, runs: Runs) -> np.ndarray:
        """The run that touches the line in each column."""
        return runs.at(self.x, self.y, self.thickness / 2)

    def overhang(self, runs: Runs, met: np.ndarray) -> np.ndarray:
        """How far the run met in each column sticks out of the line's band."""
        return np.abs(runs.centre[met] - self.y) + (runs.length[met] - self.thickness) / 2

    def covers(self, other: "Centreline") -> bool:
        """Whether the other centreline is a part of this one."""
        shared = other.x[(self.x[0] <= other.x) & (other.x <= self.x[-1])]
        apart = np.abs(self.y[shared - self.x[0]] - other.y[shared - other.x[0]])
        return bool(np.count_nonzero(apart <= self.thickness) > 0.8 * len(other.x))

    def line(self) -> Line:
        picked = np.linspace(0, len(self.x) - 1, 2 + len(self.x) // _COLUMNS_PER_POINT).astype(int)
        points = zip(self.x[picked].astype(float).tolist(), self.y[picked].round(2).tolist(), strict=True)
        return Line(tuple(points), float(self.thickness))


def erase_runs(
    page: Page, runs: Runs, centrelines: Sequence[Centreline], choose: Callable[[Centreline], np.ndarray]
) -> Detection:
    """The centrelines as lines, and as a mask the runs that `choose` picks along each."""
    chosen = np.zeros(len(runs.x), bool)
    for centreline in centrelines:
        chosen[choose(centreline)] = True
    return detection(page, centrelines, runs.mask(chosen))


def detection(page: Page, centrelines: Sequence[Centreline], mask: np.ndarray) -> Detection:
    """On a grey page the mask also takes the rules' blurred edges, which are too light to count as ink."""
    if centrelines and not page.bilevel:
        rows = 2 * max(1, round(_BLUR_INCHES * page.dpi)) + 1
        mask |= cv2.dilate(mask.view(np.uint8), np.ones((rows, 1), np.uint8)).view(bool) > page.ink
    return Detection([centreline.line() for centreline in centrelines], mask)
