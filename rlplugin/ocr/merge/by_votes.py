"""The merge for Tesseract.

The cleaned page's words are the start. The raw reading confirms them, replaces those that it reads with
more support, and adds what they missed.
"""

from collections.abc import Sequence
from dataclasses import replace

from rlplugin.ocr.boxes.overlap import overlaps
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.merge.contest import contest
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Reading, Word
from rlplugin.removal.cleaned_page import CleanedPage

# In points of confidence.
_POSSIBLE = 30  # What a raw word needs to replace another.
# A raw word's handicap.
_UNTOUCHED = -5  # Where no line came near, what the engine alone reads has the benefit of the doubt.
_TOUCHED = 10  # An engine can be sure of a word that a line has changed.
_LINE = 30  # It is likely to be a piece of line.

_SHORT = 3  # Letters. Pieces of line are read as words of up to this length.
_MOSTLY_LINE = 0.1  # Erased share of a word's box.


def merge_by_votes(draft: Draft, raw: Reading, page: CleanedPage) -> Draft:
    """draft: the cleaned reading, or empty where the raw one is the only reading of the whole page."""
    alone = not draft.readings
    draft, offered = draft.hearing("raw", raw)
    offered = [replace(token, handicap=_handicap(token.word, page)) for token in offered]
    if alone:
        return draft.adding(offered)
    pieces_of_line = overlaps(
        [each for each in offered if each.handicap == _LINE and not each.votes], draft.tokens
    )
    beaten = [
        *_echoes(draft, offered),
        *_read_twice(offered, raw),
        *(token for token, under in pieces_of_line.items() if under),
    ]
    reasons = dict.fromkeys(beaten, Reason.BEATEN)
    return contest(
        draft.dropping(reasons), [token for token in offered if token not in reasons], 0, _POSSIBLE
    )


def _rows(reading: Reading) -> dict[Word, int]:
    return {word: number for number, line in enumerate(reading.lines) for word in line.words}


def _echoes(draft: Draft, raw: Sequence[Token]) -> list[Token]:
    """Where an engine cuts one row of the cleaned page in two, both halves hold pieces of the same words."""
    rows = _rows(draft.readings["cleaned"])
    alone, agreed = [each for each in draft.tokens if not each.votes], [each for each in raw if each.votes]
    return [
        token
        for token, under in overlaps(alone, agreed).items()
        if any(token.core in other.core and rows[other.votes[0]] != rows[token.word] for other in under)
    ]


def _read_twice(raw: Sequence[Token], reading: Reading) -> list[Token]:
    """A rule can cut one row into several, whose words lie on each other and together seem to read more."""
    rows = _rows(reading)
    lettered = [token for token in raw if token.core]
    return [
        token
        for token, under in overlaps([each for each in lettered if not each.votes], lettered).items()
        if any(
            rows[other.word] != rows[token.word] or other.core in token.core
            for other in under
            if other is not token
        )
    ]


def _handicap(word: Word, page: CleanedPage) -> float:
    """Of a word of the raw page."""
    if page.erased_share(word.box) > _MOSTLY_LINE and len(word.core) <= _SHORT:
        return _LINE
    return _TOUCHED if page.erased_share(word.box.grown(word.box.height, 0)) else _UNTOUCHED
