"""Puts the numbers that were read among the engine's words."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import NUMBERS, Token
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word
from rlplugin.ocr.retry.numbers.decoding import digits_of, is_number, spelling_of
from rlplugin.ocr.retry.numbers.pieces import Piece
from rlplugin.ocr.survey.borders import connected
from rlplugin.ocr.survey.page_survey import Survey

_OVER = 0.4  # Of the narrower one: a word that shares as much with a piece lies over it.
_OWN = 0.6  # Of a word's ink: with as much in numbers, it was read from them.
# In heights of the text.
_SPACE, _NARROW_SPACE = 0.35, 0.25  # The second will do between words that the engine is sure of.
_WIDEST_SEPARATOR = 1.3  # The room of a typewriter's comma.

_FAIR, _SURE = 70, 85  # Support
_DIGITS = re.compile(r"\d+")
_INNER = re.compile(r"\d(?:.*\d)?")
_DASHES = str.maketrans("−–—", "---")

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Found:
    """over: the engine's words on the same ink."""

    piece: Piece
    word: Word
    over: tuple[Token, ...]


def words_over(box: Box, index: BoxIndex[Token], survey: Survey) -> tuple[Token, ...]:
    """From left to right, as they are printed."""
    over = (
        each
        for each in index.touching(box)
        if each.box.shares_row(box)
        and min(each.box.right, box.right) - max(each.box.left, box.left)
        > _OVER * min(box.width, each.box.width)
    )
    return tuple(sorted(over, key=lambda each: each.box.left, reverse=survey.deskewing.mirrored))


def with_numbers(draft: Draft, found: Sequence[Found], survey: Survey) -> Draft:
    under: dict[Token, list[Found]] = {}
    for number in sorted(
        found, key=lambda each: each.piece.entry.box.left, reverse=survey.deskewing.mirrored
    ):
        for token in number.over:
            under.setdefault(token, []).append(number)
    changes: dict[Token, Token] = {}
    beaten: list[Token] = []
    added: list[Token] = []
    for group in connected(found, lambda number: [each for token in number.over for each in under[token]]):
        group.sort(key=lambda each: each.piece.entry.box.left, reverse=survey.deskewing.mirrored)
        words = list(dict.fromkeys(token for number in group for token in number.over))
        if _say_the_same(words, group, survey):
            changes |= {token: _confirmed(token, under[token]) for token in words}
            continue
        losers = [token for token in words if _was_read_from(token, under[token], survey)]
        for number in group:
            if longer := [each for each in number.over if each not in losers and _DIGITS.search(each.text)]:
                ours = _digits("".join(each.word.text for each in under[longer[0]]))
                if agreeing := [each for each in longer if ours in _digits(each.text)]:
                    if number.piece.whole and len(under[agreeing[0]]) == 1:
                        changes[agreeing[0]] = _with_points(agreeing[0], number.word)
                    continue
                if number.piece.whole:
                    changes[longer[0]] = _mended(longer[0], under[longer[0]])
                    continue
            _log.debug("read %r at %s", number.word.text, list(number.word.box))
            token = _settled(Token(number.word, number.piece.entry.box, NUMBERS))
            if host := next((each for each in number.over if each in losers and each not in changes), None):
                changes[host] = token
            else:
                added.append(token)
        beaten += (token for token in losers if token not in changes)
    draft = draft.replacing(changes).dropping(dict.fromkeys(beaten, Reason.BEATEN))
    reading = Reading(tuple(_line(token, survey) for token in added))
    return replace(draft, readings={**draft.readings, NUMBERS: reading}).adding(added)


def _say_the_same(words: Sequence[Token], group: Sequence[Found], survey: Survey) -> bool:
    """Then the engine's spaces and dashes hold, and a faint separator that it saw between pieces."""
    theirs = "".join(each.text for each in words).translate(_DASHES)
    ours = [each.word.text.translate(_DASHES) for each in group]
    box = Box.around(each.piece.entry.box for each in group)
    if len(group) == 1:
        space = (
            _NARROW_SPACE if all(each.support > _SURE and len(each.text) > 1 for each in words) else _SPACE
        )
        spaces = (group[0].piece.entry.gaps(survey.glyphs) > space * survey.height).sum()
        if theirs != ours[0] or len(words) == 1 or spaces < len(words) - 1:
            return theirs == ours[0] and len(words) == 1
    if group[0].piece.entry.slots or not re.fullmatch("[.,']?".join(map(re.escape, ours)), theirs):
        return False
    if survey.walls_between(box.left, box.right, box.centre[1]):
        return False
    gaps = [a.piece.entry.box.gap_to(b.piece.entry.box) for a, b in pairwise(group)]
    bridged = len(theirs) > sum(map(len, ours)) and max(gaps) < _WIDEST_SEPARATOR * survey.height
    spaced_out = len(words) == 1 and len(theirs) == len(group) > 3  # As in a comb without teeth
    one_entry = len({each.piece.whole or each.piece for each in group}) == 1
    fair = len(words) == 1 or all(each.support > _FAIR and each.text[0] not in ".," for each in words)
    return bridged or spaced_out or (one_entry and fair and len(theirs) == sum(map(len, ours)))


