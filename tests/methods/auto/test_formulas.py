"""Every bar, bracket, root and dot of a formula stays, on a page whose real lines go."""

import numpy as np
import pytest

from drawing import assert_cleans, box, extent, rules, stroke, text


@pytest.mark.parametrize(("height", "stem", "foot"), [(330, 12, 34), (620, 9, 30), (900, 4, 18)])
def test_tall_matrix_brackets_stay(height, stem, foot):
    shape = 1200, 1500
    writing = text("A =", 150, 130 + height // 2, shape=shape)
    for y in range(180, 110 + height, 130):
        writing |= text("12        -7", 450, y, shape=shape)
    for back, feet in (
        (slice(300, 300 + stem), slice(300, 300 + foot)),
        (slice(800 - stem, 800), slice(800 - foot, 800)),
    ):
        writing[120 : 120 + height, back] = writing[120:124, feet] = writing[
            116 + height : 120 + height, feet
        ] = True
    assert_cleans(writing, rules([40, 1150], shape=shape), lost=0)


@pytest.mark.parametrize(("height", "width"), [(180, 500), (380, 620), (520, 850)])
def test_a_tall_root_sign_and_a_slash_stay(height, width):
    shape, foot = (900, 2000), 130 + height
    root = [(150, foot - height // 3), (170, foot - height // 3 - 15), (215, foot), (215 + height // 6, 130)]
    left = root[-1][0]
    writing = stroke([*root, (left + width, 130)], 5, shape) | text("2", left + width // 2, 195, shape=shape)
    writing |= rules([215], shape=shape, left=left + 15, right=left + width - 5)
    for y in range(275, foot, 110):
        writing |= text("(a + b) - 4xy + 17", left + width // 2 - 170, y, shape=shape)
    writing |= stroke([(left + width + 80, foot), (left + width + 80 + height // 3, 130)], 6, shape)
    assert_cleans(writing, rules([40, 850], shape=shape), lost=0)


@pytest.mark.parametrize("terms", ["a + b + c + x - y", "a + b + c + x - y + 2z - 4q + 17n - k + m"])
def test_a_brace_under_a_sum_stays(terms):
    total = text(terms, 300, 250)
    left, right = extent(total)
    half = np.array([(left, 264), (left + 5, 272), (left + 16, 275), (0, 275), (0, 286)], float)
    half[-2:, 0] = (left + right) / 2 - np.array([14, 0])
    brace = stroke(np.vstack([half, half[::-1] * (-1, 1) + (left + right, 0)]), 5)
    writing = text("s =", 210, 250) | total | brace | text("n", (left + right) // 2 - 9, 320, 34)
    assert_cleans(writing, rules([40, 580]), lost=0)


def test_the_dots_of_a_series_a_matrix_and_a_quotation_stay():
    rows = {
        120: "s = 1 + 2 + . . . + n",
        210: "a     b    . . .    c",
        270: ". . .   . . .   . . .   . . .",
        330: "x     y    . . .    z",
        430: "and so it went on . . . . The end",
    }
    writing = np.any([text(row, 330, y) for y, row in rows.items()], axis=0)
    for x, turn in ((305, 16), (760, -16)):
        writing |= stroke([(x + turn, 165), (x, 165), (x, 350), (x + turn, 350)], 4)
    assert_cleans(writing, rules([30, 590]), lost=0)


def test_a_formula_stays_beside_boxes_and_rules():
    above = text("(x + 1)(x - 1)(x + 20) - 4ac + 17y", 330, 150)
    left, right = extent(above)
    root = stroke([(470, 215), (482, 208), (496, 238), (514, 186), (760, 186)], 3)
    fraction = above | rules([170], left=left - 6, right=right + 6) | root | text("2x + y - z", 530, 232)
    matrix = np.any(
        [text(row, 330, y) for y, row in ((340, "1    0    a"), (400, "0    1    b"), (460, "c    d    1"))],
        axis=0,
    )
    for x, turn in ((305, 16), (extent(matrix)[1] + 25, -16)):
        matrix |= stroke([(x + turn, 295), (x, 295), (x, 475), (x + turn, 475)], 4)
    writing = text("y =", 240, 183) | fraction | text("A =", 200, 400) | matrix
    assert_cleans(writing, rules([30, 590]) | box(900, 340, 1300, 420), lost=0)


@pytest.mark.parametrize(("fractions", "clearance"), [(1, 16), (1, 30), (1, 45), (2, 45)])
def test_an_overline_of_several_inches_over_fractions_stays(fractions, clearance):
    shape = 900, 2400
    writing = text("z = u + v + w + 2y + 4z + 1 +", 424, 413, shape=shape)
    for _ in range(fractions):
        x = extent(writing)[1] + 15
        writing |= text("2a + 3b", x + 6, 380, shape=shape) | text("4c - 1", x + 30, 452, shape=shape)
        writing |= rules([400], None, shape, x, x + 175) | text("+ xy +", x + 188, 413, shape=shape)
    writing |= rules([346 - clearance], None, shape, 498, extent(writing)[1])
    assert_cleans(writing, rules([60, 800], shape=shape), lost=0)
