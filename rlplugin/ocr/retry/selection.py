"""Which ink goes on the montage: entries that no reading has, has surely, or has by themselves."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.retry.entries import Entry, find_entries
from rlplugin.ocr.retry.sideways import sideways_entries
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_SPACE = 0.35
_LONGEST = 12  # Of a longer entry, only the unsure words are read, with one on each side.
_SMALL_PAGE = 600  # As much may always be read.

_UNREAD = 0.12  # Of an entry's ink, by width.
_BUDGET = 0.4  # Of the page's text, by length: what is read again at most, beside the ink that nobody read.


def select_entries(
    survey: Survey, words: Sequence[Token], settled: Sequence[Token], numbers: Sequence[Token]
) -> list[Entry]:
    """words: all that are chosen. settled: those that need no second look. numbers: their ink stays off."""
    glyphs, height = survey.glyphs, survey.height
    read, sure = (glyphs.covered(each) for each in (words, settled))
    widths = np.zeros(len(glyphs.boxes))
    widths[glyphs.letters] = np.ptp(glyphs.boxes[glyphs.letters][:, ::2], axis=1)
    entries = find_entries(survey, ~glyphs.covered(numbers))
    chosen, entries = [each for each in entries if each.slots], [each for each in entries if not each.slots]
    stacks = sideways_entries(glyphs, entries, height)
    for stack in (stack for stack in stacks if sure[stack.marks].mean() < 1 - _UNREAD):
        chosen += [replace(stack, turn=turn) for turn in (90, 270)]
    in_stacks = {number for stack in stacks for number in stack.marks.tolist()}
    found = []
    for entry in (entry for entry in entries if entry.marks[0] not in in_stacks):
        for part in _unsure_parts(entry, survey, sure | (widths == 0)):
            if part.is_writing(glyphs):
                unread, unsure = (
                    np.average(~each[part.marks], weights=widths[part.marks]) for each in (read, sure)
                )
                found.append((unread, unsure, part))
    budget = max(_BUDGET * widths.sum(), _SMALL_PAGE * height)
    for unread, unsure, part in sorted(found, key=lambda each: -each[0] - each[1]):
        budget -= widths[part.marks].sum() * (1 - unread)
        if budget > 0 and unsure > _UNREAD:
            chosen.append(part)
    return chosen


def _unsure_parts(entry: Entry, survey: Survey, sure: np.ndarray) -> list[Entry]:
    if sure[entry.marks].all():
        return []
    if entry.box.width < _LONGEST * survey.height:
        return [entry]
    words = np.split(entry.marks, np.flatnonzero(entry.gaps(survey.glyphs) > _SPACE * survey.height) + 1)
    unsure = [sure[word].mean() < 0.7 for word in words]
    wanted = (any(unsure[max(0, number - 1) : number + 2]) for number in range(len(words)))
    runs = groupby(zip(wanted, words, strict=True), key=lambda pair: pair[0])
    return [
        Entry.of(np.concatenate([word for _, word in run]), survey.glyphs)
        for is_wanted, run in runs
        if is_wanted
    ]
