"""Runs the strip network, and its counterpart for words that hang. `scripts/training/` trains them."""

from dataclasses import dataclass, replace

import numpy as np

from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.runtime import session
from rlplugin.methods.auto.strips.cutting import Strip
from rlplugin.methods.auto.strips.features import BAND, HEIGHT, HINTS, STEP, features

_FROM_THE_MIDDLE = np.arange(HEIGHT, dtype=np.float32)[:, None] - HEIGHT // 2


@dataclass(frozen=True, eq=False)
class Question:
    """A strip with its tone, and two flags for each slab of `STEP` columns.

    asked: where the network is to look. known: where the caller has found the line already.
    """

    view: View
    strip: Strip
    tone: np.ndarray
    asked: np.ndarray
    known: np.ndarray

    @classmethod
    def about(cls, view: View, strip: Strip) -> "Question":
        """About the whole strip, with nothing known."""
        slabs = len(strip.rows) // STEP
        return cls(view, strip, strip.cut(view.tone), np.ones(slabs, bool), np.zeros(slabs, bool))

    def planes(self) -> np.ndarray:
        """The network's input. The slabs asked about are closed up, so that the rest cost nothing."""
        columns = np.flatnonzero(np.repeat(self.asked, STEP))
        tone = self.tone.view(np.uint64).compress(self.asked, axis=1).view(np.uint8)
        if self.view.normalised.colour is None:
            return features(tone)
        rows = self.strip.rows[columns].astype(np.float32) + _FROM_THE_MIDDLE
        return features(tone, self.view.colour_at(rows, columns + self.strip.left))


@dataclass(frozen=True, eq=False)
class Answer:
    """tone: the strip that was asked about. Where the network did not look, all stays.

    keep: for each pixel of the band, the share of its darkness that is not the rule's.
    rule, headline: for each slab, the probability that a rule runs there, and that a word hangs from it.
    """

    tone: np.ndarray
    keep: np.ndarray
    rule: np.ndarray
    headline: np.ndarray

    def __getitem__(self, slabs: slice) -> "Answer":
        columns = np.s_[:, slabs.start * STEP : slabs.stop * STEP]
        return Answer(self.tone[columns], self.keep[columns], self.rule[slabs], self.headline[slabs])


def ask(question: Question, script_hint: float, network: str = "strips", mirrored: bool = False) -> Answer:
    asked = question.asked
    keep = np.ones((BAND.stop - BAND.start, len(asked), STEP), np.float32)
    verdicts = np.zeros((2, len(asked)), np.float32)
    if asked.any():
        way = np.s_[..., :: -1 if mirrored else 1]
        hints = np.full((2, np.count_nonzero(asked)), script_hint, np.float32)
        hints[1] = question.known[asked]
        inputs = {"strip": question.planes()[None][way], "hints": hints[None, :, None][way]}
        shares, probabilities = (
            0.5 + 0.5 * np.tanh(0.5 * out[way]) for out in session(network, True).run(None, inputs)
        )
        keep[:, asked], verdicts[:, asked] = shares.reshape(len(keep), -1, STEP), probabilities[0, :, 0]
    return Answer(question.tone, keep.reshape(len(keep), -1), *verdicts)


def with_headline_network(question: Question, first: Answer) -> Answer:
    """Averaged with its answers for the strip and its mirror image, whose mistakes are partly others."""
    second, third = (ask(question, HINTS["devanagari"], "headlines", mirrored) for mirrored in (False, True))
    return replace(
        second,
        keep=(first.keep + second.keep + third.keep) / 3,
        headline=(first.headline + second.headline + third.headline) / 3,
    )
