"""What `brutal`, `majority` and `iterator` share: erasing within a window around each rule."""

from dataclasses import dataclass

import numpy as np

from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.centrelines import REFERENCE_DPI, Centreline, detection
from rlplugin.methods.published.exam_sheets import finding

_LINE_THICKNESS = 5
_RECTANGLE_INCHES = 0.5
_LOOK_PAST_RULE = 2  # Rows, in which a refined window sees the writing.


@dataclass(frozen=True)
class WindowEraser:
    """start, end: the paper's rows above and below the line.

    axis_aligned: whether the window is a rectangle, or moves along the line.
    voting: whether a column with more ink than a rule would have is writing, and stays.
    """

    start: int
    end: int
    axis_aligned: bool
    voting: bool

    def method(self, name: str, summary: str) -> Method:
        thickness = Parameter(
            "line_thickness", _LINE_THICKNESS, 1, 15, "most ink in a column of rule, at 300 dpi"
        )
        parameters = (
            *([thickness] if self.voting else []),
            Parameter("window_start", self.start, 0, 15, "rows above the line, at 300 dpi"),
            Parameter("window_end", self.end, 0, 15, "rows below the line, at 300 dpi"),
            Parameter("refine", True, help="follow and check each line, and fit the sizes to its thickness"),
        )
        return Method(name, summary, self._detect, parameters, horizontal_only=True)

    def _detect(self, page: Page, values: Values) -> Detection:
        pixel = page.dpi / REFERENCE_DPI
        thickness = values.get("line_thickness", _LINE_THICKNESS)
        asked = np.array([thickness, values["window_start"], values["window_end"]]) * pixel
        if values["refine"]:
            centrelines = finding.followed_rules(page)
            # The paper's sizes suit its own sheet. Here they stand for what each rule measures.
            change = asked - np.array([_LINE_THICKNESS, self.start, self.end]) * pixel
            sizes = [self._measured(centreline, pixel) + change[:, None] for centreline in centrelines]
            width = max(1, round(_RECTANGLE_INCHES * page.dpi))
        else:
            asked[0] = max(1, round(asked[0]))
            centrelines = finding.straight_rules(page, int(asked[0]))
            sizes, width = [asked] * len(centrelines), page.ink.shape[1]

        mask = np.zeros(page.ink.shape, bool)
        for centreline, (most, above, below) in zip(centrelines, sizes, strict=True):
            top, bottom = centreline.y - above, centreline.y + below
            if self.axis_aligned:
                top, bottom = (
                    _per_rectangle(np.minimum, top, width),
                    _per_rectangle(np.maximum, bottom, width),
                )
            rows, inked = _window(page.ink, centreline.x, top, bottom)
            if self.voting:
                inked &= inked.sum(axis=0) <= most
            mask[rows[inked], np.broadcast_to(centreline.x, rows.shape)[inked]] = True
        return detection(page, centrelines, mask)

    def _measured(self, centreline: Centreline, pixel: float) -> np.ndarray:
        """The most ink, and the rows above and below, that suit each column of a followed rule."""
        most = centreline.thickness + centreline.roughness + (pixel if self.voting else pixel / 2)
        reach = (most - 1) / 2 + (_LOOK_PAST_RULE * max(1, pixel) if self.voting else 0)
        return np.array([most, reach, reach])


def _per_rectangle(extreme: np.ufunc, rows: np.ndarray, width: int) -> np.ndarray:
    return extreme.reduceat(rows, np.arange(0, len(rows), width))[np.arange(len(rows)) // width]


def _window(
    ink: np.ndarray, x: np.ndarray, top: np.ndarray, bottom: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The rows from top to bottom in each column, and which of them hold ink."""
    first, last = (
        np.maximum(np.rint(top), 0).astype(int),
        np.minimum(np.rint(bottom), len(ink) - 1).astype(int),
    )
    rows = first + np.arange((last - first).max() + 1)[:, None]
    return rows, ink[np.minimum(rows, len(ink) - 1), x] & (rows <= last)
