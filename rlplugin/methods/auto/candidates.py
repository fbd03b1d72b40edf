"""Shows each track to the network, and measures the stretches in which it sees a rule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from rlplugin.methods.auto.features import BAND, PAPER, STEP
from rlplugin.methods.auto.network import Answer
from rlplugin.methods.auto.spans import spans
from rlplugin.methods.auto.strips import Strip
from rlplugin.methods.auto.tracing import Track

Ask = Callable[[Strip], tuple[np.ndarray, np.ndarray | None, Answer]]

_CONTEXT = 6  # Slabs that the network sees past each end.
_GLIMPSE = 32  # Slabs of a doubtful track that it sees first.


@dataclass(frozen=True, eq=False)
class Candidate:
    """A possible line. dark and keep cover the strip's band; y, rule and header have a value for each slab.

    bare: inches of it with blank paper on both sides. wobble: its distance in pixels from a smooth course.
    ink: how much red, green and blue it absorbs.
    """

    strip: Strip
    y: np.ndarray
    dark: np.ndarray
    keep: np.ndarray
    rule: np.ndarray
    header: np.ndarray
    length: float
    bare: float
    wobble: float
    ink: np.ndarray
    thickness: float

    @property
    def confidence(self) -> float:
        return float(self.rule.mean())

    @property
    def ends(self) -> np.ndarray:
        """[[x, y], [x, y]]"""
        left = self.strip.left
        return np.array([[left, self.y[0]], [left + len(self.strip.rows) - 1, self.y[-1]]])


def examine(track: Track, ask: Ask, dpi: float) -> Iterator[Candidate]:
    inch = dpi / STEP
    for piece in _pieces(track, inch):
        if not _worth_a_look(track, piece, ask, inch):
            continue
        seen = slice(max(0, piece.start - _CONTEXT), min(len(track.y) + 1, piece.stop + _CONTEXT))
        tone, colour, answer = ask(Strip.along(track.y, seen))
        for part in _ruled_parts(answer.rule, inch):
            if candidate := _measured(track, seen.start, part, tone, colour, answer, inch):
                yield candidate


def _pieces(track: Track, inch: float) -> list[slice]:
    """The inked parts around the track's seeds. A long, bare track may be a worn rule, with wide gaps."""
    worn = np.count_nonzero(track.bareness > 0.85) > 1.2 * inch
    parts = spans(track.inked, (2.0 if worn else 0.15) * inch)
    return [part for part in parts if np.count_nonzero(track.seeded[part]) >= 5]


def _worth_a_look(track: Track, piece: slice, ask: Ask, inch: float) -> bool:
    """Rows of Arabic and Devanagari make tracks too. A glimpse at their best part is cheaper than the row."""
    if piece.stop - piece.start < 2 * _GLIMPSE or np.count_nonzero(track.bareness[piece] > 0.9) > 0.7 * inch:
        return True
    promise = (track.seeded * (0.2 + track.bareness**4))[piece]
    start = piece.start + int(np.convolve(promise, np.hanning(_GLIMPSE), "valid").argmax())
    return bool(np.sort(ask(Strip.along(track.y, slice(start, start + _GLIMPSE)))[2].rule)[-6] > 0.3)


def _ruled_parts(rule: np.ndarray, inch: float) -> list[slice]:
    parts = [part for part in spans(rule > 0.25, 2) if part.stop - part.start >= 4]
    # One slab more at each end: the line may stop inside it.
    return [slice(max(0, part.start - 1), min(len(rule), part.stop + 1)) for part in parts]


def _measured(
    track: Track,
    origin: int,
    part: slice,
    tone: np.ndarray,
    colour: np.ndarray | None,
    answer: Answer,
    inch: float,
) -> Candidate | None:
    columns = slice(part.start * STEP, part.stop * STEP)
    slabs = slice(origin + part.start, origin + part.stop)
    dark, keep = 1 - tone[BAND, columns] / np.float32(PAPER), answer.keep[:, columns]
    erased = np.maximum(dark, 0) * (keep < 0.5)
    peaks = erased.max(axis=0)
    if not peaks.any():
        return None
    full = np.flatnonzero(peaks > 0.5 * np.quantile(peaks[peaks > 0], 0.8))
    thickness = float(np.median(erased[:, full].sum(axis=0) / peaks[full]))
    if colour is None:
        ink = np.full(3, np.median(peaks[full]))
    else:
        ink = 1 - np.median(colour[BAND, columns][erased[:, full].argmax(axis=0), full], axis=0) / PAPER
    y = np.interp(np.arange(slabs.start, slabs.stop), np.arange(len(track.y)), track.y)
    bare = np.count_nonzero(track.bareness[slabs] > 0.85) / inch
    rule, header = answer.rule[part], answer.header[part]
    strip = Strip.along(track.y, slabs)
    return Candidate(
        strip, y, dark, keep, rule, header, len(y) / inch, bare, _wobble(track, slabs), ink, thickness
    )


def _wobble(track: Track, slabs: slice) -> float:
    """The typical distance of its bare ridges from the page's flow, tilted to fit."""
    bare = np.flatnonzero(track.bareness[slabs] > 0.8)
    if len(bare) < 6:
        return 0.0
    course = (track.y + track.offset - track.flow)[slabs][bare]
    return float(np.quantile(np.abs(course - np.polyval(np.polyfit(bare, course, 1), bare)), 0.8))
