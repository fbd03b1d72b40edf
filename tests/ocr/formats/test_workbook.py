import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from rlplugin.cli import main
from rlplugin.ocr.formats import FORMATS, ReadPage
from rlplugin.ocr.formats.amounts import amounts
from rlplugin.ocr.reading import Box, Cell, Reading, Table, TextLine, Word

HEADER = ["Date", "Item", "Amount"]
FIRST = [HEADER, ["01/02", "Rent", "1,200.00"], ["03/02", "Tea", "-2.40"]]
MORE = [["04/02", "Coal", "(30.50)"], ["05/02", "Ink", "7.00"]]


def page(rows, number=1, title="", width=200, struck=(), **table):
    cells = [
        Cell(text, Box(width * x, 200 + 50 * y, width * (x + 1), 250 + 50 * y), y, x)
        for y, row in enumerate(rows)
        for x, text in enumerate(row)
    ]
    words = [Word(text, Box(10, 10, 90, 40)) for text in title.split()]
    words += [Word(text, cell.box, struck=text in struck) for cell in cells for text in cell.text.split()]
    whole = Table(Box.around(cell.box for cell in cells), tuple(cells), **table)
    return ReadPage(
        Reading((TextLine(tuple(words)),), Box(0, 0, 1000, 1400), tables=(whole,)), "a.pdf", number
    )


def sheets(*pages):
    return load_workbook(io.BytesIO(b"".join(FORMATS["xlsx"].render(pages))), rich_text=True).worksheets


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("Price|1,234.50|1,234|-7|(3.00)|12-|.25", "|1234.5|1234|-7|-3|-12|0.25"),
        ("1.234,50 €|1.234|2,5", "1234.5|1234|2.5"),
        ("₹12,34,567.00|1,234", "1234567|1234"),
        ("1 234,5|−2", "1234.5|-2"),
        ("9.279|0.226", "9.279|0.226"),
        ("١٢٫٥|١٥٪|-", "12.5|0.15|"),
        ("१४५०|२०.१", "1450|20.1"),
        ("1,234|567", "|"),  # A thousand, or one?
        ("1,5|2.5", "|"),
        ("096803|123456", "|"),
        ("4111111111111111|12", "|"),
        ("+44 207 946 000|3", "|"),
        ("12.03.2024|2024-03-12|12/03|1.|=1+1|(12|1e5", "||||||"),
        ("1.50|2.50|3.50|4.50|5,50", "1.5|2.5|3.5|4.5|"),
    ],
)
def test_amounts_are_numbers_where_their_column_tells_its_separators(column, values):
    found = [amount and amount.value for amount in amounts(column.split("|"))]
    assert found == [Decimal(value) if value else None for value in values.split("|")]


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("$1,234.50", '"$"#,##0.00'),
        ("(3.0)", '0.0;"("0.0")"'),
        ("12.5%", "0.0%"),
        (".25", ".00"),
        ("12,34,567", "##\\,##\\,##0"),
        ("٣٫٥", "[$-2000401]0.0"),
    ],
)
def test_an_amount_is_shown_as_printed(text, format):
    assert amounts([text])[0].format == format


@given(st.lists(st.decimals(-(10**9), 10**9, places=2), min_size=1, max_size=5), st.booleans())
def test_amounts_keep_their_values(values, german):
    texts = [f"{value:,}".translate(str.maketrans(",.", ".,") if german else {}) for value in values]
    assert [amount.value for amount in amounts(texts)] == values


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "@SUM(A1)", "http://example.org", "<r>&</r>", "007"])
def test_text_stays_text(text):
    cell = sheets(page([[text, "x"]]))[0]["A1"]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (text, "s", None)


@pytest.mark.parametrize("header", [[], [HEADER], [["Date", "ltem", "Amount"]]])
def test_a_table_that_goes_on_is_one_sheet_with_one_header(header):
    pages = (
        page(FIRST, title="Bank of Ys statement"),
        page(header + MORE, 2, "Bank of Ys statement continued"),
    )
    (sheet,) = sheets(*pages)
    assert [cell.value for cell in sheet["C"]] == ["Amount", 1200, -2.4, -30.5, 7]
    written = json.loads("".join(FORMATS["json"].render(pages)))["pages"]
    assert [each["tables"][0]["continues"] for each in written] == [False, True]


@pytest.mark.parametrize(
    "second",
    [
        page([["Day", "Who", "Hours"], *MORE], 2),
        page([HEADER, *MORE], 2, "Savings account of another customer"),
        page(MORE, 2, width=300),
        page([row[:2] for row in MORE], 2),
        page(MORE, 3),
        replace(page(MORE, 2), file="b.pdf"),
    ],
)
def test_another_table_gets_another_sheet(second):
    assert len(sheets(page(FIRST), second)) == 2


def test_spans_doubt_strikes_and_direction_show():
    read = page([["Both", ""], ["old new", "9"]], struck=("old", "9"), right_to_left=True)
    (table,) = read.reading.tables
    both, _, changed, nine = table.cells
    cells = replace(both, column_span=2), changed, replace(nine, doubtful=True)
    (sheet,) = sheets(replace(read, reading=replace(read.reading, tables=(replace(table, cells=cells),))))
    assert [str(each) for each in sheet.merged_cells] == ["A1:B1"]
    assert [(run.text, bool(run.font.strike)) for run in sheet["A2"].value] == [
        ("old", True),
        (" new", False),
    ]
    assert (sheet["B2"].value, sheet["B2"].font.strike, sheet["B2"].fill.fill_type) == (9, True, "solid")
    assert sheet["A1"].fill.fill_type is None
    assert sheet.sheet_view.rightToLeft


def test_the_command_writes_a_workbook(tmp_path, request):
    sample = request.config.rootpath / "samples/table.png"
    assert main(["ocr", str(sample), "--jobs", "1", "-o", str(tmp_path / "table.xlsx")]) == 0
    (sheet,) = load_workbook(tmp_path / "table.xlsx").worksheets
    truth = sample.with_suffix(".gt.txt").read_text().splitlines()
    assert sheet.max_row == len(truth)
    assert sheet.cell(2, sheet.max_column).value == float(truth[1].split()[-1])
