"""Mends two habits of Tesseract that would mislead a merge."""

from dataclasses import replace
from itertools import pairwise

from rlplugin.ocr.overlap import overlaps
from rlplugin.ocr.reading import Box, Reading, TextLine, Word

_SAME_PLACE = 0.6  # Of the area around both boxes.


def tidied(reading: Reading) -> Reading:
    """With no box that runs on over the next word, and no word that was read twice."""
    lines = [_trimmed(line) for line in reading.lines]
    repeats = _repeats(lines)
    kept = (replace(line, words=tuple(word for word in line.words if word not in repeats)) for line in lines)
    return replace(reading, lines=tuple(line for line in kept if line.words))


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


def _repeats(lines: list[TextLine]) -> set[Word]:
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
