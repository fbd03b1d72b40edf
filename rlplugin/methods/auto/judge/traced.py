"""Decides which of the tracer's candidates are printed lines. In doubt, a line stays.

Long lines are beyond doubt in a family, or if they are steady. They vouch for weaker ones in the same ink.
"""

from functools import partial

import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.geometry.spacing import evenly_spaced
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.judge.candidates import Candidate
from rlplugin.methods.auto.judge.lookalikes import lookalike, wobble
from rlplugin.methods.auto.judge.verdicts import Verdict, goes, report, stays
from rlplugin.methods.auto.trace.coverage import Coverage

_NEIGHBOURS = 24  # The nearest lines, which show the pitch. Graph paper has hundreds.
_FORKED = 0.15  # The share of a path that lies on a better one, from which it forks from that.
_RULE_AGAIN = 0.8  # Inches of it, clear of that one, that are judged by themselves.
_SHOWS_BY_ITSELF = 0.25  # Inches of a long line with no writing against it. Headlines and joins have none.
_PLAUSIBLE = 0.45  # The mean probability below which a line is not considered at all.
_VOUCHED_FOR = 0.55  # The mean probability from which it goes on the word of sure lines in its ink.
_ACROSS_THE_PAGE = 0.95  # The mean probability from which it may wobble, if it crosses most of the page.
_FAMILY = 4  # Long parallel lines in one ink, which vouch for each other.
# One ink's darkness over another's. Worn print is far lighter, never much darker.
_SAME_STRENGTH = 1 / 3, 1.8
_SAME_HUE = 0.15  # Between unit vectors of absorbed red, green and blue.
_HUGGING = 0.06  # Inches from a rule. A headline that misses its rule runs this close beside it.


def printed(candidates: list[Candidate], earlier: list[Candidate], ruled: bool) -> list[Candidate]:
    """candidates: of one direction. earlier: lines accepted in the other. ruled: whether on ruled paper."""
    candidates, verdicts = _sifted(candidates)
    plausible = [line for line in candidates if line not in verdicts]
    long = [line for line in plausible if line.is_long and line.alone > _SHOWS_BY_ITSELF]
    family = _with_family([line for line in long if line.probability > thresholds.IN_A_FAMILY])
    verdicts |= dict.fromkeys(family, goes("one of a family of long lines in one ink"))
    steady = [line for line in long if line not in verdicts and _is_steady(line, bool(family or earlier))]
    verdicts |= dict.fromkeys(steady, goes("long, and too steady for a pen"))
    sure = [*earlier, *family, *steady]
    verdicts |= {
        line: _vouched_for(line, sure, plausible, ruled) for line in plausible if line not in verdicts
    }
    return [
        line
        for line in candidates
        if report(
            verdicts[line], "traced", line.probability, line.view.normalised, partial(getattr, line, "course")
        )
    ]


def _sifted(candidates: list[Candidate]) -> tuple[list[Candidate], dict[Candidate, Verdict]]:
    """The candidates with the parts of some added, and verdicts on the implausible ones.

    Two lines close together may be a double rule. But one that forks from the other, or shows little of
    itself, has more likely strayed onto a row of headlines. Past the other's end, it may be the rule again.
    """
    coverage, verdicts = Coverage(), {}
    queue = sorted(
        candidates, key=lambda line: -(line.alone + line.length) * line.probability * line.steadiness
    )
    for line in queue:
        path = line.track.y, line.slabs
        strayed = line.alone < line.length / 2
        if line.probability <= _PLAUSIBLE or line.length < thresholds.SHORTEST_TRACED:
            verdicts[line] = stays("too short or too doubtful")
        elif coverage.share(*path, 1.5) > _FORKED:
            verdicts[line] = stays("it forks from a better one")
            apart = map(line.part, spans(~coverage.near(*path, thresholds.DISTINCT[1])))
            queue += [part for part in apart if part.length > _RULE_AGAIN and len(part.look.exposed)]
        elif coverage.share(*path, thresholds.DISTINCT[bool(strayed)]) > thresholds.REPEATED:
            verdicts[line] = stays("it lies along a better one")
        elif other := lookalike(line):
            verdicts[line] = stays(other)
        else:
            coverage.take(*path)
    return candidates + queue[len(candidates) :], verdicts


