"""Small pictures of a page, for the HTML report."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image

from rlplugin.ocr.pipeline import PageResult
from rlplugin.removal.pipeline import Result

# Keeps print legible, and 200 pages in a file that a browser opens at once.
_MOST_PIXELS = 1_200_000
_LONGEST_SIDE = 4000
_ERASED_COLOUR = (228, 26, 76)


def result_pictures(result: PageResult) -> dict[str, str]:
    """Those of the page that was read and, if it was rectified, a smaller one of the `original`."""
    pictures = page_pictures(result.rectified.image, result.removal)
    if result.rectified.changed:
        pictures["original"] = _photo(result.page, _fitted(result.page, _MOST_PIXELS // 4))
    return pictures


def page_pictures(page: Image.Image, removal: Result[Image.Image] | None) -> dict[str, str]:
    """Data URIs of `before` and, if anything was erased, of `after` and `erased`."""
    size = _fitted(page, _MOST_PIXELS)
    pictures = {"before": _photo(page, size), "width": str(size[0]), "height": str(size[1])}
    if removal is not None and removal.mask.any():
        pictures |= {"after": _photo(removal.image, size), "erased": _overlay(removal.mask, size)}
    return pictures


def _fitted(page: Image.Image, pixels: int) -> tuple[int, int]:
    scale = min(1, (pixels / (page.width * page.height)) ** 0.5, _LONGEST_SIDE / max(page.size))
    return max(1, round(page.width * scale)), max(1, round(page.height * scale))


def _photo(image: Image.Image, size: tuple[int, int]) -> str:
    small = image.convert("L" if image.mode in ("1", "L") else "RGB").resize(size, Image.Resampling.HAMMING)
    if image.mode == "1":
        # Four greys show a black-and-white page well, in half the bytes.
        small = small.point(lambda grey: round(grey / 85))
        small.putpalette([grey for grey in (0, 85, 170, 255) for _ in "RGB"])
        return _data_uri(small, "png", bits=2)
    return _data_uri(small, "webp", quality=35, method=2)


def _overlay(mask: np.ndarray, size: tuple[int, int]) -> str:
    share = Image.fromarray(mask).convert("L").resize(size, Image.Resampling.BOX)
    overlay = share.point(lambda value: value > 50)
    overlay.putpalette((0, 0, 0, *_ERASED_COLOUR))
    return _data_uri(overlay, "png", transparency=0, bits=1)


def _data_uri(image: Image.Image, kind: str, **settings: Any) -> str:
    file = io.BytesIO()
    image.save(file, kind, **settings)
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"
