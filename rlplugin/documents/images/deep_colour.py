"""Colour of 16 bits a sample in PNG and TIFF, for which Pillow has no mode."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from PIL import Image

from rlplugin.documents.images import png


def is_deep(file: Image.Image) -> bool:
    """Whether Pillow is about to cut this file's samples to 8 bits. Ask before decoding."""
    layout = str([tile[3] for tile in getattr(file, "tile", ())[:1]])
    return file.format in ("PNG", "TIFF") and file.mode in ("RGB", "RGBA") and ";16" in layout


def decode(path: Path, frame: int, shallow: Image.Image) -> np.ndarray | None:
    """The frame's full samples, or None where OpenCV does not see what Pillow saw."""
    content = np.memmap(path, np.uint8, "r")
    _, frames = cv2.imdecodemulti(content, cv2.IMREAD_UNCHANGED, range=(frame, frame + 1))
    if not frames or frames[0].dtype != np.uint16 or frames[0].ndim != 3:
        return None
    samples = png.swap_red_and_blue(frames[0])
    return samples if np.array_equal(samples >> 8, np.asarray(shallow)) else None


def encode_tiff(samples: np.ndarray, info: Mapping[Any, Any]) -> bytes:
    import tifffile

    file, dpi = io.BytesIO(), info.get("dpi")
    tifffile.imwrite(
        file,
        samples,
        photometric="rgb",
        compression="zlib",
        compressionargs={"level": 1},
        predictor=True,
        resolution=dpi,
        resolutionunit="inch" if dpi else None,
        iccprofile=info.get("icc_profile"),
        metadata=None,
        maxworkers=1,
    )
    return file.getvalue()
