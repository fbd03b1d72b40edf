"""Which readings a page gets, and which text is delivered. The same for every engine."""

import logging
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from PIL import Image

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.merge.by_votes import Merger, is_high_confidence, prefers_raw
from rlplugin.ocr.pipeline import compose, is_form, is_ruled
from rlplugin.ocr.reading import Reading
from rlplugin.ocr.survey.shading import shaded_edges
from rlplugin.removal.pipeline import Result

_log = logging.getLogger(__name__)

# The page as it came; the page without its lines; a montage of the cells that those two left in doubt.
Pass = Literal["raw", "cleaned", "montage"]
EVERY_PASS: tuple[Pass, ...] = ("raw", "cleaned", "montage")
FAST: tuple[Pass, ...] = ("cleaned",)
MONTAGE_MODE = 6  # Tesseract's page segmentation mode for one block of text, which a montage is.

# Answers None where the engine gave up on the image, as after a time-out.
Recogniser = Callable[[Pass, Image.Image], Reading | None]


@dataclass(frozen=True)
class Readings:
    """`delivered` is one of the reader's own objects unless something in it was changed.

    chosen_whole: two readings could not be merged, for want of word boxes.
    warning: what the user should be told about this page.
    """

    raw: Reading | None
    delivered: Reading | None
    chosen_whole: bool = False
    warning: str | None = None


def read_page(
    image: Image.Image,
    removal: Result[Image.Image] | None,
    recognise: Recogniser,
    passes: Collection[Pass] = EVERY_PASS,
    *,
    by_word: bool = True,
) -> Readings:
    """Read an image that `removal` cleaned, or that could not be cleaned (None).

    passes: those that may be taken, each at most once. A page with nothing erased is read as "raw".
    by_word: the caller can deliver a reading that the engine did not write itself.
    """
    if removal is None or not removal.mask.any():
        whole, other = recognise("raw", image), None
        readings = Readings(whole if "raw" in passes else None, whole)
    else:
        raw = recognise("raw", image) if "raw" in passes else None
        if (
            raw
            and by_word
            and "montage" in passes
            and is_form(removal.lines)
            and raw.mergeable
            and is_high_confidence(raw)
        ):
            delivered, warning = _by_word(removal, None, raw, partial(recognise, "montage"))
            return Readings(raw, delivered, warning=warning)
        cleaned = recognise("cleaned", removal.image)
        whole, other = (cleaned, raw) if cleaned else (raw, None)
        readings = Readings(raw, whole)
        if whole and other and not (by_word and whole.mergeable and other.mergeable):
            whole, other = other if prefers_raw(whole, other) else whole, None
            readings = Readings(raw, whole, chosen_whole=True)
    if removal is None or whole is None or not by_word or not whole.has_boxes:
        return readings
    read_montage = partial(recognise, "montage") if "montage" in passes and whole.mergeable else None
    delivered, warning = _by_word(removal, whole, other, read_montage)
    return replace(readings, delivered=delivered, warning=warning)


def _by_word(
    removal: Result[Image.Image],
    whole: Reading | None,
    other: Reading | None,
    read_montage: Callable[[Image.Image], Reading | None] | None,
) -> tuple[Reading, str | None]:
    """The reading to deliver, and a warning. whole: None where only the raw page, `other`, was read."""
    own = whole or other or Reading()
    lines = [*removal.lines, *shaded_edges(removal.image)]
    if not lines and other is None:
        return own, None
    slope = math.tan(Deskewing.of(removal.lines, own).skew)
    first, second = whole and tidied(whole, slope), tidied(other or Reading(), slope)
    try:
        composed = compose(removal.image, lines, Merger(first, second, removal.mask), read_montage)
    except Exception as error:  # The page's text is worth more than its tables.
        _log.debug("working out tables failed", exc_info=True)
        merger = Merger(first, second, removal.mask)
        warning = f"its tables and marks could not be worked out ({error!r}), so it has the engine's order"
        return merger.arranged(merger.words, is_ruled(lines)), warning
    untouched = not removal.lines and other is None and not composed.tables
    same = (composed.lines, composed.tables, composed.blanks) == (own.lines, (), ())
    return own if untouched or same else composed, None


def save_for_engine(image: Image.Image, path: Path) -> None:
    """A PNG that lives for seconds is not worth compressing."""
    image.save(path, "PNG", compress_level=0, dpi=image.info.get("dpi"), icc_profile=None)
