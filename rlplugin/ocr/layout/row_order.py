"""Puts tables and cards among the text around them, and entries after their labels."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.reading import Box, TextLine, Word


def after_labels(lines: Sequence[TextLine], entries: Iterable[tuple[Word, Sequence[Word]]]) -> list[TextLine]:
    """entries: a label's last word, with words that belong after it. Engines often read them much later."""
    number = {word: index for index, line in enumerate(lines) for word in line.words}
    leaders: dict[int, int] = {}
    followers: dict[int, list[int]] = {}
    for label, words in entries:
        leader = number.get(label)
        for own in dict.fromkeys(number[word] for word in words if word in number):
            if leader is not None and own not in leaders and own != _first_of(leader, leaders):
                leaders[own] = leader
                followers.setdefault(leader, []).append(own)
    ordered: list[TextLine] = []
    for first in (index for index in range(len(lines)) if index not in leaders):
        row, waiting = [], [first]
        while waiting:
            row.append(waiting.pop())
            waiting += followers.get(row[-1], [])[::-1]
        paragraph = lines[first].paragraph.number
        for index in row:
            own_paragraph = replace(lines[index].paragraph, number=paragraph)
            ordered.append(replace(lines[index], paragraph=own_paragraph, runs_on=index != row[-1]))
    return ordered


def _first_of(index: int, leaders: dict[int, int]) -> int:
    while index in leaders:
        index = leaders[index]
    return index


def with_blocks(
    lines: Sequence[TextLine], tables: Sequence[tuple[Box, Sequence[TextLine]]], deskewing: Deskewing
) -> list[TextLine]:
    """tables: the area on the deskewed page and the lines of each table, or row of cards.

    Each goes next to the nearest text.
    """
    if not tables:
        return list(lines)
    blocks = [(deskewing.deskew(line.box), [line], line.paragraph.number) for line in lines]
    for number, (area, own) in enumerate(sorted(tables, key=lambda table: (table[0].top, table[0].left))):
        place = _place(area, [box for box, _, _ in blocks])
        while 0 < place < len(blocks) and blocks[place - 1][1][-1].runs_on:
            place += 1
        # Without the table's borders, the engine may have gone down past it and come back up.
        early = [block for block in blocks[:place] if _side(block[0], area) > 0]
        late = [block for block in blocks[place:] if _side(block[0], area) < 0]
        before = [block for block in blocks[:place] if _side(block[0], area) <= 0]
        after = [block for block in blocks[place:] if _side(block[0], area) >= 0]
        blocks = [*before, *late, (area, list(own), -1 - number), *early, *after]
    keyed = ((key, line) for _, own, key in blocks for line in own)
    paragraphs = groupby(keyed, key=lambda pair: (pair[0], pair[1].paragraph.number))
    return [
        replace(line, paragraph=replace(line.paragraph, number=number))
        for number, (_, members) in enumerate(paragraphs)
        for _, line in members
    ]


def _side(box: Box, area: Box) -> int:
    """-1 for text straight above the area, 1 for text straight below, and 0 for any other."""
    shared = min(box.right, area.right) - max(box.left, area.left)
    y = box.centre[1]
    return (y > area.bottom) - (y < area.top) if shared > box.width / 2 else 0


def _place(area: Box, boxes: Sequence[Box]) -> int:
    """After the nearest text above it, or before the nearest below. Text beside it counts least."""

    def distance(index: int) -> tuple[bool, float]:
        box = boxes[index]
        return area.gap_to(box) > 0, max(0, area.top - box.bottom, 2 * (box.top - area.bottom))

    if not boxes:
        return 0
    index = min(range(len(boxes)), key=distance)
    if boxes[index].centre[1] > area.bottom:
        return index
    while index + 1 < len(boxes) and boxes[index + 1].shares_row(boxes[index]):
        index += 1
    return index + 1
