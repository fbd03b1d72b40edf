"""Puts RapidOCR's phrases in reading order: row by row, and prose column by column."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rlplugin.ocr.boxes.direction import as_written, row_runs_right_to_left, runs_right_to_left
from rlplugin.ocr.engines.rapidocr.phrase_reading import FoundPhrase
from rlplugin.ocr.reading import Box, Word

_PROSE = 25  # Characters. A shorter phrase is more likely a table's cell or a form's label.
_COLUMN = 4  # The fewest rows of prose that make a column.
_BREAK = 3  # In heights of a row: a blank across the page that ends its columns.


class _Placed(NamedTuple):
    """box: on the deskewed page. astray: it runs across the page's other text."""

    box: Box
    words: list[Word]
    astray: bool

    @property
    def is_prose(self) -> bool:
        return sum(len(word.text) + 1 for word in self.words) >= _PROSE


def in_rows(found: Iterable[FoundPhrase]) -> list[list[Word]]:
    phrases = list(found)
    rows = _by_columns(_rows(_deskewed(phrases))) if phrases else []
    backwards = _from_right(phrases)
    return [_as_written([word for each in row for word in each.words], backwards) for row in rows]


def _from_right(pieces: Sequence[FoundPhrase] | Sequence[_Placed]) -> bool:
    return bool(runs_right_to_left("".join(word.text for each in pieces for word in each.words)))


def _deskewed(phrases: Sequence[FoundPhrase]) -> list[_Placed]:
    """Turned so that most of the text runs from left to right."""
    corners = np.array([phrase.quad[:, 0] + 1j * phrase.quad[:, 1] for phrase in phrases])
    along = corners[:, 1] - corners[:, 0]
    quarters = np.round(np.angle(along) / (np.pi / 2)).astype(int) % 4
    letters = [sum(len(word.text) for word in phrase.words) for phrase in phrases]
    ((usual, _),) = Counter(np.repeat(quarters, letters).tolist()).most_common(1)
    direction = along[quarters == usual].sum()
    level = corners * abs(direction) / direction
    boxes = np.c_[level.real.min(1), level.imag.min(1), level.real.max(1), level.imag.max(1)]
    return [
        _Placed(Box(*map(round, box)), phrase.words, quarter != usual)
        for phrase, quarter, box in zip(phrases, quarters, boxes, strict=True)
    ]


def _rows(placed: Sequence[_Placed]) -> list[list[_Placed]]:
    rows: list[list[_Placed]] = []
    for each in sorted((each for each in placed if not each.astray), key=lambda each: each.box.centre[1]):
        if rows and _belongs(each.box, [other.box for other in rows[-1]]):
            rows[-1].append(each)
        else:
            rows.append([each])
    rows += ([each] for each in placed if each.astray)
    rows.sort(key=lambda row: row[0].box.centre[1])
    return [sorted(row, key=lambda each: each.box.left) for row in rows]


def _by_columns(rows: list[list[_Placed]]) -> Iterator[list[_Placed]]:
    done = index = 0
    while index < len(rows):
        for one, other in pairwise(rows[index]):
            if not (one.is_prose and other.is_prose):
                continue
            gutter = (one.box.right + other.box.left) / 2
            start = index - _reach(rows[done : index + 1][::-1], gutter)
            end = index + 1 + _reach(rows[index:], gutter)
            if columns := _columns([each for row in rows[start:end] for each in row], gutter):
                yield from rows[done:start]
                yield from (row for column in columns for row in _by_columns(_rows(column)))
                done, index = end, end - 1
                break
        index += 1
    yield from rows[done:]


def _reach(rows: Sequence[Sequence[_Placed]], gutter: float) -> int:
    """How many rows after the first leave the gutter free, without a break."""
    for count, (last, row) in enumerate(pairwise(rows)):
        apart = abs(row[0].box.centre[1] - last[0].box.centre[1]) > _BREAK * last[0].box.height
        if apart or any(each.box.left < gutter < each.box.right for each in row):
            return count
    return len(rows) - 1


def _columns(placed: Sequence[_Placed], gutter: float) -> list[list[_Placed]]:
    """Both sides in reading order, if both are mostly prose."""
    sides = [[each for each in placed if (each.box.centre[0] > gutter) == right] for right in (False, True)]
    if any(sum(each.is_prose for each in side) < max(_COLUMN, 2 * len(side) / 3) for side in sides):
        return []
    return sides[:: -1 if _from_right(placed) else 1]


def _belongs(box: Box, row: Sequence[Box]) -> bool:
    """Level with its nearest neighbour in the row, and beside it rather than under it."""
    nearest = min(row, key=lambda other: max(box.left - other.right, other.left - box.right))
    shared = min(box.right, nearest.right) - max(box.left, nearest.left)
    return box.shares_row(nearest) and shared < min(box.width, nearest.width) / 2


def _as_written(words: list[Word], page_from_right: bool) -> list[Word]:
    """The recogniser spells from left to right, whatever the script."""
    return as_written(words, row_runs_right_to_left("".join(word.text for word in words), page_from_right))
