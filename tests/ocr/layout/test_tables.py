import re
import sys
import textwrap
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlplugin import Line
from rlplugin.ocr.reading import Box, Reading, TextLine, Word
from sketches import delivered, read, sketch

PRICES = [
    ["Item", "Qty", "Price"],
    ["Green tea", "2", "2.40"],
    ["Milk", "", "1.10"],
    ["Rye bread", "1", "3.05"],
]
STYLES = {
    "full grid": """
        +-----------+------+--------+
        | Item      | Qty  | Price  |
        +-----------+------+--------+
        | Green tea |    2 |   2.40 |
        +-----------+------+--------+
        | Milk      |      |   1.10 |
        +-----------+------+--------+
        | Rye bread |    1 |   3.05 |
        +-----------+------+--------+""",
    "open sides": """
          Item      | Qty  | Price
        ------------+------+---------
          Green tea |    2 |   2.40
        ------------+------+---------
          Milk      |      |   1.10
        ------------+------+---------
          Rye bread |    1 |   3.05""",
    "no rules between rows": """
        +-----------+------+--------+
        | Item      | Qty  | Price  |
        +-----------+------+--------+
        | Green tea |    2 |   2.40 |
        | Milk      |      |   1.10 |
        | Rye bread |    1 |   3.05 |
        +-----------+------+--------+""",
    "level rules only": """
        -----------------------------
          Item         Qty    Price
        -----------------------------
          Green tea      2     2.40
          Milk                 1.10
          Rye bread      1     3.05
        -----------------------------""",
    "one rule": """
          Item         Qty    Price
        -----------------------------
          Green tea      2     2.40
          Milk                 1.10
          Rye bread      1     3.05""",
    "underlined headings": """
         *Item*       *Qty*  *Price*
          Green tea      2     2.40
          Milk                 1.10
          Rye bread      1     3.05""",
    "only the numbers are boxed": """
                    +------+--------+
          Item      | Qty  | Price  |
                    +------+--------+
          Green tea |    2 |   2.40 |
                    +------+--------+
          Milk      |      |   1.10 |
                    +------+--------+
          Rye bread |    1 |   3.05 |
                    +------+--------+""",
}


def tables(art, **how):
    return [table.rows for table in read(art, **how).tables]


@pytest.mark.parametrize("degrees", [0, 3, -2])
@pytest.mark.parametrize("style", STYLES)
def test_each_style_of_table_is_read_by_rows(style, degrees):
    reading = read(STYLES[style], degrees=degrees)
    assert [table.rows for table in reading.tables] == [PRICES]
    assert reading.text == "Item Qty Price\nGreen tea 2 2.40\nMilk 1.10\nRye bread 1 3.05\n"
    assert not reading.blanks


@pytest.mark.parametrize("style", STYLES)
def test_arabic_rows_run_from_the_right(style):
    names = {"Item": "صنفا", "Qty": "عدد", "Price": "السعر", "Green": "الشاي", "tea": "حار", "Milk": "حليب"}
    names |= {"Rye": "خبز", "bread": "القمح"}
    art, expected = STYLES[style], repr(PRICES)
    for english, arabic in names.items():
        art, expected = art.replace(english, arabic), expected.replace(english, arabic)
    (table,) = read(art, mirrored=True, degrees=1).tables
    assert repr(table.rows) == expected
    assert table.right_to_left and table.cells[0].box.left > table.cells[1].box.left


def test_cells_that_span_have_their_text_in_the_first_place():
    (table,) = read("""
        +----------+---------------+
        | Country  |  Goods sold   |
        |          +-------+-------+
        |          | 2020  | 2021  |
        +----------+-------+-------+
        | United   |    10 |    11 |
        | states   +-------+-------+
        |          |    12 |    13 |
        +----------+-------+-------+""").tables
    assert table.rows == [
        ["Country", "Goods sold", ""],
        ["", "2020", "2021"],
        ["United states", "10", "11"],
        ["", "12", "13"],
    ]
    spans = {cell.text: (cell.row_span, cell.column_span) for cell in table.cells}
    assert (spans["Country"], spans["Goods sold"], spans["United states"]) == ((2, 1), (1, 2), (2, 1))


def test_a_cell_of_several_lines_stays_in_one_piece():
    ruled = read("""
        +---------------+--------------------+
        | Term          | Meaning            |
        +---------------+--------------------+
        | Net present   | What future income |
        | value         | is worth today     |
        +---------------+--------------------+""")
    assert ruled.text == "Term Meaning\nNet present value What future income is worth today\n"
    assert tables("""
        ----------------------------------------
         Group                     Men    Women
        ----------------------------------------
         Employed
          Full time                 10       11
          Part time, with a
          second job                12       13
          On leave or away from     14       15
          work
        ----------------------------------------""")[0][1:] == [
        ["Employed", "", ""],
        ["Full time", "10", "11"],
        ["Part time, with a second job", "12", "13"],
        ["On leave or away from work", "14", "15"],
    ]


