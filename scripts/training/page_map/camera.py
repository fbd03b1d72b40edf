"""What a photograph shows beside the print: the desk, and the shading of creases. Neither holds a line."""

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, log_uniform, smooth_field, smooth_wave


def desk(rng: Rng, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Where it shows beyond the paper's edge, and its darkness from 0 to 255."""
    beyond = _distances(rng, size, size * rng.uniform(0.15, 0.85, 2))[0]
    beyond += rng.uniform(0, 12) * smooth_field(rng, (size, size), 500)
    if rng.random() < 0.5:  # Stone or cloth
        grain = sum(smooth_field(rng, (size, size), log_uniform(rng, 3, 120)) for _ in range(3)) / 2
    else:  # Wood
        across = _distances(rng, size, np.zeros(2))[0] + 2 * size
        across += rng.uniform(0, 25) * smooth_field(rng, (size, size), 250)
        fibres = smooth_wave(rng, 4 * size, log_uniform(rng, 3, 30))
        fibres[np.arange(4 * size) % rng.integers(200, 900) < rng.integers(0, 14)] = 4  # Joints of boards
        grain = fibres[across.astype(int)]
    darkness = rng.uniform(0.05, 0.7) + log_uniform(rng, 0.01, 0.12) * grain
    return beyond > 0, (255 * darkness.clip(0, 1)).astype(np.uint8)


def creases(rng: Rng, size: int) -> np.ndarray:
    """A factor for the light. One side of each crease is turned towards it."""
    small = size // 4
    light = np.ones((small, small), np.float32)
    for _ in range(int(log_uniform(rng, 1, 30))):
        across, along = _distances(rng, small, small * rng.random(2))
        across += rng.normal(0, 0.001) * along**2
        fading = np.abs(across) / log_uniform(rng, 2, 60) + (along / log_uniform(rng, 15, 400)) ** 2
        light += log_uniform(rng, 0.01, 0.12) * np.tanh(across / rng.uniform(0.4, 3)) * np.exp(-fading)
    return cv2.resize(light, (size, size))


def _distances(rng: Rng, size: int, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of each pixel: from a line through this point, and along it."""
    turn = (
        rng.uniform(0, 2 * np.pi) if rng.random() < 0.6 else rng.integers(4) * np.pi / 2 + rng.normal(0, 0.1)
    )
    x, y = (np.arange(size, dtype=np.float32) - float(at) for at in point)
    cos, sin = float(np.cos(turn)), float(np.sin(turn))
    return np.add.outer(y * cos, x * sin), np.add.outer(y * sin, -x * cos)
