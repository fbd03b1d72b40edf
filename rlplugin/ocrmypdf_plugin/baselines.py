"""Lines as a PDF's text layer needs them: each on one horizontal or vertical baseline, and with its angle."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from rlplugin.ocr.reading import Box, Reading, TextLine, Word

_STEEPEST = 0.01  # pdftotext cuts a word whose baseline climbs by half a point.
_DRIFT = 0.25  # In heights of a word: how far it may lie above or below the first one on its baseline.
_TALLEST = 3.5  # In widths of a character. pdftotext takes more crowded letters for one, printed twice.
_SPACE = 0.3  # In heights of a word.
_DOWNWARDS, _UPWARDS = 270, 90  # Degrees anticlockwise.


def on_straight_baselines(reading: Reading) -> Reading:
    """A tilted or curved row is cut into steps."""
    steps = (step for line in reading.lines for step in _steps(_with_angle(line), reading.rectified))
    return replace(reading, lines=tuple(steps))


def _with_angle(line: TextLine) -> TextLine:
    """Tesseract states none for a line that runs down the page, and OCRmyPDF then drops the line."""
    characters = sum(len(word.text) for word in line.words)
    if line.angle or characters <= 2 or line.box.height <= 2 * line.box.width:
        return line
    rises = line.words[-1].box.top < line.words[0].box.top
    return replace(
        line,
        angle=_UPWARDS if rises != line.paragraph.right_to_left and len(line.words) > 1 else _DOWNWARDS,
        baseline=None,
    )


def _not_too_tall(word: Word, across: int) -> Word:
    """A long, steep word has a tall box. across: the axis that crosses the line, 0 for x."""
    sides = word.box.width, word.box.height
    excess = max(0, sides[across] - _TALLEST * sides[1 - across] / max(1, len(word.text))) / 2
    return replace(word, box=word.box.grown(*((0, -excess) if across else (-excess, 0))))


def _apart(one: Word, other: Word, along: int) -> tuple[Word, Word]:
    """The boxes of tilted neighbours overlap, and pdfium would run the two words together."""
    a, b = one.box, other.box
    gap = max(a[along], b[along]) - min(a[along + 2], b[along + 2])
    trim = max(0, _SPACE * min(box[3 - along] - box[1 - along] for box in (a, b)) - gap) / 2

    def trimmed(word: Word, neighbour: Box) -> Word:
        edges, cut = list(word.box), round(min(trim, (word.box[along + 2] - word.box[along]) / 4))
        leads = word.box.centre[along] < neighbour.centre[along]
        edges[along + 2 * leads] += -cut if leads else cut
        return replace(word, box=Box(*edges))

    return trimmed(one, b), trimmed(other, a)


def _steps(line: TextLine, curved: bool) -> Iterator[TextLine]:
    if not (curved or (line.baseline and abs(line.baseline[0]) > _STEEPEST)) or not line.words:
        yield line
        return
    across = 0 if line.angle % 180 else 1
    first, *rest = (_not_too_tall(word, across) for word in line.words)
    runs = [[first]]
    for word in rest:
        (low, high), (first_low, first_high) = word.box[across::2], runs[-1][0].box[across::2]
        # Ascenders move one edge of a word and descenders the other. A drift moves both the same way.
        drift = max(min(low - first_low, high - first_high), min(first_low - low, first_high - high))
        if drift > _DRIFT * min(high - low, first_high - first_low):
            runs.append([])
        runs[-1].append(word)
    for before, after in pairwise(runs):
        before[-1], after[0] = _apart(before[-1], after[0], 1 - across)
    for run in runs:
        yield replace(line, words=tuple(run), box=Box.around(word.box for word in run), baseline=None)
