"""Boxes, combs, marks and leaders go whole; tick boxes beside them stay."""

import logging

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rlplugin
from drawing import (
    assert_cleans,
    blank,
    box,
    clean,
    extent,
    photo,
    rules,
    scan,
    share,
    stroke,
    text,
    twin,
    verticals,
    widened,
    words,
)
from rlplugin.synthesis.noise import smooth_wave
from rlplugin.synthesis.rules import RuleStyle

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("thickness", "radius"), [(2, 0), (4, 0), (9, 0), (3, 14), (3, 30)])
def test_a_box_around_a_value(thickness, radius):
    writing = text("Total", 100, 250) | text("1,147.11", 340, 250)
    assert_cleans(writing, box(300, 190, 580, 275, thickness, radius), removed=0.98, lost=0)


@pytest.mark.parametrize(("height", "radius"), [(56, 24), (64, 18), (64, 24)])
def test_the_round_ends_of_low_boxes_go_and_brackets_in_them_stay(height, radius):
    rows = range(100, 560, 110)
    writing = np.any([text("Request", 60, y, 42) | text("(budget) 61640", 376, y, 42) for y in rows], axis=0)
    boxes = [box(360, y - 12 - height // 2, 950, y - 12 + height // 2, 3, radius) for y in rows]
    assert_cleans(writing, np.any(boxes, axis=0), removed=0.99, lost=0)


@settings(max_examples=10)
@given(st.integers(2, 20), st.sampled_from([0, 10]), st.text("1IL47H0", min_size=20, max_size=20))
def test_a_box_for_each_character(cells, gap, value):
    lefts = [180 + cell * (53 + gap) for cell in range(cells)]
    comb = np.any([box(left, 200, left + 56, 275) for left in lefts], axis=0)
    writing = np.any([text(sign, left + 16, 256) for sign, left in zip(value, lefts, strict=False)], axis=0)
    assert_cleans(writing | text("No.", 60, 256), comb, removed=0.98, lost=0.002)


@pytest.mark.parametrize(
    "rows",
    [[186], [182, 189], [207], [206, 213]],
    ids=["strike", "double strike", "underline", "double underline"],
)
def test_a_mark_on_one_word(rows):
    word = text("fourteen", 330, 200)
    writing = text("We counted", 70, 200) | word | text("boxes in all", 530, 200)
    left, right = extent(word)
    mark = rules(rows, RuleStyle("solid", 2.6, 0), left=left - 2, right=right + 2)
    assert_cleans(writing, mark, removed=0.92, lost=0.03, remove_strikes=True)


@pytest.mark.parametrize("sign", ["...", "-", "--", "="])
@pytest.mark.parametrize("rows", [[187], [183, 190], [188, 196]], ids=["single", "double", "low double"])
def test_a_sign_beside_a_strike_stays(sign, rows):
    before = text(f"We counted {sign}", 70, 200)
    struck = text("fourteen crates", extent(before)[1] + 12, 200)
    left, right = extent(struck)
    writing = before | struck | text(f"{sign} in all", right + 10, 200)
    assert_cleans(
        writing,
        rules(rows, RuleStyle("solid", 3, 0), left=left - 1, right=right + 1),
        0.9,
        0.04,
        remove_strikes=True,
    )


def test_a_double_underline_between_close_rows_is_no_fraction():
    phrase = text("invoice was paid", 330, 200)
    left, right = extent(phrase)
    writing = (
        text("We know the", 50, 200) | phrase | text("about the Filing that all of them had to do", 50, 262)
    )
    assert_cleans(writing, rules([207, 216], RuleStyle("solid", 2, 0), left=left, right=right), removed=0.95)


@pytest.mark.parametrize("style", [RuleStyle("dashed", 3, 0, 15), RuleStyle("dotted", 4, 0, 8)])
@pytest.mark.parametrize("phrase", ["fourteen crates", "fourteen", "a few of the"])
def test_a_dashed_or_dotted_underline(style, phrase):
    marked = text(phrase, 330, 200)
    left, right = extent(marked)
    writing = (
        text("We counted", 70, 200) | marked | text("in all, and so the rest of it had to wait", 70, 258)
    )
    assert_cleans(writing, rules([206], style, left=left, right=right), removed=0.9, lost=0.002)


@pytest.mark.parametrize(("width", "pitch"), [(380, 56), (480, 56), (480, 66)])
def test_the_rules_of_a_narrow_list_are_no_fractions(width, pitch):
    rows = {
        100 + pitch * row: label for row, label in enumerate(["Hardware", "Travel costs", "Rent", "Postage"])
    }
    writing = np.any(
        [text(label, 310, y - 16, 40) | text("1,204", 190 + width, y - 16, 40) for y, label in rows.items()],
        axis=0,
    )
    assert_cleans(writing, rules(rows, left=300, right=300 + width), lost=0.002)


@pytest.mark.parametrize("short", ["void", "shall", "1250"])
def test_an_underline_clear_of_a_short_word(short):
    word = text(short, 330, 200)
    left, right = extent(word)
    writing = text("We counted", 70, 200) | word | text("boxes in all", right + 16, 200)
    assert_cleans(writing, rules([206], RuleStyle("solid", 2, 0), left=left - 2, right=right + 2), lost=0)


@pytest.mark.parametrize(("size", "thickness"), [(38, 3), (46, 5), (58, 4)])
def test_the_stems_of_words_that_stand_on_their_line_are_no_teeth(size, thickness):
    writing, lines = blank(), blank()
    for y, phrase in (
        (120, "I will fill all in"),
        (300, "Lille, Illinois, April"),
        (480, "Hill III, till 11"),
    ):
        writing |= (entry := text(phrase, 200, y, size))
        lines |= rules([y + 1], RuleStyle("solid", thickness, 0), left=170, right=extent(entry)[1] + y // 3)
    result = assert_cleans(writing, lines, removed=0.95, lost=0.08)
    assert not (result.mask & writing & ~widened(lines, 2)).any()


@pytest.mark.parametrize("value", ["47", "2096", "80352746"])
def test_a_combs_teeth_go(value):
    places = 300 + 60 * np.arange(len(value) + 1)
    writing = np.any([text(digit, x + 17, 288) for digit, x in zip(value, places, strict=False)], axis=0)
    assert_cleans(writing, verticals(places, 272, 300) | rules([300], left=299, right=places[-1] + 2), lost=0)


def test_an_underlined_word_in_bold_is_no_dark_bar():
    word = widened(text("reassessments", 330, 200, 52), 2)
    left, right = extent(word)
    writing = text("We counted", 60, 200) | word | text("in all", right + 16, 200)
    assert_cleans(writing, rules([208], RuleStyle("solid", 7, 0), left=left, right=right), lost=0)


def test_a_dark_bar_keeps_its_rim_between_two_rules():
    bar = blank()
    bar[199:253, 100:270] = True
    writing = bar & ~widened(text("Part I", 125, 242, 44), 1) | text("Taxable income", 310, 242)
    assert_cleans(writing, rules([200, 251], left=100), lost=0.002)


@pytest.mark.parametrize("degrees", [7, 24, 45, 70, 115])
def test_a_slanted_line_through_horizontal_text(degrees):
    reach = min(600, 290 / np.sin(np.radians(degrees))) * np.array(
        [np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]
    )
    assert_cleans(twin(), stroke(np.outer([-1, 1], reach) + np.array([700, 310]), 3), removed=0.85, lost=0.01)


def straight(degrees, thickness, shape, reach=450):
    along, across = np.exp(-1j * np.radians(degrees)) * np.array([1, 1j])
    ys, xs = np.indices(shape)
    places = xs - shape[1] / 2 + 1j * (ys - shape[0] / 2 + 0.3)
    return (abs((places * along).real) < reach) & (abs((places * across).real) < thickness / 2)


def dense_prose(shape):
    sentence = "The tenant will be paid in full, by the first of April, to Mr Hill. " * 2
    return np.any([text(sentence[y % 29 :], 40, y, 42, shape) for y in range(80, shape[0] - 20, 62)], axis=0)


@pytest.mark.parametrize(("degrees", "thickness"), [(25, 2), (46, 2), (47, 8), (105, 4), (134, 4), (155, 2)])
def test_a_slanted_line_through_dense_text_goes_as_one_line(degrees, thickness):
    shape = 1000, 1400
    result = assert_cleans(dense_prose(shape), straight(degrees, thickness, shape), 0.92, 0.005, reach=8)
    assert len(result.lines) == 1


def test_two_slanted_lines_that_cross_both_go():
    shape = 1000, 1400
    lines = straight(15, 4, shape) | straight(133, 4, shape)
    assert len(assert_cleans(dense_prose(shape), lines, 0.92, 0.005, reach=8).lines) == 2


@pytest.mark.parametrize("seed", range(4))
def test_a_pens_stroke_across_a_paragraph_stays(seed):
    shape, rng, steps = (1000, 1400), np.random.default_rng(seed), np.linspace(0, 1, 90)
    ys = 150 + (300 + 130 * seed) * steps + 30 * (steps - 0.5) ** 2 + 2 * smooth_wave(rng, 90, 14)
    pen = stroke(np.column_stack([300 + 700 * steps, ys]), 5, shape)
    assert_cleans(dense_prose(shape) | pen, rules([985], shape=shape), lost=0)


@pytest.mark.parametrize("gap", [12, 22])
def test_a_box_within_a_frame(gap):
    writing = text("Amount due", 110, 252) | text("(342)", 420, 252)
    assert_cleans(writing, box(385, 200, 565, 272, 6) | box(80, 194 - gap, 1400, 278 + gap, 4), lost=0)


def test_a_pole_in_a_smooth_photograph_stays():
    shape = 1200, 1500
    picture = blank(shape)
    picture[100:900, 200:1100] = True
    page = np.where(picture, 150, 250) - 125 * stroke([(500, 250), (720, 760)], 6, shape)
    page[rules([1050], shape=shape)] = 30
    mask = rlplugin.remove_lines(cv2.GaussianBlur(page.astype(np.uint8), (0, 0), 0.8), dpi=300).mask
    assert not (mask & picture).any()
    assert share(mask, rules([1050], shape=shape)) > 0.99


@pytest.mark.parametrize("rules_above", [[], [20]])
def test_a_stem_that_stands_over_a_tables_vertical_stays(rules_above):
    shape = 900, 1500
    heading = text("Hall rates", 330, 170, 150, shape)
    stem = int(np.flatnonzero(heading[90]).min()) + 6
    style = RuleStyle("solid", 7, 0)
    table = rules([*rules_above, *range(182, 880, 112)], style, shape) | verticals(
        [33, stem, 700, 1100, 1466], 180, 856, style, shape
    )
    assert_cleans(heading, table, lost=0)


@pytest.mark.parametrize("thickness", [2, 9])
def test_a_scanners_streak(thickness):
    assert_cleans(twin(), verticals([611], 0, 620, RuleStyle("solid", thickness, 0)), removed=0.97, lost=0.01)


def test_graph_paper_of_two_millimetres():
    fine = RuleStyle("solid", 1.6, 0)
    grid = rules(np.arange(12, 615, 23.6), fine) | verticals(np.arange(35, 1470, 23.6), style=fine)
    assert_cleans(twin(), grid, removed=0.94, lost=0.08)


def test_dot_leaders():
    rows = {150: "Preface", 230: "The first voyage", 310: "Index"}
    writing = np.any([text(label, 100, y) | text("112", 1200, y) for y, label in rows.items()], axis=0)
    dots = np.any(
        [text("." * 200, extent(text(label, 100, y))[1] + 14, y) for y, label in rows.items()], axis=0
    )
    dots[:, 1185:] = False
    assert_cleans(writing, dots, removed=0.95, lost=0.002)


@pytest.mark.parametrize("pitch", [32, 50])
def test_a_forms_widely_spaced_leaders(pitch):
    rows = {150: "Tax on tips", 205: "Other income from gifts and prizes", 260: "Add lines 1 and 2"}
    labels = [text(label, 100, y, 38) for y, label in rows.items()]
    writing = np.any([*labels, *(text("12", 1290, y, 38) for y in rows)], axis=0)
    dots = [
        text(".", x, y, 44)
        for y, label in zip(rows, labels, strict=True)
        for x in range(1230, extent(label)[1] + 20, -pitch)
    ]
    assert_cleans(writing, np.any(dots, axis=0), removed=0.95, lost=0)


@pytest.mark.parametrize("sign", "-=*")
def test_a_typed_row(sign):
    writing = text("Tea and scones 4.20", 100, 150) | text("Card ****1234", 100, 330)
    assert_cleans(writing, text(sign * 34, 100, 240), removed=0.97, lost=0)


@pytest.mark.parametrize("columns", [(300, 470, 900, 1210), (390, 610, 760, 1130)])
def test_a_tables_thin_verticals_do_not_run_on_through_the_paragraphs_around_it(columns):
    shape, sentence = (
        (1500, 1500),
        "Fill in all lists (1 to 11) in full, if liable, till the final bill. " * 3,
    )
    rows = [*range(50, 480, 40), *range(1370, 1490, 40)]
    prose = np.any([text(sentence[y % 31 :], 30, y, 34, shape) for y in rows], axis=0)
    lines = rules(range(520, 1321, 80), RuleStyle("solid", 3, 0), shape)
    thin = verticals(columns, 520, 1320, RuleStyle("solid", 2, 0), shape)
    result = rlplugin.remove_lines(photo((prose | lines, (20, 20, 20)), (thin, (20, 20, 20))), dpi=300)
    assert share(result.mask, lines | thin) > 0.99
    assert share(result.mask, prose) < 0.0002


def test_borders_at_the_edge_of_a_crop():
    page = box(0, 0, 260, 74) | text("1,204.11", 50, 54)
    result = rlplugin.remove_lines(scan(page[:74, :260]), dpi=300)
    assert share(result.mask, box(0, 0, 260, 74)[:74, :260]) > 0.97
    assert not (result.mask & text("1,204.11", 50, 54)[:74, :260]).any()


def test_a_screenshot_of_a_table():
    shape = (130, 330)
    borders = blank(shape)
    borders[5:126:24, 5:326] = borders[5:126, 5:326:80] = True
    numbers = np.any(
        [text("117.1", x, y, 14, shape) for x in range(12, 320, 80) for y in range(23, 125, 24)], axis=0
    )
    mask = rlplugin.remove_lines(scan(borders | numbers)).mask
    assert share(mask, borders) > 0.98
    assert not (mask & numbers).any()


def test_tick_boxes_stay_with_their_ticks():
    ticked = box(100, 100, 140, 140) | stroke([(106, 120), (118, 134), (146, 92)])
    writing = ticked | text("Single", 160, 136) | box(400, 100, 440, 140) | text("Married", 460, 136)
    assert_cleans(writing, box(60, 60, 900, 180) | rules([400]), lost=0)


@pytest.mark.parametrize("side", [40, 48, 60])
def test_tick_boxes_with_small_printed_marks_stay(side):
    tick, cross = [[(-9, 1), (-3, 9), (10, -10)]], [[(-8, -8), (8, 8)], [(-8, 8), (8, -8)]]
    writing = blank()
    for x, mark in ((130, tick), (430, cross), (730, tick)):
        writing |= box(x - side // 2, 120 - side // 2, x + side // 2, 120 + side // 2)
        writing |= text("monthly", x + side // 2 + 14, 134, 42)
        writing |= np.any([stroke(np.add(points, (x, 120)), 3) for points in mark], axis=0)
    assert_cleans(writing, rules([400]), lost=0)


@pytest.mark.parametrize("seed", range(6))
def test_a_pens_ring_round_an_answer_stays(seed):
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, 6.7, 120) + seed
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    ring = np.sign(ring) * np.abs(ring) ** 0.65 * (100, 44)
    ring += 2 * np.column_stack([smooth_wave(rng, 120, 15) for _ in "xy"])
    writing = text("Married      Single", 100, 250) | stroke(np.add(ring, (385, 235)))
    assert_cleans(writing, rules([500]), lost=0)


@pytest.mark.parametrize("script", ["chinese", "korean"])
def test_the_characters_of_an_underlined_title_are_no_boxes(script):
    large = cv2.resize(words(script).view(np.uint8) * 255, None, fx=2, fy=2) > 127
    title = blank()
    title[100:340] = large[:, :1500]
    left, right = extent(title)
    under = int(np.flatnonzero(title.any(axis=1))[-1]) + 3
    underline = rules([under], RuleStyle("solid", 6, 0), left=left, right=right)
    assert_cleans(title, underline, removed=0.95, lost=0.002)


def test_a_page_on_which_the_map_fails_loses_its_long_lines_with_a_warning(monkeypatch, caplog):
    monkeypatch.setattr("rlplugin.methods.auto.draw_map", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        clean(twin())
    monkeypatch.delenv("RLPLUGIN_TRACEBACK")
    assert_cleans(twin(), rules([112, 280]))
    assert [record.levelname for record in caplog.records] == ["WARNING"]
    assert "map failed" in caplog.text


def test_a_page_of_several_tiles_is_mapped_without_seams(monkeypatch):
    page = twin() | rules([112, 280]) | box(1100, 480, 1450, 590)
    whole = clean(page)
    monkeypatch.setattr("rlplugin.methods.auto.map.page_map._TILE", 192)
    tiled = clean(page)
    assert len(tiled.lines) == len(whole.lines) > 2
    assert share(tiled.mask, whole.mask) > 0.99


def test_the_log_says_why_each_line_went(caplog):
    with caplog.at_level(logging.DEBUG, "rlplugin"):
        lines = clean(text("1,147.11", 340, 250) | box(300, 190, 580, 275)).lines
    assert len(lines) == sum("goes: one of 4 lines that meet" in message for message in caplog.messages) == 4


@pytest.mark.parametrize("ink", [(235, 150, 110), (70, 70, 70)], ids=["orange", "dark"])
def test_millimetre_paper_goes_as_a_whole(ink):
    fine, pitch = RuleStyle("solid", 1.6, 0), 300 / 25.4
    grid = rules(np.arange(12, 612, pitch), fine) | verticals(np.arange(35, 1470, pitch), style=fine)
    pen = twin() | rules([170], left=300, right=900)
    result = rlplugin.remove_lines(photo((grid, ink), (pen, (20, 20, 20))), dpi=300)
    darkness = 1 - result.image[..., 2] / photo((blank(), ink))[..., 2]
    assert np.mean(darkness[grid & ~widened(pen, 4)] < 0.08) > 0.97
    assert np.mean(darkness[pen] > 0.4) > 0.96
    assert {line.kind for line in result.lines} == {"ruling"}


def test_grainy_squared_paper_keeps_no_pale_ghost_of_its_grid():
    grid = rules(np.arange(12, 615, 59)) | verticals(np.arange(35, 1470, 59))
    grain = np.random.default_rng(0).normal(0, 5, grid.shape)
    page = (cv2.GaussianBlur(np.where(grid, 140.0, 205), (0, 0), 1.2) + grain).astype(np.uint8)
    result = rlplugin.remove_lines(page, dpi=300)
    assert abs(result.image[grid].mean() - 205) < 3


@pytest.mark.parametrize(("pitch", "as_a_texture"), [(18, True), (72, False)])
def test_ruling_that_is_fine_one_way_only_goes_line_by_line(caplog, pitch, as_a_texture):
    fine = RuleStyle("solid", 1.6, 0)
    grid = rules(np.arange(12, 612, 18), fine) | verticals(np.arange(35, 1470, pitch), style=fine)
    with caplog.at_level("DEBUG", "rlplugin.auto"):
        result = rlplugin.remove_lines(photo((grid, (130, 150, 210))), dpi=300)
    assert ("millimetre paper" in caplog.text) == as_a_texture
    assert share(result.mask, grid) > 0.9
