"""Pastes cuttings onto one montage, and puts what was read there back on the page."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np
from PIL import Image

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.direction import in_order, runs_right_to_left
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word, spell
from rlplugin.ocr.retry.cuttings import REPEATS, TYPE_HEIGHT, Cutting
from rlplugin.ocr.retry.entries import Entry

# In pixels of the montage.
_PITCH = 2 * TYPE_HEIGHT + 2
_GAP = 4 * TYPE_HEIGHT
_MARGIN = TYPE_HEIGHT
_LARGEST = 30_000  # Tesseract refuses an image with a side of more than 32,767 pixels.
_DPI = 300

_LONE_LETTER = 0.85  # Of its confidence.


class Montage:
    def __init__(self, cuttings: Sequence[Cutting]) -> None:
        self._placed: list[tuple[Box, Cutting]] = []
        # Engines run lone digits together, so each entry has a row to itself while there is room.
        abreast = math.ceil(len(cuttings) / (_LARGEST // _PITCH))
        for row, first in enumerate(range(0, len(cuttings), abreast), 1):
            x = _MARGIN
            for cutting in cuttings[first : first + abreast]:
                height, width = cutting.pixels.shape
                top = max(0, _MARGIN + row * _PITCH - cutting.baseline)
                if x + width < _LARGEST:
                    self._placed.append((Box(x, top, x + width, top + height), cutting))
                x += width + _GAP

    @property
    def image(self) -> Image.Image:
        extent = Box.around(box for box, _ in self._placed)
        montage = np.full((extent.bottom + _MARGIN, extent.right + _MARGIN), 255, np.uint8)
        for box, cutting in self._placed:
            place = montage[box.top : box.bottom, box.left : box.right]
            np.minimum(place, cutting.pixels, out=place)
        image = Image.fromarray(montage)
        image.info["dpi"] = (_DPI, _DPI)
        return image

    def on_page(self, montage: Reading, deskewing: Deskewing) -> list[tuple[Entry, TextLine]]:
        """What was read of each entry, in the page's pixels. Of type tried both ways up, the surer."""
        index = BoxIndex((box, number) for number, (box, _) in enumerate(self._placed))
        found: dict[int, list[Word]] = {}
        for word in montage.words:
            under = [
                number for number in index.touching(word.box) if self._placed[number][0].shares_row(word.box)
            ]
            if under:
                nearest = min(under, key=lambda n: math.dist(self._placed[n][0].centre, word.box.centre))
                found.setdefault(nearest, []).append(word)
        surest_last = sorted(found, key=lambda number: fmean(word.confidence or 0 for word in found[number]))
        chosen = {self._placed[number][1].entry.box: number for number in surest_last}
        language = montage.lines[0].paragraph.language if montage.lines else ""
        return [
            (self._placed[number][1].entry, _line(found[number], *self._placed[number], deskewing, language))
            for number in sorted(chosen.values())
        ]


def _line(words: list[Word], place: Box, cutting: Cutting, deskewing: Deskewing, language: str) -> TextLine:
    entry, source = cutting.entry, cutting.source
    paragraph = Paragraph(0, bool(runs_right_to_left(spell(words))), language)
    words = in_order(words, TextLine((), paragraph=paragraph))
    if entry.slots or entry.is_lone:
        text, confidence = "".join(each.text for each in words), min(each.confidence or 0 for each in words)
        if entry.is_lone:
            text, votes = Counter(text).most_common(1)[0]
            # A tick box or a speck makes a sure row of letters, too.
            confidence *= min(1, votes / REPEATS) * (1 if text.isdigit() else _LONE_LETTER)
        words = [Word(text, place, confidence)]
    parts = [cutting.part(word.box.left - place.left, word.box.right - place.left) for word in words]
    moved = (
        replace(word, box=deskewing.on_page(part if len(words) > 1 else entry.box))
        for word, part in zip(words, parts, strict=True)
    )
    baseline = (
        None
        if entry.turn
        else deskewing.baseline(source.top + source.height * cutting.baseline / place.height)
    )
    return TextLine(
        tuple(moved), deskewing.on_page(entry.box), paragraph, baseline, (deskewing.turn + entry.turn) % 360
    )
