"""A chart stays whole, and a table beside it goes."""

import numpy as np
import pytest
from PIL import Image

import rlplugin
from drawing import photo, rules, scan, share, stroke, text, verticals
from rlplugin.image.page import Page
from rlplugin.methods.auto.map.charts import find_charts
from rlplugin.methods.auto.map.page_map import PageMap
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage

SHAPE = (1700, 1700)
LEFT, TOP, RIGHT, BOTTOM = 250, 100, 1500, 950
XS = np.linspace(LEFT + 110, RIGHT - 110, 6)
YS = np.array([700, 260, 520, 180, 800, 430])


def path(*points):
    return stroke(points, 5, SHAPE)


def outline(left, top, right, bottom):
    return path((left, bottom), (left, top), (right, top), (right, bottom), (left, bottom))


def whisker(x, start, end):
    return path((x, start), (x, end)) | path((x - 20, end), (x + 20, end))


def dot(x, y):
    return stroke([(x, y), (x + 1, y)], 18, SHAPE)


def each(draw):
    return np.any([draw(x, y) for x, y in zip(XS, YS, strict=True)], axis=0)


DATA = {
    "curves": lambda: path(*zip(XS, YS, strict=True)) | path(*zip(XS, YS[::-1], strict=True)),
    "steps": lambda: path(*zip(np.repeat(XS, 2)[1:], np.repeat(YS, 2), strict=False)),
    "bars": lambda: each(lambda x, y: outline(x - 65, y, x + 65, BOTTOM)),
    "lying bars": lambda: each(lambda x, y: outline(LEFT, x / 2 + 10, LEFT + 1.4 * y, x / 2 + 80)),
    "spans of time": lambda: each(lambda x, y: outline(LEFT + y, x / 2 + 10, LEFT + y + 380, x / 2 + 60)),
    "nearly flat": lambda: path(*zip(XS, 500 + YS / 40, strict=True)),
    "boxes": lambda: each(
        lambda x, y: (
            outline(x - 50, y - 40, x + 50, y + 60)
            | path((x - 50, y), (x + 50, y))
            | whisker(x, y - 40, y - 75)
            | whisker(x, y + 60, y + 130)
        )
    ),
    "error bars": lambda: each(lambda x, y: dot(x, y) | whisker(x, y, y - 70) | whisker(x, y, y + 70)),
    "trend": lambda: each(dot) | path((LEFT, 760), (RIGHT, 240)),
}


def axes():
    """With ticks and their labels. Also the gridlines."""
    rows = range(BOTTOM - 20, TOP, -160)
    page = stroke([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], 4, SHAPE)
    page |= rules(rows, shape=SHAPE, left=LEFT - 14, right=LEFT) | verticals(
        XS, BOTTOM, BOTTOM + 14, shape=SHAPE
    )
    for number, (x, y) in enumerate(zip(XS, rows, strict=True)):
        page |= text(str(2018 + number), x - 45, BOTTOM + 62, 40, SHAPE)
        page |= text(str(10 + 10 * number), LEFT - 75, y + 14, 40, SHAPE)
    return page, rules(rows, shape=SHAPE, left=LEFT, right=RIGHT) | verticals(XS, TOP, BOTTOM, shape=SHAPE)


def table():
    rows, columns = range(1180, 1601, 105), range(200, 1561, 340)
    entries = [text(str(x + y), x + 30, y + 70, 42, SHAPE) for x in columns[:-1] for y in rows[:-1]]
    borders = rules(rows, shape=SHAPE, left=199, right=1562) | verticals(columns, 1180, 1600, shape=SHAPE)
    return np.any(entries, axis=0), borders


@pytest.mark.parametrize("gridded", [False, True], ids=["black", "in colour on gridlines"])
@pytest.mark.parametrize("kind", DATA)
def test_a_chart_stays_and_the_table_under_it_goes(kind, gridded):
    (frame, grid), (entries, borders) = axes(), table()
    black, data = frame | entries | borders, DATA[kind]()
    page = (
        photo((grid, (190,) * 3), (black, (20,) * 3), (data, (30, 120, 180)))
        if gridded
        else scan(black | data)
    )
    result = rlplugin.remove_lines(page, dpi=300)
    assert not result.mask[:1100].any()
    assert share(result.mask, borders) > 0.99
    assert len(result.lines) == 10


@pytest.mark.parametrize("pitch", [160, 32, 24])
@pytest.mark.parametrize("kind", ["steps", "lying bars"])
def test_a_chart_that_fills_its_page_is_no_ruled_paper(kind, pitch):
    grid = rules(range(BOTTOM - 20, TOP, -pitch), shape=SHAPE, left=LEFT, right=RIGHT)
    page = photo((grid, (205,) * 3), (axes()[0] | DATA[kind](), (20,) * 3))
    assert not rlplugin.remove_lines(page[:1060, 120:1560], dpi=300).mask.any()


@pytest.mark.parametrize("with_axes", [False, True])
def test_type_alone_is_no_chart_whatever_the_map_says(with_axes):
    ink = table()[0] | (axes()[0] & with_axes)
    lines, objects = np.zeros((3, 850, 850), np.uint8), np.full((4, 425, 425), 255, np.uint8)
    found = find_charts(PageMap(*lines, *objects), NormalisedPage(Page(scan(ink), 300)))
    assert len(found) == with_axes


def test_a_chart_is_no_table():
    (frame, grid), (entries, borders) = axes(), table()
    page = Image.fromarray(scan(frame | grid | DATA["bars"]() | entries | borders))
    (found,) = rlplugin.read(page, dpi=300).tables
    assert np.shape(found.rows) == (4, 4)


@pytest.mark.parametrize("rows", [range(200, 1601, 100), (200, 300, 1600)], ids=["cells", "columns"])
def test_a_large_empty_table_is_no_chart(rows):
    columns = (100, 500, 780, 1060, 1340, 1600)
    borders = rules(rows, shape=SHAPE, left=99, right=1602) | verticals(columns, 200, 1600, shape=SHAPE)
    headings = np.any([text("Amount", x + 30, 265, 40, SHAPE) for x in columns[:-1]], axis=0)
    assert share(rlplugin.remove_lines(scan(borders | headings), dpi=300).mask, borders) > 0.99
