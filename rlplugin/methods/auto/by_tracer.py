"""Removal of the long lines that the tracer finds."""

import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.erase.along_strips import erase
from rlplugin.methods.auto.erase.fine_grid import keep_on_fine_grid
from rlplugin.methods.auto.erase.progress import Progress
from rlplugin.methods.auto.judge import paper
from rlplugin.methods.auto.judge.bars import is_among_bars
from rlplugin.methods.auto.judge.candidates import Candidate, find_candidates
from rlplugin.methods.auto.judge.leads import Lead, even_rules, find_leads
from rlplugin.methods.auto.judge.traced import printed
from rlplugin.methods.auto.judge.verdicts import IN_A_FORMULA, MAY_BE_A_FRACTION, log, report, stays
from rlplugin.methods.auto.map.page_map import NOWHERE, SHRINK, PageMap, Region
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.features import STEP
from rlplugin.methods.auto.trace.coverage import Coverage

_FINE_LINE = 2.0  # Pixels: the thickness that is stated for the lines of millimetre paper.
_PEN_OVER_RULE = 2.2  # Times the ruling's darkness. A short line so much darker is the writer's.
_VETO = 0.35  # The share of a traced line that the map calls writing and no line.


def remove_ruling(leads: list[Lead], progress: Progress) -> Region | None:
    """If these leads are those of ruled paper, remove its ruling and the lines that cross it.

    Answers the rows and columns that need no map: the ruling's, or none if it may be a form's.
    """
    rules = even_rules(leads)
    if not paper.fill_the_page(rules):
        return None
    view, strength = rules[0].view, float(np.median([rule.track.strength for rule in rules]))
    pale, height = strength < thresholds.PAPERS_OWN * PAPER, len(view.tone)
    if paper.are_fine(rules) and (region := _remove_fine_grid(rules, progress)):
        return region
    # Pale ruling is the paper's own, and goes on where too faint to count. Dark ruling may adjoin a form.
    top, bottom = (0, height) if pale else _rows_of(rules)

    along = _candidates(view, [lead for lead in leads if _lies_in(lead, top, bottom)], rules, strength)
    ruling = printed(along, [], ruled=True)
    # Dots are darker than the ridge that they make.
    pale = pale and bool(ruling) and np.median([line.look.ink for line in ruling]) < thresholds.PALE_RULE
    if not ruling or (not pale and (paper.may_be_leaders(ruling) or not paper.end_together(ruling))):
        log.debug("not ruled paper after all, so those lines are judged anew")
        return None
    _remove(ruling, progress)
    crosswise = View(view.normalised, 1 - view.turns, progress.remainder)
    crosswise_leads = find_leads(crosswise)
    across = _candidates(crosswise, crosswise_leads, even_rules(crosswise_leads), strength, True)
    crossing = printed(across, ruling, ruled=True)
    left = [line for line in along if progress.share_done(line.course) < 0.5] + _apart(across, crossing)
    is_form = (not pale and paper.are_a_table(ruling, across)) or paper.have_company(ruling, crossing, left)
    if is_form and not pale:
        crossing = [paper.within_rules(line, ruling) for line in crossing]  # The map has the rest.
    _remove(crossing, progress)
    if is_form:
        return NOWHERE
    log.debug("ruled paper: short lines among its rules are the writer's")
    whole = slice(0, view.tone.shape[1])
    return (whole, slice(height - bottom, height - top)) if view.turns else (slice(top, bottom), whole)


def _remove_fine_grid(rules: list[Lead], progress: Progress) -> Region | None:
    normalised, turns = progress.normalised, rules[0].view.turns
    crossing = even_rules(find_leads(View(normalised, 1 - turns)))
    if not (crossing and paper.are_fine(crossing)):  # Seyès ruling is fine one way only.
        return None
    for rule in rules + crossing:
        progress.add(rule.points(np.arange(rule.slabs.start, rule.slabs.stop)), _FINE_LINE, "ruling")
    vars(normalised).pop("colour", None)  # Its cached copy is not needed again, and memory peaks here.
    progress.remainder = keep_on_fine_grid(normalised.tone_between_lines())
    log.debug("millimetre paper: its grid goes as a whole")
    return slice(0, len(normalised.tone)), slice(0, normalised.tone.shape[1])


