"""The default method."""

import cv2
import numpy as np

from rlplugin.lines import Line
from rlplugin.methods import Detection, Method, Values
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    ink = page.ink.view(np.uint8)
    long_runs = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, int(page.dpi / 3) | 1), np.uint8))
    tall_runs = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((int(page.dpi / 40) | 1, 1), np.uint8))
    boxes = cv2.connectedComponentsWithStats(long_runs)[2][1:].tolist()
    lines = [Line(((x, y + h / 2), (x + w, y + h / 2)), area / w, "ruling") for x, y, w, h, area in boxes]
    return Detection(lines, long_runs > tall_runs)


METHOD = Method("auto", "The default", detect, horizontal_only=True)
