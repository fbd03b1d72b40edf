"""`read`: what `rlplugin ocr` does to a page, for programs."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from PIL import Image

from rlplugin.core.limits import READING_SECONDS
from rlplugin.core.vocabulary import script_for_languages
from rlplugin.geometry.lines import Line
from rlplugin.image.canvas import Dpi
from rlplugin.ocr.boxes.input_pixels import line_in_input_pixels
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.pipeline import read_page
from rlplugin.ocr.reading import Blank, Checkbox, Reading, Table, Word
from rlplugin.removal.pipeline import remove_lines
from rlplugin.removal.settings import SettingsSource

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PageText:
    """What a page says. Boxes and points are in the pixels of the image that was given.

    words: in reading order, those of tables and blanks among them.
    lines: the printed lines that were removed.
    rotation: degrees clockwise by which the page was turned to be read: 0, 90, 180 or 270.
    rectified: whether it was turned, or flattened and evenly lit.
    """

    text: str
    words: list[Word]
    tables: list[Table]
    blanks: list[Blank]
    lines: list[Line]
    checkboxes: list[Checkbox]
    rotation: int = 0
    rectified: bool = False


def read(
    image: Image.Image | np.ndarray,
    lang: str = "eng",
    engine: str = "tesseract",
    *,
    fast: bool = False,
    rectify: bool = True,
    method: str = "auto",
    script: str = "auto",
    dpi: Dpi = None,
    keep: str | Iterable[str] = (),
    settings: SettingsSource = None,
    tesseract_args: str = "",
    timeout: float = READING_SECONDS,
) -> PageText:
    """Remove a page's lines, and read it. The input is left as it is.

    lang: Tesseract's codes, for every engine, such as `hin+eng`.
    engine: a name from `rlplugin engines`.
    fast: read only the cleaned page.
    rectify: first flatten a photograph, and turn a page upright.
    tesseract_args: further flags for Tesseract, such as `--psm 6`.
    timeout: the seconds that one reading by the engine may take, or 0 for no limit.
    The image and the other arguments are those of `remove_lines`. Strikes always go.

    Raises an RlpluginError, which for a wrong argument is also a ValueError.
    """
    recognition = Recognition.of(engine, lang, tesseract_args, fast, timeout, rectify)
    recognition.check()
    script = script_for_languages(script, lang)
    clean = partial(
        remove_lines, method=method, script=script, keep=keep, settings=settings, remove_strikes=True
    )
    result = read_page(image, clean, recognition.reader, dpi)
    for warning in result.warnings:
        log.warning("%s", warning)
    found = result.delivered or Reading()
    removed = result.removal.lines if result.removal else []
    lines = [line_in_input_pixels(line, result.rectified, result.frame) for line in removed]
    return PageText(
        found.text,
        found.words,
        list(found.tables),
        list(found.blanks),
        lines,
        list(found.checkboxes),
        found.rotation,
        found.rectified,
    )