def test_a_table_of_words_with_three_rules():
    assert tables("""
        ------------------------------
         Name       Town       Trade
        ------------------------------
         Ada        Leeds      Smith
         Ben        York       Baker
        ------------------------------""") == [
        [["Name", "Town", "Trade"], ["Ada", "Leeds", "Smith"], ["Ben", "York", "Baker"]]
    ]


def test_a_receipt_keeps_each_price_with_its_item():
    text = read("""
                CORNER SHOP
        ---------------------------
        GREEN TEA              2.40
        RYE BREAD              3.05
          2 AT 0.55
        MILK                   1.10
        ---------------------------
        TOTAL                  6.55
        CASH                  10.00

             THANK YOU""").text
    assert [row for row in text.splitlines() if row] == [
        "CORNER SHOP",
        "GREEN TEA 2.40",
        "RYE BREAD 3.05",
        "2 AT 0.55",
        "MILK 1.10",
        "TOTAL 6.55",
        "CASH 10.00",
        "THANK YOU",
    ]


def test_two_tables_keep_their_places_in_the_prose():
    reading = read("""
        The first of the tables has the prices.
        ---------------------------------------
        Tea                 2              2.40
        Milk                1              1.10
        ---------------------------------------
        Some words of prose stand between them,
        and the second of them has the weights.
        ---------------------------------------
        Tea                                 250
        Milk                                900
        ---------------------------------------
        That is all that there is to say of it.""")
    assert [len(table.rows[0]) for table in reading.tables] == [3, 2]
    assert [row.split()[0] for row in reading.text.splitlines() if row] == (
        ["The", "Tea", "Milk", "Some", "and", "Tea", "Milk", "That"]
    )


@pytest.mark.parametrize(
    ("art", "kind"),
    [
        (
            """
            +--------------------------------+
            | A frame around a few lines of  |
            | prose does not make a table.   |
            +--------------------------------+""",
            "form",
        ),
        (
            """
            ------------------------------------------------------------
            Two columns of prose lie       and the second one goes on
            between the rule under the     where the first one ended,
            page's head and the rule       as the engine has it, down
            above its foot, and so on      to the foot of the page.
            ------------------------------------------------------------""",
            "form",
        ),
        (
            """
            +---------------------------+----------------------------+
            | Two columns of prose lie  | and the second one goes on |
            | in one frame with a rule  | where the first one ended, |
            | between them, and so on   | down to the frame's foot.  |
            +---------------------------+----------------------------+""",
            "form",
        ),
        (
            """
                |
            ----+-----------------------------
             1. | Ruled paper has a margin
            ----+-----------------------------
                | and the notes run on
            ----+-----------------------------
             2. | with numbers beside them
            ----+-----------------------------
                |""",
            "ruling",
        ),
    ],
)
def test_what_is_no_table_keeps_the_engines_order(art, kind):
    lines, reading = sketch(art, kind=kind)
    result = delivered(lines, reading)
    assert (result.tables, result.blanks, result.words) == ((), (), reading.words)


@pytest.mark.parametrize("headed", [True, False])
def test_columns_that_never_share_a_row_stay_apart(headed):
    rows = ["Date    Details      Debit    Credit   Balance"] * headed + [
        "1 May   Transfer              900.00    950.00",
        "2 May   Cash         20.00              930.00",
        "3 May   Transfer              100.00   1030.00",
        "4 May   Cash         30.00             1000.00",
    ]
    (table,) = tables("\n".join(["-" * 46, *rows, "-" * 46]))
    assert [row[2:4] for row in table[-2:]] == [["", "100.00"], ["30.00", ""]]


def test_a_column_with_one_entry_is_known_by_its_heading():
    (table,) = tables("""
        ----------------------------------
        Item      Qty    Discount    Price
        ----------------------------------
        Tea         2                 2.40
        Milk        1          5%     1.10
        Bread       3                 3.05
        ----------------------------------""")
    assert table[:3] == [
        ["Item", "Qty", "Discount", "Price"],
        ["Tea", "2", "", "2.40"],
        ["Milk", "1", "5%", "1.10"],
    ]


