import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rlplugin.geometry.runs import NONE, Runs
from ruled_pages import RuledPage, writing


@given(arrays(bool, (12, 5)), st.integers(-3, 15), st.integers(0, 3))
def test_look_ups_agree_with_the_pixels(ink, row, reach):
    runs = Runs.of(ink)
    assert np.array_equal(runs.mask(np.arange(len(runs.x))), ink)
    for x, run in enumerate(runs.at(np.arange(5), row, reach)):
        rows = np.flatnonzero(ink[:, x])
        assert (run != NONE) == any(abs(rows - row) <= reach)
        assert (runs.top[run] <= row <= runs.bottom[run]) == (row in rows)


def test_even_spacing_vouches_for_a_worn_rule_behind_writing():
    struck = writing(rows=[418], words=["a worn rule runs across a mass or seams as ever"])

    def recall(rows):
        page = RuledPage(np.roll(struck, -150, axis=1))
        for row in rows:
            page.rule(row)
        worn = RuledPage().rule(400, wear=0.45).rules
        page.rules |= worn
        return page.clean("alcm").mask[worn & ~page.ink].mean()

    assert recall([100, 200, 300, 500]) > 0.7
    assert recall([130, 230, 330, 530]) == 0


def test_even_spacing_does_not_make_a_rule_of_print():
    page = (
        RuledPage(writing(rows=[406], words=["ELEVEN LIZZIES SEIZE ELLE ZEE"])).rule(100).rule(200).rule(300)
    )
    assert page.score("alcm") == (1, 1)


def test_a_ragged_rule_goes_whole_and_a_smooth_one_keeps_its_dot():
    page = RuledPage().rule(100).rule(300)
    fringe = np.random.default_rng(0).integers(0, 3, (2, 1200))
    rows = np.arange(800)[:, None]
    page.rules |= (100 - fringe[0] <= rows) & (rows < 103 + fringe[1])
    page.ink[298:305, 600:606] = True
    assert page.score("alcm") == pytest.approx((1, 1), abs=0.001)
