"""Reads the numbers and marks that a page's ink shows, in the place of the engine's words for it."""

from collections.abc import Sequence

import regex

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Word
from rlplugin.ocr.retry.numbers.alphabet import ARABIC, LETTERS, WESTERN
from rlplugin.ocr.retry.numbers.codes import mended_codes
from rlplugin.ocr.retry.numbers.context import Context, Contexts
from rlplugin.ocr.retry.numbers.decoding import (
    as_printed,
    digits_of,
    is_mark,
    is_number,
    may_be_thousands,
    spelling_of,
)
from rlplugin.ocr.retry.numbers.pieces import Piece, find_pieces, may_be_read
from rlplugin.ocr.retry.numbers.placing import Found, with_numbers, words_over
from rlplugin.ocr.retry.numbers.verdict import NumberVerdict, judge
from rlplugin.ocr.survey.page_survey import Survey

# How likely a verdict must be to stand against the engine.
_EXPECTED, _UNOPPOSED, _ELSEWHERE, _SHORT = 0.02, 0.2, 0.6, 0.9
_LONG = 4  # Digits. No word is taken for so many.
_EN_DASH, _EM_DASH = 0.7, 1.05  # In heights of the text: the least width of each.
_SIGN = regex.compile(r"[-+<>=±≤≥%\p{Sc}]")
_MASKED = regex.compile(r"\*{3,}")  # The hidden digits of a card
# The network never saw these, and would take a Bengali 4 for an 8.
_UNKNOWN_SCRIPT = regex.compile(r"[[\p{L}\p{N}]--[\p{Latin}\p{Arabic}\p{Devanagari}\p{Common}]]", regex.V1)


def read_numbers(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    pieces = find_pieces(draft.tokens, survey)
    contexts = Contexts(pieces, reader.language, survey.height)
    index = BoxIndex((token.box, token) for token in draft.tokens)
    found: list[Found] = []
    codes: dict[Token, Token] = {}
    for piece in dict.fromkeys(map(contexts.mended, pieces)):
        if not (may_be_read(piece) or digits_of(piece.spelling)):
            continue
        box, context = piece.entry.box, contexts.of(piece)
        over = words_over(box, index, survey)
        # A word that reaches far beyond the piece says nothing of this part.
        rivals = [each for each in over if each.box.width < box.width + max(survey.height, box.width / 2)]
        if (
            may_be_read(piece)
            and not _is_an_alef(piece, context, over)
            and _stands(verdict := judge(piece, context, rivals, survey), piece, context, rivals, survey)
        ):
            script = contexts.arabic_digits if context.script == ARABIC else context.script
            text, confidence = (
                _text(verdict.spelling, script, piece, survey),
                round(100 * verdict.probability, 1),
            )
            doubtful = _is_doubtful(text, verdict, piece)
            word = Word(text, survey.deskewing.on_page(box), confidence, doubtful=doubtful)
            found.append(Found(piece, word, over))
        elif contexts.engine_is_weak:
            codes |= mended_codes(piece, context.script, rivals, survey)
    taken = {token for number in found for token in number.over}
    draft = draft.replacing({old: new for old, new in codes.items() if old not in taken})
    return with_numbers(draft, found, survey)


def _is_an_alef(piece: Piece, context: Context, over: Sequence[Token]) -> bool:
    """It stands apart from the rest of its word, and is the same stroke as an Arabic 1."""
    wider = (each for each in over if each.box.width > 4 * piece.entry.box.width)
    worded = any(each.core.isalpha() and each.is_settled for each in wider)
    return (
        context.script == ARABIC
        and len(piece.entry.marks) == 1
        and piece.spelling in ("1", LETTERS)
        and worded
    )


def _stands(
    verdict: NumberVerdict, piece: Piece, context: Context, rivals: Sequence[Token], survey: Survey
) -> bool:
    spelling, engine = verdict.spelling, "".join(each.text for each in rivals)
    in_column = context.numeric and (not piece.whole or len(digits_of(spelling)) > 2)
    if _UNKNOWN_SCRIPT.search(engine) and any(each.is_settled for each in rivals):
        return False
    if is_number(spelling):
        if not len(piece.entry.letters(survey.glyphs)):  # Only a zero is a dot, and only in other scripts.
            return context.script != WESTERN and in_column and verdict.probability > _ELSEWHERE
        if len(digits_of(spelling)) >= _LONG and not any(each.is_settled for each in rivals):
            return verdict.probability > (_EXPECTED if in_column else _UNOPPOSED)
        if in_column or spelling == spelling_of(engine):
            return verdict.probability > _EXPECTED
        return verdict.probability > (_ELSEWHERE if len(digits_of(spelling)) > 1 else _SHORT)
    if any(each.is_settled and each.core for each in rivals):
        return False
    if _MASKED.fullmatch(spelling):
        return verdict.probability > _UNOPPOSED
    if piece.whole:  # A sign that stands apart from its number
        beside = is_number(piece.whole.spelling)
        return beside and bool(_SIGN.fullmatch(spelling)) and verdict.probability > _ELSEWHERE
    return is_mark(spelling) and verdict.probability > (_ELSEWHERE if in_column else _SHORT)


def _is_doubtful(text: str, verdict: NumberVerdict, piece: Piece) -> bool:
    """No number opens with a closing bracket. That is half a digit, as in the gutter of a book."""
    cut_off = text.startswith((")", "]"))
    return verdict.doubtful or cut_off or may_be_thousands(verdict.spelling, piece.probabilities)


def _text(spelling: str, script: str, piece: Piece, survey: Survey) -> str:
    if spelling == "-":
        width = piece.entry.box.width / survey.height
        return "—" if width > _EM_DASH else "–" if width > _EN_DASH else "-"
    ordered = in_reading_order(spelling) if survey.deskewing.mirrored else spelling
    return as_printed(ordered, script, piece.probabilities)


def in_reading_order(spelling: str) -> str:
    """Among words that run from right to left, what follows a number is printed on its left."""
    before, digits, after = regex.fullmatch(r"(\D*)(.*\d|)(\D*)", spelling).groups()
    unpaired = ("(" in spelling) != (")" in spelling)
    if regex.search(r"[.,:;/%]", before) or regex.search(r"[-+]", after) or unpaired:
        return f"{after[::-1]}{digits}{before[::-1]}".translate(str.maketrans("()[]", ")(]["))
    return spelling
