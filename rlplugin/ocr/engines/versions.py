"""One version of a page: as it came, flattened or turned. It is cleaned and read when first needed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from PIL import Image

from rlplugin.core.caching import cached_property
from rlplugin.ocr.engines.passes import LONG_PAGE, Pass, Reader, Readings, take_readings
from rlplugin.ocr.engines.recognition import judge_of_turns
from rlplugin.ocr.reading import Reading
from rlplugin.rectify import NumberReader, Rectified, legibility_of, set_upright
from rlplugin.removal.cleaned_page import CleanedPage
from rlplugin.removal.pipeline import Result

# Answers None where the page could not be cleaned. It is then read with its lines.
Cleaner = Callable[[Image.Image], Result[Image.Image] | None]

_POOR = 0.55  # The mean `legibility_of` a character, below which a page may be lying the wrong way.
_LONG = 3  # Characters. A word of so many is wider than it is tall.
_LEGIBLE_AS_IT_CAME = 0.5  # Of the legible characters of the flattened, cleaned page.
_MUCH_BETTER, _LEAST_LOSS = 1.25, 20  # A factor on the legible characters, and then a number of them.


@dataclass(frozen=True, eq=False)
class Version:
    """unflattened: gives the reading of the page as it came, if this version is only flattened."""

    page: Rectified
    clean: Cleaner
    reader: Reader
    unflattened: Callable[[], Reading | None] | None = None

    @cached_property
    def removal(self) -> Result[Image.Image] | None:
        return self.clean(self.page.image)

    @cached_property
    def cleaned(self) -> CleanedPage | None:
        return CleanedPage.of(self.page.image, self.removal) if self.removal else None

    @property
    def without_lines(self) -> Image.Image:
        return self.removal.image if self.removal else self.page.image

    @cached_property
    def readings(self) -> Readings:
        with_lines: Pass = "rectified" if self.page.changed else "raw"
        if self.cleaned is None:
            return Readings(self.reader.recognise(with_lines, self.page.image), None)
        raw = self.unflattened() if self.unflattened and self.cleaned.erased.any() else None
        if not (raw and raw.mergeable and len(raw.words) >= LONG_PAGE):
            return take_readings(self.cleaned, self.reader, with_lines)
        # A long page that was legible as it came has had its reading with lines.
        cleaned = self.reader.recognise("cleaned", self.cleaned.image)
        if cleaned and _legible(raw) > _LEGIBLE_AS_IT_CAME * _legible(cleaned):
            return Readings(None, cleaned)
        return Readings(self.reader.recognise(with_lines, self.page.image), cleaned)

    def may_be_turned(self) -> bool:
        """Whether there is reason to ask which way up it is. A page that Tesseract reads well gives none."""
        if self.reader.merge != "votes" and judge_of_turns(self.reader.language):
            return True
        return self.page.may_be_sideways or (
            any(self.readings) and all(map(_seems_turned, filter(None, self.readings)))
        )

    def turned_upright(self, read_number: NumberReader) -> "Version":
        def read_rows(montage: Image.Image) -> Iterator[tuple[str, float, float]]:
            for word in (self.reader.recognise("rows", montage) or Reading()).words:
                yield word.text, word.confidence or 0, word.box.centre[1]

        page = set_upright(self.page, self.without_lines, read_rows, read_number)
        return self if page is self.page else replace(self, page=page, unflattened=None)

    def reads_worse_than(self, other: Reading | None) -> bool:
        """By more than a merge of words would mend."""
        own = [each for each in self.readings if each]
        if other is None or not all(each.mergeable for each in (other, *own)):
            return bool(other and other.words) and not any(each.words for each in own)
        if self.page.rotation % 180 and _stands_on_end(other):  # The engine turned it too, unasked.
            return False
        return _legible(other) > _MUCH_BETTER * max(map(_legible, own), default=0) + _LEAST_LOSS


def _seems_turned(reading: Reading) -> bool:
    """Whether it is poor, or its words stand on end. Tesseract reads some such pages unasked."""
    characters = sum(len(word.core) for word in reading.words)
    return reading.mergeable and (_stands_on_end(reading) or _legible(reading) < _POOR * characters)


def _stands_on_end(reading: Reading) -> bool:
    long = [word.box for word in reading.words if len(word.core) >= _LONG]
    return 2 * sum(box.height > box.width for box in long) >= len(long)


def _legible(reading: Reading) -> float:
    return sum(len(word.core) * legibility_of(word.confidence or 0) for word in reading.words)
