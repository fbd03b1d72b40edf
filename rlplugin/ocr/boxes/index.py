"""Finds what lies in a rectangle without looking at everything on the page."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from statistics import median
from typing import Generic, TypeVar

from rlplugin.ocr.reading import Box

ItemT = TypeVar("ItemT")

_TILE = 5  # A tile's side, in the shorter sides of a typical box.
_MOST_TILES = 256  # Along the extent of all boxes, so that one huge box costs little.


class BoxIndex(Generic[ItemT]):
    def __init__(self, entries: Iterable[tuple[Box, ItemT]]) -> None:
        self._entries = list(entries)
        boxes = [box for box, _ in self._entries] or [Box()]
        self._extent = Box.around(boxes)
        typical = median(min(right - left, bottom - top) for left, top, right, bottom in boxes)
        longest = max(self._extent.width, self._extent.height)
        self._side = int(max(1, _TILE * typical, longest / _MOST_TILES))
        self._tiles: dict[tuple[int, int], list[int]] = defaultdict(list)
        for number, (box, _) in enumerate(self._entries):
            for tile in self._tiles_under(*box):
                self._tiles[tile].append(number)

    def touching(self, box: Box) -> list[ItemT]:
        return [item for own, item in self._near(box) if box.touches(own)]

    def centred_in(self, box: Box) -> list[ItemT]:
        return [item for own, item in self._near(box) if box.holds(own)]

    def _near(self, box: Box) -> list[tuple[Box, ItemT]]:
        """In the order that they were given."""
        (left, top, right, bottom), extent = box, self._extent
        tiles = self._tiles_under(
            max(left, extent.left), max(top, extent.top), min(right, extent.right), min(bottom, extent.bottom)
        )
        numbers = {number for tile in tiles if tile in self._tiles for number in self._tiles[tile]}
        return [self._entries[number] for number in sorted(numbers)]

    def _tiles_under(self, left: int, top: int, right: int, bottom: int) -> Iterator[tuple[int, int]]:
        side = self._side
        return product(range(left // side, right // side + 1), range(top // side, bottom // side + 1))
