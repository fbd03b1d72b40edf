"""The scans on a page. A scanner may have cut one into strips, or into masks over a background."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PIL import ExifTags, Image, ImageChops

from rlplugin.core.limits import Limits
from rlplugin.documents.decoder_errors import DamageError, catching_complaints, decoding
from rlplugin.documents.pdf import codecs
from rlplugin.documents.pdf.placement import PageContent, Placement
from rlplugin.documents.pdf.samples import Samples, describe

_LEAST_SPAN = 0.25  # Of the page's shorter side. Anything smaller is a logo or a stamp.
_LARGEST_FIGURE = 0.5  # Of the page's area.
_LEAST_PIXELS = 8  # Typesetters draw a rule by stretching one pixel.
_LEAST_FILL = 0.9  # Of their bounding box, for images to be pieces of one scan.
_GAPLESS_FILL = 0.995  # Rounding can leave a row between two strips.
# By whether x and y swap, and whether the page's x and y then run against the image's.
_ORIENTATIONS = {
    (False, False, False): 1,
    (False, True, False): 2,
    (False, True, True): 3,
    (False, False, True): 4,
    (True, False, False): 5,
    (True, True, False): 6,
    (True, True, True): 7,
    (True, False, True): 8,
}

Box = tuple[int, int, int, int]


@dataclass(frozen=True, eq=False)
class Scan:
    """Images on one grid of pixels, each with its box. matrix: from that grid to the page."""

    pieces: list[tuple[Placement, Box]]
    samples: Samples
    size: tuple[int, int]
    matrix: np.ndarray

    @property
    def dpi(self) -> tuple[float, float]:
        """Along the stored rows, and down the stored columns."""
        across, down = (72 / np.hypot(*self.matrix[:2, :2])).round(2).tolist()
        return across, down

    @property
    def orientation(self) -> int:
        """The EXIF orientation that turns it most nearly as the page shows it."""
        (a, c), (b, d) = self.matrix[:2, :2].tolist()
        return _ORIENTATIONS[(True, c < 0, b < 0) if abs(b) > abs(a) else (False, a < 0, d < 0)]

    @property
    def has_gaps(self) -> bool:
        """Whether some of it is neither a piece nor, as between stencils, bare page."""
        area = sum((right - left) * (bottom - top) for _, (left, top, right, bottom) in self.pieces)
        return not self.samples.stencil and area < _GAPLESS_FILL * self.size[0] * self.size[1]

    @property
    def bounds(self) -> np.ndarray:
        """Its top left and bottom right corners on the page."""
        width, height = self.size
        corners = self.matrix[:2] @ [[0, width, 0, width], [0, 0, height, height], [1, 1, 1, 1]]
        return np.array([corners.min(axis=1), corners.max(axis=1)])


class DecodedScan:
    """A scan's pixels. `image` is as stored, and states its resolution and orientation."""

    def __init__(self, scan: Scan, limits: Limits, name: str) -> None:
        self.scan = scan
        limits.check_page(scan.size, name)
        with decoding(name), catching_complaints(name):
            self._pieces = [
                codecs.decode(piece.stream, scan.samples, limits, name) for piece, _ in scan.pieces
            ]
            self.image = self._pieces[0] if len(self._pieces) == 1 else self._joined()
        self.image.info["dpi"] = scan.dpi
        self.image.getexif()[ExifTags.Base.Orientation] = scan.orientation

    def replacements(self, cleaned: Image.Image, mask: np.ndarray) -> Iterator[tuple[int, codecs.Encoded]]:
        """The index and new data of each piece in which something was erased."""
        for (placement, box), piece in zip(self.scan.pieces, self._pieces, strict=True):
            erased = mask[box[1] : box[3], box[0] : box[2]]
            if not erased.any():
                continue
            if piece is self.image:
                piece = cleaned
            else:  # Only the erased pixels, since pieces may overlap.
                piece.paste(cleaned.crop(box), mask=Image.fromarray(erased))
            yield placement.index, codecs.encode(piece, self.scan.samples)

    def _joined(self) -> Image.Image:
        """Gaps take the tone of a corner, or in a stencil stay unpainted."""
        stencil = self.scan.samples.stencil
        whole = self._pieces[0].crop((0, 0, 1, 1)).resize(self.scan.size, Image.Resampling.NEAREST)
        if stencil:
            whole.paste(255, (0, 0, *whole.size))
        for (_, box), piece in zip(self.scan.pieces, self._pieces, strict=True):
            whole.paste(ImageChops.logical_and(whole.crop(box), piece) if stencil else piece, box)
        return whole


