"""Finds type that runs up or down the page, such as a narrow column's heading or a stamped number."""

from collections.abc import Sequence

import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import connected
from rlplugin.ocr.survey.glyphs import Glyphs

_WIDEST = 2.2  # In heights of the text: a letter on its side.
_GAP = 0.6  # In the letters' own heights.
_FEWEST = 4  # Letters.


def sideways_entries(glyphs: Glyphs, entries: Sequence[np.ndarray], height: float) -> list[list[int]]:
    """Of the `entries` that are one letter long, those that stand as close as letters in a word."""
    lone = {
        tuple(entry.tolist()): box
        for entry in entries
        if len(entry) < 3 and (box := Box.around(map(glyphs.box, entry))).width < _WIDEST * height
    }
    index = BoxIndex((box, entry) for entry, box in lone.items())

    def neighbours(entry: tuple[int, ...]) -> list[tuple[int, ...]]:
        return index.touching(lone[entry].grown(-lone[entry].width / 4, _GAP * lone[entry].width))

    return [
        [number for entry in stack for number in entry]
        for stack in connected(list(lone), neighbours)
        if _lie_on_their_sides([glyphs.box(entry[0]) for entry in stack])
        and Box.around(lone[entry] for entry in stack).width < _WIDEST * height
    ]


def _lie_on_their_sides(boxes: Sequence[Box]) -> bool:
    """A column of digits can be as close, but those are higher than wide."""
    return len(boxes) >= _FEWEST and sum(box.width > box.height for box in boxes) > 0.6 * len(boxes)
