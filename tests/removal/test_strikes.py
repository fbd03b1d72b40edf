"""A strike is the author's, and stays in a picture that people keep. Ruling through text goes."""

import numpy as np
import pytest
from PIL import Image

import rlplugin
from drawing import assert_cleans, clean, extent, rules, scan, share, struck, text, twin, verticals
from rlplugin.synthesis.rules import RuleStyle

CLAUSE = "The tenant shall pay for all repairs to the roof and walls"


@pytest.mark.parametrize("rows", [(-13,), (-17, -10)], ids=["single", "double"])
@pytest.mark.parametrize("string", ["fourteen", CLAUSE])
def test_a_strike_stays_unless_it_is_to_go(string, rows):
    writing, strike = struck(string, 100, 200, rows)
    result = assert_cleans(writing | strike, rules([400, 500]), lost=0)
    assert "strike" not in {line.kind for line in result.lines}
    result = assert_cleans(writing, strike | rules([400, 500]), lost=0.08, remove_strikes=True)
    assert result.lines[0].kind == "strike"


@pytest.mark.parametrize("method", ["auto", "alcm", "upper-profile"])
def test_a_page_that_is_struck_out_row_by_row_is_no_ruled_paper(method):
    page = np.any([np.any(struck(CLAUSE, 100, y), axis=0) for y in range(80, 600, 70)], axis=0)
    assert not clean(page, method=method).mask.any()
    assert clean(page, method=method, remove_strikes=True).mask.any()


def test_a_strike_stays_on_ruled_paper():
    writing, strike = struck(CLAUSE, 100, 190)
    assert_cleans(writing | strike, rules(), lost=0.01)


@pytest.mark.parametrize("name", ["english", "hindi", "arabic"])
def test_ruling_through_text_is_no_strike(name):
    assert len(clean(twin(name) | rules(range(95, 600, 84))).lines) == 7


def test_close_squares_are_no_letters_for_their_rules_to_strike():
    fine = RuleStyle("solid", 2, 0)
    grid = rules(range(20, 610, 30), fine) | verticals(range(50, 1460, 30), style=fine)
    assert_cleans(twin(), grid, removed=0.94, lost=0.08)


def test_a_row_that_fills_its_rule_does_not_make_a_strike_of_it():
    full = text(CLAUSE, 100, 293)
    left, right = extent(full)
    assert_cleans(full | text("Notes", 100, 125), rules(left=left, right=right), lost=0.05)


def test_a_blank_through_its_entry_is_no_strike():
    assert_cleans(
        text("Name", 100, 200) | text("John Smith", 280, 213), rules([200], left=240, right=900), lost=0.05
    )


@pytest.mark.parametrize("phrase", ["gypsy jugglers", "paging"])
def test_an_underline_through_tails_is_no_strike(phrase):
    writing = text(phrase, 100, 200)
    left, right = extent(writing)
    assert [line.kind for line in clean(writing | rules([204], left=left, right=right)).lines] == [
        "underline"
    ]


def test_the_command_leaves_a_strike_and_a_reading_marks_its_words(cli, save, tmp_path):
    writing, strike = struck(CLAUSE, 100, 200)
    page = save(Image.fromarray(scan(writing | strike)), "page.png")
    for flags, gone in (([], False), (["--remove-strikes"], True)):
        assert cli("clean", page, "-o", tmp_path / f"{gone}.png", "--jobs", 1, *flags).code == 0
        assert (
            share(np.asarray(Image.open(tmp_path / f"{gone}.png")) > 128, strike & ~writing) > 0.9
        ) == gone
    assert [word.text for word in rlplugin.read(Image.open(page)).words if word.struck] == CLAUSE.split()
