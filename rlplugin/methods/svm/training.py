"""Trains the three machines of a model. Only this needs scikit-learn."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.errors import InputError, MissingDependencyError
from rlplugin.methods.pixelwise.band import band_of, find_lines
from rlplugin.methods.pixelwise.examples import Example, sample
from rlplugin.methods.svm import features, stages
from rlplugin.methods.svm.classifier import Classifier
from rlplugin.methods.svm.selection import SELECTIONS


@dataclass(frozen=True)
class Recipe:
    """From how many pixels to choose how many, and the kernel's gamma and the penalty C."""

    pool: int
    chosen: int
    gamma: float
    penalty: float


RULE_ONLY = Recipe(20_000, 1000, 0.2, 3)
MIXED = Recipe(16_000, 4000, 0.01, 3)


def train(examples: Sequence[Example], selection: str = "subspace", seed: int = 0) -> dict[str, np.ndarray]:
    """The arrays of a model file."""
    random = np.random.default_rng(seed)
    most = RULE_ONLY.pool // len(examples) + 1
    first = _fit([_rule_only_points(each, most, random) for each in examples], RULE_ONLY, selection, random)
    arrays = first.arrays("rule_only")

    most = MIXED.pool // len(examples) + 1
    pools: dict[bool, list[tuple[np.ndarray, np.ndarray]]] = {False: [], True: []}
    for example in examples:
        verdict = stages.rule_only(example.ink, first)
        tracks = find_lines(example.ink, verdict)
        band, profiles = band_of(tracks, example.ink), features.Profiles(example.ink, features.MIXED_SIZES)
        for refine, pool in pools.items():
            mixed = stages.split(verdict, band, refine)[1]
            mixed = mixed[random.permutation(len(mixed.y))[:most]]
            pool.append((stages.mixed_features(profiles, mixed, refine), example.rule[mixed.y, mixed.x]))
    for refine, pool in pools.items():
        arrays |= _fit(pool, MIXED, selection, random).arrays("placed" if refine else "mixed")
    return arrays


def _rule_only_points(
    example: Example, most: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Features of some ink pixels, and whether each is ruling with no writing beside it."""
    y, x = np.divmod(sample(example.ink, most, random), example.ink.shape[1])
    mixed = cv2.dilate(example.writing.view(np.uint8), np.ones((5, 5), np.uint8))
    return features.Profiles(example.ink, features.RULE_ONLY_SIZES).at(y, x), mixed[y, x] == 0


def _fit(
    pool: Sequence[tuple[np.ndarray, np.ndarray]], recipe: Recipe, selection: str, random: np.random.Generator
) -> Classifier:
    try:
        from sklearn.svm import SVC
    except ImportError as error:
        raise MissingDependencyError(
            "training svm needs scikit-learn: pip install 'rlplugin[train]'"
        ) from error
    points, is_rule = map(np.concatenate, zip(*pool, strict=True))
    if is_rule.all() or not is_rule.any():
        raise InputError("too little to learn from: give pages on which writing touches long, level lines")
    share = min(1, recipe.chosen / len(points))
    chosen, weights = [], []
    for members in (np.flatnonzero(is_rule), np.flatnonzero(~is_rule)):
        shuffled = random.permutation(members)
        indices, stands_for = SELECTIONS[selection](points[shuffled], share, recipe.gamma)
        chosen += shuffled[indices].tolist()
        weights += stands_for.tolist()
    machine = SVC(C=recipe.penalty, gamma=recipe.gamma).fit(points[chosen], is_rule[chosen], weights)
    vectors = points[chosen][machine.support_]
    return Classifier(vectors, machine.dual_coef_[0].astype(np.float32), machine.intercept_[0], recipe.gamma)
