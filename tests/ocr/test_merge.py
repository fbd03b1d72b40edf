from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlplugin.ocr.engines import hocr
from rlplugin.ocr.engines.passes import Reader, Readings
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.formats import hocr_document
from rlplugin.ocr.layout.prose_order import in_engines_order
from rlplugin.ocr.merge import merging
from rlplugin.ocr.merge.contest import contest, with_usual_spellings
from rlplugin.ocr.merge.whole import prefers_raw
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word
from rlplugin.removal.cleaned_page import CleanedPage

NOTHING_ERASED = np.zeros((1000, 1000), bool)


def word(text, column, row, confidence=90, columns=1):
    return Word(text, Box(100 * column, 50 * row, 100 * (column + columns) - 20, 50 * row + 30), confidence)


def reading(*lines, right_to_left=False):
    paragraph = Paragraph(0, right_to_left)
    return Reading(
        tuple(
            TextLine(tuple(line), Box.around(each.box for each in line), paragraph) for line in lines if line
        ),
        Box(0, 0, 1000, 1000),
    )


def page(text, **more):
    """Rows of `word` or `word:confidence` on a grid, where `.` is an empty place."""
    rows = [
        [
            word(cell.partition(":")[0], column, row, int(cell.partition(":")[2] or 90))
            for column, cell in enumerate(line.split())
            if cell != "."
        ]
        for row, line in enumerate(text.split("/"))
    ]
    return reading(*(row[::-1] if more.get("right_to_left") else row for row in rows), **more)


def drafted(cleaned, raw, erased, montage=None):
    draft = merging.merge(Readings(raw, cleaned), CleanedPage(None, None, erased, (), "form"), Reader(None))
    if montage is not None:
        draft, offered = draft.hearing("montage", tidied(montage))
        draft = contest(with_usual_spellings(draft, offered), offered, 0, 30)
    return draft


def merge(cleaned, raw, erased, montage=None, form=False):
    draft = drafted(cleaned, raw, erased, montage)
    return in_engines_order([token.word for token in draft.tokens], draft, not form)


def merged(cleaned, raw, montage=None, erased=NOTHING_ERASED, **more):
    readings = (page(each) if isinstance(each, str) else each for each in (cleaned, raw, montage))
    cleaned, raw, montage = readings
    return " / ".join(merge(cleaned, raw, erased, montage, **more).text.splitlines())


@pytest.mark.parametrize(
    ("cleaned", "raw", "expected"),
    [
        ("one two", "one two", "one two"),
        ("one tvvo:40", "one two", "one two"),
        ("one two:85", "one twa:78", "one two"),
        ("one Brown:70", "one Brovn:92", "one Brown"),
        ("one Brovn:92", "one Brown:70", "one Brown"),
        ("one two:10", "one twa:20", "one two"),
        ("one two:50", "one _two_", "one two"),
        ("one . three", "one two three", "one two three"),
        ("one . three", "one two:50 three", "one two three"),
        ("one . three", "one - three", "one - three"),
        ("one / / three", "one / two / three", "one / two / three"),
        ("/ two", "one", "one / two"),
        ("", "one two", "one two"),
        ("one it:5", "", "one it"),
        ("very very", "very very", "very very"),
    ],
)
def test_two_readings(cleaned, raw, expected):
    assert merged(cleaned, raw) == expected


@pytest.mark.parametrize(
    ("cleaned", "raw", "montage", "expected"),
    [
        ("sum 1B:80", "sum 18:70", "sum 18:70", "sum 18"),
        ("sum .", "sum 18:62", "sum 18:62", "sum 18"),
        ("sum 18.", "sum 18", "sum 18", "sum 18"),
        ("sum 18:30", "sum 18:30", "sum", "sum 18"),
        ("sum eighleen:50", "sum", "sum", "sum eighleen"),
        ("sum eighleen:30", "sum", "sum", "sum eighleen"),
        ("sum eighleen:30", "sum eighleen:30", "sum", "sum eighleen"),
    ],
)
def test_three_readings_vote(cleaned, raw, montage, expected):
    assert merged(cleaned, raw, montage) == expected


def test_a_raw_word_must_be_surer_where_a_line_ran_through_it():
    assert merged("two:85", "twa:92") == "twa"
    assert merged("two:85", "twa:92", erased=np.eye(1000, dtype=bool)) == "two"


