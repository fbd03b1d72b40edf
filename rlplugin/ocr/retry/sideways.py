"""Finds type that runs up or down the page, such as a narrow column's heading or a stamped number."""

from collections.abc import Sequence

import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box
from rlplugin.ocr.retry.entries import Entry
from rlplugin.ocr.survey.borders import connected
from rlplugin.ocr.survey.glyphs import Glyphs

_WIDEST = 2.2  # In heights of the text: a letter on its side.
_GAP = 0.6  # In the letters' own heights.
_FEWEST = 4  # Letters.


def sideways_entries(glyphs: Glyphs, entries: Sequence[Entry], height: float) -> list[Entry]:
    """Of the `entries` that are one letter long, those that stand as close as letters in a word."""
    lone = [entry for entry in entries if len(entry.marks) < 4 and entry.box.width < _WIDEST * height]
    index = BoxIndex((entry.box, entry) for entry in lone)

    def neighbours(entry: Entry) -> list[Entry]:
        return index.touching(entry.box.grown(-entry.box.width / 4, _GAP * entry.box.width))

    stacks = (
        stack for stack in connected(lone, neighbours) if _lie_on_their_sides([each.box for each in stack])
    )
    joined = (Entry.of(np.concatenate([each.marks for each in stack]), glyphs) for stack in stacks)
    return [entry for entry in joined if entry.box.width < _WIDEST * height]


def _lie_on_their_sides(boxes: Sequence[Box]) -> bool:
    """A column of digits can be as close, but those are higher than wide."""
    return len(boxes) >= _FEWEST and sum(box.width > box.height for box in boxes) > 0.6 * len(boxes)
