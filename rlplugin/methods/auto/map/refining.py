"""Corrects a mapped line by the normalised page's own pixels: where it ends, and whether it is double."""

from dataclasses import replace

import numpy as np

from rlplugin.geometry.runs import spans, widen
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.map.line_ink import FLANK, darkest, ink_along, is_met_on_both_sides
from rlplugin.methods.auto.map.page_map import SHRINK, PageMap
from rlplugin.methods.auto.map.paths import MappedLine

LETTER = 9  # Map pixels over which a stem stands for its letter.
_TIP = 4  # Map pixels at a line's end, where the map's probability falls off.
_CONTINUES = 0.25  # Inches of unbroken ink that carry a line on,
_CLEAR_BESIDE = 0.3  # if this share of it is clear of other ink.
_OVERRUN = 0.35  # Inches. The most by which a leader may seem to run on under the word at its end.
_DOUBLE = 11  # Pixels to a double line's partner.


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


def _short_of_signs(line: MappedLine, tone: np.ndarray, ink_level: float, dpi: float) -> MappedLine:
    """A strike ends before a dash or an ellipsis that lines up with it, and crosses no letter."""

    def is_strike(part: slice) -> bool:
        return is_met_on_both_sides(line.part(part), tone, ink_level)

    band = np.min([darkest(tone, line.x, line.y, down) for down in (-3, 0, 3)], axis=0)  # It may be double.
    pieces = spans(band < ink_level, 1)
    dash = thresholds.DASH * dpi / SHRINK
    own = [part for part in pieces if part.stop - part.start > dash or is_strike(part)]
    if not own or not is_strike(whole := slice(own[0].start, own[-1].stop)):
        return line
    beyond = max(whole.start, len(line.x) - whole.stop)
    return line.part(whole) if beyond < 2 * dash < 2 * (whole.stop - whole.start) else line


def _short_of_words(line: MappedLine, writing: np.ndarray, most: int) -> MappedLine:
    """Leaders end before the next word, whose serifs the map may take for more dots."""
    above = line.sample(writing, -0.5 - FLANK / SHRINK / line.width) > 0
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
            count = int(np.append(darkest(tone, xs, ys, 0) < ink_level, False).argmin())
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
    above, below = (darkest(tone, x, y, side * (thickness / 2 + FLANK)) > ink_level for side in (-1, 1))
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