def test_a_fully_ruled_row_is_one_row():
    assert tables("""
        +--------------+-------------+
        | Maker        | Goods       |
        +--------------+-------------+
        | North Sea    | Oak boards  |
        | Timber       | Pine beams  |
        +--------------+-------------+
        | Green Field  | Apple trees |
        | Nursery      | Rose bushes |
        +--------------+-------------+""")[0][1:] == [
        ["North Sea Timber", "Oak boards Pine beams"],
        ["Green Field Nursery", "Apple trees Rose bushes"],
    ]


def test_a_headline_is_no_edge_of_a_tint():
    lines, reading = sketch("""
        +------------+--------+
        | योजना        | राशि     |
        +------------+--------+
        | किसानसहायता   | 2500   |
        | ग्रामीणआवास   |        |
        +------------+--------+""")
    left, top, right, _ = next(word.box for word in reading.words if word.text == "ग्रामीणआवास")
    headline = Line(((left + 40, top + 3), (right, top + 3)), 2, "shading")
    assert len(delivered([*lines, headline], reading).tables[0].rows) == 2


def test_a_grid_of_mostly_empty_cells_is_a_table():
    rule = "+--------+------+------+\n"
    rows = [
        "| Cost   | 2023 | 2024 |\n",
        *(f"| {name} |      |      |\n" for name in ["Travel", "Office"] * 3),
    ]
    (table,) = tables(rule + rule.join(rows) + rule)
    assert (len(table), table[1]) == (7, ["Travel", "", ""])


def test_columns_of_numbers_need_no_line_and_keep_distant_headings():
    lines, reading = sketch("""
        Thank you for the order that you placed with us.

        Goods           Unit    Qty    Amount
                        cost


        Green tea       1.20      2      2.40

        Rye bread       3.05      1      3.05""")
    (table,) = delivered(lines, reading, erased=(0, 0, 0, 0)).tables
    assert [" ".join(column).split() for column in zip(*table.rows, strict=True)][1:] == [
        ["Unit", "cost", "1.20", "3.05"],
        ["Qty", "2", "1"],
        ["Amount", "2.40", "3.05"],
    ]


def test_a_table_of_contents_is_a_table_whatever_the_length_of_its_entries():
    assert tables("""
        Ships                                         3
        The port and its trade in the early years    14
        The decline                                 102""")[0][1] == [
        "The port and its trade in the early years",
        "14",
    ]


def test_the_head_and_foot_of_a_receipt_stay_out_of_its_cells():
    reading = read("""
        Bay Road Leeds  LS1
        ---------------------
        TEA              2.40
        MILK             1.10
        ALL        $     3.50
        CARD NO 44 17
        ---------------------
        Thank you  come  soon""")
    assert [table.rows for table in reading.tables] == [
        [["TEA", "2.40"], ["MILK", "1.10"], ["ALL", "$ 3.50"], ["CARD NO 44 17", ""]]
    ]


def test_a_table_whose_rules_have_worn_away_across_a_column_is_one_table():
    assert tables("""
        +------+------+        +------+------+
        | Mon  | Tue  |  Wed   | Thu  | Fri  |
        +------+------+        +------+------+
        | 9.61 | 9.62 |  9.63  | 9.64 | 9.65 |
        | 9.71 | 9.72 |  9.73  | 9.74 | 9.75 |
        | 9.81 | 9.82 |  9.83  | 9.84 | 9.85 |
        +------+------+        +------+------+""")[0][1] == ["9.61", "9.62", "9.63", "9.64", "9.65"]


def test_close_numbers_stay_apart_where_their_rule_is_gone():
    rule = "+------+-----------+------+\n"
    assert tables(rule + "| 9.61 | 9.62 9.63 | 9.64 |\n" * 4 + rule) == [
        [["9.61", "9.62", "9.63", "9.64"]] * 4
    ]


def test_a_currency_sign_after_its_amount_is_not_that_of_the_next():
    rows = [["Tea", "2,40 €", "4,80 €"], ["Milk", "1,10 €", "3,30 €"], ["Bread", "3,05 €", "6,10 €"]]
    rule = "-" * 36 + "\n"
    assert tables(rule + "".join("".join(f"{cell:14}" for cell in row) + "\n" + rule for row in rows)) == [
        rows
    ]


def test_rules_that_run_on_beyond_the_frame_make_no_columns():
    rule = "-------+------+------+-------\n"
    assert tables(rule + ("       | Mon  | 9.61 |\n" + rule) * 3) == [[["Mon", "9.61"]] * 3]


