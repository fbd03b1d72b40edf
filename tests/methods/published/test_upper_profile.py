import numpy as np
import pytest

from ruled_pages import RuledPage


@pytest.mark.parametrize("refine", [True, False])
def test_erases_runs_up_to_the_thickness_and_two(refine):
    page = RuledPage().rule_all(thickness=3)
    page.ink[99:104, 500:504] = page.ink[98:104, 700:704] = True
    erased = page.clean("upper-profile", refine=refine).mask
    assert erased[99:104, 500:504].all()
    assert not erased[98:104, 700:704].any()


def test_a_rule_needs_a_quarter_of_the_profile():
    page = RuledPage()
    page.rules[100:103, :100] = page.rules[100:103, -100:] = True
    assert not page.clean("upper-profile", refine=False).lines
    assert len(page.clean("upper-profile", refine=False, n=8).lines) == 1


def test_the_zone_finds_a_rule_whose_edge_is_too_fuzzy_for_the_profile():
    page = RuledPage().rule(100)
    x = np.arange(1200)
    page.rules[98:100, (x % 2 == 1) & (x % 20 > 2)] = True
    assert page.score("upper-profile", refine=False)[1] > 0.99
    page.rules[:, 600] = False
    assert page.score("upper-profile", refine=False)[1] == 0


def test_two_far_points_give_a_skewed_line():
    (line,) = RuledPage().rule(400, slope=0.01).clean("upper-profile", refine=False).lines
    assert [line.points[0][1], line.points[-1][1]] == pytest.approx([395, 407], abs=1)


def test_the_offset_decides_whether_a_close_second_rule_is_seen():
    page = RuledPage().rule(100).rule(110)
    assert len(page.clean("upper-profile", refine=False).lines) == 1
    assert len(page.clean("upper-profile", refine=False, offset=2).lines) == 2
