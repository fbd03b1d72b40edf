"""Puts encoded pages together into a file."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from rlplugin.core.errors import OutputError, UsageError
from rlplugin.documents.atomic import atomic_write

if TYPE_CHECKING:
    from PIL import Image

# Pillow's name for the format of each extension.
FORMATS = {
    ".png": "PNG",
    ".tif": "TIFF",
    ".tiff": "TIFF",
    ".pdf": "PDF",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".jp2": "JPEG2000",
    ".webp": "WEBP",
    ".bmp": "BMP",
    ".gif": "GIF",
    ".pnm": "PPM",
    ".pbm": "PPM",
    ".pgm": "PPM",
    ".ppm": "PPM",
}
_LARGEST_TIFF = 2**32


def image_format(path: Path) -> str:
    """The image format that a file's extension asks for."""
    format = FORMATS.get(path.suffix.lower())
    if format in (None, "PDF"):
        raise UsageError(f"{path}: the name must end in an image format, such as .png or .tif")
    return str(format)


def write_image(image: Image.Image, path: str | Path) -> None:
    """Write one page, whole or not at all, in the format of the path's extension."""
    from rlplugin.documents.images.encoding import encode

    content = encode(image, image_format(Path(path)))
    with atomic_write(path) as file:
        file.write(content)


def write_pages(file: BinaryIO, format: str, pages: Iterable[bytes]) -> None:
    """Join files of one page each. Only TIFF takes more than one."""
    if format != "TIFF":
        file.writelines(pages)
        return
    from PIL.TiffImagePlugin import AppendingTiffWriter

    class Writer(AppendingTiffWriter):
        def close(self) -> None:
            """Each frame is finished below. Pillow's would seek in a closed file when it is collected."""

    tiff = Writer(file)
    for page in pages:
        if file.tell() + len(page) >= _LARGEST_TIFF:
            raise OutputError("over the 4 GB that a TIFF can hold; write a PDF with --format pdf")
        tiff.write(page)
        tiff.newFrame()
