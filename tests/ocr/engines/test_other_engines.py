import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rlplugin import Word
from rlplugin.ocr.engines.contract import as_reading
from sketches import delivered

SIZE = (400, 300)


def row(*words, top=10):
    """Each word is a text and its confidence."""
    return [
        Word(text, (50 * n, top, 50 * n + 40, top + 20), rating) for n, (text, rating) in enumerate(words)
    ]


def test_loose_words_make_rows_and_paragraphs():
    words = row(("a", 9), ("b", 9)) + row(("c", 9), top=35) + row(("d", 9), top=120)
    assert as_reading(words, SIZE).text == "a b\nc\n\nd\n"


def test_a_whole_row_is_cut_into_words_from_its_own_end():
    latin, arabic = (as_reading([Word(text, (0, 0, 70, 9))], SIZE) for text in ("one two", "قال لها"))
    assert [word.box for word in latin.words] == [(0, 0, 30, 9), (40, 0, 70, 9)]
    assert [word.box for word in arabic.words] == [(40, 0, 70, 9), (0, 0, 30, 9)]
    assert arabic.lines[0].paragraph.right_to_left


def test_numpy_numbers_become_plain_ones_inside_the_image():
    (word,) = as_reading([Word("a", np.float32([-3, 1.6, 999, 20]), np.float32(50))], SIZE).words
    assert repr((*word.box, word.confidence)) == "(0, 2, 400, 20, 50.0)"


words = st.builds(
    lambda text, x, y, rating: Word(text, (x, y, x + 40, y + 20), rating),
    st.text("ab لا\t\n", max_size=6),
    st.integers(0, 350),
    st.integers(0, 270),
    st.floats(0, 100),
)


@given(st.lists(words | st.lists(words, max_size=3), max_size=8))
def test_no_word_is_lost_or_moved_in_the_order(answer):
    given_words = [word for item in answer for word in (item if isinstance(item, list) else [item])]
    assert as_reading(answer, SIZE).text.split() == " ".join(word.text for word in given_words).split()


def merged(cleaned, raw, erased_up_to):
    cleaned, raw = as_reading(cleaned, SIZE), as_reading(raw, SIZE)
    return delivered([], cleaned, False, raw, (0, 20, erased_up_to, 21), merge="confidence").text.split()


def test_the_surer_word_wins_near_a_line_and_the_raw_one_away_from_it():
    cleaned = row(("one", 99), ("tvo", 60), ("thr", 99))
    raw = row(("ore", 70), ("two", 90), ("three", 95))
    assert merged(cleaned, raw, erased_up_to=80) == ["one", "two", "three"]


def test_a_word_that_cleaning_lost_comes_back_but_a_piece_of_line_does_not():
    raw = row(("one", 99), ("two", 95), ("---", 99), ("l", 60))
    assert merged(row(("one", 99)), raw, erased_up_to=400) == ["one", "two"]


def test_without_confidences_the_better_reading_is_taken_whole():
    assert merged(row(("o|e", None)), row(("one", None), ("two", None)), erased_up_to=400) == ["one", "two"]
