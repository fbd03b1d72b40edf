"""What a reading makes of the checkboxes that a method has found."""

import json
import re

import numpy as np
import pytest
from PIL import Image

import rlplugin
from drawing import blank, box, extent, rules, scan, stroke, text, verticals
from rlplugin import Detection, Method
from rlplugin.evaluation.metrics.text import count_errors
from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.geometry.lines import Line
from rlplugin.ocr.layout.checkboxes import without_letters_as_boxes
from rlplugin.ocr.reading import Box, Reading, TextLine, Word
from rlplugin.removal import registry
from rlplugin.removal.cleaned_page import CleanedPage

SIDE = 40


def form(*rows, size=40):
    """Rows such as "☒ Married  ☐ Single", with a pen's cross that overshoots. Also the checkboxes."""
    page, checkboxes = blank(), []
    for number, row in enumerate(rows):
        x, y = 100, 120 + 90 * number
        for word in row.split(" "):
            if word in ("☐", "☒"):
                page |= box(x, y - SIDE + 4, x + SIDE, y + 4)
                for way in (1, -1) if word == "☒" else ():
                    page |= stroke([(x - 4, y - 16 - 30 * way), (x + SIDE + 4, y - 16 + 30 * way)])
                checkboxes.append(SeenCheckbox(Area(x, y - SIDE + 4, x + SIDE, y + 4), word == "☒", 0.99))
                x += SIDE + 16
            elif word:
                page |= (ink := text(word, x, y, size))
                x = extent(ink)[1] + 14
            else:
                x += 40
    return page, checkboxes


@pytest.fixture
def read(monkeypatch):
    def read_with(page, lines=(), mask=None, dpi=300, **found):
        detection = Detection(lines, blank() if mask is None else mask, **found)
        method = Method("auto", "A stub", lambda *_: detection)
        monkeypatch.setattr(registry, "get_method", lambda name: method)
        return rlplugin.read(Image.fromarray(scan(page)), dpi=dpi)

    return read_with


@pytest.mark.parametrize(
    ("row", "labels"),
    [
        (
            "Status: ☐ Single  ☒ Married filing jointly  ☐ Other",
            ["Single", "Married filing jointly", "Other"],
        ),
        ("Do you smoke?   Yes ☐  No ☒", ["Yes", "No"]),
        ("Yes ☒ No ☐ Never ☐", ["Yes", "No", "Never"]),
        ("If none is due, check here          ☒", ["If none is due, check here"]),
    ],
)
def test_each_checkbox_has_its_label_and_its_place_in_the_text(read, row, labels):
    rows = ["Please answer every question below.", row, "Sign and date the last page."]
    page, checkboxes = form(*rows)
    found = read(page, find_checkboxes=lambda: checkboxes)
    assert found.text.split() == " ".join(rows).split()
    assert [each.label for each in found.checkboxes] == labels
    assert [(each.box, each.checked) for each in found.checkboxes] == [each[:2] for each in checkboxes]


def test_letters_that_were_read_from_a_checkbox_go_with_a_reason(read, caplog):
    caplog.set_level("DEBUG", "rlplugin")
    page, checkboxes = form("Please answer every question below.", "Paid  ☐  in full and on time")
    read(page, find_checkboxes=lambda: checkboxes)
    places = [json.loads(found) for found in re.findall(r"dropped .* \(raw\) at (\[.*\])", caplog.text)]
    assert any(Box(*place).holds(Box(*checkboxes[0].area)) for place in places)


def test_a_checkbox_in_a_table_is_its_cells_text_and_has_its_headings_as_label(read):
    page, checkboxes = form("Name        Paid", "Alder         ☒", "Birch         ☐", "Cedar        ☒")
    rows, columns = range(60, 421, 90), (80, 400, 720)
    lines = [Line(((80, y), (720, y)), 3) for y in rows] + [Line(((x, 60), (x, 420)), 3) for x in columns]
    borders = rules(rows, left=79, right=722) | verticals(columns, 60, 420)
    found = read(page | borders, lines, borders, find_checkboxes=lambda: checkboxes)
    assert found.tables[0].rows == [["Name", "Paid"], ["Alder", "☒"], ["Birch", "☐"], ["Cedar", "☒"]]
    assert [each.label for each in found.checkboxes] == ["Alder: Paid", "Birch: Paid", "Cedar: Paid"]


def test_the_labels_in_a_chart_are_no_table(read):
    rows = [
        f"{name}      {10 * n}      {70 + n}      {n}5"
        for n, name in enumerate(["Ash", "Elm", "Oak", "Fir"], 1)
    ]
    page, _ = form("Tree      Low      High      Mean", *rows)
    assert read(page).tables
    assert not read(page, charts=[Area(200, 60, 1300, 500)]).tables


@pytest.mark.parametrize(
    ("truth", "edits"), [("Single Married", 0), ("☐ Single ☑ Married", 0), ("☒ Single ☐ Married", 2)]
)
def test_checkboxes_count_only_against_ground_truth_that_has_them(truth, edits):
    assert count_errors("☐ Single ☒ Married", truth).character_edits == edits


@pytest.mark.parametrize(
    ("text", "confidence", "count"), [("Continue", 93, 0), ("口", 93, 0), ("OYes", 60, 1), ("O", 93, 1)]
)
def test_a_letter_of_a_sure_word_is_no_checkbox(text, confidence, count):
    seen = SeenCheckbox(Area(10, 10, 36, 38), False, 0.99)
    inked, painted = (Image.new("L", (300, 50), tone) for tone in (0, 255))
    page = CleanedPage(inked, painted, np.ones((50, 300), bool), (), "form", (seen,))
    raw = Reading((TextLine((Word(text, Box(10, 10, 10 + 26 * len(text), 38), confidence),)),))
    page = without_letters_as_boxes(page, raw)
    assert len(page.checkboxes) == count
    assert (
        page.erased[20, 20] == bool(page.image.getpixel((20, 20))) == bool(count)
    )  # A letter gets its ink back.
