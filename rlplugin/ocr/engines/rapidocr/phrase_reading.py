"""Finds the stretches of text on a page, reads each, and boxes its words.

RapidOCR's own pipeline is not used whole: it turns rows of handwriting upside down, squeezes them until
letters drop out, and gives a word the confidence of some other word's letter.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from rlplugin.ocr.engines.rapidocr.networks import Character, Networks
from rlplugin.ocr.reading import Box, Word

# What the detector sees. RapidOCR shrinks A4 to this many pixels, and enlarges small images to this side.
_MOST_PIXELS = 2.8e6
_LEAST_SIDE = 736
_MOST_ENLARGED = 3
_MARGIN = 64  # Pixels of paper beside an image that is still smaller, such as one row cut from a page.
_NARROWEST = 8  # Pixels. No text fits in less.

_STRIP_HEIGHT = 48  # What the recogniser takes.
# The recogniser has one answer for every 8 pixels along a strip, which is too few for a close hand.
_WIDENED = 1.5
_TALL = 1.5  # Height over width, from which a phrase may run up or down the page.
_LONE_DIGIT = 3  # The same, up to which it may still be one upright character.
# Mean probabilities of a phrase's characters.
_SURE = 0.97  # No other way of reading it is tried.
_VERTICAL = 0.8  # It is not tried upside down.
_LEAST = 0.5  # It is dropped, as RapidOCR does.


@dataclass(frozen=True)
class FoundPhrase:
    """quad: its corners, clockwise from the top left as the text stands. words: from left to right."""

    quad: np.ndarray
    words: list[Word]


class _Attempt(NamedTuple):
    quad: np.ndarray
    words: list[list[Character]]
    sureness: float


def read_phrases(image: Image.Image, networks: Networks) -> Iterator[FoundPhrase]:
    if min(image.size) < _NARROWEST:
        return
    page = cv2.cvtColor(np.asarray(image.convert("RGB")), cv2.COLOR_RGB2BGR)
    for found in _detect(page, networks):
        quad, words, sureness = _best_reading(page, found, networks)
        if sureness >= _LEAST:
            yield FoundPhrase(quad, list(_boxed(words, page, quad)))


def _detect(page: np.ndarray, networks: Networks) -> np.ndarray:
    size = np.array(page.shape[1::-1])
    enlarged = min(max(1, _LEAST_SIDE / size.min()), _MOST_ENLARGED)
    scale = min(enlarged, math.sqrt(_MOST_PIXELS / size.prod()))
    seen = np.maximum(1, size * scale).round().astype(int)
    across, down = np.where(seen < _LEAST_SIDE, _MARGIN, 0).tolist()
    paper = np.median(page[::_NARROWEST, ::_NARROWEST], axis=(0, 1)).tolist()
    framed = cv2.copyMakeBorder(
        _resized(page, *seen), down, down, across, across, cv2.BORDER_CONSTANT, None, paper
    )
    return ((networks.detect(framed) - (across, down)) * size / seen).astype(np.float32)


def _best_reading(page: np.ndarray, quad: np.ndarray, networks: Networks) -> _Attempt:
    """The surest way to read a phrase. The likeliest is tried first, and is often the only one."""
    width, height = _size(quad)
    quarters = [0] * (height < _LONE_DIGIT * width) + [1] * (height >= _TALL * width)
    ways = [(quarter, stretch, _SURE) for quarter in quarters for stretch in (1, _WIDENED)]
    ways += [(quarter + 2, 1, _VERTICAL) for quarter in quarters]
    best = _Attempt(quad, [], 0)
    for quarter, stretch, enough in ways:
        if best.sureness >= enough:
            break
        turned = np.roll(quad, -quarter, axis=0)
        cut = _cut(page, turned)
        length = round(stretch * cut.shape[1] * _STRIP_HEIGHT / cut.shape[0])
        words = networks.recognise(_resized(cut, length, _STRIP_HEIGHT))
        best = max(best, _Attempt(turned, words, _sureness(words)), key=lambda attempt: attempt.sureness)
    return best


def _sureness(words: Sequence[Sequence[Character]]) -> float:
    probabilities = [character.probability for word in words for character in word]
    return sum(probabilities) / max(1, len(probabilities))


def _boxed(words: Sequence[Sequence[Character]], page: np.ndarray, quad: np.ndarray) -> Iterator[Word]:
    """Boxes that fit the ink: the detector's are too roomy to tell a strike from a rule."""
    ink = _ink(_cut(page, quad))
    height, width = ink.shape
    amounts = ink.sum(axis=0)
    cuts = [_gap(amounts, one[-1].place * width, other[0].place * width) for one, other in pairwise(words)]
    for word, (start, end) in zip(words, pairwise([0, *cuts, width]), strict=True):
        # A character is about as wide as the strip is high, at most. Ink further off is not this word's.
        start = max(start, round(word[0].place * width) - height)
        end = max(start + 1, min(end, round(word[-1].place * width) + height))
        left, top, across, down = cv2.boundingRect(np.ascontiguousarray(ink[:, start:end]))
        if not across:
            across, down = end - start, height
        corners = _corners(across, down) + np.array((start + left, top), np.float32)
        xs, ys = cv2.perspectiveTransform(corners[None], _to_page(quad))[0].round().astype(int).T.tolist()
        text = "".join(character.text for character in word)
        yield Word(text, Box(min(xs), min(ys), max(xs), max(ys)), round(100 * _sureness([word]), 1))


def _ink(cut: np.ndarray) -> np.ndarray:
    """1 for the writing, dark or light, less what reaches in from the rows above and below."""
    ink = cv2.threshold(cv2.cvtColor(cut, cv2.COLOR_BGR2GRAY), 0, 1, cv2.THRESH_OTSU)[1]
    if ink.mean() > 0.5:
        ink = 1 - ink
    _, labels = cv2.connectedComponents(ink)
    third = len(ink) // 3
    foreign = np.setdiff1d(labels[[0, -1]], labels[third : len(ink) - third])
    ink[np.isin(labels, foreign)] = 0
    return ink


def _gap(amounts: np.ndarray, after: float, before: float) -> int:
    """The middle of the widest run of columns with the least ink, between two places."""
    start = min(int(after), len(amounts) - 1)
    between = amounts[start : max(start + 1, int(before))]
    edges = np.flatnonzero(np.diff(between == between.min(), prepend=False, append=False)).reshape(-1, 2)
    return start + int(edges[np.diff(edges).argmax()].mean())


def _cut(page: np.ndarray, quad: np.ndarray) -> np.ndarray:
    flags = cv2.WARP_INVERSE_MAP | cv2.INTER_CUBIC
    return cv2.warpPerspective(page, _to_page(quad), _size(quad), None, flags, cv2.BORDER_REPLICATE)


def _to_page(quad: np.ndarray) -> np.ndarray:
    return cv2.getPerspectiveTransform(_corners(*_size(quad)), np.ascontiguousarray(quad))


def _corners(width: int, height: int) -> np.ndarray:
    return np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)


def _size(quad: np.ndarray) -> tuple[int, int]:
    top, right, bottom, left = np.linalg.norm(quad - np.roll(quad, -1, axis=0), axis=1)
    return max(1, round(max(top, bottom))), max(1, round(max(left, right)))


def _resized(image: np.ndarray, width: int, height: int) -> np.ndarray:
    how = cv2.INTER_AREA if height < len(image) else cv2.INTER_LINEAR
    return cv2.resize(image, (max(1, width), height), interpolation=how)
