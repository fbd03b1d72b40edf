"""Turns ink coverage into what a scanner or a phone delivers, with and without the rules.

Layers are (height, width, 3) coverage: the writing, lines that stay, and the rules to remove.
Results are darkness, 0 on paper and 1 on black.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, pick, smooth_field, smooth_wave

# How much red, green and blue each ink absorbs.
_PENS = [
    (1, 1, 1),
    (1, 1, 0.95),
    (1, 0.95, 0.5),
    (0.9, 1, 0.55),
    (0.3, 1, 0.95),
    (1, 0.5, 0.8),
    (0.6, 1, 0.5),
]
_RULE_INKS = [
    (1, 1, 1),
    (1, 0.7, 0.3),
    (1, 0.6, 0.4),
    (1, 0.9, 0.6),
    (0.3, 1, 0.7),
    (1, 0.5, 0.8),
    (0.8, 1, 0.6),
]
_LUMA = np.array([[0.299, 0.587, 0.114]], np.float32)


@dataclass(frozen=True, eq=False)
class ScannedStrip:
    """seen: with all noise, in grey or colour. ruled and clean image: in grey, before grain and JPEG."""

    seen: np.ndarray
    ruled: np.ndarray
    clean: np.ndarray


def bilevel_scan(rng: Rng, layers: np.ndarray) -> ScannedStrip:
    writing, others, rules = cv2.split(layers)
    level = rng.uniform(0.35, 0.55) + rng.uniform(0, 0.09) * smooth_field(
        rng, rules.shape, rng.uniform(1.2, 3)
    )
    level = np.clip(level, 0.12, 0.9)
    clean = np.maximum(writing, others)
    # Blurred inks add up, which fills the corners where a stroke meets a rule.
    both = np.maximum(clean, rules) if rng.random() < 0.6 else clean + rules - clean * rules
    pair = np.dstack([both > level, clean > level]).astype(np.float32)
    if rng.random() < 0.15:
        pair[rng.random(rules.shape) < log_uniform(rng, 1e-4, 3e-3)] = 1
    if rng.random() < 0.17:  # a page that was deskewed
        ys, xs = np.meshgrid(*(np.arange(n, dtype=np.float32) for n in rules.shape), indexing="ij")
        shift = np.float32(rng.uniform(0.05, 0.6))
        maps = xs + (ys * shift) % 1 - 0.5, ys + (xs * shift) % 1 - 0.5
        pair = np.asarray(cv2.remap(pair, *maps, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE))
    return ScannedStrip(pair[..., 0], pair[..., 0], pair[..., 1])


def coarse_scan(rng: Rng, layers: np.ndarray) -> ScannedStrip:
    """A fax or photocopy, enlarged. Its rules climb in steps, and swell by whole coarse pixels."""
    height, width = layers.shape[:2]
    cell, slope, phase = rng.uniform(1.4, 2.6), rng.normal(0, 0.01), rng.uniform(0, 3)
    spare = 6 + abs(slope) * width
    to_fine = np.array([[cell, 0, 0], [cell * slope, cell, phase - spare]])
    size = int(width / cell) + 2, int((height + 2 * spare) / cell) + 2
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    coarse = cv2.warpAffine(layers, to_fine, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    level = rng.uniform(0.22, 0.45) + rng.uniform(0, 0.06) * smooth_field(rng, coarse.shape, 2)
    pair = np.dstack([coarse.max(axis=2), coarse[..., :2].max(axis=2)]) > np.maximum(level, 0.1)[..., None]
    fine = cv2.warpAffine(pair.astype(np.float32), to_fine, (width, height), flags=cv2.INTER_CUBIC)
    ruled, clean = cv2.split(np.clip(cv2.GaussianBlur(fine, (0, 0), rng.uniform(0.3, 1.1)), 0, 1))
    return ScannedStrip(ruled, ruled, clean)


def toned_scan(rng: Rng, layers: np.ndarray, colour: bool) -> ScannedStrip:
    writing, others, rules = (layer[..., None] for layer in cv2.split(layers))
    shape = layers.shape[:2]
    pen, rule = rng.triangular(0.25, 0.9, 1), log_uniform(rng, 0.07, 1) if rng.random() < 0.6 else None
    rule = min(1.0, pen * rng.uniform(0.6, 1.15)) if rule is None else rule
    pressure = 1 - log_uniform(rng, 0.01, 0.3) * np.abs(smooth_field(rng, shape, log_uniform(rng, 2, 25)))
    fading = 1 + rng.uniform(0, 0.15) * smooth_wave(rng, shape[1], log_uniform(rng, 8, 200))
    pen_ink, rule_ink = (
        _tint(rng, inks) if colour else np.ones(1, np.float32) for inks in (_PENS, _RULE_INKS)
    )
    if rng.random() < 0.2:  # An underline or a strike is in the ink of its text.
        rule, rule_ink = pen, pen_ink
    writing = writing * pressure[..., None] * (pen * pen_ink)
    others = others * (min(1.0, rule * log_uniform(rng, 0.7, 2)) * rule_ink)
    rules = rules * np.minimum(fading[:, None] * rule, 1) * rule_ink
    if rng.random() < 0.5:
        clean = np.maximum(writing, others)
        ruled = np.maximum(clean, rules)
    else:
        clean = writing + others - writing * others
        ruled = clean + rules - clean * rules
    if rng.random() < 0.35:
        radius, amount = rng.uniform(1, 3), rng.uniform(0.3, 1.3)
        ruled, clean = (
            cv2.addWeighted(i, 1 + amount, cv2.GaussianBlur(i, (0, 0), radius), -amount, 0)
            for i in (ruled, clean)
        )
    ruled, clean = (np.minimum(image, 1).reshape(*shape, -1) for image in (ruled, clean))
    seen = ruled + _paper_marks(rng, layers[..., 0], min(rule, pen))[..., None] * (1 - ruled)
    if rng.random() < 0.65:
        pixels = cv2.convertScaleAbs(1 - np.minimum(seen, 1), alpha=200)
        _, stream = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.uniform(45, 95))])
        seen = 1 - np.asarray(cv2.imdecode(stream, cv2.IMREAD_UNCHANGED), np.float32) / 200
    if colour:
        return ScannedStrip(seen, cv2.transform(ruled, _LUMA), cv2.transform(clean, _LUMA))
    return ScannedStrip(seen.reshape(shape), ruled[..., 0], clean[..., 0])


def _tint(rng: Rng, inks: list) -> np.ndarray:
    return np.clip(np.array(pick(rng, inks)) + rng.normal(0, 0.06, 3), 0.1, 1).astype(np.float32)


def _paper_marks(rng: Rng, writing: np.ndarray, contrast: float) -> np.ndarray:
    """Grain, an imperfect estimate of the paper's tone, and writing that shows through from behind."""
    grain = min(log_uniform(rng, 0.002, 0.035), contrast / 6)
    marks = grain * smooth_field(rng, writing.shape, rng.uniform(1, 2.5))
    marks += min(0.015, contrast / 10) * rng.random() * smooth_field(rng, writing.shape, 40)
    if rng.random() < 0.15:
        marks += rng.uniform(0.03, 0.12) * cv2.GaussianBlur(
            np.roll(writing[:, ::-1], rng.integers(40), 0), (0, 0), 2
        )
    return marks
