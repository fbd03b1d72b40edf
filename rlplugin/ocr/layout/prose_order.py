"""Puts words from several readings into one reading order."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from rlplugin.ocr.boxes.direction import has_both_directions, in_order
from rlplugin.ocr.boxes.overlap import agreeing_pairs, overlaps
from rlplugin.ocr.merge.draft import Draft
from rlplugin.ocr.reading import Box, Reading, TextLine, Word, spell

# A word joins a line whose end is at most this many line heights away.
_REACH = 3
# Words of one row differ in height by no more than this.
_TALLEST = 2.5
_FEW = 3  # Words
# Word F1 of the raw reading against the merged one.
_FAIR_AGREEMENT = 0.6
_CLOSE_AGREEMENT = 0.9


class _Place(NamedTuple):
    """Indices into a reading."""

    line: int
    word: int


def in_engines_order(words: Collection[Word], draft: Draft, ruled: bool) -> Reading:
    """Some of the draft's words, in the lines and order of the reading that suits them best.

    ruled: the lines were the paper's. Any others tell an engine the reading order.
    """
    readings = list(draft.readings.values())
    frame = readings[0]
    if not ruled and _raw_order_holds(draft):
        frame = draft.readings["raw"]
    elif _share_at_home(list(words), frame) < 0.5:
        frame = max(readings, key=lambda reading: _share_at_home(list(words), reading))
    elif "raw" in draft.readings:
        frame = _with_row_ends(frame, draft.readings["raw"])
    result = _arrange(set(words), frame, readings)
    # An engine's spacing holds only for lines whose words are still cut as it cut them.
    kept = {_texts(line) for line in result.lines}
    spacings = (each.spaced(line) for each in readings[::-1] for line in each.lines if _texts(line) in kept)
    return replace(result, engine_text="\n".join(spacings))


def _with_row_ends(frame: Reading, raw: Reading) -> Reading:
    """Where cleaning has opened a gap, an engine may take the last words of a row for a column."""
    sizes = Counter(line.paragraph.number for line in frame.lines)
    ends = [
        n
        for n, line in enumerate(frame.lines)
        if sizes[line.paragraph.number] == 1 and 0 < len(line.words) <= _FEW
    ]
    if frame is raw or not ends:
        return frame
    rows, lines = _places(frame.words, raw), dict(enumerate(frame.lines))
    before = {
        _Place(place.line, place.word + 1): number
        for number, line in lines.items()
        if line.words and (place := rows.get(line.words[-1]))
    }
    for number in ends:
        end, first = lines[number], before.get(rows.get(lines[number].words[0], _Place(-1, -1)), -1)
        if (start := lines.get(first)) and _line_beside(end.words[0], [start], set()) is not None:
            whole = (*start.words, *lines.pop(number).words)
            lines[first] = replace(start, words=whole, box=Box.around(word.box for word in whole))
    return replace(frame, lines=tuple(lines.values()))


def _texts(line: TextLine) -> tuple[str, ...]:
    return tuple(word.text for word in line.words)


def _raw_order_holds(draft: Draft) -> bool:
    """Borders guide an engine, but lines through writing scramble its order along with its words."""
    raw, cleaned = draft.readings.get("raw"), draft.readings.get("cleaned")
    if raw is None or cleaned is None:
        return False
    words = [token.word for token in draft.tokens]
    agreement = 2 * len(list(agreeing_pairs(words, raw.words))) / max(1, len(words) + len(raw.words))
    rows_fell_apart = len(cleaned.lines) > 1.5 * len(raw.lines)
    return agreement >= (_FAIR_AGREEMENT if rows_fell_apart else _CLOSE_AGREEMENT)


def _arrange(words: set[Word], frame: Reading, readings: Sequence[Reading]) -> Reading:
    """Lay `words`, which come from `readings`, into the lines and order of `frame`."""
    members: dict[int, list[Word]] = defaultdict(list)
    new_lines = []
    places: dict[Word, _Place] = {}
    for reading in readings:
        if words.isdisjoint(reading.words):
            continue
        places |= _places(reading.words, frame)
        for line in reading.lines:
            homeless: list[Word] = []
            neighbours = {places[word].line for word in line.words if word in places}
            for word in (word for word in line.words if word in words):
                home = places[word].line if word in places else _line_beside(word, frame.lines, neighbours)
                (homeless if home is None else members[home]).append(word)
            if homeless:
                box = Box.around(word.box for word in homeless)
                new_lines.append(replace(line, words=tuple(homeless), box=box))
    lines = [_refill(frame.lines[index], members[index], places) for index in sorted(members)]
    for line in new_lines:
        _insert(line, lines)
    return replace(frame, lines=tuple(lines))


def _share_at_home(words: Sequence[Word], frame: Reading) -> float:
    """The share of the words that have a place in the lines of `frame`."""
    return len(_places(words, frame)) / max(1, len(words))


def _places(words: Sequence[Word], frame: Reading) -> dict[Word, _Place]:
    """For each word that is one of the frame's, says the same as one or lies on one: that one's place."""
    own = {
        word: _Place(row, column)
        for row, line in enumerate(frame.lines)
        for column, word in enumerate(line.words)
    }
    places = {word: own[word] for word in words if word in own}
    if guests := [word for word in words if word not in own]:
        places |= {word: own[other] for word, other in agreeing_pairs(guests, frame.words)}
    for word, under in overlaps([word for word in words if word not in places], frame.words).items():
        if under and not _spans_rows(under[0], word, frame.lines[own[under[0]].line]):
            places[word] = own[under[0]]
    return places


def _spans_rows(host: Word, guest: Word, line: TextLine) -> bool:
    """Misled by lines, an engine can take several rows for one. Their words must not be shuffled together."""
    return not line.angle and host.box.height > _TALLEST * guest.box.height


def _line_beside(word: Word, lines: Sequence[TextLine], neighbours: set[int]) -> int | None:
    """The line in whose row the word lies, if it is near or already holds the word's neighbours."""
    gaps = {}
    for index, line in enumerate(lines):
        if (
            line.angle
            or not line.box.top - word.box.height < word.box.centre[1] < line.box.bottom + word.box.height
        ):
            continue
        # The nearest word gives the row, since a whole line's box is too tall on a skewed page.
        nearest = min(line.words, key=lambda other: word.box.gap_to(other.box)).box
        gap = word.box.gap_to(line.box)
        if word.box.shares_row(nearest) and (index in neighbours or gap <= _REACH * nearest.height):
            gaps[index] = gap
    return min(gaps, key=gaps.__getitem__, default=None)


