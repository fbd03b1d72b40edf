"""The one way from an image to its text, for the command, the plugin, `measure`, `tune` and `read`."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from PIL import Image

from rlplugin.core.errors import OutputError, RlpluginError, one_line
from rlplugin.image.canvas import Dpi
from rlplugin.image.frame import Frame
from rlplugin.ocr import rectifying
from rlplugin.ocr.boxes.input_pixels import in_input_pixels, unrectified, upright_page
from rlplugin.ocr.engines.passes import Pass, Reader, Readings, sparing_failures, take_readings
from rlplugin.ocr.layout.checkboxes import without_boxes_as_text
from rlplugin.ocr.layout.page_layout import lay_out
from rlplugin.ocr.layout.prose_order import in_engines_order
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.merge.merging import merge
from rlplugin.ocr.merge.noise import drop_noise
from rlplugin.ocr.merge.whole import prefers_raw
from rlplugin.ocr.merge.word_ends import mend_ends
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.comb_values import join_combs
from rlplugin.ocr.retry.doubt import mark_doubts
from rlplugin.ocr.retry.numbers.stage import read_numbers
from rlplugin.ocr.retry.rereading import read_montage
from rlplugin.ocr.survey.page_survey import Survey
from rlplugin.rectify import Rectified, has_writing, rectify
from rlplugin.removal.cleaned_page import CleanedPage
from rlplugin.removal.pipeline import Result

_log = logging.getLogger(__name__)

# Answers None where the page could not be cleaned. It is then read as it came.
Cleaner = Callable[[Image.Image], Result[Image.Image] | None]

# What mends the merged words, in this order. Each is named for the warning that it failed.
_STAGES: dict[str, Callable[[Draft, Survey, Reader], Draft]] = {
    "reading its numbers": read_numbers,
    "reading its doubtful entries again": read_montage,
    "holding its words against the ink": drop_noise,
    "mending the ends of its words": mend_ends,
    "joining its combs": join_combs,
    "marking its doubtful words": mark_doubts,
}


@dataclass(frozen=True, eq=False)
class PageResult:
    """delivered: in the pixels of the input. None if the engine gave up on every reading.

    page: the input as it is shown, which `frame` leads back from. `raw` is in its pixels.
    rectified: what was cleaned and read, which for a flat scan is `page`. `removal` is in its pixels.
    raw: what the engine alone reads, if that was asked.
    chosen_whole: two readings could not be merged by word.
    warnings: what the user should be told about this page.
    incomplete: the engine failed at one of its readings, so that another run may read it better.
    """

    delivered: Reading | None
    page: Image.Image
    frame: Frame
    rectified: Rectified
    removal: Result[Image.Image] | None
    raw: Reading | None
    chosen_whole: bool = False
    warnings: tuple[str, ...] = ()
    incomplete: bool = False


class _Outcome(NamedTuple):
    """Of one version of a page. `reading` is in the pixels of the page as it came."""

    page: Rectified
    removal: Result[Image.Image] | None
    reading: Reading | None
    chosen_whole: bool = False


def read_page(image: Image.Image | np.ndarray, clean: Cleaner, reader: Reader, dpi: Dpi = None) -> PageResult:
    page, frame = upright_page(image, dpi)
    warnings: list[str] = []
    reader, failures = sparing_failures(reader, warnings)
    raw = cache(partial(reader.recognise, "raw", page))
    reader = replace(reader, recognise=partial(_raw_once, raw, reader))
    rectified = as_it_came = Rectified.as_it_came(page)
    if rectifies := reader.rectify and reader.by_word:
        with _costing_only_its_gain("rectifying it", warnings):
            rectified = rectify(page)
    outcome = _read(rectified, clean, reader, warnings, may_turn=rectifies)
    compared = None if reader.fast else raw()
    if outcome.page.changed and compared and rectifying.reads_better(compared, outcome.reading or Reading()):
        warnings.append("it could not be rectified, and was read as it came")
        outcome = _read(as_it_came, clean, reader, warnings)
    rectified, removal, reading, chosen_whole = outcome
    if failures and not (reading and reading.words):  # An empty text would pass for a blank page.
        raise failures[0]
    if reading and not reading.words and has_writing(removal.image if removal else page):
        warnings.append("it has ink, but no text was read")
    delivered = reading and in_input_pixels(reading, frame)
    return PageResult(
        delivered, page, frame, rectified, removal, compared, chosen_whole, tuple(warnings), bool(failures)
    )


def _raw_once(
    raw: Callable[[], Reading | None], reader: Reader, name: Pass, image: Image.Image
) -> Reading | None:
    return raw() if name == "raw" else reader.recognise(name, image)


def _read(
    page: Rectified, clean: Cleaner, reader: Reader, warnings: list[str], may_turn: bool = False
) -> _Outcome:
    """may_turn: which way up it is has yet to be settled. That is asked only where there is reason to."""
    if may_turn and page.may_be_sideways:
        return _read(_upright(page, reader, warnings), clean, reader, warnings)
    with_lines: Pass = "rectified" if page.changed else "raw"
    if (removal := clean(page.image)) is None:
        reading = reader.recognise(with_lines, page.image)
        return _Outcome(page, None, reading and unrectified(reading, page))
    cleaned = CleanedPage.of(page.image, removal)
    readings = take_readings(cleaned, reader, with_lines)
    doubted = may_turn and any(readings) and all(rectifying.may_be_turned(each) for each in readings if each)
    if doubted and (upright := _upright(page, reader, warnings)).rotation:
        return _read(upright, clean, reader, warnings)
    raw = reader.recognise("raw", page.image) if page.changed and not reader.fast else None
    on_page, beside = rectifying.parted(raw, page)
    chosen_whole = all(readings) and not _can_merge(readings, reader)
    reading = _compose(_better(readings) if chosen_whole else readings, on_page, cleaned, reader, warnings)
    return _Outcome(
        page, removal, reading and rectifying.followed_by(unrectified(reading, page), beside), chosen_whole
    )


def _upright(page: Rectified, reader: Reader, warnings: list[str]) -> Rectified:
    with _costing_only_its_gain("finding which way up it is", warnings):
        page = rectifying.turned_upright(page, reader)
    return page


def _compose(
    readings: Readings, as_it_came: Reading, page: CleanedPage, reader: Reader, warnings: list[str]
) -> Reading | None:
    """From the engine's readings to ours. A stage that fails leaves the result of the one before."""
    own = reading = readings.cleaned or readings.raw
    if own is None or not (reader.by_word and own.has_boxes):
        return own
    with _costing_only_its_gain("merging its readings", warnings):
        readings = readings._replace(raw=readings.raw and without_boxes_as_text(readings.raw, page))
        draft = merge(readings, page, reader)
        draft = rectifying.merged_with(draft, without_boxes_as_text(as_it_came, page))
        survey = Survey.of(page, draft.deskewing, draft.tokens)
        untouched = not (page.erased.any() or as_it_came.lines)
        if untouched and not (page.lines or survey.has_entries):
            return own
        for name, stage in _STAGES.items():
            with _costing_only_its_gain(name, warnings):
                draft = stage(draft, survey, reader)
        with _costing_only_its_gain("working out its tables and marks", warnings):
            reading = lay_out(draft, survey)
            # A page with nothing removed and no table reads as the engine alone reads it.
            return own if untouched and not reading.tables else reading
        reading = in_engines_order([token.word for token in draft.tokens], draft, page.kind == "ruled")
    return reading


def _can_merge(readings: Readings, reader: Reader) -> bool:
    return reader.by_word and all(each and each.mergeable for each in readings)


def _better(readings: Readings) -> Readings:
    raw, cleaned = (each or Reading() for each in readings)
    return Readings(raw, None) if prefers_raw(cleaned, raw) else Readings(None, cleaned)


@contextmanager
def _costing_only_its_gain(stage: str, warnings: list[str]) -> Iterator[None]:
    try:
        yield
    except OutputError:  # With room on the disk, another run gives the whole result.
        raise
    except Exception as error:
        expected = isinstance(error, RlpluginError)
        if os.environ.get("RLPLUGIN_TRACEBACK") and not expected:
            raise
        _log.debug("%s failed", stage, exc_info=True)
        warnings.append(
            f"{stage} failed, and was left out: {one_line(str(error) if expected else repr(error))}"
        )
