"""Straight lines fitted to the connected patterns of a map of likely line pixels."""

import cv2
import numpy as np

from rlplugin.methods.runs import NONE, Runs
from rlplugin.methods.tracks import Track


def fit_patterns(likely: np.ndarray, shortest: float) -> list[Track]:
    """A line for each pattern of at least `shortest` columns, longest first.

    Columns thicker than the pattern's mean hold writing too, so the regression leaves them out.
    """
    count, labels = cv2.connectedComponents(likely.view(np.uint8))
    runs = Runs.of(likely)
    owners = labels[runs.top[:NONE], runs.x[:NONE]]
    sizes = np.bincount(owners, minlength=count)
    grouped, ends = np.argsort(owners, kind="stable"), np.cumsum(sizes)
    tracks = []
    for label in np.flatnonzero(sizes >= max(2, shortest)):
        members = grouped[ends[label] - sizes[label] : ends[label]]
        x = np.arange(runs.x[members[0]], runs.x[members[-1]] + 1)
        if len(x) < max(2, shortest):
            continue
        thickness = runs.length[members].mean()
        slim = members[runs.length[members] <= thickness]
        across, down = runs.x[slim], runs.centre[slim]
        offsets = across - across.mean()
        slope = offsets @ down / max(offsets @ offsets, 1)
        tracks.append(Track(x, down.mean() + slope * (x - across.mean()), thickness))
    return sorted(tracks, key=lambda track: -len(track.x))
