import numpy as np
import pytest

from rlplugin.methods.published.exam_sheets.finding import line_distances
from ruled_pages import RuledPage, writing


def test_the_hough_distance_counts_the_rules_between_the_two_strongest():
    page = RuledPage(np.zeros((1200, 1200), bool))
    for row in range(20, 1200, 45):
        page.rule(row, wear=0.1)
    assert np.median(line_distances(page.rules, 300, everywhere=False)) == pytest.approx(45, abs=1)


def test_a_line_joins_the_left_and_right_peaks():
    lines = RuledPage(writing()).rule_all(slope=0.004).clean("iterator", refine=False).lines
    assert [line.points[-1][1] - line.points[0][1] for line in lines] == pytest.approx([4] * 7, abs=2)


def test_brutal_whitens_just_its_window():
    page = RuledPage().rule_all(thickness=1)
    page.ink[70:130, 600:604] = True
    erased = page.clean("brutal", refine=False, window_start=2, window_end=4).mask
    assert np.flatnonzero(erased[:150, 600]).tolist() == list(range(98, 105))


@pytest.mark.parametrize("method", ["majority", "iterator"])
@pytest.mark.parametrize("refine", [True, False])
def test_line_thickness_is_the_most_ink_that_a_column_may_lose(method, refine):
    page = RuledPage().rule_all(thickness=4)
    page.ink[100:106, 600:604] = True
    assert not page.clean(method, refine=refine).mask[100:106, 600:604].any()
    assert page.clean(method, refine=refine, line_thickness=6).mask[100:106, 600:604].all()


def test_the_moving_window_takes_less_writing_than_the_rectangle():
    page = RuledPage().rule_all(thickness=2, slope=0.008)
    page.ink[92:94, 1100:1120] = True
    window = {"refine": False, "window_start": 5, "window_end": 5}
    assert page.score("iterator", **window)[0] == 1
    assert page.score("majority", **window)[0] < 1
