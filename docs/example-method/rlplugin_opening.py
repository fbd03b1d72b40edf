"""A method for rlplugin: a line is ink that runs a long way, except where a stroke crosses it."""

from collections.abc import Mapping

import cv2
import numpy as np

import rlplugin


def runs_of(ink: np.ndarray, rows: int, columns: int) -> np.ndarray:
    """The ink in which a box of that size fits."""
    box = np.ones((rows | 1, columns | 1), np.uint8)
    return cv2.morphologyEx(ink.astype(np.uint8), cv2.MORPH_OPEN, box)


def detect(page: rlplugin.Page, values: Mapping[str, float]) -> rlplugin.Detection:
    per_mm = page.dpi / 25.4
    long = runs_of(page.ink, 1, round(values["length"] * per_mm))
    tall = runs_of(page.ink, round(values["stroke"] * per_mm), 1)
    lines = []
    for left, top, width, height, area in cv2.connectedComponentsWithStats(long)[2][1:].tolist():
        y = top + (height - 1) / 2
        lines.append(rlplugin.Line(((left, y), (left + width - 1, y)), thickness=area / width))
    return rlplugin.Detection(lines, mask=long > tall)


@rlplugin.hookimpl
def rlplugin_methods() -> list[rlplugin.Method]:
    parameters = [
        rlplugin.Parameter("length", 12.0, low=2, high=50, help="of the shortest line, in mm"),
        rlplugin.Parameter("stroke", 0.6, low=0.1, high=2, help="ink this tall is writing, in mm"),
    ]
    return [rlplugin.Method("opening", "Long runs of ink", detect, parameters, horizontal_only=True)]
