"""Has a viewer's library draw a page. Both are asked for a size in pixels, since neither heeds UserUnit."""

import shutil
from contextlib import closing
from pathlib import Path

import pdf2image
from PIL import Image

from rlplugin.core.errors import InputError, MissingDependencyError
from rlplugin.documents.pdf.page_box import PageBox

Size = tuple[int, int]
_MOST_SECONDS = 600  # For a page. A real one takes a few.


def by_poppler(path: Path, number: int, size: Size) -> Image.Image:
    if not shutil.which("pdftoppm"):
        raise MissingDependencyError(
            f"{path}: rendering it needs Poppler: apt install poppler-utils, or brew install poppler"
        )
    try:
        renderings = pdf2image.convert_from_path(
            path.absolute(),
            size=max(size),
            use_cropbox=True,
            first_page=number,
            last_page=number,
            timeout=_MOST_SECONDS,
        )
    except pdf2image.exceptions.PDFPopplerTimeoutError:
        raise InputError(f"{path}, page {number}: Poppler did not render it in {_MOST_SECONDS} s") from None
    if not renderings:
        raise ValueError("Poppler cannot render it")
    return _trimmed(renderings[0], size)


def by_pdfium(path: Path, number: int, size: Size, box: PageBox) -> Image.Image:
    """For a page that breaks the specification, which Poppler would garble or leave blank.

    pdfium is not thread-safe: call this within `decoding`.
    """
    import pypdfium2

    with path.open("rb") as file, closing(pypdfium2.PdfDocument(file)) as document:
        document.init_forms()
        page = document[number - 1]
        page.set_mediabox(*box.corners)
        page.set_cropbox(*box.corners)
        page.set_rotation(90 * box.turns)
        return _trimmed(page.render(max(size) / max(page.get_size())).to_pil().convert("RGB"), size)


def _trimmed(image: Image.Image, size: Size) -> Image.Image:
    """Less the row or column that a renderer adds by rounding up."""
    width, height = (
        wanted if got == wanted + 1 else got for wanted, got in zip(size, image.size, strict=True)
    )
    return image.crop((0, 0, width, height))
