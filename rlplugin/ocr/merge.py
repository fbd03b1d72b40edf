"""One reading out of several readings of the same page."""

from collections.abc import Sequence

import regex

from rlplugin.ocr.layout import arrange
from rlplugin.ocr.overlap import rivals
from rlplugin.ocr.reading import Reading, Word


def merge(cleaned: Reading, raw: Reading, sparse: Reading | None = None, *, form: bool = False) -> Reading:
    readings = [cleaned, raw] if sparse is None else [cleaned, sparse, raw]
    words = cleaned.words
    for reading in readings[1:]:
        words = [word for ours, theirs in rivals(words, reading.words) for word in _better(ours, theirs)]
    return arrange(set(words), cleaned, readings)


def _better(ours: Sequence[Word], theirs: Sequence[Word]) -> Sequence[Word]:
    return theirs if _confidence(theirs) >= (_confidence(ours) + 10 if ours else 60) else ours


def _confidence(words: Sequence[Word]) -> float:
    return sum((word.confidence or 0) * len(word.text) for word in words) / max(
        1, sum(len(word.text) for word in words)
    )


def prefers_raw(cleaned: Reading, raw: Reading) -> bool:
    """Where words cannot be merged: whether the raw reading is clearly the better one as a whole."""
    rated = all(word.confidence is not None for word in (*cleaned.words, *raw.words))
    return _worth(raw, rated) > 1.02 * _worth(cleaned, rated)


def _worth(reading: Reading, rated: bool) -> float:
    """Letters in words that the engine was sure of or, failing that, in words that look like words."""
    if rated:
        return sum(len(word.text) * ((word.confidence or 0) / 100) ** 3 for word in reading.words)
    return sum(len(word.text) for word in reading.words if _WORD_LIKE.fullmatch(word.text))


_WORD_LIKE = regex.compile(r"\p{P}?(?:\p{Lu}?[\p{Ll}\p{Lo}\p{M}]{3,}|\p{Lu}{3,}|\d[\d.,:/-]+)\p{P}?")