def _with_family(long: list[Candidate]) -> list[Candidate]:
    inks = np.array([line.look.ink for line in long]).reshape(-1, 3)
    return [line for line in long if same_ink(line.look.ink, inks).sum() >= _FAMILY]


def same_ink(ink: np.ndarray, others: np.ndarray) -> np.ndarray:
    strength, strengths = np.linalg.norm(ink) + 1e-6, np.linalg.norm(others, axis=1) + 1e-6
    hue_gap = np.linalg.norm(others / strengths[:, None] - ink / strength, axis=1)
    lightest, darkest = np.outer(_SAME_STRENGTH, strengths)
    # A faint line's hue is mostly noise.
    return (lightest < strength) & (strength < darkest) & (hue_gap < _SAME_HUE + 0.02 / strength)


def _is_steady(line: Candidate, among_rules: bool) -> bool:
    """Whether a long line without a family is print, such as a margin."""
    if line.probability < thresholds.STEADY or (line.look.ink.max() < thresholds.FAINT and not among_rules):
        return False
    if line.share_of_page > thresholds.MOST_OF_THE_PAGE and line.probability > _ACROSS_THE_PAGE:
        return True
    return wobble(line, among_rules) < thresholds.WOBBLE[not among_rules]


def _vouched_for(line: Candidate, sure: list[Candidate], plausible: list[Candidate], ruled: bool) -> Verdict:
    if not sure:
        return stays("no sure line vouches for it")
    continues = any(other.track is line.track for other in sure)
    if line.alone < line.length / 10 and not (continues and line.probability > thresholds.STEADY):
        return stays("it never shows by itself, like a row of headlines or joins")
    pieces = sum(other.length for other in plausible if other.track is line.track)
    inks = np.array([other.look.ink for other in sure])
    pale = line.look.ink.max() < thresholds.PALE or line.look.ink.mean() < thresholds.PALER * np.median(inks)
    if ruled and pale and pieces > thresholds.PALE_PIECES:
        return goes("a piece of a long line that is too pale for a pen")
    if not same_ink(line.look.ink, inks).any():
        return stays("in another ink than the sure lines")
    if line.probability < _ACROSS_THE_PAGE and _hugs(line, sure):
        return stays("it hugs a rule, as a headline does")
    if (continues or line.is_long) and line.probability > _VOUCHED_FOR:
        return goes("in the ink of the sure lines, and long or a piece of one")
    if ruled and line.probability > thresholds.STEADY and _keeps_pitch(line, sure):
        return goes("short, but sure and in step with the ruling")
    return stays("short, so for the map to decide")


def _keeps_pitch(line: Candidate, rules: list[Candidate]) -> bool:
    """Whether it lies one pitch from a rule, where none was found. The page's edge may have cut it short."""
    slab = min((line.slabs.start + line.slabs.stop) // 2, len(line.track.y) - 1)
    rows = np.array([other.track.y[slab] for other in [line, *rules] if other.view is line.view])
    rows = rows[np.argsort(np.abs(rows - rows[0]), kind="stable")[:_NEIGHBOURS]]
    apart = len(rows) > 1 and np.abs(rows[1:] - rows[0]).min() > _HUGGING * line.view.dpi
    return bool(
        apart
        and line.alone > line.length / 2
        and evenly_spaced(rows, line.view.dpi, thresholds.FEWEST_RULES)[0]
    )


def _hugs(line: Candidate, others: list[Candidate]) -> bool:
    y, reach = line.track.y[line.slabs], _HUGGING * line.view.dpi
    longer = (other for other in others if other.view is line.view and other.length > 2 * line.length)
    return any(thresholds.ON_PATH < np.abs(other.track.y[line.slabs] - y).mean() < reach for other in longer)
