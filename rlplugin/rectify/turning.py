"""Which way up a page is: a few of its rows are read each way, in one montage."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from PIL import Image

from rlplugin.rectify import ink
from rlplugin.rectify.glance import Glance
from rlplugin.rectify.morphology import closed, labelled

# Reads an image as one block of text. For each word: its text, its confidence out of 100, its middle's y.
RowReader = Callable[[Image.Image], Iterable[tuple[str, float, float]]]

_CLEAR_AXIS = 0.3  # Of `Glance.across`. Nearer to 0, all four ways are read.
_LETTER = 15  # Pixels: a letter's height in the montage.
_ROW, _ROWS = 44, 4  # The montage's width in letter heights, and its rows for each way.
_TALLEST = 5  # Letter heights, of a phrase.
_RULE = 14  # Letter heights. A longer run of ink is a line, and no word's headline.
_CONVINCING = 0.3  # The least mean legibility of a character, for the way that wins.
_LEAD, _LEAST_LEAD = 1.2, 2  # By what factor, and then by how many characters, it beats the page as it lies.


def legibility_of(confidence: float) -> float:
    """From 0 to 1. Engines give middling confidence to nonsense, so only a high one tells."""
    return (confidence / 100) ** 4


def quarter_turns(image: Image.Image, read: RowReader) -> int:
    """How many, anticlockwise, set the page upright. 0 unless another way reads clearly better."""
    glance = Glance.of(image)
    if not glance.height:
        return 0
    grey, blocks = np.asarray(image.convert("L")), {}
    for way, likely in ((0, glance.across > -_CLEAR_AXIS), (1, glance.across < _CLEAR_AXIS)):
        if likely and (rows := _rows(np.rot90(grey, way), np.rot90(glance.strokes, way), glance.height)):
            blocks[way] = np.vstack(rows)
            blocks[way + 2] = np.rot90(blocks[way], 2)
    if not blocks:
        return 0
    montage = Image.fromarray(np.vstack(list(blocks.values())))
    montage.info["dpi"] = (300, 300)
    ends, ways = np.cumsum([len(block) for block in blocks.values()]), list(blocks)
    scores, counts = np.zeros(4), np.zeros(4)
    for text, confidence, y in read(montage):
        way, length = ways[np.searchsorted(ends[:-1], y)], sum(map(str.isalnum, text))
        scores[way] += length * legibility_of(confidence)
        counts[way] += length
    best = int(scores.argmax())
    clear = scores[best] > max(_LEAD * scores[0] + _LEAST_LEAD, _CONVINCING * counts[best])
    return best if clear else 0


def _rows(grey: np.ndarray, strokes: np.ndarray, height: float) -> list[np.ndarray]:
    """The longest phrases of the page, set in a few rows of equal width."""
    rows: list[list[np.ndarray]] = [[]]
    for phrase in _phrases(grey, strokes, height):
        if sum(each.shape[1] + _LETTER for each in (*rows[-1], phrase)) + _LETTER > _ROW * _LETTER:
            if len(rows) == _ROWS:
                break
            rows.append([])
        rows[-1].append(phrase)
    return [_side_by_side(row) for row in rows if row]


def _phrases(grey: np.ndarray, strokes: np.ndarray, height: float) -> Iterator[np.ndarray]:
    """Black on white and at the montage's size, the longest first. strokes: of a smaller copy."""
    writing = ink.without_lines(
        np.ascontiguousarray(strokes), round(_RULE * height) | 1, round(5 * height) | 1
    )
    # Dots and vowel signs belong to their word.
    joined = closed(writing, (round(0.3 * height) | 1, round(1.5 * height) | 1))
    boxes = labelled(joined)[1][1:]
    _, _, wide, tall, area = boxes.T
    boxes = boxes[(tall > 0.7 * height) & (tall < _TALLEST * height) & (area > wide * tall / 5)]
    scale, margin = len(grey) / len(strokes), 0.3 * height
    for left, top, wide, tall, _ in boxes[np.argsort(-boxes[:, 2], kind="stable")]:
        right = left + min(wide, (_ROW - 4) * height)
        edges = np.array([top - margin, top + tall + margin, left - margin, right + margin]) * scale
        y0, y1, x0, x1 = edges.clip(0).astype(int)
        phrase = ink.shrunk(np.ascontiguousarray(grey[y0:y1, x0:x1]), _LETTER / height / scale)
        if np.quantile(phrase, (0.03, 0.5, 0.97)) @ (1, -2, 1) > 0:  # Most of it is dark.
            phrase = ~phrase
        tones = (phrase.min() - 1.0, 0.95 * np.quantile(phrase, 0.7))
        yield np.interp(phrase, tones, (0, 255)).astype(np.uint8)[:, : (_ROW - 2) * _LETTER]


def _side_by_side(phrases: list[np.ndarray]) -> np.ndarray:
    row, x = np.full((max(map(len, phrases)) + _LETTER // 2, _ROW * _LETTER), 255, np.uint8), _LETTER
    for phrase in phrases:
        y = (len(row) - len(phrase)) // 2
        row[y : y + len(phrase), x : x + phrase.shape[1]] = phrase
        x += phrase.shape[1] + _LETTER
    return row
