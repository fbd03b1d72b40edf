"""The seeded set: each mockup as a scanner would give it, with its lines and without."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np
from PIL import Image

from scripts.benchmarks.generated_set.camera import Camera
from scripts.benchmarks.generated_set.languages import LANGUAGES
from scripts.benchmarks.generated_set.layouts import LAYOUTS
from scripts.benchmarks.generated_set.mockup import DPI, HEIGHT, WIDTH, Mockup

MOST_SKEW = 0.6  # Degrees.
PAPER, INK, GRAIN = 240, 30, 3.0  # Grey levels.


@dataclass(frozen=True)
class Specimen:
    layout: str
    script: str
    number: int
    page: Image.Image
    twin: Image.Image
    text: str
    cells: list[list[str]]

    @property
    def name(self) -> str:
        return f"{self.layout}-{self.script}-{self.number}".lower()

    def photographed(self) -> Image.Image:
        """The page with its lines, through a phone. Each has its own tilt, bend and light."""
        return Camera.of(self.page.size, zlib.crc32(self.text.encode())).photograph(self.page)


def specimens(pages: int, seed: int) -> Iterator[Specimen]:
    """So many pages of each layout in each script. A larger set holds the smaller ones."""
    for number, (i, layout), (j, script) in product(range(pages), enumerate(LAYOUTS), enumerate(LANGUAGES)):
        language, rng = LANGUAGES[script], np.random.default_rng([seed, number, i, j])
        mockup = Mockup(language, language.fonts[(number // 2 + i) % len(language.fonts)], rng)
        LAYOUTS[layout](mockup, number % 2)
        page, twin = _scanned(mockup, bilevel=(number + i + j) % 2 == 0)
        yield Specimen(layout, script, number, page, twin, "\n".join(mockup.said), mockup.cells)


def _scanned(mockup: Mockup, bilevel: bool) -> tuple[Image.Image, Image.Image]:
    """The page and its twin, with the same skew, blur and grain. In grey, lines may be paler than writing."""
    rng = mockup.rng
    turn = cv2.getRotationMatrix2D((WIDTH / 2, HEIGHT / 2), rng.uniform(-MOST_SKEW, MOST_SKEW), 1)
    blur, grain = rng.uniform(0.5, 0.9), rng.normal(0, GRAIN, (HEIGHT, WIDTH))
    writing = np.asarray(mockup.writing, np.float32) / 255
    lines = np.asarray(mockup.lines, np.float32) / 255 * (1 if bilevel else rng.uniform(0.6, 1))

    def scan(cover: np.ndarray) -> Image.Image:
        cover = cv2.GaussianBlur(cv2.warpAffine(cover, turn, (WIDTH, HEIGHT)), (0, 0), blur)
        grey = np.clip(PAPER - (PAPER - INK) * cover + grain, 0, 255).astype(np.uint8)
        image = Image.fromarray(grey > (PAPER + INK) / 2 + 10 if bilevel else grey)
        image.info["dpi"] = (DPI, DPI)
        return image

    return scan(np.maximum(writing, lines)), scan(writing)
