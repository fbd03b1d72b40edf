"""Takes a page as it comes, and gives it upright, flat and evenly lit. A flat scan passes through."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from rlplugin.rectify.glance import Glance
from rlplugin.rectify.photograph import as_scanned
from rlplugin.rectify.turning import NumberReader, RowReader, legibility_of, quarter_turns
from rlplugin.rectify.warp import Warp

__all__ = ["NumberReader", "Rectified", "Warp", "has_writing", "legibility_of", "rectify", "set_upright"]

_DPI = 300  # A photograph has no resolution. Its type is brought to the size that print has at this one.
_SIDEWAYS = -0.2  # Of `Glance.across`. Below it, the rows seem to run up or down.


@dataclass(frozen=True, eq=False)
class Rectified:
    """warp: leads from the pixels of `image` back to those of the input.

    rotation: degrees clockwise by which the input was turned: 0, 90, 180 or 270.
    flattened: whether it was resampled and lit anew.
    may_be_sideways: its rows seem to run up or down.
    """

    image: Image.Image
    warp: Warp
    rotation: int = 0
    flattened: bool = False
    may_be_sideways: bool = False

    @classmethod
    def as_it_came(cls, image: Image.Image) -> "Rectified":
        return cls(image, Warp.identity(image.size))

    @property
    def changed(self) -> bool:
        return self.flattened or self.rotation != 0


def has_writing(image: Image.Image) -> bool:
    """Whether there is more on the page than lines and specks."""
    return Glance.of(image).has_writing


def rectify(image: Image.Image, *, for_people: bool = False) -> Rectified:
    """The page of an image in mode 1, L or RGB, flat and evenly lit. It still lies the same way up.

    for_people: keep its colours, tints and pictures. Otherwise all writing is black on white, for an engine.
    """
    glance = Glance.of(image)
    if not glance.needs_flattening:
        return replace(Rectified.as_it_came(image), may_be_sideways=glance.across < _SIDEWAYS)
    pixels = np.asarray(image.convert("L") if image.mode == "1" else image)
    pixels, warp, sideways = as_scanned(~pixels if glance.negative else pixels, for_people)
    page = Image.fromarray(~pixels if glance.negative and for_people else pixels)
    page.info["dpi"] = (_DPI, _DPI)
    return Rectified(page, warp, flattened=True, may_be_sideways=sideways)


def set_upright(
    page: Rectified, cleaned: Image.Image, read_rows: RowReader, read_number: NumberReader
) -> Rectified:
    """Turned by the quarters at which a few rows read best. cleaned: the page without its lines."""
    quarters = quarter_turns(cleaned, read_rows, read_number)
    if not quarters:
        return page
    image = page.image.rotate(90 * quarters, expand=True)
    return Rectified(image, page.warp.turned(quarters), (page.rotation - 90 * quarters) % 360, page.flattened)
