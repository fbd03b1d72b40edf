"""The one way from an image to its text, for the command, the plugin, `measure`, `tune` and `read`."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
from PIL import Image

from rlplugin.core.errors import OutputError, RlpluginError, one_line
from rlplugin.image.canvas import Dpi
from rlplugin.image.frame import Frame
from rlplugin.ocr.boxes.input_pixels import in_input_pixels, unrectified, upright_page
from rlplugin.ocr.engines.passes import Reader, Readings, reading_raw_once, sparing_failures
from rlplugin.ocr.engines.versions import Cleaner, Version
from rlplugin.ocr.layout.checkboxes import without_boxes_as_text, without_letters_as_boxes
from rlplugin.ocr.layout.page_layout import lay_out
from rlplugin.ocr.layout.prose_order import in_engines_order
from rlplugin.ocr.merge.as_it_came import followed_by, merged_with, parted
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.merge.merging import merge
from rlplugin.ocr.merge.noise import drop_noise
from rlplugin.ocr.merge.whole import prefers_raw
from rlplugin.ocr.merge.word_ends import mend_ends
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.retry.comb_values import join_combs
from rlplugin.ocr.retry.doubt import mark_doubts, with_doubts
from rlplugin.ocr.retry.numbers.cutout import read_cutout
from rlplugin.ocr.retry.numbers.stage import read_numbers
from rlplugin.ocr.retry.rereading import read_montage
from rlplugin.ocr.retry.unmixed import read_unmixed
from rlplugin.ocr.survey.page_survey import Survey
from rlplugin.rectify import Rectified, has_writing, rectify
from rlplugin.removal.cleaned_page import CleanedPage
from rlplugin.removal.pipeline import Result

_log = logging.getLogger(__name__)

# What mends the merged words, in this order. Each is named for the warning that it failed.
_STAGES: dict[str, Callable[[Draft, Survey, Reader], Draft]] = {
    "reading its numbers": read_numbers,
    "reading its doubtful entries again": read_montage,
    "reading its words again without Latin letters": read_unmixed,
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
    as_read: the delivered reading, in the pixels of `rectified`.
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
    as_read: Reading | None = None


def read_page(image: Image.Image | np.ndarray, clean: Cleaner, reader: Reader, dpi: Dpi = None) -> PageResult:
    page, frame = upright_page(image, dpi)
    warnings: list[str] = []
    reader, failures = sparing_failures(reader, warnings)
    reader = reading_raw_once(reader, page)

    version = _best_version(page, clean, reader, warnings)
    raw = None if reader.fast else reader.recognise("raw", page)
    on_page, beside = parted(raw, version.page)
    chosen_whole = all(version.readings) and not _can_merge(version.readings, reader)
    readings = _better(version.readings) if chosen_whole else version.readings
    reading = _compose(readings, on_page, version.cleaned, reader, warnings)

    if failures and not (reading and reading.words):  # An empty text would pass for a blank page.
        raise failures[0]
    if reading and not reading.words and has_writing(version.without_lines):
        warnings.append("it has ink, but no text was read")
    delivered = reading and in_input_pixels(followed_by(unrectified(reading, version.page), beside), frame)
    facts = chosen_whole, tuple(warnings), bool(failures)
    return PageResult(delivered, page, frame, version.page, version.removal, raw, *facts, reading)


def _best_version(page: Image.Image, clean: Cleaner, reader: Reader, warnings: list[str]) -> Version:
    """Flat and upright, unless the page reads much better as it came."""
    best = as_it_came = Version(Rectified.as_it_came(page), clean, reader)
    if not (reader.rectify and reader.by_word):
        return as_it_came
    read_raw = partial(reader.recognise, "raw", page)
    with _costing_only_its_gain("rectifying it", warnings):
        flat = rectify(page)
        best = Version(flat, clean, reader, read_raw if flat.changed and not reader.fast else None)
    if best.may_be_turned():
        with _costing_only_its_gain("finding which way up it is", warnings):
            best = best.turned_upright(read_cutout)
    if best.page.changed and not reader.fast and best.reads_worse_than(read_raw()):
        warnings.append("it could not be rectified, and was read as it came")
        return as_it_came
    return best


def _compose(
    readings: Readings, as_it_came: Reading, page: CleanedPage | None, reader: Reader, warnings: list[str]
) -> Reading | None:
    """From the engine's readings to ours. A stage that fails leaves the result of the one before."""
    if (whole := readings.cleaned or readings.raw) is None:
        return None
    own = reading = with_doubts(whole)
    if page is None or not (reader.by_word and own.has_boxes):
        return own
    with _costing_only_its_gain("merging its readings", warnings):
        page = without_letters_as_boxes(page, readings.raw or as_it_came)
        raw, on_boxes = without_boxes_as_text(readings.raw or Reading(), page)
        draft = merge(readings._replace(raw=readings.raw and raw), page, reader).passing_over(on_boxes, "raw")
        as_it_came, on_boxes = without_boxes_as_text(as_it_came, page)
        draft = merged_with(draft, as_it_came).passing_over(on_boxes, "unrectified")
        survey = Survey.of(page, draft.deskewing, draft.tokens)
        untouched = not (page.erased.any() or as_it_came.lines)
        if untouched and not (page.lines or page.checkboxes or survey.has_entries):
            return own
        for name, stage in _STAGES.items():
            with _costing_only_its_gain(name, warnings):
                draft = stage(draft, survey, reader)
        with _costing_only_its_gain("working out its tables and marks", warnings):
            reading = lay_out(draft, survey)
            # A page with nothing removed and no table reads as the engine alone reads it.
            return own if untouched and not (reading.tables or reading.checkboxes) else reading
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
