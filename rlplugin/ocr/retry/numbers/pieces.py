"""The network's first look at a page: which words of its ink may be numbers or marks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import regex

from rlplugin.core.caching import cached_property
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.pairs import touching_pairs
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.retry.entries import Entry, find_entries
from rlplugin.ocr.retry.numbers.alphabet import ALPHABET, BLANK, LETTERS
from rlplugin.ocr.retry.numbers.decoding import best_path, script_shares, spelling_of
from rlplugin.ocr.retry.numbers.network import Crop, look
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_LONGEST = 16  # A longer entry is cut at a space, since rows bend.
_NARROWEST_CUT = 0.35  # Cut at a smaller gap, a long account number would get a space.
_PROSE = 12
_SHORTEST_MARK = 0.14
_STACKED = 0.4  # The strokes of = or ÷ are no further apart.
_FULL_STOP = 1.5  # A dot this soon after an entry is its punctuation.
_ROW = 40  # A lone dash has an entry within this reach on its row,
_COLUMN = 6, 30  # one within these, across and down, in its column,
_CLEAR = 0.25  # and no line within this one.
_DASH, _CLEAR_ALONG = 0.5, 0.08  # So long a dash may be so near its cell's side, unless it continues a rule.

_LATIN = regex.compile(r"[\p{Latin}\p{P}]+")
# In a path of frames: a space; and the end of a colon that stands free, whose own space is often narrow.
_CUT = regex.compile(rf" +|(?<=(?:^| ){BLANK}*:+){BLANK}+(?=\d)")
_SPACE = ALPHABET.index(" ")
# An engine that is sure of a Latin word of so many letters did not misread a number.
_LETTERS, _CAPITALS = 3, 5
_MOST_LETTERS = 1.5  # Frames of them, beyond those that a digit could have.


@dataclass(frozen=True, eq=False)
class Piece:
    """A word's worth of ink. probabilities: its frames of the first look.

    whole: its entry, if that has other ink too.
    """

    entry: Entry
    probabilities: np.ndarray
    whole: "Piece | None" = None

    @cached_property
    def spelling(self) -> str:
        return spelling_of(best_path(self.probabilities, ALPHABET)).replace(" ", "")

    @cached_property
    def digits(self) -> np.ndarray:
        return script_shares(self.probabilities)


def find_pieces(tokens: Sequence[Token], survey: Survey) -> list[Piece]:
    glyphs, entries = survey.glyphs, find_entries(survey)
    letters = np.zeros(len(glyphs.boxes), bool)
    letters[glyphs.letters] = True
    # A box with more letters in it than its word has strayed over a neighbour.
    settled = [each for each in tokens if each.is_settled]
    middles = np.array([each.box.grown(-2, -each.box.height / 3) for each in settled])
    counts = np.bincount(touching_pairs(middles, glyphs.boxes[letters])[0], minlength=len(settled))
    settled = [each for each, count in zip(settled, counts.tolist(), strict=True) if count <= len(each.text)]
    sure, worded = glyphs.covered(settled), glyphs.covered(filter(_is_latin_word, settled))
    pieces: list[Piece] = []
    for entry in entries:
        marks = entry.marks
        if entry.slots or not worded[marks].any():
            pieces += (each for part in _shortened(entry, survey) for each in _pieces(part, survey))
            continue
        # In running Latin text, an engine that is sure of a number is right.
        prose = entry.box.width > _PROSE * survey.height and worded[marks].mean() > 0.5
        left = ~(sure if prose else worded)[marks]
        for run in np.split(marks, np.flatnonzero(np.diff(left)) + 1)[int(not left[0]) :: 2]:
            if letters[run].any():
                parts = _shortened(Entry.of(run, glyphs), survey)
                pieces += (each for part in parts for each in _pieces(part, survey, among_words=True))
    return pieces + [each for entry in _lone_marks(entries, survey) for each in _pieces(entry, survey)]


def _is_latin_word(token: Token) -> bool:
    """Engines are sure of wrong words in other scripts, and their boxes stray there."""
    latin = _LATIN.fullmatch(token.core)
    return bool(latin) and len(token.core) >= (_CAPITALS if token.core.isupper() else _LETTERS)


def _shortened(entry: Entry, survey: Survey) -> Iterator[Entry]:
    if entry.slots or entry.box.width < _LONGEST * survey.height or len(entry.marks) < 8:
        yield entry
        return
    quarter = len(entry.marks) // 4
    gaps = entry.gaps(survey.glyphs)[quarter:-quarter]
    if gaps.max() < _NARROWEST_CUT * survey.height:
        yield entry
        return
    for marks in np.split(entry.marks, [quarter + int(gaps.argmax()) + 1]):
        yield from _shortened(Entry.of(marks, survey.glyphs), survey)


def _lone_marks(entries: Sequence[Entry], survey: Survey) -> Iterator[Entry]:
    """Dashes, bullets and Arabic zeros that stand where a cell's entry would, and are no shreds of a line."""
    glyphs, height = survey.glyphs, survey.height
    if not (entries and survey.has_entries):
        return
    index = BoxIndex((entry.box, entry.box) for entry in entries)
    lines = BoxIndex((border.box, border) for border in survey.borders)
    free = np.setdiff1d(glyphs.dots, np.concatenate([entry.marks for entry in entries]))
    dots = BoxIndex((glyphs.box(number), number) for number in free.tolist())
    for number in free.tolist():
        box = glyphs.box(number)
        in_line = (each for each in lines.touching(box.grown(_ROW * height, 1)) if not each.vertical)
        is_dash = box.width > _DASH * height and not any(in_line)
        around = box.grown((_CLEAR_ALONG if is_dash else _CLEAR) * height, _CLEAR * height)
        if box.width < _SHORTEST_MARK * height or lines.touching(around):
            continue
        group = dots.touching(box.grown(height / 2, _STACKED * height))
        crowd = dots.touching(box.grown(1.5 * height, 0.7 * height))
        if (
            number != group[0]
            or len(crowd) > len(group) + 1
            or survey.page.erased_share(survey.deskewing.on_page(around))
        ):
            continue
        before = index.touching(box._replace(left=round(box.left - _FULL_STOP * height)))
        ends_one = any(not survey.walls_between(each.right, box.left, box.centre[1]) for each in before)
        row = index.touching(box.grown(_ROW * height, 0)) and not (ends_one and box.width < 2 * box.height)
        if row and index.touching(box.grown(_COLUMN[0] * height, _COLUMN[1] * height)):
            yield Entry.of(group, glyphs)


