"""Groups a page's glyphs into entries: the ink of a cell, a form field or a phrase, on one row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import cv2
import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.pairs import touching_pairs
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import connected
from rlplugin.ocr.survey.combs import Comb
from rlplugin.ocr.survey.glyphs import Glyphs, centres_of
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_GAP = 1.0  # Letters that are further apart belong to two entries.
_SPACE = 0.35
_TALLEST = 3
_DOT_REACH = (0.7, 0.3)  # Across and down, from a letter or from another dot that has one.
_ARABIC_DOT_REACH = (0.7, 0.55)
_WIDEST_TAIL = 2
_SMALLEST_SIGN = 0.11  # In a comb's slot

_TAIL = 0.25  # Of its height, a tail reaches this far into its row.
_LONGEST_CHAIN = 9  # Of dots: the Arabic zeros of a round sum.
_MOST_MARKS = 3  # For each letter.
_WIDEST_CHARACTER = 1.2  # In its own heights.


@dataclass(frozen=True, eq=False)
class Entry:
    """marks: the numbers of its glyphs, from left to right. box: on the deskewed page.

    slots: in a comb, the ink of each character. turn: as `TextLine.angle`, from the page's own.
    """

    marks: np.ndarray
    box: Box
    slots: tuple[Box, ...] = ()
    turn: int = 0

    @classmethod
    def of(cls, marks: Sequence[int] | np.ndarray, glyphs: Glyphs) -> "Entry":
        boxes = glyphs.boxes[marks]
        box = Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())
        return cls(np.asarray(marks)[np.argsort(boxes[:, 0], kind="stable")], box)

    @property
    def is_lone(self) -> bool:
        """Whether it is one character, and more than a stroke."""
        return len(self.marks) == 1 and not self.slots and 0.45 < self.box.width / self.box.height < 0.9

    def letters(self, glyphs: Glyphs) -> np.ndarray:
        """Those of its glyphs that are more than dots."""
        first, last = glyphs.letters.searchsorted([self.marks.min(), self.marks.max() + 1])
        return glyphs.letters[first:last][self.has(glyphs.letters[first:last])]

    def is_writing(self, glyphs: Glyphs) -> bool:
        """Whether it is neither a checkbox nor the grain of a picture or a tint."""
        letters = self.letters(glyphs)
        if len(letters) == 1 and glyphs.is_tick_box(letters[0]):
            return False
        return len(letters) > 0 and len(self.marks) <= _MOST_MARKS * (len(letters) + 1)

    def has(self, numbers: np.ndarray) -> np.ndarray:
        """Which of these glyphs are its own. Many times faster than `np.isin`, for so few."""
        first, last = self.marks.min() - 1, self.marks.max() + 1
        own = np.zeros(last - first + 1, bool)
        own[self.marks - first] = True
        return own.take(numbers - first, mode="clip")

    def gaps(self, glyphs: Glyphs) -> np.ndarray:
        """The room before each glyph but the first."""
        lefts, rights = glyphs.boxes[self.marks, 0], np.maximum.accumulate(glyphs.boxes[self.marks, 2])
        return lefts[1:] - rights[:-1]


def find_entries(survey: Survey, free: np.ndarray | None = None) -> list[Entry]:
    """free: by number, the glyphs to make them of, if not all. Dots that are near no letter are in none."""
    glyphs = survey.glyphs
    free = np.ones(len(glyphs.boxes), bool) if free is None else free.copy()
    values = [value for comb in _inked_combs(survey, free) for value in _values(*comb, survey)]
    for value in values:
        free[value.marks] = False
    return [*values, *_in_rows(glyphs.letters[free[glyphs.letters]], glyphs.dots[free[glyphs.dots]], survey)]


def _in_rows(letters: np.ndarray, dots: np.ndarray, survey: Survey) -> Iterator[Entry]:
    """Glyphs that follow each other with no vertical line between them."""
    glyphs = survey.glyphs
    marks, boxes = _with_dots(letters, dots, survey)
    # Only the letters' middles are joined, since tails touch the next row.
    plane, reach = np.zeros(glyphs.labels.shape, np.uint8), round(_GAP * survey.height * glyphs.scale / 2)
    inset = (0.3 * (boxes[:, 3] - boxes[:, 1])).astype(int)
    middles = boxes + np.outer(inset, (0, 1, 0, -1)) + (-reach, 0, reach, 0)
    for left, top, right, bottom in middles.clip(0).tolist():
        plane[top:bottom, left:right] = 1
    for wall in (border for border in survey.borders if border.vertical):
        x, top, _, bottom = glyphs.on_map(np.array(wall.box)).tolist()
        plane[top : bottom + 1, x : x + 1] = 0
    joined = cv2.connectedComponents(plane, connectivity=4)[1]
    x, y = np.minimum(centres_of(boxes), np.subtract(joined.shape[::-1], 1)).T
    owners = joined[y, x]
    order = np.argsort(owners, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(owners[order])) + 1)
    parts = [
        Entry.of(marks[each], glyphs)
        for each in groups
        if len(each) and owners[each[0]] and each[0] < len(letters)
    ]
    return _with_tails([part for part in parts if part.box.height < _TALLEST * survey.height], survey)


def _with_tails(parts: Sequence[Entry], survey: Survey) -> Iterator[Entry]:
    """A large comma, or an Arabic letter that hangs below its row, joins what stands on both sides of it."""
    index = BoxIndex((part.box, part) for part in parts)

    def hosts(tail: Entry) -> list[Entry]:
        box = tail.box
        if box.width > _WIDEST_TAIL * survey.height:
            return []
        shared = {
            part: min(part.box.bottom, box.bottom) - max(part.box.top, box.top)
            for part in index.touching(box.grown(_GAP * survey.height, 0))
            if part is not tail and not _parted(box, part.box, survey)
        }
        beside = [part for part in shared if shared[part] > _TAIL * min(box.height, part.box.height)]
        best = max(beside, key=shared.__getitem__, default=tail)
        return [part for part in beside if part.box.shares_row(best.box)]

    for group in connected(parts, hosts):
        whole = (
            group[0]
            if len(group) == 1
            else Entry.of(np.concatenate([each.marks for each in group]), survey.glyphs)
        )
        yield from [whole] if whole.box.height < _TALLEST * survey.height else group


def _with_dots(letters: np.ndarray, dots: np.ndarray, survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    """The letters and the dots beside them, with their boxes on the map. A dot is as high as its letter."""
    reach = _ARABIC_DOT_REACH if survey.deskewing.mirrored else _DOT_REACH
    glyphs, (across, down) = survey.glyphs, np.rint(np.multiply(reach, survey.height)).astype(int)
    marks, placed = [letters], [glyphs.boxes[letters]]
    while len(marks) <= _LONGEST_CHAIN and len(marks[-1]):
        near, host = touching_pairs(glyphs.boxes[dots] + (-across, -down, across, down), placed[-1])
        own, hosts = glyphs.boxes[dots[near]], placed[-1][host]
        order = np.lexsort((_distances(own, hosts), near))
        order = order[~survey.are_parted(own, hosts)[order]]
        taken, first = np.unique(near[order], return_index=True)
        marks.append(dots[taken])
        placed.append(np.where((True, False, True, False), own[order[first]], hosts[order[first]]))
        dots, down = np.delete(dots, taken), 0
    return np.concatenate(marks), glyphs.on_map(np.vstack(placed))


def _distances(dots: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """A dot belongs to the row that it is in, before the letter that it is nearest to."""
    y, (left, top, right, bottom) = dots[:, 1::2].mean(axis=1), letters.T
    across, down = np.maximum([dots[:, 0] - right, top - y], [left - dots[:, 2], y - bottom]).clip(0)
    return across + 4 * down


def _parted(tail: Box, host: Box, survey: Survey) -> bool:
    left, right = sorted((tail.centre[0], host.centre[0]))
    return bool(survey.walls_between(left, right, tail.centre[1]))


def _inked_combs(survey: Survey, free: np.ndarray) -> Iterator[tuple[Comb, list[int], list[int]]]:
    glyphs = survey.glyphs
    combs = np.array([comb.box for comb in survey.combs], int).reshape(-1, 4)
    near = np.zeros(len(free), bool)
    near[touching_pairs(combs, glyphs.boxes)[1]] = True
    letters, dots = (
        BoxIndex((glyphs.box(number), number) for number in each[(free & near)[each]].tolist())
        for each in (glyphs.letters, glyphs.dots)
    )
    return ((comb, letters.centred_in(comb.box), dots.centred_in(comb.box)) for comb in survey.combs)


def _values(comb: Comb, letters: list[int], dots: list[int], survey: Survey) -> Iterator[Entry]:
    """Each run of filled slots. None if the writer ignored the slots."""
    glyphs = survey.glyphs
    inked = [Entry.of(own, glyphs).box for slot in comb.slots if (own := _inside(slot, letters, glyphs))]
    crowded = sum(box.width > _WIDEST_CHARACTER * box.height for box in inked)
    touching = sum(a.gap_to(b) < _SPACE * a.height for a, b in pairwise(inked))
    if 2 * crowded > len(inked) or (crowded and 2 * touching >= len(inked) - 1):
        return
    # What is left of a tooth lies at the side of its slot, and is thin.
    signs = [n for n in dots if glyphs.box(n).width >= _SMALLEST_SIGN * survey.height]
    places = []
    for slot, following in zip(comb.slots, (*comb.slots[1:], None), strict=True):
        places.append(_inside(slot, letters, glyphs) + _inside(slot.grown(-slot.width / 6, 0), signs, glyphs))
        between = following and slot._replace(left=slot.right, right=following.left)
        if between and (printed := _inside(between.grown(-between.width / 6, 0), signs + letters, glyphs)):
            places.append(printed)  # The form's own point, dash or slash
    for run in (list(run) for filled, run in groupby(places, key=bool) if filled):
        marks = [number for place in run for number in place]
        if not set(letters).isdisjoint(marks):
            whole = Entry.of(marks, glyphs)
            yield Entry(whole.marks, whole.box, tuple(Entry.of(place, glyphs).box for place in run))


def _inside(box: Box, marks: Sequence[int], glyphs: Glyphs) -> list[int]:
    return [number for number in marks if box.holds(glyphs.box(number))]
