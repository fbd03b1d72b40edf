"""Where a table's columns part: at vertical lines, and at gutters that run down between its entries."""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import regex

from rlplugin.ocr.layout.phrases import Phrase

_WIDE = 0.7  # In heights of the text: a gap that speaks for a gutter.
_HEADING_ROWS = 2
_STRAY = 0.1  # In heights of the text: how far a box may reach into a gutter without crossing it.


def gutters(
    rows: Sequence[Sequence[Phrase]], height: float, walls: Sequence[float] = (), least: int = 2
) -> list[float]:
    """The x of each gutter among these rows of text.

    walls: the x of the vertical lines that part columns already. least: the rows that a gutter must part.
    """
    pairs = [
        (before, after)
        for row in rows
        for before, after in pairwise(row)
        if (before.box.gap_to(after.box) >= _WIDE * height or _are_alike(before, after))
        and bisect(walls, before.box.centre[0]) == bisect(walls, after.box.centre[0])
        # A bullet before a text makes no column.
        and (len(before.tokens[-1].word.core) > 1 or before.is_number or after.is_number)
    ]
    if not pairs:
        return []
    starts, ends = np.array([(before.box.right, after.box.left) for before, after in pairs]).T
    numbers = np.array([after.is_number for _, after in pairs])
    unparted = np.ones(len(pairs), bool)
    filled = Counter(column for row in rows for column in {bisect(walls, each.box.centre[0]) for each in row})
    found: list[float] = []
    clearings = _clearings([phrase for row in rows for phrase in row], height)
    for crossing, x in clearings:
        parted = unparted & (starts - _STRAY * height <= x) & (x <= ends + _STRAY * height)
        # Who draws vertical lines draws most of them, so a gutter between two must be plain to see.
        needed = max(3, 2.5 * crossing, filled[bisect(walls, x)] / 2) if walls else max(least, 1.2 * crossing)
        # Justified lines in a narrow cell have wide spaces, which can happen to line up.
        if parted.sum() >= needed and (len(walls) < 2 or 2 * numbers[parted].sum() > parted.sum()):
            found.append(x)
            unparted &= ~parted
    for crossing, x in clearings if found and len(walls) < 2 else ():
        if crossing <= len(rows) // 10 and _parts_sparse_columns(x, sorted([*walls, *found]), rows, height):
            found.append(x)
    return sorted(found)


def _parts_sparse_columns(
    x: float, cuts: Sequence[float], rows: Sequence[Sequence[Phrase]], height: float
) -> bool:
    """Debit and credit never share a row. But each has a heading, or at least numbers of its own."""
    column = bisect(cuts, x)
    own = [[phrase for phrase in row if bisect(cuts, phrase.box.centre[0]) == column] for row in rows]
    sides = (
        [phrase for row in own for phrase in row if phrase.box.right <= x],
        [phrase for row in own for phrase in row if phrase.box.left >= x],
    )
    # A lone number is more likely a piece of its neighbour than the heading of an empty column.
    if x in cuts or not all(len(side) > 1 or (side and not side[0].is_number) for side in sides):
        return False
    headed = any(
        before.box.right <= x <= after.box.left and before.box.gap_to(after.box) >= _WIDE * height
        for row, whole in zip(own[:_HEADING_ROWS], rows, strict=False)
        if len(whole) > len(cuts) + 1
        for before, after in pairwise(row)
    )
    apart = not any(row[0].box.right <= x <= row[-1].box.left for row in own if row)
    return headed or (apart and all(sum(phrase.is_number for phrase in side) > 1 for side in sides))


def _are_alike(one: Phrase, other: Phrase) -> bool:
    """Decimals of one shape are two entries however close they stand, as where a rule has worn away."""
    first, second = (regex.sub(r"\d", "0", each.text) for each in (one, other))
    return first == second and bool(regex.fullmatch(r"0+[.,٫]0+", first))


def _clearings(phrases: Sequence[Phrase], height: float) -> list[tuple[int, float]]:
    """Where fewer phrases lie than on either side: their number and the x. The clearest come first."""
    steps: Counter[int] = Counter()
    for phrase in phrases:
        inset = min(round(_STRAY * height), (phrase.box.width - 1) // 2)
        steps[phrase.box.left + inset] += 1
        steps[phrase.box.right - inset] -= 1
    edges = sorted(x for x, step in steps.items() if step)
    lying = np.cumsum([steps[x] for x in edges]).tolist()
    valleys = [
        (count, left - right, (left + right) / 2)
        for count, (left, right) in zip(lying, pairwise(edges), strict=False)
        if steps[left] < 0 < steps[right]
    ]
    return [(count, x) for count, _, x in sorted(valleys)]
