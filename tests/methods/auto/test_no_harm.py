"""What only looks like a line stays, on a page without lines and beside real ones."""

import cv2
import numpy as np
import pytest

import rlplugin
from drawing import (
    ROWS,
    SHAPE,
    blank,
    clean,
    photo,
    placed,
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
from rlplugin.synthesis.noise import smooth_field, smooth_wave
from rlplugin.synthesis.rules import RuleStyle


def barcode():
    widths = np.random.default_rng(1).integers(1, 5, 61) * 4
    return placed(np.tile(np.repeat(np.arange(61) % 2 == 0, widths), (330, 1)), 300, 60)


def lying_barcode():
    return placed(barcode()[60:390, 300:640].T, 400, 50)


def qr_code():
    cells = np.random.default_rng(2).random((33, 33)) < 0.5
    for y, x in ((0, 0), (0, 26), (26, 0)):
        cells[y : y + 7, x : x + 7] = np.pad(np.pad(np.ones((3, 3), bool), 1), 1, constant_values=True)
    return placed(np.kron(cells, np.ones((10, 10), bool)), 400, 50)


def picture():
    """Shades with a straight edge and a straight wire in them."""
    rng = np.random.default_rng(3)
    shade = 0.5 + sum(0.09 * smooth_field(rng, (340, 900), cell) for cell in (6, 25, 90))
    shade[200:] += 0.2
    shade[100:104] += 0.4
    return np.clip(shade, 0, 1)


def halftone():
    ys, xs = np.indices((340, 900))
    return placed(picture() > 0.5 + (np.cos(xs * 0.9) + np.cos(ys * 0.9)) / 4, 300, 50)


def dashes_and_signs():
    page = text("He left          then came back", 60, 120) | text("a - b = c - d = 0 = 0", 60, 220)
    return page | rules([106], left=215, right=285) | text("Wait ... what ... no", 60, 320)


def fractions():
    page = text("y =", 80, 215)
    for x in (200, 520):
        page |= (
            text("2a + 3b", x + 6, 180) | rules([200], left=x, right=x + 175) | text("4c - 1", x + 30, 252)
        )
    long = text("(x + 1)(x - 1)(x + 20)", 806, 180) | text("2(x + y + z)", 900, 252)
    return page | long | rules([200], left=800, right=int(np.flatnonzero(long.any(axis=0))[-1]) + 6)


def white_on_dark():
    return placed(np.ones((56, 1200), bool), 100, 157) & ~text(
        "PAYMENT DETAILS AND TERMS OF DELIVERY", 130, 202
    )


def signature():
    turns = np.linspace(0, 14 * np.pi, 400)
    loops = np.column_stack(
        [200 + 7 * turns + 25 * np.cos(turns), 200 + 45 * np.sin(turns) * np.cos(turns / 9)]
    )
    xs = np.arange(560.0)
    tail = np.column_stack([170 + xs, 275 - 0.03 * xs + 9 * np.sin(xs / 110) + np.sin(xs / 23)])
    return stroke(loops) | stroke(tail)


def floating_headlines():
    """Straight headlines that overshoot their words and do not touch them."""
    letters = placed(words("devanagari")[52:], 200, 206)
    return letters | rules([200], left=170, right=420) | rules([201], left=560, right=900)


def pen_diagram():
    rng, page = np.random.default_rng(4), blank()
    bar = 120 + 3 * smooth_wave(rng, 800, 130)
    page |= stroke(np.column_stack([200 + np.arange(800), bar]), 5)
    for x in range(0, 800, 199):
        drop = 200 + x + 3 * smooth_wave(rng, 240, 90)
        page |= stroke(np.column_stack([drop, bar[x] + np.arange(240)]), 5)
    return page


def column_of_ones():
    page = blank()
    for row in range(9):
        page |= text(f"1{row * 37 % 10}1     1     Ill", 300, 50 + 42 * row, 40)
    return page


LOOKALIKES = [
    *(barcode, lying_barcode, qr_code, halftone, dashes_and_signs, fractions),
    *(white_on_dark, signature, floating_headlines, pen_diagram, column_of_ones),
]


@pytest.mark.parametrize("name", ["english", "hindi", "arabic"])
@pytest.mark.parametrize("script", ["auto", "devanagari"])
def test_unruled_text_comes_back_identical(name, script):
    for page in (scan(twin(name)), photo((twin(name), (20, 20, 60)))):
        result = rlplugin.remove_lines(page, script=script, dpi=300)
        assert np.array_equal(result.image, page)
        assert not result.lines


@pytest.mark.parametrize("draw", [*LOOKALIKES, lambda: placed(words("kashida"), 100, 100)])
def test_lookalike_alone(draw):
    assert not clean(draw()).mask.any()


@pytest.mark.parametrize("draw", LOOKALIKES)
def test_lookalike_beside_real_lines(draw):
    lines = rules([470, 510, 550, 590])
    mask = clean(draw() | lines).mask
    assert share(mask, lines) > 0.99
    assert not (mask & draw()).any()


@pytest.mark.parametrize("ruled", [False, True])
def test_photograph(ruled):
    page = scan(rules([470, 510, 550, 590]) if ruled else blank())
    page[50:390, 300:1200] = 255 * (1 - picture())
    assert not rlplugin.remove_lines(page, dpi=300).mask[:420].any()


def test_the_border_of_a_shaded_box_is_no_line():
    page = scan(twin())
    page[140:400, 40:1400] = page[140:400, 40:1400] * 0.8
    assert not rlplugin.remove_lines(cv2.GaussianBlur(page, (0, 0), 0.7), dpi=300).mask.any()


def test_pen_diagram_on_ruled_paper():
    lines = rules(range(40, SHAPE[0], 70))
    page = photo((lines, (150, 180, 235)), (pen_diagram(), (40, 40, 40)))
    cleaned = rlplugin.remove_lines(page, dpi=300).image.astype(int)
    assert np.quantile((cleaned - page)[pen_diagram()], 0.99) < 30
    assert np.median((cleaned - page)[lines, 0]) > 40


def test_a_straight_stroke_that_hangs_from_a_rule_stays():
    dandas = verticals([300, 700], 114, 188) | verticals([1000], 200, 270)
    assert share(clean(rules() | dandas).mask, dandas) < 0.03


def test_an_arrow_between_a_notebooks_rules_stays():
    arrow = rules([155], left=600, right=730) | stroke([(710, 143), (730, 155), (710, 167)])
    assert not (clean(rules() | arrow).mask & arrow).any()


def test_a_dark_stroke_along_a_faint_rule_of_its_own_colour_stays():
    dash = rules([196], left=600, right=800)
    page = photo((rules(), (190, 205, 240)), (dash, (40, 70, 200)))
    assert np.median(rlplugin.remove_lines(page, dpi=300).image[dash, 0]) < 90


@pytest.mark.parametrize("size", [11, 14, 17])
def test_small_blurred_text_is_no_thick_rule(size):
    small = np.any(
        [text("Answers can be found on the preceding page " * 3, 100, y, size) for y in (100, 200)], axis=0
    )
    page = cv2.GaussianBlur(scan(small | rules([470, 510, 550, 590], RuleStyle("solid", 2, 0))), (0, 0), 1.6)
    assert not rlplugin.remove_lines(page, dpi=300).mask[:400].any()


@pytest.mark.parametrize("name", ["english", "hindi", "arabic"])
def test_a_crop_that_cuts_through_rows_of_text_comes_back_identical(name):
    for top in range(76, 116, 5):
        assert not clean(twin(name)[top : top + 168]).mask.any(), top


@pytest.mark.parametrize(("start", "rise"), [(500, 12), (400, 30), (700, 16)])
def test_a_long_headline_that_forks_from_its_rule_stays(start, rise):
    pen = stroke([(start, 280), (1400, 280 - rise)], 3)
    for x in range(start + 300, 1400, 70):
        pen |= stroke([(x, np.interp(x, (start, 1400), (280, 280 - rise))), (x, 325), (x - 25, 310)], 3)
    result = clean(rules() | pen)
    assert len(result.lines) == len(ROWS)
    assert share(result.mask, pen & ~widened(rules(), 3)) < 0.02
    assert share(result.mask, rules() & ~widened(pen, 2)) > 0.99


@pytest.mark.parametrize("ink", [(30, 30, 30), (150, 140, 170)], ids=["black", "violet"])
@pytest.mark.parametrize("lift", [2, 5, 7])
def test_dots_on_and_beside_a_rule_stay(ink, lift):
    dots = np.zeros(SHAPE, np.uint8)
    places = [(x, y - lift) for y in ROWS for x in range(700, 1400, 90)]
    for place in places:
        cv2.circle(dots, place, 3, 1, -1)
    pen = np.any([dots, *(text("Paid on account, in full", 100, y - 2) for y in ROWS)], axis=0), (40, 40, 50)
    wanted, paper = photo(pen)[..., 0].astype(int), photo((blank(), ink))[..., 0].astype(int)
    cleaned = rlplugin.remove_lines(photo(pen, (rules(), ink)), dpi=300).image[..., 0]
    assert min((paper - cleaned)[y - 1, x] / (paper - wanted)[y - 1, x] for x, y in places) > 0.6


@pytest.mark.parametrize("thickness", [3, 4])
def test_dots_that_barely_show_beyond_a_dark_rule_stay(thickness):
    """As the lower ones of a Persian pe do."""
    letters, dots, lines = blank(), blank(), blank()
    for y in ROWS:
        lines[y - thickness : y, 30:1470] = True
        for x in (300, 800, 1200):
            letters |= text("un", x - 16, y - 18)
            letters[y - 11 : y - 7, x + 4 : x + 8] = True
            dots[y - 3 : y + 1, x : x + 4] = dots[y - 3 : y + 1, x + 8 : x + 12] = True
    cleaned = rlplugin.remove_lines(photo((letters | dots | lines, (30, 30, 30))), dpi=300).image[..., 0]
    assert np.mean(cleaned[dots] < 140) > 0.7
    assert np.mean(cleaned[lines & ~widened(dots, 3)] < 140) < 0.01
