"""Which ink to read again: entries that no reading has, has surely, or has by themselves."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import cv2
import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.retry.sideways import sideways_entries
from rlplugin.ocr.survey.combs import Comb
from rlplugin.ocr.survey.glyphs import Glyphs
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_GAP = 1.0  # Letters that are further apart belong to two entries.
_SPACE = 0.35
_LONGEST = 12  # Of a longer entry, only the doubtful words are read, with one on each side.
_TALLEST = 3
_DOT_REACH = 0.45

_WIDEST_CHARACTER = 1.2  # In its own heights.
_MOST_MARKS = 3  # For each letter. More are the grain of a picture or of a tint.
_UNREAD = 0.12  # Of an entry's ink, by width.
_BUDGET = 0.4  # Of the page's text, by length: what is read again at most, beside the ink that nobody read.
_SMALL_PAGE = 600  # In heights of the text: as much may always be read.


@dataclass(frozen=True)
class Doubt:
    """parts: on the deskewed page; one box, or one for each character of a comb.

    marks: the numbers of its glyphs. light: it is light on dark.
    turn: as `TextLine.angle`, from the page's own.
    """

    parts: tuple[Box, ...]
    marks: tuple[int, ...]
    light: bool
    is_comb: bool = False
    turn: int = 0

    @property
    def box(self) -> Box:
        return Box.around(self.parts)

    @property
    def is_lone(self) -> bool:
        """Whether it is one character, and more than a stroke."""
        return len(self.marks) == 1 and not self.is_comb and 0.45 < self.box.width / self.box.height < 0.9


def find_doubts(
    glyphs: Glyphs, survey: Survey, words: Iterable[Token], settled: Iterable[Token]
) -> list[Doubt]:
    """words: all that are chosen so far. settled: those that need no second look."""
    height = survey.height
    read, sure = (_covered(glyphs, each) for each in (words, settled))
    letters = (
        BoxIndex((glyphs.box(number), number) for number in glyphs.letters.tolist())
        if survey.combs
        else BoxIndex(())
    )
    dots = BoxIndex((glyphs.box(number), number) for number in glyphs.dots.tolist())

    def doubt(groups: Sequence[Sequence[int]], is_comb: bool = False) -> Doubt:
        parts, marks = [], []
        for group in groups:
            reach = Box.around(map(glyphs.box, group)).grown(
                (0.2 if is_comb else 0.7) * height, _DOT_REACH * height
            )
            own = [*group, *dots.centred_in(reach)]
            parts.append(Box.around(map(glyphs.box, own)))
            marks += own
        return Doubt(tuple(parts), tuple(marks), bool(glyphs.light[marks].mean() > 0.5), is_comb)

    values = [value for comb in survey.combs for value in _values(comb, letters, glyphs)]
    in_combs = [number for value in values for slot in value for number in slot]
    widths = glyphs.boxes[:, 2] - glyphs.boxes[:, 0]
    entries = list(_entries(glyphs, np.setdiff1d(glyphs.letters, in_combs), survey))
    stacks = sideways_entries(glyphs, entries, height)
    in_stacks = {number for stack in stacks for number in stack}
    found, length = [], 0
    for entry in (entry for entry in entries if entry[0] not in in_stacks):
        if len(entry) == 1 and glyphs.is_tick_box(entry[0]):
            continue
        length += widths[entry].sum()
        for part in _doubtful_parts(entry, glyphs, sure, height):
            unread, unsure = (float(np.average(~each[part], weights=widths[part])) for each in (read, sure))
            if unsure > _UNREAD:
                found.append((unread, unsure, part))
    budget = max(_BUDGET * length, _SMALL_PAGE * height)
    doubts = [doubt(value, is_comb=True) for value in values]
    for stack in (stack for stack in stacks if sure[stack].mean() < 1 - _UNREAD):
        doubts += [replace(doubt([stack]), turn=turn) for turn in (90, 270)]
    for unread, _, part in sorted(found, key=lambda each: -each[0] - each[1]):
        budget -= widths[part].sum() * (1 - unread)
        if budget > 0 and len((whole := doubt([part.tolist()])).marks) <= _MOST_MARKS * (len(part) + 1):
            doubts.append(whole)
    return doubts


def _covered(glyphs: Glyphs, words: Iterable[Token]) -> np.ndarray:
    """By number, whether a glyph's centre lies in one of the words."""
    plane = np.zeros(glyphs.labels.shape, bool)
    for word in words:
        left, top, right, bottom = glyphs.on_map(np.array(word.box)).tolist()
        plane[top : bottom + 1, left : right + 1] = True
    left, top, right, bottom = glyphs.on_map(glyphs.boxes).T
    return plane[
        np.minimum((top + bottom) // 2, len(plane) - 1), np.minimum((left + right) // 2, len(plane.T) - 1)
    ]


def _values(comb: Comb, letters: BoxIndex[int], glyphs: Glyphs) -> list[list[list[int]]]:
    """The glyphs of each slot, for each run of filled slots. None if the writer ignored the slots."""
    slots = [letters.centred_in(slot) for slot in comb.slots]
    inked = [Box.around(map(glyphs.box, slot)) for slot in slots if slot]
    crowded = sum(box.width > _WIDEST_CHARACTER * box.height for box in inked)
    touching = sum(a.gap_to(b) < _SPACE * a.height for a, b in pairwise(inked))
    if 2 * crowded > len(inked) or (crowded and 2 * touching >= len(inked) - 1):
        return []
    return [list(run) for filled, run in groupby(slots, key=bool) if filled]


def _entries(glyphs: Glyphs, letters: np.ndarray, survey: Survey) -> Iterator[np.ndarray]:
    """Letters that follow each other with no vertical between them, from left to right."""
    height = survey.height * glyphs.scale
    boxes = glyphs.on_map(glyphs.boxes[letters])
    middles = (boxes[:, :2] + boxes[:, 2:]) // 2
    # Only the letters' middles are joined, since tails touch the next row.
    plane, reach = np.zeros(glyphs.labels.shape, np.uint8), round(_GAP * height / 2)
    for left, top, right, bottom in boxes.tolist():
        inset = int(0.3 * (bottom - top))
        plane[top + inset : bottom - inset, max(0, left - reach) : right + reach] = 1
    for wall in (border for border in survey.borders if border.vertical):
        x, top, _, bottom = glyphs.on_map(np.array(wall.box)).tolist()
        plane[top : bottom + 1, x : x + 1] = 0
    joined = cv2.connectedComponents(plane, connectivity=4)[1]
    owners = joined[np.minimum(middles[:, 1], len(plane) - 1), np.minimum(middles[:, 0], len(plane.T) - 1)]
    order = np.lexsort((boxes[:, 0], owners))
    order = order[owners[order] > 0]
    for entry in np.split(letters[order], np.flatnonzero(np.diff(owners[order])) + 1):
        if len(entry) and np.ptp(glyphs.boxes[entry][:, 1::2]) < _TALLEST * survey.height:
            yield entry


def _doubtful_parts(entry: np.ndarray, glyphs: Glyphs, sure: np.ndarray, height: float) -> list[np.ndarray]:
    if sure[entry].all():
        return []
    lefts, rights = glyphs.boxes[entry, 0], np.maximum.accumulate(glyphs.boxes[entry, 2])
    if rights[-1] - lefts[0] < _LONGEST * height:
        return [entry]
    words = np.split(entry, np.flatnonzero(lefts[1:] - rights[:-1] > _SPACE * height) + 1)
    doubtful = [sure[word].mean() < 0.7 for word in words]
    wanted = (any(doubtful[max(0, number - 1) : number + 2]) for number in range(len(words)))
    runs = groupby(zip(wanted, words, strict=True), key=lambda pair: pair[0])
    return [np.concatenate([word for _, word in run]) for is_wanted, run in runs if is_wanted]
