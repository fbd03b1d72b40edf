"""Makes a reading of what an engine answered, and refuses what breaks the contract."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real

from rlplugin.ocr.boxes.direction import runs_right_to_left
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word

_PARAGRAPH_GAP = 1.2  # In heights of a word: the blank between two rows that ends a paragraph.


def as_reading(answer: Iterable[Word | Sequence[Word]] | Reading, size: tuple[int, int]) -> Reading:
    """`size` is the image's. The engine's order is kept."""
    if isinstance(answer, Reading):  # Tesseract's, with its baselines, paragraphs and spacing.
        return answer
    lines: list[TextLine] = []
    number = 0
    for words in filter(None, _rows(answer, size)):
        if lines and _begins_paragraph(words[0], lines[-1]):
            number += 1
        right_to_left = bool(runs_right_to_left("".join(word.text for word in words)))
        box = Box.around(word.box for word in words)
        lines.append(TextLine(tuple(words), box, Paragraph(number, right_to_left), angle=_angle(words)))
    return Reading(tuple(lines), Box(0, 0, *size))


def _rows(answer: Iterable[Word | Sequence[Word]], size: tuple[int, int]) -> Iterator[list[Word]]:
    """Loose words that follow each other at one height make a row."""
    if isinstance(answer, str) or not isinstance(answer, Iterable):
        raise TypeError("it must return a list of rlplugin.Word, or a list of them for each row")
    loose: list[Word] = []
    for item in answer:
        if isinstance(item, list | tuple):
            yield from (loose, [word for given in item for word in _words(given, size)])
            loose = []
        elif words := _words(item, size):
            if loose and not loose[-1].box.shares_row(words[0].box):
                yield loose
                loose = []
            loose += words
    yield loose


def _words(given: object, size: tuple[int, int]) -> list[Word]:
    """Cut at its spaces. Each part gets as much of the box as it has of the characters."""
    if not isinstance(given, Word) or not isinstance(given.text, str):
        raise TypeError(f"it returned {given!r:.60}, where an rlplugin.Word with a text belongs")
    box, confidence, text = _box(given.box, size), given.confidence, given.text.strip()
    if confidence is not None:
        if not isinstance(confidence, Real) or not 0 <= confidence <= 100:
            raise ValueError(f"a word's confidence runs from 0 to 100, not {confidence!r}")
        confidence = float(confidence)
    start, end = (box.right, box.left) if runs_right_to_left(text) else (box.left, box.right)
    words = []
    for part in re.finditer(r"\S+", text):
        left, right = sorted(round(start + (end - start) * at / len(text)) for at in part.span())
        words.append(Word(part[0], box._replace(left=left, right=right), confidence))
    return words


def _box(given: Sequence[float], size: tuple[int, int]) -> Box:
    """In whole pixels, inside the image."""
    edges = list(given) if isinstance(given, Iterable) else []
    if len(edges) == 4 and all(isinstance(edge, Real) and math.isfinite(edge) for edge in edges):
        left, top, right, bottom = edges
        if left <= right and top <= bottom and any(edges):
            return Box(*(min(max(0, round(edge)), most) for edge, most in zip(edges, size * 2, strict=True)))
    raise ValueError(f"a word's box is (left, top, right, bottom) in pixels, not {given!r:.60}")


def _begins_paragraph(word: Word, above: TextLine) -> bool:
    """After a blank row, or at the top of the next column."""
    height = max(each.box.height for each in (word, *above.words))
    first = above.words[0].box
    return max(word.box.top - first.bottom, first.top - word.box.bottom) > _PARAGRAPH_GAP * height


def _angle(words: Sequence[Word]) -> int:
    """Degrees anticlockwise, for a row that runs up or down the page."""
    (x, y), (last_x, last_y) = words[0].box.centre, words[-1].box.centre
    if abs(last_y - y) <= abs(last_x - x):
        return 0
    return 90 if last_y < y else 270
