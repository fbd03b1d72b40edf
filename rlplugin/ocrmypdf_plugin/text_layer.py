"""Sets other words in the invisible PDF page that Tesseract makes for the sandwich renderer.

Its one font has no shapes: each UTF-16 unit is a code, half an em wide.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import pikepdf
import regex

from rlplugin.documents.pdf.checked_saving import save_pdf
from rlplugin.ocr.boxes.direction import RIGHT_TO_LEFT, runs_right_to_left
from rlplugin.ocr.reading import Reading, TextLine

_ADVANCE = 0.5  # Ems.
_POINTS = 72  # In an inch.
_DPI = 300  # Where the image states none. OCRmyPDF scales the layer to the page.
_LEFT_TO_RIGHT = regex.compile(r"[\p{Bidi_Class=L}\p{Nd}]")


def write(reading: Reading, model: Path, output: Path) -> None:
    """`model` is any page of Tesseract's. It lends its font."""
    with pikepdf.open(model) as pdf:
        page = pdf.pages[0]
        font = next(iter(page.Resources.Font.keys()))
        scale = _POINTS / (reading.dpi or _DPI)
        page.MediaBox = [0, 0, reading.box.width * scale, reading.box.height * scale]
        from_right = bool(runs_right_to_left(reading.text))
        rows = ("".join(_words(line, font, scale, reading.box.height, from_right)) for line in reading.lines)
        lines = (f"BT 3 Tr\n{row}ET\n" for row in rows)
        page.Contents = pdf.make_stream("".join(lines).encode())
        with output.open("wb") as file:
            save_pdf(pdf, file)


def _words(line: TextLine, font: str, scale: float, height: int, from_right: bool) -> Iterator[str]:
    """Points are complex numbers here, turned so that the line runs along the real axis.

    from_right: the page's rows mostly run that way, though a cell with a number in it may not.
    """
    turn = line.angle
    slope, offset = line.baseline if line.baseline and not turn else (0.0, None)
    along = cmath.rect(1, math.radians(turn) - math.atan(slope))
    square = cmath.rect(1, math.radians(turn))  # pdftotext breaks up a word whose letters climb.

    def turned(x: float, y: float) -> complex:
        return complex(x, height - y) * scale / along

    boxes = [[turned(x, y) for x, y in product(word.box[0::2], word.box[1::2])] for word in line.words]
    levels = [corner.imag for corners in boxes for corner in corners]
    base = min(levels, default=0) if offset is None else turned(0, offset).imag
    size = max(max(levels, default=0) - base, 1)
    for word, corners in zip(line.words, boxes, strict=True):
        start, end = min(corner.real for corner in corners), max(corner.real for corner in corners)
        # Letters stay in the order of reading. A word from the right is mirrored, and starts at its end.
        mirrored = _runs_from_right(word.text, line)
        # The word fills its box, and its space lies beyond. Against the row's direction, it needs one before.
        lead = (from_right or line.paragraph.right_to_left) and not mirrored
        codes = f"{' ' * lead}{word.text} ".encode("utf-16-be")
        advance = max(end - start, 1) / max(1, len(codes) / 2 - 1 - lead)
        origin = complex(end if mirrored else start - lead * advance, base) * along
        step, stretch = -square if mirrored else square, 100 * advance / (size * _ADVANCE)
        matrix = " ".join(f"{n:.3f}" for z in (step, square * 1j, origin) for n in (z.real, z.imag))
        yield f"{matrix} Tm {font} {size:.1f} Tf {stretch:.2f} Tz <{codes.hex()}> Tj\n"


def _runs_from_right(text: str, line: TextLine) -> bool:
    if RIGHT_TO_LEFT.search(text):
        return True
    return line.paragraph.right_to_left and not _LEFT_TO_RIGHT.search(text)
