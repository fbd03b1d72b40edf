"""One reading out of several readings of the same page.

The cleaned page's words are the start. Each further reading confirms them, replaces those that it
reads with more support, and adds what they missed.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np
import regex

from rlplugin.ocr.boxes.ordering import arrange, share_at_home
from rlplugin.ocr.boxes.overlap import agreeing_pairs, overlaps, rivals
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.reading import Reading, TextLine, Word

# In points of confidence.
_AGREEMENT = 15  # What a word gains from each other reading that has it.
_CONTRADICTION = 25  # What it loses where the ink shows other digits.
_POSSIBLE = 30
_UNLIKELY = 45
_LIKELY = 60
_SURE = 75
_NEARLY_SETTLED = 85
_SETTLED = 95
_DIGITS_FIRST = 10  # A short number is taken for letters more often than the reverse.
_RAW_HANDICAP = 10  # An engine can be sure of a word that a line has changed.
_UNTOUCHED = 5  # What a raw word gains, in place of agreement, where no line came near it.

_SHORT = 3  # Letters. Specks, lines and signatures are read as words of up to this length.
_LONG_PAGE = 250  # Words. A shorter page costs little to read twice.
_HIGH_CONFIDENCE = 0.75  # Of its words.
_LINE_ENDS = "|_[]{}—~"
_WHOLE = 0.8  # Of the longer rival: a reading that covers as much has left nothing out.
_MOSTLY_LINE = 0.1  # Erased share of a word's box.
# Word F1 of the raw reading against the merged one.
_FAIR_AGREEMENT = 0.6
_CLOSE_AGREEMENT = 0.9


class Merger:
    """words: the best so far, out of `readings`, which must be tidied.

    cleaned: None where the raw reading is the only whole one. erased: the mask of what cleaning removed.
    """

    def __init__(self, cleaned: Reading | None, raw: Reading, erased: np.ndarray) -> None:
        raw = raw.with_words({w: bare for w in raw.words if (bare := _without_line_ends(w, erased)) is not w})
        self._votes = _Votes()
        if cleaned is None:
            self._votes.handicaps = {
                word: _RAW_HANDICAP if _erased_share(word, erased) else -_UNTOUCHED for word in raw.words
            }
            lines = (
                replace(line, words=tuple(w for w in line.words if not _is_line(w, erased)))
                for line in raw.lines
            )
            cleaned, raw = replace(raw, lines=tuple(line for line in lines if line.words)), Reading()
        self.readings = [cleaned, raw]
        self._unmerged = raw, cleaned
        self._found: set[Word] = set()
        self._votes.count(cleaned, raw)
        echoes = _echoes(cleaned, raw, self._votes)
        own = [word for word in cleaned.words if word not in echoes]
        twice = _read_twice(raw)
        credible = [
            word
            for word in raw.words
            if self._votes.agreeing[word] or not (word in twice or _is_line(word, erased))
        ]
        self.words = self._votes.contest(own, credible, _RAW_HANDICAP, _LIKELY, _SURE)

    def is_settled(self, word: Word) -> bool:
        return self.support(word) >= _SETTLED

    def support(self, word: Word) -> float:
        return self._votes.support(word)

    def distrust(self, contradicted: Callable[[Word], bool]) -> None:
        """From now on, words that the ink speaks against have less support."""
        self._votes.contradicted = contradicted

    def substitute(self, changes: Mapping[Word, Word | None]) -> None:
        """Put other words in the places of some, or none."""
        new_words = {word: new for word, new in changes.items() if new and new is not word}
        for word, new in new_words.items():
            self._votes.agreeing[new] = self._votes.agreeing[word]
        self.words = [kept for word in self.words if (kept := changes.get(word, word))]
        self.readings = [reading.with_words(new_words) for reading in self.readings]

    def is_weak(self, word: Word) -> bool:
        """Whether it may well be a speck, a piece of line or part of a signature."""
        core, support = word.core, self.support(word)
        # Of short words, an engine invents Latin letters far more often than digits or other scripts.
        stray = len(core) <= _SHORT and core.isascii() and core.isalpha()
        if word in self._found:
            return support < (_SETTLED if stray and len(core) == 1 else _SURE)
        if stray:
            return support < (_SURE if self._votes.agreeing[word] else _NEARLY_SETTLED)
        least = _LIKELY if len(core) <= _SHORT else _UNLIKELY if core.isalpha() and core.isascii() else 0
        return not self._votes.agreeing[word] and support < least

    def add(self, montage: Reading, overruled: Collection[Word]) -> None:
        """Take in a reading of parts of the page. overruled: words that go whatever their support."""
        for reading in self.readings:
            self._votes.count(reading, montage)
        self.readings.append(montage)
        kept = [word for word in self.words if word not in overruled]
        words = self._votes.contest(kept, montage.words, 0, _POSSIBLE, _POSSIBLE)
        under = overlaps(montage.words, self.words)
        # What overrules a word is not held to the bar for a find.
        chosen = set(words)
        words += [
            w for w in montage.words if w not in chosen and under[w] and all(o in overruled for o in under[w])
        ]
        self._found = {word for word in montage.words if not any(other.core for other in under[word])}
        offered = set(montage.words)
        self.words = [self._votes.usual_spelling(word, offered) for word in words]

    def arranged(self, words: Sequence[Word], ruled: bool) -> Reading:
        """Some of the words, in the order of the reading that suits them best.

        ruled: the lines were the paper's. Any others tell an engine the reading order.
        """
        cleaned, raw = self.readings[:2]
        frame = (
            raw if not ruled and _raw_order_holds(self.words, raw, cleaned) else _frame(words, self.readings)
        )
        result = arrange(set(words), frame, self.readings)
        # An engine's spacing holds only for lines whose words are still cut as it cut them.
        kept = {_texts(line) for line in result.lines}
        spacings = (
            each.spaced(line) for each in self._unmerged for line in each.lines if _texts(line) in kept
        )
        return replace(result, engine_text="\n".join(spacings))


def _texts(line: TextLine) -> tuple[str, ...]:
    return tuple(word.text for word in line.words)


def _raw_order_holds(words: Sequence[Word], raw: Reading, cleaned: Reading) -> bool:
    """Borders guide an engine, but lines through writing scramble its order along with its words."""
    agreement = 2 * len(list(agreeing_pairs(words, raw.words))) / max(1, len(words) + len(raw.words))
    rows_fell_apart = len(cleaned.lines) > 1.5 * len(raw.lines)
    return agreement >= (_FAIR_AGREEMENT if rows_fell_apart else _CLOSE_AGREEMENT)


def _frame(words: Sequence[Word], readings: Sequence[Reading]) -> Reading:
    """The first reading, unless it has no place for most of the words; then the fullest."""
    if share_at_home(words, readings[0]) >= 0.5:
        return readings[0]
    return max(readings, key=lambda reading: share_at_home(words, reading))


class _Votes:
    """Which words of different readings say the same in the same place."""

    def __init__(self) -> None:
        self.agreeing: dict[Word, list[Word]] = defaultdict(list)
        self.handicaps: dict[Word, float] = {}
        self.contradicted: Callable[[Word], bool] = lambda word: False

    def count(self, first: Reading, second: Reading) -> None:
        for word, other in agreeing_pairs(first.words, second.words):
            self.agreeing[word].append(other)
            self.agreeing[other].append(word)

    def support(self, *words: Word) -> float:
        """The best confidence that any reading gave, plus agreement; averaged over the words' letters."""
        points = [
            max(each.confidence or 0 for each in (word, *self.agreeing[word]))
            + _AGREEMENT * len(self.agreeing[word])
            - self.handicaps.get(word, 0)
            - _CONTRADICTION * self.contradicted(word)
            for word in words
        ]
        return fmean(points, [len(word.text) or 1 for word in words])

    def contest(
        self, ours: list[Word], theirs: list[Word], margin: float, least: float, alone: float
    ) -> list[Word]:
        """`ours`, but for those that `theirs` beats by `margin` with `least` support.

        alone: the support that a word of theirs needs where we have none.
        """
        held, offered = set(ours), set(theirs)
        # Agreed words stay out of it: a stray box must not tie them to their neighbours' fate.
        agreed = [word for word in ours if not offered.isdisjoint(self.agreeing[word])]
        disputed = [word for word in ours if offered.isdisjoint(self.agreeing[word])]
        challengers = [word for word in theirs if held.isdisjoint(self.agreeing[word])]
        taken = overlaps(challengers, agreed)
        winners = list(agreed)
        for old, new in rivals(disputed, challengers):
            if not old:
                winners += [
                    word for word in new if word.core and not taken[word] and self.support(word) >= alone
                ]
            elif new and self._beats(new, old, margin, least):
                winners += new
            else:
                winners += old
        return winners

    def _beats(self, new: list[Word], old: list[Word], margin: float, least: float) -> bool:
        """Words that leave much of the ink unread lose that share of their support."""
        widths = [sum(word.box.width for word in words) for words in (new, old)]
        letters = [sum(len(word.text) for word in words) for words in (new, old)]
        shares = (
            min(1, max(w / max(1, *widths), n / max(1, *letters)) / _WHOLE)
            for w, n in zip(widths, letters, strict=True)
        )
        ours, theirs = (self.support(*words) * share for words, share in zip((new, old), shares, strict=True))
        if len(new) == len(old) == 1 and max(letters) <= 4:
            ours += _DIGITS_FIRST * (new[0].core[:1].isdigit() - old[0].core[:1].isdigit())
        return ours >= max(least, theirs + margin)

    def usual_spelling(self, word: Word, looked_again: Collection[Word]) -> Word:
        """Agreeing words can differ in the punctuation around them. Two outvote one, as does a surer one."""
        others = self.agreeing[word]
        if len(others) == 2 and others[0].text == others[1].text != word.text:
            return others[0]
        surer = (each for each in others if (each.confidence or 0) > (word.confidence or 0) + _AGREEMENT)
        return next((each for each in surer if each in looked_again and each.text != word.text), word)


