"""Removal of the lines that the page map shows. The strip network is asked only where writing is near."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import cv2
import numpy as np

from rlplugin.geometry.runs import widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.erase.along_strips import erase
from rlplugin.methods.auto.erase.bends import erase_bends
from rlplugin.methods.auto.erase.points import spare_points
from rlplugin.methods.auto.erase.progress import Progress
from rlplugin.methods.auto.judge.mapped import sure_lines
from rlplugin.methods.auto.map.groups import find_groups
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.map.paths import MappedLine, Shapes
from rlplugin.methods.auto.map.refining import refined
from rlplugin.methods.auto.map.slants import with_whole_slants
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Question, ask
from rlplugin.methods.auto.strips.asking import ask_all
from rlplugin.methods.auto.strips.cutting import Strip
from rlplugin.methods.auto.strips.features import HINTS, STEP
from rlplugin.methods.auto.strips.looks import Look

_STRUCK = 0.5  # The probability from which a line is a strike.
_WITNESSED_SLABS = 64  # As wide as the strips that it was trained on.
_MAYBE_WRITING = 0.45  # The probability from which a pixel is left to the strip network.
# The probability that it needs wholly within a vertical line, with no other writing near.
_HIDDEN_WRITING = 0.75
_WRITING_NEAR = 7  # Pixels from writing, within which the strip network decides.
_OVERSHOOT = 14  # Pixels by which a headline may go on past its letters, along a horizontal line.
_HIDDEN_STROKE = 90  # Pixels between two pieces of writing, over which a stroke may hide in such a line.


def remove_mapped(page_map: PageMap, progress: Progress) -> None:
    normalised, shapes = progress.normalised, [Shapes(page_map, turns) for turns in (0, 1)]
    untouched = cache(partial(View, normalised))
    lines = sure_lines(
        with_whole_slants(find_groups(shapes[0], shapes[1], normalised.dpi), page_map, normalised),
        normalised,
        page_map,
        lambda line: _witness(untouched(line.turns), line),
    )
    if not lines:
        return
    writing = _writing(page_map)
    across, bare = _WRITING_NEAR // SHRINK, np.zeros_like(writing)
    for turns, of_view in enumerate(shapes):
        if not (own := [line for line in lines if line.turns == turns]):
            continue
        near_writing, mapped = _near(writing, across, turns), of_view.mask_of([line.shape for line in own])
        asked = {
            line: _doubtful_columns(line, near_writing, mapped)
            for line in _noted(own, page_map, writing, progress)
        }
        if contested := {line: columns for line, columns in asked.items() if len(columns)}:
            # The network keeps a line that crosses its strip, so crossings go after the horizontal line.
            _erase_among_writing(
                View(normalised, 1, progress.remainder) if turns else untouched(0), contested, progress
            )
        band = _widened(mapped, 1, 1)
        cv2.max(bare, cv2.subtract(band, _near(writing, across - 1, turns), dst=band), dst=bare)
    bare = cv2.resize(bare, None, fx=SHRINK, fy=SHRINK, interpolation=cv2.INTER_NEAREST)
    cv2.subtract(
        progress.remainder, bare[: len(normalised.tone), : normalised.tone.shape[1]], dst=progress.remainder
    )
    erase_bends(progress)
    for line in (line for line in lines if not line.turns):
        spare_points(line, normalised.tone, progress.remainder)


def _writing(page_map: PageMap) -> np.ndarray:
    """Where there may be any. A box's round side is a little like a bracket, but nothing sticks out of it."""

    def above(probabilities: np.ndarray, least: float) -> np.ndarray:
        return cv2.threshold(probabilities, 255 * least, 255, cv2.THRESH_BINARY)[1]

    maybe = above(page_map.writing, _MAYBE_WRITING)
    credible = cv2.subtract(maybe, _widened(above(page_map.vertical, thresholds.ON_THE_MAP), 1, 1))
    cv2.max(credible, above(page_map.writing, _HIDDEN_WRITING), dst=credible)
    reach = _WRITING_NEAR // SHRINK
    return cv2.min(maybe, _widened(credible, reach, reach))


