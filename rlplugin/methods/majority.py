"""Karadeniz's majority voting: in a rectangle around each rule, whiten the columns with little ink."""

from rlplugin.methods import Detection, Method, Values, exam_sheet
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    return exam_sheet.remove(page, values, exam_sheet.rectangles(page, values), margin=2)


METHOD = Method(
    "majority",
    "Whitens the columns with little ink in a rectangle over each rule (Karadeniz)",
    detect,
    (exam_sheet.LINE_THICKNESS, *exam_sheet.parameters(window_start=5, window_end=7, slack=1.0)),
    horizontal_only=True,
)