def _rows(reading: Reading) -> dict[Word, int]:
    return {word: number for number, line in enumerate(reading.lines) for word in line.words}


def _echoes(cleaned: Reading, raw: Reading, votes: _Votes) -> set[Word]:
    """Where an engine cuts one row in two, both halves hold pieces of the same words."""
    rows = _rows(cleaned)
    alone = [word for word in cleaned.words if not votes.agreeing[word]]
    agreed = [word for word in raw.words if votes.agreeing[word]]
    return {
        word
        for word, under in overlaps(alone, agreed).items()
        if any(word.core in other.core and rows[votes.agreeing[other][0]] != rows[word] for other in under)
    }


def _read_twice(raw: Reading) -> set[Word]:
    """A rule can cut one row into several, whose words lie on each other and together seem to read more."""
    rows = _rows(raw)
    words = [word for word in raw.words if word.core]
    return {
        word
        for word, under in overlaps(words, words).items()
        if any(rows[other] != rows[word] or other.core in word.core for other in under if other is not word)
    }


def _is_line(word: Word, erased: np.ndarray) -> bool:
    """Whether a word of the raw page is likely to be a piece of line."""
    return len(word.core) <= _SHORT and _erased_share(word, erased) > _MOSTLY_LINE


def _erased_share(word: Word, erased: np.ndarray) -> float:
    left, top, right, bottom = (max(0, edge) for edge in word.box)
    inside = erased[top:bottom, left:right]
    return int(np.count_nonzero(inside)) / max(1, inside.size)


