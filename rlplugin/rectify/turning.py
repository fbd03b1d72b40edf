"""Which way up a page is: a few of its rows are read each way, in one montage."""

from collections.abc import Callable, Iterable

import cv2
import numpy as np
from PIL import Image

from rlplugin.rectify import ink
from rlplugin.rectify.morphology import closed, labelled, opened
from rlplugin.rectify.survey import Survey

# Reads an image as one block of text. For each word: its text, its confidence out of 100, its middle's y.
RowReader = Callable[[Image.Image], Iterable[tuple[str, float, float]]]

_CLEAR_AXIS = 0.3  # Of `Survey.across`. Nearer to 0, all four ways are read.
_LETTER = 18  # Pixels: a letter's height in the montage.
_ROW, _ROWS = 44, 4  # The montage's width in letter heights, and its rows for each way.
_RULE = 14  # Letter heights. A longer run of ink is a line, and no word's headline.
_CONVINCING = 0.3  # The least mean legibility of a character, for the way that wins.
_LEAD, _LEAST_LEAD = 1.2, 2  # By what factor, and then by how many characters, it beats the page as it lies.


def legibility_of(confidence: float) -> float:
    """From 0 to 1. Engines give middling confidence to nonsense, so only a high one tells."""
    return (confidence / 100) ** 4


def quarter_turns(image: Image.Image, survey: Survey, read: RowReader) -> int:
    """How many, anticlockwise, set the page upright. 0 unless another way reads clearly better."""
    if not survey.height:
        return 0
    grey, blocks = np.asarray(image.convert("L")), {}
    for way, likely in ((0, survey.across > -_CLEAR_AXIS), (1, survey.across < _CLEAR_AXIS)):
        if likely and (rows := _rows(np.rot90(grey, way), np.rot90(survey.strokes, way), survey.height)):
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
    writing = ink.without_lines(
        np.ascontiguousarray(strokes), round(_RULE * height) | 1, round(5 * height) | 1
    )
    phrases = labelled(closed(writing, (1, round(1.5 * height) | 1)))[1][1:]
    _, _, wide, tall, area = phrases.T
    phrases = phrases[(tall > 0.7 * height) & (tall < 4 * height) & (area > wide * tall / 4)]
    scale, width = len(grey) / len(strokes), _ROW * _LETTER
    rows: list[np.ndarray] = []
    x = width
    for left, top, wide, tall, _ in phrases[np.argsort(-phrases[:, 2], kind="stable")]:
        wide, margin = min(wide, (_ROW - 4) * height), 0.3 * height
        box = np.array([top - margin, top + tall + margin, left - margin, left + wide + margin]) * scale
        y0, y1, x0, x1 = box.clip(0).astype(int)
        phrase = _cleared(ink.shrunk(np.ascontiguousarray(grey[y0:y1, x0:x1]), _LETTER / height / scale))
        if x + phrase.shape[1] + _LETTER > width:
            if len(rows) == _ROWS:
                break
            rows.append(np.full((5 * _LETTER, width), 255, np.uint8))
            x = _LETTER
        y = (len(rows[-1]) - len(phrase)) // 2
        rows[-1][y : y + len(phrase), x : x + phrase.shape[1]] = phrase
        x += phrase.shape[1] + _LETTER
    return rows


def _cleared(phrase: np.ndarray) -> np.ndarray:
    """Black on white, without the lines that run right through it."""
    phrase = phrase[: 5 * _LETTER, : (_ROW - 2) * _LETTER]
    if 2 * np.median(phrase) < int(phrase.min()) + int(phrase.max()):
        phrase = ~phrase
    paper = float(np.quantile(phrase, 0.7))
    phrase = np.interp(phrase, (phrase.min() - 1.0, 0.95 * paper), (0, 255)).astype(np.uint8)
    length = min(_RULE * _LETTER, 2 * phrase.shape[1]) | 1
    lines = opened(~phrase, (1, length))
    return cv2.add(phrase, lines)
