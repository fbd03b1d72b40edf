"""Karadeniz's brutal algorithm: whiten everything in a rectangle around each rule."""

from rlplugin.methods.published.exam_sheets.rectangles import WindowEraser

METHOD = WindowEraser(start=5, end=7, axis_aligned=True, voting=False).method(
    "brutal", "Whitens a band over each rule, writing included (Karadeniz)"
)