def test_a_ledger_with_column_rules_alone_keeps_its_last_entry():
    rows = [
        ["Date", "Item", "Debit", "Credit"],
        *[["May", "Rent", "6.40", ""]] * 4,
        ["", "Sales", "", "2.17"],
    ]
    art = "\n".join(
        "|" + "".join(f" {cell:10}|" for cell in row) for row in [[""] * 4, *rows, *[[""] * 4] * 5]
    )
    assert tables(art) == [rows]


def test_the_first_row_stays_apart_from_headings_that_have_no_rule_below():
    rows = textwrap.dedent(STYLES["full grid"]).strip("\n").splitlines()
    assert tables("\n".join(rows[:2] + rows[3:])) == [PRICES]


def test_the_edges_of_a_page_frame_no_title():
    reading = read("""
        |                                  |
        | Barometer             April 1903 |
        +------+------+------+------+------+
        | 9.61 | 9.62 | 9.63 | 9.64 | 9.65 |
        | 9.71 | 9.72 | 9.73 | 9.74 | 9.75 |
        | 9.81 | 9.82 | 9.83 | 9.84 | 9.85 |
        +------+------+------+------+------+""")
    assert [row[0] for row in reading.tables[0].rows] == ["9.61", "9.71", "9.81"]


def test_a_title_is_not_cut_into_the_cells_below_it():
    reading = read("Prices       in May\n" + textwrap.dedent(STYLES["level rules only"]).strip("\n"))
    assert [table.rows for table in reading.tables] == [PRICES]
    assert reading.text.split()[:4] == ["Prices", "in", "May", "Item"]


def test_no_row_and_no_last_line_is_left_outside():
    assert tables("""
        Qty   Item              Price
        -----------------------------
        2     Green tea          2.40
        1     Milk               1.10
        1     Rye bread with     3.05
              caraway seeds""")[0][-1] == ["1", "Rye bread with caraway seeds", "3.05"]
    assert tables("""
        ------------------------------
        Item          Qty        Price
        ------------------------------
        Tea             2         2.40
        ------------------------------
        Milk            1         1.10
        ------------------------------
        Delivery
        ------------------------------""")[0][-1] == ["Delivery", "", ""]


def test_the_log_says_why_an_area_is_a_table_or_none(caplog):
    caplog.set_level("DEBUG", "rlplugin")
    read(STYLES["full grid"])
    read("+----------+---------+\n| one word | another |\n+----------+---------+")
    assert "is a table: its lines make a grid" in caplog.text and "is no table: " in caplog.text


CARDS = {
    "apart": """
        +------------------------+  +------------------------+
        | Name is Ada            |  | Name is Ben            |
        | Father is Carl         |  | Father is Dov          |
        | Age is forty           |  | Age is fifty           |
        +------------------------+  +------------------------+""",
    "adjoining, with boxes in them": """
        +-----+------------------+-----+------------------+
        | No  |                  | No  |                  |
        +-----+                  +-----+                  |
        | Name is Ada    +-------+ Name is Ben    +-------+
        | Father is Carl |       | Father is Dov  |       |
        | Age is forty   |       | Age is fifty   |       |
        +----------------+-------+----------------+-------+""",
    "adjoining, with only a small box in them": """
        +----+---------------------------+----+---------------------------+
        | No |  Roll of the ward         | No |  Roll of the ward         |
        +----+                           +----+                           |
        | Name is Ada                    | Name is Ben                    |
        | Father is Carl                 | Father is Dov                  |
        | House is red                   | House is blue                  |
        | Age is forty                   | Age is fifty                   |
        | Born in May                    | Born in June                   |
        +--------------------------------+--------------------------------+""",
}


@pytest.mark.parametrize("degrees", [0, 2])
@pytest.mark.parametrize("style", CARDS)
def test_cards_side_by_side_are_read_one_by_one(style, degrees):
    lines, reading = sketch(CARDS[style], degrees)
    rows = {}
    for word in sorted(reading.words, key=lambda word: word.box.left):
        rows.setdefault(round((word.box.top - word.box.left * degrees / 57) / 28), []).append(word)
    across = Reading(
        tuple(TextLine(tuple(row), Box.around(w.box for w in row)) for _, row in sorted(rows.items()))
    )
    names = re.findall("Ada|Ben|Carl|Dov|forty|fifty", delivered(lines, across).text)
    assert names == ["Ada", "Carl", "forty", "Ben", "Dov", "fifty"]


def test_writing_across_graph_paper_is_no_table():
    _, reading = sketch("several words that cross\nevery upright behind them\nwithout heeding any")
    grid = [Line(((180, y), (480, y)), 1, "form") for y in range(170, 300, 30)]
    grid += [Line(((x, 170), (x, 290)), 1, "form") for x in range(180, 500, 30)]
    assert delivered(grid, reading).tables == ()


