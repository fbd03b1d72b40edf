"""Decides which of the map's lines go. Lines that touch make a group, which is judged as a whole."""

from collections.abc import Callable
from functools import partial
from itertools import compress

import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.judge.bars import is_among_bars
from rlplugin.methods.auto.judge.lookalikes import AN_EDGE, is_edge, is_in_a_picture
from rlplugin.methods.auto.judge.stems import may_be_a_stem, may_be_serifs
from rlplugin.methods.auto.judge.tall_signs import A_BRACKET, A_ROOF, is_bracket, is_roof
from rlplugin.methods.auto.judge.verdicts import IN_A_FORMULA, MAY_BE_A_FRACTION, Verdict, goes, report, stays
from rlplugin.methods.auto.map.line_ink import (
    halves_a_word,
    ink_along,
    is_row_of_dots,
    letters_hang_from,
    runs_through_letters,
)
from rlplugin.methods.auto.map.page_map import PageMap
from rlplugin.methods.auto.map.paths import MappedLine
from rlplugin.methods.auto.map.refining import continued
from rlplugin.methods.auto.map.slants import Slant
from rlplugin.methods.auto.prepare.normalised_page import PAPER, NormalisedPage

_FEW = 12  # Lines. A larger group is no lookalike.
_SAMPLE = 5  # A group's longest lines, which show whether a pen drew it.
_WAVERS = stays("it wavers like a pen's")
_DOUBTED = stays("the map doubts it")
_A_STEM = stays("it may be a letter's stem")
_SERIFS = stays("doubtful and broken, it may be the feet of letters")
_NO_ONES = 0.85  # The inked share of a vertical line, which a column of ones does not reach.
_SIDE_BY_SIDE = 0.85  # The share of their length over which the halves of a double line run together.
_SURELY_PRINTED = 0.9  # The probability on the map from which a line may waver.
_SHORTEST_CROSSING = 0.25  # Inches of a line, from which letters on both sides show that it is a strike.
# The mean probability that does for a straight slant. The map loses a thin one among letters.
_LIKELY_SLANT = 0.55
_SURE_MEMBER = 0.85, 0.6  # Mean probabilities of a line in a group: a mere dot, and a `SHORTEST_GROUP`.
_NO_FRACTION = 0.88  # The map's mean probability for all of a line, from which it is no fraction's bar.
_LIKELY_STRIKE = 0.68  # The map is less sure among letters, so this does for a line through them.
_SURE_STRIKE = 0.7  # The probability of a strike that such a line needs.
_SHORTEST_STRIKE = 0.11  # Inches: two small digits.
_BEYOND_DOUBT = 0.975, 0.935  # Like `SURE_GROUP`. With less, a lone line must convince the strip network,
_WITNESSED = 0.5  # with this mean probability.
_WITNESSED_UNDERLINE = 0.12  # Likewise, under words. A strip is too low to show that no denominator follows.
_PALE = 0.7  # Tone, halfway to its ink. So pale a line may be a row of small, blurred letters.
_WAVERING = 0.85  # Pixels by which a pen's line strays from an even curve, and a printed one does not.
Witness = Callable[[MappedLine], float]  # The probability that the strip network, unprompted, gives the line.


def sure_lines(
    groups: list[list[MappedLine]], normalised: NormalisedPage, page_map: PageMap, witness: Witness
) -> list[MappedLine]:
    return [
        line
        for group in groups
        for line, verdict in zip(group, _verdicts(group, normalised, page_map, witness), strict=True)
        if report(verdict, "mapped", line.probability, normalised, partial(line.course, normalised))
    ]