def _pieces(entry: Entry, survey: Survey, among_words: bool = False) -> Iterator[Piece]:
    probabilities, x = look(entry, survey, Crop())
    path = "".join(ALPHABET[number] for number in probabilities.argmax(axis=1).tolist())
    cuts = [] if entry.slots else [found.start() for found in _CUT.finditer(path)]
    whole = Piece(entry, probabilities)
    if not cuts:
        yield Piece(entry, probabilities, whole) if among_words else whole
        return
    probabilities = probabilities.copy()  # The spaces around a piece are no part of it.
    probabilities[:, 0] += probabilities[:, _SPACE]
    probabilities[:, _SPACE] = 0
    middles = survey.glyphs.boxes[entry.marks][:, ::2].mean(axis=1)
    for start, end in pairwise([0, *cuts, len(x) - 1]):
        low, high = sorted((x[start], x[end]))
        if len(marks := entry.marks[(low <= middles) & (middles < high)]):
            yield Piece(Entry.of(marks, survey.glyphs), probabilities[start:end], whole)


def may_be_read(piece: Piece) -> bool:
    """Whether a second look could find a number or a mark in it."""
    return piece.probabilities[:, ALPHABET.index(LETTERS)].sum() < _MOST_LETTERS + 3 * piece.digits.sum()
