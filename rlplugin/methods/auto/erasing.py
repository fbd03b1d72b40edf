"""Turns the network's answer for a line into the share of each pixel that stays."""

import numpy as np

from rlplugin.methods.auto.candidates import Candidate


def share_kept(line: Candidate) -> np.ndarray:
    """From 0 to 1 for each pixel of the line's band."""
    # Nearly sure is sure: writing stays untouched, and no ghost of the rule remains.
    keep = np.clip((line.keep - 0.12) / 0.76, 0, 1)
    profile = (np.maximum(line.dark, 0) * (1 - keep)).mean(axis=1)
    rows = np.flatnonzero(profile >= 0.15 * profile.max())
    keep[: max(0, rows[0] - 4)] = keep[rows[-1] + 5 :] = 1
    return keep
