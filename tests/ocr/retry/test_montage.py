"""A page is read again only as far as it needs."""

from dataclasses import replace

import pytest

from printed_tables import SANS, needs_fonts, rows_of, table


@needs_fonts
@pytest.mark.parametrize(("word", "read_again"), [("Garden", False), ("Gardcn", True)])
def test_a_fair_reading_that_is_a_word_of_the_language_needs_no_montage(word, read_again):
    page = table(rows_of("Place|Count\nGarden|12\nKitchen|30"), SANS)
    page.words = [replace(each, confidence=70) if each.text == "Garden" else each for each in page.words]
    page.read(engine=lambda text: text.replace("Garden", word))
    assert ("montage" in page.passes) == read_again