def grid_of(rows, columns):
    """Of one digit, which is the worst case for pairing the words of two readings."""
    lines = [Line(((0, 40 * y), (90 * columns, 40 * y)), 2, "form") for y in range(rows + 1)]
    lines += [Line(((90 * x, 0), (90 * x, 40 * rows)), 2, "form") for x in range(columns + 1)]
    boxes = (
        Box(90 * x + 30, 40 * y + 10, 90 * x + 44, 40 * y + 30) for x in range(columns) for y in range(rows)
    )
    return lines, Reading(tuple(TextLine((Word("0", box, 95),), box) for box in boxes))


def test_the_work_on_a_grid_grows_with_its_cells():
    def calls(side):
        count = 0

        def counter(*_):
            nonlocal count
            count += 1

        sys.setprofile(counter)
        try:
            (table,) = delivered(*grid_of(side, side), fast=False).tables
        finally:
            sys.setprofile(None)
        assert table.rows == [["0"] * side] * side
        return count

    assert calls(32) < 1.2 * 16 * calls(8)


ART = st.lists(
    st.lists(
        st.sampled_from(["-----", "+", "|", " ", "   ", "7", "word", "كتب", "___", "~a~", "*b*"]), max_size=9
    ),
    min_size=1,
    max_size=9,
).map(lambda rows: "x\n" + "\n".join(map("".join, rows)))


@given(ART, st.floats(-5, 5), st.booleans())
def test_any_page_keeps_every_word_once_and_has_rectangular_tables(art, degrees, mirrored):
    lines, reading = sketch(art, degrees, mirrored)
    result = delivered(lines, reading, fast=False)
    assert sorted(result.text.split()) == sorted(reading.text.split())
    for table in result.tables:
        covered = [
            (cell.row + down, cell.column + across)
            for cell in table.cells
            for down in range(cell.row_span)
            for across in range(cell.column_span)
        ]
        assert sorted(covered) == [(y, x) for y, row in enumerate(table.rows) for x in range(len(row))]


def test_a_table_on_its_side():
    lines, reading = sketch(STYLES["full grid"], degrees=-90)
    turned = Reading(tuple(replace(line, angle=90) for line in reading.lines))
    assert [table.rows for table in delivered(lines, turned).tables] == [PRICES]


def test_a_stray_upright_through_prose_makes_no_table():
    _, reading = sketch(
        "some handwriting covers all of the page\nand a scratch runs down through the rows\n"
        "whatever it meets along its way there\nso the recognised words lie across it"
    )
    stray = [Line(((190, y), (620, y)), 2, "form") for y in (185, 242, 300)]
    assert delivered([*stray, Line(((300, 185), (300, 300)), 2, "form")], reading).tables == ()


def test_a_column_of_numbers_that_has_lost_its_rules_belongs_to_the_table_beside_it():
    assert tables("""
            +-------+-------+
         11 | 9.805 | 9.803 |
         12 | 9.787 | 9.781 |
         13 | 9.738 | 9.721 |
         14 | 9.337 | 9.352 |
            +-------+-------+""") == [
        [
            ["11", "9.805", "9.803"],
            ["12", "9.787", "9.781"],
            ["13", "9.738", "9.721"],
            ["14", "9.337", "9.352"],
        ]
    ]


def test_a_line_that_breaks_off_keeps_the_number_that_ends_it():
    (rows,) = tables("""
        +------+--------+---------------+
        | Post | Places | Pay           |
        +------+--------+---------------+
        | Head |     12 | 15600-39100   |
        |      |        | and level     |
        |      |        | 1400          |
        |      |        | or else 7990- |
        |      |        | 21170         |
        |      |        | each year     |
        +------+--------+---------------+""")
    assert any("7990- 21170" in row[2] for row in rows)


def test_a_first_row_of_ticks_is_no_heading():
    (rows,) = tables("""
          Feature     Free    Team    Firm
        -----------------------------------
          Folders      ✓       ✓       ✓
        -----------------------------------
          History      -       ✓       ✓
        -----------------------------------
          Price        0       8       15
        -----------------------------------""")
    assert rows[0] == ["Feature", "Free", "Team", "Firm"]


def test_a_rule_that_runs_on_past_the_frame_makes_no_column():
    assert tables("""
              +-------------------+
              | Item        Price |
              +-------------------+
              | Tea          2.40 |
              +-------------------+
              | Milk         1.10 |
           ---+-------------------+""") == [[["Item", "Price"], ["Tea", "2.40"], ["Milk", "1.10"]]]
