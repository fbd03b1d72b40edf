"""Joins the characters in a comb's slots into values."""

from dataclasses import replace

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.page_survey import Survey


def join_combs(draft: Draft, survey: Survey, _: Reader) -> Draft:
    index = BoxIndex((token.box, token) for token in draft.tokens if survey.combs)
    joined: dict[Token, Token] = {}
    pieces: dict[Token, Reason] = {}
    for value in (value for comb in survey.combs for value in comb.values(index.centred_in(comb.box))):
        if joined.keys().isdisjoint(value) and pieces.keys().isdisjoint(value):
            # Digits run from left to right on a mirrored page too.
            text = "".join(token.text for token in value[:: -1 if survey.deskewing.mirrored else 1])
            word = replace(value[0].word, text=text, box=Box.around(token.word.box for token in value))
            joined[value[0]] = replace(value[0], word=word, box=Box.around(token.box for token in value))
            pieces |= dict.fromkeys(value[1:], Reason.BEATEN)
    return draft.replacing(joined).dropping(pieces)
