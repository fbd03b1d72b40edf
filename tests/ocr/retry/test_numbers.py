"""The number reader, on pages that are drawn here and cleaned perfectly."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ImageDraw, ImageFilter, ImageFont

from printed_tables import (
    ARABIC,
    HINDI,
    PITCH,
    SANS,
    SERIF,
    WIDTH,
    Page,
    doubtful,
    needs_fonts,
    only_words,
    rows_of,
    table,
)
from rlplugin.methods.auto.runtime import load
from rlplugin.ocr.retry.numbers import decoding
from rlplugin.ocr.retry.numbers.alphabet import ALPHABET
from rlplugin.ocr.retry.numbers.context import Context, shape_of
from rlplugin.ocr.retry.numbers.network import WEIGHTS
from rlplugin.ocr.retry.numbers.stage import in_reading_order
from rlplugin.ocr.retry.numbers.verdict import in_usual_shape


@needs_fonts
@pytest.mark.parametrize(
    ("language", "font", "text"),
    [
        (
            "eng",
            SERIF,
            "Item|Sum|Day|Share\nRent|-1,204.50|2024-03-17|.25\nTea|(7.10)|17/03/24|12.5%\nInk|$80|9:45|+3",
        ),
        ("eng", SANS, "Depot|May|June|July\nMill|120|-|1\nQuay|-|-|£11\nHill|7|-|€0,5"),
        ("eng", ARABIC, "Task|Ann|Bob|Cyd\nWash|✓|✗|•\nCook|✗|✓|✓\nShop|•|✓|✗"),
        ("hin", HINDI, "गांव|घर|राशि\nरामपुर|१२|१४५०\nदेवगढ़|७|३९६८\nनगर|१०५|२७.५"),
        ("ara", ARABIC, "الصنف|الكمية|السعر\nورق|١٢|٤٥٫٥٠\nحبر|٧|٣٠٠٠\nقلم|١٠|٦٩٨٫٢٥\nمقص|٠|٢٠٢٤"),
        ("fas", ARABIC, "کالا|تعداد|قیمت\nکاغذ|۱۲|۴۵۶۰\nجوهر|۷|۳۵۰۰\nقلم|۴۶|۶۹۸"),
    ],
)
def test_cells_are_read_from_the_ink_in_the_script_that_is_printed(language, font, text):
    rows = rows_of(text)
    reading = table(rows, font, language in ("ara", "fas")).read(language, only_words)
    assert [each.rows for each in reading.tables] == [rows]


@needs_fonts
def test_neighbours_are_parted_where_their_rule_is_gone_and_its_specks_are_no_points():
    page = Page()
    rows = [[f"{9 - y % 2 * 9}.{107 * (x + 2 * y + 1) % 900 + 100}" for x in range(6)] for y in range(7)]
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            page.write(120 + 140 * x - 20 * (x == 3 and y == 2), 150 + 60 * y, text, SANS)
    ImageDraw.Draw(page.writing).ellipse((109, 204, 115, 210), 0)
    page.grid([100, 1000], [100, 540])
    assert sorted(page.read(engine=only_words).text.split()) == sorted(text for row in rows for text in row)


@needs_fonts
def test_a_dash_of_any_length_is_a_dash():
    found = table(rows_of("Depot|May|June\nMill|120|—\nQuay|–|85\nHill|7|30"), SERIF).read(engine=only_words)
    assert {found.tables[0].rows[1][2], found.tables[0].rows[2][1]} <= set("-–—")


@needs_fonts
def test_signs_that_stand_apart_from_their_numbers_stay():
    rows = rows_of("Test|Result|Limit\nLead|< 0.5|10\nZinc|~ 3|- 7\nIron|20 - 25|± 2")
    found = table(rows, SANS).read(engine=lambda text: text if "~" in text else only_words(text))
    assert [[cell.replace(" ", "") for cell in row] for row in found.tables[0].rows] == [
        [cell.replace(" ", "") for cell in row] for row in rows
    ]


@needs_fonts
def test_a_raised_point_is_a_point():
    text = "Day|Dawn|Noon\nMon|9·279|0·311\nTue|9·703|0·742\nWed|9·226|0·231"
    assert table(rows_of(text), SERIF).read(engine=only_words).tables[0].rows == rows_of(
        text.replace("·", ".")
    )


@needs_fonts
def test_the_ink_overrules_an_engine_that_is_sure_of_a_lost_point_sign_or_digit():
    rows = rows_of("Item|Rate|Sum\nRent|1.0|1450\nTea|.25|-3160\nInk|7.1|2710")
    reading = table(rows, SANS).read(
        engine=lambda text: text.replace(".", "").replace("-", "").replace("14", "4")
    )
    assert reading.tables[0].rows == rows


@needs_fonts
def test_words_that_look_like_numbers_stay_words():
    rows = rows_of("Name|Grade|Part\nIll|O|III\nlll|I|OIL\nSOS|B|ISO")
    assert table(rows, SANS).read(engine=str).tables[0].rows == rows


@needs_fonts
@pytest.mark.parametrize("language", ["hin+eng", "eng+hin", "hin"])
def test_tesseract_loses_no_digit_of_a_hindi_table_or_its_caption(language):
    rows = rows_of("गांव|परिवार|राशि\nरामपुर|12|1450\nदेवगढ़|1|3160\nनगर|41|115")
    page = table(rows, HINDI)
    for x, text, font in ((130, "वर्ष", HINDI), (215, "2011", SANS), (335, "में कुल गांव", HINDI)):
        page.write(x, 560, text, font)
    reading = page.read(language)
    assert [row[1:] for row in reading.tables[0].rows[1:]] == [row[1:] for row in rows[1:]]
    assert "2011" in reading.text.splitlines()[-1].split()


@needs_fonts
def test_tesseract_gives_no_letters_for_the_lone_digits_of_an_arabic_table():
    rows = rows_of("الصنف|الكمية|التاريخ\nورق|3|2023/04/17\nحبر|7|2023/05/02\nقلم|1|2023/06/21")
    (found,) = table(rows, ARABIC, right_to_left=True).read("ara").tables
    assert [row[1:] for row in found.rows[1:]] == [row[1:] for row in rows[1:]]


@needs_fonts
def test_only_the_blotted_number_and_the_ink_that_nobody_read_are_doubtful():
    page = table(rows_of("Item|Rate|Note\nRent|12.50|paid\nTea|38.25|late\nInk|47.10|"), SANS)
    ImageDraw.Draw(page.writing).ellipse((494, 280, 520, 318), 0)
    reading = page.read(engine=lambda text: None if text == "late" else text)
    assert doubtful(reading) == [(2, 1), (2, 2)]


@needs_fonts
def test_a_sure_word_whose_box_strays_does_not_hide_the_number_beside_it():
    page = table(rows_of("Place|Count\nBay 4|12\nBay 7|30"), SANS)
    assert page.read(engine=lambda text: text.split()[0]).tables[0].rows[1:] == [
        ["Bay 4", "12"],
        ["Bay 7", "30"],
    ]


@needs_fonts
def test_a_label_stays_whole_where_a_traced_line_has_no_ink():
    page = Page()
    page.write(100, 300, "Amended return", SANS)
    page.grid(range(100, 701, 60), [105, 170])
    page.grid(range(100, 701, 60), [405, 470])
    page.traced = [((x, 105), (x, 470)) for x in (160, 220, 340)]
    assert "Amended return" in page.read().text


@pytest.mark.parametrize(
    ("spelling", "shape"),
    [("-1,234.50%", ".00%"), (".25", ".00"), ("(7,5)", ",0"), ("12", ""), (".9.677", ".0.000")],
)
def test_a_shape_is_what_follows_the_whole_number(spelling, shape):
    assert shape_of(spelling) == shape


def test_the_weights_are_small_and_have_the_alphabet():
    assert Path(WEIGHTS).stat().st_size < 1e6
    assert load(WEIGHTS, True).get_modelmeta().custom_metadata_map["alphabet"] == ALPHABET


@pytest.mark.parametrize(
    ("printed", "read"),
    [("%15", "15%"), ("3.5-", "-3.5"), (".1", "1."), ("(1", "1)"), ("(7)", "(7)"), ("-2", "-2")],
)
def test_signs_among_arabic_words_are_put_in_reading_order(printed, read):
    assert in_reading_order(printed) == read


@given(st.lists(st.tuples(*[st.floats(0.01, 1)] * 3), min_size=1, max_size=5), st.text("01", max_size=3))
def test_a_spelling_is_as_probable_as_all_its_paths(odds, spelling):
    frames = np.zeros((len(odds), len(decoding.SPELLING)))
    frames[:, :3] = odds / np.sum(odds, axis=1, keepdims=True)
    paths = itertools.product(range(3), repeat=len(odds))
    own = (path for path in paths if decoding.best_path(np.eye(3)[list(path)]) == spelling)
    expected = sum(math.prod(frames[range(len(odds)), path]) for path in own)
    assert decoding.probability(spelling, frames) == pytest.approx(expected)


@needs_fonts
def test_an_equals_sign_is_not_two_dashes():
    rows = rows_of("Item|Sign|Sum\nRent|=|120\nTea|-|14\nInk|=|80")
    assert table(rows, SANS).read(engine=lambda text: text).tables[0].rows == rows


@needs_fonts
def test_the_hidden_digits_of_a_card_are_asterisks():
    rows = rows_of("Item|Card\nRent|**** 4417\nTea|**** 1250\nInk|**** 8031")
    assert table(rows, ARABIC).read(engine=only_words).tables[0].rows == rows


@pytest.mark.parametrize(
    ("spelling", "point", "doubted"),
    [("8,823", 0.6, True), ("8,823", 0.99, False), ("8,823", 0.01, False), ("8,82", 0.6, False)],
)
def test_a_sign_that_may_part_thousands_or_decimals_is_doubted(spelling, point, doubted):
    frames = np.zeros((1, len(ALPHABET)))
    frames[0, [ALPHABET.index("٫"), ALPHABET.index("٬")]] = point, 1 - point
    assert decoding.may_be_thousands(spelling, frames) == doubted


@needs_fonts
@pytest.mark.parametrize("room", [8, 14])
def test_a_dash_close_to_the_side_of_its_cell_stays(room):
    page, rows = Page(), rows_of("Stop|Early|Late\nLeeds|—|15:04\nYork|20:44|—\nHull|—|—\nBath|11:07|13:49")
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            page.write(100 + room + WIDTH * x, 154 + PITCH * y, text, SANS)
    page.grid([100 + WIDTH * x for x in range(4)], [100 + PITCH * y for y in range(6)])
    read = page.read(engine=lambda text: text.strip("—")).tables[0].rows
    assert [[cell.replace("–", "—") for cell in row] for row in read] == rows


@needs_fonts
def test_the_end_of_a_broken_rule_is_no_dash():
    page = table(rows_of("Stop|Fare\nLeeds|15\nYork|20\nHull|11"), SANS)
    y, right = 100 + PITCH, 100 + 2 * WIDTH
    page.lines[1] = ((100, y), (100 + WIDTH, y))
    page.write(right + 80, y + 15, "Note", SANS)
    ImageDraw.Draw(page.writing).line((right - 38, y, right - 7, y), 0, 3)
    assert set(page.read(engine=str).text).isdisjoint("-–—")


@needs_fonts
def test_on_a_hindi_page_without_lines_the_engines_numbers_are_doubted():
    page = Page()
    for x, text in enumerate(["वर्ष", "2011", "में"]):
        page.write(100 + 105 * x, 150, text, HINDI)
    words = page.read("hin", lambda text: text.replace("2011", "20")).words
    assert [word.text for word in words if word.doubtful] == ["20"]


@pytest.mark.parametrize(
    ("seen", "printed"),
    [
        ("٤٥٫٥٦١٫٤٦", "٤٥٬٥٦١٫٤٦"),
        ("٨٠,٧٥٢,٤٩", "٨٠,٧٥٢٫٤٩"),
        ("٧٫١٠١٫٢٠٠", "٧٬١٠١٬٢٠٠"),
        ("١٬٢٣٤٫٥٦٧",) * 2,
        ("٢٫٥",) * 2,
    ],
)
def test_an_amount_with_several_separators_tells_thousands_from_decimals(seen, printed):
    frames = np.eye(len(ALPHABET))[[ALPHABET.index(each) for each in "_".join(seen)]]
    assert decoding.as_printed(decoding.spelling_of(seen), decoding.ARABIC, frames) == printed


@needs_fonts
def test_pale_numbers_that_the_engine_misses_are_read():
    rows = rows_of("Item|Posts|Pay\nRent|01|14.10\nTea|02|7.41\nInk|01|11.00")
    page = table(rows, SERIF)
    page.writing = page.writing.filter(ImageFilter.GaussianBlur(1)).point(lambda tone: 170 + tone // 3)
    assert page.read(engine=only_words).tables[0].rows == rows


@pytest.mark.parametrize(
    ("seen", "shape", "printed"),
    [
        ("9.28]", ".000", "9.281"),
        ("0.]193", ".000", "0.193"),
        ("0.120]", ".000", "0.120]"),
        ("[9.28]", ".000", "[9.28]"),
    ],
)
def test_a_bracket_that_nothing_opens_is_a_worn_one_where_its_column_has_a_digit(seen, shape, printed):
    assert in_usual_shape(seen, Context(decoding.WESTERN, True, shape)) == printed


@needs_fonts
def test_a_number_that_the_engine_joined_to_its_unit_keeps_its_point_or_is_doubted():
    rows = rows_of("Item|Weight\nFat|0.6 g\nSalt|1.9 g\nFibre|7.1 g")
    misread = {"0.6 g": "06g", "1.9 g": "1.99", "7.1 g": "7.1g"}
    reading = table(rows, SANS).read(engine=lambda text: misread.get(text, text))
    assert [row[1] for row in reading.tables[0].rows[1::2]] == ["0.6g", "7.1g"]
    assert doubtful(reading) == [(2, 1)]


@needs_fonts
def test_digits_that_are_much_lower_than_the_arabic_words_are_read():
    page = table(rows_of("المدينة|العام\nالرياض|\nالدمام|\nالعراق|"), ARABIC, right_to_left=True)
    years, face = ["١٤٤٥", "١٩٨٧", "١٩٢٣"], ImageFont.truetype(ARABIC, 24)
    for row, year in enumerate(years, 1):
        ImageDraw.Draw(page.writing).text((130, 154 + PITCH * row), year, 0, face, "ls")
    assert [row[1] for row in page.read("ara", only_words).tables[0].rows[1:]] == years


@needs_fonts
def test_narrow_spaces_stay_where_the_engine_is_sure_of_the_groups():
    page = table(rows_of("Name|Phone\nAda|\nBen|2011"), SERIF)
    x = 130 + WIDTH
    for group in ("48", "22", "404"):
        page.write(x, 154 + PITCH, group, SERIF)
        x = page.words[-1].box.right + 7
    assert page.read(engine=str).tables[0].rows[1][1] == "48 22 404"


@needs_fonts
def test_a_number_that_opens_with_a_closing_bracket_is_doubted():
    rows = rows_of("Item|Sum\nRent|)204\nTea|(204)\nInk|204")
    assert doubtful(table(rows, SANS).read()) == [(1, 1)]


@needs_fonts
def test_a_number_keeps_a_thin_opening_bracket_that_only_the_engine_saw():
    rows = rows_of("Item|Sum\nRent|204]\nTea|317\nInk|558")
    reading = table(rows, SANS).read(engine=lambda text: text.replace("204]", "[204]"))
    assert reading.tables[0].rows[1][1] == "[204]"


@needs_fonts
def test_a_very_long_number_stays_in_one_piece():
    page, digits = Page(), "1234567890" * 5 + "1234"
    for row, text in enumerate(["Serial", digits, "204", "317"]):
        page.write(60, 154 + PITCH * row, text, SERIF)
    page.grid([40, 1560], [100 + PITCH * row for row in range(5)])
    assert digits in page.read(engine=str).text
