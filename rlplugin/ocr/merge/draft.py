"""A page's words so far. Each stage takes a draft, and gives a new one."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from rlplugin.ocr.boxes.deskewing import Deskewing
from rlplugin.ocr.boxes.overlap import agreeing_pairs
from rlplugin.ocr.boxes.tokens import Token, tokens_of
from rlplugin.ocr.engines.lexicon import Lexicon
from rlplugin.ocr.engines.quirks import repeats
from rlplugin.ocr.reading import Box, Reading, Word

_log = logging.getLogger(__name__)


class Reason(Enum):
    """The only reasons for which a word may go. The page shows each of them."""

    BEATEN = "another reading of the same ink beats it"
    LINE = "its ink is a removed line"
    SPECK = "its ink is a speck"
    PICTURE = "its ink is part of a picture"


@dataclass(frozen=True, eq=False)
class Draft:
    """tokens: the words that are chosen. dropped: those that were not, each with its reason.

    readings: by source, the first one first. Each token's word is in one of their lines.
    offered: the tokens of all those readings, which vote on the next.
    unread: on the deskewed page, entries of ink that nobody could read.
    """

    deskewing: Deskewing
    lexicon: Lexicon = field(default_factory=Lexicon)
    tokens: tuple[Token, ...] = ()
    readings: Mapping[str, Reading] = field(default_factory=dict)
    offered: tuple[tuple[Token, ...], ...] = ()
    dropped: tuple[tuple[Token, Reason], ...] = ()
    unread: tuple[Box, ...] = ()

    def hearing(self, source: str, reading: Reading) -> tuple[Draft, list[Token]]:
        """The draft with one more reading's votes, and that reading's tokens. None of them is chosen yet."""
        twice, tokens = repeats(reading.lines), tokens_of(reading, source, self.deskewing)
        new = [token for token in tokens if token.word not in twice]
        pairs = [pair for earlier in self.offered for pair in agreeing_pairs(earlier, new)]
        votes: dict[Word, tuple[Word, ...]] = {}
        for one, other in (*pairs, *(pair[::-1] for pair in pairs)):
            votes[one.word] = (*votes.get(one.word, ()), other.word)

        def voted(token: Token) -> Token:
            return replace(token, votes=token.votes + votes[token.word]) if token.word in votes else token

        heard = replace(
            self,
            tokens=tuple(map(voted, self.tokens)),
            readings={**self.readings, source: reading},
            offered=(*self.offered, tuple(new)),
        )
        beaten = {token: Reason.BEATEN for token in tokens if token.word in twice}
        return heard.dropping(beaten), list(map(voted, new))

    def adding(self, tokens: Iterable[Token]) -> Draft:
        return replace(self, tokens=(*self.tokens, *tokens))

    def dropping(self, reasons: Mapping[Token, Reason]) -> Draft:
        """The one place where a word goes, be it chosen already or only offered."""
        for token, reason in reasons.items():
            _log.debug(
                "dropped %r (%s) at %s: %s", token.text, token.source, list(token.word.box), reason.value
            )
        kept = tuple(token for token in self.tokens if token not in reasons)
        return replace(self, tokens=kept, dropped=(*self.dropped, *reasons.items()))

    def passing_over(self, words: Iterable[Word], source: str) -> Draft:
        """For words that were beaten before their reading was heard."""
        tokens = (Token(word, self.deskewing.deskew(word.box), source) for word in words)
        return self.dropping(dict.fromkeys(tokens, Reason.BEATEN))

    def replacing(self, changes: Mapping[Token, Token]) -> Draft:
        """With other tokens for some. A new word takes the old one's place in its line."""
        words = {old.word: new.word for old, new in changes.items() if new.word is not old.word}
        return replace(
            self,
            tokens=tuple(changes.get(token, token) for token in self.tokens),
            readings={source: reading.with_words(words) for source, reading in self.readings.items()},
            offered=tuple(
                tuple(replace(each, word=words[each.word]) if each.word in words else each for each in tokens)
                for tokens in self.offered
            ),
        )
