"""Karadeniz's line iterator: walk along each rule, and whiten the columns with little ink."""

from rlplugin.methods.published.exam_sheets.rectangles import WindowEraser

METHOD = WindowEraser(start=2, end=6, axis_aligned=False, voting=True).method(
    "iterator", "Whitens the columns with little ink in a window that moves along each rule (Karadeniz)"
)
