import numpy as np
import pytest

from rlplugin import Line, Result
from rlplugin.ocr.passes import take_readings
from rlplugin.ocr.reading import Box, Reading, TextLine, Word


def removal(**counts):
    lines = [Line(((0, 0), (9, 0)), 1, kind) for kind, count in counts.items() for _ in range(count)]
    return Result(None, np.full((10, 10), bool(lines)), lines)


def reading(text):
    return Reading((TextLine((Word(text, Box(0, 0, 9, 9), 90),), Box(0, 0, 9, 9)),))


@pytest.mark.parametrize(
    ("cleaned", "expected"),
    [
        (None, {"raw"}),
        (removal(), {"raw"}),
        (removal(underline=3), {"raw", "cleaned"}),
        (removal(ruling=20, form=1), {"raw", "cleaned"}),
        (removal(ruling=20, form=5), {"raw", "cleaned", "sparse"}),
        (removal(form=1), {"raw", "cleaned", "sparse"}),
    ],
)
def test_which_readings_a_page_gets(cleaned, expected):
    asked = []
    take_readings(lambda name: asked.append(name) or reading("word"), cleaned)
    assert sorted(asked) == sorted(expected)


@pytest.mark.parametrize(
    ("timed_out", "delivered"), [("raw", "cleaned"), ("cleaned", "raw"), ("sparse", "cleaned")]
)
def test_one_time_out_does_not_cost_the_page(timed_out, delivered):
    readings = take_readings(lambda name: None if name == timed_out else reading(name), removal(form=4))
    assert readings.delivered.text.strip() == delivered
