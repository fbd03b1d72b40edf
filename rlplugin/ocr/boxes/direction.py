"""Which way text runs, and the order of a row's words."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import regex
from bidi import get_display

from rlplugin.ocr.reading import TextLine, Word

RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")
_LEFT_TO_RIGHT = regex.compile(r"\p{Bidi_Class=L}")
_ARABIC_LETTER_MARK = "\u061c"
# Variation selectors take the direction of the character before them, so they can tag words unnoticed.
_TAGS = [chr(code) for code in range(0xE0100, 0xE01F0)]
_TAG = regex.compile(f"[{_TAGS[0]}-{_TAGS[-1]}]")


def runs_right_to_left(text: str) -> bool | None:
    """The direction of most of the text's letters. None if it has none."""
    classes = [unicodedata.bidirectional(character) for character in text if character.isalpha()]
    return 2 * sum(name in ("R", "AL") for name in classes) > len(classes) if classes else None


def row_runs_right_to_left(text: str, page_does: bool) -> bool:
    """On an Arabic page, one Arabic word is enough: the rest may be a product's name."""
    return bool(RIGHT_TO_LEFT.search(text) if page_does else runs_right_to_left(text))


def has_both_directions(text: str) -> bool:
    return bool(RIGHT_TO_LEFT.search(text) and _LEFT_TO_RIGHT.search(text))


def in_order(words: Sequence[Word], line: TextLine) -> list[Word]:
    """Words of one row, in the order in which they were written."""
    if line.angle % 180:
        return sorted(words, key=lambda word: word.box.centre[1], reverse=line.angle == 90)
    shown = sorted(words, key=lambda word: word.box.centre[0], reverse=line.angle == 180)
    texts = [word.core or word.text for word in shown]
    return [shown[number] for number, _ in _reordered(texts, line.paragraph.right_to_left)]


def as_written(shown: Sequence[Word], right_to_left: bool) -> list[Word]:
    """From words that stand, and are spelled, from left to right whatever their script."""
    reordered = _reordered([word.text for word in shown], right_to_left)
    return [replace(shown[number], text=text) for number, text in reordered]


def _reordered(texts: Sequence[str], right_to_left: bool) -> list[tuple[int, str]]:
    """Each text's number and spelling. The bidi algorithm undoes itself, so it serves this way too."""
    if not (right_to_left or any(map(RIGHT_TO_LEFT.search, texts))):
        return list(enumerate(texts))
    tags = [_TAGS[number % len(_TAGS)] for number in range(len(texts))]
    tagged = (
        regex.sub(r"^(.*?[\p{L}\p{N}]|.?)", rf"\1{tag}", "".join(text.split()), count=1)
        for text, tag in zip(texts, tags, strict=True)
    )
    # A number at the row's left end follows Arabic letters, which decides the side of its signs.
    row = _ARABIC_LETTER_MARK * right_to_left + " ".join(tagged)
    written = str(get_display(row, base_dir="R" if right_to_left else "L")).replace(_ARABIC_LETTER_MARK, "")
    numbers = sorted(range(len(texts)), key=lambda number: written.index(tags[number]))
    return list(zip(numbers, _TAG.sub("", written).split(" "), strict=True))
