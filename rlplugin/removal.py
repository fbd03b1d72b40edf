"""`remove_lines`: prepare the page, ask a method, erase."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from PIL import Image

from rlplugin import imaging, kinds, registry, scale
from rlplugin.lines import Line
from rlplugin.methods import Detection, Method, Values
from rlplugin.page import Page
from rlplugin.settings import SettingsSource, resolve

ImageT = TypeVar("ImageT", Image.Image, np.ndarray)


@dataclass(frozen=True, eq=False)
class Result(Generic[ImageT]):
    """The cleaned image, a bool mask of what was erased, and the lines."""

    image: ImageT
    mask: np.ndarray
    lines: list[Line]


def detect(page: Page, method: Method, horizontal: Values, vertical: Values) -> Detection:
    """Run a method, in both directions where it knows only one."""
    found = method.detect(page, horizontal)
    if not method.horizontal_only:
        return found
    upright = method.detect(page.transposed(), vertical)
    lines = [*found.lines, *(line.transposed() for line in upright.lines)]
    return Detection(lines, found.mask | upright.mask.T)


def remove_lines(
    image: ImageT,
    method: str = "auto",
    script: str = "auto",
    dpi: float | None = None,
    *,
    keep: Iterable[str] = (),
    settings: SettingsSource = None,
) -> Result[ImageT]:
    """Erase the printed lines of a page."""
    chosen = registry.get_method(method)
    picture = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    grey = np.asarray(picture.convert("L"))
    colour = np.asarray(picture) if picture.mode == "RGB" else None
    page = Page(grey, scale.working_dpi(grey, dpi or picture.info.get("dpi", (None,))[0]), script, colour)
    found = detect(page, chosen, *resolve(chosen, settings))
    pixels = np.array(grey if colour is None else colour)
    paper = 255.0 if page.bilevel else imaging.paper_tone(pixels, page.dpi)[found.mask].astype(np.float32)
    share = np.zeros(1) if found.remainder is None else found.remainder[found.mask] / 255
    share = share > 0.5 if page.bilevel else share
    share = share if pixels.ndim == 2 else share[:, None]
    pixels[found.mask] = np.round(paper + (pixels[found.mask] - paper) * share)
    cleaned = Image.fromarray(pixels).convert(picture.mode, dither=Image.Dither.NONE)
    cleaned.info = dict(picture.info)
    lines = kinds.classify(found.lines, page)
    return Result(np.array(cleaned) if isinstance(image, np.ndarray) else cleaned, found.mask, lines)
