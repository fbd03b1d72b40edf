"""Tells parts of letters from the lines that they join: an `l` from a comb's tooth, serifs from dashes."""

import numpy as np

from rlplugin.geometry.runs import widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.line_ink import ink_along
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.map.paths import JOINT, MappedLine
from rlplugin.methods.auto.map.refining import LETTER
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage

_STOOD_ON = 0.85  # The share of a row of serifs that has letters on it.
_NO_STEM = 0.95, 0.8  # Mean probabilities that rule it out: with a free end, and between two lines.
_CELL = 0.1, 0.45  # Inches. The width of a comb's cell. The stems of `ll` are closer,
_EQUAL_CELLS = 0.06  # and those of other letters seldom keep a pitch to within this share.


def may_be_a_stem(line: MappedLine, group: list[MappedLine], page_map: PageMap, dpi: float) -> bool:
    """So may any short vertical, unless the map is very sure of it or it is one of an even row."""
    if not line.turns or line.length > thresholds.TALLEST_STEM * dpi:
        return False
    free, tied = _NO_STEM
    if line.probability >= free or (
        line.probability >= tied and all(line.ends_on_a_line(end, page_map) for end in (0, -1))
    ):
        return False
    return not _parts_equal_cells(line, group, dpi)


def _parts_equal_cells(line: MappedLine, group: list[MappedLine], dpi: float) -> bool:
    """Whether it is one of three neighbours that start from one line, at one pitch."""
    ends = line.x[[0, -1]]
    row = [other for other in group if other.turns and np.abs(other.x[[0, -1]] - ends).min() <= JOINT]
    places = np.sort([other.y.mean() for other in row])
    own = int(np.searchsorted(places, line.y.mean()))
    cells = np.diff(places[max(0, own - 2) : own + 3]) * SHRINK / dpi
    fitting = (_CELL[0] < cells) & (cells < _CELL[1])
    return bool((fitting[1:] & (np.abs(np.diff(cells)) < _EQUAL_CELLS * cells[1:])).any())


def may_be_serifs(line: MappedLine, page_map: PageMap, normalised: NormalisedPage) -> bool:
    """The map carries a dashed line on through the feet of the words beside it, but with doubt."""
    if (
        line.turns
        or line.probability >= max(thresholds.SURE_GROUP)
        or line.length > thresholds.LONG * normalised.dpi
    ):
        return False
    if any(line.ends_on_a_line(end, page_map) for end in (0, -1)):
        return False
    stood_on = widen(line.sample(page_map.writing, -1) > 127, LETTER).mean() > _STOOD_ON
    return bool(stood_on and ink_along(line, normalised.tone)[1] < thresholds.UNBROKEN)
