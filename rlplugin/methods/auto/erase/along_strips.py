"""Turns the strip network's answer for a line into the share of each pixel that stays."""

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.features import BAND, STEP
from rlplugin.methods.auto.strips.looks import Look, middle_value

# In pixels.
_SWELLING = 0.5  # By which a dot thickens a rule, at least.
_NARROWEST_DOT, _WIDEST_DOT = 3, 14  # The widest is a pair.
_TO_ITS_LETTER = 12

_KEPT = 0.4  # The share of a dot from which the network has seen it.
_MOST_SWELLINGS = 4  # For each inch of an even rule. A ragged or dotted one has more.
_DOUBTED = 0.8  # The probability of a rule below which the network may have left it.
_SURE_PIXEL = 0.12  # A share this near to 0 or 1 is sure: no ghost remains, and writing is untouched.
_DARKER_STROKE = 1.6, 1.3  # Times a rule's mass and peak: a stroke along it, which stays.
_LIKELY_HEADLINE = 0.5  # The probability from which a word is taken to hang from the line.
_HEADLINE_CAUTION = 0.6  # Log-odds. A broken headline costs more than a sliver of rule beside it.


def erase(look: Look, remainder: np.ndarray, caution: float, solid: bool = False) -> None:
    """Lower the normalised page's `remainder` along the line.

    caution: added to the log-odds of keeping. solid: whether the line is known to run the whole way.
    """
    if not len(look.exposed):
        return
    profile = look.printed.sum(axis=1, dtype=np.uint32)
    own = np.flatnonzero(profile >= thresholds.OWN_ROWS * profile.max())
    headlines = _HEADLINE_CAUTION * (look.answer.headline > thresholds.SOME_HEADLINE)
    keep = look.answer.keep
    if caution or headlines.any():
        odds = keep * np.repeat(np.exp(caution + headlines, dtype=np.float32), STEP)
        keep = odds / (odds + (1 - keep))
    keep = np.clip((keep - _SURE_PIXEL) / (1 - 2 * _SURE_PIXEL), 0, 1)
    keep[: max(0, own[0] - thresholds.HALO)] = keep[own[-1] + thresholds.HALO + 1 :] = 1
    if not look.view.normalised.page.bilevel:
        _spare_darker_ink(look, keep)
    if solid:
        _clear_doubted_stretches(look, keep)
    if look.ink.mean() > thresholds.PALE_RULE:
        _spare_dots(look, keep, slice(max(0, own[0] - 2), min(len(keep), own[-1] + 3)))
    _mend_headlines(look, keep)
    look.strip.lower(look.view.turned(remainder), cv2.convertScaleAbs(keep, alpha=255))


def _spare_darker_ink(look: Look, keep: np.ndarray) -> None:
    """A rule accounts for no more darkness than it shows nearby. The rest is a stroke along it."""
    over_mass, over_peak = _DARKER_STROKE
    taken = cv2.blur((look.dark() * (1 - keep)).sum(axis=0, keepdims=True), (9, 1))[0]
    columns = np.flatnonzero(taken > over_mass * _typical(look.masses, look) + 0.2)
    if len(columns):
        peak, dark = _typical(look.peaks, look)[columns], look.dark(np.s_[:, columns])
        stroke = np.where(
            dark > over_peak * peak + thresholds.FAINT, 1 - peak / np.maximum(2 * dark, 1e-3), 0
        )
        keep[:, columns] = np.maximum(keep[:, columns], stroke)


def _spare_dots(look: Look, keep: np.ndarray, rows: slice) -> None:
    """A short swelling on one side of an even rule, close to a letter, is a dot that shows beyond it."""
    tone, top, bottom = look.answer.tone, BAND.start + rows.start, BAND.start + rows.stop
    middle, ink = (top + bottom) // 2, look.ink.mean() * PAPER
    for half, beyond in ((tone[top:middle], tone[top - 1]), (tone[middle:bottom], tone[bottom])):
        masses = (PAPER * len(half) - half.sum(axis=0, dtype=np.int16)) / ink
        usual = middle_value(masses[look.exposed[::STEP]])
        swellings = spans((masses > usual + _SWELLING) & (beyond > look.ink_level))
        if len(swellings) > _MOST_SWELLINGS * len(look.exposed) / look.view.dpi:
            continue
        for dot in (each for each in swellings if _NARROWEST_DOT <= each.stop - each.start <= _WIDEST_DOT):
            near, dark = (
                slice(max(0, dot.start - _WIDEST_DOT), dot.stop + _WIDEST_DOT),
                look.dark((rows, dot)),
            )
            if (
                (keep[rows, dot] * dark).sum() < _KEPT * dark.sum()
                and masses[dot].mean() > middle_value(masses[near]) + _SWELLING
                and tone[top - _TO_ITS_LETTER : top, near].min() < look.ink_level
            ):
                keep[rows, dot] = 1


def _typical(values: np.ndarray, look: Look) -> np.ndarray:
    """For each column, the median over the exposed columns within an inch or so."""
    count = max(1, round(len(look.exposed) / (2 * look.view.dpi)))
    parts = look.exposed[: len(look.exposed) // count * count].reshape(count, -1).T
    return np.interp(np.arange(len(values)), parts[len(parts) // 2], middle_value(values[parts]))


def _clear_doubted_stretches(look: Look, keep: np.ndarray) -> None:
    """Where the network doubted a solid line that is now accepted, erase what is plainly that line alone."""
    doubted = (look.answer.rule < _DOUBTED) & (look.answer.headline < thresholds.SOME_HEADLINE)
    if np.count_nonzero(doubted) <= 2:  # Its two ends
        return
    middle, reach = len(keep) // 2, min(round(look.thickness / 2) + 2, 9)
    rows, inked = slice(middle - reach, middle + reach + 1), look.answer.tone[BAND] < look.ink_level
    beside = inked[middle + np.array([-reach - 2, -reach - 1, reach + 1, reach + 2])].any(axis=0)
    slim = inked[rows].sum(axis=0) < thresholds.INK_UPON * look.thickness + 1
    for part in spans(np.repeat(doubted, STEP) & look.inked & slim & ~beside):
        mass = look.dark((rows, part)).sum(axis=0)  # Small blurred text is slim too, but uneven.
        if len(mass) > 2 * STEP and mass.std() < 0.2 * mass.mean():
            keep[rows, part] = 0


def _mend_headlines(look: Look, keep: np.ndarray) -> None:
    """Where a word hangs from the line and no headline of its own remains, the line stays."""
    middle, reach = len(keep) // 2, round(look.thickness / 2) + 5
    near = slice(max(0, middle - reach), middle + reach + 1)
    for word in spans(look.answer.headline > _LIKELY_HEADLINE):
        columns = slice(word.start * STEP, word.stop * STEP)
        inked, share = look.answer.tone[BAND][near, columns] < look.ink_level, keep[near, columns]
        covered = (inked & (share > 0.5)).max(axis=0)
        for whole in spans(covered, len(covered)):
            share[:, whole][:, ~covered[whole]] = 1
