import math
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlplugin import Parameter
from rlplugin.tuning.annealing import Schedule, anneal
from rlplugin.tuning.search import Search

PARAMETERS = [Parameter("a", 2, 0, 20), Parameter("b", 0.1, 0, 1), Parameter("on", True)]
START = {"a": 2, "b": 0.1, "on": True}


def search(score, higher_is_better=True, steps=45, **options):
    def objective(choice):
        return score(*choice)

    objective.higher_is_better = higher_is_better
    found = Search(objective)
    found.run(PARAMETERS, (START, START), Schedule(steps=steps), **options)
    return found


def hill(values, _=None):
    return 0.5 * values["on"] + 0.5 - abs(values["a"] - 14) / 50 - abs(values["b"] - 0.7) / 4


def test_the_schedule_is_the_papers():
    temperature = 100 * (1 - 15 / 45) ** 2
    assert Schedule().probability(30, 15) == pytest.approx(temperature / 100 * math.exp(-30 / temperature))
    assert Schedule().probability(-1, 44) == 1
    assert Schedule(t0=0).probability(1, 0) == Schedule().probability(math.inf, 0) == 0


@pytest.mark.parametrize("seed", range(5))
def test_it_climbs_a_hill(seed):
    assert hill(START) < 0.62 and search(hill, seed=seed).best.score > 0.93


def test_an_error_rate_is_lowered():
    assert search(lambda values, _: 1 - hill(values), higher_is_better=False).best.score < 0.07


def test_the_seed_decides_the_trials():
    assert search(hill, seed=1).trials == search(hill, seed=1).trials != search(hill, seed=2).trials


@given(seed=st.integers(0, 999), least_gain=st.floats(0, 1), per_direction=st.booleans())
def test_it_stays_in_range_repeats_nothing_and_is_never_worse(seed, least_gain, per_direction):
    options = {"least_gain": least_gain, "per_direction": per_direction}
    found = search(lambda *choice: Random(f"{seed}{choice}").random(), steps=12, seed=seed, **options)
    choices = [trial.choice for trial in found.trials]
    assert choices[0] == (START, START)
    assert all(choices.count(choice) == 1 for choice in choices)
    assert all(v["a"] in range(21) and 0 <= v["b"] <= 1 for choice in choices for v in choice)
    assert found.best.score >= max(found.trials[0].score, found.top.score - least_gain - 1e-9)


def test_directions_can_end_with_different_values():
    found = search(lambda across, down: hill(across) - down["a"] / 50, per_direction=True)
    assert found.best.choice[0]["a"] > 10 and found.best.choice[1]["a"] == 0


def test_a_change_that_gains_too_little_is_taken_back():
    def nearly_flat_in_b(values, _):
        return values["a"] / 20 + values["b"] / 10_000

    assert search(nearly_flat_in_b).best.choice[0]["b"] > START["b"]
    assert search(nearly_flat_in_b, least_gain=0.001).best.choice[0] == START | {"a": 20}


def test_a_change_is_halved_where_its_second_half_gains_too_little():
    def levelling_off(values, _):
        return min(values["a"], 10) / 20 + values["a"] / 20_000

    assert search(levelling_off, least_gain=0.001).best.choice[0] == START | {"a": 11}


def test_a_failing_trial_is_kept_and_passed_over(caplog):
    found = search(lambda values, _: hill(values) / values["on"])
    assert None in [trial.score for trial in found.trials]
    assert found.best.score > 0.9 and "ZeroDivisionError" in caplog.text


def test_a_small_space_is_tried_once():
    asked = []
    anneal(lambda point: asked.append(point) or 0, PARAMETERS[2:], {"on": True}, Schedule(), Random(0))
    assert asked == [{"on": True}, {"on": False}]
