"""Has the engine read again, on one montage, the ink that the draft leaves in doubt."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import NUMBERS, Token
from rlplugin.ocr.engines.passes import Pass, Reader
from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.merge.contest import contest, with_usual_spellings
from rlplugin.ocr.merge.draft import Draft, Reason
from rlplugin.ocr.reading import Box, Reading, TextLine
from rlplugin.ocr.retry.cuttings import cut_out
from rlplugin.ocr.retry.entries import Entry
from rlplugin.ocr.retry.montage import Montage
from rlplugin.ocr.retry.selection import select_entries
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text: a word with as much on both sides of a vertical line is two entries.
_OVERHANG = 0.5
_FAINTEST = 20  # Grey levels, of a line.
_ALL_ALONG = 0.6
# Confidences.
_POSSIBLE, _MARGIN = 30, 10  # What the montage's word needs to replace another, and by how much it must win.
_KNOWN = 82  # A word of the language with as much support is not read again.
_FAIR = 40  # The montage's word stands against one that was read across a border.


def read_montage(draft: Draft, survey: Survey, reader: Reader) -> Draft:
    if not has_montage(draft, survey, reader):
        return draft
    numbers = [token for token in draft.tokens if token.source == NUMBERS]
    settled = [each for each in draft.tokens if _is_plain(each, draft) and not _is_astride(each, survey)]
    if not (
        entries := read_again(
            select_entries(survey, draft.tokens, settled, numbers), "montage", survey, reader
        )
    ):
        return draft
    draft, offered = draft.hearing("montage", Reading(tuple(line for _, line in entries)))
    # The montage has none of the numbers' ink, so they have no part in the contest.
    numbers = [token for token in draft.tokens if token.source == NUMBERS]
    draft = replace(draft, tokens=tuple(token for token in draft.tokens if token.source != NUMBERS))
    draft = draft.dropping(dict.fromkeys(_overruled(entries, draft.tokens, survey), Reason.BEATEN))
    return contest(with_usual_spellings(draft, offered), offered, _MARGIN, _POSSIBLE).adding(numbers)


def _is_plain(token: Token, draft: Draft) -> bool:
    """A line may have touched a Latin word, but hardly makes another of it. Short words count half."""
    fair = token.support >= _KNOWN and token.text.isascii() and token.core.isalpha()
    return token.is_settled or (fair and draft.lexicon.known_share(token.text) >= 0.5)


def has_montage(draft: Draft, survey: Survey, reader: Reader) -> bool:
    return reader.reads_montage and survey.has_entries and all(r.mergeable for r in draft.readings.values())


def read_again(
    entries: Sequence[Entry], name: Pass, survey: Survey, reader: Reader
) -> list[tuple[Entry, TextLine]]:
    """What the engine reads of each entry, on a montage of them all."""
    if not entries:
        return []
    montage = Montage(cut_out(entries, survey))
    reading = reader.recognise(name, montage.image)
    return montage.on_page(tidied(reading), survey.deskewing) if reading and reading.mergeable else []


def _overruled(
    entries: Sequence[tuple[Entry, TextLine]], tokens: Sequence[Token], survey: Survey
) -> list[Token]:
    """A comb's pieces, and words that ran across a vertical line, once the montage has read them."""
    index = BoxIndex((token.box, token) for token in tokens)
    overruled: list[Token] = []
    parts_read: Counter[Token] = Counter()
    for entry, line in entries:
        under = index.touching(entry.box.grown(0, -entry.box.height / 3))
        if entry.slots and abs(len(line.words[0].text) - len(entry.slots)) <= len(entry.slots) // 4:
            overruled += under
        if all((word.confidence or 0) >= _FAIR for word in line.words):
            parts_read.update(token for token in under if _is_astride(token, survey))
    return overruled + [token for token, parts in parts_read.items() if parts > 1]


def _is_astride(token: Token, survey: Survey) -> bool:
    box = token.box.grown(-_OVERHANG * survey.height, 0)
    walls = survey.walls_between(box.left, box.right, box.centre[1])
    # A line that was traced through the teeth of several combs does not cross the labels between them.
    strips = (
        box._replace(left=round(x), right=round(x)).grown(survey.height / 4, survey.height / 2) for x in walls
    )
    return any(_is_line(survey.deskewing.on_page(strip), survey) for strip in strips)


def _is_line(strip: Box, survey: Survey) -> bool:
    """Whether ink was erased all along it."""
    raw, cleaned = (
        np.asarray(each.crop(strip).convert("L"), int) for each in (survey.page.raw, survey.page.image)
    )
    erased = (abs(cleaned - raw) > _FAINTEST).any(axis=int(strip.height > strip.width))
    return erased.sum() > _ALL_ALONG * len(erased)
