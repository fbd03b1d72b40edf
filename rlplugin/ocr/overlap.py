"""Which words of two readings stand on the same ink."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from rlplugin.ocr.reading import Word

# Shares of the smaller box. Tesseract's boxes stray into their neighbours, sideways and between lines.
_SHARED_WIDTH = 0.35
_SHARED_HEIGHT = 0.5
# In word heights. A Devanagari word's box can lie wholly beside its ink.
_STRAY = 1.5
_AT_ONCE = 128  # Words. Bounds memory on a newspaper page.


def overlaps(words: Sequence[Word], others: Sequence[Word]) -> dict[Word, list[Word]]:
    """For each word, the others that it lies on, the best fit first."""
    left, top, right, bottom = _edges(others)
    found: dict[Word, list[Word]] = {word: [] for word in words}
    for start in range(0, len(words), _AT_ONCE):
        own_left, own_top, own_right, own_bottom = _edges(words[start : start + _AT_ONCE])[..., None]
        width = np.minimum(right, own_right) - np.maximum(left, own_left)
        height = np.minimum(bottom, own_bottom) - np.maximum(top, own_top)
        hits = (width > _SHARED_WIDTH * np.minimum(right - left, own_right - own_left)) & (
            height > _SHARED_HEIGHT * np.minimum(bottom - top, own_bottom - own_top)
        )
        best_first = np.argsort(-width[hits] * height[hits], kind="stable")
        for own, other in np.argwhere(hits)[best_first].tolist():
            found[words[start + own]].append(others[other])
    return found


def _edges(words: Sequence[Word]) -> np.ndarray:
    return np.array([word.box for word in words], np.float32).reshape(-1, 4).T.copy()


def twins(words: Sequence[Word], others: Sequence[Word]) -> Iterator[tuple[Word, Word]]:
    """Pairs that say the same, outer punctuation aside, in about the same place. No word is in two."""
    namesakes = defaultdict(list)
    for other in others:
        namesakes[other.core or other.text].append(other)
    pairs = [
        (word, other)
        for word in words
        for other in namesakes[word.core or word.text]
        if word.box.shares_row(other.box)
        and word.box.gap_to(other.box) <= _STRAY * max(word.box.height, other.box.height)
    ]
    paired: set[Word] = set()
    for pair in sorted(pairs, key=lambda pair: math.dist(pair[0].box.centre, pair[1].box.centre)):
        if paired.isdisjoint(pair):
            paired.update(pair)
            yield pair


def rivals(ours: Sequence[Word], theirs: Sequence[Word]) -> Iterator[tuple[list[Word], list[Word]]]:
    """Split two readings into the smallest groups that cover the same ink. Either side may be empty."""
    forwards, backwards = overlaps(ours, theirs), overlaps(theirs, ours)
    yield from (([], [word]) for word in theirs if not backwards[word])
    rank = {word: index for words in (ours, theirs) for index, word in enumerate(words)}
    seen: set[Word] = set()
    for first in (word for word in ours if word not in seen):
        group, opposed = [first], set()
        seen.add(first)
        for word in group:
            opposed.update(forwards[word])
            linked = {ally for rival in forwards[word] for ally in backwards[rival]} - seen
            seen |= linked
            group += linked
        yield sorted(group, key=rank.__getitem__), sorted(opposed, key=rank.__getitem__)
