from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from rlplugin import Line, Result
from rlplugin.ocr import pipeline
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.reading import Box, Reading, TextLine, Word, spell
from rlplugin.rectify import Rectified
from sketches import delivered, sketch

INKED = Image.new("L", (400, 100), 255)
for left in (20, 200):
    INKED.paste(0, (left, 30, left + 6, 60))


def removal(**counts):
    lines = [Line(((0, 90), (399, 90)), 1, kind) for kind, count in counts.items() for _ in range(count)]
    mask = np.zeros((100, 400), bool)
    mask[59] = bool(lines)
    return Result(INKED, mask, lines)


def reading(text, box=Box(10, 30, 90, 60), confidence=90):  # noqa: B008
    return Reading((TextLine((Word(text, box, confidence),), box),))


def read_page(cleaning, recognise, **how):
    return pipeline.read_page(INKED, lambda _: cleaning, Reader(recognise, **how))


def asked(cleaning, answer=reading("word"), **how):  # noqa: B008
    names = []
    read_page(cleaning, lambda name, _: names.append(name) or answer, **how)
    return names


@pytest.mark.parametrize(
    ("cleaning", "expected"),
    [
        (None, ["raw"]),
        (removal(), ["raw"]),
        (removal(underline=3), ["raw", "cleaned"]),
        (removal(ruling=20, form=1), ["raw", "cleaned"]),
        (removal(ruling=20, form=5), ["raw", "cleaned", "montage"]),
        (removal(form=1), ["raw", "cleaned", "montage"]),
    ],
)
def test_which_readings_a_page_gets(cleaning, expected):
    assert asked(cleaning) == expected


@pytest.mark.parametrize(
    ("confidence", "cleaning", "expected"),
    [
        (96, removal(form=4), ["raw", "montage"]),
        (70, removal(form=4), ["raw", "cleaned", "montage"]),
        (96, removal(ruling=20), ["raw", "cleaned"]),
    ],
)
def test_a_long_form_that_is_read_surely_is_read_whole_only_once(confidence, cleaning, expected):
    boxes = [Box(10, 200 + 40 * row, 90, 230 + 40 * row) for row in range(300)]
    page = Reading(tuple(TextLine((Word("word", box, confidence),), box) for box in boxes))
    assert asked(cleaning, answer=page) == expected


def test_no_montage_is_read_when_fast_or_when_nothing_is_in_doubt():
    assert asked(removal(form=4), fast=True) == ["cleaned"]
    assert asked(removal(form=4), answer=reading("word", Box(10, 30, 220, 60))) == ["raw", "cleaned"]


@pytest.mark.parametrize(
    ("timed_out", "text"), [("raw", "cleaned"), ("cleaned", "raw"), ("montage", "cleaned")]
)
def test_one_time_out_does_not_cost_the_page(timed_out, text):
    def recognise(name, _):
        return None if name == timed_out else Reading() if name == "montage" else reading(name)

    assert read_page(removal(form=4), recognise).delivered.text.strip() == text


@pytest.mark.parametrize("cleaning", [removal(), removal(ruling=1)])
def test_a_reading_that_needs_no_change_is_the_engines_own(cleaning):
    own = reading("word")
    assert read_page(cleaning, lambda *_: own).delivered.lines == own.lines


@pytest.mark.parametrize("cleaning", [None, removal()])
def test_a_page_without_lines_says_where_it_doubts_too(cleaning):
    (word,) = read_page(cleaning, lambda *_: reading("word", confidence=70)).delivered.words
    assert word.doubtful


def break_stage(monkeypatch, stage):
    if stage in pipeline._STAGES:
        monkeypatch.setitem(pipeline._STAGES, stage, lambda *_: 1 / 0)
    else:
        monkeypatch.setattr(pipeline, stage, lambda *_: 1 / 0)
    answers = {"cleaned": reading("first"), "raw": reading("second", Box(190, 30, 250, 60), 96)}
    return read_page(removal(form=4), lambda name, _: answers.get(name))


@pytest.mark.parametrize("stage", ["merge", *pipeline._STAGES, "lay_out"])
def test_a_stage_that_fails_costs_only_its_own_gain(monkeypatch, stage):
    monkeypatch.delenv("RLPLUGIN_TRACEBACK")
    result = break_stage(monkeypatch, stage)
    assert result.delivered.text.split() == ["first", "second"][: 1 if stage == "merge" else 2]
    (warning,) = result.warnings
    assert "ZeroDivisionError" in warning


def test_a_stage_that_fails_fails_any_other_test(monkeypatch):
    with pytest.raises(ZeroDivisionError):
        break_stage(monkeypatch, "lay_out")


def test_an_engine_that_finds_no_words():
    readings = read_page(removal(form=4), lambda *_: Reading())
    assert (readings.delivered.text, readings.warnings) == ("", ())


GRID = "+------+------+\n| Tea  | 2.40 |\n+------+------+\n| Milk | 1.10 |\n+------+------+"


def test_an_engine_without_confidences_still_gets_row_order():
    lines, read = sketch(GRID)
    unrated = read.with_words({word: replace(word, confidence=None) for word in read.words})
    assert delivered(lines, unrated, fast=False).text == "Tea 2.40\nMilk 1.10\n"


def test_an_engine_without_boxes_keeps_its_text():
    lines, _ = sketch(GRID)
    assert delivered(lines, Reading.from_text("Tea\nMilk\n"), fast=False).text == "Tea\nMilk\n"


@pytest.mark.parametrize(
    "row",
    [
        "a long row of text that was given as one word, number {}",
        "今日は会議室で新しい計画について話しました" * 3 + "{}",
    ],
)
def test_whole_lines_as_words_survive_a_skewed_page(row):
    rows = [row.format(number) for number in range(6)]
    lines, read = sketch("\n".join(rows) + "\n" + "-" * 70, degrees=5, kind="ruling")
    whole = Reading(
        tuple(replace(line, words=(Word(spell(line.words), line.box, 95),)) for line in read.lines)
    )
    assert delivered(lines, whole, fast=False).text.splitlines() == rows


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("今日 は 、 会議", "今日は、会議"),
        ("价格 275 元", "价格 275 元"),
        ("한국 사람", "한국 사람"),
        ("ภาษา ไทย", "ภาษาไทย"),
    ],
)
def test_scripts_without_spaces_get_none(texts, expected):
    assert spell(map(Word, texts.split())) == expected


@pytest.mark.parametrize(
    ("words", "confidence", "expected"),
    [
        (300, 90, ["raw", "cleaned"]),
        (300, 20, ["raw", "cleaned", "rectified"]),
        (20, 90, ["raw", "rectified", "cleaned"]),
    ],
)
def test_a_long_page_that_was_legible_as_it_came_is_read_once_with_lines(
    monkeypatch, words, confidence, expected
):
    def recognise(name, _):
        names.append(name)
        row = (Word("word", Box(10, 30, 90, 60), confidence if name == "raw" else 90) for _ in range(words))
        return Reading((TextLine(tuple(row)),))

    names = []
    monkeypatch.setattr(pipeline, "rectify", lambda page: replace(Rectified.as_it_came(page), flattened=True))
    monkeypatch.setattr(pipeline, "_compose", lambda *_: None)
    read_page(removal(underline=3), recognise, rectify=True)
    assert names == expected
