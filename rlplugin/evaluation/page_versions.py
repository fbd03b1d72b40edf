"""Reads versions of the same pages side by side: ruled, clean and cleaned."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from rlplugin.core.errors import InputError, UsageError
from rlplugin.core.limits import Limits
from rlplugin.documents import SourcePage, count_pages, find_inputs, read_pages
from rlplugin.image import tones
from rlplugin.image.canvas import to_page
from rlplugin.image.page import Page

_RULE_LABEL, _WRITING_LABEL = 1, 2
_DARK, _PAPER = 100, 20
# The share of a clean image's ink that may lie on the ruled page's bare paper: rims, and mended strokes.
_MOST_STRAY = 0.2


def match_files(paths: Sequence[Path]) -> list[tuple[Path, ...]]:
    """The files themselves, or for folders each file of the first with its namesakes in the others."""
    if not any(path.is_dir() for path in paths):
        return [tuple(paths)]
    if odd := [path for path in paths if not path.is_dir()]:
        raise UsageError(f"{odd[0]}: not a folder, as the others are; give all files or all folders")
    listings = [_by_stem(folder) for folder in paths]
    return [
        tuple(
            _namesake(wanted, len(rivals) > 1, folder, listing.get(stem, []))
            for folder, listing in zip(paths, listings, strict=True)
        )
        for stem, rivals in listings[0].items()
        for wanted in rivals
    ]


def read_together(files: Sequence[Path], limits: Limits) -> Iterator[tuple[SourcePage, ...]]:
    """The first page of each file, then the second, and so on."""
    counts = [count_pages(file) for file in files]
    for file, count in zip(files, counts, strict=True):
        if count != counts[0]:
            raise InputError(f"{file}: its page count is {count}, but that of {files[0]} is {counts[0]}")
    for pages in zip(*(read_pages(file, limits) for file in files), strict=True):
        sizes = [" x ".join(map(str, page.image.size)) for page in pages]
        for page, size in zip(pages, sizes, strict=True):
            if size != sizes[0]:
                raise InputError(f"{page.name}: is {size} pixels, but {pages[0].name} is {sizes[0]}")
        yield pages


def read_pairs(
    pairs: Sequence[Sequence[Path]], limits: Limits, script: str = "auto"
) -> Iterator[tuple[Page, Page]]:
    """Each page of each ruled file, with its clean image."""
    for files in pairs:
        for ruled, clean in read_together(files, limits):
            page = to_page(ruled.image, script)
            yield page, clean_image_of(page, ruled, clean)


def seen_like(page: Page, ruled: SourcePage, other: SourcePage) -> Page:
    """Another version of a page, at its scale whatever the other file says of its own."""
    image = other.image.copy()
    image.info["dpi"] = ruled.image.info.get("dpi")
    return replace(to_page(image), dpi=page.dpi)


def clean_image_of(page: Page, ruled: SourcePage, truth: SourcePage) -> Page:
    """The page without its lines, from a picture of that or from a label for each pixel."""
    if _is_labels(truth.image):
        labels = truth.image.resize(page.grey.shape[::-1], Image.Resampling.NEAREST)
        writing = np.asarray(labels) == _WRITING_LABEL
        paper = np.uint8(255) if page.bilevel else tones.paper_tone(page.grey, page.dpi)
        return Page(np.where(writing, page.grey, paper), page.dpi)
    clean = seen_like(page, ruled, truth)
    ink = clean.darkness > _DARK
    near_ink = cv2.dilate(page.darkness, np.ones((3, 3), np.uint8)) > _PAPER
    if np.count_nonzero(ink & ~near_ink) > _MOST_STRAY * np.count_nonzero(ink):
        raise InputError(
            f"{truth.name}: has ink where {ruled.name} has none; give the ruled page first, "
            "and as its clean image the same scan without lines"
        )
    return clean


def _is_labels(image: Image.Image) -> bool:
    """Labels are 0 for paper, 1 for ruling and 2 for writing. As a page, that would be all black."""
    return image.mode == "L" and image.getextrema()[1] in (_RULE_LABEL, _WRITING_LABEL)


def _namesake(wanted: Path, shares_stem: bool, folder: Path, files: list[Path]) -> Path:
    """`files` have the stem of `wanted`. Where that is not enough, the extension decides."""
    alike = (
        [file for file in files if file.suffix == wanted.suffix] if shares_stem or len(files) > 1 else files
    )
    if alike:
        return alike[0]
    if len(files) > 1:
        raise InputError(f"{files[0]} and {files[1]}: either could belong to {wanted}; move one away")
    raise InputError(f"{folder}: has no page of the same name as {wanted}")


def _by_stem(folder: Path) -> dict[str, list[Path]]:
    """macOS stores names in another normal form."""
    listing: dict[str, list[Path]] = {}
    for each in find_inputs([folder]):
        listing.setdefault(unicodedata.normalize("NFC", str(each.relative.with_suffix(""))), []).append(
            each.path
        )
    return listing
