"""`remove_lines`: prepare the page, ask a method, erase."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

import cv2
import numpy as np
from PIL import Image

from rlplugin.core.vocabulary import parse_kinds, parse_script
from rlplugin.geometry import kinds
from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.geometry.lines import Line, band_mask
from rlplugin.image import appearance
from rlplugin.image.canvas import Canvas, Dpi
from rlplugin.image.frame import Frame
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Values
from rlplugin.removal import registry
from rlplugin.removal.settings import SettingsSource, resolve

ImageT = TypeVar("ImageT", Image.Image, np.ndarray)

_NARROWEST_PAGE = 8  # Pixels. Nothing narrower can show a line with paper beside it.
_MASKS_REACH = 1 / 40  # Inches past a line's stated thickness.


@dataclass(frozen=True, eq=False)
class Result(Generic[ImageT]):
    """image: the cleaned page, of the type, mode, size and dpi that came in.

    mask: (height, width) bool, exactly the pixels that differ from the input.
    lines: the lines that were removed, in the image's pixels.
    find_checkboxes, charts: where these stay on the page. The first takes time, and only a reading asks.
    """

    image: ImageT
    mask: np.ndarray
    lines: list[Line]
    find_checkboxes: Callable[[], tuple[SeenCheckbox, ...]] = tuple
    charts: tuple[Area, ...] = ()


def remove_lines(
    image: ImageT,
    method: str = "auto",
    script: str = "auto",
    dpi: Dpi = None,
    *,
    keep: str | Iterable[str] = (),
    settings: SettingsSource = None,
    remove_strikes: bool = False,
) -> Result[ImageT]:
    """Erase the printed lines of a page, and keep its writing. The input is left as it is.

    image: a Pillow image, or a numpy array of shape (height, width) or (height, width, channels),
        whose channels are grey, grey and alpha, RGB or RGBA.
    method: a name from `rlplugin methods`.
    script: a hint: `auto`, `latin`, `arabic` or `devanagari`, which `bengali` and `gurmukhi` also mean.
    dpi: one number or (across, down). By default the image's own, or else an estimate.
    keep: kinds of line to leave in place: `ruling`, `form`, `underline`.
    settings: the method's parameters, as a mapping or the path of a TOML file.
    remove_strikes: whether lines that strike words out go too. By default they stay.

    Raises an RlpluginError, which for a wrong argument is also a ValueError.
    """
    chosen = registry.get_method(method)
    values = resolve(chosen, settings)
    script, kept_kinds = parse_script(script), parse_kinds(keep)
    canvas = Canvas(image, dpi)
    page = canvas.page(script)
    found = detect(page, chosen, *values)
    checkboxes = partial(_checkboxes_as_stored, found.find_checkboxes, canvas.frame)
    charts = tuple(_area_as_stored(each, canvas.frame) for each in found.charts)
    lines, remainder = _plan(page, found, kept_kinds, remove_strikes)
    del found
    if remainder is None:
        return Result(canvas.raster.copy(), np.zeros(canvas.raster.shape, bool), [], checkboxes, charts)
    working_dpi, bilevel = page.dpi, page.bilevel
    if bilevel:
        remainder |= page.grey  # Only ink can change.
    del page  # Its planes need not be in memory beside the cleaned copy.
    cleaned, mask = canvas.erased(remainder, working_dpi, bilevel)
    return Result(cleaned, mask, [as_stored(line, canvas.frame) for line in lines], checkboxes, charts)


def detect(page: Page, method: Method, horizontal: Values, vertical: Values) -> Detection:
    """Run a method, in both directions where it knows only one."""
    if min(page.grey.shape) < _NARROWEST_PAGE or appearance.is_blank(page.grey):
        return Detection((), np.zeros(page.grey.shape, bool))
    found = method.detect(page, horizontal)
    if not method.horizontal_only:
        return found
    if found.lines:  # While both lines are there, each direction takes their crossing for a stroke.
        page = replace(page, grey=page.grey | found.mask.view(np.uint8) * np.uint8(255))
    turned = method.detect(page.transposed(), vertical)
    if _is_empty(turned):
        return found
    lines = [*found.lines, *(line.transposed() for line in turned.lines)]
    mask = found.mask | cv2.transpose(turned.mask.view(np.uint8)).view(bool)
    if found.remainder is None and turned.remainder is None:
        return Detection(lines, mask)
    return Detection(lines, mask, cv2.min(_remainder(found), cv2.transpose(_remainder(turned))))


def _plan(
    page: Page,
    found: Detection,
    kept_kinds: tuple[str, ...],
    remove_strikes: bool,
) -> tuple[list[Line], np.ndarray | None]:
    """The lines to remove, and the share of each pixel's darkness that stays (None: all of it)."""
    if _is_empty(found):
        return [], None
    lines = kinds.classify(found.lines, page, found.mask)
    kept = [line for line in lines if line.kind in kept_kinds]
    removed = [line for line in lines if line.kind not in kept_kinds]
    if kept:
        # A mask reaches past its line's stated thickness, over blur and halo. So only what lies near a
        # removed line goes, and a kept line is spared with a margin where the two cross.
        mask = band_mask(removed, found.mask.shape, _MASKS_REACH * page.dpi)
        mask &= found.mask
        mask[band_mask(kept, mask.shape, max(1, page.dpi / 200))] = False
        found = Detection(removed, mask, found.remainder)
    remainder = _remainder(found)
    if not remove_strikes and (strikes := [line for line in removed if line.kind == "strike"]):
        removed = [line for line in removed if line.kind != "strike"]
        spared = band_mask(strikes, remainder.shape, _MASKS_REACH * page.dpi)
        spared &= ~band_mask(removed, remainder.shape, max(1, page.dpi / 100))
        remainder[spared | band_mask(strikes, remainder.shape, 1)] = 255
    return removed, remainder


def as_stored(line: Line, frame: Frame) -> Line:
    points, thickness = frame.path_to_stored(np.array(line.points, float), line.thickness)
    return replace(line, points=tuple((x, y) for x, y in points.tolist()), thickness=thickness)


def _checkboxes_as_stored(
    find: Callable[[], Sequence[SeenCheckbox]], frame: Frame
) -> tuple[SeenCheckbox, ...]:
    return tuple(each._replace(area=_area_as_stored(each.area, frame)) for each in find())


def _area_as_stored(area: Area, frame: Frame) -> Area:
    return area.moved(lambda corners: frame.path_to_stored(corners, 0)[0])


def _remainder(found: Detection) -> np.ndarray:
    """A new plane of the share that stays of every pixel: 255 outside the mask."""
    plane = found.mask.view(np.uint8) - np.uint8(1)
    return plane if found.remainder is None else np.bitwise_or(plane, found.remainder, out=plane)


def _is_empty(found: Detection) -> bool:
    return not found.lines and not found.mask.any()
