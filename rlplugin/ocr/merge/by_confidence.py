"""The merge for engines other than Tesseract: wherever two readings differ, the surer one wins.

The merge by votes did worse than this with RapidOCR, on print, forms and handwriting.
"""

from collections.abc import Sequence
from statistics import fmean

from rlplugin.ocr.boxes.overlap import rivals
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Box, Reading
from rlplugin.removal.cleaned_page import CleanedPage

_FOUND = 90  # The confidence from which a word that only the raw reading has, beside a line, is no line.
_NEAR = 0.5  # In heights of a word: how far off a line can still have swayed its reading.


def merge_by_confidence(draft: Draft, raw: Reading, page: CleanedPage) -> Draft:
    """draft: the cleaned reading. Away from what was erased both saw the same ink, and the raw one stands."""
    alone = not draft.readings
    draft, offered = draft.hearing("raw", raw)
    if alone:
        return draft.adding(offered)
    reasons: dict[Token, Reason] = {}
    for ours, theirs in rivals(draft.tokens, offered):
        near = bool(theirs) and _is_near([*ours, *theirs], page)
        if ours and theirs:
            beaten = theirs if near and _sureness(ours) >= _sureness(theirs) else ours
            reasons |= dict.fromkeys(beaten, Reason.BEATEN)
        elif near and not (theirs[0].core and _sureness(theirs) >= _FOUND):
            reasons[theirs[0]] = Reason.LINE
    return draft.adding(offered).dropping(reasons)


def _is_near(tokens: Sequence[Token], page: CleanedPage) -> bool:
    box = Box.around(token.word.box for token in tokens)
    return page.erased_share(box.grown(_NEAR * box.height, _NEAR * box.height)) > 0


def _sureness(tokens: Sequence[Token]) -> float:
    """The mean confidence of their characters."""
    return fmean([token.word.confidence or 0 for token in tokens], [len(token.text) for token in tokens])
