import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rlplugin.methods.published.alcm import connectivity_map, giuliano
from ruled_pages import RuledPage


def fuzzy_run(row, x, skipped):
    """The definition, pixel by pixel."""
    reached = [i for i in np.flatnonzero(row) if np.sum(~row[min(i, x) : max(i, x)]) <= skipped]
    return reached[-1] - reached[0] + 1


@given(arrays(bool, (3, 24)), st.integers(0, 6))
def test_the_map_holds_each_pixels_fuzzy_run_length(ink, skipped):
    expected = [[fuzzy_run(row, x, skipped) if row[x] else 0 for x in range(len(row))] for row in ink]
    assert connectivity_map(ink, skipped, full_scale=255).tolist() == expected


def test_binarisation_keeps_a_strong_line_and_drops_weak_lines_and_solid_areas():
    connectivity = np.zeros((90, 60), np.uint8)
    connectivity[10], connectivity[30], connectivity[50:] = 200, 40, 200
    likely = giuliano(connectivity, w=2, k1=4, k2=1, k3=2)
    assert (likely[10, 30], likely[30, 30], likely[70, 30]) == (True, False, False)


@pytest.mark.parametrize(("skipped", "recall"), [(0, 0), (12, 1)])
def test_skipped_pixels_join_a_dashed_rule(skipped, recall):
    page = RuledPage()
    page.rules[100:103, np.arange(1200) % 44 < 40] = True
    assert page.score("alcm", refine=False, SBP=skipped, K1=4, K2=1)[1] == pytest.approx(recall, abs=0.02)
