"""The characters in a comb make one value."""

import pytest

from printed_tables import SANS, Page, needs_fonts, only_words


@needs_fonts
@pytest.mark.parametrize("value", ["-186.20", "12-34-56", "1250.75"])
def test_a_comb_keeps_its_points_and_signs(value):
    page = Page()
    page.write(100, 154, "Amount", SANS)
    for slot, character in enumerate(value):
        page.write(530 + 60 * slot, 154, character, SANS, "ms")
    page.grid(range(500, 1101, 60), [105, 170])
    assert [blank.text for blank in page.read(engine=only_words).blanks] == [value]


@needs_fonts
def test_a_date_keeps_the_slashes_between_its_combs():
    page = Page()
    page.write(100, 154, "Date", SANS)
    for left, digits in [(500, "01"), (650, "11"), (800, "2026")]:
        for slot, digit in enumerate(digits):
            page.write(left + 30 + 60 * slot, 154, digit, SANS, "ms")
        page.grid(range(left, left + 60 * len(digits) + 1, 60), [105, 170])
    for x in (635, 785):
        page.write(x, 154, "/", SANS, "ms")
    assert [blank.text for blank in page.read(engine=only_words).blanks] == ["01/11/2026"]


@needs_fonts
def test_a_name_at_the_top_of_its_comb_is_no_caption():
    page = Page()
    page.write(100, 154, "Surname", SANS)
    for slot, letter in enumerate("HALL"):
        page.write(530 + 60 * slot, 145, letter, SANS, "ms")
    page.grid(range(500, 1101, 60), [105, 190])
    assert [(each.label, each.text) for each in page.read(engine=str).blanks] == [("Surname", "HALL")]
