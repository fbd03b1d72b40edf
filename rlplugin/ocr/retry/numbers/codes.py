"""Mends the digits inside a Hindi or Arabic word, such as an ordinal or a file's number."""

from collections.abc import Sequence
from dataclasses import replace

import regex

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.retry.numbers.decoding import as_printed, best_path, folded
from rlplugin.ocr.retry.numbers.network import Crop, look
from rlplugin.ocr.retry.numbers.pieces import Piece
from rlplugin.ocr.survey.page_survey import Survey

_DIGITS = regex.compile(r"\d+")
_WEAK = regex.compile(r"[\p{Devanagari}\p{Arabic}]")  # Engines read the digits among Latin letters well.
_FEWEST = 2  # Digits. One may be a letter that looks like it.


def mended_codes(piece: Piece, script: str, over: Sequence[Token], survey: Survey) -> dict[Token, Token]:
    """The word gets the ink's runs of digits if it has as many. If it differs otherwise, it is doubtful."""
    if len(over) != 1 or not _WEAK.search(over[0].text) or not _DIGITS.search(over[0].text):
        return {}
    (token,) = over
    first, second = (
        _DIGITS.findall(as_printed(best_path(folded(each, script)), script, each))
        for each in (piece.probabilities, look(piece.entry, survey, Crop(shift=(1, 0))).probabilities)
    )
    ours, theirs = first[:: -1 if survey.deskewing.mirrored else 1], _DIGITS.findall(token.text)
    if ours == theirs or len("".join(ours)) < _FEWEST:
        return {}
    if first != second or len(ours) != len(theirs):
        return {token: replace(token, word=replace(token.word, doubtful=True))}
    runs = iter(ours)
    return {
        token: replace(token, word=replace(token.word, text=_DIGITS.sub(lambda _: next(runs), token.text)))
    }
