"""What is done to each page, and what it scores."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import pytesseract
from PIL import Image

import rlplugin
from rlplugin.core.vocabulary import script_for_languages
from rlplugin.evaluation.metrics.pixels import PixelErrors, PixelTruth
from rlplugin.evaluation.metrics.text import TextErrors, count_errors
from rlplugin.image.canvas import to_page
from scripts.benchmarks.cells import CellCounts, count_cells
from scripts.benchmarks.generated_set.languages import LANGUAGES
from scripts.benchmarks.generated_set.mockup import DPI
from scripts.benchmarks.generated_set.specimens import Specimen
from scripts.benchmarks.morphology import remove_by_morphology

T = TypeVar("T")

NO_REMOVAL, MORPHOLOGY, AUTO = "No removal", "OpenCV morphology", "`auto`"
READ, TWIN = "`rlplugin ocr`", "Drawn without lines"
ALONE, UNRECTIFIED = "Tesseract alone", "`rlplugin ocr --no-rectify`"


@dataclass(frozen=True)
class Score:
    """Add these up to pool pages. Times are processor seconds."""

    pages: int = 0
    pixels: PixelErrors = field(default_factory=PixelErrors)
    text: TextErrors = field(default_factory=TextErrors)
    cleaning: float = 0
    total: float = 0
    cells: CellCounts = field(default_factory=CellCounts)

    def __add__(self, other: "Score") -> "Score":
        return Score(*(value + getattr(other, name) for name, value in vars(self).items()))


def scores(specimen: Specimen) -> dict[str, Score]:
    """Plain Tesseract reads each cleaned page. `rlplugin ocr` is the whole product, merge and tables too."""
    page, language = specimen.page, LANGUAGES[specimen.script].code
    script = script_for_languages("auto", language)
    truth = PixelTruth(to_page(page), to_page(specimen.twin))

    def score(cleaned: Image.Image, cleaning: float = 0) -> Score:
        # pytesseract saves the image without its resolution.
        text, reading = _timed(lambda: pytesseract.image_to_string(cleaned, language, f"--dpi {DPI}"))
        pixels = truth.count(to_page(cleaned).darkness)
        return Score(1, pixels, count_errors(text, specimen.text), cleaning, cleaning + reading)

    found = {
        NO_REMOVAL: score(page),
        MORPHOLOGY: score(*_timed(lambda: remove_by_morphology(page))),
        AUTO: score(*_timed(lambda: rlplugin.remove_lines(page, script=script, remove_strikes=True).image)),
    }
    return found | {READ: _read(specimen, page), TWIN: score(specimen.twin)}


def photograph_scores(specimen: Specimen) -> dict[str, Score]:
    photograph, language = specimen.photographed(), LANGUAGES[specimen.script].code
    text, seconds = _timed(lambda: pytesseract.image_to_string(photograph, language))
    return {
        ALONE: Score(1, text=count_errors(text, specimen.text), total=seconds),
        UNRECTIFIED: _read(specimen, photograph, rectify=False),
        READ: _read(specimen, photograph),
    }


def _read(specimen: Specimen, image: Image.Image, rectify: bool = True) -> Score:
    read, seconds = _timed(lambda: rlplugin.read(image, LANGUAGES[specimen.script].code, rectify=rectify))
    cells = count_cells(specimen.cells, read.tables)
    return Score(1, text=count_errors(read.text, specimen.text), total=seconds, cells=cells)


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    """Processor time, Tesseract's included: unlike wall time, it hardly depends on the machine's load."""
    before = sum(os.times()[:4])
    result = work()
    return result, sum(os.times()[:4]) - before
