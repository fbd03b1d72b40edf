"""Which way text runs, and the order of a row's words."""

import unicodedata
from itertools import groupby

from rlplugin.ocr.reading import TextLine, Word


def in_order(words: list[Word], line: TextLine) -> list[Word]:
    """Along the line's direction, with runs in the opposite script turned round."""
    if line.angle % 180:
        return sorted(words, key=lambda word: word.box.centre[1], reverse=line.angle == 90)
    right_to_left = line.paragraph.right_to_left
    by_place = sorted(
        words, key=lambda word: word.box.centre[0], reverse=right_to_left != (line.angle == 180)
    )
    ordered: list[Word] = []
    for opposite, run in groupby(
        by_place, key=lambda word: runs_right_to_left(word.text) == (not right_to_left)
    ):
        ordered += list(run)[:: -1 if opposite else 1]
    return ordered


def runs_right_to_left(text: str) -> bool | None:
    """The direction of most of the text's letters. None if it has none."""
    classes = [unicodedata.bidirectional(character) for character in text if character.isalpha()]
    return 2 * sum(name in ("R", "AL") for name in classes) > len(classes) if classes else None
