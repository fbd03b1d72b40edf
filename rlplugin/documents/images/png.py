"""The chunks of a PNG file, and a quick encoder for scans."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

import cv2
import numpy as np
from PIL import Image

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_LONGEST = 1_000_000  # Pixels. libpng refuses more.
# Before 4.12, OpenCV always predicts from the left, which makes a scan's file an eighth larger.
_FROM_ABOVE = (
    [getattr(cv2, name) for name in ("IMWRITE_PNG_FILTER", "IMWRITE_PNG_FILTER_UP")]
    if hasattr(cv2, "IMWRITE_PNG_FILTER")
    else []
)


def is_plain_scan(image: Image.Image) -> bool:
    return image.mode in ("L", "RGB") and "transparency" not in image.info and max(image.size) <= _LONGEST


def encode(samples: np.ndarray, info: Mapping[Any, Any]) -> bytes:
    """Grey, RGB or RGBA of 8 or 16 bits. Pillow tries each filter on each row, at three times the cost."""
    if samples.ndim == 3:
        samples = swap_red_and_blue(samples)
    header, *rest = (chunk for _, chunk in chunks(cv2.imencode(".png", samples, _FROM_ABOVE)[1].tobytes()))
    donor = io.BytesIO()
    Image.new("RGB", (1, 1)).save(donor, "PNG", dpi=info.get("dpi"), icc_profile=info.get("icc_profile"))
    described = [chunk for kind, chunk in chunks(donor.getvalue()) if kind in (b"pHYs", b"iCCP")]
    return b"".join([SIGNATURE, header, *described, *rest])


def swap_red_and_blue(samples: np.ndarray) -> np.ndarray:
    return cv2.cvtColor(samples, cv2.COLOR_BGR2RGB if samples.shape[2] == 3 else cv2.COLOR_BGRA2RGBA)


def chunks(png: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each chunk's type, and the whole chunk: length, type, data and checksum."""
    start = len(SIGNATURE)
    while start < len(png):
        end = start + 12 + int.from_bytes(png[start : start + 4])
        yield png[start + 4 : start + 8], png[start:end]
        start = end


def compressed_rows(png: bytes) -> bytes:
    """The pixels, as a PDF's Flate filter takes them under a PNG predictor."""
    return b"".join(chunk[8:-4] for kind, chunk in chunks(png) if kind == b"IDAT")
