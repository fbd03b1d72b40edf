"""Mends the ends of words: a border that was read with one, and a value that was cut in two."""

from dataclasses import replace

import numpy as np
import regex

from rlplugin.ocr.boxes.direction import runs_right_to_left
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import NUMBERS, Token
from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.page_survey import Survey

_TALL_SIGNS, _FLAT_SIGNS = "|[]{}", "_—~"  # What an engine makes of a vertical and a horizontal line.
_PARTNERS = dict(zip("[]{}", "][}{", strict=True))
_SEAMS = ".,:/-"
_QUOTED_HINDI = regex.compile(r"['‘]\p{Devanagari}")
_CLOSING_QUOTE = regex.compile(r"\p{Devanagari}\p{P}?['’]")
_CUT_AMOUNT = regex.compile(r"[^\p{L}]*\d[.,] \d\d[^\p{L}]*")

# In heights of the text.
_END = 0.5  # A word's end reaches this far to each side of its box's edge.
_SEAM = 0.6  # The widest gap inside a value that was read in two parts.
_LARGEST_QUOTE = 0.6
_ALONE = 1.2  # The room on each side of an entry.


def mend_ends(draft: Draft, survey: Survey, _: Reader) -> Draft:
    bare = {token: text for token in draft.tokens if (text := _without_lines(token, survey)) != token.text}
    draft = draft.dropping({token: Reason.LINE for token, text in bare.items() if not text})
    draft = draft.replacing({token: _spelled(token, text) for token, text in bare.items() if text})
    return _joined_at_seams(_without_stray_quotes(draft, survey), survey)


def _without_stray_quotes(draft: Draft, survey: Survey) -> Draft:
    """Tesseract makes an opening one of the start of a headline. A real one is closed, or stands apart."""
    if any(_CLOSING_QUOTE.search(each.text) for each in draft.tokens):
        return draft
    quoted = (each for each in draft.tokens if _QUOTED_HINDI.match(each.text))
    stray = (each for each in quoted if not _starts_with_a_small_mark(each, survey))
    return draft.replacing({each: _spelled(each, each.text[1:]) for each in stray})


def _starts_with_a_small_mark(token: Token, survey: Survey) -> bool:
    first = min(map(survey.glyphs.box, survey.glyphs.under(token.box)), default=token.box)
    return max(first.width, first.height) < _LARGEST_QUOTE * survey.height


def _without_lines(token: Token, survey: Survey) -> str:
    text = token.text
    if token.source == NUMBERS or not {text[0], text[-1]} & set(_TALL_SIGNS + _FLAT_SIGNS):
        return text
    first, last = (_signs_of_lines_at(x, token, survey) for x in (token.box.left, token.box.right))
    if _runs_backwards(token, survey):
        first, last = last, first
    return text.lstrip(first).rstrip(last)


def _signs_of_lines_at(x: int, token: Token, survey: Survey) -> str:
    """The signs that a removed line at this end of the word would explain. Brackets in pairs are writing."""
    end = token.box._replace(left=x, right=x).grown(_END * survey.height, 0)
    y = end.centre[1]
    signs = ""
    if survey.walls_between(end.left, end.right, y) or _crosses(end, survey):
        signs += "".join(sign for sign in _TALL_SIGNS if _PARTNERS.get(sign, "\n") not in token.text)
    middle = end._replace(top=round(y), bottom=round(y)).grown(0, survey.height / 4)
    if survey.page.erased_share(survey.deskewing.on_page(end.grown(0, survey.height / 4))):
        signs += _FLAT_SIGNS if survey.page.erased_share(survey.deskewing.on_page(middle)) else "_"
    return signs


def _crosses(box: Box, survey: Survey) -> bool:
    """Whether pixels were erased in most of the box's rows."""
    left, top, right, bottom = np.maximum(0, survey.deskewing.on_page(box))
    rows = survey.page.erased[top:bottom, left:right].any(axis=1)
    return 2 * int(rows.sum()) > max(1, rows.size)


def _joined_at_seams(draft: Draft, survey: Survey) -> Draft:
    """Values that were read in two parts, cut at a point or a hyphen."""
    heads = [token for token in draft.tokens if token.core and token.text[-1] in _SEAMS]
    index = BoxIndex((token.box, token) for token in draft.tokens if heads)
    joined: dict[Token, Token] = {}
    tails: dict[Token, Reason] = {}
    for head in heads:
        onwards = -1 if _runs_backwards(head, survey) else 1
        for tail in index.touching(head.box.grown(_SEAM * survey.height, -head.box.height / 3)):
            follows = onwards * (tail.box.centre[0] - head.box.centre[0]) > 0
            free = all(each not in joined and each not in tails for each in (head, tail))
            if follows and free and (text := _as_one(head, tail, index, survey.height)):
                doubtful = head.word.doubtful or tail.word.doubtful
                word = replace(
                    head.word, text=text, box=Box.around((head.word.box, tail.word.box)), doubtful=doubtful
                )
                joined[head] = replace(head, word=word, box=Box.around((head.box, tail.box)))
                tails[tail] = Reason.BEATEN
    return draft.replacing(joined).dropping(tails)


def _as_one(head: Token, tail: Token, index: BoxIndex[Token], height: float) -> str | None:
    if tail.core and tail.text[0] == head.text[-1]:  # Both readings saw the one point of `400000.` and `.00`.
        return head.text + tail.text[1:]
    # A typewriter's point leaves as much room as a space. But no sentence is just `490000. 00`.
    around = Box.around((head.box, tail.box)).grown(_ALONE * height, -head.box.height / 3)
    is_amount = _CUT_AMOUNT.fullmatch(f"{head.text} {tail.text}") and len(index.touching(around)) == 2
    return head.text + tail.text if is_amount else None


def _runs_backwards(token: Token, survey: Survey) -> bool:
    """Whether it begins at the right of its box on the deskewed page."""
    return bool(runs_right_to_left(token.text)) != survey.deskewing.mirrored


def _spelled(token: Token, text: str) -> Token:
    return replace(token, word=replace(token.word, text=text))
