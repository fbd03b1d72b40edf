"""Reads the montage, and gives the merger what it says."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from PIL import Image

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.merge.by_votes import Merger
from rlplugin.ocr.reading import Reading, TextLine, Word
from rlplugin.ocr.retry.cuttings import cut_out
from rlplugin.ocr.retry.doubts import Doubt, find_doubts
from rlplugin.ocr.retry.ink_check import InkCheck
from rlplugin.ocr.retry.montage import Montage
from rlplugin.ocr.survey.glyphs import find_glyphs
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text: a word with as much on both sides of a vertical line is two entries.
_OVERHANG = 0.5
_FAIR = 40  # Confidence at which the montage's word stands against one that was read across a border.


def reread(
    cleaned: Image.Image, merger: Merger, survey: Survey, recognise: Callable[[Image.Image], Reading | None]
) -> None:
    grey = np.asarray(cleaned.convert("L"))
    glyphs = find_glyphs(grey, survey)
    check = InkCheck(glyphs, survey)
    merger.distrust(check.contradicts)
    astride = {word for word in merger.words if _is_astride(word, survey)}
    settled = [word for word in merger.words if merger.is_settled(word) and word not in astride]
    if doubts := find_doubts(glyphs, survey, merger.words, settled):
        pasted = Montage([cut_out(doubt, grey, glyphs, survey) for doubt in doubts])
        if (montage := recognise(pasted.image)) and montage.mergeable:
            entries = pasted.on_page(tidied(montage), survey.deskewing)
            overruled = _overruled(entries, merger.words, astride, survey)
            merger.add(Reading(tuple(line for _, line in entries)), overruled)
    best_first = sorted(merger.words, key=merger.support, reverse=True)
    groundless = check.groundless(best_first, lambda word: not merger.is_settled(word))
    merger.substitute(
        {word: None if word in groundless else check.with_points(word) for word in merger.words}
    )


def _overruled(
    entries: Sequence[tuple[Doubt, TextLine]], words: Sequence[Word], astride: set[Word], survey: Survey
) -> set[Word]:
    """A comb's pieces, and words that ran across a vertical line, once the montage has read them."""
    index = BoxIndex((survey.deskewing.deskew(word.box), word) for word in words)
    overruled: set[Word] = set()
    parts_read: Counter[Word] = Counter()
    for doubt, line in entries:
        under = index.touching(doubt.box.grown(0, -doubt.box.height / 3))
        if doubt.is_comb and abs(len(line.words[0].text) - len(doubt.parts)) <= len(doubt.parts) // 4:
            overruled.update(under)
        if all((word.confidence or 0) >= _FAIR for word in line.words):
            parts_read.update(astride.intersection(under))
    return overruled | {word for word, parts in parts_read.items() if parts > 1}


def _is_astride(word: Word, survey: Survey) -> bool:
    box = survey.deskewing.deskew(word.box).grown(-_OVERHANG * survey.height, 0)
    return bool(survey.walls_between(box.left, box.right, box.centre[1]))
