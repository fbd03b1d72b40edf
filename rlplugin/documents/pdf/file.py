"""Opens a PDF, and turns its pages into images."""

import io
import logging
import mmap
from dataclasses import dataclass
from pathlib import Path

import pikepdf
from PIL import Image

from rlplugin.core.errors import InputError
from rlplugin.core.limits import Limits
from rlplugin.documents.decoder_errors import DamageError, decoding
from rlplugin.documents.pdf import rendering
from rlplugin.documents.pdf.lifting import lift
from rlplugin.documents.pdf.placement import PageContent, read_content
from rlplugin.documents.pdf.scans import Scan, find_scans
from rlplugin.documents.source import SourcePage, page_name

_USUAL_DPI, _FINEST_RENDERING_DPI = 300, 600
_USUAL_PIXELS = 5000  # Along a page that claims to be a poster, as photos at a false 72 dpi do.

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class PdfPage:
    name: str
    content: PageContent
    scans: list[Scan]

    @property
    def dpi(self) -> float:
        """The resolution of its finest scan, or the usual one."""
        return max((max(scan.dpi) for scan in self.scans), default=self.usual_dpi)

    @property
    def usual_dpi(self) -> float:
        return max(1, min(_USUAL_DPI, _USUAL_PIXELS * 72 / max(self.content.size)))

    def size_at(self, dpi: float) -> tuple[int, int]:
        width, height = (max(1, round(side * dpi / 72)) for side in self.content.size)
        return width, height


class PdfFile:
    def __init__(self, path: Path, limits: Limits) -> None:
        self._path, self._limits = path, limits
        self._pdf = open_pdf(path)
        self.count = len(self._pdf.pages)

    def close(self) -> None:
        self._pdf.close()

    def page(self, number: int) -> PdfPage:
        name = page_name(self._path, number, self.count)
        with decoding(name):
            content = read_content(self._pdf.pages[number - 1])
            if content.box.guessed:
                log.warning(
                    "%s: its MediaBox or CropBox has no area; taken as %g x %g points", name, *content.size
                )
            return PdfPage(name, content, find_scans(content, self._limits, name))

    def read(self, number: int) -> SourcePage:
        """A plain scan's own pixels. Any other page is rendered."""
        page = self.page(number)
        image, damaged = None, False
        try:
            with decoding(page.name):
                image = lift(page.content, page.scans, self._limits, page.name)
        except DamageError as error:
            log.warning("%s; it is read as a viewer would show it", error)
            damaged = True
        if image is None:
            with decoding(page.name):
                image = self._rendered(page, number, damaged)
        return SourcePage(self._path, number, self.count, image)

    def _rendered(self, page: PdfPage, number: int, damaged: bool) -> Image.Image:
        dpi = round(max(page.usual_dpi, min(page.dpi, _FINEST_RENDERING_DPI)))
        size = page.size_at(dpi)
        for each in (size, *(image.size for image in page.content.images)):
            self._limits.check_page(each, page.name)
        if damaged or not page.content.is_regular:
            image = rendering.by_pdfium(self._path, number, size, page.content.box)
        else:
            image = rendering.by_poppler(self._path, number, size)
        image.info = {"dpi": (float(dpi), float(dpi))}
        return image


def open_pdf(path: Path) -> pikepdf.Pdf:
    with decoding(path):
        try:
            # pikepdf refuses a name that is not valid Unicode.
            pdf = pikepdf.open(path if str(path).isprintable() else io.BytesIO(path.read_bytes()))
        except pikepdf.PasswordError as error:
            raise InputError(
                f"{path}: the PDF is password-protected; unlock a copy with `qpdf --decrypt --password=...`"
            ) from error
        # What qpdf can rebuild of a file that was cut short may lack pages.
        if not len(pdf.pages) or (pdf.get_warnings() and _is_cut_short(path)):
            pdf.close()
            raise ValueError("the PDF has no pages, or lacks its end")
        return pdf


def _is_cut_short(path: Path) -> bool:
    """Whether it ends among its objects. Junk after the end, or a lost last line, costs nothing."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return max(content.rfind(b"%%EOF"), content.rfind(b"xref")) < content.rfind(b" 0 obj")
