"""The merge for engines other than Tesseract: wherever two readings differ, the surer one wins.

Tesseract's merge leans on its habits. With RapidOCR it did worse than this on print, forms and handwriting.
"""

from collections.abc import Sequence

import numpy as np

from rlplugin.ocr.boxes.ordering import arrange
from rlplugin.ocr.boxes.overlap import rivals
from rlplugin.ocr.merge.by_votes import prefers_raw
from rlplugin.ocr.reading import Box, Reading, Word

_FOUND = 90  # The confidence from which a word that only the raw reading has is added.
_NEAR = 0.5  # In heights of a word: how far off a line can still have swayed its reading.


def surer_words(cleaned: Reading, raw: Reading, erased: np.ndarray) -> Reading:
    """In the cleaned reading's order. Without confidences, the better reading as a whole.

    Away from what was erased, both readings saw the same ink, and the raw one stands.
    """
    if not (cleaned.mergeable and raw.mergeable and cleaned.words):
        return raw if prefers_raw(cleaned, raw) else cleaned
    words: set[Word] = set()
    for ours, theirs in rivals(cleaned.words, raw.words):
        if not theirs:
            words.update(ours)
        elif not _is_near([*ours, *theirs], erased):
            words.update(theirs)
        elif not ours:
            words.update(word for word in theirs if word.core and _sureness([word]) >= _FOUND)
        else:
            words.update(max(ours, theirs, key=_sureness))
    return arrange(words, cleaned, [cleaned, raw])


def _is_near(words: Sequence[Word], erased: np.ndarray) -> bool:
    left, top, right, bottom = Box.around(word.box for word in words)
    reach = round(_NEAR * (bottom - top))
    return bool(erased[max(0, top - reach) : bottom + reach, max(0, left - reach) : right + reach].any())


def _sureness(words: Sequence[Word]) -> float:
    """The mean confidence of their characters."""
    return sum((word.confidence or 0) * len(word.text) for word in words) / sum(len(w.text) for w in words)
