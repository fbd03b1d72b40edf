"""What an OCR engine read on one page: words in lines, in reading order."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

import regex

from rlplugin.core.caching import cached_property

_CORE = regex.compile(r"[\p{L}\p{N}](?:.*[\p{L}\p{M}\p{N}])?")
# Scripts that put no space between words, with their punctuation.
UNSPACED = (
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
    r"\u3001-\u303f\u30fb\u30fc\uff01-\uff65]"
)
_NEEDLESS_SPACE = regex.compile(rf"(?<={UNSPACED}) (?={UNSPACED})")


class Box(NamedTuple):
    """A rectangle in pixels."""

    left: int = 0
    top: int = 0
    right: int = 0
    bottom: int = 0

    @classmethod
    def around(cls, boxes: Iterable[Box]) -> Box:
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, across: float, down: float) -> Box:
        """With a margin on every side; a negative one shrinks it."""
        x, y = round(across), round(down)
        return Box(self.left - x, self.top - y, self.right + x, self.bottom + y)

    def within(self, page: Box) -> Box:
        """The part that lies on the page."""
        left, right = (min(max(x, page.left), page.right) for x in self[0::2])
        top, bottom = (min(max(y, page.top), page.bottom) for y in self[1::2])
        return Box(left, top, right, bottom)

    def touches(self, other: Box) -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.top <= other.bottom and other.top <= self.bottom

    def holds(self, other: Box) -> bool:
        """Whether the other's centre is inside."""
        x, y = other.centre
        return self.left <= x < self.right and self.top <= y < self.bottom

    def gap_to(self, other: Box) -> int:
        """The distance across between the two."""
        return max(0, self.left - other.right, other.left - self.right)

    def shares_row(self, other: Box) -> bool:
        return min(self.bottom, other.bottom) - max(self.top, other.top) > min(self.height, other.height) / 2


@dataclass(frozen=True, eq=False)
class Word:
    """`confidence` runs from 0 to 100. Some engines give none, or no box.

    struck, underlined: by a line of its own. A rule or a border that crosses the word is neither.
    doubtful: it may well be wrong, and a person should check it.
    Words compare by identity: two readings of the same ink stay two words.
    """

    text: str
    box: Box = field(default_factory=Box)
    confidence: float | None = None
    struck: bool = False
    underlined: bool = False
    doubtful: bool = False

    @cached_property
    def core(self) -> str:
        """The text from its first letter or digit to its last."""
        found = _CORE.search(self.text)
        return found[0] if found else ""


def spell(words: Iterable[Word]) -> str:
    """The words with a space between them, except where their script has none."""
    return _NEEDLESS_SPACE.sub("", " ".join(word.text for word in words))


@dataclass(frozen=True)
class Paragraph:
    """What the lines of one paragraph share."""

    number: int = 0
    right_to_left: bool = False
    language: str = ""


@dataclass(frozen=True)
class TextLine:
    """Words in reading order.

    baseline: slope and offset of `y = slope * x + offset`, in page pixels.
    angle: degrees anticlockwise, for text that runs up or down the page.
    runs_on: plain text has the next line on the same row, as it has a table's next cell.
    """

    words: tuple[Word, ...]
    box: Box = field(default_factory=Box)
    paragraph: Paragraph = Paragraph()
    baseline: tuple[float, float] | None = None
    angle: float = 0
    runs_on: bool = False


def baseline_on_page(slope: float, offset: float, box: Box) -> tuple[float, float]:
    """Engines measure a baseline from its line's lower left corner, which moves when words are merged."""
    return slope, box.bottom + offset - slope * box.left


@dataclass(frozen=True)
class Cell:
    """`row` and `column` count from 0, and name the first place that the cell covers.

    doubtful: one of its words is, or it has ink that could not be read.
    """

    text: str
    box: Box
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1
    doubtful: bool = False


@dataclass(frozen=True)
class Table:
    """Its cells cover every place once, row by row. Where `right_to_left`, column 0 is the rightmost.

    continues: it goes on from the last table of the page before, where that page was read with it.
    """

    box: Box
    cells: tuple[Cell, ...]
    right_to_left: bool = False
    continues: bool = False

    @property
    def rows(self) -> list[list[str]]:
        """Rectangular. A cell that spans several places has its text in the first, and "" in the others."""
        height = max((cell.row + cell.row_span for cell in self.cells), default=0)
        width = max((cell.column + cell.column_span for cell in self.cells), default=0)
        rows = [[""] * width for _ in range(height)]
        for cell in self.cells:
            rows[cell.row][cell.column] = cell.text
        return rows


@dataclass(frozen=True)
class Blank:
    """A form field: a place to fill in, with what was written there and the label that names it."""

    box: Box
    text: str = ""
    label: str = ""


@dataclass(frozen=True)
class Checkbox:
    """checked: by a tick, a cross or a filling. In the text it stands as a word of its own, ☐ or ☒."""

    box: Box
    checked: bool
    label: str = ""


@dataclass(frozen=True)
class Reading:
    """One page's text.

    engine_text: the engine's own plain text, whose spacing is kept on every line that still matches.
    tables, blanks, checkboxes: their words are in `lines` too.
    rotation: degrees clockwise by which the page was turned. rectified: it was turned or flattened.
    """

    lines: tuple[TextLine, ...] = ()
    box: Box = field(default_factory=Box)
    dpi: int | None = None
    engine_text: str = ""
    tables: tuple[Table, ...] = ()
    blanks: tuple[Blank, ...] = ()
    checkboxes: tuple[Checkbox, ...] = ()
    rotation: int = 0
    rectified: bool = False

    @classmethod
    def from_text(cls, text: str) -> Reading:
        """For engines that give nothing but text."""
        lines = (TextLine(tuple(map(Word, line.split()))) for line in text.splitlines() if line.strip())
        return cls(tuple(lines), engine_text=text)

    @property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    def with_words(self, replacements: Mapping[Word, Word]) -> Reading:
        """With other words in the places of some."""
        if not replacements:
            return self
        lines = (
            replace(line, words=tuple(replacements.get(w, w) for w in line.words)) for line in self.lines
        )
        return replace(self, lines=tuple(lines))

    @property
    def has_boxes(self) -> bool:
        return all(word.box != Box() for word in self.words)

    @property
    def mergeable(self) -> bool:
        """Whether every word has a box and a confidence."""
        return self.has_boxes and all(word.confidence is not None for word in self.words)

    @cached_property
    def _spacings(self) -> dict[str, str]:
        return {"".join(line.split()): line for line in self.engine_text.splitlines()}

    def spaced(self, line: TextLine) -> str:
        """A line's text, with the engine's own spacing if it has that line."""
        plain = spell(line.words)
        return self._spacings.get(plain.replace(" ", ""), plain)

    @property
    def text(self) -> str:
        """A line of text for each line or table row, and a blank one between paragraphs."""
        paragraphs = groupby(self.lines, key=lambda line: line.paragraph.number)
        return "\n".join(
            "".join(self.spaced(line) + (" " if line.runs_on else "\n") for line in lines)
            for _, lines in paragraphs
        )
