"""Weighs what the network sees in several crops against the engine's word and the column's habit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from rlplugin.ocr.boxes.tokens import Token, mean_support
from rlplugin.ocr.retry.numbers.alphabet import BLANK, LETTERS, WESTERN
from rlplugin.ocr.retry.numbers.context import Context, shape_of, without_specks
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
_PLAIN = 0.98  # A first look as sure, which the engine bears out, needs no other.
_CLEAR = 0.995  # Nor does one as sure that has the shape of its column.
_SURE = 0.98  # A verdict that is less likely is doubtful.

# Factors on the network's odds.
_LETTERS_IN_COLUMN = 0.1  # Among numbers, an O is a zero.
_ENGINE = 30  # For the digits that the engine is sure of, or for letters. It falls to 1 at `_GUESS`.
_ENGINES_SIGNS = 2  # It takes a raised point for a dash, and drops signs.
_GUESS = 40  # Support
_HABIT = 8  # For a number of its column's shape.
_MALFORMED = 0.001

_NUMBERED = re.compile(r"\d+[a-hk-np-z]")  # As line 12c of a form


@dataclass(frozen=True)
class NumberVerdict:
    spelling: str
    probability: float
    doubtful: bool


def judge(piece: Piece, context: Context, rivals: Sequence[Token], survey: Survey) -> NumberVerdict:
    """rivals: the engine's words for the same ink, from left to right as printed."""
    said = "".join(token.text for token in rivals)
    engine, gap = spelling_of(said), _point_of(context.shape) or BLANK
    letters = _LETTERS_IN_COLUMN if context.numeric and not (piece.whole or _NUMBERED.fullmatch(said)) else 1
    looks = [folded(piece.probabilities, context.script, letters, gap)]
    if verdict := _at_a_glance(piece, looks[0], engine, context):
        return verdict
    looks += (
        folded(look(piece.entry, survey, crop).probabilities, context.script, letters, gap) for crop in _CROPS
    )
    seen = list(dict.fromkeys(map(best_path, looks)))
    first = seen[0]
    guesses = engine, _with_digits_of(engine, first), _in_shape(first, context.shape), _with_commas(first)
    spellings = dict.fromkeys([*seen, *filter(None, guesses)])
    likely = {each: fmean(probability(each, own) for own in looks) for each in spellings}
    trust = min(1, max(0, (mean_support(rivals) - _GUESS) / (100 - _GUESS))) if engine else 0
    odds = {each: likely[each] * _habit(each, context) for each in spellings}
    odds = {each: odds[each] * _support(each, said, context) ** trust for each in spellings}
    others = max(1e-6, 1 - sum(likely.values())) * _support(LETTERS, said, context) ** trust
    for each in spellings:
        if (bare := in_usual_shape(each, context)) != each:
            odds[bare] = odds.get(bare, 0) + odds.pop(each) * _HABIT
    best = max(odds, key=odds.__getitem__)
    share = odds[best] / (sum(odds.values()) + others)
    odd = context.shape is not None and not _is_usual(best, context) and best != engine
    return NumberVerdict(best, share, share < (_CLEAR if odd else _SURE))


def in_usual_shape(spelling: str, context: Context) -> str:
    """Without specks and stray brackets, if it then looks as its column's numbers do."""
    mended = [bare := without_specks(spelling)]
    if "[" not in bare:  # Then a ] is a 1 whose serifs have worn away, or a part of the 1 beside it.
        mended += bare.replace("]", "1"), bare.replace("]1", "1")
    return next((each for each in mended if _is_usual(each, context)), spelling)


def _at_a_glance(piece: Piece, frames: np.ndarray, engine: str, context: Context) -> NumberVerdict | None:
    spelling = best_path(frames)
    if is_mark(spelling) and len(piece.entry.marks) == 1:
        # One stroke is one mark, however many frames show it.
        masses = frames[:, 1:].sum(axis=0)
        share = float(masses[SPELLING.index(spelling[0]) - 1] / max(masses.sum(), 0.5))
        return NumberVerdict(spelling[0], share, share < _SURE)
    usual = _is_usual(spelling, context)
    borne_out = spelling == engine or (usual and digits_of(spelling) == digits_of(engine))
    if (borne_out or usual) and not _with_commas(spelling):
        likelihood = probability(spelling, frames)
        if likelihood > (_PLAIN if borne_out else _CLEAR):
            return NumberVerdict(spelling, likelihood, doubtful=False)
    return None


def _support(spelling: str, said: str, context: Context) -> float:
    """What a spelling gains from an engine that is sure of what it said."""
    engine = spelling_of(said)
    if any(map(str.isalpha, said)):
        return _ENGINE if LETTERS in spelling else 1
    if context.script != WESTERN or digits_of(spelling) != digits_of(engine) or spelling == LETTERS:
        return 1  # No engine is good at other digits than Western ones.
    return _ENGINE * (_ENGINES_SIGNS if spelling == engine else 1)


def _habit(spelling: str, context: Context) -> float:
    return (_HABIT if _is_usual(spelling, context) else 1) * (_MALFORMED if _with_commas(spelling) else 1)


def _is_usual(spelling: str, context: Context) -> bool:
    return is_number(spelling) and shape_of(spelling) == context.shape


def _point_of(shape: str | None) -> str:
    return shape[0] if shape and re.fullmatch("[.,]0+", shape) else ""


def _with_commas(spelling: str) -> str:
    """2,400.21 for 2.400.21, which is no amount: a comma loses its tail to a line under it."""
    malformed = re.fullmatch(r"\D*\d{1,3}(\.\d{3})+\.\d\d\D*", spelling)
    return re.sub(r"\.(?=\d{3})", ",", spelling) if malformed else ""


def _with_digits_of(other: str, spelling: str) -> str:
    digits = iter(digits_of(other))
    return (
        re.sub(r"\d", lambda _: next(digits), spelling)
        if len(digits_of(other)) == len(digits_of(spelling))
        else ""
    )


def _in_shape(spelling: str, shape: str | None) -> str:
    """A run of digits, with the point that its column has and the type has lost."""
    if not (shape and _point_of(shape) and re.fullmatch(rf"-?\d{{{len(shape)},}}", spelling)):
        return ""
    return spelling[: 1 - len(shape)] + shape[0] + spelling[1 - len(shape) :]
