"""Where a page's images lie."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pikepdf
from pikepdf import Matrix, Name, Object, Rectangle

from rlplugin.core.caching import cached_property
from rlplugin.documents.pdf.codecs import stored_size
from rlplugin.documents.pdf.content import MALFORMED, State, drawn
from rlplugin.documents.pdf.page_box import PageBox, page_box

_SMALLEST_INLINE_SCAN = 256  # Bytes
SLACK = 0.5  # Points by which edges that are meant to meet may miss, since writers round.


@dataclass(frozen=True, eq=False)
class Placement:
    """An image, or an image's mask, as it is drawn.

    index: its place in `PageContent.streams`, which is the same whenever the page is read.
    square: (3, 3), from the image's unit square to the page as shown, both with y downwards. In points.
    """

    index: int
    stream: Object
    square: np.ndarray
    mask: "Placement | None" = None

    @cached_property
    def size(self) -> tuple[int, int]:
        return stored_size(self.stream)

    @property
    def matrix(self) -> np.ndarray:
        """From the image's pixels to the page."""
        width, height = self.size
        return self.square @ np.diag([1 / width, 1 / height, 1])


@dataclass
class PageContent:
    """images: in drawing order. streams: those, and their masks.

    drawn_under, drawn_over: whether visible text or graphics come before, or after, the first image.
    shows_text: whether any of that is text.
    altered: whether the page clips, tints, blends or may hide one of its images.
    """

    box: PageBox
    images: list[Placement] = field(default_factory=list)
    streams: list[Object] = field(default_factory=list)
    drawn_under: bool = False
    drawn_over: bool = False
    shows_text: bool = False
    altered: bool = False

    @property
    def size(self) -> tuple[float, float]:
        """Of the page as shown, in points."""
        return self.box.size

    @property
    def is_regular(self) -> bool:
        """Whether the page's boxes are in order, and each JPEG is of the size that it states."""
        return self.box.regular and all(
            each.size == (each.stream.Width, each.stream.Height) for each in self.images
        )

    def place(self, stream: Object, square: np.ndarray) -> Placement:
        masks = [stream[key] for key in ("/SMask", "/Mask") if isinstance(stream.get(key), pikepdf.Stream)]
        if masks and not _has_pixels(masks[0]):
            self.altered, masks = True, []
        self.streams += [stream, *masks[:1]]
        index = len(self.streams) - 1
        if not masks:
            return Placement(index, stream, square)
        return Placement(index - 1, stream, square, Placement(index, masks[0], square))


def read_content(page: pikepdf.Page) -> PageContent:
    """Inline images become ordinary ones on the way, so that they can be replaced."""
    with suppress(*MALFORMED):
        page.externalize_inline_images(_SMALLEST_INLINE_SCAN)
    content = PageContent(page_box(page))
    whole = Rectangle(0, 0, *content.size)
    for stream, state in drawn(page.obj, page.obj.get("/Resources"), State(content.box.matrix, whole)):
        if stream is None or not _has_pixels(stream):
            content.drawn_over |= bool(content.images) or stream is not None
            content.drawn_under |= not content.images
            content.shows_text |= state.is_text
            continue
        a, b, c, d, e, f = (Matrix(1, 0, 0, -1, 0, 1) @ state.matrix).shorthand
        square = np.array([[a, c, e], [b, d, f], [0, 0, 1]])
        if np.isfinite(square).all() and a * d != b * c:
            content.images.append(content.place(stream, square))
            tinted = stream.get("/ImageMask") is True and not state.fills_black
            content.altered |= state.altered or tinted or _is_clipped(state, whole)
    notes = page.obj.get("/Annots")
    content.drawn_over |= isinstance(notes, pikepdf.Array) and any(map(_shows, notes))
    return content


def _has_pixels(image: Object) -> bool:
    with suppress(*MALFORMED):
        return isinstance(image, pikepdf.Stream) and min(int(image.Width), int(image.Height)) > 0
    return False


def _is_clipped(state: State, page: Rectangle) -> bool:
    """Whether some of an image is on the page, yet does not show."""
    image, clip = state.matrix.transform(Rectangle(0, 0, 1, 1)) & page, state.clip
    return max(clip.llx - image.llx, clip.lly - image.lly, image.urx - clip.urx, image.ury - clip.ury) > SLACK


def _shows(note: Object) -> bool:
    """Viewers draw most kinds of annotation even where the file gives no appearance."""
    if not isinstance(note, pikepdf.Dictionary):
        return False
    return "/AP" in note or note.get("/Subtype") not in (Name.Link, Name.Popup)
