from itertools import pairwise

import pytest

from rlplugin import Line
from sketches import delivered, read, sketch


def marked(reading):
    return (
        [word.text for word in reading.words if word.struck],
        [word.text for word in reading.words if word.underlined],
    )


@pytest.mark.parametrize("degrees", [0, 2])
def test_struck_and_underlined_words(degrees):
    reading = read("we ~happily pay~ *owe* the sum\nof ~120~ *90* pounds", degrees=degrees)
    assert tuple(map(sorted, marked(reading))) == (["120", "happily", "pay"], ["90", "owe"])
    assert not reading.blanks
    assert not set("~*_") & set(reading.text)


def test_marks_inside_a_table_cut_no_rows():
    reading = read("""
        +---------+-----------------+
        | *Item*  | Price           |
        +---------+-----------------+
        | Tea     | ~2.90~ 2.40     |
        +---------+-----------------+""")
    assert marked(reading) == (["2.90"], ["Item"])
    assert reading.tables[0].rows == [["Item", "Price"], ["Tea", "2.90 2.40"]]


@pytest.mark.parametrize("y", [200, 211])
@pytest.mark.parametrize("kind", ["ruling", "form", "underline"])
def test_a_rule_that_runs_on_past_the_words_marks_nothing(kind, y):
    _, reading = sketch("some words on a rule")
    assert marked(delivered([Line(((100, y), (900, y)), 2, kind)], reading)) == ([], [])


def test_a_border_that_touches_its_words_marks_nothing():
    _, reading = sketch("tight")
    corners = [(198, 186), (253, 186), (253, 208), (198, 208), (198, 186)]
    box = [Line(ends, 2, "form") for ends in pairwise(corners)]
    assert marked(delivered(box, reading)) == ([], [])


def test_blanks_are_listed_with_what_is_written_on_them():
    reading = read("""
        Name ____Ada________

        Town _______________


                 +--------------+
        Postcode | LS1 4AP      |
                 +--------------+""")
    assert [blank.text for blank in reading.blanks] == ["Ada", "", "LS1 4AP"]
    assert [row for row in reading.text.splitlines() if row] == ["Name Ada", "Town", "Postcode LS1 4AP"]
    assert marked(reading) == ([], [])


def test_a_leader_leads_to_its_figure_and_is_no_blank():
    reading = read("The first part ............ 1\nThe second part ........... 27")
    assert [row for row in reading.text.splitlines() if row] == ["The first part 1", "The second part 27"]
    assert not reading.blanks


def test_a_divider_is_no_blank():
    assert not read("Some words above the rule\n-------------------------\nand some words below it").blanks


def test_a_combs_characters_are_one_value_without_a_montage_too():
    reading = read("""
               +---+---+---+---+
        Number | 4 | 0 | 7 | 1 |
               +---+---+---+---+""")
    assert [blank.text for blank in reading.blanks] == ["4071"]
    assert reading.text == "Number 4071\n"


def labelled(art):
    return [(blank.label, blank.text) for blank in read(art).blanks]


def test_a_field_has_the_label_before_it_in_it_above_it_or_below_it():
    assert labelled("Date of birth: _1/2/1990_______") == [("Date of birth", "1/2/1990")]
    assert labelled("+----------------+\n| Last name      |\n|   Lovelace     |\n+----------------+") == [
        ("Last name", "Lovelace")
    ]
    assert labelled("Town\n+------------+\n| Leeds      |\n+------------+") == [("Town", "Leeds")]
    assert labelled("Signed at the office on the day below\n\n______________\nSignature") == [
        ("Signature", "")
    ]


def test_a_heading_is_no_field():
    prose = "\n\n\nSome words of prose make this page wider than its heading is"
    assert not labelled("+-----------+\n| Part One  |\n+-----------+" + prose)
    assert not labelled("_Summary________" + prose)


def test_a_line_in_a_box_is_one_field():
    assert labelled("""
             +----------------+
        Name | __Ada_________ |
             +----------------+""") == [("Name", "Ada")]
