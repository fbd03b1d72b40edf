"""Form fields: lines to write on, boxes and combs, each with its label and what was written there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.boxes.tokens import Token
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, index_of
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_SHORTEST = 1.5
_WRITING_ROOM = 1.5  # Above a line.
_LOWEST_BOX, _TALLEST_BOX = 1, 5.5
_CORNER = 1.2  # A round corner keeps a box's sides this far from the ends of its top and bottom.
_FARTHEST_LABEL = 16
_NEXT_TO = 2.5
_CAPTION = 1.5  # How far above a box, or below a line, a caption's middle lies at most.

_LONGEST_ENTRY = 10  # Words, in a box of several rows.
_DIVIDER = 0.6  # Of the text's width. A longer line needs a label on its own row to be a field.


@dataclass(frozen=True, eq=False)
class FormField:
    """box: on the deskewed page. label: the words that name it. entry: those written in it.

    is_leader: it is no place to fill in, but leads from its label to the number that is its `entry`.
    """

    box: Box
    label: Sequence[Phrase]
    entry: Sequence[Token]
    is_leader: bool = False

    @property
    def follows_label(self) -> bool:
        """Whether its label stands before it, on its row."""
        return bool(self.label) and _is_before(self.label[-1], self.box)


def find_fields(borders: Sequence[Border], phrases: Sequence[Phrase], survey: Survey) -> list[FormField]:
    """borders: those that are neither marks nor a table's."""
    height, combs = survey.height, [comb.box for comb in survey.combs]
    in_comb = BoxIndex((box, box) for box in combs)
    horizontal = [
        each
        for each in borders
        if not each.vertical and not in_comb.touching(each.box.grown(-height, height / 2))
    ]
    closed = list(_boxes(horizontal, survey))
    boxes = _each_once([*combs, *(box for box, _, _ in closed)])
    sides = {side for _, *own in closed for side in own}
    page = _Text(phrases, boxes, height)
    fields = [page.in_box(box, is_comb=box in in_comb.centred_in(box)) for box in boxes]
    fields += (
        page.on_line(line) for line in horizontal if line not in sides and not _is_framing(line, survey)
    )
    found = {field.box: field for field in fields if field}
    return sorted(
        map(found.__getitem__, _each_once(list(found))),
        key=lambda each: (round(each.box.bottom / height), each.box.left),
    )


