"""Scores tables cell by cell. A cell is right if it has its exact text, in its row and in its column."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rlplugin.ocr.reading import Table

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class CellCounts:
    """Of the true cells that have text. Add these up to pool pages.

    doubtful: those that were marked. silent: those that are wrong or missing, and were not.
    """

    cells: int = 0
    right: int = 0
    doubtful: int = 0
    silent: int = 0

    def __add__(self, other: "CellCounts") -> "CellCounts":
        return CellCounts(*(value + getattr(other, name) for name, value in vars(self).items()))

    def percents(self) -> list[str]:
        """Right and doubtful, of all cells; wrong, of those that are not doubtful."""
        shares = (
            (self.right, self.cells),
            (self.doubtful, self.cells),
            (self.silent, self.cells - self.doubtful),
        )
        return [f"{100 * part / max(1, whole):.1f}" for part, whole in shares]


def count_cells(truth: Rows, tables: Sequence[Table]) -> CellCounts:
    """Rows and columns are matched in order, so that headings and labels around the truth cost nothing."""
    wanted = [dict(enumerate(map(_plain, row))) for row in truth]
    found: list[dict[int, str]] = []
    marked = set()
    for table in tables:
        marked |= {(len(found) + cell.row, cell.column) for cell in table.cells if cell.doubtful}
        found += (dict(enumerate(map(_plain, row))) for row in table.rows)
    ours, theirs = ([Counter(filter(None, row.values())) for row in rows] for rows in (wanted, found))
    rows = _matched(len(wanted), len(found), lambda a, b: (ours[a] & theirs[b]).total())
    columns = _matched(
        *(max(map(len, each), default=0) for each in (wanted, found)),
        lambda a, b: sum(wanted[y].get(a) == (found[rows[y]].get(b) or 0) for y in rows),
    )
    counts = CellCounts()
    for y, x, text in ((y, x, text) for y, row in enumerate(wanted) for x, text in row.items() if text):
        right = y in rows and found[rows[y]].get(columns.get(x, -1)) == text
        doubtful = (rows.get(y), columns.get(x)) in marked
        counts += CellCounts(1, right, doubtful, not (right or doubtful))
    return counts


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _matched(ours: int, theirs: int, gain: Callable[[int, int], int]) -> dict[int, int]:
    """The pairs of indices, rising on both sides, with the most gain and then the most pairs."""
    best: list[tuple[float, dict[int, int]]] = [(0, {})] * (theirs + 1)
    for a in range(ours):
        row = [best[0]]
        for b in range(theirs):
            paired = best[b][0] + gain(a, b) + 1e-3, best[b][1] | {a: b}
            row.append(max(best[b + 1], row[-1], paired, key=lambda each: each[0]))
        best = row
    return best[-1][1]
