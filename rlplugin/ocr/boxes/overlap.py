"""Which words of two readings stand on the same ink."""

import math
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box


class _Boxed(Protocol):
    """A word, or its token."""

    @property
    def box(self) -> Box: ...
    @property
    def text(self) -> str: ...
    @property
    def core(self) -> str: ...


WordT = TypeVar("WordT", bound=_Boxed)

# Shares of the smaller box. Tesseract's boxes stray into their neighbours, sideways and between lines.
_SHARED_WIDTH = 0.35
_SHARED_HEIGHT = 0.5
# In word heights. A Devanagari word's box can lie wholly beside its ink.
_STRAY = 1.5


def overlaps(words: Sequence[WordT], others: Sequence[WordT]) -> dict[WordT, list[WordT]]:
    """For each word, the others that it lies on, the best fit first."""
    if not words:
        return {}
    index = BoxIndex((other.box, other) for other in others)

    def lying_under(box: Box) -> list[WordT]:
        areas = {other: area for other in index.touching(box) if (area := _shared_area(box, other.box))}
        return sorted(areas, key=lambda other: -areas[other])

    return {word: lying_under(word.box) for word in words}


def _shared_area(a: Box, b: Box) -> int:
    """0 where one only strays into the other."""
    width = min(a.right, b.right) - max(a.left, b.left)
    height = min(a.bottom, b.bottom) - max(a.top, b.top)
    same_ink = width > _SHARED_WIDTH * min(a.width, b.width) and height > _SHARED_HEIGHT * min(
        a.height, b.height
    )
    return width * height if same_ink else 0


def agreeing_pairs(words: Sequence[WordT], others: Sequence[WordT]) -> Iterator[tuple[WordT, WordT]]:
    """Pairs that say the same, outer punctuation aside, in about the same place. No word is in two."""
    index = BoxIndex((other.box.grown(_STRAY * other.box.height, 0), other) for other in others)
    pairs = [
        (word, other)
        for word in words
        for other in index.touching(word.box)
        if (other.core or other.text) == (word.core or word.text) and word.box.shares_row(other.box)
    ]
    paired: set[WordT] = set()
    for pair in sorted(pairs, key=lambda pair: math.dist(pair[0].box.centre, pair[1].box.centre)):
        if paired.isdisjoint(pair):
            paired.update(pair)
            yield pair


def rivals(ours: Sequence[WordT], theirs: Sequence[WordT]) -> Iterator[tuple[list[WordT], list[WordT]]]:
    """Split two readings into the smallest groups that cover the same ink. Either side may be empty."""
    forwards, backwards = overlaps(ours, theirs), overlaps(theirs, ours)
    yield from (([], [word]) for word in theirs if not backwards[word])
    rank = {word: index for words in (ours, theirs) for index, word in enumerate(words)}
    seen: set[WordT] = set()
    for first in (word for word in ours if word not in seen):
        group, opposed = [first], set()
        seen.add(first)
        for word in group:
            opposed.update(forwards[word])
            linked = {ally for rival in forwards[word] for ally in backwards[rival]} - seen
            seen |= linked
            group += linked
        yield sorted(group, key=rank.__getitem__), sorted(opposed, key=rank.__getitem__)
