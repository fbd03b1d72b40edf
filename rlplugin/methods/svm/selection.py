"""Chooses the few training points that the machine is fitted to."""

import numpy as np

from rlplugin.methods.svm.classifier import kernel

_GROUP = 1500  # points searched together; the search is cubic in their number


def at_random(points: np.ndarray, share: float, gamma: float) -> tuple[np.ndarray, np.ndarray]:
    """Indices and equal weights of a share of the points, which come shuffled."""
    count = max(1, round(share * len(points)))
    return np.arange(count), np.ones(count)


def by_subspace(points: np.ndarray, share: float, gamma: float) -> tuple[np.ndarray, np.ndarray]:
    """Indices of the points that span the rest in the kernel's space, and how many each stands for.

    The points come shuffled, and are searched in groups.
    """
    indices, weights = [], []
    for group in np.array_split(np.arange(len(points)), len(points) // _GROUP + 1):
        gram = kernel(points[group], points[group], gamma)
        chosen = _spanning(gram, max(1, round(share * len(group))))
        indices.append(group[chosen])
        # Extreme points would outvote usual ones, so each weighs what it adds to reconstructing the group.
        parts = np.linalg.solve(gram[np.ix_(chosen, chosen)].astype(float), gram[chosen].sum(axis=1))
        weights.append(share * parts.clip(0.01))
    return np.concatenate(indices), np.concatenate(weights)


def _spanning(gram: np.ndarray, most: int) -> list[int]:
    """Grow a subspace by the point that it reconstructs worst, until it holds them all."""
    projections = np.zeros((most, len(gram)), np.float32)
    errors = gram.diagonal().copy()
    chosen: list[int] = []
    while len(chosen) < most and errors[worst := int(errors.argmax())] > 1e-3:
        residual = gram[worst] - projections[: len(chosen), worst] @ projections[: len(chosen)]
        projections[len(chosen)] = residual / np.sqrt(errors[worst])
        errors -= projections[len(chosen)] ** 2
        chosen.append(worst)
    return chosen


SELECTIONS = {"subspace": by_subspace, "random": at_random}
