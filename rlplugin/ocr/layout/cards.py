"""Boxes of several lines that stand side by side, as in an electoral roll. Each is read by itself."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import cv2
import numpy as np

from rlplugin.geometry.shading import SHADING
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.phrases import Phrase, text_rows
from rlplugin.ocr.reading import Box, TextLine, Word
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_STEP = 0.25  # A pixel of the plan on which boxes are looked for.
_CORNER = 0.8  # A box's sides may stop this short of each other.
_LEVEL = 1.2  # The tops of two cards in a row differ by no more.
_AISLE = 8  # Nor are the cards further apart.

_NESTED = 4  # Squares of the text's height. A box that lacks as much has a smaller one in it.

# A card's area on the deskewed page, and its lines of text.
Card = tuple[Box, list[TextLine]]


def find_cards(closed: Iterable[Box], phrases: Sequence[Phrase], height: float) -> list[Box]:
    """phrases: those outside tables. The cards come row by row, and none lies in another."""
    index = BoxIndex((phrase.box, phrase) for phrase in phrases)
    boxes = [box for box in closed if len(text_rows(index.centred_in(box), height)) > 1]
    around = BoxIndex((box, box) for box in boxes)

    def row_mates(box: Box) -> list[Box]:
        near = around.touching(box.grown(_AISLE * height, 0))
        return [each for each in near if abs(each.top - box.top) < _LEVEL * height and not box.holds(each)]

    cards = BoxIndex((box, box) for box in boxes if row_mates(box))
    outermost = [
        box
        for box in filter(row_mates, boxes)
        if not any(each != box and Box.around((each, box)) == each for each in cards.touching(box))
    ]
    rows: list[list[Box]] = []
    for box in sorted(outermost, key=lambda box: box.top):
        if not rows or box.top - rows[-1][0].top > _LEVEL * height:
            rows.append([])
        rows[-1].append(box)
    return [box for row in rows for box in sorted(row)]


def sorted_into(
    cards: Sequence[Box], lines: Sequence[TextLine], phrases: Sequence[Phrase]
) -> tuple[list[TextLine], list[Card]]:
    """The lines outside the cards, and each card's own, in the engine's order. A line across two is cut."""
    index = BoxIndex((card, card) for card in cards)
    tokens = (token for phrase in phrases for token in phrase.tokens if cards)
    homes = {each.word: card for each in tokens for card in index.touching(each.box) if card.holds(each.box)}
    own: dict[Box | None, list[TextLine]] = defaultdict(list)
    for line in lines:
        parts: dict[Box | None, list[Word]] = defaultdict(list)
        for word in line.words:
            parts[homes.get(word)].append(word)
        for card, words in parts.items():
            part = replace(line, words=tuple(words), box=Box.around(word.box for word in words))
            own[card].append(part if len(parts) > 1 else line)
    return own[None], [(card, own[card]) for card in cards if own[card]]


def in_rows(cards: Sequence[Card]) -> list[Card]:
    """Each row of cards as one block, with a paragraph for each card."""
    rows: list[Card] = []
    for number, (box, lines) in enumerate(cards):
        own = [replace(line, paragraph=replace(line.paragraph, number=number)) for line in lines]
        if rows and box.shares_row(rows[-1][0]):
            rows[-1] = Box.around((rows[-1][0], box)), rows[-1][1] + own
        else:
            rows.append((box, own))
    return rows


def has_nested_cards(area: Box, closed: Mapping[Box, float], height: float) -> bool:
    """Whether most of an area is like boxes with smaller ones in them. A table's cells have none."""
    nested = [box for box, lacking in closed.items() if lacking > _NESTED and area.holds(box)]
    sizes = np.array([(box.width, box.height) for box in nested])
    alike = len(nested) > 1 and np.ptp(sizes, axis=0).max() < 2 * _LEVEL * height
    return bool(alike and 2 * sizes.prod(axis=1).sum() > area.width * area.height)


def closed_boxes(survey: Survey) -> dict[Box, float]:
    """The box around each piece of paper that lines enclose, and the area of it that the piece leaves."""
    drawn = [each for each in survey.borders if each.kind not in (SHADING, "ruling")]
    if sum(each.vertical for each in drawn) < 3:
        return {}
    step, reach = _STEP * survey.height, _CORNER * survey.height
    ends = np.array([each.box.grown(reach * (not each.vertical), reach * each.vertical) for each in drawn])
    origin = np.tile(ends[:, :2].min(axis=0) - step, 2)
    ends = ((ends - origin) / step).round().astype(int)
    paper = np.ones(ends[:, :1:-1].max(axis=0) + 2, np.uint8)
    for left, top, right, bottom in ends.tolist():
        paper[top : bottom + 1, left : right + 1] = 0
    # The lines come first, and then the paper around them all.
    pieces = cv2.connectedComponentsWithStats(paper, connectivity=4)[2][2:]
    boxes = np.hstack([pieces[:, :2] - 1, pieces[:, :2] + pieces[:, 2:4]]) * step + origin
    lacking = (pieces[:, 2:4].prod(axis=1) - pieces[:, 4]) * _STEP**2
    return dict(zip(map(Box._make, boxes.round().astype(int).tolist()), lacking.tolist(), strict=True))
