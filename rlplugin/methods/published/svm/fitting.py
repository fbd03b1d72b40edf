"""Fits one machine to labelled points. Only this needs scikit-learn."""

import warnings
from dataclasses import dataclass

import numpy as np

from rlplugin.core.errors import InputError, MissingDependencyError
from rlplugin.methods.published.svm.classifier import Classifier, kernel
from rlplugin.methods.published.svm.selection import SELECTIONS

try:
    from sklearn.linear_model import OrthogonalMatchingPursuit
    from sklearn.svm import SVC
except ImportError as error:
    raise MissingDependencyError("training svm needs scikit-learn: pip install scikit-learn") from error

# For each page, its points' features and whether each point is ruling.
Pool = list[tuple[np.ndarray, np.ndarray]]

_PROBES = 6000  # points at which a reduced machine is made to agree with the whole one
_CANDIDATES = 2500  # support vectors from which it picks its own


@dataclass(frozen=True)
class Fitting:
    """How to choose how many points, the kernel's gamma, the penalty C, and the most vectors to keep."""

    selection: str
    points: int
    gamma: float
    penalty: float
    vectors: int


def fit(pool: Pool, recipe: Fitting, random: np.random.Generator) -> Classifier:
    points, is_rule = map(np.concatenate, zip(*pool, strict=True))
    if is_rule.all() or not is_rule.any():
        raise InputError(
            "too little to learn from: give pages on which writing touches long, horizontal lines"
        )
    points = points.astype(np.float16).astype(np.float32)  # as a model file will hold them
    share = min(1, recipe.points / len(points))
    chosen, weights = [], []
    for members in (np.flatnonzero(is_rule), np.flatnonzero(~is_rule)):
        shuffled = random.permutation(members)
        indices, stands_for = SELECTIONS[recipe.selection](points[shuffled], share, recipe.gamma)
        chosen += shuffled[indices].tolist()
        weights += stands_for.tolist()
    machine = SVC(C=recipe.penalty, gamma=recipe.gamma).fit(points[chosen], is_rule[chosen], weights)
    vectors = points[chosen][machine.support_]
    whole = Classifier(vectors, machine.dual_coef_[0].astype(np.float32), machine.intercept_[0], recipe.gamma)
    if len(vectors) <= recipe.vectors:
        return whole
    candidates, probes = random.permutation(vectors)[:_CANDIDATES], random.permutation(points)[:_PROBES]
    return _reduced(whole, candidates, probes, recipe.vectors)


def _reduced(whole: Classifier, candidates: np.ndarray, probes: np.ndarray, most: int) -> Classifier:
    """Nearly the same decisions from fewer vectors, since a page's time is in proportion to their number."""
    responses = kernel(probes, candidates, whole.gamma).astype(float)
    spread = responses.std(axis=0) + 1e-3
    pursuit = OrthogonalMatchingPursuit(n_nonzero_coefs=most, precompute=True)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # that fewer were enough
        pursuit.fit(responses / spread, whole.decide(probes))
    kept = np.flatnonzero(pursuit.coef_)
    weights = (pursuit.coef_ / spread)[kept].astype(np.float32)
    return Classifier(candidates[kept], weights, pursuit.intercept_, whole.gamma)
