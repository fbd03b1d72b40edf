"""Which readings a page gets. The same for every engine, and for every way in."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from PIL import Image

from rlplugin.core.errors import RlpluginError
from rlplugin.ocr.engines import MergePolicy
from rlplugin.ocr.reading import Reading
from rlplugin.removal.cleaned_page import CleanedPage

# The page as it came; rectified, with its lines; without its lines; a montage of the entries that those left
# in doubt; one of what that left, read without the Latin languages; a few rows, turned each way.
Pass = Literal["raw", "rectified", "cleaned", "montage", "unmixed", "rows"]
MONTAGES: tuple[Pass, ...] = ("montage", "unmixed", "rows")

LONG_PAGE = 250  # Words. A shorter page costs little to read twice.
_SURE = 85  # Confidence.
_MOSTLY = 0.75  # Of the words.


@dataclass(frozen=True)
class Reader:
    """An engine as the pipeline uses it, be it one of ours or OCRmyPDF's.

    recognise: answers None where the engine gave up on the image, as after a time-out.
    fast: only the cleaned page is read.
    by_word: the caller can deliver a reading that the engine did not write itself.
    rectify: a page that needs it is flattened and turned upright first.
    """

    recognise: Callable[[Pass, Image.Image], Reading | None]
    language: str = "eng"
    merge: MergePolicy = "votes"
    fast: bool = False
    by_word: bool = True
    rectify: bool = False

    @property
    def reads_montage(self) -> bool:
        return self.merge == "votes" and self.by_word and not self.fast


class Readings(NamedTuple):
    """Of the whole page. Each is None where it was not taken, or the engine gave up."""

    raw: Reading | None
    cleaned: Reading | None


def sparing_failures(reader: Reader, warnings: list[str]) -> tuple[Reader, list[RlpluginError]]:
    """A reader for which an engine that hangs or dies costs only that reading, and its failures so far."""
    failures: list[RlpluginError] = []

    def recognise(name: Pass, image: Image.Image) -> Reading | None:
        try:
            return reader.recognise(name, image)
        except RlpluginError as error:
            if type(error) is not RlpluginError:  # A full disk or a wrong option is no fault of the engine.
                raise
            failures.append(error)
            warnings.append(f"goes without its {name} reading: {error}")
            return None

    return replace(reader, recognise=recognise), failures


def reading_raw_once(reader: Reader, page: Image.Image) -> Reader:
    """A reader that keeps its answer for the page as it came, which several stages ask for."""
    raw = cache(lambda: reader.recognise("raw", page))
    return replace(
        reader, recognise=lambda name, image: raw() if name == "raw" else reader.recognise(name, image)
    )


def take_readings(page: CleanedPage, reader: Reader, with_lines: Pass = "raw") -> Readings:
    if not page.erased.any():
        return Readings(reader.recognise(with_lines, page.raw), None)
    if reader.fast:
        cleaned = reader.recognise("cleaned", page.image)
        return Readings(None if cleaned else reader.recognise(with_lines, page.raw), cleaned)
    raw = reader.recognise(with_lines, page.raw)
    if raw and reader.reads_montage and page.kind == "form" and _is_high_confidence(raw):
        return Readings(raw, None)
    return Readings(raw, reader.recognise("cleaned", page.image))


def _is_high_confidence(raw: Reading) -> bool:
    """Whether a page is long and was read surely with its lines, so that its montage can do the rest."""
    words = [word for word in raw.words if word.core]
    sure = sum((word.confidence or 0) >= _SURE for word in words)
    return raw.mergeable and len(words) >= LONG_PAGE and sure >= _MOSTLY * len(words)


def save_for_engine(image: Image.Image, path: Path) -> None:
    """As TIFF or PNG, by its name. A file that lives for seconds is not worth compressing."""
    options = {"dpi": image.info["dpi"]} if image.info.get("dpi") else {}
    image.save(path, compression="raw", compress_level=0, icc_profile=None, **options)
