"""What has been removed from a normalised page so far."""

from collections.abc import Callable

import cv2
import numpy as np

from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.geometry.lines import Line
from rlplugin.methods import Detection
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage

_COARSE = 4  # The normalised page's pixels to one of the plane that notes where removed lines ran.


class Progress:
    """remainder: the share that stays of each of the normalised page's pixels, from 0 to 255.

    charts: they stay, though a line that ends close by may reach into one.
    """

    def __init__(self, normalised: NormalisedPage, caution: float) -> None:
        self.normalised, self.caution = normalised, caution
        self.remainder = np.full(normalised.tone.shape, 255, np.uint8)
        self.charts: list[Area] = []
        self.find_checkboxes: Callable[[], list[SeenCheckbox]] = list
        self._lines: list[tuple[np.ndarray, float, str]] = []
        self._done = np.zeros(np.array(normalised.tone.shape) // _COARSE + 1, np.uint8)

    def add(self, course: np.ndarray, thickness: float, kind: str = "unknown") -> None:
        """Note a removed line, given by its (x, y) points on the normalised page."""
        corners = (
            cv2.approxPolyDP(course.astype(np.float32), 0.5, closed=False)[:, 0]
            if len(course) > 2
            else course
        )
        corners = corners if len(corners) > 1 else course[[0, -1]]
        self._lines.append((corners, thickness, kind))
        cv2.polylines(
            self._done, [(corners // _COARSE).astype(np.int32)], False, 1, 2 + int(thickness // _COARSE)
        )

    def ends(self) -> tuple[np.ndarray, list[float]]:
        """Both ends of each removed line as whole (x, y), and the line's thickness for each."""
        points = [corners[end] for corners, *_ in self._lines for end in (0, -1)]
        return np.round(points).astype(int), [thickness for _, thickness, _ in self._lines for _ in range(2)]

    def share_done(self, points: np.ndarray) -> float:
        """How many of these points lie on removed lines."""
        x, y = np.clip(points // _COARSE, 0, np.array(self._done.shape[::-1]) - 1).astype(int).T
        return float(self._done[y, x].mean())

    def detection(self) -> Detection:
        """On the page, in its own pixels."""
        charts = [chart.moved(self.normalised.points_on_page) for chart in self.charts]
        for chart in self.charts:
            self.remainder[chart.window] = 255
        if not self._lines:
            return Detection(
                (), np.zeros(self.normalised.page.grey.shape, bool), None, self.find_checkboxes, charts
            )
        points = iter(
            self.normalised.points_on_page(np.vstack([corners for corners, *_ in self._lines], dtype=float))
            .round(2)
            .tolist()
        )
        lines = [
            Line(
                tuple(tuple(next(points)) for _ in corners), round(thickness / self.normalised.zoom, 2), kind
            )
            for corners, thickness, kind in self._lines
        ]
        remainder = self.normalised.remainder_on_page(self.remainder)
        return Detection(
            sorted(lines, key=lambda line: line.points[0][::-1]),
            remainder < 255,
            remainder,
            self.find_checkboxes,
            charts,
        )
