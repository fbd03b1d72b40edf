"""What an OCR engine is: an image and a language in, words with boxes out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from PIL import Image

    from rlplugin.ocr.reading import Reading, Word

# The merge by votes leans on Tesseract's habits, and comes with a montage.
MergePolicy = Literal["votes", "confidence"]


@dataclass(frozen=True)
class Engine:
    """A way to read text. `read` gets an image of mode 1, L or RGB and the language as given to `-l`.

    It answers in reading order, with a list of `Word`s for each row of text, or with loose `Word`s. A text
    with spaces in it is cut into words. It may be called from several threads at once.

    check: is called with the language before any page is read, and raises what the user must mend.
    merge: how its readings of a page become one. Only Tesseract's are merged by votes.
    """

    name: str
    summary: str
    read: Callable[[Image.Image, str], Iterable[Word | Sequence[Word]] | Reading]
    check: Callable[[str], None] = lambda language: None
    merge: MergePolicy = "confidence"

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[\w.-]*", self.name, re.ASCII):
            raise ValueError(f"{self.name!r} cannot be an engine's name: use letters, digits and hyphens")
        for field in ("read", "check"):
            if not callable(getattr(self, field)):
                raise ValueError(f"{field} of {self.name} is not a function")
