"""A page as a phone would take it: on a desk, tilted, curled and folded, in tinted light and a shadow."""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

DESK = (96, 66, 42)  # RGB, of wood.
MARGIN = 0.3  # Of the page's shorter side: the desk that shows around it.
NOISE = 2.5  # Grey levels.


@dataclass(frozen=True, eq=False)
class Camera:
    """size: the page's. homography: from the bent page to the photograph, whose size is `frame`.

    curl, fold: how far each lifts the page, as a share of its width.
    """

    size: tuple[int, int]
    homography: np.ndarray
    frame: tuple[int, int]
    curl: float
    fold: float
    seed: int

    @classmethod
    def of(cls, size: tuple[int, int], seed: int, tilt: float | None = None) -> "Camera":
        """tilt: degrees clockwise. By default up to 20 either way."""
        rng = np.random.default_rng(seed)
        angle = np.radians(rng.uniform(-20, 20) if tilt is None else tilt)
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * size
        seen = corners + rng.uniform(-0.07, 0.07, (4, 2)) * size
        seen = seen @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        seen += MARGIN * min(size) / 2 - seen.min(axis=0)
        homography = cv2.getPerspectiveTransform(corners.astype(np.float32), seen.astype(np.float32))
        width, height = (seen.max(axis=0) + MARGIN * min(size) / 2).astype(int).tolist()
        return cls(size, homography, (width, height), rng.uniform(0.015, 0.035), rng.uniform(0, 0.04), seed)

    def sees(self, points: np.ndarray) -> np.ndarray:
        """Where the page's (x, y) points are in the photograph."""
        bent = np.array(points, float).reshape(-1, 1, 2)
        bent[..., 1] += self._lift(bent[..., 0])
        return cv2.perspectiveTransform(bent, self.homography).reshape(np.shape(points))

    def photograph(self, page: Image.Image) -> Image.Image:
        rng, (width, height) = np.random.default_rng(self.seed), self.frame
        pixels = np.dstack(
            np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
        )
        sources = cv2.perspectiveTransform(pixels, np.linalg.inv(self.homography))
        sources[..., 1] -= self._lift(sources[..., 0])
        paper = cv2.remap(np.asarray(page.convert("RGBA")), sources, None, cv2.INTER_LINEAR)
        grain = cv2.resize(rng.uniform(0.8, 1.2, (height // 6, 5)).astype(np.float32), self.frame)
        scene = 0.85 * paper[..., :3].astype(np.float32) + 25
        scene += (grain[..., None] * np.float32(DESK) - scene) * (1 - paper[..., 3:] / np.float32(255))
        # A shadow with a soft edge falls across the page.
        angle = rng.uniform(0, 2 * np.pi)
        beyond = (pixels / max(self.frame) - np.divide(self.frame, 2 * max(self.frame))) @ (
            np.cos(angle),
            np.sin(angle),
        )
        light = 0.72 - 0.2 * np.tanh((beyond - 0.08) / 0.04) - 0.2 * beyond
        scene *= light[..., None] * rng.uniform(0.85, 1, 3)
        scene = cv2.GaussianBlur(scene, (0, 0), 0.9) + rng.normal(0, NOISE, (height, width, 1))
        return Image.fromarray(scene.clip(0, 255).astype(np.uint8))

    def _lift(self, x: np.ndarray) -> np.ndarray:
        across = (x / self.size[0]).clip(0, 1)
        return self.size[0] * (
            self.fold * (np.abs(across - 0.6) - 0.3) - self.curl * (np.sin(np.pi * across) - 0.5)
        )
