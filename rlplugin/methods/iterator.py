"""Karadeniz's line iterator: walk along each rule, and whiten the columns with little ink."""

from rlplugin.methods import Detection, Method, Values, exam_sheet
from rlplugin.methods.tracks import Track
from rlplugin.page import Page


def _along_the_line(track: Track, above: float, below: float) -> exam_sheet.Window:
    return track.y - above, track.y + below


def detect(page: Page, values: Values) -> Detection:
    return exam_sheet.remove(page, values, _along_the_line, margin=2)


METHOD = Method(
    "iterator",
    "Whitens the columns with little ink in a window that moves along each rule (Karadeniz)",
    detect,
    (exam_sheet.LINE_THICKNESS, *exam_sheet.parameters(window_start=2, window_end=6, slack=1.0)),
    horizontal_only=True,
)
