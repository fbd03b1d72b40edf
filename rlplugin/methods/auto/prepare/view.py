"""A normalised page seen as it is, or turned a quarter so that its vertical lines lie horizontally."""

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto.prepare.normalised_page import PAPER, NormalisedPage


class View:
    """remainder: the share that stays of each pixel. What is gone by now is hidden."""

    def __init__(self, normalised: NormalisedPage, turns: int, remainder: np.ndarray | None = None) -> None:
        self.normalised, self.turns, self.dpi = normalised, turns, normalised.dpi
        self._remainder = remainder
        tone = normalised.tone if remainder is None else _without(normalised.tone, remainder)
        self.tone = cv2.rotate(tone, cv2.ROTATE_90_COUNTERCLOCKWISE) if turns else tone

    def colour_at(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray | None:
        """The red, green and blue tone at these places in the view, or None for a page without colour."""
        if self.normalised.colour is None:
            return None
        x, y = np.empty((2, *rows.shape), np.float32)
        x[:], y[:] = (len(self.tone) - 1 - rows, columns) if self.turns else (columns, rows)

        def gathered(plane: np.ndarray) -> np.ndarray:  # Seven times as fast as numpy's indexing
            return cv2.remap(plane, x, y, cv2.INTER_NEAREST, borderMode=cv2.BORDER_REPLICATE)

        if self._remainder is None:
            return gathered(self.normalised.colour)
        return _faded(
            gathered(self.normalised.colour), cv2.cvtColor(gathered(self._remainder), cv2.COLOR_GRAY2RGB)
        )

    def turned(self, plane: np.ndarray) -> np.ndarray:
        """A plane of the normalised page as this view sees it. Not a copy."""
        return np.rot90(plane, self.turns)


def _without(tone: np.ndarray, remainder: np.ndarray) -> np.ndarray:
    touched = spans(remainder.min(axis=1) < 255, bridge=8)
    tone = tone.copy() if touched else tone
    for rows in touched:
        tone[rows] = _faded(tone[rows], remainder[rows])
    return tone


def _faded(tone: np.ndarray, share: np.ndarray) -> np.ndarray:
    return cv2.add(
        cv2.multiply(tone, share, scale=1 / 255), cv2.convertScaleAbs(share, alpha=-PAPER / 255, beta=PAPER)
    )
