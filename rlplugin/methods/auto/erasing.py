"""Turns the network's answer for a line into the share of each pixel that stays."""

import cv2
import numpy as np

from rlplugin.methods.auto.candidates import Candidate
from rlplugin.methods.auto.features import STEP
from rlplugin.methods.auto.spans import spans

_HALO = 4  # Rows beside a line that blur and sharpening reach.
LO, HI, MEND = 0.12, 0.88, True


def erase(line: Candidate, remainder: np.ndarray) -> None:
    """Lower the sheet's `remainder` along the line."""
    # Nearly sure is sure: writing stays untouched, and no ghost of the rule remains.
    keep = np.clip((line.answer.keep - LO) / (HI - LO), 0, 1)
    profile = line.printed.sum(axis=1)
    rows = np.flatnonzero(profile >= 0.15 * profile.max())
    keep[: max(0, rows[0] - _HALO)] = keep[rows[-1] + _HALO + 1 :] = 1
    if MEND:
        _mend_headers(line, keep)
    line.strip.merge(line.view.turned(remainder), cv2.convertScaleAbs(keep, alpha=255), np.minimum)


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
