"""What Tesseract gets wrong in Hindi words and codes is mended from the ink."""

import pytest

from printed_tables import HINDI, PITCH, SANS, WIDTH, needs_fonts, rows_of, table


@needs_fonts
def test_the_digits_inside_a_hindi_word_are_mended():
    rows = rows_of("कक्षा|छात्र\n११वीं|४०\n१२वीं|३५")
    found = table(rows, HINDI).read("hin", lambda text: text.removeprefix("१"))
    assert found.tables[0].rows == rows


@needs_fonts
def test_a_code_on_a_hindi_page_gets_the_ones_that_the_engine_lost():
    page = table(rows_of("नाम|कार्ड\nराम|XKZ1598234\nसीता|XKZ4281604\nगीता|XKZ6899174"), HINDI)
    misread = {"XKZ1598234": "XKZ598234", "XKZ4281604": "XKZ428i604", "XKZ6899174": "XKZ689974"}
    reading = page.read("hin+eng", lambda text: misread.get(text, text))
    assert [row[1] for row in reading.tables[0].rows[1:]] == list(misread)


@needs_fonts
def test_a_one_that_was_read_as_a_capital_of_its_code_is_not_given_twice():
    page = table(rows_of("नाम|कार्ड\nराम|XKZ1598234\nसीता|XKZ1281604\nगीता|XKZ6899174"), HINDI)
    reading = page.read("hin+eng", lambda text: text.replace("Z1", "ZI"))
    assert [row[1] for row in reading.tables[0].rows[1:]] == ["XKZ1598234", "XKZ1281604", "XKZ6899174"]


@needs_fonts
def test_a_reference_that_the_engine_cut_up_gets_its_ones():
    page = table(rows_of("नाम|आदेश\nराम|\nसीता|2011"), HINDI)
    x = 130 + WIDTH
    for text, font in [("45/", SANS), ("1986/", SANS), ("21-", SANS), ("बकम", HINDI)]:
        page.write(x, 154 + PITCH, text, font)
        x = page.words[-1].box.right
    misread = {"1986/": "986/", "21-": "27-"}
    reading = page.read("hin+eng", lambda text: misread.get(text, text))
    assert reading.tables[0].rows[1][1].replace(" ", "") == "45/1986/21-बकम"


@needs_fonts
def test_a_word_with_a_headline_is_not_latin_however_sure_the_engine_is():
    rows = rows_of("राज्य|Count\nकेरल|12\nमहाराष्ट्र|30\nगुजरात|Nil")
    reading = table(rows, HINDI).read("hin+eng", lambda text: text.replace("केरल", "Wheat"), real=["unmixed"])
    assert reading.tables[0].rows == rows


@needs_fonts
@pytest.mark.parametrize(("read", "delivered"), [("'फल", "फल"), ("'फल'", "'फल'")])
def test_an_opening_quote_that_nothing_closes_is_the_start_of_a_headline(read, delivered):
    page = table(rows_of("नाम|दाम\nफल|12\nदूध|30"), HINDI)
    reading = page.read("hin", lambda text: text.replace("फल", read))
    assert reading.tables[0].rows[1][0] == delivered


@needs_fonts
def test_an_opening_quote_with_ink_of_its_own_stays_though_nothing_closes_it():
    rows = rows_of("नाम|दाम\n‘फल|12\nदूध|30")
    assert table(rows, HINDI).read("hin", str).tables[0].rows == rows
