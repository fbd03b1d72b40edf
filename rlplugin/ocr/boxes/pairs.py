"""Which boxes of one array touch which of another, for the thousands of glyphs on a page."""

import numpy as np

_TILE = 2  # A tile's side, in the sides of a square as large as a mean box.
_COLUMNS = 1 << 24  # More tiles than a row of any page has.


def touching_pairs(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The numbers of the two boxes of each pair, sorted. Boxes are rows of (left, top, right, bottom)."""
    if not (len(first) and len(second)):
        return np.zeros(0, int), np.zeros(0, int)
    both = np.vstack([first, second])
    side = int(1 + _TILE * np.sqrt(np.abs(both[:, 2:] - both[:, :2] + 1).prod(axis=1).mean()))
    (ones, wanted), (others, tiles) = _tiles(first // side), _tiles(second // side)
    order = np.argsort(tiles)
    starts, stops = (tiles[order].searchsorted(wanted, end) for end in ("left", "right"))
    match, step = _counted(stops - starts)
    one, other = ones[match], others[order[starts[match] + step]]
    touch = ((first[one, :2] <= second[other, 2:]) & (second[other, :2] <= first[one, 2:])).all(axis=1)
    return np.divmod(np.unique((one * len(second) + other)[touch]), len(second))


def _tiles(spans: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each box's number, beside that of each tile that it reaches into."""
    left, top, right, bottom = spans.astype(np.int64).T
    columns, rows = np.maximum(0, [right - left + 1, bottom - top + 1])
    box, step = _counted(columns * rows)
    row, column = np.divmod(step, columns[box])
    return box, (top[box] + row) * _COLUMNS + left[box] + column


def _counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """[0, 0, 1] and [0, 1, 0] for the counts [2, 1]."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