def _insert(line: TextLine, lines: list[TextLine]) -> None:
    """Put a new line into the paragraph of the nearest one, and before, in or after it."""
    if not lines:
        lines.append(line)
        return
    y = line.box.centre[1]
    nearest = min(lines, key=lambda other: line.box.gap_to(other.box) + 4 * abs(other.box.centre[1] - y))
    index = lines.index(nearest)
    if _interleave(line, nearest):
        places = {word: _Place(index, column) for column, word in enumerate(nearest.words)}
        lines[index] = _refill(nearest, [*nearest.words, *line.words], places)
        return
    step = 1 if _follows(line, nearest) else -1
    # Pass what lies between the two, such as the rest of a row.
    while 0 <= index + step < len(lines) and _follows(lines[index + step], lines[index]) == _follows(
        line, lines[index + step]
    ) == (step > 0):
        index += step
    paragraph = replace(line.paragraph, number=lines[index].paragraph.number)
    lines.insert(index + (step > 0), replace(line, paragraph=paragraph))


def _interleave(line: TextLine, other: TextLine) -> bool:
    """Whether the two are pieces of one row, each with gaps that the other fills."""
    level = not line.angle and not other.angle and line.words[0].box.shares_row(other.words[0].box)
    return level and line.box.gap_to(other.box) == 0


def _follows(line: TextLine, other: TextLine) -> bool:
    (x, y), (other_x, other_y) = line.box.centre, other.box.centre
    return (x > other_x) != other.paragraph.right_to_left if line.box.shares_row(other.box) else y > other_y


def _refill(line: TextLine, words: list[Word], places: dict[Word, _Place]) -> TextLine:
    """The engine's order holds, since boxes stray. A new word follows the one that it stands behind.

    Around Latin words in an Arabic row, Tesseract's order is wrong more often than its boxes.
    """
    if has_both_directions(spell(words)):
        return replace(
            line,
            words=tuple(in_order(list(dict.fromkeys(words)), line)),
            box=Box.around(word.box for word in words),
        )
    if tuple(words) == line.words:
        return line
    ranks, rank = {}, -1
    for word in in_order(words, line):
        rank = ranks[word] = places[word].word if word in places else rank
    ordered = tuple(sorted(ranks, key=ranks.__getitem__))
    return replace(line, words=ordered, box=Box.around(word.box for word in words))
