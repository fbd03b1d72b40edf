"""Metrics without and with removal, for pages and pooled."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.evaluation.attention import reasons_to_look
from rlplugin.evaluation.ground_truth.files import PageKey, Passage
from rlplugin.evaluation.metrics.text import TextErrors, count_errors
from rlplugin.evaluation.records import PageRecord, Recognised

_RESAMPLES = 2000
_LEAST_LOSS = 0.05  # Points. Less would be shown as 0.0.


@dataclass(frozen=True)
class Metrics:
    """Counts for some text. They add up."""

    errors: TextErrors = field(default_factory=TextErrors)
    words: int = 0
    rated_words: int = 0
    confidence_total: float = 0

    def __add__(self, other: "Metrics") -> "Metrics":
        return Metrics(
            self.errors + other.errors,
            self.words + other.words,
            self.rated_words + other.rated_words,
            self.confidence_total + other.confidence_total,
        )

    @property
    def confidence(self) -> float | None:
        return self.confidence_total / self.rated_words if self.rated_words else None

    def ratio(self, measure: str) -> tuple[float, float]:
        """A measure in points, higher being better, as a numerator and a denominator that pool."""
        errors = self.errors
        return {
            "character_accuracy": (
                100 * (errors.true_characters - errors.character_edits),
                errors.true_characters,
            ),
            "word_f1": (200 * errors.shared_words, errors.true_words + errors.found_words),
            "confidence": (self.confidence_total, self.rated_words),
        }[measure]


class Change(NamedTuple):
    """How many confident words removal won, and how many it lost."""

    won: int
    lost: int


@dataclass(frozen=True)
class Pair:
    """The metrics of a page, or of a document whose ground truth has no page breaks."""

    name: str
    without_removal: Metrics | None
    with_removal: Metrics | None
    truth: str | None = None
    change: Change | None = None

    def gain(self, measure: str) -> float | None:
        """Points won by removal. None where there is nothing to compare."""
        if self.without_removal is None or self.with_removal is None:
            return None
        (before, of_before), (after, of_after) = (
            self.without_removal.ratio(measure),
            self.with_removal.ratio(measure),
        )
        return after / (of_after or 1) - before / (of_before or 1) if of_before or of_after else None


class Gain(NamedTuple):
    """In points, with the 95% interval of a paired bootstrap over pages, given several."""

    points: float
    interval: tuple[float, float] | None


class Comparison:
    """One method's pages, scored against their ground truth."""

    def __init__(self, method: str, records: Sequence[PageRecord], passages: Iterable[Passage] = ()) -> None:
        self.method = method
        self.records = records
        passages = list(passages)
        truths = {passage.pages[0]: passage.text for passage in passages if len(passage.pages) == 1}
        page_counts = Counter(record.file for record in records)
        self.pages = [
            _score(_name(record, page_counts[record.file]), [record], truths.get(record.key))
            for record in records
        ]
        self.compared = any(record.without_removal for record in records)
        self._units = self._pool_units([passage for passage in passages if len(passage.pages) > 1])
        self.scored = any(unit.truth is not None for unit in self._units)
        self.measures = ("character_accuracy", "word_f1") if self.scored else ("confidence",)

    def _pool_units(self, documents: list[Passage]) -> list[Pair]:
        """What the summary adds up. A page that lacks a reading is left out on both sides."""
        complete: dict[PageKey, PageRecord] = {
            record.key: record
            for record in self.records
            if record.with_removal and (record.without_removal or not self.compared)
        }
        pages = zip(self.records, self.pages, strict=True)
        units = {record.key: page for record, page in pages if record.key in complete}
        self.unread = len(self.records) - len(complete)
        self.pages_with_truth = sum(unit.truth is not None for unit in units.values())
        for document in (each for each in documents if all(key in complete for key in each.pages)):
            for key in document.pages:
                del units[key]
            name = document.pages[0][0]
            units[name, 0] = _score(name, [complete[key] for key in document.pages], document.text)
            self.pages_with_truth += len(document.pages)
        return list(units.values())

    @cached_property
    def total(self) -> Pair:
        return Pair(
            "all pages",
            _pool(unit.without_removal for unit in self._units),
            _pool(unit.with_removal for unit in self._units),
            change=_pooled_change(unit.change for unit in self._units),
        )

    @property
    def uncounted(self) -> int:
        """Compared pages of which it is not known what they won and lost."""
        return sum(
            bool(each.without_removal and each.with_removal) and each.lost is None for each in self.records
        )

    @property
    def doubtful_words(self) -> int:
        return sum(len(record.doubtful) for record in self.records)

    @property
    def doubtful_cells(self) -> int:
        return sum(len(record.doubtful_cells) for record in self.records)

    @cached_property
    def reasons(self) -> list[list[str]]:
        """For each page, why it needs a look. Most have no reason."""
        reasons = [reasons_to_look(record) for record in self.records]
        for page, own in zip(self.pages, reasons, strict=True):
            if page.truth is not None and self._losses(page):
                own.append("less accurate with removal")
        return reasons

    @property
    def needing_a_look(self) -> dict[str, list[str]]:
        return {page.name: own for page, own in zip(self.pages, self.reasons, strict=True) if own}

    @property
    def engine(self) -> str:
        return next((record.engine for record in self.records if record.engine), "")

    @property
    def rectified(self) -> list[str]:
        """The names of those pages."""
        return [page.name for record, page in zip(self.records, self.pages, strict=True) if record.rectified]

    @property
    def struck_words(self) -> int:
        return sum(len(record.struck) for record in self.records)

    @property
    def lines(self) -> int:
        return sum(record.lines for record in self.records)

    @property
    def cleaning_seconds(self) -> float:
        """Mean per page."""
        return sum(record.cleaning_seconds for record in self.records) / max(1, len(self.records))

    @property
    def ocr_seconds(self) -> float:
        """Mean per page, for all of its readings."""
        return sum(record.ocr_seconds for record in self.records) / max(1, len(self.records))

    @cached_property
    def gains(self) -> dict[str, Gain]:
        points = {measure: self.total.gain(measure) for measure in self.measures}
        return {name: Gain(gain, self._interval(name)) for name, gain in points.items() if gain is not None}

    @cached_property
    def worse(self) -> list[tuple[Pair, dict[str, float]]]:
        """Whatever lost on a measure, with its losses, the worst first."""
        losses = ((unit, self._losses(unit)) for unit in self._units)
        return sorted((loss for loss in losses if loss[1]), key=lambda loss: min(loss[1].values()))

    def _losses(self, unit: Pair) -> dict[str, float]:
        """Without ground truth, by confident words: mean confidence rises when words are dropped."""
        if unit.truth is None and unit.change:
            net = unit.change.won - unit.change.lost
            return {"confident_words": net} if net < 0 else {}
        return {name: gain for name in self.measures if (gain := unit.gain(name) or 0) <= -_LEAST_LOSS}

    def _interval(self, measure: str) -> tuple[float, float] | None:
        counts = np.array(
            [
                (*unit.without_removal.ratio(measure), *unit.with_removal.ratio(measure))
                for unit in self._units
                if unit.without_removal and unit.with_removal and unit.gain(measure) is not None
            ],
            float,
        )
        if len(counts) < 2:
            return None
        random = np.random.default_rng(0)
        sums = np.array([random.choice(counts, len(counts)).sum(axis=0) for _ in range(_RESAMPLES)])
        before, after = (sums[:, 0::2] / np.maximum(sums[:, 1::2], 1)).T
        low, high = np.percentile(after - before, (2.5, 97.5))
        return float(low), float(high)


def _name(record: PageRecord, pages_in_file: int) -> str:
    return record.file if pages_in_file == record.page == 1 else f"{record.file}, page {record.page}"


def _score(name: str, records: Sequence[PageRecord], truth: str | None) -> Pair:
    return Pair(
        name,
        _metrics([record.without_removal for record in records], truth),
        _metrics([record.with_removal for record in records], truth),
        truth,
        _pooled_change(
            Change(len(record.won or ()), len(record.lost)) for record in records if record.lost is not None
        ),
    )


def _pooled_change(changes: Iterable[Change | None]) -> Change | None:
    known = [each for each in changes if each]
    return Change(*map(sum, zip(*known, strict=True))) if known else None


def _metrics(readings: Sequence[Recognised | None], truth: str | None) -> Metrics | None:
    made = [reading for reading in readings if reading]
    if not made:
        return None
    return Metrics(
        TextErrors() if truth is None else count_errors("\n".join(reading.text for reading in made), truth),
        sum(reading.words for reading in made),
        sum(reading.rated_words for reading in made),
        sum(reading.confidence_total for reading in made),
    )


def _pool(metrics: Iterable[Metrics | None]) -> Metrics | None:
    made = [each for each in metrics if each]
    return sum(made, Metrics()) if made else None
