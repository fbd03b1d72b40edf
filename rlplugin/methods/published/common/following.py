"""The refinement that the published methods share: follow a line that they found, and check it.

The papers take a rule to be straight, or unbroken, and any long row of ink to be a rule. Real
rules bow by more than their thickness and wear through, and print has long rows of its own.
"""

from collections.abc import Iterable
from dataclasses import replace

import cv2
import numpy as np

from rlplugin.geometry.runs import NONE, Runs, average, widen
from rlplugin.geometry.skew import sharpest_slope
from rlplugin.methods.published.common.centrelines import (
    REFERENCE_DPI,
    THICKEST_RULE_INCHES,
    Centreline,
)
from rlplugin.methods.published.common.ruled_spans import Evidence

_CELL_WIDTH = 30  # In rows. A path climbs one row a cell at most: two degrees off the page's skew.
_WIDEST_TURN = 0.05  # Of a guess from the page's skew, as a slope.
_STEP_COST = 0.2
_MEMORY = 0.9
_CROWDED_WEIGHT = 0.4
_BACKGROUND_ROWS = 15

_CLEARANCE_INCHES = 0.1
_SMOOTHING_INCHES = 0.5
_LEAST_RULING_INCHES = 1.5  # On a whole page. Less is a pen stroke, or an edge in a picture.
_SMALLEST_FAMILY = 3
_LEAST_VOTES_INCHES = 0.25
_BESIDE_INCHES = (-0.1, -0.05, 0.05, 0.1)  # Where a path is compared with its surroundings.
_MOST_INK_BESIDE = 0.7  # Of the ink on the path, along the emptiest of those.
_ROUGHEST_EDGE = 4  # Rows. Ink that overhangs a rule by more is writing.


