"""Trains the three machines of a model: the first stage, and the second with and without `refine`."""

from collections.abc import Sequence

import cv2
import numpy as np

from rlplugin.methods.published.common.pixelwise.band import band_of, find_lines
from rlplugin.methods.published.common.pixelwise.examples import Example, sample
from rlplugin.methods.published.svm import quadrants, stages
from rlplugin.methods.published.svm.fitting import Fitting, Pool, fit

_POOL = 16_000  # pixels from which a machine's training points are chosen


def train(
    examples: Sequence[Example], selection: str = "subspace", points: int = 4000, seed: int = 0
) -> dict[str, np.ndarray]:
    """The arrays of a model file. `points` train the second stage, and a quarter as many the first."""
    random = np.random.default_rng(seed)
    most = max(_POOL, points) // len(examples) + 1
    pool = [_rule_only_points(example, most, random) for example in examples]
    first = fit(pool, Fitting(selection, points // 4, gamma=0.2, penalty=3, vectors=200), random)
    arrays = first.arrays("rule_only")

    pools: dict[bool, Pool] = {False: [], True: []}
    for example in examples:
        verdict = stages.rule_only(example.ink, first)
        centrelines = find_lines(example.ink, verdict)
        band, profiles = (
            band_of(centrelines, example.ink),
            quadrants.Profiles(example.ink, quadrants.MIXED_SIZES),
        )
        for refine, pool in pools.items():
            mixed = stages.split(verdict, band, refine)[1]
            mixed = mixed[random.permutation(len(mixed.y))[:most]]
            pool.append((stages.mixed_features(profiles, mixed, refine), example.rule[mixed.y, mixed.x]))
    for refine, pool in pools.items():
        second = fit(pool, Fitting(selection, points, gamma=0.01, penalty=3, vectors=256), random)
        arrays |= second.arrays("placed" if refine else "mixed")
    return arrays


def _rule_only_points(
    example: Example, most: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Features of some ink pixels, and whether each is ruling with no writing beside it."""
    y, x = np.divmod(sample(example.ink, most, random), example.ink.shape[1])
    mixed = cv2.dilate(example.writing.view(np.uint8), np.ones((5, 5), np.uint8))
    return quadrants.Profiles(example.ink, quadrants.RULE_ONLY_SIZES).at(y, x), mixed[y, x] == 0
