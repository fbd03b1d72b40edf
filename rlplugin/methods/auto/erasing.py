"""Turns the network's answer for a line into the share of each pixel that stays."""

import cv2
import numpy as np

from rlplugin.methods.auto.candidates import Candidate
from rlplugin.methods.auto.features import STEP
from rlplugin.methods.auto.spans import spans

_HALO = 4  # Rows beside a line that blur and sharpening reach.
LO, HI = 0.12, 0.88


def erase(line: Candidate, remainder: np.ndarray) -> None:
    """Lower the sheet's `remainder` along the line."""
    # Nearly sure is sure: writing stays untouched, and no ghost of the rule remains.
    keep = np.clip((line.answer.keep - LO) / (HI - LO), 0, 1)
    profile = line.printed.sum(axis=1)
    rows = np.flatnonzero(profile >= 0.15 * profile.max())
    keep[: max(0, rows[0] - _HALO)] = keep[rows[-1] + _HALO + 1 :] = 1
    if not line.view.sheet.page.bilevel:
        _spare_darker_ink(line, keep)
    _mend_headers(line, keep)
    line.strip.merge(line.view.turned(remainder), cv2.convertScaleAbs(keep, alpha=255), np.minimum)


def _spare_darker_ink(line: Candidate, keep: np.ndarray) -> None:
    """A rule cannot account for more darkness than it shows nearby. The rest is a stroke that runs along it."""
    peaks = line.printed.max(axis=0)[line.exposed]
    parts = np.array_split(np.arange(len(peaks)), max(1, round(len(peaks) / (0.8 * line.view.dpi))))
    places, strengths = ([np.median(values[part]) for part in parts] for values in (line.exposed, peaks))
    nearby = np.interp(np.arange(keep.shape[1]), places, strengths).astype(np.float32)
    dark = cv2.blur(line.dark, (5, 1))
    rows, columns = np.nonzero(dark > 1.3 * nearby + 0.06)
    keep[rows, columns] = np.maximum(keep[rows, columns], 1 - 0.5 * nearby[columns] / dark[rows, columns])


def _mend_headers(line: Candidate, keep: np.ndarray) -> None:
    """Where a Devanagari word hangs from the line and no header of its own remains, the line stays."""
    middle, reach = len(keep) // 2, round(line.thickness / 2) + 5
    near = slice(max(0, middle - reach), middle + reach + 1)
    for word in spans(line.answer.header > 0.5):
        columns = slice(word.start * STEP, word.stop * STEP)
        dark, share = line.dark[near, columns], keep[near, columns]
        covered = np.flatnonzero((dark * (share > 0.5)).max(axis=0) > 0.5 * line.ink.mean())
        if len(covered):
            gaps = np.setdiff1d(np.arange(covered[0], covered[-1]), covered)
            share[:, gaps] = 1
