"""The word lists inside Tesseract's models, which say whether a reading is a word at all.

Each is a graph of letters (a DAWG), laid out as in Tesseract's `dawg.h` and `tessdatamanager.h`.
"""

import math
import struct
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import regex

_WORDS, _LETTERS = 19, 21  # Parts of a `.traineddata` file: the LSTM's word list and its characters.
_HEAD = struct.Struct("<hii")  # A mark, the number of characters and that of edges.
_MARK = 42
# An edge holds its letter, these flags, and the first edge of the node that it leads to.
_LAST_OF_NODE, _ENDS_WORD, _FLAG_BITS = 1, 4, 3

_SHORTEST = 4  # Letters. The lists hold so many shorter words that it means nothing to be among them.
_RUN = regex.compile(r"[\p{L}\p{M}]+|\d+")


class Lexicon:
    """models: `.traineddata` files. One that is missing or has no word list adds no words."""

    def __init__(self, models: Iterable[Path] = ()) -> None:
        self._models = tuple(models)

    def knows(self, word: str) -> bool:
        spellings = {word, word.lower(), word.title()}
        lists = filter(None, map(_word_list, self._models))
        return any(spelling in each for each in lists for spelling in spellings)

    def known_share(self, text: str) -> float:
        """Of the text's letters, the share that is in known words. Digits and short words count half."""
        runs = _RUN.findall(text)
        points = (
            len(run) * (0.5 if len(run) < _SHORTEST or run.isdigit() else self.knows(run)) for run in runs
        )
        return sum(points) / max(1, sum(map(len, runs)))


class _WordList:
    def __init__(self, graph: bytes, letters: list[str]) -> None:
        mark, size, count = _HEAD.unpack_from(graph)
        if mark != _MARK:
            raise ValueError("no word list")
        self._edges = memoryview(graph)[_HEAD.size : _HEAD.size + 8 * count].cast("Q")
        self._letter_bits = math.ceil(math.log2(size + 1))
        self._numbers = {letter: number for number, letter in enumerate(letters)}

    def __contains__(self, word: str) -> bool:
        node, flags = 0, 0
        for position, letter in enumerate(word):
            if position and not node:  # An edge that leads nowhere has the root's number.
                return False
            node, flags = self._step(node, self._numbers.get(letter))
        return bool(flags & _ENDS_WORD)

    def _step(self, node: int, letter: int | None) -> tuple[int, int]:
        for edge in self._edges[node:]:
            rest, own = divmod(edge, 1 << self._letter_bits)
            following, flags = divmod(rest, 1 << _FLAG_BITS)
            if own == letter:
                return following, flags
            if flags & _LAST_OF_NODE:
                break
        return 0, 0


@cache
def _word_list(model: Path) -> _WordList | None:
    try:
        data = model.read_bytes()
        starts = struct.unpack_from(f"<{struct.unpack_from('<i', data)[0]}q", data, 4)
        graph, letters = (
            data[starts[part] : min((each for each in starts if each > starts[part]), default=None)]
            for part in (_WORDS, _LETTERS)
        )
        return _WordList(graph, [row.partition(" ")[0] for row in letters.decode().split("\n")[1:]])
    except (OSError, ValueError, IndexError, TypeError, struct.error):
        return None
