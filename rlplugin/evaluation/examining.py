"""Cleans and reads the pages of files with Tesseract: the work behind `ocr` and `measure`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import TypeVar

from PIL import Image

from rlplugin.documents import read_pages
from rlplugin.errors import RlpluginError
from rlplugin.evaluation.records import PageRecord
from rlplugin.evaluation.reports.pictures import page_pictures
from rlplugin.evaluation.truth import PageKey
from rlplugin.ocr.passes import Pass, read_page
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.tesseract import Tesseract
from rlplugin.options import Cleaning
from rlplugin.pixels import for_reading

T = TypeVar("T")


@dataclass(frozen=True)
class Examiner:
    """Called with a file's name and a page's number, it answers a record for each way of cleaning."""

    engine: Tesseract
    cleanings: Sequence[Cleaning]
    fast: bool = False
    pictures: bool = False

    def __call__(self, key: PageKey) -> list[PageRecord]:
        (page,) = read_pages(Path(key[0]), self.cleanings[0].limits, [key[1]])
        try:
            return list(self._records(key, for_reading(page.image)))
        except RlpluginError as error:
            raise type(error)(f"{page.name}: {error}") from None

    def _records(self, key: PageKey, image: Image.Image) -> Iterator[PageRecord]:
        raw = cache(
            lambda: _timed(self.engine.read, image)
        )  # Methods share it, and each is charged its time.
        for cleaning in self.cleanings:
            yield self._record(key, image, cleaning, raw)

    def _record(
        self, key: PageKey, image: Image.Image, cleaning: Cleaning, raw: Callable[[], tuple[Reading, float]]
    ) -> PageRecord:
        removal, cleaning_seconds = _timed(cleaning.apply, image)
        ocr_seconds = []

        def read(name: Pass) -> Reading:
            reading, seconds = (
                raw() if name == "raw" else _timed(self.engine.read, removal.image, name == "sparse")
            )
            ocr_seconds.append(seconds)
            return reading

        readings = read_page(read, removal, fast=self.fast, sparse=not self.engine.segmentation_chosen)
        record = PageRecord.of(*key, cleaning.method, removal, readings, (cleaning_seconds, sum(ocr_seconds)))
        return replace(record, pictures=page_pictures(image, removal)) if self.pictures else record


def _timed(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    start = perf_counter()
    return work(*arguments), perf_counter() - start
