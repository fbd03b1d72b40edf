"""Words on the deskewed page, gathered into phrases and rows of text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median

import regex

from rlplugin.core.caching import cached_property
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import connected
from rlplugin.ocr.survey.page_survey import Survey

_WIDE = 0.8  # In heights of the words beside it: a gap that is no space between words.
_WIDE_IN_SPACES = 1.6  # A typewriter's spaces are wider than that.
_WIDEST_SPACE = 1.5  # In heights of the text.
_SAME_ROW = 0.55  # In heights of the text, between centres.

_NUMBER = regex.compile(r"[^\p{L}]*\d[^\p{L}]*\p{L}?|\p{Pd}+")
_CURRENCY = regex.compile(r"\p{Sc}")


@dataclass(frozen=True, eq=False)
class Phrase:
    """Tokens that follow each other closely, from left to right. Each number is a phrase of its own."""

    tokens: tuple[Token, ...]

    @cached_property
    def box(self) -> Box:
        """As high as most of its words, since a single box may stray."""
        boxes = [token.box for token in self.tokens if token.word.core] or [self.tokens[0].box]
        top, bottom = (
            round(median(edges)) for edges in zip(*((b.top, b.bottom) for b in boxes), strict=True)
        )
        return Box(self.tokens[0].box.left, top, max(token.box.right for token in self.tokens), bottom)

    @cached_property
    def text(self) -> str:
        return " ".join(token.word.text for token in self.tokens)

    @cached_property
    def is_number(self) -> bool:
        return is_number(self.text)

    @property
    def has_currency(self) -> bool:
        """Whether it is an amount, with a sign of its own before it."""
        return self.is_number and bool(_CURRENCY.fullmatch(self.tokens[0].text))


def is_number(text: str) -> bool:
    """A number with its signs and a footnote's letter, or the dash that stands for none."""
    return bool(_NUMBER.fullmatch(text))


def phrases_of(tokens: Sequence[Token], survey: Survey) -> list[Phrase]:
    index = BoxIndex((token.box, token) for token in tokens)
    following = {token: after for token in tokens if (after := _next_in_row(token, index, survey))}
    spaces = [
        gap
        for token, after in following.items()
        if any(map(str.isalpha, token.text)) and any(map(str.isalpha, after.text))
        if (gap := token.box.gap_to(after.box)) < _WIDEST_SPACE * survey.height
    ]
    space = median(spaces) if len(spaces) > 4 else 0

    def are_close(token: Token, after: Token) -> bool:
        size = min(max(token.box.height, after.box.height, 0.7 * survey.height), 2 * survey.height)
        return token.box.gap_to(after.box) < max(_WIDE * size, _WIDE_IN_SPACES * space)

    links: dict[Token, list[Token]] = {}
    signed: set[Token] = set()  # Amounts with a currency sign before them, and signs that follow their amount
    for token, after in sorted(following.items(), key=lambda pair: pair[0].box.left):
        if _CURRENCY.fullmatch(token.text):
            if token not in signed and is_number(after.text):
                links[token] = [after]
                signed.add(after)
        elif are_close(token, after):
            links[token] = [after]
            if token not in signed and is_number(token.text) and _CURRENCY.fullmatch(after.text):
                signed.add(after)
    runs = connected(tokens, lambda token: links.get(token, ()))
    return [phrase for run in runs for phrase in _parted(sorted(run, key=lambda token: token.box.left))]


def _next_in_row(token: Token, index: BoxIndex[Token], survey: Survey) -> Token | None:
    """The nearest to the right, unless a vertical line stands between."""
    x, y = token.box.centre
    reach = (8 if _CURRENCY.fullmatch(token.word.text) else 2.5) * survey.height
    beyond = [
        other
        for other in index.touching(token.box._replace(right=round(token.box.right + reach)))
        if other.box.centre[0] > x and _same_row(token.box, other.box, survey.height)
    ]
    nearest = min(beyond, key=lambda other: other.box.left, default=None)
    return None if nearest is None or survey.walls_between(x, nearest.box.centre[0], y) else nearest


def _same_row(a: Box, b: Box, height: float) -> bool:
    return a.shares_row(b) and abs(a.centre[1] - b.centre[1]) < max(
        _SAME_ROW * height, min(a.height, b.height) / 2
    )


def _parted(run: list[Token]) -> list[Phrase]:
    """Columns of numbers can stand as close as words. Groups of thousands stay together."""
    parts = [[run[0]]]
    for token in run[1:]:
        before, text = parts[-1][-1].word.text, token.word.text
        thousands = before[-3:].isdigit() and "," not in before and text[:3].isdigit() and len(text) < 7
        close = token.box.gap_to(parts[-1][-1].box) < 0.6 * token.box.height
        if is_number(before) and is_number(text) and not (thousands and close):
            parts.append([])
        parts[-1].append(token)
    return [Phrase(tuple(part)) for part in parts]


def text_rows(phrases: Iterable[Phrase], height: float) -> list[list[Phrase]]:
    """From top to bottom, and each from left to right."""
    rows: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.box.centre[1]):
        middle = rows[-1][len(rows[-1]) // 2].box if rows else None
        if middle and phrase.box.centre[1] - middle.centre[1] < _SAME_ROW * height:
            rows[-1].append(phrase)
        else:
            rows.append([phrase])
    return [sorted(row, key=lambda phrase: phrase.box.left) for row in rows]


def box_of(phrases: Iterable[Phrase]) -> Box:
    return Box.around(phrase.box for phrase in phrases)