def _without_line_ends(word: Word, erased: np.ndarray) -> Word:
    """On the raw page, a border beside a word is read as part of it."""
    bare = word.text.strip(_LINE_ENDS)
    if bare == word.text or not word.core or not _erased_share(word, erased):
        return word
    return replace(word, text=bare)


def is_high_confidence(raw: Reading) -> bool:
    """Whether a page is long and was read surely with its lines, so that its montage can do the rest."""
    words = [word for word in raw.words if word.core]
    sure = sum((word.confidence or 0) >= _NEARLY_SETTLED for word in words)
    return len(words) >= _LONG_PAGE and sure >= _HIGH_CONFIDENCE * len(words)


def prefers_raw(cleaned: Reading, raw: Reading) -> bool:
    """Where words cannot be merged: whether the raw reading is the better one as a whole."""
    rated = all(word.confidence is not None for word in (*cleaned.words, *raw.words))
    return _worth(raw, rated) > max(0, _worth(cleaned, rated))


def _worth(reading: Reading, rated: bool) -> float:
    """Likely words less unlikely ones or, without confidences, letters in words that look like words."""
    if rated:
        return sum((word.confidence or 0) - 50 for word in tidied(reading).words if word.core)
    return sum(len(word.text) for word in reading.words if _WORD_LIKE.fullmatch(word.text))


_WORD_LIKE = regex.compile(r"\p{P}?(?:\p{Lu}?[\p{Ll}\p{Lo}\p{M}]{3,}|\p{Lu}{3,}|\d[\d.,:/-]+)\p{P}?")
