"""What the press, the years, the scanner and the removal of lines do to an entry."""

from functools import cache
from random import Random

import cv2
import numpy as np

from rlplugin.ocr.retry.numbers.alphabet import HEIGHT, INK_HEIGHT
from scripts.training.numbers.faces import EM
from scripts.training.numbers.setting import BOTTOM, Span

WIDEST = 256  # Pixels of an example. A longer entry is squeezed.
_NOISE_WIDTH = 4096
_WESTERN = ("western", "old type", "photographed")
_DIGIT = 0.68 * EM  # The usual height of one


def worn(rng: Random, clean: np.ndarray, spans: list[Span], script: str) -> tuple[np.ndarray, list[Span]]:
    """The network's input, and where the spans lie in it."""
    left, top, wide, high = cv2.boundingRect(clean)
    if high < _DIGIT * rng.uniform(0.35, 0.55):  # A dash or a dot is shown at the size of the page's text.
        top, high = top + high / 2 - _DIGIT / 2, _DIGIT * rng.uniform(0.9, 1.3)
    _add_remains(rng, clean, (left, round(top), left + wide, round(top + high)), spans, script)
    if high > _DIGIT / 2 and rng.random() < 0.025:  # An underline that stayed is part of the entry.
        y, more = top + high + rng.randint(-3, 5), rng.randint(0, EM - 2)
        cv2.line(
            clean,
            (left - more, round(y)),
            (left + wide + rng.randint(0, 8), round(y)),
            255,
            rng.randint(1, 3),
        )
        left, wide, high = left - more, wide + more, max(high, y - top + 2)
    # Only what the input will show is worth wearing.
    first, last = max(0, round(top - 0.55 * high)), round(top + 1.55 * high)
    ink, top = _printed(rng, clean[first:last].astype(np.float32) / 255, script), top - first

    scale = INK_HEIGHT * rng.choice([rng.uniform(0.9, 1.1), rng.uniform(0.68, 1.2)]) / high
    stretch = min(scale * rng.lognormvariate(0, 0.13), (WIDEST - 24) / wide)
    before = rng.uniform(3, 12)
    width = round(before + stretch * wide + rng.uniform(3, 12))
    slant = rng.gauss(0, 0.04) + (rng.random() < (0.25 if script == "photographed" else 0.05)) * rng.uniform(
        -0.2, 0.25
    )
    tilt = rng.gauss(0, 1.3) / max(width, 60)
    x = np.arange(width, dtype=np.float32)[None] - before
    y = np.arange(HEIGHT, dtype=np.float32)[:, None] - HEIGHT / 2 + rng.gauss(0, 1.1)
    # Bending the glyphs makes up for typefaces that we lack, most of all in the scripts that have few.
    bend = rng.uniform(0, 0.9 if script in _WESTERN else 1.3)
    columns = left + (x + slant * y + bend * _noise(rng, 9, HEIGHT, width)) / stretch
    rows = top + high / 2 + (y + tilt * (x - width / 2) + bend * _noise(rng, 9, HEIGHT, width)) / scale
    image = cv2.remap(cv2.GaussianBlur(ink, (0, 0), 0.4 / scale), columns, rows, cv2.INTER_LINEAR)
    places = np.interp([span[1:] for span in spans], np.sort(columns[HEIGHT // 2]), np.arange(width) + 0.5)
    moved = [Span(span.label, *ends) for span, ends in zip(spans, places.tolist(), strict=True)]
    return (_photographed if script == "photographed" else _scanned)(rng, image), moved


def _add_remains(rng: Random, ink: np.ndarray, box: tuple[int, ...], spans: list[Span], script: str) -> None:
    """Stubs of borders, shreds of underlines, the neighbouring rows and specks. None is to be read."""
    left, top, right, bottom = box
    gaps = [
        round((span.left + span.right) / 2)
        for span in spans
        if span.label == " " and span.right - span.left > 9
    ]
    for x in (left - rng.randint(3, 12), right + rng.randint(3, 12), *gaps, *gaps):
        if rng.random() < 0.09:
            start = rng.choice([0, 0, rng.randint(top - 8, bottom)])
            end = BOTTOM if start or rng.random() < 0.6 else rng.randint(top, bottom + 8)
            cv2.line(
                ink, (x, start), (x + rng.randint(-1, 1), end), rng.randint(70, 255), rng.choice([1, 1, 2])
            )
    if rng.random() < 0.08:
        y, x = rng.choice([top - rng.randint(2, 7), bottom + rng.randint(0, 6)]), rng.randint(0, right)
        cv2.line(
            ink,
            (x, y),
            (x + rng.randint(25, 200), y + rng.randint(-1, 1)),
            rng.randint(60, 255),
            rng.randint(1, 2),
        )
    if rng.random() < 0.05:  # Where a line was taken out of the type
        y = rng.randint(top, bottom)
        ink[y : y + rng.randint(1, 3)] //= rng.choice([2, 4, 255])
    if rng.random() < 0.04 and bottom - top > _DIGIT / 2:  # A border that touched it has taken its edge.
        edge, span = rng.choice([(left, spans[0]), (right, spans[-1])])
        reach = min(4, round(0.2 * (span.right - span.left)))
        ink[:, edge - reach : edge + reach] //= rng.choice([3, 255])
    if rng.random() < 0.06:
        shift = rng.choice([-1, 1]) * (bottom - top + rng.randint(1, 7))
        move = np.float32([[1, 0, rng.randint(-20, 20)], [0, 1, shift]])
        np.maximum(ink, cv2.warpAffine(ink, move, ink.shape[::-1]), out=ink)
    for _ in range(rng.choice([0] * 8 + [1, 3])):
        x, y, side = (
            rng.randint(left - 10, right + 10),
            rng.randint(top - 6, bottom + 6),
            rng.randint(1, 3 if script in _WESTERN else 2),
        )
        ink[y : y + side, x : x + side] = rng.randint(120, 255)


def _printed(rng: Random, ink: np.ndarray, script: str) -> np.ndarray:
    """Ink spreads or starves, and worn type loses its hairlines."""
    old = script == "old type"
    if script == "photographed" or rng.random() < (0.1 if old else 0.45):
        return ink
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.7, 1.7))
    soft /= max(float(soft.max()), 0.05)
    wear = rng.uniform(0.05, 0.38) if old else rng.choice([0.05, 0.15, 0.3]) * rng.random()
    soft *= 1 + wear * _noise(rng, rng.choice([3, 5, 9]), *ink.shape) + wear / 2 * _noise(rng, 24, *ink.shape)
    threshold = rng.uniform(0.16, 0.52)
    return np.clip((soft - threshold) * rng.uniform(0.5 / threshold, 10) + 0.5, 0, 1)


def _scanned(rng: Random, image: np.ndarray) -> np.ndarray:
    height, width = image.shape
    kind = rng.random()
    if kind < 0.35:  # At a low resolution, perhaps in one bit
        share = rng.uniform(0.45, 1)
        small = cv2.resize(image, None, fx=share, fy=share, interpolation=cv2.INTER_AREA)
        if share > 0.6 and rng.random() < 0.4:
            small = (small > rng.uniform(0.25, 0.5) * small.max()).astype(np.float32)
        image = cv2.resize(small, (width, height), interpolation=cv2.INTER_LINEAR)
    elif kind < 0.55:  # Out of focus, or shaken
        image = cv2.GaussianBlur(image, (0, 0), rng.uniform(0.4, 1.4), sigmaY=rng.uniform(0.4, 1.4))
    image = image / max(float(image.max()), 0.05) * rng.uniform(0.8, 1.25)
    if rng.random() < 0.3:
        image *= 1 + 0.13 * _noise(rng, 24, height, width)
    grain = rng.choice([0, 0.03, 0.08]) * rng.random() * _noise(rng, rng.choice([1, 2, 3]), height, width)
    return np.clip(image + grain + rng.choice([0, rng.uniform(-0.12, 0.08)]), 0, 1)


def _photographed(rng: Random, image: np.ndarray) -> np.ndarray:
    """Blurred, sharpened again by the phone, and stretched so that the paper is white."""
    shape, blur = image.shape, rng.uniform(0.5, 1.5)
    image = cv2.GaussianBlur(image, (0, 0), blur, sigmaY=blur * rng.lognormvariate(0, 0.25))
    image = image / max(float(image.max()), 0.05)
    image *= 1 + rng.uniform(0, 0.22) * _noise(rng, rng.choice([5, 9, 24]), *shape)
    image += rng.uniform(0, 0.04) * _noise(rng, rng.choice([2, 3, 5]), *shape)
    image += rng.uniform(0, 0.7) * (image - cv2.GaussianBlur(image, (0, 0), 2.5))
    return np.clip(
        (image / max(float(image.max()), 0.05) - rng.uniform(0, 0.12)) * rng.uniform(1.05, 1.4), 0, 1
    )


def _noise(rng: Random, size: int, height: int, width: int) -> np.ndarray:
    """Smooth noise with blots of about `size` pixels, cut from a large sheet of it."""
    sheet = _sheet_of_noise(size)
    top, left = rng.randrange(len(sheet) - height), rng.randrange(_NOISE_WIDTH - width)
    return sheet[top : top + height, left : left + width]


@cache
def _sheet_of_noise(size: int) -> np.ndarray:
    coarse = np.random.default_rng(size).standard_normal((512 // size, _NOISE_WIDTH // size), np.float32)
    return cv2.resize(coarse, (_NOISE_WIDTH, 512), interpolation=cv2.INTER_CUBIC)
