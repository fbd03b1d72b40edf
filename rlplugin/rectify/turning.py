"""Which way up a page is: a few of its rows are read each way, in one montage."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, product

import numpy as np
from PIL import Image

from rlplugin.rectify import ink
from rlplugin.rectify.glance import Glance
from rlplugin.rectify.morphology import closed, labelled

# Reads an image as one block of text. For each word: its text, its confidence out of 100, its middle's y.
RowReader = Callable[[Image.Image], Iterable[tuple[str, float, float]]]
# Reads one phrase, black on white, if it is a number: its text and its confidence.
NumberReader = Callable[[np.ndarray], tuple[str, float]]
Row = list[np.ndarray]

_CLEAR_AXIS = 0.3  # Of `Glance.across`. Nearer to 0, all four ways are read.
_LETTER = 15  # Pixels: a letter's height in the montage.
_ROW = 44  # The montage's width, in letter heights.
_ROWS, _ALL_ROWS = 4, 12  # For each way: those that are read first, and in all.
_FEWEST_DIGITS = 3  # Fewer are a number whichever way up they are.
_TALLEST = 5  # Letter heights, of a phrase.
_RULE = 14  # Letter heights. A longer run of ink is a line, and no word's headline.
_CONVINCING = 0.3  # The least mean legibility of a character, for the way that wins.
_LEAD, _LEAST_LEAD = 1.2, 2  # By what factor, and then by how many characters, it beats the next best.
_FAR_AHEAD = 3.5  # Standard deviations of the counts, by which a way wins though most of it is illegible.


def legibility_of(confidence: float) -> float:
    """From 0 to 1. Engines give middling confidence to nonsense, so only a high one tells."""
    return (confidence / 100) ** 4


def quarter_turns(image: Image.Image, read_rows: RowReader, read_number: NumberReader) -> int:
    """How many, anticlockwise, set the page upright. 0 unless another way reads clearly better."""
    glance = Glance.of(image)
    if not glance.height:
        return 0
    grey = np.asarray(image.convert("L"))
    axes = [0] * (glance.across > -_CLEAR_AXIS) + [1] * (glance.across < _CLEAR_AXIS)
    rows = {
        way: _rows(_phrases(np.rot90(grey, way), np.rot90(glance.strokes, way), glance.height))
        for way in axes
    }
    tally = np.zeros((4, 2))  # For each way: legible characters, and all characters.
    for way, text, confidence in _read(rows, slice(_ROWS), read_rows):
        tally[way] += _counts(text, confidence)
    if _winner(tally) is None:  # More rows, and digits that the engine may not know.
        more = _read(rows, slice(_ROWS, None), read_rows)
        for way, text, confidence in (*more, *_numbers(rows, read_number)):
            tally[way] += _counts(text, confidence)
    return _winner(tally) or 0


def _counts(text: str, confidence: float) -> np.ndarray:
    return sum(map(str.isalnum, text)) * np.array([legibility_of(confidence), 1])


def _winner(tally: np.ndarray) -> int | None:
    *_, second, best = np.argsort(tally[:, 0])
    (legible, characters), rival = tally[best], tally[second, 0]
    convincing = legible > max(_LEAD * rival + _LEAST_LEAD, _CONVINCING * characters)
    return int(best) if convincing or legible - rival > _FAR_AHEAD * np.sqrt(legible + rival) else None


def _read(rows: dict[int, list[Row]], which: slice, read: RowReader) -> Iterator[tuple[int, str, float]]:
    """Each word of these rows, and of the same upside down, with its way and its confidence."""
    blocks = {way: np.vstack(list(map(_side_by_side, own[which]))) for way, own in rows.items() if own[which]}
    blocks |= {way + 2: np.rot90(block, 2) for way, block in blocks.items()}
    if blocks:
        montage = Image.fromarray(np.vstack(list(blocks.values())))
        montage.info["dpi"] = (300, 300)
        ends, ways = np.cumsum([len(block) for block in blocks.values()]), list(blocks)
        for text, confidence, y in read(montage):
            yield ways[np.searchsorted(ends[:-1], y)], text, confidence


def _numbers(rows: dict[int, list[Row]], read: NumberReader) -> Iterator[tuple[int, str, float]]:
    for way, own in rows.items():
        for phrase, turn in product(chain(*own), (0, 2)):
            text, confidence = read(np.rot90(phrase, turn))
            if sum(map(str.isdigit, text)) >= _FEWEST_DIGITS:
                yield way + turn, text, confidence


def _rows(phrases: Iterable[np.ndarray]) -> list[Row]:
    """As many as fill the rows of both readings."""
    rows: list[Row] = []
    for phrase in phrases:
        if (
            not rows
            or sum(each.shape[1] + _LETTER for each in (*rows[-1], phrase)) + _LETTER > _ROW * _LETTER
        ):
            if len(rows) == _ALL_ROWS:
                break
            rows.append([])
        rows[-1].append(phrase)
    return rows


def _phrases(grey: np.ndarray, strokes: np.ndarray, height: float) -> Iterator[np.ndarray]:
    """Black on white and at the montage's size. strokes: of a smaller copy."""
    writing = ink.without_lines(
        np.ascontiguousarray(strokes), round(_RULE * height) | 1, round(5 * height) | 1
    )
    # Dots and vowel signs belong to their word.
    joined = closed(writing, (round(0.3 * height) | 1, round(1.5 * height) | 1))
    boxes = labelled(joined)[1][1:]
    _, _, wide, tall, area = boxes.T
    boxes = boxes[(tall > 0.7 * height) & (tall < _TALLEST * height) & (area > wide * tall / 5)]
    scale, margin = len(grey) / len(strokes), 0.3 * height
    # In turns the longest, which may all be dates, and the first and the last, where a header is.
    long = np.flatnonzero(boxes[:, 2] > 1.5 * boxes[:, 3])
    longest = np.argsort(-boxes[:, 2], kind="stable")
    order = [*chain(*zip(longest, long, long[::-1], strict=False)), *longest]
    for left, top, wide, tall, _ in boxes[list(dict.fromkeys(order))]:
        right = left + min(wide, (_ROW - 4) * height)
        edges = np.array([top - margin, top + tall + margin, left - margin, right + margin]) * scale
        y0, y1, x0, x1 = edges.clip(0).astype(int)
        phrase = ink.shrunk(np.ascontiguousarray(grey[y0:y1, x0:x1]), _LETTER / height / scale)
        if np.quantile(phrase, (0.03, 0.5, 0.97)) @ (1, -2, 1) > 0:  # Most of it is dark.
            phrase = ~phrase
        tones = (phrase.min() - 1.0, 0.95 * np.quantile(phrase, 0.7))
        yield np.interp(phrase, tones, (0, 255)).astype(np.uint8)[:, : (_ROW - 2) * _LETTER]


def _side_by_side(phrases: Row) -> np.ndarray:
    row, x = np.full((max(map(len, phrases)) + _LETTER // 2, _ROW * _LETTER), 255, np.uint8), _LETTER
    for phrase in phrases:
        y = (len(row) - len(phrase)) // 2
        row[y : y + len(phrase), x : x + phrase.shape[1]] = phrase
        x += phrase.shape[1] + _LETTER
    return row
