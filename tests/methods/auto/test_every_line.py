"""Every kind of line goes, and the writing stays."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rlplugin
from drawing import (
    ROWS,
    SHAPE,
    assert_cleans,
    blank,
    clean,
    photo,
    rules,
    scan,
    share,
    text,
    twin,
    verticals,
    widened,
)
from rlplugin.image.page import Page
from rlplugin.methods.auto.judge.candidates import find_candidates
from rlplugin.methods.auto.judge.leads import find_leads
from rlplugin.methods.auto.judge.traced import printed
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage
from rlplugin.methods.auto.prepare.view import View
from rlplugin.synthesis.rules import RuleStyle

STYLES = {
    "hairline": RuleStyle("solid", 1.2, 0),
    "thick": RuleStyle("solid", 8, 0),
    "ragged": RuleStyle("ragged", 3, 0.8),
    "broken": RuleStyle("broken", 3, 0.5, 30),
    "dotted": RuleStyle("dotted", 4, 0, 12),
    "dashed": RuleStyle("dashed", 3, 0, 36),
    "double": RuleStyle("double", 2, 0.8),
}


@pytest.mark.parametrize("style", STYLES)
def test_styles(style):
    lost = {"double": 0.12, "thick": 0.07}.get(style, 0.04)  # These two hide the serifs.
    assert_cleans(twin(), rules(style=STYLES[style]), removed=0.94, lost=lost, reach=25)


def test_a_roll_in_colour_that_is_longer_than_opencv_can_count():
    piece = photo((twin()[:, :400], (20, 20, 60)), (rules()[:, :400], (90, 120, 200)))
    mask = rlplugin.remove_lines(np.tile(piece, (54, 1, 1)), dpi=300).mask
    assert share(mask[-SHAPE[0] :], (rules() & ~widened(twin(), 2))[:, :400]) > 0.97


@settings(max_examples=8)
@given(
    st.sampled_from(["english", "hindi", "arabic"]),
    st.integers(40, 120),
    st.integers(60, 130),
    st.integers(2, 4),
)
def test_rules_anywhere_through_any_script(name, first, pitch, thickness):
    assert_cleans(twin(name), rules(range(first, 600, pitch), RuleStyle("solid", thickness, 0)), 0.95, 0.05)


@pytest.mark.parametrize("degrees", [2, -6, 21, 45, 90, 180])
def test_any_angle(degrees):
    turn = cv2.getRotationMatrix2D((750, 310), degrees, 1)
    turn[1, 2] += 490
    writing, lines = (cv2.warpAffine(scan(~layer), turn, (1600, 1600)) > 127 for layer in (twin(), rules()))
    assert len(assert_cleans(writing, lines, lost=0.04).lines) == len(ROWS)


def test_perspective_and_curl():
    ys, xs = np.indices(SHAPE, np.float32)
    ys = 310 + (ys - 310) * (1 + xs / 7000) - 45 * np.exp(-xs / 220) + 20
    writing, lines = (cv2.remap(scan(~layer), xs, ys, cv2.INTER_LINEAR) > 127 for layer in (twin(), rules()))
    assert_cleans(writing, lines)


@pytest.mark.parametrize("edge", [0, SHAPE[1]])
def test_a_steep_curl_at_the_edge_of_a_photograph(edge):
    ys, xs = np.indices(SHAPE, np.float32)
    ys += (ys - 310) / 16 * np.exp(-np.abs(xs - edge) / 60)
    lines = cv2.remap(scan(~rules(left=0, right=SHAPE[1])), xs, ys, cv2.INTER_LINEAR) > 127
    page = photo((lines, (110, 150, 200)))
    cleaned, paper = rlplugin.remove_lines(page, dpi=300).image, photo((blank(), (0, 0, 0)))
    assert (paper[..., 0].astype(int) - cleaned[..., 0]).max() < 20


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("rim", [24, 40])
def test_rules_go_up_to_the_edge_of_the_paper_on_a_brighter_lid(rim, turns):
    edge = SHAPE[1] - rim
    lines = rules(left=0, right=edge)
    page = (photo((lines, (110, 150, 200))) * 0.85).astype(np.uint8)
    page[:, edge:] = 250
    result = rlplugin.remove_lines(np.rot90(page, turns), dpi=300)
    mask, last_inch = np.rot90(result.mask, -turns), np.s_[:, edge - 300 : edge - 16]
    assert share(mask[last_inch], lines[last_inch]) > 0.98
    assert (np.rot90(result.image, -turns)[:, edge + 8 :] == 250).all()


def test_graph_paper_leaves_no_crossings():
    across, down = rules(range(30, 600, 59), RuleStyle("solid", 2, 0)), verticals(range(40, 1470, 59))
    result = assert_cleans(twin(), across | down, lost=0.06)
    assert share(result.mask, across & down & ~widened(twin(), 3)) > 0.95


def test_margin():
    assert_cleans(twin(), rules() | verticals([70]))


@pytest.mark.parametrize("zoom", [0.5, 2])
def test_resolutions(zoom):
    writing, lines = (
        cv2.resize(scan(~layer), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA) > 100
        for layer in (twin(), rules())
    )
    assert_cleans(writing, lines, removed=0.95, lost=0.04, dpi=300 * zoom)


@pytest.mark.parametrize(
    ("pitch", "ink"),
    [(84, (90, 130, 220)), (84, (228, 228, 228)), (24, (170, 170, 220))],
    ids=["blue", "faint", "seyes"],
)
def test_colour_ruling_takes_the_tone_of_the_paper(pitch, ink):
    pen, lines = (twin(), (30, 30, 40)), rules(range(28, 600, pitch), RuleStyle("solid", 2.5, 0))
    wanted, ruled = photo(pen).astype(int), photo(pen, (lines, ink))
    error = np.abs(rlplugin.remove_lines(ruled, dpi=300).image - wanted).max(axis=2)
    assert np.quantile(error[lines & ~widened(twin(), 2)], 0.97) < 12
    assert np.quantile(error[twin()], 0.99) < 40


def test_one_underline():
    writing = text("Please sign and return this page today", 100, 200)
    result = assert_cleans(writing, rules([206], left=245, right=560))
    assert [line.kind for line in result.lines] == ["underline"]


@pytest.mark.parametrize("tall", [False, True], ids=["teeth", "boxes"])
def test_comb(tall):
    columns = range(200, 1001, 66)
    comb = rules([300, 225] if tall else [300], left=199, right=994) | verticals(
        columns, 225 if tall else 272, 301
    )
    writing = blank()
    for x, letter in zip(columns, "BILL 1107 AN", strict=False):
        writing |= text(letter, x + 20, 288, 56)
    assert {line.kind for line in assert_cleans(writing, comb, lost=0.005).lines} == {"form"}


def test_box():
    box = rules([200, 262], left=200, right=900) | verticals([201, 898], 200, 263)
    assert_cleans(text("Illinois 11", 230, 248), box, removed=0.99, lost=0.005)


def test_a_narrow_table_full_of_centred_numbers():
    rows = range(100, 501, 80)
    table = rules(rows, left=300, right=721) | verticals([301, 719], 99, 502)
    writing = np.any([text("1048.8 - 912.7", 360, y + 55) for y in rows[:-1]], axis=0)
    assert_cleans(writing, table, lost=0.005)


def test_caution_trades_rule_for_writing():
    page = twin() | rules(range(108, 600, 84))
    bold, careful = (clean(page, settings={"caution": value}).mask for value in (-2, 2))
    assert share(careful, twin()) < share(bold, twin())
    assert share(careful, page & ~twin()) < share(bold, page & ~twin())


def test_a_track_that_forks_from_a_rule_counts_where_it_runs_alone():
    view = View(NormalisedPage(Page(scan(rules()), 300)), 0)
    whole, *others = find_candidates(view, find_leads(view))
    slabs = len(whole.answer.rule)
    right_half = whole.part(slice(slabs // 2, slabs))
    wandering = whole.track.flow + 9 * np.sin(np.arange(len(whole.track.flow)) / 9)
    fork = replace(whole, track=replace(whole.track, flow=wandering))
    accepted = printed([*others, right_half, fork], [], ruled=True)
    assert [line.slabs for line in accepted if line not in others] == [
        right_half.slabs,
        slice(whole.slabs.start, right_half.slabs.start),
    ]
