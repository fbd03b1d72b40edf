"""Removed lines as straight pieces on the deskewed page."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from rlplugin.geometry.lines import Line
from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box

ItemT = TypeVar("ItemT")

_STEEPEST = 0.06  # Slope. A line that is further from horizontal or vertical borders nothing.


@dataclass(frozen=True, eq=False)
class Border:
    """A horizontal one lies at y = `at` from x = `start` to `end`; a vertical one the other way round."""

    at: float
    start: float
    end: float
    vertical: bool = False
    kind: str = "form"

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def box(self) -> Box:
        at, start, end = round(self.at), round(self.start), round(self.end)
        return Box(at, start, at, end) if self.vertical else Box(start, at, end, at)

    def share_of(self, start: float, end: float) -> float:
        """How much of that stretch it runs along."""
        return max(0, min(self.end, end) - max(self.start, start)) / max(1, end - start)


def straightened(lines: Iterable[Line], deskewing: Deskewing, height: float) -> list[Border]:
    """height: of the page's text."""
    borders = []
    for line in lines:
        points = np.array(line.points, float) @ deskewing.matrix.T
        vertical = bool(np.ptp(points[:, 1]) > np.ptp(points[:, 0]))
        along, across = points.T[::-1] if vertical else points.T
        if np.ptp(across) <= _STEEPEST * np.ptp(along) + height / 4:
            ends = float(along.min()), float(along.max())
            borders.append(Border(float(across.mean()), *ends, vertical, line.kind))
    return borders


def joined(borders: Sequence[Border], apart: float, gap: float) -> list[Border]:
    """With one border for the pieces of a broken line, and for the strands of a double one."""
    index = index_of(borders, apart)

    def continuations(border: Border) -> list[Border]:
        reach = border.box.grown(0, gap) if border.vertical else border.box.grown(gap, 0)
        along = replace(border, start=border.start - gap, end=border.end + gap)
        return [
            other
            for other in index.touching(reach)
            if other.vertical == border.vertical and along.share_of(other.start, other.end) > 0
        ]

    def whole(pieces: list[Border]) -> Border:
        lengths = [piece.length + 1 for piece in pieces]
        return replace(
            max(pieces, key=lambda piece: (piece.kind != SHADING, piece.length)),
            at=sum(piece.at * length for piece, length in zip(pieces, lengths, strict=True)) / sum(lengths),
            start=min(piece.start for piece in pieces),
            end=max(piece.end for piece in pieces),
        )

    return [whole(pieces) for pieces in connected(borders, continuations)]


def index_of(borders: Iterable[Border], margin: float) -> BoxIndex[Border]:
    return BoxIndex((border.box.grown(margin, margin), border) for border in borders)


def networks(borders: Sequence[Border], reach: float) -> list[list[Border]]:
    """The groups of horizontal and vertical borders that meet."""
    index = index_of((border for border in borders if border.vertical), reach)
    return connected(borders, lambda border: [] if border.vertical else index.touching(border.box))


def in_line(borders: Iterable[Border], apart: float) -> list[list[Border]]:
    """Parallel borders, in order, grouped by the straight line that they lie on."""
    groups: list[list[Border]] = []
    for border in sorted(borders, key=lambda border: border.at):
        if groups and border.at - groups[-1][0].at <= apart:
            groups[-1].append(border)
        else:
            groups.append([border])
    return groups


def position(borders: Sequence[Border]) -> float:
    """Of borders that are in line."""
    return max(borders, key=lambda border: border.length).at


def cover(borders: Iterable[Border], start: float, end: float) -> float:
    """How much of a stretch these borders, which are in line, run along."""
    return sum(border.share_of(start, end) for border in borders)


def connected(items: Sequence[ItemT], neighbours: Callable[[ItemT], Iterable[ItemT]]) -> list[list[ItemT]]:
    """The groups of items that a chain of neighbours links, in either direction."""
    links = defaultdict(list)
    for item in items:
        for other in neighbours(item):
            links[item].append(other)
            links[other].append(item)
    groups, seen = [], set()
    for first in (item for item in items if item not in seen):
        group = [first]
        seen.add(first)
        for item in group:
            fresh = [other for other in dict.fromkeys(links[item]) if other not in seen]
            seen.update(fresh)
            group += fresh
        groups.append(group)
    return groups
