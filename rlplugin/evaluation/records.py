"""What is kept of a page once it has been read: plain values, which can cross processes as JSON."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from itertools import accumulate
from time import perf_counter
from typing import Any, TypeVar

from rlplugin.evaluation.metrics.changes import lacking
from rlplugin.evaluation.metrics.coverage import unread_share
from rlplugin.ocr.boxes.input_pixels import in_input_pixels
from rlplugin.ocr.pipeline import PageResult
from rlplugin.ocr.reading import Reading

T = TypeVar("T")


def timed(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    """The work's result, and the seconds that it took."""
    start = perf_counter()
    return work(*arguments), perf_counter() - start


@dataclass(frozen=True)
class Recognised:
    """A reading's text and the confidence of each word that has one, from 0 to 100."""

    text: str
    words: int
    rated_words: int = 0
    confidence_total: float = 0

    @classmethod
    def from_reading(cls, reading: Reading | None) -> "Recognised | None":
        if reading is None:
            return None
        rated = [word.confidence for word in reading.words if word.confidence is not None]
        return cls(reading.text, len(reading.words), len(rated), sum(rated))


@dataclass(frozen=True)
class PageRecord:
    """One page under one method. A reading is None where it was not made, or timed out.

    pictures: data URIs for the HTML report, where one is wanted.
    struck, underlined: such words of the delivered reading. tables: the rows of each of its tables.
    warnings: what the user was told of it. incomplete: the engine failed at one of its readings.
    won, lost: the confident words that only the delivered reading has, and only the one without removal.
        None where there is just one reading or no confidence, and in a record of release 0.2.
    doubtful: where each such word begins in the text, counted without white space.
    doubtful_cells: the table, row and column of each, from 0.
    unread_ink: the share of the cleaned page's ink that no legible word accounts for.
    rectified: it was flattened, or turned by `rotation` degrees clockwise, before its lines were removed.
    """

    file: str
    page: int
    method: str
    lines: int
    without_removal: Recognised | None
    with_removal: Recognised | None
    cleaning_seconds: float = 0
    ocr_seconds: float = 0
    chosen_whole: bool = False
    pictures: dict[str, str] = field(default_factory=dict)
    engine: str = ""
    struck: list[str] = field(default_factory=list)
    underlined: list[str] = field(default_factory=list)
    tables: list[list[list[str]]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    won: list[str] | None = None
    lost: list[str] | None = None
    doubtful: list[int] = field(default_factory=list)
    doubtful_cells: list[list[int]] = field(default_factory=list)
    unread_ink: float = 0
    incomplete: bool = False
    rectified: bool = False
    rotation: int = 0

    @classmethod
    def of(
        cls, file: str, page: int, method: str, result: PageResult, seconds: tuple[float, float]
    ) -> "PageRecord":
        """`seconds` are those of cleaning and of OCR."""
        removal = result.removal
        lines = len(removal.lines) if removal and removal.mask.any() else 0
        raw, delivered = map(Recognised.from_reading, (result.raw, result.delivered))
        reading = result.delivered or Reading()
        before = in_input_pixels(result.raw, result.frame).words if result.raw else None
        won = lost = None
        if before is not None and result.delivered and all(w.confidence is not None for w in before):
            won, lost = lacking(reading.words, before), lacking(before, reading.words)
        return cls(
            *(file, page, method, lines, raw, delivered, *seconds, result.chosen_whole),
            struck=[word.text for word in reading.words if word.struck],
            underlined=[word.text for word in reading.words if word.underlined],
            tables=[table.rows for table in reading.tables],
            warnings=list(result.warnings),
            won=won,
            lost=lost,
            doubtful=_doubtful_places(reading),
            incomplete=result.incomplete,
            doubtful_cells=[
                [number, cell.row, cell.column]
                for number, table in enumerate(reading.tables)
                for cell in table.cells
                if cell.doubtful
            ],
            unread_ink=unread_share(
                removal.image if removal else result.rectified.image, result.as_read or reading
            ),
            rectified=reading.rectified,
            rotation=reading.rotation,
        )

    @property
    def key(self) -> tuple[str, int]:
        return self.file, self.page

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "PageRecord":
        values: dict[str, Any] = json.loads(text)
        for side in ("without_removal", "with_removal"):
            values[side] = values[side] and Recognised(**values[side])
        return cls(**values)


def _doubtful_places(reading: Reading) -> list[int]:
    starts = accumulate((len("".join(word.text.split())) for word in reading.words), initial=0)
    return [start for word, start in zip(reading.words, starts, strict=False) if word.doubtful]
