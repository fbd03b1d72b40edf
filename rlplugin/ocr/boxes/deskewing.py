"""The page turned so that its text runs level and from left to right."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlplugin.core.caching import cached_property
from rlplugin.geometry.lines import Line
from rlplugin.geometry.skew import line_angles, usual_angle
from rlplugin.ocr.boxes.direction import runs_right_to_left
from rlplugin.ocr.reading import Box, Reading

_PARALLEL = 1.5  # Degrees. A line that is further from the text's direction says nothing of the skew.
_FEWEST = 3  # Rows or lines that tell a direction.
_SURE = 70  # Confidence. An engine reads a column of digits as turned text, but doubts it.


@dataclass(frozen=True)
class Deskewing:
    """skew: radians, positive where rows fall to the right. turn: most of the text's `TextLine.angle`.

    mirrored: the page's script runs from right to left.
    """

    skew: float = 0
    turn: float = 0
    mirrored: bool = False

    @classmethod
    def of(cls, lines: Sequence[Line], reading: Reading) -> "Deskewing":
        letters: Counter[float] = Counter({0: 1})
        for row in reading.lines:
            sure = (word for word in row.words if word.confidence is None or word.confidence >= _SURE)
            letters[90 * round(row.angle / 90) % 360] += sum(len(word.core) for word in sure)
        mirrored = bool(runs_right_to_left("".join(word.text for word in reading.words)))
        return cls(_skew(lines, reading), letters.most_common(1)[0][0], mirrored)

    @cached_property
    def matrix(self) -> np.ndarray:
        """From the page's (x, y) to level ones. Its transpose leads back."""
        angle, side = self.skew - math.radians(self.turn), -1 if self.mirrored else 1
        return np.array(
            [[side * math.cos(angle), side * math.sin(angle)], [-math.sin(angle), math.cos(angle)]]
        )

    @cached_property
    def _factors(self) -> list[float]:
        """Of the matrix. For one point, Python's arithmetic is many times faster than numpy's."""
        return self.matrix.ravel().tolist()

    def deskew(self, box: Box) -> Box:
        """The box of a word, less what the skew added to it."""
        (a, b, c, d), (x, y) = self._factors, box.centre
        width, height = (box.height, box.width) if self.turn % 180 else (box.width, box.height)
        height_alone = max(height - width * abs(math.sin(self.skew)), height / 3)
        return _centred(a * x + b * y, c * x + d * y, width, height_alone)

    def on_page(self, box: Box) -> Box:
        (a, b, c, d), (x, y), width, height = self._factors, box.centre, box.width, box.height
        size = abs(a * width) + abs(c * height), abs(b * width) + abs(d * height)
        return _centred(a * x + c * y, b * x + d * y, *size)

    def baseline(self, y: float) -> tuple[float, float] | None:
        """The `TextLine.baseline` at this level height."""
        return None if self.turn else (math.tan(self.skew), y / math.cos(self.skew))


def _centred(x: float, y: float, width: float, height: float) -> Box:
    return Box(round(x - width / 2), round(y - height / 2), round(x + width / 2), round(y + height / 2))


def _skew(lines: Sequence[Line], reading: Reading) -> float:
    """Lines give it exactly, where they run with the text."""
    ends = np.array([(line.points[0], line.points[-1]) for line in lines], float).reshape(-1, 2, 2)
    rows = [(row.box.width, row.baseline[0]) for row in reading.lines if row.baseline and len(row.words) > 2]
    if len(rows) >= _FEWEST:
        of_text = usual_angle(np.array([((0, 0), (width, width * slope)) for width, slope in rows]))
        ends = ends[np.abs(line_angles(ends) - of_text) < _PARALLEL]
        if len(ends) < _FEWEST:
            return math.radians(of_text)
    return math.radians(usual_angle(ends))
