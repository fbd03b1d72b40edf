"""Corrects a mapped line by the normalised page's own pixels: where it ends, and whether it is double."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.geometry.runs import spans, widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.map.paths import MappedLine
from rlplugin.methods.auto.prepare.normalised_page import PAPER

LETTER = 9  # Map pixels over which a stem stands for its letter.
_TIP = 4  # Map pixels at a line's end, where the map's probability falls off.
_FLANK = 5  # Pixels from a line's edge at which there should be paper.
_EVEN_DOTS = 0.85  # The share of a leader's dots that keep its pitch.
_PITCH_SLIP = 3  # Pixels by which such a dot may miss it.
_CONTINUES = 0.25  # Inches of unbroken ink that carry a line on,
_CLEAR_BESIDE = 0.3  # if this share of it is clear of other ink.
_OVERRUN = 0.35  # Inches. The most by which a leader may seem to run on under the word at its end.
_FEWEST_DOTS = 5  # Of a leader that the strip network need not see. An ellipsis and a full stop are four.
_HANGING = 0.05  # The share of a headline that its letters touch, at least.
_DOUBLE = 11  # Pixels to a double line's partner.
_WORDS_END = 12  # Pixels by which the map may miss the end of a short strike.
_HALF_A_WORD = 45  # Pixels above and below a strike, in which its letters end.
_OFF_THE_MIDDLE = 0.2  # Of their height.
_STRUCK_LETTERS = 0.18, 0.75  # The share of a strike that letters touch. More is a thick pen's edge.


def refined(
    line: MappedLine, tone: np.ndarray, page_map: PageMap, writing: np.ndarray, dpi: float
) -> MappedLine:
    """tone: the normalised page, as the line's view sees it. writing: where there may be any."""
    if line.length < thresholds.SHORTEST_GROUP * dpi:
        return line
    ink_level, inked = ink_along(line, tone)
    if not line.turns and thresholds.SOLID < inked < 1:
        strike = _short_of_signs(line, tone, ink_level, dpi)
        if len(strike.x) < len(line.x):
            line = strike
            ink_level, inked = ink_along(line, tone)
    if inked < thresholds.UNBROKEN:
        shorter = _short_of_words(line, writing, int(_OVERRUN * dpi / SHRINK))
        if inked < thresholds.SOLID or len(shorter.x) < len(line.x):
            return shorter
    line = continued(line, tone, page_map, ink_level, dpi)
    return (
        _with_partner(line, tone, ink_level)
        if not line.turns and line.length < thresholds.LONG * dpi
        else line
    )


def ink_along(line: MappedLine, tone: np.ndarray) -> tuple[float, float]:
    """The tone below which a pixel is about as dark as the line, and the share of the line that is."""
    # A row of equals signs is blank in its middle.
    sides = (0, -1, 1) if line.thickness > _FLANK + 1 else (0,)
    centre = np.min([_darkest(tone, line.x, line.y, side * line.thickness / 3) for side in sides], axis=0)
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


def letters_hang_from(line: MappedLine, tone: np.ndarray) -> bool:
    """Whether it is touched from below, more than by the vowel signs above it."""
    above, below = _touched(line, tone, ink_along(line, tone)[0])
    return below > max(above, _HANGING)


def _touched(line: MappedLine, tone: np.ndarray, ink_level: float) -> list[float]:
    """The shares of it with ink just above, and just below."""
    beside = line.thickness / 2 + 3
    return [float(np.mean(_darkest(tone, line.x, line.y, side * beside) < ink_level)) for side in (-1, 1)]


def is_row_of_dots(line: MappedLine, tone: np.ndarray) -> bool:
    """Whether its ink is dots at one pitch, too many for an ellipsis."""
    ink_level, _ = ink_along(line, tone)
    dots = spans(_darkest(tone, line.x, line.y, 0) < ink_level)
    if len(dots) < _FEWEST_DOTS:
        return False
    pitches = np.diff([(dot.start + dot.stop) / 2 for dot in dots])
    even = np.mean(np.abs(pitches - np.median(pitches)) * SHRINK <= _PITCH_SLIP)
    widest = max(dot.stop - dot.start for dot in dots[1:-1])
    return bool(even > _EVEN_DOTS and widest <= 2 * line.width)


