"""From a page's readings and its lines to the reading that is delivered."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from PIL import Image

from rlplugin.geometry.lines import Line
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.layout.page_layout import Layout
from rlplugin.ocr.merge.by_votes import Merger
from rlplugin.ocr.reading import Box, Reading, Word
from rlplugin.ocr.retry.rereading import reread
from rlplugin.ocr.survey.page_survey import Survey
from rlplugin.ocr.survey.shading import is_striped

_USUAL_HEIGHT = 30  # Pixels: of a word, on a page where none was read.


def compose(
    image: Image.Image,
    lines: Sequence[Line],
    merger: Merger,
    read_montage: Callable[[Image.Image], Reading | None] | None,
) -> Reading:
    """image: the page without its `lines`."""
    survey = Survey.of(lines, merger.readings, merger.words, min(_USUAL_HEIGHT, image.height / 2))
    second_look = read_montage and (
        is_form(lines) or is_striped(lines) or Layout(merger.words, merger.readings, survey).grids
    )
    if read_montage and second_look:
        reread(image, merger, survey, read_montage)
    _join_combs(merger, survey)
    # Without a second look, a weak word is still the best that there is.
    weak = set(filter(merger.is_weak, merger.words)) if second_look else set()
    layout = Layout(merger.words, merger.readings, survey, weak)
    return layout.applied(merger.arranged(layout.outside_tables, is_ruled(lines)))


def _join_combs(merger: Merger, survey: Survey) -> None:
    if not survey.combs:
        return
    boxes = ((survey.deskewing.deskew(word.box), word) for word in merger.words)
    index = BoxIndex((box, (box, word)) for box, word in boxes)
    changes: dict[Word, Word | None] = {}
    for value in (value for comb in survey.combs for value in comb.values(index.centred_in(comb.box))):
        # Digits run from left to right on a mirrored page too.
        text = "".join(word.text for word in value[:: -1 if survey.deskewing.mirrored else 1])
        if changes.keys().isdisjoint(value):
            changes |= dict.fromkeys(value)
            changes[value[0]] = replace(value[0], text=text, box=Box.around(word.box for word in value))
    merger.substitute(changes)


def is_form(lines: Sequence[Line]) -> bool:
    return any(line.kind == "form" for line in lines) and not is_ruled(lines)


def is_ruled(lines: Sequence[Line]) -> bool:
    """Whether the page is ruled paper. A stray piece of line does not make a form of it."""
    kinds = Counter(line.kind for line in lines)
    return kinds["ruling"] > 8 * kinds["form"]
