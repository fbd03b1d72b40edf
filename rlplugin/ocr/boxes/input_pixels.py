"""From an image as it was given to the upright page that an engine reads, and the way back for boxes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import Image

from rlplugin.geometry.lines import Line
from rlplugin.image import appearance
from rlplugin.image.canvas import Dpi, for_reading, to_plain_mode
from rlplugin.image.frame import Frame, frame_of
from rlplugin.image.raster import open_raster
from rlplugin.ocr.reading import Box, Reading
from rlplugin.rectify import Rectified
from rlplugin.removal.pipeline import as_stored

_CURVE_STEP = 50  # Pixels between the points of a line that is led back to a photograph.


def upright_page(image: Image.Image | np.ndarray, dpi: Dpi = None) -> tuple[Image.Image, Frame]:
    """Of mode 1, L or RGB, with square pixels. The frame leads back to the image's own."""
    raster = open_raster(image)
    frame = frame_of(image, raster.shape, dpi)
    if isinstance(image, Image.Image):
        plain = to_plain_mode(image).copy()
        dpi = image.info.get("dpi") if dpi is None else dpi
    else:
        grey, colour = appearance.flatten(raster)
        plain = Image.fromarray(grey if colour is None else colour)
    plain.info = {"dpi": dpi}
    page = for_reading(plain)
    if _is_turned(frame):
        page = Image.fromarray(replace(frame, stored=frame.square).to_page(np.asarray(page), smooth=False))
    page.info = {"dpi": (frame.dpi, frame.dpi)} if frame.dpi else {}
    return page, frame


def unrectified(reading: Reading, page: Rectified) -> Reading:
    """A reading of the rectified page, in the pixels of the page as it came."""
    if not page.changed:
        return reading

    def moved(box: Box) -> Box:
        # A side may bulge, so its middle counts too.
        points = page.warp.to_image(np.dstack(np.meshgrid(*np.linspace(box[:2], box[2:], 3).T)))
        return Box(*np.round([points.min(axis=(0, 1)), points.max(axis=(0, 1))]).astype(int).ravel().tolist())

    reading = with_boxes(reading, moved)
    lines = (replace(line, baseline=None, angle=(line.angle + page.rotation) % 360) for line in reading.lines)
    return replace(reading, lines=tuple(lines), rotation=page.rotation, rectified=True)


def in_input_pixels(reading: Reading, frame: Frame) -> Reading:
    """A reading of the upright page, with the boxes and the size of the image that was given."""
    whole = Box(0, 0, *frame.stored[::-1])
    if frame.square == frame.stored and not _is_turned(frame):
        reading = with_boxes(reading, lambda box: box.within(whole))
        return replace(reading, box=whole, dpi=round(frame.dpi) if frame.dpi else None)

    def moved(box: Box) -> Box:
        # A box runs between pixels, and a path through their middles.
        corners, _ = frame.path_to_stored(np.reshape(box, (2, 2)) - 0.5, 0)
        return Box(*(np.sort(corners, axis=0) + 0.5).round().astype(int).ravel().tolist()).within(whole)

    reading = with_boxes(reading, moved)
    lines = tuple(replace(line, baseline=None) for line in reading.lines)
    return replace(reading, lines=lines, box=whole, dpi=None)


def with_boxes(reading: Reading, moved: Callable[[Box], Box]) -> Reading:
    """With every box in it moved, but for that of the page and those that an engine left empty."""

    def placed(thing: Any, **parts: Any) -> Any:
        box = thing.box if thing.box == Box() else moved(thing.box)
        return thing if box == thing.box and not parts else replace(thing, box=box, **parts)

    return replace(
        reading,
        lines=tuple(placed(line, words=tuple(map(placed, line.words))) for line in reading.lines),
        tables=tuple(placed(table, cells=tuple(map(placed, table.cells))) for table in reading.tables),
        blanks=tuple(map(placed, reading.blanks)),
        checkboxes=tuple(map(placed, reading.checkboxes)),
    )


def line_in_input_pixels(line: Line, page: Rectified, frame: Frame) -> Line:
    """A line that was removed from the rectified page, in the pixels of the image that was given."""
    if page.flattened:  # A straight line comes back curved.
        ends = np.array(line.points)
        along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(ends, axis=0), axis=1))]
        steps = np.linspace(0, along[-1], 2 + int(along[-1] / _CURVE_STEP))
        line = replace(
            line, points=tuple(zip(*(np.interp(steps, along, axis) for axis in ends.T), strict=True))
        )
    if page.changed:
        points = np.array(line.points) + 0.5
        here, right, below = (page.warp.to_image(points + step) for step in ((0, 0), (1, 0), (0, 1)))
        scale = np.sqrt(np.abs(np.linalg.det(np.stack([right - here, below - here], axis=1))).mean())
        line = replace(line, points=tuple(map(tuple, here - 0.5)), thickness=float(line.thickness * scale))
    return as_stored(line, frame)


def _is_turned(frame: Frame) -> bool:
    return frame.flip_rows or frame.flip_columns or frame.transpose
