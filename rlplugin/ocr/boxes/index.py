"""Finds what lies in a rectangle without looking at everything on the page."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import median
from typing import Generic, TypeVar

from rlplugin.ocr.reading import Box

ItemT = TypeVar("ItemT")

_TILE = 5  # A tile's side, in the shorter sides of a typical box.
_MOST_TILES = 64  # Along the extent of all boxes, so that one huge box costs little.
_SAMPLE = 50  # Boxes that tell the typical size.


class BoxIndex(Generic[ItemT]):
    """Answers are in the order that the entries were given."""

    def __init__(self, entries: Iterable[tuple[Box, ItemT]]) -> None:
        self._entries = list(entries)
        boxes = [box for box, _ in self._entries] or [Box()]
        self._extent = Box.around(boxes)
        typical = median(min(box.width, box.height) for box in boxes[:: 1 + len(boxes) // _SAMPLE])
        longest = max(self._extent.width, self._extent.height)
        side = self._side = int(max(1, _TILE * typical, longest / max(_MOST_TILES, len(boxes) ** 0.5)))
        self._tiles: dict[tuple[int, int], list[int]] = defaultdict(list)
        for number, ((left, top, right, bottom), _) in enumerate(self._entries):
            for x in range(left // side, right // side + 1):
                for y in range(top // side, bottom // side + 1):
                    self._tiles[x, y].append(number)

    def touching(self, box: Box) -> list[ItemT]:
        left, top, right, bottom = box
        return [
            item
            for own, item in self._near(box)
            if own[0] <= right and left <= own[2] and own[1] <= bottom and top <= own[3]
        ]

    def centred_in(self, box: Box) -> list[ItemT]:
        return [item for own, item in self._near(box) if box.holds(own)]

    def _near(self, box: Box) -> list[tuple[Box, ItemT]]:
        (left, top, right, bottom), extent, side, tiles = box, self._extent, self._side, self._tiles
        numbers: set[int] = set()
        for x in range(max(left, extent[0]) // side, min(right, extent[2]) // side + 1):
            for y in range(max(top, extent[1]) // side, min(bottom, extent[3]) // side + 1):
                numbers.update(tiles.get((x, y), ()))
        return [self._entries[number] for number in sorted(numbers)]
