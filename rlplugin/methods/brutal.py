"""Karadeniz's brutal algorithm: whiten everything in a rectangle around each rule."""

from rlplugin.methods import Detection, Method, Values, exam_sheet
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    return exam_sheet.remove(page, values, exam_sheet.rectangles(page, values), margin=None)


METHOD = Method(
    "brutal",
    "Whitens a band over each evenly spaced rule, writing included (Karadeniz)",
    detect,
    exam_sheet.parameters(window_start=5, window_end=7, slack=0.0),
    horizontal_only=True,
)