class Follower:
    """Turns a method's first guesses into the page's rules, each rule once."""

    def __init__(self, runs: Runs, dpi: float) -> None:
        self.runs, self.dpi = runs, dpi
        self.thin = (runs.length > 0) & (runs.length <= THICKEST_RULE_INCHES * dpi)
        self._alone = self.thin & (runs.clearance() >= _CLEARANCE_INCHES * dpi)
        self._weight = np.where(self._alone, 1, _CROWDED_WEIGHT) * self.thin
        self._visited = np.zeros(len(runs.x), bool)
        self._taken = np.zeros(len(runs.x), bool)
        self._rules: list[Centreline] = []
        self._doubtful: list[np.ndarray] = []
        self._row = max(1, dpi / REFERENCE_DPI)
        self._cell = round(_CELL_WIDTH * self._row)
        self.slope = sharpest_slope(runs.x[self.thin], runs.centre[self.thin])
        self._lift = max(0, self.slope * runs.shape[1])

        votes = self._votes()
        from_left, self._step_left = _best_paths(votes)
        from_right, self._step_right = (table[::-1] for table in _best_paths(votes[::-1]))
        self._promise = (from_left + from_right) * (votes > 0.1)
        # Against the rows around, so that halftone and noise offer no path.
        self._untried = np.maximum(votes - cv2.blur(votes, (_BACKGROUND_ROWS, 1)), 0)

    def follow_all(self, guesses: Iterable[Centreline]) -> list[Centreline]:
        """The rules that the guesses lie on."""
        for guess in guesses:
            self.follow(guess)
        return self.rules()

    def follow(self, guess: Centreline) -> bool:
        """Take up the rule that the guess lies on. False if it looks like writing, or was found before."""
        if (
            abs(guess.y[-1] - guess.y[0] - self.slope * len(guess.x))
            > _WIDEST_TURN * len(guess.x) + self._row
        ):
            return False
        met = guess.meets(self.runs)
        met = met[self.thin[met]]
        fresh = met[~self._visited[met]]
        if 2 * len(fresh) <= len(met):
            return False
        self._visited[fresh] = True
        cells, levels = self._place(fresh)
        start = np.argmax(self._promise[cells, levels])
        path = self._path(cells.item(start), levels.item(start))
        along = np.arange(len(path)), path
        if self._untried[along].sum() * self._cell < _LEAST_VOTES_INCHES * self.dpi:
            return False
        self._untried[along] = 0
        y = self._snap(self._smoothed(path))
        met, evidence = self._examine(y)
        spans = [span for span in evidence.ruled_spans(self.dpi) if self._stands_out(y, *span)]
        for start, stop in spans:
            self._accept(y, met, evidence, slice(start, stop))
        if not spans:
            self._doubtful.append(y)
        return bool(spans)

    def rules(self) -> list[Centreline]:
        """The rules taken up, and those of the doubtful paths that continue their even spacing."""
        least = min(_LEAST_RULING_INCHES * self.dpi, self.runs.shape[1] / 2)
        if np.count_nonzero(self._taken & self.thin) < least:
            return []
        levels = np.array([np.mean(rule.y - self.slope * rule.x) for rule in self._rules])
        gaps = np.diff(np.sort(levels))
        gaps = gaps[gaps >= _CLEARANCE_INCHES * self.dpi]
        if len(gaps) + 1 >= _SMALLEST_FAMILY:
            # A low percentile, because each missing rule doubles a gap.
            pitch = np.percentile(gaps, 30, method="lower")
            longest = max(len(rule.x) for rule in self._rules)
            whole = [pair for pair in zip(levels, self._rules, strict=True) if len(pair[1].x) > 0.7 * longest]
            for y in self._doubtful:
                level = np.median(y - self.slope * np.arange(len(y)))
                self._follow_beside(whole[np.argmin([abs(at - level) for at, _ in whole])][1], y, pitch)
        return self._rules

    def _follow_beside(self, neighbour: Centreline, path: np.ndarray, pitch: float) -> None:
        """Try a path again in the shape of a neighbouring rule, if it is a whole number of pitches away."""
        offset = np.median(path[neighbour.x] - neighbour.y)
        steps = round(offset / pitch)
        if steps and abs(offset / pitch - steps) <= 0.1:
            y = self._snap(np.interp(np.arange(len(path)), neighbour.x, neighbour.y + offset))
            met, evidence = self._examine(y)
            start, stop = neighbour.x[0], neighbour.x[-1] + 1
            if evidence.bears_out(start, stop, self.dpi):
                self._accept(y, met, evidence, slice(start, stop))

    def _stands_out(self, y: np.ndarray, start: int, stop: int) -> bool:
        """In dense noise any path meets ink nearly all the way, but so do the paths beside it."""
        x, y = np.arange(start, stop), y[start:stop]

        def ink(rows: np.ndarray) -> float:
            return float(np.mean(self.runs.at(x, rows) != NONE))

        beside = (y + inches * self.dpi for inches in _BESIDE_INCHES)
        on_page = [rows for rows in beside if 0 <= rows.mean() < self.runs.shape[0]]
        return min(map(ink, on_page), default=0) <= _MOST_INK_BESIDE * ink(y)

    def _place(self, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Cell and row of the chosen runs, on the page without its skew."""
        x = self.runs.x[chosen]
        levels = (self.runs.centre[chosen] - self.slope * x + self._lift) / self._row
        return x // self._cell, np.rint(levels).astype(int)

    def _votes(self) -> np.ndarray:
        """How much of each cell's width holds thin runs centred on each row, from 0 to 1."""
        height, width = self.runs.shape
        shape = -(-width // self._cell), int((height + abs(self.slope) * width) / self._row) + 2
        places = np.ravel_multi_index(self._place(self.thin), shape)
        votes = np.bincount(places, self._weight[self.thin], shape[0] * shape[1]).reshape(shape)
        return cv2.filter2D(votes.astype(np.float32), -1, np.array([[0.6, 1, 0.6]]) / self._cell)

    def _path(self, cell: int, level: int) -> np.ndarray:
        """The row, in every cell, of the best path through one place."""
        path = [level] * len(self._step_left)
        for i in range(cell, 0, -1):
            path[i - 1] = path[i] + self._step_left.item(i, path[i])
        for i in range(cell, len(path) - 1):
            path[i + 1] = path[i] + self._step_right.item(i, path[i])
        return np.array(path)

    def _smoothed(self, path: np.ndarray) -> np.ndarray:
        """The path's row on the page, in every column."""
        x = np.arange(self.runs.shape[1])
        levels = np.interp(x, (np.arange(len(path)) + 0.5) * self._cell, path * self._row)
        return average(levels, _SMOOTHING_INCHES * self.dpi) + self.slope * x - self._lift

    def _snap(self, y: np.ndarray) -> np.ndarray:
        """A row for every column, drawn to the centres of the runs along it."""
        x, window = np.arange(len(y)), _SMOOTHING_INCHES * self.dpi
        for tolerance in (3 * self._row, 1.5 * self._row):
            met = self.runs.at(x, y, tolerance)
            error = self.runs.centre[met] - y
            weight = np.square(self._weight[met]) * (np.abs(error) <= tolerance)
            y = y + average(error * weight, window) / (average(weight, window) + 0.01)
        return y

    def _examine(self, y: np.ndarray) -> tuple[np.ndarray, Evidence]:
        """The run met in each column, and what these say of a rule that has not been taken up yet."""
        runs, x = self.runs, np.arange(len(y))
        met = runs.at(x, y, self._row)
        centred = self.thin[met] & (np.abs(runs.centre[met] - y) <= 1.5 * self._row)
        self._visited[met[centred]] = True
        centred &= ~self._taken[met]
        clear = _CLEARANCE_INCHES * self.dpi
        writing = np.where(centred, ~self._alone[met], runs.at(x, y, clear) != NONE)
        return met, Evidence(met != NONE, centred, ~widen(writing, clear / 3))

    def _accept(self, y: np.ndarray, met: np.ndarray, evidence: Evidence, span: slice) -> None:
        x, y, met, shown = np.arange(len(y))[span], y[span], met[span], evidence.shown[span]
        plain = shown if shown.sum() >= _CLEARANCE_INCHES * self.dpi else evidence.centred[span]
        rule = Centreline(x, y, float(np.median(self.runs.length[met[plain]])))
        self._taken[met] = True
        self._rules = [known for known in self._rules if not rule.covers(known)]
        self._rules.append(replace(rule, roughness=self._roughness(rule, met)))

    def _roughness(self, rule: Centreline, met: np.ndarray) -> np.ndarray:
        """How far the rule's own ink overhangs its band about each column, judged away from writing."""
        edge = _ROUGHEST_EDGE * self._row
        overhang = np.where(met == NONE, 0, np.maximum(rule.overhang(self.runs, met), 0))
        bare = (met != NONE) & ~widen(overhang > edge, 2 * _CLEARANCE_INCHES * self.dpi)
        window = _SMOOTHING_INCHES * self.dpi
        variance = average(np.square(overhang) * bare, window) / (average(bare, window) + 0.02)
        return 2 * np.sqrt(np.maximum(variance, 0))


def _best_paths(votes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The score of the best path that arrives at each cell and row, and the row it came from, as a step."""
    scores, steps = votes.copy(), np.zeros(votes.shape, np.int8)
    options = np.full((3, votes.shape[1]), -1, np.float32)
    for cell in range(1, len(votes)):
        before = scores[cell - 1]
        options[0], options[1, 1:], options[2, :-1] = (
            before,
            before[:-1] - _STEP_COST,
            before[1:] - _STEP_COST,
        )
        best = options.max(axis=0)
        steps[cell] = np.where(options[0] == best, 0, np.where(options[1] == best, -1, 1))
        scores[cell] += _MEMORY * best
    return scores, steps
