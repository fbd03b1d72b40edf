"""Cleans the page that people see."""

from io import BytesIO
from pathlib import Path

from PIL import Image

from rlplugin.documents.images.encoding import encode_like
from rlplugin.ocrmypdf_plugin import internals
from rlplugin.ocrmypdf_plugin.page_work import PageWork


def cleaned(work: PageWork, path: Path) -> Path:
    """In the format that it came in."""
    removal = work.clean(
        _before_compression(Path(path), internals.ocr_image(work.page)),
        "keeps its visible lines",
        visible=True,
    )
    if removal is None or not removal.mask.any():
        return path
    output = work.page.get_path(f"rl_visible{Path(path).suffix}")
    with Image.open(path) as original:
        output.write_bytes(encode_like(removal.image, original))
    work.visible_cleaned = True
    return output


def _before_compression(visible: Path, for_ocr: Path) -> Path:
    """The image for OCR, if the visible one is just its JPEG. One cleaning then serves both."""
    try:
        with Image.open(visible) as shown, Image.open(for_ocr) as read:
            if shown.format != "JPEG" or (shown.size, shown.mode) != (read.size, read.mode):
                return visible
            again = BytesIO()
            read.save(again, "JPEG")
            return for_ocr if Image.open(again).tobytes() == shown.tobytes() else visible
    except OSError:
        return visible