def _noted(
    lines: list[MappedLine], page_map: PageMap, writing: np.ndarray, progress: Progress
) -> Iterator[MappedLine]:
    """Each line, refined, unless the tracer has it already, or another piece of the same line."""
    normalised = progress.normalised
    tone = np.rot90(normalised.tone, lines[0].turns)
    for line in sorted(lines, key=lambda line: -len(line.x)):
        whole = refined(line, tone, page_map, writing, normalised.dpi)
        course = whole.course(normalised)
        # A short, square piece is all too soon covered by the lines that it joins.
        is_short = len(course) <= 2 and np.ptp(line.y) < len(line.x) / 2
        if is_short or progress.share_done(course) <= thresholds.REMOVED:
            progress.add(course, whole.thickness, "strike" if line.struck(page_map) > _STRUCK else "unknown")
            yield whole


def _doubtful_columns(line: MappedLine, near_writing: np.ndarray, mapped: np.ndarray) -> np.ndarray:
    """Where writing is near either of its edges, or the map itself did not show it."""
    near = line.sample(near_writing, -0.5) | line.sample(near_writing, 0.5)
    return line.x[(near > 0) | (line.sample(mapped) == 0)]


def _witness(view: View, line: MappedLine) -> float:
    """The strip network's probability for the line, unprompted; 0 if any network sees a headline."""
    whole = _question(view, line)
    middle = np.abs(np.arange(len(whole.asked)) - len(whole.asked) // 2) < _WITNESSED_SLABS // 2
    question, own = replace(whole, asked=middle, known=np.zeros_like(middle)), whole.known & middle
    hint = HINTS[view.normalised.page.script]
    answer = ask(question, hint)
    headline = answer.headline[own].mean()
    if headline < thresholds.SOME_HEADLINE and not view.turns and hint >= 0:
        headline = ask(question, HINTS["devanagari"], "headlines").headline[own].mean()
    return 0 if headline >= thresholds.SOME_HEADLINE else float(answer.rule[own].mean())


def _erase_among_writing(view: View, lines: dict[MappedLine, np.ndarray], progress: Progress) -> None:
    """lines: each with the map's columns that the strip network is to decide."""
    questions = []
    for line, columns in lines.items():
        whole = _question(view, line)
        asked = np.isin(np.arange(len(whole.asked)), (columns * SHRINK - whole.strip.left) // STEP)
        questions.append(replace(whole, asked=widen(asked, 2 * thresholds.CONTEXT // STEP + 1)))
    for line, question, answer in zip(lines, questions, ask_all(view, questions), strict=True):
        first, last = np.array([line.x[0] - 1, line.x[-1] + 2]) * SHRINK - question.strip.left
        answer.keep[:, : max(0, first)] = answer.keep[:, last:] = 1
        erase(Look(view, question.strip, answer), progress.remainder, progress.caution)


def _question(view: View, line: MappedLine) -> Question:
    path = line.even_path()
    whole = Question.about(view, Strip.through(path, thresholds.CONTEXT, view.tone.shape[1]))
    first, last = (path[[0, -1], 0].astype(int) - whole.strip.left) // STEP
    whole.known[first : last + 1] = True
    return whole


def _near(writing: np.ndarray, reach: int, turns: int) -> np.ndarray:
    """Where writing is within reach. A headline or a kashida may also hide in a horizontal line."""
    if turns:
        return _widened(writing, reach, reach)
    between = np.ones((1, _HIDDEN_STROKE // SHRINK | 1), np.uint8)
    return cv2.morphologyEx(_widened(writing, reach, _OVERSHOOT // SHRINK), cv2.MORPH_CLOSE, between)


def _widened(mask: np.ndarray, rows: int, columns: int) -> np.ndarray:
    return cv2.dilate(mask, np.ones((2 * rows + 1, 2 * columns + 1), np.uint8))
