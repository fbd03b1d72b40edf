"""The chunks of a PNG file, and an encoder for colour of 16 bits, which Pillow lacks."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

import cv2
import numpy as np
from PIL import Image

SIGNATURE = b"\x89PNG\r\n\x1a\n"


def encode(samples: np.ndarray, info: Mapping[Any, Any]) -> bytes:
    """RGB or RGBA, with the resolution and profile of `info`."""
    header, *rest = (
        chunk for _, chunk in chunks(cv2.imencode(".png", swap_red_and_blue(samples))[1].tobytes())
    )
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
