"""Shows leads to the strip network, and cuts out the stretches in which it sees a rule."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.geometry.runs import spans, widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.judge.leads import Lead
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Answer, Question
from rlplugin.methods.auto.strips.asking import ask_all
from rlplugin.methods.auto.strips.cutting import Strip
from rlplugin.methods.auto.strips.features import HEIGHT, STEP
from rlplugin.methods.auto.strips.looks import Look
from rlplugin.methods.auto.strips.plain import find_plain_parts

_RULE_CARRIES_ON = 0.08  # The probability that does for a rule which is sure elsewhere,
_SURE_RULE, _SURE_FOR = 0.9, 2.0  # namely at this probability, over this length.
_IN_A_PICTURE = 0.35  # The share of a line's surroundings that is unlike paper.


@dataclass(frozen=True, eq=False)
class Candidate(Lead):
    """A lead in which the network sees a rule."""

    answer: Answer

    def part(self, slabs: slice) -> "Candidate":
        """slabs: counted from its own first."""
        on_track = slice(self.slabs.start + slabs.start, self.slabs.start + slabs.stop)
        return Candidate(self.view, self.track, on_track, self.answer[slabs])

    @cached_property
    def look(self) -> Look:
        return Look(self.view, Strip.along(self.track.y, self.slabs), self.answer)

    @cached_property
    def probability(self) -> float:
        return float(self.answer.rule[1:-1].mean())

    @cached_property
    def unbroken(self) -> float:
        """The length of its longest part without a gap. A row of headlines or joining strokes has gaps."""
        inked = self.look.inked
        gaps = np.flatnonzero(~inked[1:] & ~inked[:-1])
        return float(np.diff(gaps, prepend=-1, append=len(inked)).max()) / self.view.dpi

    @cached_property
    def alone(self) -> float:
        """The length over which it shows with no writing against it."""
        look = self.look
        middle, reach = len(self.answer.keep) // 2, round(look.thickness / 2) + 2
        rows = slice(max(0, middle - reach), middle + reach + 1)
        writing = (look.dark(rows) * self.answer.keep[rows]).max(axis=0)[look.exposed]
        return int(np.count_nonzero(writing < thresholds.INK_BESIDE * look.ink.mean())) / self.view.dpi

    @cached_property
    def course(self) -> np.ndarray:
        """Its centre as (x, y) on the normalised page, from its first ink to its last."""
        inked = np.flatnonzero(self.look.inked)
        first, last = (inked if len(inked) else self.look.exposed)[[0, -1]] + self.look.strip.left
        xs = np.append(np.arange(first, max(last, first + 1), STEP), last)
        return self.view.normalised.unturned(
            np.column_stack([xs, Strip.path(self.track.y, xs)]), self.view.turns
        )


def find_candidates(
    view: View, leads: list[Lead], rules: Collection[Lead] = (), margins: Collection[Lead] = ()
) -> list[Candidate]:
    """rules: leads whose plain parts need no network. margins: leads that need no verdict from it either."""
    spare, questions, plain_parts = thresholds.CONTEXT // STEP, [], []
    shown = [
        slice(max(0, lead.slabs.start - spare), min(len(lead.track.y) + 1, lead.slabs.stop + spare))
        for lead in leads
    ]
    for lead, slabs in zip(leads, shown, strict=True):
        whole = Question.about(view, Strip.along(lead.track.y, slabs))
        whole.known[lead.slabs.start - slabs.start : lead.slabs.stop - slabs.start] = lead in margins
        shows = np.pad(lead.track.bareness, (0, 1))[slabs] > thresholds.BARE
        plain_parts.append(find_plain_parts(whole.tone, shows & (lead in rules or lead in margins)))
        questions.append(plain_parts[-1].left_out(whole))
    answers = [
        replace(plain.filled_in(answer), rule=question.known.astype(np.float32))
        if question.known.any()
        else plain.filled_in(answer)
        for question, plain, answer in zip(questions, plain_parts, ask_all(view, questions), strict=True)
    ]
    found = (
        Candidate(view, lead.track, slice(slabs.start + part.start, slabs.start + part.stop), answer[part])
        for lead, slabs, answer in zip(leads, shown, answers, strict=True)
        for part in _ruled_parts(answer.rule * _on_paper(answer.tone), view.dpi / STEP)
    )
    return [candidate for candidate in found if len(candidate.look.exposed)]


def _on_paper(tone: np.ndarray) -> np.ndarray:
    """False for slabs in a picture, where much is brighter than paper or nothing is as bright."""
    blocks = cv2.resize(tone, (tone.shape[1] // STEP, HEIGHT // STEP), interpolation=cv2.INTER_AREA)
    foreign = np.maximum(3 * (blocks > 1.1 * PAPER).mean(axis=0), blocks.max(axis=0) < 0.7 * PAPER)
    paper = cv2.blur(foreign[None], (41, 1))[0] < _IN_A_PICTURE
    # The blur spreads a picture, or a scanner's bright lid, over the paper beside it. That is given back.
    for part in spans(~widen(foreign >= _IN_A_PICTURE, 3)):
        paper[part] |= paper[part].any()
    return paper


def _ruled_parts(rule: np.ndarray, inch: float) -> list[slice]:
    """Where the verdict is for a rule. A rule that is sure for inches carries on through mere doubt."""
    sure = np.count_nonzero(rule > _SURE_RULE) > _SURE_FOR * inch
    parts = spans(rule > (_RULE_CARRIES_ON if sure else thresholds.RULE_BEGINS), 2)
    # One slab more at each end: the line may stop inside it.
    return [
        slice(max(0, part.start - 1), min(len(rule), part.stop + 1))
        for part in parts
        if np.count_nonzero(rule[part] > thresholds.RULE_BEGINS) >= 4
    ]
