"""Settles which words stand where a new reading differs from the draft."""

from collections.abc import Sequence
from dataclasses import replace

import regex

from rlplugin.ocr.boxes.overlap import overlaps, rivals
from rlplugin.ocr.boxes.tokens import AGREEMENT, Token, is_latin, mean_support
from rlplugin.ocr.engines.lexicon import Lexicon
from rlplugin.ocr.engines.passes import MONTAGES
from rlplugin.ocr.merge.draft import Draft, Reason

# In points of confidence.
_KNOWN = 40  # What a word of the language gains over letters that make none.
_OTHER_SCRIPT = 30  # What Latin letters lose on an Arabic or Hindi page, where `eng` reads any word as some.
_DIGITS_FIRST = 10  # A short number is taken for letters more often than the reverse.
# What a word needs that only the montage has: a short Latin one, any Latin one, one of another script.
_STRAY_FIND, _FIND, _FOREIGN_FIND = 75, 45, 30

_WHOLE = 0.8  # Of the longer rival: a reading that covers as much has left nothing out.
_MOST = 0.75  # Of that.
_SIGN_OR_DIGIT = regex.compile(r"\d|^[\p{Pd}\p{Sc}+<>±%&]$")


def contest(draft: Draft, offered: Sequence[Token], margin: float, least: float) -> Draft:
    """Offered words fill the draft's gaps, and replace those they beat by `margin` with `least` support."""
    held, voters = {token.word for token in draft.tokens}, {token.word for token in offered}
    # Agreed words stay out of it: a stray box must not tie them to their neighbours' fate.
    agreed = [token for token in draft.tokens if not voters.isdisjoint(token.votes)]
    disputed = [token for token in draft.tokens if voters.isdisjoint(token.votes)]
    challengers = [token for token in offered if held.isdisjoint(token.votes)]
    taken = overlaps(challengers, agreed)
    page_is_latin = is_latin(draft.tokens)
    winners: list[Token] = []
    losers: list[Token] = []
    for old, new in rivals(disputed, challengers):
        stranger = 0 if page_is_latin else _OTHER_SCRIPT * (is_latin(new) - is_latin(old))
        if new and (
            _beats(new, old, margin + stranger, least, draft.lexicon)
            if old
            else not taken[new[0]] and _is_a_find(new[0])
        ):
            winners += new
            losers += old
        else:
            losers += new
    return draft.dropping(dict.fromkeys(losers, Reason.BEATEN)).adding(winners)


def _is_a_find(token: Token) -> bool:
    """Whether a word stands where the earlier readings saw none.

    The montage shows an engine whatever may be type, and it makes a short Latin word of nearly any mark.
    """
    if token.source not in MONTAGES:
        return True
    if not token.core.isascii():
        return token.support >= _FOREIGN_FIND
    stray = len(token.core) <= 3 and not _SIGN_OR_DIGIT.search(token.text)
    return token.support >= (_STRAY_FIND if stray else _FIND)


def _beats(new: list[Token], old: list[Token], margin: float, least: float, lexicon: Lexicon) -> bool:
    """Words that leave much of the ink unread lose that share of their support."""
    widths = [sum(token.box.width for token in tokens) for tokens in (new, old)]
    letters = [sum(len(token.text) for token in tokens) for tokens in (new, old)]
    shares = (
        min(1, max(w / max(1, *widths), n / max(1, *letters)) / _WHOLE)
        for w, n in zip(widths, letters, strict=True)
    )
    (ours, known), (theirs, known_before) = (
        (mean_support(side) * share, _known(side, share, lexicon))
        for side, share in zip((new, old), shares, strict=True)
    )
    ours += _KNOWN * (known - known_before)
    if len(new) == len(old) == 1 and max(letters) <= 4:
        ours += _DIGITS_FIRST * (new[0].core[:1].isdigit() - old[0].core[:1].isdigit())
    return ours >= max(least, theirs + margin)


def _known(tokens: Sequence[Token], share: float, lexicon: Lexicon) -> float:
    """A word of the language that leaves much of the ink unread counts as one that nobody can look up."""
    known = lexicon.known_share(" ".join(each.text for each in tokens))
    return known if share > _MOST else min(known, 0.5)


def with_usual_spellings(draft: Draft, offered: Sequence[Token]) -> Draft:
    """Agreeing words can differ in the punctuation around them. Two outvote one, as does a surer new one."""
    fresh, changes = {token.word: token for token in offered}, {}
    for token in draft.tokens:
        others = [vote for vote in token.votes if vote.text != token.text]
        least = (token.word.confidence or 0) + AGREEMENT
        outvoted = len(others) == 2 and others[0].text == others[1].text
        if better := [
            vote for vote in others if outvoted or (vote in fresh and (vote.confidence or 0) > least)
        ]:
            # Without its sign it leaves that ink, which the new reading may have as a word of its own.
            shorter = [fresh[vote] for vote in better if vote in fresh and len(vote.text) < len(token.text)]
            place = shorter[0] if shorter else token
            changes[token] = replace(token, word=replace(better[0], box=place.word.box), box=place.box)
    return draft.replacing(changes)
