"""Printed rules of every style. Needs no fonts. For vertical rules, draw on a transposed array."""

from dataclasses import dataclass

import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, smooth_field, smooth_wave, weighted

STYLES = {"solid": 46.0, "ragged": 30.0, "broken": 9.0, "dotted": 7.0, "dashed": 4.0, "double": 4.0}


@dataclass(frozen=True)
class RuleStyle:
    """name: one of `STYLES`. wear: 0 to 1. period and duty: the pattern of dots and dashes."""

    name: str = "solid"
    thickness: float = 3
    wear: float = 0.3
    period: float = 12
    duty: float = 0.6


def random_style(rng: Rng, name: str | None = None) -> RuleStyle:
    name = name or weighted(rng, STYLES)
    thickness = rng.triangular(0.8, 2.8, 6.5) if rng.random() < 0.93 else rng.uniform(6, 12)
    if name == "dotted":
        thickness = rng.uniform(1.8, 5.5)
        return RuleStyle(name, thickness, rng.random(), thickness * rng.uniform(1.7, 4.8))
    if name == "double":
        thickness = rng.uniform(1, 3.5)
    return RuleStyle(name, thickness, rng.random(), log_uniform(rng, 10, 55), rng.uniform(0.5, 0.8))


def draw_rule(
    rng: Rng,
    ink: np.ndarray,
    style: RuleStyle,
    y: float | np.ndarray,
    left: int = 0,
    right: int | None = None,
) -> None:
    """Add a rule to `ink`. `y` is its centre: one row, or one for each column of `ink`."""
    left, right = max(0, left), min(ink.shape[1], ink.shape[1] if right is None else right)
    if right - left < 2:
        return
    centre = np.broadcast_to(np.asarray(y, np.float32), ink.shape[1])[left:right]
    reach = 2 * style.thickness + 5
    top, bottom = max(0, int(centre.min() - reach)), min(len(ink), int(centre.max() + reach) + 1)
    if bottom - top < 2:
        return
    offset = np.arange(top, bottom, dtype=np.float32)[:, None] - centre
    area = ink[top:bottom, left:right]
    np.maximum(area, np.clip(_depth(rng, style, offset) + 0.5, 0, 1), out=area)


def _depth(rng: Rng, style: RuleStyle, offset: np.ndarray) -> np.ndarray:
    """How far inside the rule's edge each pixel is."""
    length = offset.shape[1]
    half = style.thickness / 2 * (1 + 0.1 * style.wear * smooth_wave(rng, length, 150))
    phase = (np.arange(length) + rng.uniform(0, style.period)) % style.period - style.period / 2
    distance = np.abs(offset)
    if style.name == "dotted":
        return half - (np.hypot(offset, phase) if style.wear < 0.6 else np.maximum(distance, np.abs(phase)))
    if style.name == "dashed":
        return np.minimum(half - distance, style.duty * style.period / 2 - np.abs(phase))
    if style.name == "double":
        return half - np.abs(distance - style.thickness * (0.9 + 0.6 * style.wear) - 0.5)
    if style.name == "broken":
        strength = smooth_wave(rng, length, style.period / 4) + 0.7 * smooth_wave(rng, length, 90)
        return np.minimum(half, 3 * (strength + 1.3 - 1.4 * style.wear)) - distance
    if style.name == "ragged":
        # A faint rule after thresholding: a bell-shaped ridge, roughened and cut at a level.
        strength = 1 + style.wear * (
            0.22 * smooth_wave(rng, length, 70) + 0.17 * smooth_wave(rng, length, 12)
        )
        ridge = strength * 0.6 ** ((offset / half) ** 2)
        grain = (0.02 + 0.13 * style.wear) * smooth_field(rng, offset.shape, 2 + 2 * style.duty)
        return np.where(ridge > 0.15, (ridge + grain - 0.6) * 2.5 * np.maximum(half, 1.5), -1)
    return half - distance
