"""A strip with the network's answer, and what that shows of the line in it."""

from dataclasses import dataclass

import cv2
import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.methods.auto.prepare.normalised_page import DARKNESS, PAPER
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Answer
from rlplugin.methods.auto.strips.cutting import Strip
from rlplugin.methods.auto.strips.features import BAND, HEIGHT

_SAMPLES = 100  # Columns from which a line's thickness and ink are taken.
_INK = DARKNESS.clip(0)


@dataclass(frozen=True, eq=False)
class Look:
    view: View
    strip: Strip
    answer: Answer

    def dark(self, part: slice | tuple = np.s_[:]) -> np.ndarray:
        """The darkness of the band, or of a part of it: 0 on paper, 1 on black."""
        return cv2.LUT(self.answer.tone[BAND][part], _INK)

    @cached_property
    def printed(self) -> np.ndarray:
        """The band's pixels that the network gives to the rule, in steps of tone below the paper.

        Bytes, since a page has a hundred looks, and in floats they would not stay in the processor's cache.
        """
        tone = self.answer.tone[BAND]
        return cv2.subtract(np.full_like(tone, PAPER), tone) * (self.answer.keep < 0.5)

    @cached_property
    def peaks(self) -> np.ndarray:
        """For each column, the rule's greatest darkness."""
        return self.printed.max(axis=0) / np.float32(PAPER)

    @cached_property
    def masses(self) -> np.ndarray:
        """For each column, the sum of the rule's darkness."""
        return self.printed.sum(axis=0, dtype=np.uint16) / np.float32(PAPER)

    @cached_property
    def exposed(self) -> np.ndarray:
        """The columns in which the rule shows at full strength."""
        inked = np.sort(self.peaks[self.peaks > 0])
        return (
            np.flatnonzero(self.peaks > 0.5 * inked[len(inked) * 4 // 5]) if len(inked) else np.zeros(0, int)
        )

    @cached_property
    def thickness(self) -> float:
        """In pixels."""
        return float(middle_value(self.masses[self._sample] / self.peaks[self._sample]))

    @cached_property
    def ink(self) -> np.ndarray:
        """How much red, green and blue it absorbs."""
        darkest = BAND.start + self.printed[:, self._sample].argmax(axis=0), self._sample
        rows = self.strip.rows[self._sample] + darkest[0] - HEIGHT // 2
        colour = self.view.colour_at(rows[None], self._sample + self.strip.left)
        return (
            1 - middle_value(self.answer.tone[darkest] if colour is None else colour[0]) / PAPER
        ) * np.ones(3)

    @cached_property
    def ink_level(self) -> int:
        """The tone below which a pixel is about as dark as the line."""
        return round(PAPER * (1 - 0.45 * self.ink.mean()))

    @cached_property
    def inked(self) -> np.ndarray:
        """For each column, whether the line, or writing on it, is there."""
        return self.answer.tone[HEIGHT // 2 - 3 : HEIGHT // 2 + 4].min(axis=0) < self.ink_level

    @property
    def _sample(self) -> np.ndarray:
        return self.exposed[:: 1 + len(self.exposed) // _SAMPLES]


def middle_value(values: np.ndarray) -> np.ndarray:
    """The median along the first axis, without the cost of numpy's on small arrays."""
    return np.sort(values, axis=0)[len(values) // 2]