def _verdicts(
    group: list[MappedLine], normalised: NormalisedPage, page_map: PageMap, witness: Witness
) -> list[Verdict]:
    lengths, probabilities = np.array([(line.length / normalised.dpi, line.probability) for line in group]).T
    sure = probabilities >= np.interp(lengths, (0, thresholds.SHORTEST_GROUP), _SURE_MEMBER)
    members = list(compress(group, sure))
    signs = {line: _A_STEM for line in members if may_be_a_stem(line, members, page_map, normalised.dpi)}
    signs |= {line: stays(A_BRACKET) for line in members if _is_bracket(line, members, normalised, page_map)}
    signs |= {line: _SERIFS for line in members if may_be_serifs(line, page_map, normalised)}
    members = [line for line in members if line not in signs]
    whole = _of_group(members, normalised, page_map, witness)
    verdicts = signs | {line: _of_member(line, whole) for line in members}
    verdicts |= {
        line: goes("the map sees a strike") for line in group if _is_mapped_strike(line, page_map, normalised)
    }
    verdicts |= {line: _of_slant(line, normalised) for line in group if isinstance(line, Slant)}
    return [verdicts.get(line, _DOUBTED) for line in group]


def _is_mapped_strike(line: MappedLine, page_map: PageMap, normalised: NormalisedPage) -> bool:
    long_enough = not line.turns and line.length > _SHORTEST_STRIKE * normalised.dpi
    seen = long_enough and line.probability > _LIKELY_STRIKE and line.struck(page_map) > _SURE_STRIKE
    return seen and halves_a_word(line, normalised.tone)


def _is_bracket(
    line: MappedLine, group: list[MappedLine], normalised: NormalisedPage, page_map: PageMap
) -> bool:
    """The map may take its two feet for lines as well."""
    if not line.turns or line.length < thresholds.TALLEST_STEM * normalised.dpi:
        return False
    free = len(group) <= 3 or not any(line.ends_on_a_line(end, page_map) for end in (0, -1))
    return free and is_bracket(np.rot90(normalised.tone), line.path(), normalised.dpi)


def _of_member(line: MappedLine, of_group: Verdict) -> Verdict:
    """A pen's stroke may touch a printed group."""
    return _WAVERS if line.probability < _SURELY_PRINTED and line.wobble() > _WAVERING else of_group


def _of_slant(line: Slant, normalised: NormalisedPage) -> Verdict:
    if line.straying > thresholds.STRAIGHT_SLANT:
        return _WAVERS
    if line.probability < _LIKELY_SLANT:
        return _DOUBTED
    return stays(other) if (other := _lookalike(line, normalised)) else goes("long, straight and slanted")


def _of_group(
    lines: list[MappedLine], normalised: NormalisedPage, page_map: PageMap, witness: Witness
) -> Verdict:
    length = sum(line.length for line in lines) / normalised.dpi
    if length < thresholds.SHORTEST_GROUP:
        return stays("as short as a letter's stroke")
    probability = sum(line.probability * line.length for line in lines) / normalised.dpi / length
    lengths = thresholds.SHORTEST_GROUP, thresholds.LONG
    longest = sorted(lines, key=lambda line: -line.length)[:_SAMPLE]
    if len(lines) <= 2 and _may_be_a_headline(longest[0], normalised, page_map):
        return stays("the map has some doubt, and a word may hang from it")
    if probability < np.interp(length, lengths, thresholds.SURE_GROUP):
        likely = probability > _LIKELY_STRIKE and _is_strike(longest[0], normalised, _are_double(lines))
        if likely and witness(longest[0]) > _WITNESSED:
            return goes("both networks lean to a strike, and it runs unbroken through letters")
        return stays("the map is not sure enough for so short a group")
    wobble = np.average([line.wobble() for line in longest], weights=[line.length**2 for line in longest])
    if wobble > _WAVERING:
        return _WAVERS
    if len(lines) <= _FEW and all(others := [_lookalike(line, normalised) for line in longest]):
        return stays(str(others[0]))
    if all(not line.turns for line in lines) and _may_be_a_fraction(longest[0], normalised, page_map):
        return MAY_BE_A_FRACTION
    if len(lines) > 2:
        return goes(f"one of {len(lines)} lines that meet")
    line, doubted = longest[0], probability < max(_BEYOND_DOUBT)
    if (
        doubted
        and not line.turns
        and is_among_bars(normalised.tone, page_map, line.x, line.y, normalised.dpi)
    ):
        return IN_A_FORMULA
    pale = doubted and not line.turns and ink_along(line, normalised.tone)[0] > _PALE * PAPER
    if probability >= np.interp(length, lengths, _BEYOND_DOUBT) and not pale:
        return goes("the map is sure")
    return _of_doubted(line, normalised, page_map, witness)


