"""Mends habits of engines that would mislead a merge."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import regex

from rlplugin.ocr.boxes.direction import runs_right_to_left
from rlplugin.ocr.boxes.overlap import overlaps
from rlplugin.ocr.reading import UNSPACED, Box, Reading, TextLine, Word

_SAME_PLACE = 0.6  # Of the area around both boxes.
# A word, or as much of a script without spaces as is not yet a whole line.
_PIECE = regex.compile(rf"(?:(?={UNSPACED})\X){{1,8}}(?={UNSPACED}{{4}})|\S+")


def tidied(reading: Reading, slope: float = 0) -> Reading:
    """With no line given as one word, and no box that runs on over the next word.

    slope: of the page's text, for lines that have no baseline.
    """
    return replace(
        reading, lines=tuple(_trimmed(_in_words(line, slope)) for line in reading.lines if line.words)
    )


def _in_words(line: TextLine, slope: float) -> TextLine:
    if line.angle:
        return line
    slope = line.baseline[0] if line.baseline else slope
    return replace(line, words=tuple(piece for word in line.words for piece in _pieces(word, slope)))


def _pieces(word: Word, slope: float) -> list[Word]:
    """Each piece gets its letters' share of the box. On a skewed page the whole box covers other rows."""
    found, box = list(_PIECE.finditer(word.text)), word.box
    if len(found) < 2:
        return [word]
    start, width = (box.right, -box.width) if runs_right_to_left(word.text) else (box.left, box.width)
    height = max(box.height - abs(slope) * box.width, box.height / len(found))
    pieces = []
    for piece in found:
        left, right = sorted(round(start + width * end / len(word.text)) for end in piece.span())
        y = box.centre[1] + slope * ((left + right) / 2 - box.centre[0])
        own = Box(left, round(y - height / 2), right, round(y + height / 2))
        pieces.append(replace(word, text=piece[0], box=own))
    return pieces


def _trimmed(line: TextLine) -> TextLine:
    if line.angle or not line.words:
        return line
    words = []
    for word, following in pairwise(line.words):
        box, beyond = word.box, following.box
        if box.left < beyond.left and beyond.centre[0] < box.right and not line.paragraph.right_to_left:
            box = box._replace(right=beyond.left)
        elif beyond.right < box.right and box.left < beyond.centre[0] and line.paragraph.right_to_left:
            box = box._replace(left=beyond.right)
        words.append(word if box is word.box else replace(word, box=box))
    return replace(line, words=(*words, line.words[-1]))


def repeats(lines: Sequence[TextLine]) -> set[Word]:
    """Where blocks of text overlap, their rows are read twice. The surer line keeps the word."""
    sureness = [sum(word.confidence or 0 for word in line.words) for line in lines]
    rank = {word: (sureness[index], -index) for index, line in enumerate(lines) for word in line.words}
    return {
        word
        for word, others in overlaps(list(rank), list(rank)).items()
        if any(rank[other] > rank[word] and _same_place(word.box, other.box) for other in others)
    }


def _same_place(a: Box, b: Box) -> bool:
    both = Box.around((a, b))
    return min(a.width * a.height, b.width * b.height) > _SAME_PLACE * both.width * both.height
