import numpy as np
import pytest

from ruled_pages import RuledPage

WORD = slice(400, 600)


def hanging_word(top=103):
    """Four letters, each a stem with a bar, and no headline."""
    ink = np.zeros(RuledPage.SHAPE, bool)
    for left in range(WORD.start, WORD.stop, 50):
        ink[top : top + 55, left + 44 : left + 50] = ink[top + 25 : top + 30, left : left + 50] = True
    return ink


@pytest.mark.parametrize("refine", [True, False])
def test_the_rule_stays_as_the_headline_of_a_word_that_has_none(refine):
    erased = RuledPage(hanging_word()).rule_all().clean("shirorekha", refine=refine).mask
    assert not erased[100:103, WORD].any()
    assert erased[100:103, :380].all()
    assert erased[100:103, 620:].all()


def test_a_headline_drawn_over_the_rule_stays_with_its_overshoot():
    ink = hanging_word()
    ink[98:105, 360:640] = True
    assert not (RuledPage(ink).rule_all().clean("shirorekha").mask & ink).any()


def test_the_rule_goes_above_a_word_with_a_headline_of_its_own():
    ink = hanging_word(top=108)
    ink[108:113, WORD] = True
    page = RuledPage(ink).rule_all()
    assert page.score("shirorekha") == (1, 1)
    assert not page.clean("shirorekha", refine=False).mask[100:103, WORD].any()


def test_the_rule_goes_above_writing_that_does_not_hang_from_it():
    assert RuledPage(hanging_word(top=122)).rule_all().score("shirorekha") == (1, 1)


def test_a_skewed_page_keeps_its_geometry():
    page = RuledPage().rule_all(slope=0.06)
    assert np.array_equal(page.clean("shirorekha", refine=False).mask, page.rules)
