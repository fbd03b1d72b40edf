"""Simulated annealing over declared parameters. Knows nothing of pages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from rlplugin.methods import Parameter

Point = dict[str, Any]

# The spread of a move, as a share of the parameter's range, when cold and when hot.
_COLD_STRIDE, _HOT_STRIDE = 0.08, 0.3
_REDRAWS = 200  # before every neighbour is taken to have been tried


@dataclass(frozen=True)
class Schedule:
    """The paper's cooling: T = T0 * (1 - step / steps) ** alpha."""

    t0: float = 100
    steps: int = 45
    alpha: float = 2

    def heat(self, step: int) -> float:
        """T / T0."""
        return (1 - step / self.steps) ** self.alpha

    def probability(self, rise: float, step: int) -> float:
        """How likely a move is to be taken that raises the energy by so much."""
        if rise < 0:
            return 1
        heat = self.heat(step)
        return heat * math.exp(-rise / (self.t0 * heat)) if self.t0 * heat else 0


def anneal(
    energy: Callable[[Point], float],
    parameters: Sequence[Parameter],
    start: Point,
    schedule: Schedule,
    random: Random,
) -> None:
    """Ask `energy` of the start, then of one new point a step. The caller keeps the answers."""
    current, current_energy, seen = start, energy(start), [start]
    turns = _in_turn(parameters, random)
    for step in range(schedule.steps):
        stride = _COLD_STRIDE + (_HOT_STRIDE - _COLD_STRIDE) * schedule.heat(step)
        proposals = _neighbours(current, turns, stride, random)
        if (proposal := next((point for point in proposals if point not in seen), None)) is None:
            return
        seen.append(proposal)
        proposed = energy(proposal)
        if random.random() < schedule.probability(proposed - current_energy, step):
            current, current_energy = proposal, proposed


def is_tunable(parameter: Parameter) -> bool:
    return isinstance(parameter.default, bool) or (
        not isinstance(parameter.default, str) and parameter.low != parameter.high
    )


def _in_turn(parameters: Sequence[Parameter], random: Random) -> Iterator[Parameter]:
    """Each parameter once before any again: the steps are too few to leave that to chance."""
    while True:
        yield from random.sample(parameters, len(parameters))


def _neighbours(point: Point, turns: Iterator[Parameter], stride: float, random: Random) -> Iterator[Point]:
    """Points that differ in one parameter. Later ones lie further off, and may differ in more."""
    for redraw in range(_REDRAWS):
        neighbour = dict(point)
        for _ in range(random.randint(1, 1 + redraw // 20)):
            parameter = next(turns)
            neighbour[parameter.name] = _moved(parameter, neighbour[parameter.name], stride, random)
        yield neighbour


def _moved(parameter: Parameter, value: Any, stride: float, random: Random) -> Any:
    if isinstance(value, bool):
        return not value
    assert parameter.low is not None and parameter.high is not None
    low, high = parameter.low, parameter.high
    move = random.gauss(0, stride * (high - low))
    if value == (high if move > 0 else low):
        move = -move
    if isinstance(value, int):
        whole = int(math.copysign(max(1, round(abs(move))), move))
        return min(max(value + whole, math.ceil(low)), math.floor(high))
    digits = 2 - math.floor(math.log10(high - low))  # as many as a person would type
    return float(min(max(round(value + move, digits), low), high))
