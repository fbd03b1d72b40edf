from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlplugin.geometry.junctions import tied_ends
from rlplugin.geometry.runs import spans
from rlplugin.geometry.skew import usual_angle
from rlplugin.geometry.spacing import evenly_spaced


@given(st.lists(st.booleans(), max_size=40), st.integers(0, 4))
def test_spans_cover_the_flags_and_bridge_no_wider_gap(flags, bridge):
    found = spans(np.array(flags, bool), bridge)
    assert sum(sum(flags[span]) for span in found) == sum(flags)
    assert all(flags[span.start] and flags[span.stop - 1] for span in found)
    assert all(after.start - before.stop > bridge for before, after in pairwise(found))
    assert not any("0" * (bridge + 1) in "".join(str(int(flag)) for flag in flags[span]) for span in found)


@given(st.floats(30, 200), st.permutations(range(9)))
def test_ruling_is_even_with_one_rule_missing_and_a_stranger_among_it(pitch, order):
    rows = np.array([0, 1, 2, 3, 5, 6, 7, 8, 2.37]) * pitch
    assert evenly_spaced(rows[order], 300, 5).tolist() == [place != 8 for place in order]


def test_lines_at_odd_distances_are_not_even():
    assert not evenly_spaced(np.array([0, 50, 130, 155, 330, 390, 700.0]), 300, 4).any()
    assert not len(evenly_spaced(np.zeros(0), 300, 3))


def test_tied_ends():
    verticals = np.array([[(100, 0), (100, 300)], [(500, 0), (500, 300)]], float)
    horizontal = np.array(
        [[(100, 50), (498, 50)], [(100, 150), (400, 150)], [(0, 200), (600, 200)], [(100, 400), (500, 400)]],
        float,
    )
    assert tied_ends(np.tile(horizontal, (100, 1, 1)), verticals, 300).tolist() == [2, 1, 0, 0] * 100


@given(st.floats(-40, 40))
def test_the_usual_angle_ignores_a_slanted_line(degrees):
    runs = np.array([900, 900, 400j, 700 * np.exp(0.5j)]) * np.exp(1j * np.radians(degrees))
    ends = np.array([[(0, 0), (run.real, run.imag)] for run in runs])
    assert usual_angle(ends) == pytest.approx(degrees, abs=1e-6)
