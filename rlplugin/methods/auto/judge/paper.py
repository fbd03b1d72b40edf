"""Tells ruled paper, whose short lines are the writer's, from a form or a table with even rows."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from rlplugin.geometry.junctions import tied_ends
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.judge.candidates import Candidate
from rlplugin.methods.auto.judge.leads import Lead
from rlplugin.methods.auto.judge.traced import same_ink
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.strips.features import BAND, STEP
from rlplugin.methods.auto.trace.tracing import Track

_FINE_PITCH = 0.065  # Inches. It takes in 16 lines to the inch, and leaves out squares of 2 mm.
_MISSED = 2  # Slabs by which a line may stop short of the rule that it ends on, once that is removed.
_WHOLE_PAGE = 0.85  # The share of the page that a margin crosses.
_RULED_SHARE_OF_HEIGHT = 0.45  # That even rules must fill. A smaller block of them is part of a form.
_RAGGED_ENDS = 0.05  # Of the page's width, by which a dark rule's ends may differ from the others'.
_WRITTEN_ON = 0.1  # The share of a dotted line's columns with ink just above, from which it is no leader.
_WIDEST_RULING = 0.6  # Inches between rules. Wider rows are a form's.
_TIED = 0.3  # The share of lines with both ends on others, from which even rows are a table's.
_FEW_GRIDLINES = 24  # A chart has no more, without a minor grid.
_TO_A_LABEL = 2  # Slabs past a rule's end, which its own ink may still reach.
_LABELS_TONE, _LABELS_INK = 0.7, 300  # Of the paper's, and in pixels: about three digits.
_OTHER_LINES = 1.0, 0.1  # In its ink: this length, and this share of its own. More may be a form's.


def fill_the_page(rules: list[Lead]) -> bool:
    """Whether these even rules take up much of the page's height and most of its width."""
    if not rules:
        return False
    view, widths = rules[0].view, _shares_of_page(rules)
    gaps = np.diff(np.sort([track.y.mean() for track in widths]), prepend=-np.inf)
    widest = _WIDEST_RULING * view.dpi
    if gaps[gaps < widest].sum() < _RULED_SHARE_OF_HEIGHT * len(view.tone):
        return False
    # A turned normalised page has blank corners, and rules of every length.
    return bool(view.normalised.angle or np.median(list(widths.values())) > thresholds.RULED_SHARE_OF_WIDTH)


def are_fine(rules: list[Lead]) -> bool:
    """Whether they are as close as those of millimetre paper."""
    rows = np.sort([track.y.mean() for track in {rule.track for rule in rules}])
    return bool(np.median(np.diff(rows)) < _FINE_PITCH * rules[0].view.dpi)


def may_be_gridlines(rules: list[Lead]) -> bool:
    """Of a chart: they are few, or there is ink beside them, where the numbers of an axis stand."""
    if len(rules) <= _FEW_GRIDLINES:
        return True
    if are_fine(rules):  # What is drawn on millimetre paper stays without the map's help.
        return False
    start, stop = np.median([(rule.slabs.start, rule.slabs.stop) for rule in rules], axis=0).astype(int)
    rows = [max(0, int(rule.track.y.mean())) for rule in rules]
    band = rules[0].view.tone[min(rows) : max(rows)]
    sides = band[:, : max(0, start - _TO_A_LABEL) * STEP], band[:, (stop + _TO_A_LABEL) * STEP :]
    return bool(sum(np.count_nonzero(side < _LABELS_TONE * PAPER) for side in sides) > _LABELS_INK)


def end_together(ruling: list[Candidate]) -> bool:
    """Whether most rules start at one side of the page and stop at the other, unlike leaders."""
    view, tracks = ruling[0].view, {line.track for line in ruling}
    slabs = [
        [end for line in ruling if line.track is track for end in (line.slabs.start, line.slabs.stop)]
        for track in tracks
    ]
    ends = np.array([(min(each), max(each)) for each in slabs]) / len(ruling[0].track.y)
    usual = np.median(ends, axis=0)
    aligned = (np.abs(ends - usual) < _RAGGED_ENDS).all(axis=1).mean() > 0.5
    return bool(view.normalised.angle or (aligned and usual[1] - usual[0] > thresholds.RULED_SHARE_OF_WIDTH))


def may_be_leaders(ruling: list[Candidate]) -> bool:
    """Whether most are dotted, and have little writing just above them."""
    dotted = (line for line in ruling if line.unbroken < thresholds.SHORTEST_TRACED)
    written = (
        (line.answer.tone[BAND.start - 4 : BAND.start + 4] < line.look.ink_level).any(axis=0).mean()
        for line in dotted
    )
    return sum(share < _WRITTEN_ON for share in written) > len(ruling) / 2


def is_margin(lead: Lead, ruling_strength: float) -> bool:
    """Whether it runs right across the ruling, paler than that, as no pen does.

    The track of a dark line may run on through text from stem to stem, so the network must find its ends.
    """
    whole = lead.share_of_page > _WHOLE_PAGE and lead.bare_length > thresholds.PALE_PIECES
    darkest = min(thresholds.PALER * ruling_strength, thresholds.PAPERS_OWN * PAPER)
    return whole and lead.track.strength < darkest


def are_a_table(ruling: list[Candidate], across: list[Candidate]) -> bool:
    """Whether many lines of either direction end on the others, as ruling never does."""
    crossing = [
        line for line in across if line.probability > thresholds.IN_A_FAMILY and line.length > _WIDEST_RULING
    ]
    first, second = (np.array([line.course[[0, -1]] for line in lines]) for lines in (ruling, crossing))
    ties = (tied_ends(*pair, ruling[0].view.dpi) for pair in ((first, second), (second, first)))
    return bool(crossing) and any(np.mean(tied == 2) > _TIED for tied in ties)


def within_rules(line: Candidate, ruling: list[Candidate]) -> Candidate:
    """From the first rule that it meets to the last. Beyond them a track may run on through a letter."""
    along = line.view.turns  # Which of the normalised page's x and y it runs along
    place, count = line.course[:, 1 - along].mean(), len(line.answer.rule)
    meetings = [rule.course[np.abs(rule.course[:, 1 - along] - place).argmin(), along] for rule in ruling]
    slabs = np.array(meetings, int) // STEP - line.slabs.start
    met = slabs[(slabs >= -_MISSED) & (slabs < count + _MISSED)].clip(0, count - 1)
    if not len(met) or np.ptp(met) * STEP < thresholds.SHORTEST_TRACED * line.view.dpi:
        return line
    part = line.part(slice(int(met.min()), int(met.max()) + 1))
    return part if len(part.look.exposed) else line


def have_company(ruling: list[Candidate], crossing: list[Candidate], candidates: list[Candidate]) -> bool:
    """Whether the ruling's ink has drawn many more lines than those that went, and that cross the page."""
    inks, shares = np.array([line.look.ink for line in ruling]), _shares_of_page(ruling + crossing)
    others = sum(
        line.length
        for line in candidates
        if shares[line.track] < _RULED_SHARE_OF_HEIGHT
        and line.probability > thresholds.STEADY
        and line.alone > line.length / 2
        and same_ink(line.look.ink, inks).any()
    )
    inches, share = _OTHER_LINES
    return others > inches + share * sum(line.length for line in ruling)


def _shares_of_page(lines: Iterable[Lead]) -> dict[Track, float]:
    shares: dict[Track, float] = defaultdict(float)
    for line in lines:
        shares[line.track] += line.share_of_page
    return shares
