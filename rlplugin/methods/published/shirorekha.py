"""Rule removal for Devanagari, which keeps the rule where it is a word's headline (shirorekha).

Departures from the paper:
- The skew is the slope at which the profile's points fall into the fewest rows, where the paper uses two
  triangles on the top rule. Deskewing serves only the tracing: the output is not resampled.
- It sets no least length for a trace. That is 0.5 inch, or 0.15 with `refine`.
- Its box below the line is scaled from 200 to 300 dpi.
- With `refine`, the look below the line is pooled into words, so that no headline is cut between two letters.
  The rule goes above a word that has its own headline, which the paper names as one of its errors.
"""

import cv2
import numpy as np

from rlplugin.geometry.runs import NONE, Runs, average, count_within, flag_spans, stretches, widen
from rlplugin.geometry.skew import sharpest_slope
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.published.common.centrelines import (
    REFERENCE_DPI,
    THICKEST_RULE_INCHES,
    Centreline,
    detection,
    erase_runs,
)
from rlplugin.methods.published.common.following import Follower
from rlplugin.methods.published.common.patterns import fit_patterns

_SHORTEST_RULE_INCHES = 0.5
_SHORTEST_FRAGMENT_INCHES = 0.15
_HEADLINE_REACH_INCHES = 0.05
_HANGING_INCHES = 0.03
_ROUGHEST_EDGE = 4  # Pixels by which a rule overhangs its own band, where no writing is near.


def detect(page: Page, values: Values) -> Detection:
    runs, pixel = Runs.of(page.ink), page.dpi / REFERENCE_DPI
    shortest = page.dpi * (_SHORTEST_FRAGMENT_INCHES if values["refine"] else _SHORTEST_RULE_INCHES)
    rule_only = _rule_only_image(runs, shortest)
    centrelines = fit_patterns(rule_only, shortest)
    if not values["refine"]:
        return detection(page, centrelines, _above_paper(runs, rule_only, values, pixel))

    centrelines = Follower(runs, page.dpi).follow_all(centrelines)
    is_rule = np.zeros(len(runs.x), bool)
    for centreline in centrelines:
        met = centreline.meets(runs)
        is_rule[met[centreline.overhang(runs, met) <= centreline.roughness + 2 * pixel]] = True
    writing = runs.only(~is_rule)

    def outside_headlines(centreline: Centreline) -> np.ndarray:
        met = centreline.meets(runs)
        beside_writing = widen(writing.at(centreline.x, centreline.y, 30 * pixel) != NONE, 15 * pixel)
        slack = centreline.roughness + np.where(beside_writing, values["slack"], _ROUGHEST_EDGE) * max(
            1, pixel
        )
        words = _words(
            _ink_below(writing, centreline.x, centreline.y, values, pixel), values["look_width"], page.dpi
        )
        headlines = _headlines(centreline, runs.length[met], writing, words, page.dpi)
        return met[(centreline.overhang(runs, met) <= slack) & ~headlines]

    return erase_runs(page, runs, centrelines, outside_headlines)


def _ink_below(runs: Runs, x: np.ndarray, y: np.ndarray, values: Values, pixel: float) -> np.ndarray:
    """The look below the line, one column wide."""
    first = runs.first_from(x, y + values["look_from"] * pixel)
    return runs.top[first] <= y + values["look_to"] * pixel


def _words(ink_below: np.ndarray, look_width: int, dpi: float) -> np.ndarray:
    """The columns over words. A lone vertical stroke is none: it is a vertical rule, or a danda."""
    pixel = dpi / REFERENCE_DPI
    # Close the gaps between a word's letters, without making the word much wider.
    gap = 1.5 * look_width * pixel
    starts, stops = stretches(~widen(~widen(ink_below, gap + 4 * pixel), gap))
    wide = count_within(ink_below, starts, stops) > THICKEST_RULE_INCHES * dpi
    return flag_spans(starts[wide], stops[wide], len(ink_below))


def _above_paper(runs: Runs, rule_only: np.ndarray, values: Values, pixel: float) -> np.ndarray:
    """The paper's rule: a traced column goes if it is no thicker than the mean, with no ink below."""
    y, x = np.nonzero(rule_only)
    traced = np.unique(runs.at(x, y))
    thickness = np.ceil(runs.length[traced].mean()) if len(traced) else 0
    erased = traced[runs.length[traced] <= thickness]
    for step in range(1 + round(values["look_width"] * pixel)):
        columns = np.minimum(runs.x[erased] + step, runs.shape[1] - 1)
        erased = erased[~_ink_below(runs, columns, runs.top[erased], values, pixel)]
    return runs.mask(erased)


