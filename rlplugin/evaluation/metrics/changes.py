"""What removal changed, judged without ground truth: the confident words that were won and lost.

Mean confidence cannot tell: it rises whenever unsure words are dropped, whatever else went with them.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import regex

from rlplugin.evaluation.metrics.text import normalise
from rlplugin.ocr.boxes.index import BoxIndex
from rlplugin.ocr.reading import Word

CONFIDENT = 85  # The least confidence of a confident word.
# What an engine makes of a printed line. A hyphen or a dash may be a sign, and so is a word.
_LINE_MARKS = regex.compile(r"^[|_¦]+|[|_¦]+$|[.…]{3,}|[-–—]{2,}")


def lacking(words: Sequence[Word], others: Sequence[Word]) -> list[str]:
    """The confident ones of `words` that `others` lack. Both are in the same pixels.

    A word is not lacking where a longer one in its place holds it, as the value of a comb holds each digit.
    """
    spelled = cache(_spelled)
    left = Counter(spelled(other.text) for other in others)
    index = BoxIndex((other.box, other) for other in others)
    elsewhere = []
    for word in words:
        text = spelled(word.text)
        near = [spelled(other.text) for other in index.touching(word.box) if word.box.shares_row(other.box)]
        if left[text] and text in near:
            left[text] -= 1
        elif text and (word.confidence or 0) >= CONFIDENT and not any(text in each for each in near):
            elsewhere.append(word)
    lacked = []
    for word in elsewhere:  # Engines' boxes can be far off, so a word that is left over anywhere counts.
        left[spelled(word.text)] -= 1
        if left[spelled(word.text)] < 0:
            lacked.append(word.text)
    return lacked


def _spelled(text: str) -> str:
    return _LINE_MARKS.sub("", normalise(text))
