"""Errors in erased pixels, as the papers count them: a pixel under both rule and writing is writing."""

from dataclasses import astuple, dataclass

import cv2
import numpy as np

from rlplugin.image.page import Page

# The least darkness, of 255, that is not the paper's grain.
_FAINTEST_RULE, _FAINTEST_WRITING, _FAINTEST_INVENTION = 22, 44, 88
_GREEN, _RED, _BLUE, _GREY = (0, 160, 0), (255, 0, 0), (0, 0, 255), (190, 190, 190)


@dataclass(frozen=True)
class PixelErrors:
    """Add these up to pool pages. The three rates are fractions, or None where they divide by zero.

    erased: ruling that went. harmed: writing that went, and ink put on blank paper. missed: ruling left.
    """

    erased: int = 0
    harmed: int = 0
    missed: int = 0

    def __add__(self, other: "PixelErrors") -> "PixelErrors":
        return PixelErrors(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    @property
    def precision(self) -> float | None:
        return _share(self.erased, self.harmed)

    @property
    def recall(self) -> float | None:
        return _share(self.erased, self.missed)

    @property
    def f1(self) -> float | None:
        return _share(2 * self.erased, self.harmed + self.missed)


class PixelTruth:
    """Which pixels of a ruled page are ruling and which writing, going by its clean image.

    Pages are compared in darkness, so their papers may differ in tone. A pixel has gone once it is
    more than halfway from its ink to what lies under it.
    """

    def __init__(self, ruled: Page, clean: Page) -> None:
        self._dark, under = ruled.darkness, cv2.min(ruled.darkness, clean.darkness)
        writing = _solid(under, _FAINTEST_WRITING)
        rule = _solid(self._dark, _FAINTEST_RULE) & (self._dark - under > _FAINTEST_RULE) & ~writing
        self.rule, self.writing = np.flatnonzero(rule), np.flatnonzero(writing)
        self._rule_limit = (self._dark.take(self.rule) / 2) + (under.take(self.rule) / 2)
        self._writing_limit = under.take(self.writing) / 2

    def count(self, cleaned: np.ndarray) -> PixelErrors:
        """`cleaned` is the darkness of the cleaned page."""
        return PixelErrors(*map(len, self._verdicts(cleaned)))

    def overlay(self, cleaned: np.ndarray) -> np.ndarray:
        """An RGB picture: green rightly erased, red wrongly erased, blue missed, and kept writing grey."""
        picture = np.full((*self._dark.shape, 3), 255, np.uint8)
        groups = self.writing, *self._verdicts(cleaned)
        for pixels, colour in zip(groups, (_GREY, _GREEN, _RED, _BLUE), strict=True):
            picture.reshape(-1, 3)[pixels] = colour
        return picture

    def _verdicts(self, cleaned: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The flat indices of the pixels that were erased, harmed and missed."""
        gone = cleaned.take(self.rule) < self._rule_limit
        lost = self.writing[cleaned.take(self.writing) < self._writing_limit]
        darkened = np.flatnonzero(cv2.subtract(cleaned, self._dark) > _FAINTEST_INVENTION)
        invented = darkened[self._dark.take(darkened) <= _FAINTEST_RULE]
        return self.rule[gone], np.append(lost, invented), self.rule[~gone]


def _solid(dark: np.ndarray, faintest: int) -> np.ndarray:
    """Ink without its blurred rim: at least half as dark as its darkest neighbour."""
    return (dark > faintest) & (dark > cv2.dilate(dark, np.ones((3, 3), np.uint8)) // 2)


def _share(part: int, rest: int) -> float | None:
    return part / (part + rest) if part + rest else None
