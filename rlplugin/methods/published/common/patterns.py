"""Straight lines fitted to the connected patterns of a map of likely line pixels."""

import cv2
import numpy as np

from rlplugin.geometry.runs import NONE, Runs, widen
from rlplugin.methods.published.common.centrelines import Centreline


def fit_patterns(likely: np.ndarray, shortest: float) -> list[Centreline]:
    """A line for each pattern of at least `shortest` columns, longest first.

    Columns thicker than the pattern's mean hold writing too, so the regression leaves them out.
    """
    rows = np.flatnonzero(widen(likely.max(axis=1), 3))  # Most rows are empty, and need no labelling.
    if not len(rows):
        return []
    likely = likely[rows]
    count, labels = cv2.connectedComponents(likely.view(np.uint8))
    runs = Runs.of(likely)
    owners = labels[runs.top[:NONE], runs.x[:NONE]]
    x, length = runs.x[:NONE], runs.length[:NONE]
    y = rows[runs.top[:NONE]] + (length - 1) / 2

    def mean(numbers: np.ndarray, among: np.ndarray | slice) -> np.ndarray:
        sizes = np.bincount(owners[among], minlength=count)
        return np.bincount(owners[among], numbers[among], count) / np.maximum(sizes, 1)

    thickness = mean(length, slice(None))
    slim = length <= thickness[owners]
    mid_x, mid_y = mean(x, slim), mean(y, slim)
    offsets = x - mid_x[owners]
    slope = mean(offsets * y, slim) / np.maximum(mean(offsets**2, slim), 1)

    first, last = np.full(count, likely.shape[1]), np.zeros(count, int)
    np.minimum.at(first, owners, x)
    np.maximum.at(last, owners, x)
    long = np.flatnonzero(last - first + 1 >= max(2, shortest))
    centrelines = []
    for i in long[np.argsort((first - last)[long], kind="stable")]:
        columns = np.arange(first[i], last[i] + 1)
        centrelines.append(Centreline(columns, mid_y[i] + slope[i] * (columns - mid_x[i]), thickness[i]))
    return centrelines
