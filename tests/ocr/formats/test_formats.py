import csv
import io
import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, html

from rlplugin.evaluation.ground_truth.markup import page_texts
from rlplugin.ocr.engines import hocr
from rlplugin.ocr.formats import FORMATS, ReadPage
from rlplugin.ocr.reading import Blank, Box, Cell, Paragraph, Reading, Table, TextLine, Word


def line(top, *words, paragraph=0):
    placed = tuple(
        Word(text, Box(100 * n + 10, top, 100 * n + 90, top + 30), *more)
        for n, (text, *more) in enumerate(words)
    )
    box = Box.around(word.box for word in placed)
    return TextLine(placed, box, Paragraph(paragraph, language="chi_sim"), (0.0, top + 25.0))


def table(*rows):
    cells = (
        Cell(text, Box(100 * x, 100 + 50 * y, 100 * x + 100, 150 + 50 * y), y, x)
        for y, row in enumerate(rows)
        for x, text in enumerate(row)
    )
    return Table(Box(0, 100, 200, 200), tuple(cells))


INVOICE = Reading(
    (
        line(10, ("Total", 96.0, False, True), ("<b>&", None), ("9.99", 80.5, True)),
        line(110, ("Item", 90.0), ("Price", 90.0), paragraph=1),
        line(160, ("Tea", 90.0), ("-2.40", 90.0), paragraph=1),
    ),
    Box(0, 0, 400, 300),
    300,
    tables=(table(["Item", "Price"], ["Tea", "-2.40"]),),
    blanks=(Blank(Box(10, 250, 200, 280)),),
)


def rendered(format, *readings, file="a.png"):
    pages = [ReadPage(each, file, n, len(readings) == 1) for n, each in enumerate(readings, 1)]
    return "".join(FORMATS[format].render(pages))


def tsv_rows(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t", quoting=csv.QUOTE_NONE))


WORDS_OF = {
    "txt": str.split,
    "json": lambda text: [word["text"] for page in json.loads(text)["pages"] for word in page["words"]],
    "tsv": lambda text: [row["text"] for row in tsv_rows(text) if row["level"] == "5"],
    "hocr": lambda text: [
        "".join(word.itertext()) for word in etree.fromstring(text.encode()).xpath("//*[@class='ocrx_word']")
    ],
    "alto": lambda text: etree.fromstring(text.encode()).xpath("//@CONTENT"),
}
spellings = st.text(st.sampled_from("aéلक<>&\"';=\\]-{}"), min_size=1, max_size=5)
pages = st.lists(st.lists(spellings, min_size=1, max_size=3), max_size=4)


@given(st.lists(pages, min_size=1, max_size=3), st.text(st.characters(), max_size=8))
def test_five_formats_have_the_same_words_in_the_same_order(document, file):
    readings = [
        Reading(
            tuple(line(60 * n, *zip(row), paragraph=n // 2) for n, row in enumerate(page)),
            tables=INVOICE.tables,
        )
        for page in document
    ]
    for format, words_of in WORDS_OF.items():
        text = rendered(format, *readings, file=file).encode().decode()
        assert words_of(text) == [word for page in document for row in page for word in row]


def with_keys_of(stored, written):
    """`written`, less the keys that later releases added."""
    if isinstance(stored, dict):
        return {key: with_keys_of(value, written[key]) for key, value in stored.items()}
    if isinstance(stored, list):
        return [with_keys_of(*pair) for pair in zip(stored, written, strict=True)]
    return written


def test_json_keeps_to_version_1():
    stored = Path(__file__).with_name("pages-version-1.json").read_text()
    assert with_keys_of(json.loads(stored), json.loads(rendered("json", INVOICE))) == json.loads(stored)


def test_tsv_has_the_columns_and_levels_of_tesseract():
    rows = rendered("tsv", INVOICE, INVOICE).splitlines()
    names = "level page_num block_num par_num line_num word_num left top width height conf text"
    assert rows[0].split("\t") == names.split()
    assert rows[1] == "1\t1\t0\t0\t0\t0\t0\t0\t400\t300\t-1\t"
    assert rows[-1] == "5\t2\t2\t1\t2\t2\t110\t160\t80\t30\t90\t-2.40"


def test_hocr_carries_marks_and_tables_and_reads_back():
    text = rendered("hocr", INVOICE, INVOICE, file='a"; bbox 1 1 2 2.png')
    tree = html.fromstring(text.encode())
    assert tree.xpath("//u/text() | //del/text()") == ["Total", "9.99"] * 2
    assert tree.find_class("ocr_table")[0].text_content().split() == ["Item", "Price", "Tea", "-2.40"]
    assert set(tree.xpath("//@class")) <= set(
        tree.xpath("//meta[@name='ocr-capabilities']/@content")[0].split()
    )
    assert len(set(tree.xpath("//@id"))) == len(tree.xpath("//@class"))
    back = hocr.parse(text)
    assert (back.box, back.dpi, back.text) == (INVOICE.box, 300, INVOICE.text)
    assert [word.confidence for word in back.words[:2]] == [96, None]


def test_ocrmypdf_loads_the_hocr(tmp_path):
    parser = pytest.importorskip("ocrmypdf.hocrtransform.hocr_parser").HocrParser
    (tmp_path / "page.hocr").write_text(rendered("hocr", INVOICE), "utf-8")
    page = parser(tmp_path / "page.hocr").parse()
    assert [(word.text, word.bbox.left) for word in page.words] == [
        (w.text, w.box.left) for w in INVOICE.words
    ]


def test_alto_carries_marks_and_tables_and_reads_back():
    text = rendered("alto", INVOICE, Reading(box=INVOICE.box))
    tree = etree.fromstring(text.encode())
    assert tree.nsmap[None] == "http://www.loc.gov/standards/alto/ns-v4#"
    styles = {word.get("CONTENT"): word.get("STYLE") for word in tree.xpath("//*[@STYLE]")}
    assert styles == {"Total": "underline", "9.99": "strikethrough"}
    assert tree.xpath("//*[@TYPE='table']//@CONTENT") == ["Item", "Price", "Tea", "-2.40"]
    assert tree.xpath("//@WC")[:2] == ["0.96", "0.805"]
    assert len(set(tree.xpath("//@ID"))) == len(tree.xpath("//@ID"))
    assert [page.split() for page in page_texts(text, Path("a.xml"))] == [INVOICE.text.split(), []]


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        *(
            (text, text)
            for text in ("-2.40", "-1,234.50", "-1 234,5", "-5%", "-$5", "+3", "-.5", "-", 'a,"b"\nc')
        ),
        *(
            (text, f"'{text}")
            for text in ("=1+1", " =A1", "-2+3", "-A1", "@SUM(1)", "+44 20 7946", "＝1", "- item")
        ),
        ("\N{MINUS SIGN}7", "-7"),
    ],
)
def test_csv_keeps_formulas_as_text_and_numbers_as_numbers(cell, written):
    text = rendered("csv", Reading(tables=(table([cell, ""]), table(["next"]))))
    assert list(csv.reader(io.StringIO(text))) == [[written, ""], [], ["next"]]
