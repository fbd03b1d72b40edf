"""The refinement that the published methods share: follow a line that they found, and check it.

The papers take a rule to be straight, or unbroken, and any long row of ink to be a rule. Real
rules bow by more than their thickness and wear through, and print has long rows of its own.
"""

from collections.abc import Iterable

import cv2
import numpy as np

from rlplugin.methods.runs import NONE, Runs, average, count_within, stretches, widen
from rlplugin.methods.tracks import REFERENCE_DPI, THICKEST_RULE_INCHES, Track, sharpest_slope

_CELL_WIDTH = 30  # In rows. A path climbs one row a cell at most: two degrees off the page's skew.
_STEP_COST = 0.1
_MEMORY = 0.9
_CROWDED_WEIGHT = 0.3

_CLEARANCE_INCHES = 0.1
_SMOOTHING_INCHES = 0.5
_LONGEST_GAP_INCHES = 0.75
_LEAST_INK_INCHES = 0.7
_SHOWN_INCHES = 0.25  # Of rule with no writing near it.
_LOOSE_INK_INCHES = 0.5  # Of fragments that touch no writing.
_UNBROKEN_INCHES = 1.0, 3.0  # If it shows in the open, and if it does not.
_SOLID_FILL, _WORN_FILL = 0.8, 0.25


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
        met = guess.meets(self.runs)
        met = met[self.thin[met]]
        fresh = met[~self._visited[met]]
        if 2 * len(fresh) <= len(met):
            return []
        self._visited[fresh] = True
        cells, levels = self._place(fresh)
        start = np.argmax(self._promise[cells, levels])
        path = self._path(cells[start], levels[start])
        if self._cell_votes[np.arange(len(path)), path].sum() * self._cell < _SHOWN_INCHES * self.dpi:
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
        y = average(levels, window) + self.slope * x - self._lift
        for tolerance in (3 * self._row, 1.5 * self._row):
            met = self.runs.at(x, y, tolerance)
            error = self.runs.centre[met] - y
            weight = np.square(self._weight[met]) * (np.abs(error) <= tolerance)
            y += average(error * weight, window) / (average(weight, window) + 0.01)
        return y

    def _pieces(self, y: np.ndarray) -> list[Track]:
        """The stretches of `y` along which a rule runs."""
        runs, x = self.runs, np.arange(len(y))
        met = runs.at(x, y, self._row)
        centred = self.thin[met] & (np.abs(runs.centre[met] - y) <= 1.5 * self._row)
        self._visited[met[centred]] = True
        centred &= ~self._taken[met]
        clear = _CLEARANCE_INCHES * self.dpi
        writing = np.where(centred, ~self._alone[met], runs.at(x, y, clear) != NONE)
        in_the_open = ~widen(writing, clear / 3)

        pieces = []
        for start, stop in _ruled_spans(met != NONE, centred, in_the_open, self.dpi):
            lengths, plain = runs.length[met[start:stop]], (centred & in_the_open)[start:stop]
            thickness, thicker = np.percentile(
                lengths[plain if plain.sum() >= clear else centred[start:stop]], (50, 90)
            )
            self._taken[met[start:stop]] = True
            pieces.append(Track(x[start:stop], y[start:stop], thickness, thicker - thickness))
        return pieces


def _ruled_spans(inked: np.ndarray, centred: np.ndarray, in_the_open: np.ndarray, dpi: float) -> np.ndarray:
    """Start and stop of each span of a rule: unlike a row of print, it goes on where the writing stops.

    Each array has a flag per column: any ink on the path; a thin run centred on it; no writing near.
    """
    starts, stops = stretches(inked)
    length = (stops - starts) / dpi
    thin, shown, open_ink = (
        count_within(flags, starts, stops) / dpi for flags in (centred, centred & in_the_open, in_the_open)
    )
    unbroken = (thin >= 0.3 * length) & (length >= np.where(shown >= _SHOWN_INCHES, *_UNBROKEN_INCHES))
    sure = unbroken | (shown > 0)
    if thin[sure].sum() >= _LEAST_INK_INCHES:
        apart = starts[sure][1:] - stops[sure][:-1] > _LONGEST_GAP_INCHES * dpi
        first, last = starts[sure][np.append(True, apart)], stops[sure][np.append(apart, True)]
        fill = shown.sum() * dpi / max(1, count_within(in_the_open, first, last).sum())
        solid = fill >= _SOLID_FILL and shown.sum() >= _SHOWN_INCHES
        worn = fill >= _WORN_FILL and thin[open_ink == length].sum() >= _LOOSE_INK_INCHES
        if solid or worn:
            return np.column_stack((first, last))
    return np.column_stack((starts, stops))[unbroken]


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
