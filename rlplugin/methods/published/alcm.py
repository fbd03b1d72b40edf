"""Shi, Setlur and Govindaraju's connectivity map, with the parameters of Prokopiou and others.

Departures from the paper:
- It gives the map no unit. Here one inch is full scale, so its values of K2 do not carry over.
- It calls the squares' sides even, and also 2W + 1. The formula is used.
- Patterns shorter than 0.1 inch get no line.
- A run fits the line if it overhangs it by at most 2 pixels plus `slack`. With `refine`, by the rule's
  measured raggedness, at least 1 pixel, plus `slack`.
"""

import cv2
import numpy as np

from rlplugin.geometry.runs import Runs, ranges, stretches
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.centrelines import REFERENCE_DPI, Centreline, erase_runs
from rlplugin.methods.published.common.following import Follower
from rlplugin.methods.published.common.patterns import fit_patterns

_FULL_SCALE_INCHES = 1.0
_SHORTEST_PATTERN_INCHES = 0.1


def connectivity_map(ink: np.ndarray, skipped: int, full_scale: float) -> np.ndarray:
    """Each ink pixel's fuzzy run length, as uint8 with `full_scale` pixels at 255.

    The run goes left and right until it would have to pass more than `skipped` white pixels.
    """
    height, width = ink.shape
    padded = np.zeros((height, width + skipped + 1), bool)
    padded[:, :width] = ink
    starts, stops = stretches(padded.ravel())
    lengths = stops - starts
    white_before = starts - (np.cumsum(lengths) - lengths)
    first = np.searchsorted(white_before, white_before - skipped)
    last = np.searchsorted(white_before, white_before + skipped, side="right") - 1
    strength = np.minimum((stops[last] - starts[first]) * 255 / full_scale, 255).astype(np.uint8)
    connectivity = np.zeros(padded.size, np.uint8)
    connectivity[ranges(starts, lengths)] = np.repeat(strength, lengths)
    return connectivity.reshape(padded.shape)[:, :width]


def giuliano(connectivity: np.ndarray, w: int, k1: float, k2: float, k3: float) -> np.ndarray:
    """The pixels that reach K2 / K1, and whose square outweighs K3 times the four diagonal squares."""
    side = 2 * w + 1
    strong = connectivity >= max(1, np.ceil(255 * k2 / k1).item())
    y, x = np.divmod(np.flatnonzero(strong), strong.shape[1])
    means = cv2.blur(np.pad(connectivity, side), (side, side), borderType=cv2.BORDER_CONSTANT)
    diagonal = np.mean([means[y + down, x + across] for down in (0, 2 * side) for across in (0, 2 * side)], 0)
    strong[y, x] = means[y + side, x + side] > k3 * diagonal
    return strong


def detect(page: Page, values: Values) -> Detection:
    pixel = page.dpi / REFERENCE_DPI
    connectivity = connectivity_map(page.ink, round(values["SBP"] * pixel), _FULL_SCALE_INCHES * page.dpi)
    likely = giuliano(connectivity, round(values["W"] * pixel), values["K1"], values["K2"], values["K3"])
    centrelines = fit_patterns(likely, _SHORTEST_PATTERN_INCHES * page.dpi)
    runs = Runs.of(page.ink)
    if values["refine"]:
        centrelines = Follower(runs, page.dpi).follow_all(centrelines)
    misfit = max(1, pixel) * (1 if values["refine"] else 2)  # A straight line lies further off its rule.

    def inside_rebuilt_line(centreline: Centreline) -> np.ndarray:
        met = centreline.meets(runs)
        return met[
            centreline.overhang(runs, met)
            <= np.maximum(centreline.roughness, misfit) + values["slack"] * max(1, pixel)
        ]

    return erase_runs(page, runs, centrelines, inside_rebuilt_line)


METHOD = Method(
    "alcm",
    "Fuzzy run lengths, Giuliano's binarisation and fitted lines (Shi, Setlur and Govindaraju)",
    detect,
    (
        Parameter("SBP", 7, 0, 30, "white pixels that a run may skip on each side, at 300 dpi"),
        Parameter("W", 5, 0, 12, "the binarisation's squares have sides of 2W + 1 pixels, at 300 dpi"),
        Parameter("K1", 2.66, 1, 10, "a line pixel's fuzzy run is at least K2 / K1 inches long"),
        Parameter("K2", 0.3, 0.1, 5, "see K1"),
        Parameter("K3", 2.0, 0, 6, "how many times a square must outweigh its diagonal neighbours"),
        Parameter("slack", 0.0, 0, 3, "further pixels by which an erased run may overhang, at 300 dpi"),
        Parameter("refine", True, help="follow each fitted line through bends and breaks, and check it"),
    ),
    horizontal_only=True,
)
