"""Where a known rule goes without the network: on bare paper, and under writing far darker than itself."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.geometry.runs import average, widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.answers import Answer, Question
from rlplugin.methods.auto.strips.features import BAND, STEP, slab_means
from rlplugin.methods.auto.strips.looks import middle_value

_FLANK = 10  # Rows beside the rule in which ink counts as meeting it.
_LOCAL = 41  # Slabs over which a rule's darkness is taken to be even.
_NARROWEST_STRIP = 320  # Pixels that the network sees at least, of a rule that is closed up.
_DOT_UPON = 2.0  # Pixels by which a dot thickens a dark rule. A rule's ragged edge adds one.
_FAR_DARKER = 2.4  # Times a pale rule's darkness. Under that, it needs no network.
_OVER_THE_RULE = 1.25  # Times its usual darkness, which a rule accounts for.
_SWELLING = 1.35, 0.55  # Times that again, in its middle and at its edge, where no writing is near.


@dataclass(frozen=True, eq=False)
class PlainParts:
    """Flags for each slab. skipped: the network is not needed, even as context. ruled: the rule runs there.

    bare: the share of the rule that shows with paper on both sides.
    rows: the rule's. profile: its usual darkness in each, in steps of tone. ceiling: its most, in each slab.
    """

    skipped: np.ndarray
    ruled: np.ndarray
    bare: float
    rows: slice
    profile: np.ndarray
    ceiling: np.ndarray

    def left_out(self, question: Question) -> Question:
        return replace(question, asked=~self.skipped)

    def filled_in(self, answer: Answer) -> Answer:
        plain = self.skipped & self.ruled
        if not plain.any():
            return answer
        keep = (answer.tone[BAND] <= PAPER).astype(np.float32)  # A camera's bright halo goes too.
        keep[self.rows.start - BAND.start : self.rows.stop - BAND.start] = self._shares(
            answer.tone[self.rows]
        )
        np.copyto(answer.keep, keep, where=np.repeat(plain, STEP))
        # A row of kashidas gets no credit: it is seldom bare, and the network doubts it where it did look.
        seen = answer.rule[self.ruled & ~self.skipped]
        answer.rule[plain] = max(float(middle_value(seen)), self.bare) if len(seen) else 1
        return answer

    def _shares(self, tone: np.ndarray) -> np.ndarray:
        """At and beside what is too dark for the rule, only the light that the rule took is given back."""
        dark = np.float32(PAPER) - tone
        writing = cv2.dilate(self._too_dark(dark).view(np.uint8), np.ones((3, 3), np.uint8))
        shares = np.zeros_like(dark)
        places = np.flatnonzero(writing.view(bool))
        own, rule = np.maximum(dark.take(places), 1), self.profile[places // tone.shape[1]]
        shares.put(places, np.clip((own - rule) / own * PAPER / (PAPER - np.minimum(rule, PAPER / 2)), 0, 1))
        return shares

    def _too_dark(self, dark: np.ndarray) -> np.ndarray:
        """Print swells here and there, but keeps its shape. Writing is wider somewhere, or darker still."""
        ceiling, (most, at_its_edge) = np.repeat(self.ceiling, STEP), _SWELLING
        shape = np.maximum(most * self.profile / max(self.profile.max(), 1), at_its_edge)
        return (dark > ceiling) & widen(np.asarray((dark > np.outer(shape, ceiling)).any(axis=0)), 2 * STEP)


def find_plain_parts(tone: np.ndarray, shows: np.ndarray) -> PlainParts:
    """shows: for each slab of the strip, whether the tracer saw the rule there with paper on both sides."""
    if not shows.any():
        return PlainParts(shows, shows, 0, BAND, np.ones(0), np.ones(0))
    dark = np.float32(PAPER) - slab_means(tone[BAND])
    profile = dark[:, shows].mean(axis=1)
    core = np.flatnonzero(profile >= min(profile.max(), thresholds.OWN_ROWS * profile.max()))
    first, last = max(0, core[0] - 2), min(len(dark), core[-1] + 3)
    rows, peaks, masses = (
        slice(BAND.start + first, BAND.start + last),
        dark[first:last].max(axis=0),
        dark[first:last].sum(axis=0),
    )
    beside, upon = _ink_beside(tone, rows), PAPER - _darkest(tone[rows])
    peak, mass = _nearby(peaks, shows), _nearby(masses, shows)
    dots = middle_value(
        np.maximum(upon, np.roll(upon, 1))[shows]
    )  # A dotted or worn rule is darker than its mean.
    grain = thresholds.GRAIN * PAPER
    ceiling = np.maximum(_OVER_THE_RULE * peak, dots).clip(0) + grain
    met, along = beside > thresholds.INK_BESIDE * peak + grain, masses > thresholds.INK_UPON * mass
    if middle_value(ceiling) < thresholds.PALE_RULE * PAPER:
        # Pale writing goes on for a word. Less is a stroke's tip, or another rule's crossing.
        met = average(met & ~widen(np.maximum(beside, upon) > _FAR_DARKER * peak, 5), 5) > 0.5
        along = average(along & (upon < _FAR_DARKER * peak), 3) > 0.5
    else:  # A dot adds little to the mean of a slab, and less still to two.
        heaviest = (
            cv2.blur((np.float32(PAPER) - tone[rows]).sum(axis=0)[None], (3, 1)).reshape(-1, STEP).max(axis=1)
        )
        along |= heaviest > mass + _DOT_UPON * np.maximum(peak, dots)
    # A worn rule's gaps are plain too. Past its ends, any ink is for the network; blank paper is not shown to
    # it, since a rule that is closed up between two ends looks like a fraction's bar.
    ruled = widen(np.logical_or.accumulate(shows) & np.logical_or.accumulate(shows[::-1])[::-1], 3)
    doubtful = met | along | (~ruled & (peaks > thresholds.INK_BESIDE * peak))
    skipped, bare = ~_with_context(doubtful), float(shows[ruled].mean())
    return PlainParts(skipped, ruled, bare, rows, profile[first:last].clip(0), ceiling.astype(np.float32))


def _with_context(doubtful: np.ndarray) -> np.ndarray:
    """A few slabs get more of it, since the network knows only strips of some length."""
    needed = widen(doubtful, 2 * thresholds.CONTEXT // STEP - 3)
    lacking = _NARROWEST_STRIP // STEP - int(np.count_nonzero(needed))
    return widen(needed, lacking) if lacking > 0 else needed


def _nearby(values: np.ndarray, shows: np.ndarray) -> np.ndarray:
    """For each slab, the mean of the values at the nearest slabs that show the rule, and not a pen on it."""
    places = np.flatnonzero(shows)
    own = np.minimum(values[places], thresholds.INK_UPON * middle_value(values[places]))
    return np.interp(np.arange(len(shows)), places, average(own, min(_LOCAL, len(places))))


def _ink_beside(tone: np.ndarray, rows: slice) -> np.ndarray:
    """Beyond that of lines which run alongside, such as the other half of a double margin."""
    flanks = np.vstack([tone[rows.start - _FLANK : rows.start], tone[rows.stop : rows.stop + _FLANK]])
    # The stable sort counts bytes, which is far quicker.
    usual = np.sort(flanks[:, ::STEP], axis=1, kind="stable")[:, flanks.shape[1] // STEP * 3 // 4]
    alongside = PAPER - np.minimum(usual, PAPER)[:, None]
    return PAPER - _darkest(cv2.blur(np.minimum(flanks, PAPER - alongside) + alongside, (2, 2)))


def _darkest(tone: np.ndarray) -> np.ndarray:
    return tone.min(axis=0).reshape(-1, STEP).min(axis=1).astype(int)
