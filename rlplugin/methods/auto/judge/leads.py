"""Leads: the parts of the tracer's tracks that may be lines, before any network has seen them."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.geometry.runs import spans
from rlplugin.geometry.spacing import evenly_spaced
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Question, ask
from rlplugin.methods.auto.strips.cutting import Strip
from rlplugin.methods.auto.strips.features import HINTS, STEP
from rlplugin.methods.auto.trace.coverage import Coverage
from rlplugin.methods.auto.trace.tracing import Track, trace

_GLIMPSE = 32  # Slabs of a doubtful track that the network sees first.
_SEEDED = 5  # Slabs of seed that a lead needs.
_SHORTEST_SEED = 0.13, 0.2  # Inches of bare line, across and down. Letters' stems make the second longer.
_WORN_AFTER = 1.2  # Inches of bare line. Such a track is surely a rule, so its gaps may be wide.
_LONG_ON_A_SCRAP = 1.2, 0.7  # On a small page, so many inches are long, if they are this share of its width.
_NEEDS_NO_GLIMPSE = 0.7  # Inches of bare line. With less, the network first sees only a track's best part.


@dataclass(frozen=True, eq=False)
class Lead:
    """These slabs of a track. Lengths are in inches."""

    view: View
    track: Track
    slabs: slice

    @property
    def length(self) -> float:
        return (self.slabs.stop - self.slabs.start) * STEP / self.view.dpi

    def points(self, slabs: np.ndarray) -> np.ndarray:
        """Where its track is in these slabs, as (x, y) on the normalised page."""
        in_view = np.column_stack([(slabs + 0.5) * STEP, self.track.y[slabs]])
        return self.view.normalised.unturned(in_view, self.view.turns)

    @cached_property
    def bare_length(self) -> float:
        return int(np.count_nonzero(self.track.bareness[self.slabs] > thresholds.BARE)) * STEP / self.view.dpi

    @cached_property
    def steadiness(self) -> float:
        """1 if it bends only as the page does. A track that leaves its rule for headlines has less."""
        course = (self.track.y - self.track.flow)[self.slabs]
        return 1 / (1 + float(np.std(course - np.linspace(course[0], course[-1], len(course)))))

    @property
    def share_of_page(self) -> float:
        return self.length * self.view.dpi / self.view.tone.shape[1]

    @property
    def is_long(self) -> bool:
        inches, share = _LONG_ON_A_SCRAP
        return self.length >= thresholds.LONG or (self.length >= inches and self.share_of_page > share)

    @cached_property
    def is_promising(self) -> bool:
        """Rows of Arabic and Devanagari make tracks too. A glimpse of their best part costs little."""
        if self.slabs.stop - self.slabs.start < 2 * _GLIMPSE or self.bare_length > _NEEDS_NO_GLIMPSE:
            return True
        promise = (self.track.seeded * (0.2 + self.track.bareness**4))[self.slabs]
        start = self.slabs.start + int(np.convolve(promise, np.hanning(_GLIMPSE), "valid").argmax())
        glimpse = Question.about(self.view, Strip.along(self.track.y, slice(start, start + _GLIMPSE)))
        rule = ask(glimpse, HINTS[self.view.normalised.page.script]).rule
        return bool(np.count_nonzero(rule > thresholds.RULE_BEGINS) > _SEEDED)


def find_leads(view: View) -> list[Lead]:
    inch, found = view.dpi / STEP, []
    for track in trace(view.tone, view.dpi, _SHORTEST_SEED[view.turns]):
        worn = np.count_nonzero(track.bareness > thresholds.BARE) > _WORN_AFTER * inch
        parts = spans(track.inked, thresholds.GAPS[bool(worn)] * inch)
        found += [
            Lead(view, track, part) for part in parts if np.count_nonzero(track.seeded[part]) >= _SEEDED
        ]
    coverage, leads = Coverage(), []
    for lead in sorted(found, key=lambda lead: -lead.length * lead.steadiness):
        if coverage.share(lead.track.y, lead.slabs, thresholds.ON_PATH) <= thresholds.REPEATED:
            coverage.take(lead.track.y, lead.slabs)
            leads.append(lead)
    return leads


def even_rules(leads: list[Lead]) -> list[Lead]:
    """The long leads that show by themselves and are evenly spaced. Of two close ones, the better."""
    long = [lead for lead in leads if lead.is_long and lead.bare_length >= thresholds.RULE_SHOWS]
    if len(long) < thresholds.FEWEST_RULES:
        return []
    coverage, distinct, usual = Coverage(), [], np.median([lead.track.strength for lead in long])
    for lead in sorted(
        long, key=lambda lead: -lead.bare_length * lead.steadiness**2 * min(lead.track.strength, usual)
    ):
        if coverage.share(lead.track.y, lead.slabs, thresholds.DISTINCT[1]) < 0.5 and lead.is_promising:
            coverage.take(lead.track.y, lead.slabs)
            distinct.append(lead)
    rows = np.array([lead.track.y.mean() for lead in distinct])
    return list(compress(distinct, evenly_spaced(rows, leads[0].view.dpi, thresholds.FEWEST_RULES)))
