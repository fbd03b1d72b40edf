"""Pages from character art, with an engine that reads them perfectly but column by column.

Runs of `-` are rules, `|` vertical lines, `+` their meetings, `_` lines to write on, and `..` leaders.
`~word~` is struck through and `*word*` underlined.
"""

import cmath
import math
import re
import textwrap

import numpy as np
from PIL import Image

from rlplugin import Line, Result
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word

WIDTH, PITCH, HEIGHT, MARGIN = 10, 28, 20, 200


def sketch(art, degrees=0.0, mirrored=False, kind="form"):
    """Its lines, and its reading."""
    rows = textwrap.dedent(art).strip("\n").splitlines()
    turn, span = cmath.rect(1, math.radians(degrees)), max(map(len, rows))

    def point(column, row, down=0):
        x = span - column if mirrored else column
        place = complex(WIDTH * x, PITCH * row + down) * turn + complex(MARGIN, MARGIN)
        return place.real, place.imag

    def box(start, end, row):
        xs, ys = zip(
            *(point(x, row, y) for x in (start, end) for y in (-HEIGHT / 2, HEIGHT / 2)), strict=True
        )
        return Box(*map(round, (min(xs), min(ys), max(xs), max(ys))))

    lines, phrases = [], []
    for y, row in enumerate(rows):
        for pattern, down, own in (
            (r"[-+]{3,}", 0, kind),
            (r"_[^ ]*_|\.{4,}", 11, kind),
            (r"~.*?~", 0, "underline"),
            (r"\*.*?\*", 13, "underline"),
        ):
            for run in re.finditer(pattern, row):
                lines.append(
                    Line((point(run.start() + 0.5, y, down), point(run.end() - 0.5, y, down)), 2, own)
                )
        text = re.sub(r"[-+]{3,}|\.{4,}|[_~*|+]", lambda run: " " * len(run[0]), row)
        for phrase in re.finditer(r"\S+( \S+)*", text):
            words = tuple(
                Word(word[0], box(phrase.start() + word.start(), phrase.start() + word.end(), y), 95)
                for word in re.finditer(r"\S+", phrase[0])
            )
            phrases.append((phrase.start() // 8, y, words))
    for x in range(span):
        for run in re.finditer(r"[|+]{2,}", "".join(row[x : x + 1] or " " for row in rows)):
            lines.append(Line((point(x + 0.5, run.start()), point(x + 0.5, run.end() - 1)), 2, kind))
    by_columns = (
        TextLine(words, Box.around(word.box for word in words), Paragraph(column, mirrored))
        for column, _, words in sorted(phrases, key=lambda phrase: phrase[:2])
    )
    return lines, Reading(tuple(by_columns))


def delivered(lines, reading, fast=True, raw=None, erased=(0, 0, 1, 1), **reader):
    """The pipeline's result on blank paper. `reading` is the cleaned page's, and by default the raw one's."""
    points = [point for line in lines for point in line.points] + [word.box[2:] for word in reading.words]
    paper = Image.new("L", (np.max([(0, 0), *points], axis=0).astype(int) + MARGIN).tolist(), 255)
    mask = np.zeros(paper.size[::-1], bool)
    mask[erased[1] : erased[3], erased[0] : erased[2]] = True
    answers = {"cleaned": reading, "raw": raw or reading, "montage": None}
    reader = Reader(lambda name, _: answers[name], fast=fast, **reader)
    result = read_page(paper, lambda _: Result(paper, mask, lines), reader)
    assert not result.warnings
    return result.delivered


def read(art, **how):
    return delivered(*sketch(art, **how))
