"""The part of `clean --rectify` that comes before cleaning."""

import logging
from dataclasses import replace
from pathlib import Path

from PIL import Image

from rlplugin.core.errors import RlpluginError
from rlplugin.core.limits import Limits
from rlplugin.documents.pages import kept_open
from rlplugin.documents.pdf.file import PdfFile
from rlplugin.documents.pdf.scans import is_illustration
from rlplugin.image.canvas import for_reading
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.engines.recognition import Recognition
from rlplugin.ocr.engines.versions import Version
from rlplugin.ocr.retry.numbers.cutout import read_cutout
from rlplugin.rectify import rectify
from rlplugin.removal.options import Cleaning

_LANGUAGES = {"latin": "eng", "arabic": "ara", "devanagari": "hin"}

log = logging.getLogger(__name__)


def flat_page(image: Image.Image, cleaning: Cleaning, name: str) -> Version | None:
    """Upright, flat and evenly lit, in its colours. None where the page keeps its geometry."""
    try:
        page = rectify(for_reading(image), for_people=True)
    except RlpluginError as error:
        log.warning("%s: could not be rectified: %s", name, error)
        return None
    version = Version(page, cleaning.apply, Recognition().reader)
    try:
        version = replace(
            version, reader=Recognition(language=_language(cleaning.script)).reader
        ).turned_upright(read_cutout)
    except RlpluginError as error:
        log.warning("%s: is left the way up that it came: %s", name, error)
    return version if version.page.changed else None


def is_only_a_picture(pdf: Path, number: int, limits: Limits) -> bool:
    """Whether a new image can take the page's place, with no text, drawing or note lost."""
    with kept_open(pdf, limits) as document:
        assert isinstance(document, PdfFile)
        page = document.page(number)
    if page.scans and page.content.drawn_over:
        log.warning("%s: is not rectified, since it shows more than a scan", page.name)
    return bool(page.scans) and not (
        page.content.drawn_over or any(is_illustration(s, page.content) for s in page.scans)
    )


def _language(script: str) -> str:
    """Without a hint, each script's that Tesseract has."""
    if script in _LANGUAGES:
        return _LANGUAGES[script]
    return "+".join(name for name in _LANGUAGES.values() if name in tesseract.installed_languages()) or "eng"
