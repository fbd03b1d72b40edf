"""What a page, and the column that a piece of ink stands in, lead one to expect of it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlplugin.core.vocabulary import script_for_languages
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.retry.numbers.alphabet import ALPHABET, ARABIC, PERSIAN, PERSIAN_FORMS, WESTERN
from rlplugin.ocr.retry.numbers.decoding import SCRIPTS, best_path, is_mark, is_number, spelling_of
from rlplugin.ocr.retry.numbers.pieces import Piece

_COLUMN = 16  # In heights of the text: how far a column is followed, up and down.
_NAMES = ("latin", "arabic", "devanagari")  # Of `SCRIPTS`, as languages imply them.
_PERSIAN_LANGUAGES = {"fas", "urd", "pus", "snd"}
_CLEAR_DIGITS = 3  # A number of so many shows its script beyond doubt.
_CLEAR_NUMBERS = 3  # So many show a script that the languages do not name.
_STRAY = 0.02  # What a script weighs in a column that has none of it, against one digit.
_NUMERIC = 0.7  # Of a column of numbers, so many are numbers or marks.
_FEWEST = 4  # Numbers that make a column's shape a habit,
_USUAL = 0.8  # and the share of them that have it.


@dataclass(frozen=True)
class Context:
    """script: of its digits. numeric: its column is mostly numbers and marks.

    shape: what its column's numbers look like, if they look alike. `shape_of` says how.
    """

    script: str
    numeric: bool
    shape: str | None


def shape_of(spelling: str) -> str:
    """What follows the whole number, with 0 for each digit: ".00%" of "-1,234.50%"."""
    whole = re.match(r"\D*?(?:\d+(?:,\d\d\d(?!\d))*|(?=[.,]\d))", spelling)
    return re.sub(r"\d", "0", spelling[whole.end() if whole else 0 :].rstrip("-)"))


def without_specks(spelling: str) -> str:
    """9.677 for .9.677: what is left of a rule looks like punctuation."""
    bare = spelling.strip(".,:;'")
    return bare if re.fullmatch(r"-?\d+[.,]\d+", bare) else spelling


class Contexts:
    def __init__(self, pieces: Sequence[Piece], language: str, height: float) -> None:
        self._index, self._height = BoxIndex((piece.entry.box, piece) for piece in pieces), height
        numbers = [piece for piece in pieces if is_number(piece.spelling)]
        self._shapes = {piece: shape_of(without_specks(piece.spelling)) for piece in numbers}
        clear = Counter(int(each.digits.argmax()) for each in numbers if _is_clear(each))
        named = {"latin", *(script_for_languages("auto", each) for each in language.split("+"))}
        self.engine_is_weak = bool(named & set(_NAMES[1:]))  # At any digits, with these languages
        possible = np.array([name in named or clear[n] >= _CLEAR_NUMBERS for n, name in enumerate(_NAMES)])
        counts = possible * (np.array([clear[n] for n in range(len(SCRIPTS))]) + 0.3)
        self._usual = counts / counts.sum()
        seen = sum((each.probabilities.sum(axis=0) for each in numbers), np.zeros(len(ALPHABET)))
        persian, arabic = (
            sum(seen[ALPHABET.index(c)] for c in forms) for forms in (PERSIAN_FORMS, ARABIC[4:6])
        )
        by_language = 0.5 if _PERSIAN_LANGUAGES.intersection(language.split("+")) else -0.5
        self.arabic_digits = PERSIAN if persian + by_language > arabic else ARABIC

    def mended(self, piece: Piece) -> Piece:
        """Its whole entry, if that is a number with a space where its column has a point."""
        whole = piece.whole
        if whole and (
            parts := re.fullmatch(r"-?\d+ (\d+)", spelling_of(best_path(whole.probabilities, ALPHABET)))
        ):
            return whole if re.fullmatch(f"[.,]0{{{len(parts[1])}}}", self.of(whole).shape or "") else piece
        return piece

    def of(self, piece: Piece) -> Context:
        box = piece.entry.box
        near = self._index.touching(box.grown(0, _COLUMN * self._height))
        # Words of running text say nothing of an entry that stands alone.
        column = [each for each in near if each is not piece and (piece.whole or not each.whole)]
        numbers = [each for each in column if each in self._shapes]
        marks = sum(is_mark(each.spelling) for each in column)
        numeric = len(numbers) + marks >= max(2, _NUMERIC * (len(column) - 1))  # One is its heading.
        weights = (
            self._usual + _STRAY + numeric * sum((each.digits for each in numbers), np.zeros(len(SCRIPTS)))
        )
        seen = (self._usual > 0) * (piece.digits.astype(float) + 1e-3)
        weights *= (seen / max(seen.max(), 1e-3)) ** max(1, piece.digits.sum() / 2)
        shape, count = (Counter(self._shapes[each] for each in numbers).most_common(1) or [("", 0)])[0]
        habit = numeric and count >= max(_FEWEST, _USUAL * len(numbers))
        return Context(
            SCRIPTS[int(weights.argmax())] if weights.any() else WESTERN, numeric, shape if habit else None
        )


def _is_clear(piece: Piece) -> bool:
    return (
        sum(map(str.isdigit, piece.spelling)) >= _CLEAR_DIGITS
        and piece.digits.max() > 0.9 * piece.digits.sum()
    )
