"""Karadeniz's majority voting: in a rectangle around each rule, whiten the columns with little ink."""

from rlplugin.methods.published.exam_sheets.rectangles import WindowEraser

METHOD = WindowEraser(start=5, end=7, axis_aligned=True, voting=True).method(
    "majority", "Whitens the columns with little ink in a rectangle over each rule (Karadeniz)"
)
