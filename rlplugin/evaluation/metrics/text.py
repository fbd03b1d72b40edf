"""Errors in recognised text, as counts that can be pooled over pages."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import regex
from rapidfuzz.distance import Levenshtein

from rlplugin.evaluation.metrics.spellings import respelled

_CHECKBOX = regex.compile("[☐☑☒]")


def normalise(text: str) -> str:
    """With single spaces, and one spelling for each letter."""
    return " ".join(respelled(text).split())


@dataclass(frozen=True)
class TextErrors:
    """Add these up to pool pages. Characters are grapheme clusters; words lie between spaces."""

    character_edits: int = 0
    true_characters: int = 0
    word_edits: int = 0
    true_words: int = 0
    found_words: int = 0
    shared_words: int = 0

    def __add__(self, other: "TextErrors") -> "TextErrors":
        return TextErrors(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def cer(self) -> float | None:
        """Character error rate: a fraction, which insertions can take past 1. None for an empty truth."""
        return self.character_edits / self.true_characters if self.true_characters else None

    @property
    def wer(self) -> float | None:
        return self.word_edits / self.true_words if self.true_words else None

    @property
    def word_f1(self) -> float | None:
        """F1 of the two bags of words, blind to reading order."""
        words = self.true_words + self.found_words
        return 2 * self.shared_words / words if words else None


def count_errors(found: str, truth: str) -> TextErrors:
    """Compare recognised text with its ground truth."""
    if not _CHECKBOX.search(truth):  # Most ground truth leaves them out.
        found = _CHECKBOX.sub("", found)
    found, truth = (normalise(text.replace("☑", "☒")) for text in (found, truth))
    found_words, true_words = found.split(), truth.split()
    true_characters = regex.findall(r"\X", truth)
    return TextErrors(
        character_edits=_edits(regex.findall(r"\X", found), true_characters),
        true_characters=len(true_characters),
        word_edits=_edits(found_words, true_words),
        true_words=len(true_words),
        found_words=len(found_words),
        shared_words=(Counter(found_words) & Counter(true_words)).total(),
    )


def _edits(found: Sequence[str], truth: Sequence[str]) -> int:
    # Small numbers and a hint let rapidfuzz take its banded path, which a whole book needs.
    numbers: dict[str, int] = {}
    a, b = ([numbers.setdefault(item, len(numbers)) for item in items] for items in (found, truth))
    return Levenshtein.distance(a, b, score_hint=len(truth) // 50)
