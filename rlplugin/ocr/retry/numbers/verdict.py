"""Weighs what the network sees in several crops against the engine's word and the column's habit."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import regex

from rlplugin.ocr.boxes.tokens import Token, mean_support
from rlplugin.ocr.retry.numbers.alphabet import BLANK, LETTERS, WESTERN
from rlplugin.ocr.retry.numbers.context import Context, shape_of
from rlplugin.ocr.retry.numbers.decoding import (
    SPELLING,
    best_path,
    digits_of,
    folded,
    is_mark,
    is_number,
    probability,
    spelling_of,
)
from rlplugin.ocr.retry.numbers.network import Crop, look
from rlplugin.ocr.retry.numbers.pieces import Piece
from rlplugin.ocr.survey.page_survey import Survey

_CROPS = (Crop(0.88, (1, 0.5)), Crop(1.12, (2, -0.5)))
_PLAIN = 0.97  # A first look as sure, which the engine bears out, needs no other.
_SURE = 0.95  # A verdict that is less likely is doubtful.

# Factors on the network's odds.
_LETTERS_IN_COLUMN = 0.1  # Among numbers, an O is a zero.
_ENGINE = 30  # For the digits that the engine is sure of, or for letters. It falls to 1 at `_GUESS`.
_ENGINES_SIGNS = 2  # It takes a raised point for a dash, and drops signs.
_GUESS = 40  # Support
_HABIT = 8  # For a number of its column's shape.


@dataclass(frozen=True)
class Verdict:
    spelling: str
    probability: float
    doubtful: bool


def judge(piece: Piece, context: Context, rivals: Sequence[Token], survey: Survey) -> Verdict:
    """rivals: the engine's words for the same ink, from left to right as printed."""
    letters = _LETTERS_IN_COLUMN if context.numeric and not piece.whole else 1
    gap = context.shape[0] if regex.fullmatch("[.,]0+", context.shape or "") and context.shape else BLANK
    engine = spelling_of("".join(token.text for token in rivals))
    looks = [folded(piece.probabilities, context.script, letters, gap)]
    first = best_path(looks[0])
    if first == engine and (likelihood := probability(first, looks[0])) > _PLAIN:
        return Verdict(first, likelihood, doubtful=False)
    if is_mark(first) and len(piece.entry.marks) == 1:
        # One stroke is one mark, however many frames show it.
        masses = looks[0][:, 1:].sum(axis=0)
        share = float(masses[SPELLING.index(first[0]) - 1] / max(masses.sum(), 0.5))
        return Verdict(first[0], share, share < _SURE)
    looks += (
        folded(look(piece.entry, survey, crop).probabilities, context.script, letters, gap) for crop in _CROPS
    )
    seen = list(dict.fromkeys(map(best_path, looks)))
    spellings = [*seen, engine, _with_digits_of(engine, first), _in_shape(first, context.shape)]
    likely = {
        each: fmean(probability(each, own) for own in looks) for each in spellings if each or each in seen
    }
    odds, others = dict(likely), max(1e-6, 1 - sum(likely.values()))
    trust = min(1, max(0, (mean_support(rivals) - _GUESS) / (100 - _GUESS))) if engine else 0
    if any(character.isalpha() for token in rivals for character in token.text):
        others *= _ENGINE**trust
        odds |= {each: odds[each] * _ENGINE**trust for each in odds if LETTERS in each}
    elif context.script == WESTERN:  # No engine is good at other digits.
        odds |= {each: odds[each] * _ENGINE**trust for each in odds if digits_of(each) == digits_of(engine)}
        odds |= {engine: odds[engine] * _ENGINES_SIGNS**trust} if engine else {}
    usual = {each for each in odds if is_number(each) and shape_of(each) == context.shape}
    for each in usual:
        odds[each] *= _HABIT
    best = max(odds, key=odds.__getitem__)
    share = odds[best] / (sum(odds.values()) + others)
    odd = context.shape is not None and is_number(best) and best not in usual and best != engine
    return Verdict(best, share, share < (0.995 if odd else _SURE))


def _with_digits_of(other: str, spelling: str) -> str:
    digits = iter(digits_of(other))
    return (
        regex.sub(r"\d", lambda _: next(digits), spelling)
        if len(digits_of(other)) == len(digits_of(spelling))
        else ""
    )


def _in_shape(spelling: str, shape: str | None) -> str:
    """A run of digits, with the point that its column has and the type has lost."""
    if not (
        shape and regex.fullmatch(r"[.,]0+", shape) and regex.fullmatch(rf"-?\d{{{len(shape)},}}", spelling)
    ):
        return ""
    return spelling[: 1 - len(shape)] + shape[0] + spelling[1 - len(shape) :]