def _short_of_signs(line: MappedLine, tone: np.ndarray, ink_level: float, dpi: float) -> MappedLine:
    """A strike ends before a dash or an ellipsis that lines up with it, and crosses no letter."""

    def is_strike(part: slice) -> bool:
        return min(_touched(line.part(part), tone, ink_level)) > _STRUCK_LETTERS[0] / 2

    band = np.min([_darkest(tone, line.x, line.y, down) for down in (-3, 0, 3)], axis=0)  # It may be double.
    pieces = spans(band < ink_level, 1)
    dash = thresholds.DASH * dpi / SHRINK
    own = [part for part in pieces if part.stop - part.start > dash or is_strike(part)]
    if not own or not is_strike(whole := slice(own[0].start, own[-1].stop)):
        return line
    beyond = max(whole.start, len(line.x) - whole.stop)
    return line.part(whole) if beyond < 2 * dash < 2 * (whole.stop - whole.start) else line


def _short_of_words(line: MappedLine, writing: np.ndarray, most: int) -> MappedLine:
    """Leaders end before the next word, whose serifs the map may take for more dots."""
    above = line.sample(writing, -0.5 - _FLANK / SHRINK / line.width) > 0
    clear = [part for part in spans(~widen(above, LETTER)) if part.stop - part.start > 2 * LETTER]
    if sum(part.stop - part.start for part in clear) < len(above) / 2:
        return line
    start = clear[0].start if clear[0].start < most else 0
    stop = clear[-1].stop if len(above) - clear[-1].stop < most else len(above)
    return line.part(slice(start, stop))


def continued(
    line: MappedLine, tone: np.ndarray, page_map: PageMap, ink_level: float, dpi: float
) -> MappedLine:
    """Carried on where the map lost it among writing, and its ink goes on unbroken.

    Not past a line on which it ends: the ink beyond is a letter's, which stands there.
    """
    shortest = int(_CONTINUES * dpi / SHRINK)
    inner = len(line.x) // 8  # Its very ends may bend round a corner.
    slope = (line.y[-1 - inner] - line.y[inner]) / (len(line.x) - 1 - 2 * inner)
    x, y = line.x, line.y
    for end, way in ((0, -1), (-1, 1)):
        for reach in (shortest, tone.shape[1] // SHRINK):  # The first look is short, as most lines do end.
            steps = way * np.arange(1, reach + 2)
            xs, ys = line.x[end] + steps, line.y[end] + slope * steps
            count = int(np.append(_darkest(tone, xs, ys, 0) < ink_level, False).argmin())
            if count < shortest:
                break
        if (
            count < shortest
            or line.ends_on_a_line(end, page_map)
            or not _is_clear_beside(tone, xs[:count], ys[:count], line.thickness, ink_level)
        ):
            count = min(count, _TIP)
        x, y = (np.concatenate([old, new[:count][::way]][::way]) for old, new in ((x, xs), (y, ys)))
    return replace(line, x=x, y=y)


def _is_clear_beside(
    tone: np.ndarray, x: np.ndarray, y: np.ndarray, thickness: float, ink_level: float
) -> bool:
    """Not so inside a dark bar."""
    above, below = (_darkest(tone, x, y, side * (thickness / 2 + _FLANK)) > ink_level for side in (-1, 1))
    return bool(np.mean(above & below) > _CLEAR_BESIDE)


def _with_partner(line: MappedLine, tone: np.ndarray, ink_level: float) -> MappedLine:
    """Moved to the middle of a double strike, of which the map may show one line."""
    straight = np.polyval(np.polyfit(line.x, line.y, 1), line.x)
    offsets = np.arange(-_DOUBLE, _DOUBLE + 1)
    rows = np.clip((straight * SHRINK + 1).astype(int) + offsets[:, None], 0, len(tone) - 2)
    columns = np.minimum(line.x * SHRINK, tone.shape[1] - 1)
    inked = (np.minimum(tone[rows, columns], tone[rows + 1, columns]) < ink_level).mean(axis=1)
    lines = spans(inked > thresholds.UNBROKEN)
    if len(lines) != 2:
        return line
    middle = (offsets[lines[0].start] + offsets[lines[1].stop - 1]) / 2 + 1
    return replace(line, y=straight + middle / SHRINK)


def _darkest(tone: np.ndarray, x: np.ndarray, y: np.ndarray, down: float) -> np.ndarray:
    """The least tone within a row of these places on the map, moved `down`. Off the page, paper."""
    rows, columns = (y * SHRINK + down + np.arange(3)[:, None]).astype(int), x * SHRINK
    inside = (rows[1] >= 0) & (rows[1] < len(tone)) & (columns >= 0) & (columns < tone.shape[1])
    found = tone[np.minimum(np.abs(rows), len(tone) - 1), np.minimum(np.abs(columns), tone.shape[1] - 1)]
    return np.where(inside, found.min(axis=0), PAPER)
