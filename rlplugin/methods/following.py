"""The refinement that the published methods share: follow a line that they found, and check it.

The papers take a rule to be straight, or unbroken, and any long row of ink to be a rule. Real
rules bow by more than their thickness and wear through, and print has long rows of its own.
"""

from collections.abc import Iterable

import cv2
import numpy as np

from rlplugin.methods.runs import NONE, Runs, ranges, stretches
from rlplugin.methods.tracks import REFERENCE_DPI, THICKEST_RULE_INCHES, Track, sharpest_slope

_CELL_WIDTH = 30  # In rows. A path climbs one row a cell at most: two degrees off the page's skew.
_STEP_COST = 0.1
_MEMORY = 0.9
_CROWDED_WEIGHT = 0.3

_CLEARANCE_INCHES = 0.1
_SMOOTHING_INCHES = 0.5
_LONGEST_GAP_INCHES = 0.75
_LEAST_INK_INCHES = 0.7
_LEAST_OPEN_INK_INCHES = 0.25
_LEAST_OPEN_FILL = 0.25
_UNBROKEN_INCHES = 1.5


class Follower:
    """Turns a method's first guesses into the page's rules, each rule once."""

    def __init__(self, runs: Runs, dpi: float) -> None:
        self.runs, self.dpi = runs, dpi
        self.thin = (runs.length > 0) & (runs.length <= THICKEST_RULE_INCHES * dpi)
        self._alone = self.thin & (runs.clearance() >= _CLEARANCE_INCHES * dpi)
        self._weight = np.where(self._alone, 1, _CROWDED_WEIGHT) * self.thin
        self._visited = np.zeros(len(runs.x), bool)
        self._taken = np.zeros(len(runs.x), bool)
        self._row = max(1, dpi / REFERENCE_DPI)
        self._cell = round(_CELL_WIDTH * self._row)
        self.slope = sharpest_slope(runs.x[self.thin], runs.centre[self.thin])
        self._lift = max(0, self.slope * runs.shape[1])

        votes = self._votes()
        from_left, self._step_left = _best_paths(votes)
        from_right, self._step_right = (table[::-1] for table in _best_paths(votes[::-1]))
        self._promise = (from_left + from_right) * (votes > 0.1)
        self._cell_votes = votes

    def follow_all(self, guesses: Iterable[Track]) -> list[Track]:
        return [track for guess in guesses for track in self.follow(guess)]

    def follow(self, guess: Track) -> list[Track]:
        """The pieces of the rule that the guess lies on; none if it is writing, or was found before."""
        met = self.runs.at(guess.x, guess.y, guess.thickness / 2)
        met = met[self.thin[met]]
        fresh = met[~self._visited[met]]
        if 2 * len(fresh) <= len(met):
            return []
        self._visited[fresh] = True
        cells, levels = self._place(fresh)
        start = np.argmax(self._promise[cells, levels])
        path = self._path(cells[start], levels[start])
        if (
            self._cell_votes[np.arange(len(path)), path].sum() * self._cell
            < _LEAST_OPEN_INK_INCHES * self.dpi
        ):
            return []
        return self._pieces(self._centre(path))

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
        path = np.full(len(self._step_left), level)
        for i in range(cell, 0, -1):
            path[i - 1] = path[i] + self._step_left[i, path[i]]
        for i in range(cell, len(path) - 1):
            path[i + 1] = path[i] + self._step_right[i, path[i]]
        return path

    def _centre(self, path: np.ndarray) -> np.ndarray:
        """The path in every column, smoothed and drawn to the centres of the runs along it."""
        x = np.arange(self.runs.shape[1])
        window = _SMOOTHING_INCHES * self.dpi
        levels = np.interp(x, (np.arange(len(path)) + 0.5) * self._cell, path * self._row)
        y = _average(levels, window) + self.slope * x - self._lift
        for tolerance in (3 * self._row, 1.5 * self._row):
            met = self.runs.at(x, y, tolerance)
            error = self.runs.centre[met] - y
            weight = np.square(self._weight[met]) * (np.abs(error) <= tolerance)
            y += _average(error * weight, window) / (_average(weight, window) + 0.01)
        return y

    def _pieces(self, y: np.ndarray) -> list[Track]:
        """Where a rule runs along `y`. Unlike a row of print, a rule goes on where the writing stops."""
        runs, dpi, x = self.runs, self.dpi, np.arange(len(y))
        met = runs.at(x, y, self._row)
        inked = met != NONE
        centred = self.thin[met] & (np.abs(runs.centre[met] - y) <= 1.5 * self._row)
        self._visited[met[centred]] = True
        centred &= ~self._taken[met]

        clear = _CLEARANCE_INCHES * dpi
        writing = np.where(centred, ~self._alone[met], runs.at(x, y, clear) != NONE)
        in_the_open = _average(writing.astype(float), clear / 3) < 0.01
        shown = centred & in_the_open

        starts, stops = stretches(inked)
        unbroken = (stops - starts >= _UNBROKEN_INCHES * dpi) & (
            _sums(centred, starts, stops) >= 0.3 * (stops - starts)
        )
        sure = unbroken | (_sums(shown, starts, stops) > 0)
        if not sure.any():
            return []
        starts, stops = starts[sure], stops[sure]
        apart = starts[1:] - stops[:-1] > _LONGEST_GAP_INCHES * dpi
        starts, stops = starts[np.append(True, apart)], stops[np.append(apart, True)]

        on = ranges(starts, stops - starts)
        goes_on = shown.sum() >= max(_LEAST_OPEN_INK_INCHES * dpi, _LEAST_OPEN_FILL * in_the_open[on].sum())
        if centred[on].sum() < _LEAST_INK_INCHES * dpi or not (goes_on or unbroken.any()):
            return []
        self._taken[met[on]] = True
        thickness = float(np.median(runs.length[met[shown if goes_on else centred]]))
        return [Track(x[a:b], y[a:b], thickness) for a, b in zip(starts, stops, strict=True)]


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


def _average(values: np.ndarray, window: float) -> np.ndarray:
    return cv2.blur(values[None], (int(window) | 1, 1))[0]


def _sums(flags: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    totals = np.append(0, np.cumsum(flags))
    return totals[stops] - totals[starts]
