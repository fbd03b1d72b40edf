"""From an image as it was given to the upright page that an engine reads, and the way back for boxes."""

from dataclasses import replace

import numpy as np
from PIL import Image

from rlplugin.image import appearance
from rlplugin.image.canvas import Dpi, for_reading, to_plain_mode
from rlplugin.image.frame import Frame, frame_of
from rlplugin.image.raster import open_raster
from rlplugin.ocr.reading import Box, Reading, TextLine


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


def in_input_pixels(reading: Reading, frame: Frame) -> Reading:
    """A reading of the upright page, with the boxes and the size of the image that was given."""
    whole = Box(0, 0, *frame.stored[::-1])
    if frame.square == frame.stored and not _is_turned(frame):
        return replace(reading, box=whole, dpi=round(frame.dpi) if frame.dpi else None)

    def moved(box: Box) -> Box:
        # A box runs between pixels, and a path through their middles.
        corners, _ = frame.path_to_stored(np.reshape(box, (2, 2)) - 0.5, 0)
        return Box(*(np.sort(corners, axis=0) + 0.5).round().astype(int).ravel().tolist())

    def moved_line(line: TextLine) -> TextLine:
        words = tuple(replace(word, box=moved(word.box)) for word in line.words)
        return replace(line, words=words, box=moved(line.box), baseline=None)

    tables = (
        replace(table, box=moved(table.box), cells=tuple(replace(c, box=moved(c.box)) for c in table.cells))
        for table in reading.tables
    )
    return replace(
        reading,
        lines=tuple(map(moved_line, reading.lines)),
        box=whole,
        dpi=None,
        tables=tuple(tables),
        blanks=tuple(replace(blank, box=moved(blank.box)) for blank in reading.blanks),
    )


def _is_turned(frame: Frame) -> bool:
    return frame.flip_rows or frame.flip_columns or frame.transpose