def test_words_that_were_run_together_are_replaced_as_one():
    assert merged(reading([word("onetvvo", 0, 0, 30, columns=2)]), "one two") == "one two"
    assert merged("on:30 e:30", reading([word("one", 0, 0, columns=2)])) == "one"


def test_right_to_left_order_with_a_latin_phrase():
    cleaned = page("الدفتر . . في . كتب", right_to_left=True)
    raw = page(". New York . الطالب .", right_to_left=True)
    assert merged(cleaned, raw) == "كتب الطالب في New York الدفتر"


def test_a_stray_box_neither_repeats_nor_moves_its_word():
    strayed = reading([word("दूर", 0, 0), Word("से", Box(215, 0, 230, 30), 90), word("लोग", 2, 0)])
    assert merged(strayed, "दूर से लोग आए") == "दूर से लोग आए"
    run_on = reading([word("Amt", 0, 0, columns=3), word("of", 1, 0), word("Chanqe", 2, 0, 30)])
    assert merged(run_on, "Amt of Change") == "Amt of Change"


def test_a_row_that_was_read_twice_is_delivered_once():
    twice = reading(*([word("one", 0, 0), word("two", 1, 0)] for _ in range(2)))
    assert merged("", twice) == "one two"


def test_a_table_is_read_by_rows_as_with_its_borders():
    by_columns = reading(
        *([word(text, *place)] for text, place in zip("acbd", np.ndindex(2, 2), strict=True))
    )
    assert merged(by_columns, "a b / c d", form=True) == "a b / c d"
    assert merged(by_columns, "a", form=True) == "a / c / b / d"


def test_the_end_of_a_row_that_passed_for_a_column_goes_back_to_its_row():
    first, end, second = [word("Born", 0, 0), word("on", 1, 0)], [word("Monday", 2, 0)], [word("Place", 0, 1)]
    blocks = enumerate([first, second, end])
    cleaned = Reading(
        tuple(TextLine(tuple(each), Box.around(w.box for w in each), Paragraph(n)) for n, each in blocks)
    )
    junk = [word(text, column, 1, 0) for column, text in enumerate(["iii", "cvt", "csc"], 1)]
    raw = reading(*([replace(each) for each in row] for row in (first + end, second + junk)))
    assert merge(cleaned, raw, NOTHING_ERASED).text.split()[:4] == ["Born", "on", "Monday", "Place"]


def test_a_garbled_raw_reading_does_not_set_the_order():
    garbled = page("a:20 6:20 / e:20 cl:20")
    upside_down = reading(*(line.words for line in garbled.lines[::-1]))
    assert merged("a b / c d", upside_down, form=True) == "a b / c d"


def test_rows_that_the_raw_reading_took_for_one_stay_apart():
    tall = reading([Word("Wm", Box(100 * column, 0, 100 * column + 80, 80), 10) for column in range(2)])
    assert merged("a b / c d", tall, form=True) == "a b / c d"


@pytest.mark.parametrize(
    ("cleaned", "raw", "expected"),
    [
        (page("one two"), page("one two"), False),
        (page("one two"), page("one two 3"), True),
        (page("one two"), page("one two x:10 y:10 z"), False),
        (Reading.from_text("one two"), Reading.from_text("o-n-e tW0 ~~ |"), False),
        (Reading.from_text("one"), Reading.from_text("one two"), True),
    ],
)
def test_the_better_whole_reading(cleaned, raw, expected):
    assert prefers_raw(cleaned, raw) == expected


GRIDS = st.lists(st.lists(st.none() | st.integers(0, 99), min_size=4, max_size=4), min_size=3, max_size=3)


@settings(max_examples=200)
@given(GRIDS, GRIDS, GRIDS, st.booleans(), st.booleans())
def test_every_word_comes_once_and_each_line_in_order(cleaned, raw, montage, form, right_to_left):
    def partial_reading(grid):
        rows = [
            [word(f"000{y}{x}", x, y, sure) for x, sure in enumerate(row) if sure is not None]
            for y, row in enumerate(grid)
        ]
        return reading(*(row[::-1] if right_to_left else row for row in rows), right_to_left=right_to_left)

    cleaned, raw, montage = map(partial_reading, (cleaned, raw, montage))
    result = merge(cleaned, raw, NOTHING_ERASED, montage, form=form)
    texts = result.text.split()
    assert {each.text for each in cleaned.words} <= set(texts)
    assert texts == sorted(
        set(texts), key=lambda text: (text[3], -int(text[4]) if right_to_left else int(text[4]))
    )


