"""Places to fill in: lines to write on, boxes and combs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.phrases import Phrase, text_rows
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, index_of
from rlplugin.ocr.survey.page_survey import Survey

# In heights of the text.
_SHORTEST = 1.5
_WRITING_ROOM = 1.5  # Above a line.
_LOWEST_BOX, _TALLEST_BOX = 0.8, 4.5
_CORNER = 1.2  # A round corner keeps a box's sides this far from the ends of its top and bottom.
_FARTHEST_LABEL = 16
_NEXT_TO = 2.5

_LONGEST_ENTRY = 10  # Words, in a box of several rows.
_DIVIDER = 0.6  # Of the text's width. A longer line needs a label on its own row to be a blank.


@dataclass(frozen=True)
class FormField:
    """box: on the deskewed page. label: the phrase before it on its row.

    leads_to: for a leader, which is no place to fill in, the number at its end.
    """

    box: Box
    label: Phrase | None
    leads_to: Phrase | None = None


def find_fields(
    borders: Sequence[Border], combs: Sequence[Box], phrases: Sequence[Phrase], survey: Survey
) -> list[FormField]:
    """borders: those that are neither marks nor a table's."""
    height = survey.height
    index = BoxIndex((phrase.box, phrase) for phrase in phrases)
    in_comb = BoxIndex((box, box) for box in combs)
    horizontal = [
        each
        for each in borders
        if not each.vertical and not in_comb.touching(each.box.grown(-height, height / 2))
    ]
    boxes, sides = [*combs], set()
    for box, top, bottom in _boxes(horizontal, survey):
        boxes.append(box)
        sides |= {top, bottom}
    fields = [
        FormField(box, _label(box, index, height)) for box in boxes if not _frames_prose(box, index, height)
    ]
    width = Box.around(phrase.box for phrase in phrases).width if phrases else 0
    for line in horizontal:
        if (
            line in sides
            or line.length < _SHORTEST * height
            or _is_framing(line, survey)
            or _cuts_text(line, index)
        ):
            continue
        box = Box(round(line.start), round(line.at - _WRITING_ROOM * height), round(line.end), round(line.at))
        label, written = _label(box, index, height), index.centred_in(box)
        beside_label = label is not None and label.box.gap_to(box) < _NEXT_TO * height
        after = index.centred_in(box._replace(left=box.right, right=round(box.right + 2 * _NEXT_TO * height)))
        captioned = index.centred_in(box._replace(top=box.bottom, bottom=box.bottom + box.height))
        if beside_label and not written and after and after[0].is_number:
            fields.append(FormField(box, label, after[0]))
        elif beside_label or (
            line.kind != "ruling" and (label or (line.length < _DIVIDER * width and (written or captioned)))
        ):
            fields.append(FormField(box, label))
    return sorted(fields, key=lambda each: (round(each.box.bottom / height), each.box.left))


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


def _frames_prose(box: Box, index: BoxIndex[Phrase], height: float) -> bool:
    inside = index.centred_in(box)
    return (
        sum(len(phrase.tokens) for phrase in inside) > _LONGEST_ENTRY and len(text_rows(inside, height)) > 1
    )


def _cuts_text(line: Border, index: BoxIndex[Phrase]) -> bool:
    """Writing stands on a blank, with at most its tails below."""
    return any(line.at < phrase.box.centre[1] + phrase.box.height / 8 for phrase in index.touching(line.box))


def _is_framing(line: Border, survey: Survey) -> bool:
    """Whether vertical lines meet both of its ends."""
    return all(
        survey.verticals.touching(Box(round(x), round(line.at), round(x), round(line.at)))
        for x in (line.start, line.end)
    )


def _label(box: Box, index: BoxIndex[Phrase], height: float) -> Phrase | None:
    before = box._replace(left=round(box.left - _FARTHEST_LABEL * height), right=box.left)
    found = [
        phrase
        for phrase in index.touching(before)
        if box.top < phrase.box.centre[1] < box.bottom and phrase.box.left < box.left - height / 2
    ]
    return max(found, key=lambda phrase: phrase.box.right, default=None)