def find_scans(content: PageContent, limits: Limits, name: str) -> list[Scan]:
    """The page's images, joined where they are pieces of one, and less those too small to be scans."""
    groups: dict[tuple[Samples, tuple], list[Placement]] = {}
    for image in content.images:
        placement = _bearer_of_ink(image, limits, name)
        pixels_per_inch = np.linalg.inv(placement.matrix[:2, :2]) * 72
        groups.setdefault((describe(placement.stream), _near(pixels_per_inch, groups)), []).append(placement)
    scans = [scan for (samples, _), group in groups.items() for scan in _scans_of(group, samples)]
    span = _LEAST_SPAN * min(content.size)
    return [
        scan
        for scan in scans
        if np.ptp(scan.bounds, axis=0).max() >= span and min(scan.size) >= _LEAST_PIXELS
    ]


def is_illustration(scan: Scan, content: PageContent) -> bool:
    """Whether it is a figure on a page of real text. A scan with a stamp or a page number is larger."""
    return content.shows_text and bool(
        np.ptp(scan.bounds, axis=0).prod() < _LARGEST_FIGURE * np.prod(content.size)
    )


def _near(grid: np.ndarray, groups: dict[tuple[Samples, tuple], list[Placement]]) -> tuple:
    """A known grid that differs from this one only by the rounding of a PDF's numbers, or else this one."""
    tolerance = 0.01 * np.abs(grid).max()
    recent = (known for _, known in list(groups)[-8:])
    return next(
        (known for known in recent if np.abs(grid.ravel() - known).max() < tolerance), tuple(grid.flat)
    )


def _scans_of(group: list[Placement], samples: Samples) -> list[Scan]:
    grid = max(group, key=lambda placement: min(placement.size)).matrix
    origins = np.rint([np.linalg.solve(grid, placement.matrix[:, 2])[:2] for placement in group]).astype(int)
    sizes, corner = np.array([placement.size for placement in group]), origins.min(axis=0)
    boxes = np.hstack([origins - corner, origins - corner + sizes])
    width, height = boxes[:, 2:].max(axis=0).tolist()
    if len(group) > 1 and not samples.stencil and sizes.prod(axis=1).sum() < _LEAST_FILL * width * height:
        return [scan for placement in group for scan in _scans_of([placement], samples)]
    matrix = grid @ [[1, 0, corner[0]], [0, 1, corner[1]], [0, 0, 1]]
    return [Scan(list(zip(group, map(tuple, boxes.tolist()), strict=True)), samples, (width, height), matrix)]


def _bearer_of_ink(image: Placement, limits: Limits, name: str) -> Placement:
    """The image, or its mask if that hides most of it: the image then only colours the mask's shapes."""
    if image.mask is None or (samples := describe(image.mask.stream)).mode not in ("1", "L"):
        return image
    limits.check_page(image.mask.size, name)
    try:
        with decoding(name), catching_complaints(name):
            tones = codecs.decode(image.mask.stream, samples, limits, name).histogram()
    except DamageError:
        return image.mask  # Which is then warned of, as any scan that cannot be decoded.
    mostly_dark = sum(tones[:128]) > sum(tones[128:])
    return image.mask if mostly_dark != samples.stencil else image
