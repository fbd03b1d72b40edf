"""Which rows of text between two rules make one row of the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rlplugin.ocr.layout.phrases import Phrase, box_of

# One row of text: its phrases by the column in which they start.
Entries = dict[int, list[Phrase]]

_BLANK_LINE = 1.3  # In heights of the text: a gap that no cell has between its lines.
_WIDER = 1.25  # Times the pitch of a cell's lines.
_TALLEST_ROW = 3  # Lines, on average.
_BREAKS_OFF = "-,/&"  # A line that ends so goes on in the next.


@dataclass(frozen=True)
class RowCutter:
    """room: for each column, the x up to which its text runs. few_rules: most rows have none between them."""

    height: float
    room: Sequence[float]
    few_rules: bool

    def rows(self, lines: Sequence[Entries]) -> list[list[Entries]]:
        spaced = self._after_wide_gaps(lines) if self.few_rules else set()
        if not (spaced or self.holds_several(lines)):
            return [list(lines)]
        rows = [[lines[0]]]
        for number, line in enumerate(lines[1:], 1):
            if number in spaced or (
                self._opens_row(line, rows[-1]) and (not spaced or _stacks_numbers(line, rows[-1]))
            ):
                rows.append([])
            rows[-1].append(line)
        return rows

    def _after_wide_gaps(self, lines: Sequence[Entries]) -> set[int]:
        """Where a cell's lines are set closer than the rows are: the lines that open rows."""
        middles = [{column: box_of(own).centre[1] for column, own in line.items()} for line in lines]
        last: dict[int, float] = {}
        pitches = []
        for line in middles:
            pitches += [y - last[column] for column, y in line.items() if column in last]
            last |= line
        steps = [min(below.values()) - max(above.values()) for above, below in pairwise(middles)]
        wide = {
            n for n, step in enumerate(steps, 1) if pitches and step > _WIDER * max(min(pitches), self.height)
        }
        rows = (lines[start:end] for start, end in pairwise([0, *sorted(wide), len(lines)]))
        filled = [len({column for line in row for column in line}) > 1 for row in rows]
        # Gaps between groups of rows are as wide, but few.
        return wide if all(filled) and len(lines) <= _TALLEST_ROW * len(filled) else set()

    def holds_several(self, lines: Sequence[Entries]) -> bool:
        """Whether the first column has several entries, each with a number or, at least, a neighbour."""
        if len(lines) < 2:
            return False
        stub = min(min(line) for line in lines)
        labelled = [line for line in lines if stub in line]
        fresh = labelled[:1] + [
            line for above, line in pairwise(labelled) if not self.wraps(above[stub], line[stub], stub)
        ]
        numeric = sum(_has_number(line, stub) for line in lines)
        records = sum(_has_number(line, stub) for line in labelled)
        if self.few_rules:
            listed = sum(_is_number(line[stub]) for line in labelled)
            return max(numeric, listed) > 2 or records > 1 or sum(len(line) > 1 for line in fresh) > 1
        # Where a rule is missing, a row of numbers follows the row above it in the same band.
        full = any(sum(map(_is_number, line.values())) > max(1, len(line) / 2) for line in fresh[1:])
        return records > 2 or (len(fresh) > 1 and (records > 1 or (full and len(fresh[0]) > 1)))

    def _opens_row(self, line: Entries, row: Sequence[Entries]) -> bool:
        above = {column: phrases for earlier in row for column, phrases in earlier.items()}
        gap = min(box_of(each).top for each in line.values()) - max(
            box_of(each).bottom for each in row[-1].values()
        )
        shared = sorted(above.keys() & line.keys())
        if gap > _BLANK_LINE * self.height:
            return True
        if _stacks_numbers(line, row):
            return True
        first = min(*above, *line)
        if first not in shared:
            # A credit follows a debit of the same day.
            if shared and _has_number(line, first) and _has_number(above, first):
                return not self.wraps(above[shared[0]], line[shared[0]], shared[0])
            return first in line and gap > 0 and bool(shared)
        if len(line) == 1 and len(above) > 1 and self._hangs(above[first], line[first], first):
            return False
        return not self.wraps(above[first], line[first], first)

    def wraps(self, above: Sequence[Phrase], below: Sequence[Phrase], column: int) -> bool:
        """Whether one line of a cell runs on in the next."""
        start, end = below[0].text.lstrip("(")[:1], above[-1].text[-1]
        if start.islower():
            return not above[0].text[:1].islower() or self._is_full(above, below, column)
        caseless = start.isalpha() and not start.isupper()
        return end in _BREAKS_OFF or (
            (caseless or below[0].text[0] == "(") and self._is_full(above, below, column)
        )

    def _hangs(self, above: Sequence[Phrase], below: Sequence[Phrase], column: int) -> bool:
        """A heading among the rows starts further left than the rest of a long label does."""
        return self._is_full(above, below, column) and below[0].box.left > above[0].box.left - self.height / 4

    def _is_full(self, above: Sequence[Phrase], below: Sequence[Phrase], column: int) -> bool:
        """Whether a line of several words had no room for the next one."""
        several = sum(len(phrase.tokens) for phrase in above) > 1
        return several and above[-1].box.right + below[0].tokens[0].box.width > self.room[column]


def _is_number(phrases: Sequence[Phrase]) -> bool:
    return bool(phrases) and all(phrase.is_number for phrase in phrases)


def _stacks_numbers(line: Entries, row: Sequence[Entries]) -> bool:
    """Whether it has a number under a number, with no text between them that breaks off."""
    columns = ([each[c] for each in row if c in each] for c, own in line.items() if _is_number(own))
    return any(
        _is_number(above[-1]) or above[-1][-1].text[-1] not in _BREAKS_OFF
        for above in columns
        if any(map(_is_number, above))
    )


def _has_number(line: Entries, stub: int) -> bool:
    return any(_is_number(phrases) for column, phrases in line.items() if column != stub)