def _of_doubted(line: MappedLine, normalised: NormalisedPage, page_map: PageMap, witness: Witness) -> Verdict:
    """A line that stands alone or in a pair, and needs a second opinion."""
    if not line.turns and is_row_of_dots(line, normalised.tone):
        return goes("a row of evenly spaced dots")
    if not line.turns and is_roof(normalised.tone, line.path(), normalised.dpi):
        return stays(A_ROOF)
    tall = line.turns and line.length > 2 * thresholds.TALLEST_STEM * normalised.dpi
    if tall and ink_along(line, np.rot90(normalised.tone))[1] < _NO_ONES:
        return stays("the map has some doubt, and it is broken like a column of ones")
    underline = not line.turns and page_map.has_writing_only_above(line.x, line.y, normalised.dpi)
    if witness(line) > (_WITNESSED_UNDERLINE if underline else _WITNESSED):
        return goes("both networks see it")
    return stays("the strip network does not see it, or it may be a headline")


def _may_be_a_fraction(line: MappedLine, normalised: NormalisedPage, page_map: PageMap) -> bool:
    """In a long bar the map may see a piece of line, so all of it must be sure."""
    ink_level, inked = ink_along(line, normalised.tone)
    whole = continued(line, normalised.tone, page_map, ink_level, normalised.dpi)
    # The middle of a double line is blank on the map.
    probabilities = np.max([whole.sample(page_map.horizontal, side) for side in (-0.3, 0, 0.3)], axis=0)
    if inked < thresholds.UNBROKEN or probabilities.mean() > 255 * _NO_FRACTION:
        return False
    return page_map.has_writing_around(whole.x, whole.y, normalised.dpi) and not _is_strike(
        line, normalised, doubled=True
    )


def _may_be_a_headline(line: MappedLine, normalised: NormalisedPage, page_map: PageMap) -> bool:
    """A straight one that overshoots its word looks like a rule to every network."""
    doubted = line.probability < min(_BEYOND_DOUBT) and normalised.page.script in ("auto", "devanagari")
    if not doubted or line.turns or not page_map.has_writing_mostly_below(line.x, line.y, normalised.dpi):
        return False
    return letters_hang_from(line, normalised.tone)


def _are_double(lines: list[MappedLine]) -> bool:
    if len(lines) != 2 or lines[0].turns != lines[1].turns:
        return False
    first, second = (line.x for line in lines)
    return len(np.intersect1d(first, second)) > _SIDE_BY_SIDE * max(len(first), len(second))


def _is_strike(line: MappedLine, normalised: NormalisedPage, doubled: bool) -> bool:
    horizontal = not line.turns and line.length > _SHORTEST_CROSSING * normalised.dpi
    return horizontal and line.wobble() < _WAVERING and runs_through_letters(line, normalised.tone, doubled)


def _lookalike(line: MappedLine, normalised: NormalisedPage) -> str | None:
    path, margin = line.path(), line.thickness + 2 * thresholds.HALO
    _, inked = ink_along(line, np.rot90(normalised.tone, line.turns))
    if not inked:
        return "there is no ink"
    if is_in_a_picture(normalised, line.turns, path, line.thickness):
        return "on dark ground, it may be part of a picture"
    if margin < path[:, 1].mean() < normalised.tone.shape[line.turns] - margin:
        return AN_EDGE if is_edge(normalised, line.turns, path, line.thickness) else None
    # A border at a crop's edge has no paper beyond it, and is a line all the same.
    return "letters that the page's edge cuts off" if inked < thresholds.UNBROKEN else None
