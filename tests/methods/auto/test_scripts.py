"""Hanging scripts keep their headline, Arabic its joins and dots, and others their long strokes."""

import cv2
import numpy as np
import pytest

from drawing import assert_cleans, blank, clean, placed, rules, share, stroke, text, twin, widened, words
from rlplugin.core.vocabulary import script_for_languages
from rlplugin.geometry.runs import spans

ROWS = (100, 220, 340, 460)
WORDS = words("devanagari")
HEADLINE = np.flatnonzero(WORDS.sum(axis=1) > 0.75 * WORDS.sum(axis=1).max())
MIDDLE = int(HEADLINE.mean())
WITHOUT_HEADLINE = WORDS & ~np.isin(np.arange(len(WORDS)), HEADLINE)[:, None]
EXTENTS = [slice(s.start + 200, s.stop + 200) for s in spans(WORDS.any(axis=0), 12)]
either_way = pytest.mark.parametrize("script", ["auto", "devanagari"])


def hung(layer, rows=ROWS, drop=0):
    """The words once on each row, with their headline `drop` pixels below it."""
    return np.any([placed(layer, 200, y - MIDDLE + drop) for y in rows], axis=0)


def left_on_row(page, y, **options):
    """For each column, whether anything remains where the rule was."""
    return (clean(page, **options).image[y - 1 : y + 2] == 0).any(axis=0)


@either_way
@pytest.mark.parametrize("drop", [-4, -2, 0, 2, 4])
def test_a_headline_on_or_next_to_the_rule_stays_and_the_rule_between_words_goes(script, drop):
    writing = hung(WORDS, drop=drop)
    result = clean(writing | rules(ROWS), script=script)
    remains = result.image == 0
    for y in ROWS:
        headline = slice(y + drop - 3, y + drop + 4)
        assert share(remains[headline].any(axis=0), writing[y + drop]) > 0.96
    assert share(result.mask, rules(ROWS) & ~widened(writing, 6)) > 0.98
    assert share(result.mask, writing) < 0.05


@pytest.mark.parametrize("name", ["bengali", "gurmukhi"])
@pytest.mark.parametrize("hinted", [False, True])
def test_other_hanging_scripts_keep_their_headline(name, hinted):
    row = words(name)
    headline = int(np.flatnonzero(row.sum(axis=1) > 0.75 * row.sum(axis=1).max()).mean())
    writing = np.any([placed(row, 200, y - headline) for y in ROWS], axis=0)
    result = clean(writing | rules(ROWS), script=name if hinted else "auto")
    for y in ROWS:
        assert share((result.image[y - 3 : y + 4] == 0).any(axis=0), writing[y]) > 0.94
    assert share(result.mask, rules(ROWS) & ~widened(writing, 6)) > 0.97


@pytest.mark.parametrize("name", ["chinese", "korean", "hebrew"])
def test_rows_of_horizontal_strokes_are_no_rules(name):
    writing = np.any([placed(words(name), 200, y - 105) for y in (120, 240, 360, 480)], axis=0)
    assert not clean(writing).mask.any()
    assert_cleans(writing, rules([120, 240, 360, 480, 600]), lost=0.002)


def test_a_headline_drawn_with_a_pen_stays():
    headlines = blank()
    for y in ROWS:
        for number, word in enumerate(EXTENTS):
            xs = np.arange(word.start - 4, word.stop + 6)
            headlines |= stroke(np.column_stack([xs, y + 1 + 1.5 * np.sin(xs / 30 + number)]), 3)
    assert_cleans(hung(WITHOUT_HEADLINE, drop=1) | headlines, rules(ROWS), removed=0.95, lost=0.055)


@either_way
def test_a_rule_that_serves_as_headline_stays_over_each_word_in_one_piece(script):
    left = left_on_row(hung(WITHOUT_HEADLINE) | rules(ROWS), ROWS[1], script=script)
    for word in EXTENTS:
        assert len(spans(left[word])) == 1
        assert left[word].mean() > 0.8
    assert len(spans(left)) == len(EXTENTS)


@either_way
def test_a_wide_gap_inside_a_word_does_not_split_its_headline(script):
    word = EXTENTS[0]
    gaps = spans(~WITHOUT_HEADLINE[:, word.start - 200 : word.stop - 200].any(axis=0))
    gap = max(gaps[1:-1] or gaps, key=lambda s: s.stop - s.start)
    spread = np.insert(WITHOUT_HEADLINE, [word.start - 200 + gap.start] * 10, False, axis=1)
    left = left_on_row(hung(spread) | rules(ROWS), ROWS[1], script=script)
    assert len(spans(left[word.start : word.stop + 10])) == 1


@either_way
def test_a_word_with_its_own_headline_gets_no_second_one(script):
    assert_cleans(hung(WORDS, drop=9), rules(ROWS), removed=0.97, lost=0.02, script=script)


@either_way
@pytest.mark.parametrize("kind", ["numerals", "latin"])
def test_numerals_punctuation_and_latin_words_get_no_headline(script, kind):
    other = placed(words("numerals"), 200, ROWS[2] - MIDDLE)
    if kind == "latin":
        other = text("school bus number seven", 200, ROWS[2] + 27, 50)
    page = hung(WORDS, (ROWS[0], ROWS[1], ROWS[3])) | other | rules(ROWS)
    mask = clean(page, script=script).mask
    assert share(mask, rules([ROWS[2]]) & ~widened(other, 2)) > 0.93
    assert share(mask, other) < 0.08


@pytest.mark.parametrize("languages", ["hin", "mar", "nep", "san", "eng+hin"])
def test_languages_imply_devanagari(languages):
    assert script_for_languages("auto", languages) == "devanagari"
    assert script_for_languages("latin", languages) == "latin"


@pytest.mark.parametrize("offset", [-2, 0, 2])
def test_arabic_joins_and_kashida_stay_on_the_rule(offset):
    row = words("kashida")
    joins = int(row.sum(axis=1).argmax())
    writing = np.any([placed(row, 300, y - joins + offset) for y in ROWS], axis=0)
    result = assert_cleans(writing, rules(ROWS), removed=0.93, lost=0.07)
    pieces = [cv2.connectedComponents(layer.view(np.uint8))[0] for layer in (writing, result.image == 0)]
    assert pieces[1] <= 1.1 * pieces[0]


def test_arabic_dots_stay_on_the_rule():
    writing = twin("arabic")
    _, labels, stats, centres = cv2.connectedComponentsWithStats(writing.view(np.uint8))
    rows = np.arange(120, 600, 84)
    dots = np.flatnonzero((stats[:, 4] < 80) & (np.abs(centres[:, 1, None] - rows).min(axis=1) < 4))
    remains = clean(writing | rules(rows)).image == 0
    assert len(dots) > 10
    assert np.mean([share(remains, labels == dot) > 0.6 for dot in dots]) > 0.95


@pytest.mark.parametrize("drop", [3, 5, 7])
def test_a_rule_that_drifts_past_the_headlines_of_a_full_page_takes_none_along(drop):
    writing = twin("hindi")
    headlines = [int(s.start) for s in spans(writing.sum(axis=1) > 0.6 * writing.sum(axis=1).max())]
    lines = rules([y + np.linspace(drop - 3, drop + 3, writing.shape[1]) for y in headlines])
    remains = clean(writing | lines).image == 0
    for y in headlines:
        assert share(remains[y - 1 : y + 5].any(axis=0), writing[y + 1]) > 0.95
