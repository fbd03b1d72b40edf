"""Merges the page as it came into the reading of the rectified one, so that a wrong guess costs no word."""

import logging
from dataclasses import replace

import numpy as np

from rlplugin.ocr.boxes.input_pixels import with_boxes
from rlplugin.ocr.merge.contest import contest
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Box, Paragraph, Reading, Word
from rlplugin.rectify import Rectified

_SURE = 85  # The confidence from which a word of the page as it came counts.
_SHORTEST = 3  # Characters. An engine is sure of shorter words in a desk's grain, too.
_MARGIN = 10  # Points of confidence by which such a word must beat that of the rectified page.

_log = logging.getLogger(__name__)


def parted(raw: Reading | None, page: Rectified) -> tuple[Reading, Reading]:
    """The sure words of the page as it came: those on the rectified page, in its pixels, and the rest."""
    if not (raw and page.changed and raw.mergeable):
        return Reading(), Reading()
    sure = [word for word in raw.words if _is_sure(word, page)]
    _log.debug("%d of %d words of the page as it came are sure enough to count", len(sure), len(raw.words))
    if not sure:
        return Reading(), Reading()
    # The middles of a box's sides stay on a tilted word, where its corners do not.
    sides = [
        [(x, b.top), (x, b.bottom), (b.left, y), (b.right, y)]
        for b in (w.box for w in sure)
        for x, y in [b.centre]
    ]
    points = page.warp.to_page(np.array(sides))
    whole = Box(0, 0, *page.image.size)
    boxes = np.hstack([points.min(axis=1), points.max(axis=1)]).clip(-1e6, 1e6).round().astype(int).tolist()
    moved = {word.box: Box(*box) for word, box in zip(sure, boxes, strict=True)}
    on_page = {word for word in sure if whole.holds(moved[word.box])}
    inside = with_boxes(_only(raw, on_page), lambda box: moved.get(box, box).within(whole))
    lines = (
        replace(line, box=Box.around(w.box for w in line.words), baseline=None, angle=0)
        for line in inside.lines
    )
    return Reading(tuple(lines), whole), _only(raw, set(sure) - on_page)


def _is_sure(word: Word, page: Rectified) -> bool:
    """Upside down, a number reads as another with as much confidence."""
    letters = sum(map(str.isalpha, word.core)) if page.rotation else len(word.core)
    return letters >= _SHORTEST and (word.confidence or 0) >= _SURE


def _only(reading: Reading, words: set[Word]) -> Reading:
    kept = ((line, tuple(word for word in line.words if word in words)) for line in reading.lines)
    return Reading(
        tuple(replace(line, words=own, box=Box.around(w.box for w in own)) for line, own in kept if own)
    )


def merged_with(draft: Draft, as_it_came: Reading) -> Draft:
    """Its words confirm those of the rectified page, fill its gaps, and replace those they clearly beat."""
    if not as_it_came.lines:
        return draft
    draft, offered = draft.hearing("unrectified", as_it_came)
    return contest(draft, offered, _MARGIN, _SURE)


def followed_by(reading: Reading, beside: Reading) -> Reading:
    """With the writing that was left out with the desk, as a last paragraph."""
    last = Paragraph(1 + max((line.paragraph.number for line in reading.lines), default=0))
    return replace(reading, lines=(*reading.lines, *(replace(line, paragraph=last) for line in beside.lines)))
