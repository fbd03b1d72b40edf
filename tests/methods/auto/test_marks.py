"""The map finds checkboxes with their states, and the strikes that are too short for any other finder."""

import numpy as np
import pytest
from PIL import Image

import rlplugin
from drawing import blank, box, clean, rules, scan, stroke, struck, text, twin, verticals
from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.methods.auto.map import checkboxes

MARKS = {
    "tick": lambda x, y: stroke([(x - 11, y), (x - 3, y + 10), (x + 12, y - 12)]),
    "overshooting tick": lambda x, y: stroke([(x - 14, y - 2), (x - 3, y + 13), (x + 32, y - 38)], 5),
    "cross": lambda x, y: (
        stroke([(x - 24, y - 24), (x + 24, y + 24)], 5) | stroke([(x - 24, y + 24), (x + 24, y - 24)], 5)
    ),
    "typed beside the middle": lambda x, y: text("X", x - 20, y + 20, 42),
    "filling": lambda x, y: stroke([(x, y), (x + 1, y)], 24),
}


def options(mark, radius):
    """Three rows of three. Those on the diagonal are marked."""
    page, middles = text("Which of these apply to you?", 80, 90, 42), []
    for row, y in enumerate((170, 250, 330)):
        for column, (x, label) in enumerate(
            zip((120, 520, 920), ("Single", "Married", "Other"), strict=True)
        ):
            page |= box(x - 20, y - 20, x + 21, y + 21, 3, radius) | text(label, x + 45, y + 15, 42)
            page |= mark(x, y) if row == column else blank()
            middles.append((x, y))
    return page, middles


@pytest.mark.parametrize("radius", [0, 20], ids=["square", "round"])
@pytest.mark.parametrize("mark", MARKS)
def test_checkboxes_are_found_with_their_states_and_stay(mark, radius):
    page, middles = options(MARKS[mark], radius)
    result = clean(page | rules([450]))
    assert not (result.mask & page).any()
    found = sorted(result.find_checkboxes(), key=lambda each: (each.area.top // 80, each.area.left))
    assert [each.checked for each in found] == np.eye(3, dtype=bool).ravel().tolist()
    assert np.abs([each.area for each in found] - np.tile(middles, 2) - (-20, -20, 21, 21)).max() < 9


def test_a_reading_has_them_with_their_labels():
    found = rlplugin.read(Image.fromarray(scan(options(MARKS["cross"], 0)[0])), dpi=300)
    assert sorted(each.label for each in found.checkboxes if each.checked) == ["Married", "Other", "Single"]
    assert "☒ Single ☐ Married ☐ Other" in " ".join(found.text.split())


def test_letters_and_combs_are_no_checkboxes():
    comb = np.any([box(x, 400, x + 56, 470) | text("7", x + 16, 452) for x in range(100, 600, 66)], axis=0)
    letters = text("O Dear, 0 of 100 DOORS open. (a) [1] No. 8", 100, 200)
    for page in (comb | letters, twin(), twin("hindi"), twin("arabic")):
        assert not clean(page).find_checkboxes()


@pytest.mark.parametrize(("probabilities", "count"), [((0.94, 0.93), 0), ((0.99, 0.93), 2)])
def test_doubted_checkboxes_count_only_on_a_page_that_has_a_sure_one(monkeypatch, probabilities, count):
    seen = [
        SeenCheckbox(Area(x, 100, x + 40, 140), False, p)
        for x, p in zip((100, 500), probabilities, strict=True)
    ]
    looks = iter([[each] for each in seen if each.probability < 0.99])
    monkeypatch.setattr(checkboxes, "_enlarged", lambda _, corners, *size: [next(looks) for _ in corners])
    page = scan(box(100, 100, 140, 140, 3) | box(500, 100, 540, 140, 3))
    assert len(checkboxes.sure_checkboxes(seen, page)) == count


@pytest.mark.parametrize("ink", [text("C", 100, 140, 56), rules([100, 140], left=100, right=140)])
def test_an_open_shape_is_no_proof_of_checkboxes(ink):
    assert not checkboxes.sure_checkboxes([SeenCheckbox(Area(100, 100, 140, 140), False, 1)], scan(ink))


def test_square_bullets_are_no_filled_checkboxes():
    page = text("The study has these strengths:", 80, 90, 42)
    for y, label in zip((170, 250, 330), ("Random choice", "Many places", "Long duration"), strict=True):
        page[y - 16 : y + 16, 104:136] = True
        page |= text(label, 175, y + 15, 42)
    assert not clean(page).find_checkboxes()


def test_struck_numbers_in_cells_stay_in_the_picture_and_are_marked_in_the_reading():
    rows = [
        ["Lifter", "First", "Second"],
        ["Alder", "60", "~70"],
        ["Birch", "~1,250.00", "85"],
        ["Cedar", "~55", "110"],
    ]
    borders = rules(range(100, 437, 84), left=99, right=1002) | verticals(range(100, 1001, 300), 100, 436)
    writing, strikes = blank(), blank()
    for y, row in zip(range(158, 420, 84), rows, strict=True):
        for x, entry in zip(range(130, 800, 300), row, strict=True):
            ink, strike = struck(entry.lstrip("~"), x, y, rows=(-16,))
            writing, strikes = writing | ink, strikes | (strike & entry.startswith("~"))
    page = writing | strikes | borders
    assert not (clean(page).mask & (writing | strikes)).any()
    found = rlplugin.read(Image.fromarray(scan(page)), dpi=300)
    assert found.tables[0].rows == [[entry.lstrip("~") for entry in row] for row in rows]
    assert [word.text for word in found.words if word.struck] == ["70", "1,250.00", "55"]


@pytest.mark.parametrize("lean", [14, 30, 50])
def test_the_slashes_of_a_handwritten_date_are_no_strikes(lean):
    date = (
        text("Date", 100, 250) | text("6", 300, 240, 56) | text("21", 385, 240, 56) | text("93", 500, 240, 56)
    )
    date |= stroke([(360 - lean, 270), (360 + lean, 175)]) | stroke([(474 - lean, 270), (474 + lean, 175)])
    result = clean(date | rules([252], left=230, right=800), remove_strikes=True)
    assert [line.kind for line in result.lines] == ["form"]
    assert not (result.mask & date)[:245].any()


@pytest.mark.parametrize(("ruled", "count"), [(False, 1), (True, 0)])
def test_on_ruled_paper_a_loop_that_stands_on_a_rule_is_no_checkbox(monkeypatch, ruled, count):
    loop = SeenCheckbox(Area(300, 150, 350, 200), False, 1)
    monkeypatch.setattr(checkboxes, "_shown", lambda page_map, _: [] if page_map else [loop])
    page = scan(box(300, 150, 350, 201, 3, 20) | rules([200]))
    assert len(checkboxes.sure_checkboxes(checkboxes.possible_checkboxes(None, ruled), page)) == count
