"""Follows each seed across the page, and smooths its path into a candidate line."""

from dataclasses import dataclass

import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.strips.features import STEP
from rlplugin.methods.auto.trace.ridges import Ridges, find_ridges
from rlplugin.methods.auto.trace.seeds import Stretches, best_of_each_chain, find_stretches
from rlplugin.methods.auto.trace.slopes import SlopeField, Spline

_STRIDE = 2  # Slabs for each step of the walk.
_CURL = 20  # Slabs at each edge of the page in which a path may bend sharply.
_STEEPEST_CURL = 1.3  # Rows for each slab, by which a ridge may leave its path there.


@dataclass(frozen=True, eq=False)
class Track:
    """A path across the whole page, with a value for each slab.

    flow: the path that the slope field alone gives. offset: how far below the path its ridge lies.
    bareness: that of the ridge, or 0 without one. seeded: where it runs along a seed of its own.
    inked: where it is dark enough for the line to be there, perhaps under writing.
    """

    y: np.ndarray
    flow: np.ndarray
    offset: np.ndarray
    bareness: np.ndarray
    seeded: np.ndarray
    inked: np.ndarray
    strength: float


def trace(tone: np.ndarray, dpi: float, shortest: float) -> list[Track]:
    """Candidates for the roughly horizontal lines, the best supported first.

    shortest: the inches of bare line that make a seed.
    """
    if tone.shape[1] < 6 * STEP or tone.shape[0] < 5:
        return []
    ridges = find_ridges(tone)
    stretches = find_stretches(ridges, dpi, shortest)
    if not len(stretches.y):
        return []
    field = SlopeField(stretches, ridges.darkness.shape)
    seeds = best_of_each_chain(stretches)
    # Noise has seeds without end. A real page has a few for each line.
    seeds = seeds[np.arange(min(len(seeds.y), len(tone) // 2))]
    paths, support = _walk(ridges, field, seeds)
    length = np.bincount(ridges.chain)
    unclaimed = np.isin(np.arange(len(length)), seeds.chain)
    taken, tracks = np.zeros(len(ridges.y), bool), []
    slabs, spline = np.arange(paths.shape[1]), Spline(paths.shape[1])
    for seed in np.argsort(-support, kind="stable"):
        if not unclaimed[seeds.chain[seed]]:
            continue
        y, flow = _smoothed(ridges, field, spline, paths[seed], seeds.strength[seed])
        y = _back_on_its_rule(ridges, y, flow, seeds.strength[seed])
        y = _round_a_curl(ridges, y, seeds.strength[seed])
        index, offset = ridges.nearest(slabs, y)
        on_path = np.abs(offset) < thresholds.ON_PATH
        chain = ridges.chain[index]
        seeded = on_path & unclaimed[chain] & ~taken[index]
        taken[index[np.abs(offset) < 1.5 * thresholds.ON_PATH]] = True
        unclaimed[seeds.chain[seed]] = False
        for touched in np.unique(chain[seeded]):
            unclaimed[touched] &= np.count_nonzero(seeded & (chain == touched)) < length[touched] - 6
        if np.count_nonzero(seeded) >= 6:
            strength = float(np.median(ridges.strength[index[seeded]]))
            rows = np.clip(y.round().astype(int), 0, len(tone) - 1)
            inked = (on_path | (ridges.darkness[slabs, rows] > 0.5 * strength)) & (np.abs(rows - y) < 1)
            tracks.append(Track(y, flow, offset, ridges.bareness[index] * on_path, seeded, inked, strength))
    return tracks


def _trust(ridges: Ridges, index: np.ndarray, strength: np.ndarray | float) -> np.ndarray:
    """How well ridges tell a line's place: bare ones do, unless they are far darker or fainter than it."""
    ratio = ridges.strength[index] / strength
    return ridges.clearness[index] * np.minimum(1.4 * np.minimum(ratio, 1 / ratio), 1) ** 2


def _walk(ridges: Ridges, field: SlopeField, seeds: Stretches) -> tuple[np.ndarray, np.ndarray]:
    """Each seed's path and its support. A Kalman filter walks both ways from all seeds at once."""
    slabs, count = len(ridges.darkness), len(seeds.y)
    start = seeds.slab.round().astype(int) // _STRIDE * _STRIDE
    y = seeds.y + (start - seeds.slab) * seeds.slope
    bias = (seeds.slope - field.at(start, y)) * np.minimum(seeds.count / 16, 1) ** 2 * seeds.bareness**2 / 2
    walked = np.zeros((count, -(-slabs // _STRIDE)))
    walked[np.arange(count), start // _STRIDE] = y
    support = np.zeros(count)
    owner, slab, y, bias = (np.tile(values, 2) for values in (np.arange(count), start, y, bias))
    step, doubt = np.repeat([_STRIDE, -_STRIDE], count), np.full(2 * count, 0.3)
    while True:
        inside = (slab + step >= 0) & (slab + step < slabs)
        if not inside.all():
            owner, slab, y, bias, step, doubt = (v[inside] for v in (owner, slab, y, bias, step, doubt))
        if not len(y):
            break
        y = y + step * (field.at(slab + step // 2, y) + bias)
        slab = slab + step
        doubt = np.minimum(doubt * 1.05 + 0.06, 5)
        index, miss = ridges.nearest(slab, y)
        trust = _trust(ridges, index, seeds.strength[owner]) * (miss**2 < 4 + 5 * doubt)
        gain = trust * doubt / (trust * doubt + 0.5 + 0.5 * miss**2 / (1 + doubt))
        y = y + gain * miss
        bias = bias * 0.95 + 0.15 * gain * miss / step / (1 + doubt)
        doubt = doubt * (1 - gain)
        walked[owner, slab // _STRIDE] = y
        support += np.bincount(owner, trust / (1 + miss**2), count)
    steps = np.arange(0, slabs, _STRIDE)
    return np.array([np.interp(np.arange(slabs), steps, path) for path in walked]), support


def _back_on_its_rule(ridges: Ridges, y: np.ndarray, flow: np.ndarray, strength: float) -> np.ndarray:
    """A row of headlines can draw a path off its rule and back. The direct way may have fewer gaps."""
    slabs = np.arange(len(y))

    def inked(path: np.ndarray) -> np.ndarray:
        rows = np.minimum(np.abs(path + 0.5).astype(int), ridges.darkness.shape[1] - 1)
        return ridges.darkness[slabs, rows] > thresholds.UNBROKEN_RIDGE * strength

    places = np.flatnonzero(inked(y))
    if len(places) < 2:
        return y
    ends = places[[len(places) // 50, -1 - len(places) // 50]]
    direct = flow + np.interp(slabs, ends, (y - flow)[ends])
    strays = np.abs(direct - y)[places].max() > thresholds.ON_PATH
    return direct if strays and np.count_nonzero(inked(direct)) > len(places) else y


def _round_a_curl(ridges: Ridges, y: np.ndarray, strength: float) -> np.ndarray:
    """A page curls faster at its edge than a path bends. There the path takes a bare ridge's own course."""
    y = y.copy()
    for slabs in (np.arange(len(y))[:_CURL], np.arange(len(y))[::-1][:_CURL]):
        index, offset = ridges.nearest(slabs, y[slabs])
        if thresholds.ON_PATH / 2 < abs(offset[0]) < thresholds.DISTINCT[1]:
            unbroken = (np.abs(np.diff(offset, prepend=offset[0])) < _STEEPEST_CURL) & (
                _trust(ridges, index, strength) > 0.5
            )
            joint = int(np.argmax(offset * offset[0] <= 0))  # Where the ridge meets the path
            if unbroken[:joint].all():
                y[slabs[:joint]] += offset[:joint]
    return y


def _smoothed(
    ridges: Ridges, field: SlopeField, spline: Spline, y: np.ndarray, strength: float
) -> tuple[np.ndarray, np.ndarray]:
    """The path fitted to the ridges along it, and the field's flow, which it follows where there are none."""
    slabs = np.arange(len(y))
    slopes = field.at(slabs, y)
    flow = np.cumsum(slopes) - slopes / 2
    for tolerance in (4.0, 3.5, 2.5):
        index, miss = ridges.nearest(slabs, y)
        miss = np.clip(miss, -tolerance, tolerance)
        weights = _trust(ridges, index, strength) ** 2 * np.maximum(1 - (miss / tolerance) ** 2, 0) ** 2
        # A clean line is followed round every bend. A ragged one's jitter is averaged over a longer way.
        pairs = weights[3::3] * weights[:-3:3] + 1e-12
        jitter = (miss[3::3] - miss[:-3:3]) ** 2 @ pairs / pairs.sum()
        weights /= min(max(jitter / 0.04, 1), 8)
        y = flow + spline.fit(y - flow + miss, weights + 1e-4)
    return y, flow
