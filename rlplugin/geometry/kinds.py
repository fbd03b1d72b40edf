"""Tells ruling, form lines, underlines and strikes apart, by the layout of a page's lines.

- A line whose ends rest on other lines belongs to a box or table: `form`.
- Evenly spaced long lines are `ruling`, and so are the margins that cross them.
- A line with writing just above it from end to end is an `underline`.
- A line through words, which begins and ends with them, is a `strike`.
- What remains, such as a blank to fill in, is `form`.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rlplugin.geometry.junctions import tied_ends
from rlplugin.geometry.lines import Line
from rlplugin.geometry.skew import usual_angle
from rlplugin.geometry.spacing import evenly_spaced
from rlplugin.geometry.strikes import is_strike
from rlplugin.image.page import Page

_SAMPLES = 48  # Points along a line at which the page is looked at.


def classify(lines: Sequence[Line], page: Page, erased: np.ndarray) -> list[Line]:
    """The lines, with a kind for each whose kind is `unknown`. erased: their pixels.

    A method's strike that is one of the paper's rules becomes `ruling`.
    """
    if all(line.kind != "unknown" for line in lines):
        return list(lines)
    ends = np.array([(line.points[0], line.points[-1]) for line in lines], float)
    runs_off = (np.minimum(ends, page.grey.shape[::-1] - ends) < page.dpi / 15).any(axis=(1, 2))
    ends = _deskewed(ends)
    extent = np.abs(ends[:, 1] - ends[:, 0])
    vertical, length = extent[:, 1] > extent[:, 0], extent.max(axis=1)
    tied = np.zeros(len(lines), int)
    for among in (vertical, ~vertical):
        tied[among] = tied_ends(ends[among], ends[~among], page.dpi)
    underlines = ~vertical & ~runs_off & (tied < 2)
    underlines[underlines] = [
        _underlines(lines[index], page) for index in np.flatnonzero(underlines).tolist()
    ]
    ruling = np.zeros(len(lines), bool)
    for axis, among in enumerate((~vertical, vertical)):
        width, horizontal = page.grey.shape[1 - axis], ends[..., :: 1 - 2 * axis]
        long = np.flatnonzero(among & (length > 0.25 * width))
        family = long[_is_ruling(horizontal[long], tied[long], underlines[long], runs_off[long], page.dpi)]
        # A form has evenly spaced blanks too, but among other lines, and not across the page.
        if len(family):
            wide = np.median(length[family]) > 0.85 * width
            ruling[family] = wide or length[family].sum() > 0.85 * length[among].sum()
    for direction in set(vertical[ruling].tolist()):
        across = ends[..., 0 if direction else 1]
        rows = across[ruling & (vertical == direction)].mean(axis=1)
        pieces = np.abs(across.mean(axis=1, keepdims=True) - rows).min(axis=1) < page.dpi / 40
        crossed = (
            (across.min(axis=1, keepdims=True) < rows) & (rows < across.max(axis=1, keepdims=True))
        ).mean(1)
        ruling |= np.where(vertical == direction, pieces, crossed > 0.6) & (tied < 2)
    strikes = ~vertical & (tied < 2)
    strikes[strikes] = [is_strike(lines[index], page, erased) for index in np.flatnonzero(strikes).tolist()]
    strikes |= [line.kind == "strike" for line in lines]
    # On ruled paper a row of text may fill its rule. Only a deleted passage has that in most rows.
    if 2 * np.count_nonzero(strikes & ruling) < np.count_nonzero(ruling):
        strikes &= ~ruling
    kinds = np.select(
        [strikes, ruling, underlines & (tied == 0)], ["strike", "ruling", "underline"], "form"
    ).tolist()
    return [
        replace(line, kind=kind) if line.kind in ("unknown", "strike") else line
        for line, kind in zip(lines, kinds, strict=True)
    ]


def _deskewed(ends: np.ndarray) -> np.ndarray:
    """The ends, turned so that most lines are horizontal or vertical."""
    turned = ends @ np.array([1, 1j]) * np.exp(-1j * np.radians(usual_angle(ends)))
    return np.stack([turned.real, turned.imag], axis=-1)


def _is_ruling(
    ends: np.ndarray, tied: np.ndarray, underlines: np.ndarray, runs_off: np.ndarray, dpi: float
) -> np.ndarray:
    """Which of these long, horizontal lines are the paper's ruling."""
    loose = tied < 2
    spaced = loose.copy()
    spaced[loose] = evenly_spaced(ends[loose, :, 1].mean(axis=1), dpi, 3)
    if spaced.sum() < max(3, 0.6 * loose.sum()):
        return np.zeros(len(ends), bool)
    sides = np.sort(ends[spaced, :, 0], axis=1)
    # Rules run off the page, or start and stop together; underlines and a form's blanks follow their text.
    mates = (np.abs(sides - sides[:, None]) < 0.04 * np.ptp(sides)).all(axis=2).sum(axis=1)
    if np.mean(runs_off[spaced] | (mates >= (5 if underlines[spaced].mean() > 0.7 else 3))) < 0.6:
        return np.zeros(len(ends), bool)
    lengths = np.ptp(ends[..., 0], axis=1)
    return loose & ((spaced & ~underlines) | (lengths > 0.9 * np.median(lengths[spaced])))


def _underlines(line: Line, page: Page) -> bool:
    """Whether writing stands on the line at both of its ends and nearly all along it."""
    points = np.array(sorted(line.points))
    left, right = points[[0, -1], 0]
    cells = int(np.clip((right - left) / (0.1 * page.dpi), 2, _SAMPLES))
    xs = np.linspace(left, right, cells * 16)
    lift = line.thickness / 2 + np.linspace(0.02, 0.07, 5)[:, None] * page.dpi
    height, width = page.grey.shape
    rows = np.clip(np.interp(xs, *points.T) - lift, 0, height - 1).astype(int)
    above = page.grey[rows, np.clip(xs, 0, width - 1).astype(int)].reshape(5, cells, 16)
    written = above.min(axis=(0, 2)) < 0.7 * above.max(axis=(0, 2)).astype(float) + 1
    return bool(written.mean() >= 0.8 and written[:2].any() and written[-2:].any())
