"""Mends the digits inside a word on a Hindi or Arabic page, such as an ordinal or a voter's number."""

from collections.abc import Sequence
from dataclasses import replace

import regex

from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.retry.numbers.alphabet import LETTERS
from rlplugin.ocr.retry.numbers.decoding import as_printed, best_path, folded, spelling_of
from rlplugin.ocr.retry.numbers.network import Crop, look
from rlplugin.ocr.retry.numbers.pieces import Piece
from rlplugin.ocr.survey.page_survey import Survey

_DIGITS = regex.compile(r"\d+")
_CODE = regex.compile(r"([A-Z]{2,})\w*\d\w*")  # A 1 in its digits may be read as i, or dropped.
_READ_TWICE = regex.compile(r"I(?=1)|O(?=0)")  # As a capital by the engine, and as a digit by us
_FEWEST = 2  # Digits. One may be a letter that looks like it.


def mended_codes(piece: Piece, script: str, over: Sequence[Token], survey: Survey) -> dict[Token, Token]:
    """over: the engine's words on the piece, from left to right."""
    way = -1 if survey.deskewing.mirrored else 1
    if not (numbered := [each for each in over[::way] if _DIGITS.search(each.text)]):
        return {}
    first, second = (
        _DIGITS.findall(as_printed(best_path(folded(each, script)), script, each))[::way]
        for each in (piece.probabilities, look(piece.entry, survey, Crop(shift=(1, 0))).probabilities)
    )
    if len(numbered) == 1:
        return _with_digits(numbered[0], first, first == second, piece, survey)
    return _with_ones(numbered, [run for run in first if run in second])


def _with_ones(tokens: Sequence[Token], runs: list[str]) -> dict[Token, Token]:
    """In a reference that the engine has cut up, each run of digits that is the ink's but for its ones."""

    def mended(found: regex.Match[str]) -> str:
        theirs = spelling_of(found[0])
        alike = [run for run in runs if regex.fullmatch(spelling_of(run).replace("1", ".?"), theirs)]
        best = next((run for run in alike if spelling_of(run) == theirs), alike[0] if alike else "")
        if len(best) < _FEWEST:
            return found[0]
        del runs[: runs.index(best) + 1]
        return best

    texts = {token: _DIGITS.sub(mended, token.text) for token in tokens}
    return {
        old: replace(old, word=replace(old.word, text=text))
        for old, text in texts.items()
        if text != old.text
    }


def _with_digits(
    token: Token, ours: list[str], sure: bool, piece: Piece, survey: Survey
) -> dict[Token, Token]:
    """The word gets the ink's runs of digits if it has as many. If it differs otherwise, it is doubtful."""
    theirs = _DIGITS.findall(token.text)
    if ours == theirs or len("".join(ours)) < _FEWEST:
        return {}
    text, runs = token.text, iter(ours)
    if sure and len(ours) == len(theirs):
        text = _DIGITS.sub(lambda _: next(runs), text)
    elif sure and regex.fullmatch(rf"{LETTERS}\d+", piece.spelling) and (code := _CODE.fullmatch(text)):
        text = code[1] + ours[0]
    doubtful = text == token.text
    if len(text) > max(len(token.text), len(piece.entry.letters(survey.glyphs))):
        text, dropped = _READ_TWICE.subn("", text, count=1)
        doubtful = bool(dropped)  # Letters that touch are counted as one, so it may be a real letter.
    return {token: replace(token, word=replace(token.word, text=text, doubtful=doubtful))}
