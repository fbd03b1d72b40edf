"""Puts words from several readings into one reading order."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rlplugin.ocr.overlap import overlaps
from rlplugin.ocr.reading import Box, Reading, TextLine, Word

# A word joins a line whose end is at most this many line heights away.
_REACH = 3


def arrange(words: set[Word], frame: Reading, readings: Sequence[Reading]) -> Reading:
    """Lay `words`, which come from `readings`, into the lines and order of `frame`."""
    members: dict[int, list[Word]] = defaultdict(list)
    new_lines = []
    waiting = set(words)
    for reading in (frame, *(reading for reading in readings if reading is not frame)):
        homes = _homes(reading, frame)
        for line in reading.lines:
            homeless = []
            neighbours = {homes[word] for word in line.words if word in homes}
            for word in (word for word in line.words if word in waiting):
                waiting.remove(word)
                home = homes[word] if word in homes else _line_beside(word, frame.lines, neighbours)
                (homeless if home is None else members[home]).append(word)
            if homeless:
                box = Box.around(word.box for word in homeless)
                new_lines.append(replace(line, words=tuple(homeless), box=box))
    placed = [((index, 0, 0), _refill(frame.lines[index], found)) for index, found in members.items()]
    placed += [_place(line, frame.lines) for line in new_lines]
    return replace(frame, lines=tuple(line for _, line in sorted(placed, key=lambda entry: entry[0])))


def _homes(reading: Reading, frame: Reading) -> dict[Word, int]:
    """The line of `frame` for each word that lies on one of its words."""
    line_of = {word: index for index, line in enumerate(frame.lines) for word in line.words}
    if reading is frame:
        return line_of
    under = overlaps(reading.words, frame.words)
    return {word: line_of[found[0]] for word, found in under.items() if found}


def _line_beside(word: Word, lines: Sequence[TextLine], neighbours: set[int]) -> int | None:
    """The line in whose row the word lies, if it is near or already holds the word's neighbours."""
    gaps = {}
    for index, line in enumerate(lines):
        if (
            line.angle
            or not line.box.top - word.box.height < word.box.centre[1] < line.box.bottom + word.box.height
        ):
            continue
        # The nearest word gives the row, since a whole line's box is too tall on a skewed page.
        nearest = min(line.words, key=lambda other: _gap(word.box, other.box)).box
        gap = _gap(word.box, line.box)
        if _same_row(word.box, nearest) and (index in neighbours or gap <= _REACH * nearest.height):
            gaps[index] = gap
    return min(gaps, key=gaps.__getitem__, default=None)


def _gap(a: Box, b: Box) -> int:
    return max(0, a.left - b.right, b.left - a.right)


def _same_row(a: Box, b: Box) -> bool:
    return min(a.bottom, b.bottom) - max(a.top, b.top) > min(a.height, b.height) / 2


def _place(line: TextLine, lines: Sequence[TextLine]) -> tuple[tuple[int, int, int], TextLine]:
    """A sort key that puts a new line just before or after the nearest one, and in its paragraph."""
    if not lines:
        return (0, 0, 0), line
    x, y = line.box.centre
    index = min(
        range(len(lines)), key=lambda i: _gap(line.box, lines[i].box) + 4 * abs(lines[i].box.centre[1] - y)
    )
    nearest = lines[index]
    forwards = -1 if nearest.paragraph.right_to_left else 1
    if _same_row(line.box, nearest.box):
        side = 1 if (x - nearest.box.centre[0]) * forwards > 0 else -1
        key = (index, side, round(x) * forwards)
    else:
        key = (index, 2 if y > nearest.box.centre[1] else -2, round(y))
    return key, replace(line, paragraph=replace(line.paragraph, number=nearest.paragraph.number))


def _refill(line: TextLine, words: list[Word]) -> TextLine:
    if tuple(words) == line.words:
        return line
    ordered = words if set(words) <= set(line.words) else _in_order(words, line)
    return replace(line, words=tuple(ordered), box=Box.around(word.box for word in words))


def _in_order(words: list[Word], line: TextLine) -> list[Word]:
    """Along the line's direction, with runs in the opposite script turned round."""
    if line.angle % 180:
        return sorted(words, key=lambda word: word.box.centre[1], reverse=line.angle == 90)
    right_to_left = line.paragraph.right_to_left
    by_place = sorted(
        words, key=lambda word: word.box.centre[0], reverse=right_to_left != (line.angle == 180)
    )
    ordered: list[Word] = []
    for opposite, run in groupby(
        by_place, key=lambda word: runs_right_to_left(word.text) == (not right_to_left)
    ):
        ordered += list(run)[:: -1 if opposite else 1]
    return ordered


def runs_right_to_left(text: str) -> bool | None:
    """The direction of most of the text's letters. None if it has none."""
    classes = [unicodedata.bidirectional(character) for character in text if character.isalpha()]
    return 2 * sum(name in ("R", "AL") for name in classes) > len(classes) if classes else None