@given(st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1), st.booleans())
def test_hocr_gives_back_what_was_written(text, right_to_left):
    line = TextLine(
        (word(text, 1, 2),), Box(100, 100, 180, 130), Paragraph(0, right_to_left, "eng"), (0.0, 125.0)
    )
    (back,) = hocr.parse(hocr_document.of_reading(Reading((line,), Box(0, 0, 500, 500), 300))).lines
    assert (back.box, back.paragraph, back.baseline) == (line.box, line.paragraph, line.baseline)
    assert [(each.text, each.box, each.confidence) for each in back.words] == [(text, line.box, 90)]


def test_an_empty_hocr_file_is_no_reading():
    assert hocr.parse("") is None


ANY_WORD = st.builds(
    Word,
    st.sampled_from(["a", "a.", "|", "كتب", "word"]),
    st.builds(Box, *[st.integers(-5, 60)] * 4),
    st.integers(0, 100),
)
ANY_LINE = st.builds(
    TextLine, st.lists(ANY_WORD, min_size=1, max_size=3).map(tuple), angle=st.sampled_from([0, 90, 180])
)
ANY_READING = st.lists(ANY_LINE, max_size=3).map(tuple).map(Reading)


@given(ANY_READING, ANY_READING, st.none() | ANY_READING, st.booleans())
def test_any_boxes_give_only_words_that_were_read(cleaned, raw, montage, form):
    offered = Counter(each.text for one in (cleaned, raw, montage or Reading()) for each in one.words)
    assert Counter(merge(cleaned, raw, NOTHING_ERASED, montage, form=form).text.split()) <= offered


@given(ANY_READING, ANY_READING, st.none() | ANY_READING)
def test_every_word_is_chosen_or_votes_or_went_for_a_reason(cleaned, raw, montage):
    draft = drafted(cleaned, raw, np.eye(1000, dtype=bool), montage)
    known = [*draft.tokens, *(token for token, _ in draft.dropped)]
    accounted = {(word.text, word.box) for token in known for word in (token.word, *token.votes)}
    assert {(word.text, word.box) for each in draft.readings.values() for word in each.words} <= accounted


def test_words_carry_no_direction_marks():
    line = TextLine((word("\u200eISO\u200f", 0, 0), word("\u200f", 1, 0)))
    back = hocr.parse(hocr_document.of_reading(Reading((line,))), "\u200eISO\u200f\n")
    assert ([each.text for each in back.words], back.text) == (["ISO"], "ISO\n")


def test_a_row_that_the_rule_cut_in_two_does_not_outweigh_its_cleaned_reading():
    upper, lower = [word("लोगआए", 0, 0, 72, columns=2)], [word("लाग", 0, 0, 88), word("जाए", 1, 0, 56)]
    assert merged("लोग:96 आए:93", reading(upper, lower)) == "लोग आए"


def test_a_raw_word_that_swallows_its_neighbours_does_not_repeat_them():
    raw = [word("माँनैबाजारसेताजेफल", 0, 0, 72, columns=6), word("नेबाजारसे", 0, 0, 90, columns=4)]
    raw += [word("ताजे", 4, 0, 96), word("फल", 5, 0, 96)]
    assert merged("माँ:96 ने:96 बाजार:96 से:96 ताजे:96 फल:96", reading(raw)) == "माँ ने बाजार से ताजे फल"


def test_a_known_word_does_not_displace_a_longer_one_that_holds_it():
    whole = reading([word("1-plotA&B", 0, 0, 45, columns=4)])
    assert merged(whole, whole, reading([word("plot", 1, 0, 96, columns=2)])) == "1-plotA&B"


def test_a_sign_that_two_readings_part_from_its_number_stays_beside_it():
    cleaned, raw = (reading([word(text, 0, 0, 60, columns=2)]) for text in ("-0.5", "0.5"))
    assert sorted(merged(cleaned, raw, "-:92 0.5:89").split()) == ["-", "0.5"]