class _Text:
    """The page's words, as they stand to a field. boxes: their words label no other field."""

    def __init__(self, phrases: Sequence[Phrase], boxes: Sequence[Box], height: float) -> None:
        self._height = height
        self._phrases = BoxIndex((phrase.box, phrase) for phrase in phrases)
        self._tokens = BoxIndex((token.box, token) for phrase in phrases for token in phrase.tokens)
        self._boxed = {token for box in boxes for token in self._tokens.centred_in(box)}
        self._width = box_of(phrases).width if phrases else 0

    def in_box(self, box: Box, is_comb: bool) -> FormField | None:
        """None for a frame around prose or around a heading."""
        entry, rows = self._tokens.centred_in(box), text_rows(self._phrases.centred_in(box), self._height)
        caption = rows[0] if rows and not is_comb and _is_caption(rows[0], box, self._height) else []
        printed = {token for phrase in caption for token in phrase.tokens}
        if len(entry) > _LONGEST_ENTRY and len(rows) > 1:
            return None
        entry = [token for token in entry if token not in printed]
        above = box._replace(top=round(box.top - _CAPTION * self._height), bottom=box.top)
        label = caption or self._label(box, above)
        worded = entry and not any(character.isdigit() for token in entry for character in token.text)
        return FormField(box, label, entry) if label or not worded else None

    def on_line(self, line: Border) -> FormField | None:
        """None for a divider, the rule under a heading, and the paper's own ruling."""
        height = self._height
        # Writing stands on its line, with at most its tails below.
        crossed = (
            line.at < each.box.centre[1] + each.box.height / 8 for each in self._phrases.touching(line.box)
        )
        if line.length < _SHORTEST * height or any(crossed):
            return None
        box = line.box._replace(top=round(line.at - _WRITING_ROOM * height))
        below = line.box._replace(bottom=round(line.at + _CAPTION * height))
        label, entry = self._label(box, below), self._tokens.centred_in(box)
        if not label:
            return None
        if _is_before(label[-1], box) and label[-1].box.gap_to(box) < _NEXT_TO * height:
            after = self._phrases.centred_in(
                box._replace(left=box.right, right=round(box.right + 2 * _NEXT_TO * height))
            )
            if not entry and after and after[0].is_number:
                return FormField(box, label, after[0].tokens, is_leader=True)
            return FormField(box, label, entry)
        short = line.length < _DIVIDER * self._width
        is_field = line.kind != "ruling" and (short or _is_before(label[-1], box))
        return FormField(box, label, entry) if is_field else None

    def _label(self, box: Box, caption_room: Box) -> list[Phrase]:
        """The phrase just before it on its row, or else a caption, or else a phrase further before it."""
        row = box._replace(left=round(box.left - _FARTHEST_LABEL * self._height), right=box.left)
        # A label and its entry can stand as close as words.
        before = (
            Phrase(own)
            for phrase in self._phrases.touching(row)
            if (own := tuple(each for each in phrase.tokens if each.box.centre[0] < box.left))
            and _is_before(phrase, box)
        )
        nearest = sorted(before, key=lambda phrase: phrase.box.right)[-1:]
        caption = [
            each for each in self._phrases.centred_in(caption_room) if each.tokens[0] not in self._boxed
        ]
        if nearest and (not caption or nearest[0].box.gap_to(box) < _NEXT_TO * self._height):
            return caption if caption and nearest[0].tokens[-1] in self._boxed else nearest
        # A line of prose that passes by is no caption.
        return caption if sum(len(each.tokens) for each in caption) <= _LONGEST_ENTRY else nearest


def _is_before(phrase: Phrase, box: Box) -> bool:
    return box.top < phrase.box.centre[1] < box.bottom and phrase.box.left < box.left


def _is_caption(row: Sequence[Phrase], box: Box, height: float) -> bool:
    """Whether the words are printed in the box's upper corner, and leave a row's room below."""
    own = box_of(row)
    in_corner = own.top - box.top < height and own.left - box.left < 1.5 * height
    return in_corner and box.bottom - own.bottom > 1.1 * height and not row[0].is_number


def _each_once(boxes: Sequence[Box]) -> list[Box]:
    """Of boxes that lie on each other, the first."""
    index = BoxIndex((box, number) for number, box in enumerate(boxes))
    return [
        box
        for number, box in enumerate(boxes)
        if not any(n < number and (box.holds(boxes[n]) or boxes[n].holds(box)) for n in index.touching(box))
    ]


def _boxes(horizontal: Sequence[Border], survey: Survey) -> Iterator[tuple[Box, Border, Border]]:
    """Each closed box of about one row of text, with the borders above and below it."""
    height = survey.height
    index = index_of(horizontal, height / 4)
    for bottom in horizontal:
        above = bottom.box._replace(top=round(bottom.at - _TALLEST_BOX * height))
        tops = [each for each in index.touching(above) if bottom.at - each.at > _LOWEST_BOX * height]
        tops = [
            each
            for each in tops
            if max(each.share_of(bottom.start, bottom.end), bottom.share_of(each.start, each.end)) > 0.8
        ]
        if top := max(tops, key=lambda each: each.at, default=None):
            left, right = max(top.start, bottom.start), min(top.end, bottom.end)
            walls = survey.walls_between(
                left - _CORNER * height, right + _CORNER * height, (top.at + bottom.at) / 2
            )
            for start, end in pairwise(walls):
                if end - start > _LOWEST_BOX * height:
                    yield Box(round(start), round(top.at), round(end), round(bottom.at)), top, bottom


def _is_framing(line: Border, survey: Survey) -> bool:
    """Whether vertical lines meet both of its ends."""
    return all(
        survey.verticals.touching(Box(round(x), round(line.at), round(x), round(line.at)))
        for x in (line.start, line.end)
    )
