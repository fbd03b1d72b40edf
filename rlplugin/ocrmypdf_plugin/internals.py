"""All that leans on OCRmyPDF's inner shapes, which differ by version. `scripts/test-hosts` checks it."""

import logging
import re
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ocrmypdf import PageContext, __version__
from ocrmypdf.builtin_plugins.tesseract_ocr import TesseractOcrEngine
from ocrmypdf.helpers import available_cpu_count

from rlplugin.ocr.reading import Box, Reading, TextLine

# Below OCRmyPDF's own logger, which is the one that programs such as paperless-ngx listen to.
log = logging.getLogger("ocrmypdf.rlplugin")

Task = Callable[[PageContext], Any]


def extra_options(options: Any) -> dict[str, Any]:
    """Where plugins' options live: 16 has a plain namespace, 17 a model that refuses new fields."""
    return vars(options) if isinstance(options, Namespace) else options.extra_attrs


def rebuilding(options: Any) -> Any:
    """A view of the options under which a page is made anew from its raster. Only then is that offered."""
    if isinstance(options, Namespace):
        return with_option(options, "lossless_reconstruction", False)
    # 17 derives the one from the other. The engine's proxy answers that there is no skew.
    return with_option(options, "deskew", True)


def with_option(options: Any, name: str, value: Any) -> Any:
    """A view of the options, which threads share, with one changed."""
    if isinstance(options, Namespace):
        return Namespace(**vars(options) | {name: value})
    return options.model_copy(update={name: value})


def with_original_page(result: Any, page: PageContext) -> Any:
    """A page's result, less the page that was made from its raster."""
    if isinstance(result, tuple):
        return result._replace(pdf_page_from_image=None)  # type: ignore[attr-defined]
    # The first of the two steps through hOCR, which leaves its result in a file for the second.
    result = replace(result, pdf_page_from_image=None)
    page.get_path("hocr.json").write_text(result.to_json())
    return result


def ocr_image(page: PageContext) -> Path:
    """What the engine will be shown. It is there before the visible page is filtered."""
    return page.get_path("ocr.png")


def will_be_read(page: PageContext) -> bool:
    """As far as can be told beforehand."""
    options = page.options
    return (not options.pages or page.pageno in options.pages) and not (
        options.skip_text and page.pageinfo.has_text
    )


def has_engine(options: Any) -> bool:
    return getattr(options, "ocr_engine", None) != "none"


def is_tesseract(engine: Any) -> bool:
    return isinstance(engine, TesseractOcrEngine)


def engine_name(engine: Any) -> str:
    """In lower case and without a version, as `--engine` names them."""
    return "tesseract" if is_tesseract(engine) else re.sub(r"\s+v?\d.*", "", str(engine)).lower()


def tesseract_option(options: Any, name: str) -> Any:
    if isinstance(options, Namespace):
        return getattr(options, f"tesseract_{name}")
    return getattr(options.tesseract, name)


def with_tesseract_option(options: Any, name: str, value: Any) -> Any:
    """A view of the options, which threads share, with one of Tesseract's changed."""
    if isinstance(options, Namespace):
        return with_option(options, f"tesseract_{name}", value)
    changed = options.tesseract.model_copy(update={name: value})
    return options.model_copy(
        update={"extra_attrs": options.extra_attrs | {"_plugin_cache_tesseract": changed}}
    )


def for_its_renderer(reading: Reading) -> Reading:
    """With the boxes from which this release sets turned lines on their ink. From 17.13 they need no help."""
    release = tuple(map(int, re.findall(r"\d+", __version__)[:2]))
    if release >= (17, 13):
        return reading

    def helped(line: TextLine) -> TextLine:
        box, words = line.box, line.words
        if line.angle % 180 == 90 and release >= (17, 0):  # It takes a word's width for its length.
            words = tuple(replace(w, box=w.box._replace(right=w.box.left + w.box.height)) for w in words)
        # It turns a line about its top left corner, and so sets these two beside their boxes.
        x, y = {180: (0, box.height), 270: (box.width, 0)}.get(round(line.angle), (0, 0))
        return replace(line, words=words, box=Box(box.left + x, box.top + y, box.right + x, box.bottom + y))

    return replace(reading, lines=tuple(map(helped, reading.lines)))


class WatchedExecutor:
    """No hook marks the start or the end of the batch of pages, or of one page.

    around: a context for the batch. each: does a task for a page, told if it may use two cores.
    """

    def __init__(
        self,
        executor: Any,
        around: Callable[[Sequence[PageContext]], AbstractContextManager],
        each: Callable[[Task, bool, PageContext], Any],
    ) -> None:
        self._executor = executor
        self._around = around
        self._each = each

    def __getattr__(self, name: str) -> Any:
        return getattr(self._executor, name)

    def __call__(self, **job: Any) -> None:
        tasks = job["task_arguments"] = list(job.get("task_arguments") or ())
        pages = [task[0] for task in tasks if task and isinstance(task[0], PageContext)]
        # The second of the two steps through hOCR has pages too, but reads none.
        if not pages or "hocrtransform" in getattr(job["task"], "__name__", ""):
            self._executor(**job)
            return
        spare_core = (pages[0].options.jobs or available_cpu_count()) >= 2 * len(pages)
        with self._around(pages):
            self._executor(**job | {"task": partial(self._each, job["task"], spare_core)})
