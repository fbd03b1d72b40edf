"""Mends the digits inside a word on a Hindi or Arabic page, such as an ordinal or a voter's number."""

from collections.abc import Sequence
from dataclasses import replace

import regex

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.retry.numbers.alphabet import LETTERS
from rlplugin.ocr.retry.numbers.decoding import as_printed, best_path, folded
from rlplugin.ocr.retry.numbers.network import Crop, look
from rlplugin.ocr.retry.numbers.pieces import Piece
from rlplugin.ocr.survey.page_survey import Survey

_DIGITS = regex.compile(r"\d+")
_CODE = regex.compile(r"([A-Z]{2,})\w*\d\w*")  # Its capitals are sure, but a 1 after them may be read as i.
_FEWEST = 2  # Digits. One may be a letter that looks like it.


def mended_codes(piece: Piece, script: str, over: Sequence[Token], survey: Survey) -> dict[Token, Token]:
    """The word gets the ink's runs of digits if it has as many. If it differs otherwise, it is doubtful."""
    numbered = [each for each in over if _DIGITS.search(each.text)]
    if len(numbered) != 1:
        return {}
    (token,) = numbered
    first, second = (
        _DIGITS.findall(as_printed(best_path(folded(each, script)), script, each))
        for each in (piece.probabilities, look(piece.entry, survey, Crop(shift=(1, 0))).probabilities)
    )
    ours, theirs = first[:: -1 if survey.deskewing.mirrored else 1], _DIGITS.findall(token.text)
    if ours == theirs or len("".join(ours)) < _FEWEST:
        return {}
    text, runs = token.text, iter(ours)
    if first == second and len(ours) == len(theirs):
        text = _DIGITS.sub(lambda _: next(runs), text)
    elif (
        first == second
        and regex.fullmatch(rf"{LETTERS}\d+", piece.spelling)
        and (code := _CODE.fullmatch(text))
    ):
        text = code[1] + ours[0]
    return {token: replace(token, word=replace(token.word, text=text, doubtful=text == token.text))}