def _headlines(
    centreline: Centreline, lengths: np.ndarray, writing: Runs, words: np.ndarray, dpi: float
) -> np.ndarray:
    """The columns in which the rule has to stay, because it is, or hides, the headline of a word."""
    pixel, thickest = max(1, dpi / REFERENCE_DPI), THICKEST_RULE_INCHES * dpi
    starts, stops = stretches(words)

    def in_words_with(flags: np.ndarray, share: float) -> np.ndarray:
        chosen = count_within(flags, starts, stops) > share * (stops - starts)
        return flag_spans(starts[chosen], stops[chosen], len(words))

    nearby = writing.at(centreline.x, centreline.y, _HEADLINE_REACH_INCHES * dpi)
    horizontal = np.abs(np.diff(writing.centre[nearby], append=0)) <= 1
    detached = (nearby != NONE) & (writing.at(centreline.x, centreline.y) == NONE)
    drawn_beside = detached & horizontal & (writing.length[nearby] <= thickest)
    excess = np.where(lengths > 0, lengths - centreline.thickness, 0) / pixel
    drawn_over = (excess >= 2) & (excess * pixel <= thickest)
    swelling = average(np.minimum(excess, 3), 9 * pixel)

    # A word with a headline of its own needs the rule only where the two have merged.
    bare_rule = in_words_with(drawn_beside | drawn_over, 0.4) & (swelling < 0.75)
    hanging = in_words_with(writing.at(centreline.x, centreline.y, _HANGING_INCHES * dpi) != NONE, 0)
    needed = hanging & ~bare_rule & ~in_words_with(drawn_beside, 0.5)
    # A headline overshoots its letters, for as long as the rule stays swollen.
    first, last = stretches(needed | (swelling >= 1.25))
    attached = count_within(needed, first, last) > 0
    return flag_spans(first[attached], last[attached], len(words))


def _rule_only_image(runs: Runs, shortest: float) -> np.ndarray:
    """Straighten, smooth and trace. Columns move by whole pixels, so the way back is exact."""
    height, width = runs.shape
    profile = runs.first_from(np.arange(width), 0)
    profile = profile[profile != NONE]
    slope = sharpest_slope(runs.x[profile], runs.top[profile])
    shift = np.rint(-slope * np.arange(width + 1)).astype(int)
    shift -= shift.min()
    x, top, length = runs.x[:NONE], runs.top[:NONE], runs.length[:NONE]
    horizontal = Runs((height + shift.max(), width), x, top + shift[x], length).mask(np.arange(len(x)))
    traced = _trace(_smooth(horizontal), shortest, -1 if slope < 0 else 1)
    y, x = np.divmod(np.flatnonzero(traced & horizontal), width)
    rules = np.zeros(runs.shape, bool)
    rules[y - shift[x], x] = True
    return rules


def _smooth(ink: np.ndarray) -> np.ndarray:
    """A 2x2 median, with ties going to ink, then dilation by a diamond of radius 1."""
    median = cv2.boxFilter(ink.view(np.uint8), -1, (2, 2), normalize=False) >= 2
    return cv2.dilate(median.view(np.uint8), cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))).view(bool)


def _trace(ink: np.ndarray, shortest: float, preferred_step: int) -> np.ndarray:
    """The pixels of long traces. A trace goes right: straight on if it can, or else one row up or down.

    It thus leaves a horizontal run only at the end, and can be followed a run at a time.
    """
    padded = np.pad(ink, 1)
    pixels, stride = padded.ravel(), padded.shape[1]
    starts, stops = stretches(pixels)
    following = np.arange(len(starts))
    for step in (-preferred_step, preferred_step):
        ahead = stops + step * stride
        following[pixels[ahead]] = np.searchsorted(stops, ahead[pixels[ahead]], side="right")

    leaps = [following]
    while not np.array_equal(farther := leaps[-1][leaps[-1]], leaps[-1]):
        leaps.append(farther)
    on_trace = stops[leaps[-1]] % stride - starts % stride >= shortest
    for leap in leaps:
        on_trace[leap[on_trace]] = True

    return flag_spans(starts[on_trace], stops[on_trace], padded.size).reshape(padded.shape)[1:-1, 1:-1]


METHOD = Method(
    "shirorekha",
    "Traces rules, and keeps them where they head a Devanagari word",
    detect,
    (
        Parameter("look_from", 15, 5, 40, "the look for a word starts this far below the line, at 300 dpi"),
        Parameter("look_to", 45, 20, 90, "and ends this far below it"),
        Parameter("look_width", 15, 1, 45, "and is this wide"),
        Parameter("slack", 0.5, 0, 4, "with refine: pixels by which an erased run may overhang the line"),
        Parameter("refine", True, help="follow each trace through breaks, check it, and find real headlines"),
    ),
    horizontal_only=True,
)
