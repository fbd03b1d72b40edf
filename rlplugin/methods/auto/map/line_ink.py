"""What the normalised page's ink says of a mapped line: whether it is whole, and how letters meet it."""

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.page_map import SHRINK
from rlplugin.methods.auto.map.paths import MappedLine
from rlplugin.methods.auto.prepare.normalised_page import PAPER

FLANK = 5  # Pixels from a line's edge at which there should be paper.
_EVEN_DOTS = 0.85  # The share of a leader's dots that keep its pitch.
_PITCH_SLIP = 3  # Pixels by which such a dot may miss it.
_FEWEST_DOTS = 5  # Of a leader that the strip network need not see. An ellipsis and a full stop are four.
_HANGING = 0.05  # The share of a headline that its letters touch, at least.
_WORDS_END = 12  # Pixels by which the map may miss the end of a short strike.
_HALF_A_WORD = 45  # Pixels above and below a strike, in which its letters end.
_OFF_THE_MIDDLE = 0.2  # Of their height.
_STRUCK_LETTERS = 0.18, 0.75  # The share of a strike that letters touch. More is a thick pen's edge.


def ink_along(line: MappedLine, tone: np.ndarray) -> tuple[float, float]:
    """The tone below which a pixel is about as dark as the line, and the share of the line that is."""
    # A row of equals signs is blank in its middle.
    sides = (0, -1, 1) if line.thickness > FLANK + 1 else (0,)
    centre = np.min([darkest(tone, line.x, line.y, side * line.thickness / 3) for side in sides], axis=0)
    ink_level = min(
        (PAPER + int(np.sort(centre)[len(centre) // 20])) / 2, PAPER * (1 - thresholds.FAINTEST_RIDGE)
    )
    return ink_level, float(np.mean(centre < ink_level))


def halves_a_word(line: MappedLine, tone: np.ndarray) -> bool:
    """Whether one piece of ink begins and ends with this horizontal line, which runs through its middle.

    The bars of 444 are three pieces. A baseline or a headline is off the middle, and its word goes on.
    """
    x, y = SHRINK * line.x, np.rint(SHRINK * line.y).astype(int).clip(0, len(tone) - 1)
    left, top = max(0, x[0] - 2 * _WORDS_END), max(0, y.min() - _HALF_A_WORD)
    near = tone[top : y.max() + _HALF_A_WORD, left : x[-1] + 2 * _WORDS_END]
    ink = near < ink_along(line, tone)[0]
    count, pieces, sizes, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    on_line = y - top, (x - left).clip(0, near.shape[1] - 1)
    start, roof, width, height, _ = sizes[np.bincount(pieces[on_line], ink[on_line], count).argmax()]
    past_the_ends = max(abs(left + start - x[0]), abs(left + start + width - x[-1]))
    return bool(past_the_ends < _WORDS_END and abs((y.mean() - top - roof) / height - 0.5) < _OFF_THE_MIDDLE)


def runs_through_letters(line: MappedLine, tone: np.ndarray, doubled: bool) -> bool:
    """Whether it is unbroken, and touched from both sides, as no fraction's bar or headline is.

    A `doubled` line has its partner all along one side.
    """
    ink_level, inked = ink_along(line, tone)
    touched = _touched(line, tone, ink_level)
    least, most = _STRUCK_LETTERS
    by_letters = min(touched) if doubled else max(touched)
    return bool(inked > thresholds.UNBROKEN and least < min(touched) and by_letters < most)


def is_met_on_both_sides(line: MappedLine, tone: np.ndarray, ink_level: float) -> bool:
    return min(_touched(line, tone, ink_level)) > _STRUCK_LETTERS[0] / 2


def letters_hang_from(line: MappedLine, tone: np.ndarray) -> bool:
    """Whether it is touched from below, more than by the vowel signs above it."""
    above, below = _touched(line, tone, ink_along(line, tone)[0])
    return below > max(above, _HANGING)


def _touched(line: MappedLine, tone: np.ndarray, ink_level: float) -> list[float]:
    """The shares of it with ink just above, and just below."""
    beside = line.thickness / 2 + 3
    return [float(np.mean(darkest(tone, line.x, line.y, side * beside) < ink_level)) for side in (-1, 1)]


def is_row_of_dots(line: MappedLine, tone: np.ndarray) -> bool:
    """Whether its ink is dots at one pitch, too many for an ellipsis."""
    ink_level, _ = ink_along(line, tone)
    dots = spans(darkest(tone, line.x, line.y, 0) < ink_level)
    if len(dots) < _FEWEST_DOTS:
        return False
    pitches = np.diff([(dot.start + dot.stop) / 2 for dot in dots])
    even = np.mean(np.abs(pitches - np.median(pitches)) * SHRINK <= _PITCH_SLIP)
    widest = max(dot.stop - dot.start for dot in dots[1:-1])
    return bool(even > _EVEN_DOTS and widest <= 2 * line.width)


def darkest(tone: np.ndarray, x: np.ndarray, y: np.ndarray, down: float) -> np.ndarray:
    """The least tone within a row of these places on the map, moved `down`. Off the page, paper."""
    rows, columns = (y * SHRINK + down + np.arange(3)[:, None]).astype(int), x * SHRINK
    inside = (rows[1] >= 0) & (rows[1] < len(tone)) & (columns >= 0) & (columns < tone.shape[1])
    found = tone[np.minimum(np.abs(rows), len(tone) - 1), np.minimum(np.abs(columns), tone.shape[1] - 1)]
    return np.where(inside, found.min(axis=0), PAPER)
