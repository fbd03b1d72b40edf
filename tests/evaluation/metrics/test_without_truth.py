"""What is judged of a page that has no ground truth."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from pages import written_page
from rlplugin.evaluation.metrics.changes import lacking
from rlplugin.evaluation.metrics.coverage import unread_share
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.reading import Box, Reading, Word


def row(text, top=0, confidence=95):
    """Words that share 200 pixels equally."""
    words = text.split()
    step = 200 // max(1, len(words))
    return [
        Word(word, Box(n * step, top, (n + 1) * step - 2, top + 20), confidence)
        for n, word in enumerate(words)
    ]


@pytest.mark.parametrize(
    ("before", "after", "lost", "won"),
    [
        ("- 310", "310", ["-"], []),
        ("Bay 4 - Lot", "Bay Lot", ["4", "-"], []),
        ("Amended return", "Am ended retu", ["Amended", "return"], []),
        ("1 2 3", "123", [], ["123"]),
        ("| Item| ___ Total.....", "Item Total", [], []),
        ("1.0 -5", "10 5", ["1.0", "-5"], ["10"]),
    ],
)
def test_words_lost_and_won(before, after, lost, won):
    assert (lacking(row(before), row(after)), lacking(row(after), row(before))) == (lost, won)


def test_an_unsure_word_is_neither_lost_nor_won_by_growing_sure():
    assert lacking(row("one two", confidence=40), []) == [] == lacking(row("one"), row("one", confidence=40))


@given(st.lists(st.tuples(st.sampled_from(["4", "-", "44", "Lot"]), st.booleans()), max_size=12))
def test_every_dropped_word_is_lost_whatever_other_rows_say(rows):
    before = [row(text, 30 * n)[0] for n, (text, _) in enumerate(rows)]
    after = [word for word, (_, kept) in zip(before, rows, strict=True) if kept]
    assert lacking(before, after) == [text for text, kept in rows if not kept]


def test_ink_is_unread_until_words_account_for_it():
    page, nothing = written_page(), Reading(box=Box(0, 0, 900, 400))
    assert unread_share(page, nothing) == 1 and unread_share(page, tesseract.read(page, "eng")) < 0.4
    assert unread_share(Image.new("L", page.size, 200), nothing) == 0
