"""A word as the stages see it: on the deskewed page, with what speaks for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

from rlplugin.core.caching import cached_property
from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.reading import Box, Reading, Word

NUMBERS = "numbers"  # The source of the number reader's words, which it reads from the cleaned ink.

# In points of confidence.
AGREEMENT = 15  # What a word gains from each other reading that has it.
_SETTLED = 95  # A word with this much support is not read again, and not held against the ink.


@dataclass(frozen=True, eq=False)
class Token:
    """box: on the deskewed page. source: the name of the reading that gave the word.

    votes: the words of other readings that say the same in the same place.
    handicap: the points by which its confidence is too high, as when a line ran through it.
    """

    word: Word
    box: Box
    source: str
    votes: tuple[Word, ...] = ()
    handicap: float = 0

    @property
    def text(self) -> str:
        return self.word.text

    @property
    def core(self) -> str:
        return self.word.core

    @cached_property
    def support(self) -> float:
        """The best confidence that any reading gave it, and more for each that agrees."""
        best = max(each.confidence or 0 for each in (self.word, *self.votes))
        return best + AGREEMENT * len(self.votes) - self.handicap

    @property
    def is_settled(self) -> bool:
        return self.support >= _SETTLED


def tokens_of(reading: Reading, source: str, deskewing: Deskewing) -> list[Token]:
    return [Token(word, deskewing.deskew(word.box), source) for word in reading.words]


def mean_support(tokens: Iterable[Token]) -> float:
    """Each word weighs as much as it has characters."""
    points, lengths = zip(*((token.support, len(token.text) or 1) for token in tokens), strict=True)
    return fmean(points, lengths)


def is_latin(tokens: Iterable[Token]) -> bool:
    """Whether most of their letters are."""
    letters = [character.isascii() for token in tokens for character in token.text if character.isalpha()]
    return 2 * sum(letters) > len(letters)
