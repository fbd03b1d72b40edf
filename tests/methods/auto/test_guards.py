"""Each reason to keep a line, on a page where it alone stands between a network's mistake and harm."""

import logging
from dataclasses import replace

import cv2
import numpy as np
import pytest

import rlplugin
from drawing import SHAPE, blank, photo, placed, rules, scan, stroke, text, twin, verticals, widened
from rlplugin.image.page import Page
from rlplugin.methods.auto.judge.candidates import find_candidates
from rlplugin.methods.auto.judge.leads import find_leads
from rlplugin.methods.auto.judge.traced import printed
from rlplugin.methods.auto.map.page_map import PageMap
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage
from rlplugin.methods.auto.prepare.view import View
from rlplugin.synthesis.noise import smooth_wave


@pytest.fixture
def judged(monkeypatch, caplog):
    """Clean a page with a map that shows just these lines. Answers the mask, and why lines stayed."""

    def clean(page, horizontal=None, vertical=None, probability=1, witness=1, writing=None, struck=False):
        def plane(layer, value):
            full = blank() if layer is None else layer
            return cv2.resize(
                full * np.uint8(255 * value), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA
            )

        image = scan(page) if page.dtype == bool else page
        bands = [None if layer is None else widened(layer, 1) for layer in (horizontal, vertical)]
        if writing is None and page.dtype == bool:
            writing = page & ~np.any([blank(), *(band for band in bands if band is not None)], axis=0)
        planes = [plane(band, probability) for band in bands] + [plane(writing, 1)]
        objects = np.zeros((4, SHAPE[0] // 4, SHAPE[1] // 4), np.uint8)
        objects[0] = 255 * struck
        monkeypatch.setattr("rlplugin.methods.auto.draw_map", lambda *_: PageMap(*planes, *objects))
        monkeypatch.setattr("rlplugin.methods.auto.by_map._witness", lambda *_: witness)
        monkeypatch.setattr("rlplugin.methods.auto.prepare.normalised_page.dominant_angle", lambda _: 0)
        with caplog.at_level(logging.DEBUG, "rlplugin.auto"):
            mask = rlplugin.remove_lines(image, dpi=300).mask
        return mask, " ".join(message.partition("stays: ")[2] for message in caplog.messages)

    return clean


def line(y, left, right, style=None):
    return rules([y], style, left=left, right=right)


def wavy(y, left, right, swing):
    xs = np.arange(left, right, dtype=float)
    return stroke(np.column_stack([xs, y + swing * smooth_wave(np.random.default_rng(1), len(xs), 60)]))


def on_ground(ground, ink):
    return cv2.GaussianBlur(np.where(ink, 20, ground).astype(np.uint8), (0, 0), 0.7)


BAR, DASH, RULE = line(200, 300, 600), line(200, 300, 340), line(300, 200, 800)
STEM, TALL = verticals([400], 255, 300), verticals([400], 100, 400)
PENS_SLANT = stroke(
    np.column_stack([300 + 8 * np.arange(90), 100 + 4 * np.arange(90) + 3 * np.sin(np.arange(90) / 6)])
)
ONES = np.any([verticals([400], top, top + 30) for top in range(100, 400, 42)], axis=0)
FEET = line(106, 200, 600)
PICTURE = np.where(placed(np.ones((400, 700), bool), 100, 20), 140, 250)
HEADLINE = line(200, 200, 700)
# The reason; what must stay; what else is on the page; what the map takes for lines, and how surely.
MAPPED = {
    "as short as a letter's stroke": (DASH, blank(), {"horizontal": DASH}),
    "the map doubts it": (
        line(250, 400, 420) | STEM,
        RULE,
        {"horizontal": line(250, 400, 420), "probability": 0.65},
    ),
    "not sure enough": (BAR, blank(), {"horizontal": BAR, "probability": 0.7}),
    "the strip network does not see it": (
        BAR,
        blank(),
        {"horizontal": BAR, "probability": 0.9, "witness": 0},
    ),
    "wavers": (wavy(200, 300, 900, 4), blank(), {"horizontal": wavy(200, 300, 900, 4)}),
    "wavers like a pen's": (PENS_SLANT, blank(), {"horizontal": PENS_SLANT}),
    "a letter's stem": (
        STEM & ~widened(RULE, 4),
        RULE,
        {"horizontal": RULE, "vertical": STEM, "probability": 0.9},
    ),
    "a bracket": (TALL | rules([101, 399], left=399, right=425), blank(), {"vertical": TALL}),
    "a root sign's bar": (
        BAR | stroke([(300, 200), (285, 280)]),
        blank(),
        {"horizontal": BAR, "probability": 0.9},
    ),
    "a column of ones": (ONES, blank(), {"vertical": verticals([400], 100, 424), "probability": 0.9}),
    "the feet of letters": (twin(), blank(), {"horizontal": FEET, "probability": 0.85, "writing": twin()}),
    "a fraction's bar": (
        BAR | text("2a + 3b + 4c", 320, 180) | text("4c - 1", 390, 250),
        blank(),
        {"horizontal": line(200, 300, 480), "probability": 0.95},
    ),
    "it stands in a formula": (
        BAR | line(270, 380, 480) | text("4c", 400, 320),
        blank(),
        {"horizontal": BAR, "probability": 0.9},
    ),
    "a word may hang from it": (
        HEADLINE | verticals(range(220, 700, 11), 200, 250),
        blank(),
        {"horizontal": HEADLINE, "probability": 0.9},
    ),
    "letters that the page's edge cuts off": (
        np.roll(twin(), -104, axis=0) & (np.arange(SHAPE[0]) < 40)[:, None],
        blank(),
        {"horizontal": line(2, 200, 600), "writing": blank()},
    ),
}


@pytest.mark.parametrize(
    ("reason", "page"),
    [
        ("part of a picture", on_ground(PICTURE, BAR)),
        (
            "the border between two tones",
            on_ground(np.where(np.arange(SHAPE[0]) > 198, 200, 250)[:, None], blank()),
        ),
        ("there is no ink", on_ground(np.full(SHAPE, 250), text("Far off", 900, 500))),
    ],
    ids=["picture", "edge", "nothing"],
)
def test_a_mapped_line_needs_ink_on_paper(judged, reason, page):
    mask, reasons = judged(page, horizontal=BAR)
    assert not mask.any()
    assert reason in reasons


def test_a_sure_line_goes_on_the_same_page(judged):
    assert judged(BAR, horizontal=BAR, probability=0.9)[0][BAR].all()


@pytest.mark.parametrize(("size", "stays"), [(10, True), (3, False)], ids=["a point", "a worn piece"])
def test_a_forms_decimal_point_stays_between_its_two_lines(judged, size, stays):
    blanks, dot = line(200, 200, 600) | line(200, 632, 760), stroke([(615, 199), (617, 199)], size)
    mask, _ = judged(blanks | dot, horizontal=line(200, 200, 760), writing=blank())
    assert mask[blanks].all()
    assert mask[dot].any() != stays


SHORT_BAR, STEMS = line(200, 300, 360), verticals([310, 330, 350], 185, 215)
SHORT_STRIKES = {
    "a strike": SHORT_BAR | STEMS,
    "the bars of 444": np.any([line(200, x, x + 16) for x in (300, 320, 340)], axis=0) | STEMS,
    "a baseline": SHORT_BAR | np.roll(STEMS, -15, axis=0),
    "a piece of a longer word": line(200, 260, 360) | STEMS,
}


@pytest.mark.parametrize("ink", SHORT_STRIKES)
def test_a_short_strike_runs_through_the_middle_of_a_whole_word(judged, caplog, ink):
    judged(SHORT_STRIKES[ink], horizontal=SHORT_BAR, probability=0.75, struck=True)
    assert ("the map sees a strike" in caplog.text) == (ink == "a strike")


LONG, FAMILY = line(200, 200, 1000), rules([440, 475, 530, 590])
BOWED = rules([200 + 6e-5 * (np.arange(SHAPE[1]) - 600) ** 2], left=200, right=1050)
TOWER = verticals([400], 60, 560)
TRACED = {
    "the map sees writing there": (LONG, blank(), {"writing": LONG}),
    "a fraction's bar": (
        LONG | text("2a + 3b + 4c + 5d + 6e + 7f + 8g + 9h", 210, 180) | text("4c - 1", 500, 250),
        blank(),
        {"writing": text("2a + 3b + 4c + 5d + 6e + 7f + 8g + 9h", 210, 180) | text("4c - 1", 500, 250)},
    ),
    "it stands in a formula": (
        LONG | line(270, 380, 480) | text("4c", 400, 320),
        blank(),
        {"writing": line(270, 380, 480) | text("4c", 400, 330)},
    ),
    "a bracket": (TOWER | rules([61, 559], left=399, right=425), blank(), {"writing": blank()}),
    "a root sign's bar": (LONG | stroke([(200, 200), (185, 290)]), blank(), {"writing": blank()}),
    "no sure line vouches": (BOWED, blank(), {"writing": blank()}),
    "short, so for the map": (line(480, 200, 600), rules(range(40, 620, 80)), {"writing": blank()}),
}


@pytest.mark.parametrize(
    ("reason", "case"),
    [*MAPPED.items(), *TRACED.items()],
    ids=[*(f"map: {each}" for each in MAPPED), *(f"tracer: {each}" for each in TRACED)],
)
def test_a_mistake_of_a_network_does_no_harm(judged, reason, case):
    writing, rest, shown = case
    mask, reasons = judged(writing | rest, **shown)
    assert not (mask & writing).any()
    assert reason in reasons


def test_a_long_stroke_in_another_ink_than_the_ruling_stays(judged):
    mask, reasons = judged(
        photo((rules(range(40, 620, 80)), (60, 90, 220)), (np.roll(BOWED, -45, axis=0), (200, 40, 40)))
    )
    assert not mask[150:175].any()
    assert "in another ink" in reasons


@pytest.fixture(scope="module")
def ruling():
    view = View(NormalisedPage(Page(scan(rules(shape=(620, 2500))), 300)), 0)
    return find_candidates(view, find_leads(view))


@pytest.mark.parametrize(
    ("reason", "down", "seen"),
    [
        ("too short or too doubtful", 40, {"probability": 0.4}),
        ("it forks from a better one", np.linspace(-20, 60, 312).clip(0), {}),
        ("it lies along a better one", 2, {}),
        ("it hugs a rule", 12, {}),
        ("it never shows by itself", 40, {"alone": 0}),
        ("strokes of letters that line up", 40, {"unbroken": 0.3, "answer": None}),
        ("goes", 40, {}),
    ],
)
def test_a_second_track_beside_a_rule(ruling, caplog, reason, down, seen):
    rule = ruling[0]
    other = replace(rule.part(slice(0, 110)), track=replace(rule.track, y=rule.track.y + down))
    if "answer" in seen:
        tone = other.answer.tone.copy()
        tone[20:30, ::12] = 0  # Letters stand along it.
        seen = seen | {"answer": replace(other.answer, tone=tone)}
    vars(other).update({"probability": 0.7} | seen)
    with caplog.at_level(logging.DEBUG, "rlplugin.auto"):
        accepted = printed([*ruling, other], [], ruled=True)
    assert (other in accepted) == (reason == "goes")
    assert reason in " ".join(caplog.messages)
