"""Karadeniz's line iterator: walk along each rule, and whiten the columns with little ink."""

from rlplugin.methods import Detection, Method, Values, exam_sheet
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    return exam_sheet.remove(page, values, lambda top, bottom: (top, bottom), margin=2)


METHOD = Method(
    "iterator",
    "Whitens the columns with little ink in a window that moves along each rule (Karadeniz)",
    detect,
    (exam_sheet.LINE_THICKNESS, *exam_sheet.parameters(window_start=2, window_end=6, slack=1.0)),
    horizontal_only=True,
)