def remove_unmapped(leads: list[list[Lead]], page_map: PageMap | None, progress: Progress) -> None:
    """Remove the long lines that are too faint, worn or bent for the map. leads: those of each view."""
    found: list[Candidate] = []
    for turns, of_view in enumerate(leads):
        long = [lead for lead in of_view if lead.is_long and not _is_settled(lead, page_map, progress)]
        if long := [lead for lead in long if lead.is_promising]:
            view = View(progress.normalised, turns, progress.remainder)
            found += _remove(printed(find_candidates(view, long), found, ruled=False), progress)


def _remove(lines: list[Candidate], progress: Progress) -> list[Candidate]:
    for line in lines:
        erase(
            line.look,
            progress.remainder,
            progress.caution,
            solid=line.unbroken > thresholds.SOLID * line.length,
        )
        progress.add(line.course, line.look.thickness)
    return lines


def _candidates(
    view: View, leads: list[Lead], rules: list[Lead], strength: float, crosswise: bool = False
) -> list[Candidate]:
    """Short leads far darker than ruling of this strength are the writer's, and need no look."""
    darkest = _PEN_OVER_RULE * strength
    shown = [lead for lead in leads if (lead.is_long or lead.track.strength < darkest) and lead.is_promising]
    margins = {lead for lead in shown if crosswise and lead not in rules and paper.is_margin(lead, strength)}
    return find_candidates(view, shown, set(rules), margins)


def _apart(lines: list[Candidate], accepted: list[Candidate]) -> list[Candidate]:
    """Without those that only run along an accepted one."""
    coverage = Coverage()
    for line in accepted:
        coverage.take(line.track.y, line.slabs)
    reach = thresholds.DISTINCT[1]
    return [
        line for line in lines if line in accepted or coverage.share(line.track.y, line.slabs, reach) < 0.5
    ]


def _lies_in(lead: Lead, top: int, bottom: int) -> bool:
    """Or is so wide that it is a rule wherever it lies."""
    return (
        top <= lead.track.y[lead.slabs].mean() <= bottom
        or lead.share_of_page > thresholds.RULED_SHARE_OF_WIDTH
    )


def _rows_of(rules: list[Lead]) -> tuple[int, int]:
    rows = np.sort([rule.track.y.mean() for rule in rules])
    margin = 1.5 * np.quantile(np.diff(rows), 0.75)
    return max(0, int(rows[0] - margin)), min(len(rules[0].view.tone), int(rows[-1] + margin))


def _is_settled(lead: Lead, page_map: PageMap | None, progress: Progress) -> bool:
    """Whether it never shows, is removed already, belongs to a chart, or may be writing by the map."""
    slabs = np.flatnonzero(lead.track.bareness[lead.slabs] > thresholds.BARE_RIDGE) + lead.slabs.start
    points = lead.points(slabs)
    if (
        len(slabs) * STEP < thresholds.RULE_SHOWS * lead.view.dpi
        or progress.share_done(points) > thresholds.REMOVED
    ):
        return True
    if any(chart.share_of(points) for chart in progress.charts):
        return True
    if page_map is None:
        return False
    x, y = np.clip(points.astype(int) // SHRINK, 0, np.array(page_map.writing.shape[::-1]) - 1).T
    denied = np.mean((page_map.writing[y, x] > 127) & (page_map.band(lead.view.turns)[y, x] < 127))
    if denied > _VETO:
        verdict = stays("the map sees writing there")
    elif (
        not lead.view.turns
        and lead.share_of_page < thresholds.MOST_OF_THE_PAGE
        and page_map.has_writing_around(x, y, lead.view.dpi)
    ):
        verdict = MAY_BE_A_FRACTION
    elif not lead.view.turns and is_among_bars(progress.normalised.tone, page_map, x, y, lead.view.dpi):
        verdict = IN_A_FORMULA
    else:
        return False
    return not report(verdict, "traced", 1 - denied, progress.normalised, lambda: points)
