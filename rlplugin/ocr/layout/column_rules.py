"""Tables that have vertical lines alone, as a ledger has."""

from collections.abc import Iterator, Sequence

from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.phrases import Phrase, box_of, text_rows
from rlplugin.ocr.reading import Box
from rlplugin.ocr.survey.borders import Border, connected

# In heights of the text.
_SHORTEST = 5
_SAME_END = 2

_FEWEST = 3  # Lines, and rows of text


def between_column_rules(
    borders: Sequence[Border], phrases: BoxIndex[Phrase], height: float
) -> Iterator[Box]:
    """Areas whose rows mostly hold a number. Those between a newspaper's rules do not."""
    walls = [each for each in borders if each.vertical and each.length > _SHORTEST * height]
    # With its two ends as a point, the lines that end alike are neighbours.
    ends = {each: Box(*map(round, (each.start, each.end) * 2)) for each in walls}
    index, slack = BoxIndex((point, each) for each, point in ends.items()), _SAME_END * height
    for group in connected(walls, lambda each: index.touching(ends[each].grown(slack, slack))):
        area = Box.around(each.box for each in group)
        rows = text_rows(phrases.centred_in(area), height) if len(group) >= _FEWEST else []
        if 2 * sum(any(phrase.is_number for phrase in row) for row in rows) > len(rows) >= _FEWEST:
            written = box_of(phrases.centred_in(area.grown(area.width / 2, 0)))  # Its sides may be open.
            yield Box.around([area, written])._replace(bottom=written.bottom + 1)
