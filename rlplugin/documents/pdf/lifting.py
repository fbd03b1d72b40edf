"""Takes a scan's own pixels out of a page that shows nothing else, so that none is resampled."""

import numpy as np
from PIL import Image

from rlplugin.core.limits import Limits
from rlplugin.documents.images.decoding import upright
from rlplugin.documents.pdf import samples
from rlplugin.documents.pdf.placement import SLACK, PageContent
from rlplugin.documents.pdf.scans import Box, DecodedScan, Scan

_LEAST_COVER = 0.8
_WHITE = {"CMYK": 0, "I;16": 2**16 - 1, "I;16B": 2**16 - 1}  # Where Pillow's name for it gives another tone.


def lift(content: PageContent, scans: list[Scan], limits: Limits, name: str) -> Image.Image | None:
    """The page as shown, or None if only a renderer can tell how that is."""
    if len(scans) != 1 or not _is_all_that_shows(scans[0], content):
        return None
    (scan,) = scans
    image, stream = DecodedScan(scan, limits, name).image, scan.pieces[0][0].stream
    if image.mode in ("LA", "RGBA"):  # A JPEG 2000's further channel, which Poppler garbles as a mask.
        is_mask = stream.get("/SMaskInData") in (1, 2)
        if scan.samples.mode == "CMYK" or (is_mask and content.drawn_under):
            return None
        opaque = Image.new(image.mode[:-1], image.size, "white")
        opaque.paste(image.convert(opaque.mode), mask=image if is_mask else None)
        image = opaque
    box = _page_in_pixels(scan, content)
    if box != (0, 0, *scan.size):
        limits.check_page((box[2] - box[0], box[3] - box[1]), name)
        image = _on_paper(image, box)
    image.info["dpi"] = scan.dpi[::-1] if scan.orientation > 4 else scan.dpi
    if profile := samples.profile(stream):
        image.info["icc_profile"] = profile
    return upright(image, scan.orientation)


def _is_all_that_shows(scan: Scan, content: PageContent) -> bool:
    """And square to the page, and in its own tones."""
    if content.drawn_over or content.altered or len(scan.pieces) != len(content.streams):
        return False
    if scan.samples.mode is None or not scan.samples.exact or scan.has_gaps:
        return False
    shown = np.ptp(np.clip(scan.bounds, 0, content.size), axis=0)
    if content.drawn_under and (scan.samples.stencil or (content.size - shown).max() > 2 * SLACK):
        return False
    square = np.sort(np.abs(scan.matrix[:2, :2]).ravel())[1] < 1e-3 * 72 / max(scan.dpi)
    return bool(square and shown.prod() >= _LEAST_COVER * np.prod(content.size))


def _page_in_pixels(scan: Scan, content: PageContent) -> Box:
    """A margin no wider than rounding makes it is left out."""
    corners = np.sort(np.linalg.inv(scan.matrix)[:2] @ np.array([(0, 0, 1), (*content.size, 1)]).T).T
    within = np.clip(corners, 0, scan.size)
    is_margin = np.abs(corners - within) * 72 / scan.dpi > SLACK
    return tuple(np.rint(np.where(is_margin, corners, within)).astype(int).ravel().tolist())


def _on_paper(image: Image.Image, box: Box) -> Image.Image:
    """That part of the image, with white wherever it lies beyond it."""
    left, top, right, bottom = box
    if min(left, top, image.width - right, image.height - bottom) >= 0:
        return image.crop(box)
    image = image.convert("RGB") if image.mode == "P" else image
    page = Image.new(image.mode, (right - left, bottom - top), _WHITE.get(image.mode, "white"))
    page.paste(image, (-left, -top))
    page.info = image.info
    return page