def _confirmed(token: Token, numbers: Sequence[Found]) -> Token:
    ours = numbers[0].word
    if len(numbers) == len(numbers[0].over) == 1:  # An engine's box can stray, and ours is the ink's.
        return _settled(Token(replace(ours, text=token.text), numbers[0].piece.entry.box, NUMBERS))
    word = replace(token.word, doubtful=any(each.word.doubtful for each in numbers))
    return _settled(Token(word, token.box, NUMBERS))


def _digits(text: str) -> str:
    return digits_of(spelling_of(text))


def _with_points(token: Token, number: Word) -> Token:
    """An engine joins a number to its unit, and may then drop its point or take a g for one more digit."""
    inner, text = _INNER.search(number.text), token.text
    found = re.search("[.,]?".join(filter(str.isdigit, number.text)), text)
    if not (inner and found) or (number.confidence or 0) < _SURE:
        return token
    before, after = text[: found.start()], text[found.end() :]
    if before[-1:].isdigit() or after[:1].isdigit():
        return replace(token, word=replace(token.word, doubtful=True))
    mended = before + inner[0] + after
    return replace(token, word=replace(token.word, text=mended)) if len(mended) > len(text) else token


def _mended(token: Token, numbers: Sequence[Found]) -> Token:
    """A longer word, of which the numbers are a part that the engine misread."""
    theirs, ours = _DIGITS.findall(token.text), _DIGITS.findall("".join(each.word.text for each in numbers))
    if len(theirs) != len(ours) or any((each.word.confidence or 0) < _SURE for each in numbers):
        return replace(token, word=replace(token.word, doubtful=True))
    runs = iter(ours)
    return replace(token, word=replace(token.word, text=_DIGITS.sub(lambda _: next(runs), token.text)))


def _settled(token: Token) -> Token:
    """Whatever its confidence, no later stage is to read it again."""
    return replace(token, handicap=(token.word.confidence or 0) - 100)


def _was_read_from(token: Token, numbers: Sequence[Found], survey: Survey) -> bool:
    """Not so if it has their text and more, and the ink for more: a sign that stands apart, or a unit."""
    glyphs = survey.glyphs
    marks = np.array([n for n in glyphs.under(token.box) if token.box.holds(glyphs.box(n))], int)
    own = np.any([each.piece.entry.has(marks) for each in numbers], axis=0)
    entry = (numbers[0].piece.whole or numbers[0].piece).entry
    ours = "".join(each.word.text for each in numbers)
    lettered = any(map(str.isalpha, token.text)) and _DIGITS.search(token.text) and token.support > _FAIR
    if lettered and np.intersect1d(marks[~own], entry.letters(glyphs)).size:
        return False
    if ours in token.text and ours != token.text:
        beyond = token.box.width - Box.around(each.piece.entry.box for each in numbers).width
        # Cleaning may have taken a 1, and the map of glyphs misses a faint comma or a thin bracket.
        unseen = beyond > _SPACE * survey.height or (numbers[0].piece.whole and token.text[:-1] == ours)
        unseen = unseen or (_is_bracketed(token.text) and not _is_bracketed(ours))
        if entry.has(marks[~own]).any() or (
            unseen and token.support > _SURE and is_number(spelling_of(token.text))
        ):
            return False
    sizes = np.prod(glyphs.boxes[marks, 2:] - glyphs.boxes[marks, :2], axis=1)
    return not sizes.any() or np.average(own, weights=sizes) >= _OWN


def _is_bracketed(text: str) -> bool:
    return bool(re.search(r"\[.*\]|\(.*\)", text))


def _line(token: Token, survey: Survey) -> TextLine:
    deskewing = survey.deskewing
    paragraph = Paragraph(right_to_left=deskewing.mirrored)
    return TextLine(
        (token.word,), token.word.box, paragraph, deskewing.baseline(token.box.bottom), deskewing.turn
    )
