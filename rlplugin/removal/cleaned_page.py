"""A page before and after removal, and what kind of page it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from PIL import Image

from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.geometry.lines import Line
from rlplugin.geometry.shading import is_striped, shaded_edges
from rlplugin.removal.blanking import without_checkboxes
from rlplugin.removal.pipeline import Result

# Ruled paper; a page with boxes, borders or tinted rows; any other.
PageKind = Literal["ruled", "form", "plain"]

_RULES_FOR_EACH_BORDER = 8  # A stray piece of line does not make a form of ruled paper.


@dataclass(frozen=True, eq=False)
class CleanedPage:
    """raw, image: the page with its lines and checkboxes, and without. erased: the pixels that differ.

    lines: those that were removed, and the edges of tints, which part a table as lines do.
    """

    raw: Image.Image
    image: Image.Image
    erased: np.ndarray
    lines: tuple[Line, ...]
    kind: PageKind
    checkboxes: tuple[SeenCheckbox, ...] = ()
    charts: tuple[Area, ...] = ()

    @classmethod
    def of(cls, raw: Image.Image, removal: Result[Image.Image]) -> CleanedPage:
        image, erased = removal.image, removal.mask
        if checkboxes := removal.find_checkboxes():
            image, painted = without_checkboxes(image, [each.area for each in checkboxes])
            erased = erased | painted
        edges = (
            edge
            for edge in shaded_edges(image)
            if not any(chart.share_of(np.array(edge.points)) for chart in removal.charts)
        )
        lines = (*removal.lines, *edges)
        return cls(raw, image, erased, lines, _kind(lines), checkboxes, removal.charts)

    def with_letters(self, letters: Sequence[SeenCheckbox]) -> CleanedPage:
        """With the ink of these, which are no checkboxes after all."""
        if not letters:
            return self
        image, erased = self.image.copy(), self.erased.copy()
        for area in (each.area.grown((each.area.bottom - each.area.top) / 2) for each in letters):
            image.paste(self.raw.crop(area), area[:2])
            erased[area.window] = False
        checkboxes = tuple(each for each in self.checkboxes if each not in letters)
        return replace(self, image=image, erased=erased, checkboxes=checkboxes)

    def erased_share(self, box: Sequence[int]) -> float:
        """Of the pixels in (left, top, right, bottom)."""
        left, top, right, bottom = (max(0, edge) for edge in box)
        inside = self.erased[top:bottom, left:right]
        return int(np.count_nonzero(inside)) / max(1, inside.size)


def _kind(lines: Sequence[Line]) -> PageKind:
    kinds = Counter(line.kind for line in lines)
    if kinds["ruling"] > _RULES_FOR_EACH_BORDER * kinds["form"]:
        return "ruled"
    return "form" if kinds["form"] or is_striped(lines) else "plain"
