"""What tuning fits to: clean images by pixel F1, or ground truth by character error rate."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import cv2
import numpy as np
from PIL import Image

from rlplugin.core.errors import InputError
from rlplugin.evaluation.ground_truth.files import PageKey, Passage
from rlplugin.evaluation.metrics.pixels import PixelErrors, PixelTruth
from rlplugin.evaluation.metrics.text import TextErrors, count_errors, normalise
from rlplugin.image.page import Page
from rlplugin.methods import Method
from rlplugin.ocr.boxes.input_pixels import upright_page
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import read_page
from rlplugin.removal.pipeline import detect, remove_lines
from rlplugin.removal.settings import as_table
from rlplugin.tuning.search import Choice

# `map`, or a pool's.
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


class PixelF1:
    """F1 over the pixels of all pairs."""

    name, higher_is_better = "F1", True

    def __init__(self, method: Method, pairs: Iterable[tuple[Page, Page]], mapper: Mapper = map) -> None:
        self._method, self._map = method, mapper
        self._pages = [(ruled, PixelTruth(ruled, clean)) for ruled, clean in pairs]
        if not any(len(truth.rule) for _, truth in self._pages):
            raise InputError("no lines to tune on: the ruled pages hold nothing that their clean images lack")

    def __call__(self, choice: Choice) -> float:
        return sum(self._map(partial(self._count, choice), self._pages), PixelErrors()).f1 or 0

    def _count(self, choice: Choice, pair: tuple[Page, PixelTruth]) -> PixelErrors:
        page, truth = pair
        found = detect(page, self._method, *choice)
        cleaned = page.darkness.copy()
        if found.remainder is None:
            cleaned[found.mask] = 0
        else:
            np.copyto(cleaned, cv2.multiply(cleaned, found.remainder, scale=1 / 255), where=found.mask)
        return truth.count(cleaned)


class CharacterErrorRate:
    """Errors in the reading of the cleaned pages alone: the raw reading would hide lost strokes."""

    name, higher_is_better = "CER", False

    def __init__(
        self,
        method: Method,
        script: str,
        recognition: Recognition,
        images: Mapping[PageKey, Image.Image],
        passages: Sequence[Passage],
        mapper: Mapper = map,
    ) -> None:
        if not any(normalise(passage.text) for passage in passages):
            raise InputError("no text to tune on: the ground truth is missing or empty")
        self._method, self._script, self._map = method, script, mapper
        self._reader = replace(recognition.reader, fast=True)
        self._images, self._passages = images, passages
        self._readings: dict[tuple[PageKey, bytes], str] = {}

    def __call__(self, choice: Choice) -> float:
        texts = dict(zip(self._images, self._map(partial(self._read, choice), self._images), strict=True))
        errors = (count_errors(" ".join(map(texts.__getitem__, p.pages)), p.text) for p in self._passages)
        return sum(errors, TextErrors()).cer or 0

    def _read(self, choice: Choice, key: PageKey) -> str:
        settings = as_table(*choice)
        page, _ = upright_page(self._images[key])
        removal = remove_lines(page, self._method.name, self._script, settings=settings, remove_strikes=True)
        # Many choices erase the very same pixels, and reading is most of a trial's time.
        version = key, hashlib.sha256(removal.image.tobytes()).digest()
        if version not in self._readings:
            reading = read_page(page, lambda _: removal, self._reader).delivered
            self._readings[version] = reading.text if reading else ""
        return self._readings[version]
