"""Runs of True in a row of flags."""

import numpy as np


def spans(flags: np.ndarray, bridge: float = 0) -> list[slice]:
    """The runs, joined over gaps of up to `bridge`."""
    places = np.flatnonzero(flags)
    if not len(places):
        return []
    breaks = np.flatnonzero(np.diff(places) > bridge + 1)
    starts, ends = places[np.append(0, breaks + 1)], places[np.append(breaks, -1)]
    return [slice(start, end + 1) for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
