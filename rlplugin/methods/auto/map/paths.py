"""The lines that a map shows, as paths."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage

JOINT = 4  # Map pixels by which two bands that meet may miss each other.
_SMOOTHING = 21  # Map pixels over which a path's jitter is averaged.
_EVEN = np.full(_SMOOTHING, 1 / _SMOOTHING)
_BEND = 110  # Points of a path for each bend that a curled page may give it.
_JITTER = 2.5  # The normalised page's pixels by which writing may draw a line's band aside.
_SHORTEST = 3  # Map pixels. Less is where a line of the other direction is in doubt.
_END = 100  # Map pixels at each end of a line.
_BASE = 24  # Map pixels between the two points of a tangle through which a line is tried.
_SLANTED = 4.5  # Degrees from horizontal or vertical. What leans more on a deskewed page is not just skew.
_TANGLED = 0.1  # The share of a shape's columns with two runs, from which it is taken for crossing lines.


@dataclass(frozen=True, eq=False)
class MappedLine:
    """A line in the map as its view sees it: turned, for a vertical one.

    x, y: its centre in each of its columns. width: that of its band. probability: the mean along its centre.
    shape: the number of the connected shape that it is, or is part of.
    """

    turns: int
    x: np.ndarray
    y: np.ndarray
    width: float
    probability: float
    shape: int

    @property
    def length(self) -> float:
        """In the normalised page's pixels."""
        return SHRINK * float(np.hypot(len(self.x), self.y[-1] - self.y[0]))

    @property
    def thickness(self) -> float:
        """In the normalised page's pixels. The network draws a band one of them wider on each side."""
        return max(1.0, SHRINK * self.width * SHRINK * len(self.x) / self.length - 2)

    @property
    def is_slanted(self) -> bool:
        return bool(abs(self.y[-1] - self.y[0]) > np.tan(np.radians(_SLANTED)) * len(self.x))

    def part(self, columns: slice) -> "MappedLine":
        return replace(self, x=self.x[columns], y=self.y[columns])

    def sample(self, plane: np.ndarray, across: float = 0) -> np.ndarray:
        """A plane of the map at each of its columns, `across` of its widths from its centre."""
        turned = np.rot90(plane) if self.turns else plane
        rows = (self.y + (0.5 + across * self.width)).astype(int)
        return turned[np.minimum(np.maximum(rows, 0), len(turned) - 1), self.x]

    def struck(self, page_map: PageMap) -> float:
        """The probability that it is a strike. A long one differs from ruling only near its ends."""
        rows = (self.y.astype(int) // 2).clip(0, page_map.strike.shape[self.turns] - 1)
        along = np.rot90(page_map.strike, self.turns)[rows, self.x // 2]
        return float(min(along[:_END].mean(), along[-_END:].mean())) / 255

    def ends_on_a_line(self, end: int, page_map: PageMap) -> bool:
        """end: 0 or -1."""
        crosswise = np.rot90(page_map.band(1 - self.turns), self.turns)
        top, left = int(self.y[end]) - JOINT, self.x[end] - JOINT
        near = crosswise[max(0, top) : top + 2 * JOINT + 1, max(0, left) : left + 2 * JOINT + 1]
        return bool(near.max(initial=0) > 255 * thresholds.ON_THE_MAP)

    def wobble(self) -> float:
        """How far it strays from an even curve, in normalised pixels. Its ends may be round corners."""
        y = self.path()[len(self.y) // 6 : -len(self.y) // 6 : 2, 1] * SHRINK * len(self.x) / self.length
        if len(y) < _BASE // 2:
            return 0.0
        return float(np.sort(np.abs(y - _evened(y, len(y) // _BEND)))[len(y) * 3 // 4])

    def even_path(self) -> np.ndarray:
        """Its path as an even curve, if it is one. A strip along a jittery path shows a rule with steps."""
        x, y = self.path().T
        even = _evened(y, len(y) // (4 * _BEND))
        return np.column_stack([x, even if np.abs(even - y).max() < _JITTER else y])

    def path(self) -> np.ndarray:
        """Its centre as (x, y) in its view of the normalised page, without its jitter."""
        y, reach = self.y, _SMOOTHING // 2
        if len(y) > _SMOOTHING:  # Continued straight past its ends, so that averaging does not flatten them.
            y = np.convolve(
                np.concatenate([2 * y[0] - y[reach:0:-1], y, 2 * y[-1] - y[-2 : -reach - 2 : -1]]),
                _EVEN,
                "valid",
            )
        return np.column_stack([self.x, y]) * SHRINK + (SHRINK - 1) / 2

    def course(self, normalised: NormalisedPage) -> np.ndarray:
        """Points along it on the normalised page."""
        if len(self.x) < _BASE:
            points = np.array([(self.x[end], self.y[end]) for end in (0, -1)]) * SHRINK + (SHRINK - 1) / 2
        else:
            points = self.path()[np.append(np.arange(0, len(self.x) - 1, 4), -1)]
        return normalised.unturned(points, self.turns)


class Shapes:
    """The connected shapes in one direction's band. x, y, number: of each pixel, as its view sees it."""

    def __init__(self, page_map: PageMap, turns: int) -> None:
        band, other = page_map.band(turns), page_map.band(1 - turns)
        rows, columns = np.divmod(np.flatnonzero(band > 255 * thresholds.ON_THE_MAP / 2), band.shape[1])
        # Round a corner, and at 45 degrees, the network divides its probability between the two directions.
        probability = np.minimum(band[rows, columns] / 255 + other[rows, columns] / 255, 1)
        rows, columns, self._probability = (
            values[probability > thresholds.ON_THE_MAP] for values in (rows, columns, probability)
        )
        self.turns, self.on_map, self.mask = turns, (rows, columns), np.zeros_like(band)
        self.mask[self.on_map] = 255
        self.count, labels = cv2.connectedComponents(self.mask) if len(rows) else (1, self.mask)
        self.number = labels[self.on_map].astype(int)
        self.x, self.y = (rows, band.shape[1] - 1 - columns) if turns else (columns, rows)

    def lines(self) -> list[MappedLine]:
        """All shapes are measured at once, column by column, since a form has hundreds."""
        first, last = _extremes(self.number, self.x, self.count)
        lengths = np.maximum(0, last - first + 1)
        # The columns of all shapes, end to end: a shape's column x is at x + offset.
        offsets = np.cumsum(lengths) - lengths - first
        column, owner = self.x + offsets[self.number], np.repeat(np.arange(self.count), lengths)
        pixels, mass = np.bincount(column), np.bincount(column, self._probability)
        centre, peak = np.bincount(column, self._probability * self.y) / mass, np.zeros(len(mass))
        np.maximum.at(peak, column, self._probability)
        split = np.bincount(column, np.abs(self.y - centre[column]) > pixels[column] / 2 + 0.5) > 0
        tangled = np.bincount(owner, split, self.count) > _TANGLED * np.maximum(lengths, 4 * _BASE)
        sure = np.flatnonzero(peak > thresholds.SURE_END)
        starts, ends = _extremes(owner[sure], sure, self.count)
        masses, peaks = (np.append(0, np.cumsum(values)) for values in (mass, peak))
        found: list[MappedLine] = []
        for shape in np.flatnonzero(ends - starts >= _SHORTEST).tolist():
            start, stop = starts[shape], ends[shape] + 1
            if tangled[shape]:
                found += self._untangled(shape)
                continue
            width, probability = ((sums[stop] - sums[start]) / (stop - start) for sums in (masses, peaks))
            x = np.arange(start, stop) - offsets[shape]
            found.append(
                MappedLine(self.turns, x, centre[start:stop], width / probability, probability, shape)
            )
        return found

    def mask_of(self, shapes: list[int]) -> np.ndarray:
        mask, chosen = np.zeros_like(self.mask), np.isin(self.number, shapes)
        mask[tuple(places[chosen] for places in self.on_map)] = 255
        return mask

    def _untangled(self, shape: int) -> Iterator[MappedLine]:
        """Straight lines that together cover a shape, the longest first."""
        own = self.number == shape
        left, top = self.x[own].min(), self.y[own].min() - 1
        probability = np.zeros((self.y[own].max() - top + 2, self.x[own].max() - left + 1), np.float32)
        probability[self.y[own] - top, self.x[own] - left] = self._probability[own]
        xs, edges = np.nonzero(np.diff(probability.T > 0, axis=1))
        xs, ys, widths = xs[::2], (edges[::2] + edges[1::2] + 1) / 2, edges[1::2] - edges[::2]
        width, columns = float(np.median(widths)), np.arange(probability.shape[1])
        while (fit := _best_line(xs, ys)) is not None:
            near = np.abs(np.polyval(fit, xs) - ys) <= width / 2 + 0.5
            path = np.polyval(fit, columns)
            along = probability[np.clip(path.round().astype(int), 0, len(probability) - 1), columns]
            for part in spans(along > 0, 3):
                if np.count_nonzero(near & (part.start <= xs) & (xs < part.stop)) >= _BASE:
                    mean = float(along[part].mean())
                    yield MappedLine(self.turns, columns[part] + left, path[part] + top, width, mean, shape)
            xs, ys, widths = xs[~near], ys[~near], widths[~near]


def _evened(y: np.ndarray, bends: int) -> np.ndarray:
    powers = np.vander(np.linspace(-1, 1, len(y)), min(5, 2 + bends))
    return powers @ np.linalg.solve(powers.T @ powers, y @ powers)


def _extremes(groups: np.ndarray, values: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest value of each group. In an empty one the least is the greater."""
    least, greatest = np.full(count, 1 << 30), np.full(count, -1)
    np.minimum.at(least, groups, values)
    np.maximum.at(greatest, groups, values)
    return least, greatest


def _best_line(xs: np.ndarray, ys: np.ndarray) -> np.ndarray | None:
    """Slope and offset of the line through most of the points, which are in order of `xs`."""
    best = np.zeros(len(xs), bool)
    for seed in np.linspace(0, len(xs) - 1, min(len(xs), 12)).astype(int):
        across, down = xs - xs[seed], ys - ys[seed]
        partners = np.flatnonzero((np.abs(across) == _BASE) & (np.abs(down) <= 1.2 * _BASE))
        for partner in partners[np.argsort(np.abs(down[partners]))[:6]]:
            near = np.abs(down - across * down[partner] / across[partner]) < 1 + np.abs(across) / 50
            for _ in range(2):
                if near.sum() >= _BASE and np.ptp(xs[near]):
                    near = np.abs(np.polyval(np.polyfit(xs[near], ys[near], 1), xs) - ys) < 1
            best = max(best, near, key=np.count_nonzero)
    return np.polyfit(xs[best], ys[best], 1) if best.sum() >= _BASE and np.ptp(xs[best]) else None
