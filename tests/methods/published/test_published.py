"""What every method that works on runs of ink must do. Each one's own rules are tested beside this file."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageFilter

from rlplugin import remove_lines
from rlplugin.removal import registry
from ruled_pages import RuledPage, writing

METHODS = ("upper-profile", "alcm", "shirorekha", "brutal", "majority", "iterator")
pytestmark = pytest.mark.parametrize("method", METHODS)
both_ways = pytest.mark.parametrize("refine", [True, False])


@both_ways
@pytest.mark.parametrize("vertical", [False, True])
def test_removes_straight_rules(method, refine, vertical):
    page = RuledPage(writing()).rule_all()
    page = page.transposed() if vertical else page
    precision, recall = page.score(method, refine=refine)
    assert precision > (0.9 if refine else 0.7 if method == "brutal" else 0.8)
    assert recall > 0.85


def test_reports_each_rule_once_where_it_lies(method):
    page = RuledPage(writing()).rule_all(thickness=3)
    lines = sorted(page.clean(method).lines, key=lambda line: line.points[0][1])
    assert [line.points[0][1] for line in lines] == pytest.approx(
        [row + 1 for row in RuledPage.ROWS], abs=0.5
    )
    assert [(line.points[0][0], line.points[-1][0], line.thickness) for line in lines] == [(0, 1199, 3)] * 7


@pytest.mark.parametrize("dpi", [150, 600])
def test_scales_with_resolution(method, dpi):
    precision, recall = RuledPage(writing()).rule_all(thickness=4).at_resolution(dpi).score(method)
    assert precision > 0.85
    assert recall > 0.8


@pytest.mark.parametrize("shape", [{"slope": 0.05}, {"slope": -0.03}, {"bow": 12}, {"wear": 0.4}], ids=str)
def test_follows_skewed_bowed_and_worn_rules(method, shape):
    precision, recall = RuledPage(writing()).rule_all(**shape).score(method)
    assert precision > (0.6 if method == "brutal" else 0.85)
    assert recall > (0.7 if method == "shirorekha" else 0.8)


def test_keeps_a_stroke_that_crosses_a_rule(method):
    ink = np.zeros(RuledPage.SHAPE, bool)
    ink[60:140, 600:606] = True
    cut = RuledPage(ink).rule_all().clean(method).mask[60:140, 600:606].any()
    assert cut == (method == "brutal")


def test_leaves_unruled_print_alone(method, samples):
    assert not RuledPage(writing()).clean(method).mask.any()
    for language in ("english", "hindi", "arabic"):
        assert not remove_lines(Image.open(samples / "twins" / f"{language}.twin.png"), method).mask.any()


def test_leaves_stems_that_line_up_alone(method):
    ink = np.zeros(RuledPage.SHAPE, bool)
    for left in range(0, 1200, 340):
        ink[100:104, left : left + 100] = ink[200:204, left : left + 100] = True
    assert not RuledPage(ink).clean(method).mask.any()


def test_leaves_noise_alone(method):
    assert not RuledPage(np.random.default_rng(0).random((500, 1000)) < 0.15).clean(method).mask.any()


@st.composite
def odd_pages(draw):
    height, width = draw(st.integers(1, 60)), draw(st.sampled_from([1, 8, 9, 33, 500]))
    ink = np.random.default_rng(draw(st.integers(0, 99))).random((height, width))
    ink = ink < draw(st.sampled_from([0, 0.01, 0.3]))
    ink[draw(st.lists(st.sampled_from([0, height // 2, height - 1]), max_size=3))] = True
    return ink if draw(st.booleans()) else ink.T


def any_settings(method):
    kinds = {int: st.integers, float: st.floats, bool: lambda *_: st.booleans()}
    parameters = registry.get_method(method).parameters
    return st.fixed_dictionaries(
        {}, optional={p.name: kinds[type(p.default)](p.low, p.high) for p in parameters}
    )


@given(ink=odd_pages(), dpi=st.sampled_from([150, 300, 1200]), data=st.data())
def test_any_page_and_settings_give_lines_on_the_page(method, ink, dpi, data):
    page = np.where(ink, 0, 255).astype(np.uint8)
    result = remove_lines(page, method, dpi=dpi, settings=data.draw(any_settings(method)))
    assert np.array_equal(result.mask, result.image != page)
    for line in result.lines:
        points = np.array(line.points)
        assert line.thickness > 0
        assert np.all((points >= -1) & (points <= page.shape[::-1]))


def test_keeps_a_letter_in_the_gap_of_a_sound_rule(method):
    page = RuledPage(writing(rows=[120], words=["Totals"])).rule(105).rule(300)
    page.rules[:200, 170:370] = False
    result = page.clean(method)
    assert not result.mask[page.ink].any()
    assert result.mask[page.rules].mean() > 0.99


def test_takes_the_blurred_edge_of_a_grey_rule(method):
    sharp = Image.fromarray(~(writing() | RuledPage().rule_all().rules)).convert("L")
    cleaned = remove_lines(sharp.filter(ImageFilter.GaussianBlur(1)), method, dpi=300).image
    assert np.asarray(cleaned)[90:110].min() > 245


def test_leaves_no_dots_where_a_grid_crosses(method):
    across = RuledPage(np.zeros((800, 800), bool)).rule_all()
    grid = RuledPage(across.ink, across.rules | across.rules.T)
    assert grid.score(method) == pytest.approx((1, 1), abs=0.001)
