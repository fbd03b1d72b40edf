"""Cleans and reads the pages of files: the work behind `ocr` and `measure`."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from rlplugin.documents import read_page
from rlplugin.evaluation.ground_truth.files import PageKey
from rlplugin.evaluation.records import PageRecord, timed
from rlplugin.evaluation.reports.pictures import page_pictures
from rlplugin.ocr.boxes.input_pixels import in_input_pixels, upright_page
from rlplugin.ocr.engines.passes import Pass, Readings
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.reading import Reading
from rlplugin.removal.options import Cleaning

log = logging.getLogger(__name__)


class Examined(NamedTuple):
    """One page under one way of cleaning. `delivered` is in the pixels of the file's page."""

    record: PageRecord
    delivered: Reading


@dataclass(frozen=True)
class Examiner:
    """Called with a file's name and a page's number, it answers for each way of cleaning."""

    recognition: Recognition
    cleanings: Sequence[Cleaning]
    pictures: bool = False

    def __call__(self, key: PageKey) -> list[Examined]:
        file, number = key
        source = read_page(Path(file), number, self.cleanings[0].limits)
        image, frame = upright_page(source.image)
        # Methods share the raw reading, and each is charged its time.
        raw = cache(lambda: timed(self.recognition.recognise, "raw", image))
        examined = []
        for cleaning in self.cleanings:
            record, readings = self._examine(key, image, cleaning, raw)
            if readings.warning:
                log.warning("%s: %s", source.name, readings.warning)
            examined.append(Examined(record, in_input_pixels(readings.delivered or Reading(), frame)))
        return examined

    def _examine(
        self, key: PageKey, image: Image.Image, cleaning: Cleaning, raw: Callable[[], tuple[Reading, float]]
    ) -> tuple[PageRecord, Readings]:
        removal, cleaning_seconds = timed(cleaning.apply, image)
        ocr_seconds = []

        def recognise(name: Pass, shown: Image.Image) -> Reading:
            reading, seconds = raw() if name == "raw" else timed(self.recognition.recognise, name, shown)
            ocr_seconds.append(seconds)
            return reading

        readings = self.recognition.read_page(image, removal, recognise)
        record = PageRecord.of(*key, cleaning.method, removal, readings, (cleaning_seconds, sum(ocr_seconds)))
        pictures = page_pictures(image, removal) if self.pictures else {}
        return replace(record, engine=self.recognition.engine, pictures=pictures), readings
