"""A worker's part of `clean`: from a page's place in a file to the bytes to write. It writes nothing."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import cv2
import numpy as np
from PIL import Image

from rlplugin.batch.destinations import Outputs
from rlplugin.documents import lines_file, read_page
from rlplugin.documents.decoder_errors import DamageError
from rlplugin.documents.images.encoding import encode
from rlplugin.documents.pages import kept_open
from rlplugin.documents.saving import image_format
from rlplugin.documents.source import page_name
from rlplugin.geometry.lines import Line
from rlplugin.removal.options import Cleaning

if TYPE_CHECKING:
    from rlplugin.documents.pdf.file import PdfPage

# Matrices count from a pixel's corner, and lines and OpenCV from its centre.
_CENTRE_TO_CORNER = np.array([[1, 0, 0.5], [0, 1, 0.5], [0, 0, 1]])

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    """A file to clean. in_place: whether it is a PDF whose own images are to be replaced."""

    source: Path
    pages: int
    outputs: Outputs
    in_place: bool
    rectify: bool = False


@dataclass(frozen=True)
class PageTask:
    job: Job
    number: int

    def __str__(self) -> str:
        return page_name(self.job.source, self.number, self.job.pages)


@dataclass(frozen=True)
class EncodedPage:
    """content: what the output's writer takes. lines, mask: encoded, where they were asked for."""

    content: Any
    lines: str = ""
    mask: bytes = b""


def clean_page(cleaning: Cleaning, task: PageTask) -> EncodedPage:
    if task.job.rectify and (flat := _clean_flat_page(cleaning, task)):
        return flat
    return (_clean_scans if task.job.in_place else _clean_image)(cleaning, task)


def _clean_image(cleaning: Cleaning, task: PageTask) -> EncodedPage:
    page, format = read_page(task.job.source, task.number, cleaning.limits), task.job.outputs.format
    dpi = page.image.info.get("dpi")
    if page.deep is not None and format in ("PNG", "TIFF"):
        deep = cleaning.apply(page.deep, dpi)
        return _described(encode(page.image, format, deep.image), task, deep.mask, deep.lines, dpi)
    result = cleaning.apply(page.image)
    del page  # One copy fewer in memory while encoding.
    return _described(_encoded(result.image, format), task, result.mask, result.lines, dpi)


def _encoded(image: Image.Image, format: str) -> Any:
    if format == "PDF":
        from rlplugin.documents.pdf.rewriting import NewPage

        return NewPage.of(image)
    return encode(image, format)


def _clean_flat_page(cleaning: Cleaning, task: PageTask) -> EncodedPage | None:
    """None for a page that keeps its geometry."""
    from rlplugin.batch.flat_pages import flat_page, is_only_a_picture

    job = task.job
    if job.in_place and not is_only_a_picture(job.source, task.number, cleaning.limits):
        return None
    flat = flat_page(read_page(job.source, task.number, cleaning.limits).image, cleaning, str(task))
    if flat is None or flat.removal is None:
        return None
    page, result = flat.page, flat.removal
    dpi = page.image.info.get("dpi")
    return _described(
        _encoded(result.image, job.outputs.format), task, result.mask, result.lines, dpi, page.rotation
    )


def _clean_scans(cleaning: Cleaning, task: PageTask) -> EncodedPage:
    from rlplugin.documents.pdf.file import PdfFile
    from rlplugin.documents.pdf.scans import DecodedScan, is_illustration

    with kept_open(task.job.source, cleaning.limits) as document:
        assert isinstance(document, PdfFile)
        page = document.page(task.number)
        findings = _Findings(page, cleaning, with_mask=bool(task.job.outputs.mask))
        replacements: dict = {}
        for scan in page.scans:
            if is_illustration(scan, page.content):
                log.info("%s: a figure among real text is left as it is", page.name)
                continue
            if scan.samples.mode is None:
                log.warning("%s: an image in an unsupported colour space is left as it is", page.name)
                continue
            try:
                decoded = DecodedScan(scan, cleaning.limits, page.name)
            except DamageError as error:
                log.warning("%s; that image is left as it is", error)
                continue
            result = cleaning.apply(decoded.image)
            replacements.update(decoded.replacements(result.image, result.mask))
            findings.add(result.lines, result.mask, scan.matrix)
    return _described(replacements, task, findings.mask, findings.lines, (page.dpi, page.dpi))


class _Findings:
    """The lines and masks of a PDF page's scans, on one grid: the page as shown, at its own resolution."""

    def __init__(self, page: "PdfPage", cleaning: Cleaning, with_mask: bool) -> None:
        self._size, self._with_mask = page.size_at(page.dpi), with_mask
        self._from_points = np.linalg.inv(_CENTRE_TO_CORNER) @ np.diag([page.dpi / 72, page.dpi / 72, 1])
        if with_mask:
            cleaning.limits.check_page(self._size, page.name)
        self.mask = np.broadcast_to(False, self._size[::-1])
        self.lines: list[Line] = []

    def add(self, lines: list[Line], mask: np.ndarray, to_points: np.ndarray) -> None:
        matrix = (self._from_points @ to_points @ _CENTRE_TO_CORNER)[:2]
        self.lines += [_transformed(line, matrix) for line in lines]
        if self._with_mask:
            placed = cv2.warpAffine(mask.view(np.uint8), matrix, self._size, flags=cv2.INTER_NEAREST)
            self.mask = self.mask | placed.view(bool)


def _transformed(line: Line, matrix: np.ndarray) -> Line:
    points, linear = np.array(line.points), matrix[:, :2]
    run = points[-1] - points[0] if (points[-1] != points[0]).any() else np.array([1, 0])
    thickening = abs(np.linalg.det(linear)) * np.hypot(*run) / np.hypot(*linear @ run)
    moved = (points @ linear.T + matrix[:, 2]).tolist()
    return replace(line, points=tuple(map(tuple, moved)), thickness=float(line.thickness * thickening))


def _described(
    content: Any,
    task: PageTask,
    mask: np.ndarray,
    lines: list[Line],
    dpi: tuple[float, float] | None,
    rotation: int | None = None,
) -> EncodedPage:
    """rotation: None unless the page was rectified."""
    page, outputs = EncodedPage(content), task.job.outputs
    if outputs.lines:
        size = mask.shape[1], mask.shape[0]
        page = replace(page, lines=lines_file.page_entry(task.number, size, dpi, lines, rotation))
    if outputs.mask:
        image = Image.fromarray(np.ascontiguousarray(mask))
        image.info = {"dpi": dpi} if dpi else {}
        page = replace(page, mask=encode(image, image_format(outputs.mask)))
    return page
