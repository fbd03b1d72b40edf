"""Joins the pieces of a slanted line, which the map divides between its two directions and loses in text."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.map.paths import MappedLine
from rlplugin.methods.auto.prepare.normalised_page import PAPER, NormalisedPage

_SEED = 12  # Map pixels of a piece that shows its direction.
_BESIDE = 2.5  # Map pixels past a band's edge that still belong to it.
_LONE = 3  # Times its own length, for its group: near 45 degrees the map shows a line twice.
_NO_SHAPE = 0
_TRIED, _TAKEN = 1, 2
_SAME_SLANT = 0.85  # The share of a piece that lies on a slant, from which it is part of it.
_BARE_SLANT = 0.3  # The share of a slant that must be clear of writing, for it to be fitted.
_SHORTEST_SLANT = 1.0  # Inches. Longer than a tick, or a letter's diagonal.


@dataclass(frozen=True, eq=False)
class Slant(MappedLine):
    """A long line that is too steep to be a fraction's bar, a headline or a stem.

    straying: the normalised page's pixels by which most of its ink stays near its straight path.
    """

    straying: float


def with_whole_slants(
    groups: list[list[MappedLine]], page_map: PageMap, normalised: NormalisedPage
) -> list[list[MappedLine]]:
    """Each slant takes the place of its longest piece, and its other pieces are dropped."""
    seeds = {line: group for group in groups for line in group if len(line.x) >= _SEED and line.is_slanted}
    if not seeds:
        return groups
    either = cv2.add(page_map.horizontal, page_map.vertical)
    slants: dict[MappedLine, Slant] = {}
    seen = np.zeros_like(either)
    for seed in sorted(seeds, key=lambda line: -len(line.x)):
        if _lies_on(seed, seen, _TRIED):
            continue
        line = _followed(seed, np.rot90(either, seed.turns), normalised.dpi)
        if line.length < _SHORTEST_SLANT * normalised.dpi or not line.is_slanted:
            continue
        slant = _fitted_to_ink(line, np.rot90(normalised.tone, line.turns))
        if slant and _can_be_judged_alone(slant, seeds[seed]):
            slants[seed] = slant
        turned = np.rot90(seen, line.turns)
        places = _rows_about(line.y, line.width / 2 + _BESIDE, turned), line.x
        turned[places] = np.maximum(turned[places], _TAKEN if seed in slants else _TRIED)
    if not slants:
        return groups
    joined = (
        [slants.get(line, line) for line in group if line in slants or not _lies_on(line, seen, _TAKEN)]
        for group in groups
    )
    return [group for group in joined if group]


def _can_be_judged_alone(slant: Slant, group: list[MappedLine]) -> bool:
    """Plainly print, or plainly a pen's. In a larger group, a line may bend with the page."""
    alone = sum(line.length for line in group) < _LONE * slant.length
    return slant.straying <= thresholds.STRAIGHT_SLANT or (alone and slant.straying > thresholds.WOBBLE[1])


def _lies_on(line: MappedLine, seen: np.ndarray, least: int) -> bool:
    return bool(np.mean(line.sample(seen) >= least) > _SAME_SLANT)


def _rows_about(y: np.ndarray, reach: float, plane: np.ndarray) -> np.ndarray:
    return (y.round().astype(int) + np.arange(-round(reach), round(reach) + 1)[:, None]).clip(
        0, len(plane) - 1
    )


def _followed(seed: MappedLine, band: np.ndarray, dpi: float) -> MappedLine:
    """It grows by its own length each way, and is fitted again, for as long as the band goes on."""
    line, known = seed, 0
    while len(line.x) > known:
        known, middle = len(line.x), line.x[len(line.x) // 2]
        x = np.arange(max(0, line.x[0] - known), min(band.shape[1], line.x[-1] + known + 1))
        y = np.polyval(np.polyfit(line.x, line.y, 1), x)
        rows = _rows_about(y, line.width / 2 + _BESIDE, band)
        probabilities = band[rows, x] / 255 * ((y >= 0) & (y < len(band)))
        along = probabilities[len(rows) // 2 - 1 : len(rows) // 2 + 2].max(axis=0)
        parts = spans(along > thresholds.ON_THE_MAP, thresholds.GAPS[0] * dpi / SHRINK)
        own = next((part for part in parts if part.start <= middle - x[0] < part.stop), slice(0, 0))
        if len(sure := np.flatnonzero(along[own] > thresholds.SURE_END) + own.start) < _SEED:
            break
        fit = np.polyfit(x[sure], np.average(rows[:, sure], 0, probabilities[:, sure]), 1)
        line = replace(line, x=x[own], y=np.polyval(fit, x[own]), probability=along[own].mean())
    return line


def _fitted_to_ink(line: MappedLine, tone: np.ndarray) -> Slant | None:
    """Where no writing is near, since letters draw the map's band aside. None if that is too seldom."""
    x, y = line.path().T
    columns = np.minimum(x.astype(int), tone.shape[1] - 1)
    rows = _rows_about(y, SHRINK * (line.width / 2 + _BESIDE), tone)
    dark = (np.float32(PAPER * (1 - thresholds.GRAIN)) - tone[rows, columns]).clip(0)
    masses, peaks = dark.sum(axis=0), dark.max(axis=0)
    usual = np.quantile(masses, 0.25)  # Writing only ever adds to it.
    bare = (masses > usual / 2) & (masses <= usual + peaks)
    if not usual or bare.mean() < _BARE_SLANT:
        return None
    centres = np.average(rows[:, bare], 0, dark[:, bare])
    fit = np.polyfit(columns[bare], centres, 1)
    stretch = np.hypot(1, fit[0])
    straying = np.quantile(np.abs(centres - np.polyval(fit, columns[bare])), 0.75) / stretch
    band = np.median(masses[bare] / peaks[bare]) + 2 * stretch  # As the network would draw it
    on_map = (np.polyval(fit, x) - (SHRINK - 1) / 2) / SHRINK
    return Slant(line.turns, line.x, on_map, band / SHRINK, line.probability, _NO_SHAPE, straying)
