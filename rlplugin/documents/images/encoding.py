"""Encodes a page, keeping its resolution, colour profile, mode and depth as far as the format allows."""

import io
import zlib
from collections.abc import Container
from contextlib import suppress
from typing import Any

import numpy as np
from PIL import Image
from PIL.ExifTags import Base as Tag

from rlplugin.core.errors import OutputError, one_line
from rlplugin.documents.images import deep_colour, group4, jpeg, png
from rlplugin.image.canvas import to_plain_mode

_MODES = {
    "PNG": ("1", "L", "LA", "P", "RGB", "RGBA", "I;16"),
    "TIFF": ("1", "L", "LA", "P", "RGB", "RGBA", "I;16", "I", "F", "CMYK", "LAB"),
    "JPEG": ("L", "RGB", "CMYK"),
    "JPEG2000": ("L", "LA", "RGB", "RGBA", "I;16"),
    "WEBP": ("RGB", "RGBA"),
    "BMP": ("1", "L", "P", "RGB"),
    "GIF": ("1", "L", "P", "RGB"),
    "PPM": ("1", "L", "RGB", "I;16"),
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "TIFF": {"compression": "tiff_lzw"},
    "WEBP": {"lossless": True, "exact": True, "method": 1},
}
_PROFILE_SPACES = {"CMYK": b"CMYK", "LAB": b"Lab ", **dict.fromkeys(("P", "RGB", "RGBA"), b"RGB ")}


def encode(image: Image.Image, format: str, deep: np.ndarray | None = None) -> bytes:
    """A file of one page. `deep` is the same page in 16-bit colour, for the formats that hold that."""
    if deep is not None and format in ("PNG", "TIFF"):
        return (png.encode if format == "PNG" else deep_colour.encode_tiff)(deep, image.info)
    image = fitted(image, _MODES[format], keyed=format in ("PNG", "GIF"))
    options = {key: image.info[key] for key in ("dpi", "icc_profile") if image.info.get(key)}
    try:
        if format == "JPEG":
            return jpeg.encode(image, **options)
        if format == "TIFF" and image.mode == "1":
            return group4.as_tiff(group4.encode(image), image.size, options)
        file = io.BytesIO()
        image.save(file, format, **options, **_compression(image, format))
        return file.getvalue()
    except (OSError, ValueError) as error:
        raise OutputError(f"cannot be written as {format} ({one_line(error)})") from error


def encode_like(image: Image.Image, original: Image.Image) -> bytes:
    """A file of `image` with the format, resolution and JPEG tables of the opened file `original`."""
    like = image.copy()
    like.info = original.info | jpeg.settings_of(original)
    return encode(like, str(original.format))


def fitted(image: Image.Image, modes: Container[str], keyed: bool = False) -> Image.Image:
    """The image in the nearest of `modes`, with its profile if that still applies.

    keyed: whether the format can mark a colour or palette entry as transparent.
    """
    converted = _in_mode(image, modes, keyed)
    if converted is image:
        converted = image.copy() if _has_foreign_profile(image) else image
    else:
        converted.info = {key: value for key, value in image.info.items() if key != "transparency"}
    if _has_foreign_profile(converted):
        del converted.info["icc_profile"]
    return converted


def _in_mode(image: Image.Image, modes: Container[str], keyed: bool) -> Image.Image:
    if image.mode in modes and (keyed or "transparency" not in image.info):
        return image
    if image.mode.startswith("I") and "I;16" in modes:
        samples = np.asarray(image)
        if samples.min() >= 0 and samples.max() < 2**16:
            return Image.fromarray(samples.astype("<u2"))
    if image.has_transparency_data and "RGBA" in modes:
        return image.convert("RGBA")
    if image.mode == "CMYK":
        return _cmyk_to_rgb(image)
    plain = to_plain_mode(image)
    return plain.convert(next(mode for mode in (plain.mode, "L", "RGB") if mode in modes))


def _cmyk_to_rgb(image: Image.Image) -> Image.Image:
    if profile := image.info.get("icc_profile"):
        from PIL import ImageCms

        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            if managed := ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode="RGB"):
                return managed
    return image.convert("RGB")


def _has_foreign_profile(image: Image.Image) -> bool:
    profile = image.info.get("icc_profile")
    return profile is not None and profile[16:20] != _PROFILE_SPACES.get(image.mode, b"GRAY")


def _compression(image: Image.Image, format: str) -> dict[str, Any]:
    """Lossless, and chosen for speed: zlib's usual search takes longer than cleaning, and gains little."""
    continuous = image.mode in ("L", "LA", "RGB", "RGBA", "CMYK", "I;16")
    if format == "PNG" and continuous:
        return {"compress_type": zlib.Z_RLE}
    predictor = {"tiffinfo": {Tag.Predictor: 2}} if format == "TIFF" and continuous else {}
    return _OPTIONS.get(format, {}) | predictor
