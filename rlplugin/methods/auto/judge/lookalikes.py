"""What passes for a long line with the tracer and the strip network, and is none."""

import numpy as np

from rlplugin.geometry.runs import widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.judge.candidates import Candidate
from rlplugin.methods.auto.judge.tall_signs import A_BRACKET, A_ROOF, is_bracket, is_roof
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage
from rlplugin.methods.auto.strips.features import HEIGHT, STEP

AN_EDGE = "only the border between two tones"

_EDGE = 0.25  # Of a ridge's contrast. If its dimmer side is no brighter, it is the border of a tone.
_BROKEN = 0.8  # Inches. A line with no longer piece may be strokes of letters that line up,
_IN_THE_OPEN = 0.015  # unless this share of it shows with nothing near,
_SURELY_BROKEN = 0.97  # or it has this mean probability.
_PICTURES_GROUND = 0.72  # Of a scan's paper. A few lines on darker ground may be part of a picture.


def lookalike(line: Candidate) -> str | None:
    """What else it is, in words."""
    if _comes_with_letters(line):
        return "strokes of letters that line up"
    strip, columns = line.look.strip, line.look.exposed
    path = np.column_stack([columns + strip.left, strip.rows[columns]])
    if sign := _sign(line, path):
        return sign
    return AN_EDGE if is_edge(line.view.normalised, line.view.turns, path, line.look.thickness) else None


def wobble(line: Candidate, bent_page: bool) -> float:
    """How far, in pixels, its bare ridges stray from straight, or from the page's bends. A pen strays."""
    track = line.track
    bare = np.flatnonzero(track.bareness[line.slabs] > thresholds.BARE)
    if len(bare) < 6:
        return 0.0
    course = (track.y + track.offset - bent_page * track.flow)[line.slabs][bare]
    return float(np.quantile(np.abs(course - np.polyval(np.polyfit(bare, course, 1), bare)), 0.8))


def _sign(line: Candidate, path: np.ndarray) -> str | None:
    """The part of a formula that it may be. Only a long line can go on the tracer's word alone."""
    view = line.view
    if not line.is_long or line.look.ink.max() <= thresholds.PALE_RULE:
        return None
    if view.turns:
        return A_BRACKET if is_bracket(view.tone, path, view.dpi) else None
    narrow = line.share_of_page < thresholds.MOST_OF_THE_PAGE
    return A_ROOF if narrow and is_roof(view.tone, path, view.dpi) else None


def _comes_with_letters(line: Candidate) -> bool:
    """A broken line goes on where the writing stops. The stems or tops of letters in a row do not."""
    look = line.look
    if line.unbroken > _BROKEN or line.probability > _SURELY_BROKEN or look.ink.max() < thresholds.PALE:
        return False
    distance = np.abs(np.arange(HEIGHT) - HEIGHT // 2) - look.thickness / 2
    beside = line.answer.tone[(distance > 3) & (distance < 2 * STEP)].min(axis=0) < look.ink_level
    in_the_open = look.inked & ~widen(beside, 3 * STEP)
    return bool(np.count_nonzero(in_the_open) < _IN_THE_OPEN * line.length * line.view.dpi)


def is_edge(normalised: NormalisedPage, turns: int, path: np.ndarray, thickness: float) -> bool:
    """The paper's estimate turns the border between two tones into a ridge, so this reads the page.

    path: (x, y) points of the line, in its view.
    """
    if normalised.page.bilevel:
        return False
    own, dimmer, brighter = _greys_across(normalised, turns, path, thickness)
    return dimmer - own < _EDGE * (brighter - own)


def is_in_a_picture(normalised: NormalisedPage, turns: int, path: np.ndarray, thickness: float) -> bool:
    """Divided by their own tone, a photograph's smooth parts look like paper. On a scan they are darker."""
    if normalised.page.bilevel or normalised.even_paper is None:
        return False
    return _greys_across(normalised, turns, path, thickness)[1] < _PICTURES_GROUND * normalised.even_paper


def _greys_across(
    normalised: NormalisedPage, turns: int, path: np.ndarray, thickness: float
) -> tuple[int, int, int]:
    """On the page: the line's own, that of its dimmer side, and that of its brighter side."""
    path, reach = path[:: 1 + len(path) // 40], round(thickness / 2) + 6
    around = path + np.outer(np.arange(-reach, reach + 1), (0, 1))[:, None]
    places = normalised.points_on_page(normalised.unturned(around.reshape(-1, 2).astype(float), turns))
    x, y = np.clip(places.round().astype(int), 0, np.array(normalised.page.grey.shape[::-1]) - 1).T
    profile = np.sort(normalised.page.grey[y, x].reshape(-1, len(path)))[:, len(path) * 3 // 5].tolist()
    darkest = reach - 3 + int(np.argmin(profile[reach - 3 : reach + 4]))
    dimmer, brighter = sorted([max(profile[:darkest]), max(profile[darkest:])])
    return profile[darkest], dimmer, brighter
