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
_LIKELY = 60  # What a raw word needs to replace another.
_RAW_HANDICAP = 10  # An engine can be sure of a word that a line has changed.
_UNTOUCHED = 5  # What a raw word gains, in place of agreement, where no line came near it.

_SHORT = 3  # Letters. Pieces of line are read as words of up to this length.
_MOSTLY_LINE = 0.1  # Erased share of a word's box.
_LINE_ENDS = "|_[]{}—~"


def merge_by_votes(draft: Draft, raw: Reading, page: CleanedPage) -> Draft:
    """draft: the cleaned reading, or empty where the raw one is the only reading of the whole page."""
    alone = not draft.readings
    raw = raw.with_words({w: bare for w in raw.words if (bare := _without_line_ends(w, page)) is not w})
    draft, offered = draft.hearing("raw", raw)
    reasons = {token: Reason.LINE for token in offered if not token.votes and _is_line(token.word, page)}
    if alone:
        return draft.dropping(reasons).adding(
            replace(token, handicap=_RAW_HANDICAP if page.erased_share(token.word.box) else -_UNTOUCHED)
            for token in offered
            if token not in reasons
        )
    reasons |= dict.fromkeys([*_echoes(draft, offered), *_read_twice(offered, raw)], Reason.BEATEN)
    credible = [token for token in offered if token not in reasons]
    return contest(draft.dropping(reasons), credible, _RAW_HANDICAP, _LIKELY)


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


def _is_line(word: Word, page: CleanedPage) -> bool:
    """Whether a word of the raw page is likely to be a piece of line."""
    return len(word.core) <= _SHORT and page.erased_share(word.box) > _MOSTLY_LINE


def _without_line_ends(word: Word, page: CleanedPage) -> Word:
    """On the raw page, a border beside a word is read as part of it."""
    bare = word.text.strip(_LINE_ENDS)
    if bare == word.text or not word.core or not page.erased_share(word.box):
        return word
    return replace(word, text=bare)
