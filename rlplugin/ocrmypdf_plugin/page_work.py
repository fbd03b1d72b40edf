"""What the hooks and the engine's proxy share while a worker is on one page."""

import hashlib
import shutil
from contextlib import nullcontext
from contextvars import ContextVar
from pathlib import Path
from time import perf_counter
from typing import Any

import cv2
from ocrmypdf import PageContext, exceptions
from PIL import Image

from rlplugin.core.errors import OutputError, as_rlplugin_error
from rlplugin.ocr.engines import tesseract
from rlplugin.ocr.engines.passes import save_for_engine
from rlplugin.ocrmypdf_plugin import flags, internals
from rlplugin.removal.pipeline import Result


class PageWork:
    """rebuilt: the page is made anew from its raster only so that its visible lines can go.

    spared: it would be, but has no images. OCRmyPDF would sooner not read it than turn it into pixels.
    preview: the cleaned image by which the page was found to be upright.
    skews: the answer for each image that was asked about.
    """

    def __init__(self, page: PageContext, spare_core: bool) -> None:
        self.page, self.options, self.number = page, page.options, page.pageno + 1
        self.spare_core = spare_core
        self.folder = page.get_path("rl")
        wanted = bool(flags.get(self.options, "visible") and self.options.lossless_reconstruction)
        self.spared = wanted and not page.pageinfo.images
        self.rebuilt = wanted and not self.spared
        self.visible_cleaned = False
        self.engine_name = ""
        self.preview: Result[Image.Image] | None = None
        self.skews: dict[Path, float] = {}
        self.cleaning_seconds = 0.0
        self._last: tuple[object, Result[Image.Image]] | None = None

    def clean(
        self, page: Path | Image.Image, warning: str | None = None, visible: bool = False
    ) -> Result[Image.Image] | None:
        """A failure costs the cleaning, never the page: it gives None, and is logged after `warning`.

        visible: whether people will see it, so that its strikes stay unless they are to go.
        """
        cv2.setNumThreads(1)  # OCRmyPDF already runs a worker on every core.
        start = perf_counter()
        try:
            cleaning = flags.cleaning(self.options)
            with Image.open(page) if isinstance(page, Path) else nullcontext(page) as image:
                cleaning.limits.check_page(image.size, "too large")
                key = _fingerprint(image)
                if self._last is None or self._last[0] != key:
                    self._last = None  # Not two in memory.
                    self._last = key, cleaning.apply_for_ocr(image)
                struck = any(line.kind == "strike" for line in self._last[1].lines)
                if visible and struck and not cleaning.remove_strikes:
                    return cleaning.apply(image)
            return self._last[1]
        except Exception as error:
            if warning:
                self.warn(f"{warning}: {as_rlplugin_error(error)}")
            internals.log.debug("rlplugin: cleaning page %d failed", self.number, exc_info=True)
            return None
        finally:
            self.cleaning_seconds += perf_counter() - start

    def warn(self, message: str) -> None:
        internals.log.warning("rlplugin: page %d %s", self.number, message)

    def scratch(self, name: str) -> Path:
        """A file that goes with the page's work. Its name begins as OCRmyPDF's own do."""
        self.folder.mkdir(exist_ok=True)
        return self.folder / self.page.get_path(name).name

    def saved(self, image: Image.Image, name: str) -> Path:
        path = self.scratch(
            name + (tesseract.QUICKEST_FORMAT if self.engine_name == tesseract.NAME else ".png")
        )
        save_for_engine(image, path)
        return path


_current: ContextVar[PageWork | None] = ContextVar("page work", default=None)


def current() -> PageWork | None:
    """Engines are not told which page they read."""
    return _current.get()


def do(task: internals.Task, spare_core: bool, page: PageContext) -> Any:
    """OCRmyPDF's task for a page, in its worker."""
    work = PageWork(page, spare_core)
    if work.rebuilt:
        page.options = internals.rebuilding(work.options)
    token = _current.set(work)
    try:
        result = task(page)
    except OutputError as error:
        raise exceptions.OutputFileAccessError(f"rlplugin: page {work.number}: {error}") from None
    finally:
        _current.reset(token)
        if not work.options.keep_temporary_files:
            shutil.rmtree(work.folder, ignore_errors=True)
    if work.rebuilt and result.pdf_page_from_image and not work.visible_cleaned:
        return internals.with_original_page(result, page)
    return result


def _fingerprint(image: Image.Image) -> object:
    """OCRmyPDF saves the same pixels under several names, and rounds their resolution on the way."""
    dpi = [round(each) for each in image.info.get("dpi", ())]
    return image.mode, image.size, dpi, image.getpalette(), hashlib.sha256(image.tobytes()).digest()
