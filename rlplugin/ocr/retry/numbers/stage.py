"""Puts the numbers and marks that the ink shows in the place of the engine's words for it."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import regex

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Paragraph, Reading, TextLine, Word
from rlplugin.ocr.retry.numbers.alphabet import ARABIC, WESTERN
from rlplugin.ocr.retry.numbers.context import Context, Contexts
from rlplugin.ocr.retry.numbers.decoding import as_printed, is_mark, is_number, spelling_of
from rlplugin.ocr.retry.numbers.pieces import Piece, find_pieces, may_be_read
from rlplugin.ocr.retry.numbers.verdict import Verdict, judge
from rlplugin.ocr.survey.page_survey import Survey

SOURCE = "numbers"

_OWN = 0.6  # Of a word's width: with as much on numbers, it was read from them.
# How likely a verdict must be to stand against the engine.
_IN_COLUMN, _ELSEWHERE, _SHORT = 0.02, 0.6, 0.9
_EN_DASH, _EM_DASH = 0.75, 1.15  # In heights of the text: the least width of each.

_log = logging.getLogger(__name__)


def read_numbers(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    pieces = find_pieces(draft.tokens, survey)
    contexts = Contexts(pieces, reader.language, survey.height)
    index = BoxIndex((token.box, token) for token in draft.tokens)
    found: list[tuple[Piece, Word]] = []
    for piece in filter(may_be_read, pieces):
        context, rivals = contexts.of(piece), _rivals(piece, index, survey)
        verdict = judge(piece, context, rivals, survey)
        if _stands(verdict, piece, context, rivals):
            script = contexts.arabic_digits if context.script == ARABIC else context.script
            text = _text(verdict.spelling, script, piece, rivals, survey)
            box = survey.deskewing.on_page(piece.entry.box)
            found.append(
                (piece, Word(text, box, round(100 * verdict.probability, 1), doubtful=verdict.doubtful))
            )
    return _with_numbers(draft, found, index, survey)


def _rivals(piece: Piece, index: BoxIndex[Token], survey: Survey) -> list[Token]:
    box = piece.entry.box
    own = [
        each
        for each in _over(piece, index)
        if each.box.width - _shared(each, piece) < max(survey.height, box.width / 2)
    ]
    return sorted(own, key=lambda each: each.box.left, reverse=survey.deskewing.mirrored)


def _over(piece: Piece, index: BoxIndex[Token]) -> Iterator[Token]:
    box = piece.entry.box
    return (
        each
        for each in index.touching(box)
        if each.box.shares_row(box) and _shared(each, piece) > 0.4 * min(box.width, each.box.width)
    )


def _shared(token: Token, piece: Piece) -> int:
    return min(token.box.right, piece.entry.box.right) - max(token.box.left, piece.entry.box.left)


def _stands(verdict: Verdict, piece: Piece, context: Context, rivals: Sequence[Token]) -> bool:
    spelling = verdict.spelling
    if is_mark(spelling):
        lettered = any(each.is_settled and each.core for each in rivals)
        return (
            piece.alone and not lettered and verdict.probability > (_ELSEWHERE if context.numeric else _SHORT)
        )
    if not is_number(spelling):
        return False
    if spelling == spelling_of("".join(each.text for each in rivals)) or (context.numeric and piece.alone):
        return verdict.probability > _IN_COLUMN
    return verdict.probability > (_ELSEWHERE if sum(map(str.isdigit, spelling)) > 1 else _SHORT)


def _text(spelling: str, script: str, piece: Piece, rivals: Sequence[Token], survey: Survey) -> str:
    engine = "".join(each.text for each in rivals)
    if spelling == "-" and engine not in ("-", "–", "—"):
        width = piece.entry.box.width / survey.height
        return "—" if width > _EM_DASH else "–" if width > _EN_DASH else "-"
    if (
        script == WESTERN
        and spelling_of(engine) == spelling
        and all(c.isascii() or c in "−–—" for c in engine)
    ):
        return engine  # It tells the dashes apart.
    return as_printed(
        in_reading_order(spelling) if survey.deskewing.mirrored else spelling, script, piece.probabilities
    )


def in_reading_order(spelling: str) -> str:
    """Among words that run from right to left, what follows a number is printed on its left."""
    before, digits, after = regex.fullmatch(r"(\D*)(.*\d|)(\D*)", spelling).groups()
    if (
        regex.search(r"[.,:;/%]", before)
        or regex.search(r"[-+]", after)
        or ("(" in spelling) != (")" in spelling)
    ):
        return (after[::-1] + "{}" + before[::-1]).translate(str.maketrans("()[]", ")(][")).format(digits)
    return spelling


def _with_numbers(
    draft: Draft, found: Sequence[tuple[Piece, Word]], index: BoxIndex[Token], survey: Survey
) -> Draft:
    """A word of the engine's goes if numbers take most of its ink. Any other keeps its number."""
    taken: dict[Token, list[Piece]] = {}
    for piece, _ in found:
        for token in _over(piece, index):
            taken.setdefault(token, []).append(piece)
    beaten = {token for token, pieces in taken.items() if _share(token, pieces, survey) >= _OWN}
    changes: dict[Token, Token] = {}
    added = []
    for piece, word in found:
        over = list(_over(piece, index))
        digits = regex.sub(r"\D", "", word.text)
        if digits and any(each not in beaten and digits in regex.sub(r"\D", "", each.text) for each in over):
            continue
        # Whatever its confidence, no later stage is to read it again.
        token = Token(word, piece.entry.box, SOURCE, handicap=(word.confidence or 0) - 100)
        if host := next((each for each in over if each in beaten and each not in changes), None):
            changes[host] = token
        else:
            added.append(token)
        if [each.text for each in over] != [word.text]:
            _log.debug("read %r at %s, for %s", word.text, list(word.box), [each.text for each in over])
    paragraph = Paragraph(right_to_left=survey.deskewing.mirrored)
    lines = (
        TextLine(
            (each.word,),
            each.word.box,
            paragraph,
            survey.deskewing.baseline(each.box.bottom),
            survey.deskewing.turn,
        )
        for each in added
    )
    draft = draft.replacing(changes).dropping(
        {each: Reason.BEATEN for each in taken if each in beaten and each not in changes}
    )
    return replace(draft, readings={**draft.readings, SOURCE: Reading(tuple(lines))}).adding(added)


def _share(token: Token, pieces: Sequence[Piece], survey: Survey) -> float:
    """Of the ink in a word's box, by width, what belongs to the pieces."""
    glyphs = survey.glyphs
    marks = np.array([n for n in glyphs.under(token.box) if token.box.holds(glyphs.box(n))], int)
    own = np.isin(marks, np.concatenate([piece.entry.marks for piece in pieces]))
    sizes = np.prod(glyphs.boxes[marks, 2:] - glyphs.boxes[marks, :2], axis=1)
    return float(np.average(own, weights=sizes)) if sizes.any() else 1
