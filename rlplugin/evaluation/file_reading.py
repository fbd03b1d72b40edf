"""Cleans and reads the pages of files: the work behind `ocr` and `measure`."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from rlplugin import documents
from rlplugin.evaluation.ground_truth.files import PageKey
from rlplugin.evaluation.records import PageRecord, timed
from rlplugin.evaluation.reports.pictures import result_pictures
from rlplugin.ocr.engines.passes import Pass
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Reading
from rlplugin.removal.options import Cleaning
from rlplugin.removal.pipeline import Result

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
        source = documents.read_page(Path(file), number, self.cleanings[0].limits)
        raw: dict[Pass, tuple[Reading, float]] = {}  # Methods share it, and each is charged its time.
        return [self._examine(key, source, cleaning, raw) for cleaning in self.cleanings]

    def _examine(
        self,
        key: PageKey,
        source: documents.SourcePage,
        cleaning: Cleaning,
        raw: dict[Pass, tuple[Reading, float]],
    ) -> Examined:
        cleaning_seconds, ocr_seconds = [], []

        def clean(image: Image.Image) -> Result[Image.Image]:
            removal, seconds = timed(cleaning.apply_for_ocr, image)
            cleaning_seconds.append(seconds)
            return removal

        def recognise(name: Pass, image: Image.Image) -> Reading:
            reading, seconds = raw.get(name) or timed(self.recognition.recognise, name, image)
            if name == "raw":
                raw[name] = reading, seconds
            ocr_seconds.append(seconds)
            return reading

        result = read_page(source.image, clean, replace(self.recognition.reader, recognise=recognise))
        for warning in result.warnings:
            log.warning("%s: %s", source.name, warning)
        record = PageRecord.of(*key, cleaning.method, result, (sum(cleaning_seconds), sum(ocr_seconds)))
        pictures = result_pictures(result) if self.pictures and result.removal else {}
        record = replace(record, engine=self.recognition.engine, pictures=pictures)
        return Examined(record, result.delivered or Reading())
