"""One way to read and write the samples of numpy arrays and Pillow images of every mode.

Pages are handled in strips, so that a conversion never holds a second copy of the whole page.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np
from PIL import Image

from rlplugin.core.caching import cached_property
from rlplugin.core.errors import InputError, UsageError

_STRIP_PIXELS = 2**19


class Raster(ABC):
    """Samples are as stored: (rows, width, channels). Tones are what they stand for.

    The two differ only under a palette.
    """

    def __init__(self, image: Any, height: int, width: int) -> None:
        if not height or not width:
            raise UsageError("the image has no pixels")
        self.image, self.shape = image, (height, width)

    @abstractmethod
    def read(self, rows: slice) -> np.ndarray: ...

    @abstractmethod
    def write(self, copy: Any, rows: slice, samples: np.ndarray) -> None:
        """Put samples into a copy of the image."""

    @abstractmethod
    def thumbnail(self, step: int) -> np.ndarray:
        """One sample from each square of `step` pixels."""

    @abstractmethod
    def _extremes(self) -> tuple[float, float]: ...

    def copy(self) -> Any:
        return self.image.copy()

    def tones(self, samples: np.ndarray) -> np.ndarray:
        return samples

    def nearest_samples(self, tones: np.ndarray, dtype: np.dtype) -> np.ndarray:
        return (tones if dtype.kind == "f" else np.rint(tones)).astype(dtype)

    def strips(self) -> Iterator[slice]:
        height, width = self.shape
        step = max(1, _STRIP_PIXELS // width)
        return (slice(top, min(top + step, height)) for top in range(0, height, step))

    def seen(self, rows: slice) -> np.ndarray:
        """The rows as 8-bit grey, grey and alpha, RGB or RGBA."""
        return self.to_bytes(self.tones(self.read(rows)))

    def to_bytes(self, tones: np.ndarray) -> np.ndarray:
        if tones.dtype == np.uint8 and self.white == 255:
            return tones
        return np.rint(np.clip(tones * np.float32(255 / self.white), 0, 255)).astype(np.uint8)

    @cached_property
    def white(self) -> float:
        """The brightest tone. Judged by content: floats run to 1 or 255, and 16 bits often hold 12."""
        low, high = self._extremes()
        if not np.isfinite([low, high]).all():
            raise UsageError("the image holds NaN or infinite values")
        return 1 if high < 2 else max(255, 2 ** int(high / 1.001).bit_length() - 1)


class _Array(Raster):
    def __init__(self, image: np.ndarray) -> None:
        if image.dtype.kind not in "buif":
            raise UsageError(f"the array must hold bools, integers or floats, not {image.dtype}")
        if image.ndim != 2 and not (image.ndim == 3 and 1 <= image.shape[2] <= 4):
            raise UsageError(f"the array must be (height, width) or have 1 to 4 channels, not {image.shape}")
        super().__init__(image, *image.shape[:2])

    def read(self, rows: slice) -> np.ndarray:
        return np.atleast_3d(self.image[rows])

    def write(self, copy: np.ndarray, rows: slice, samples: np.ndarray) -> None:
        np.atleast_3d(copy)[rows] = samples

    def thumbnail(self, step: int) -> np.ndarray:
        return np.atleast_3d(self.image[::step, ::step])

    def _extremes(self) -> tuple[float, float]:
        return float(self.image.min()), float(self.image.max())


class _Picture(Raster):
    def __init__(self, image: Image.Image) -> None:
        super().__init__(image, image.height, image.width)

    def read(self, rows: slice) -> np.ndarray:
        return _samples(self._crop(rows))

    def write(self, copy: Image.Image, rows: slice, samples: np.ndarray) -> None:
        layout = "1;8" if copy.mode == "1" else copy.mode
        strip = Image.frombytes(copy.mode, (copy.width, len(samples)), samples.tobytes(), "raw", layout)
        copy.paste(strip, (0, rows.start))

    def thumbnail(self, step: int) -> np.ndarray:
        size = [-(-length // step) for length in self.image.size]
        return _samples(self.image.resize(size, Image.Resampling.NEAREST))

    def copy(self) -> Image.Image:
        copy = self.image.copy()
        if copy.mode in ("CMYK", "F", "LAB", "YCbCr"):
            copy.format = "TIFF"  # pytesseract saves a PNG otherwise, which cannot hold these.
        return copy

    def seen(self, rows: slice) -> np.ndarray:
        if self.image.mode in ("LA", "RGBA") or is_deep(self.image):
            return super().seen(rows)
        if self.image.has_transparency_data:
            return _samples(self._crop(rows).convert("RGBA"))
        strip = self._crop(rows)
        return _samples(strip if strip.mode in ("1", "L", "RGB") else strip.convert("RGB"))

    def _extremes(self) -> tuple[float, float]:
        if not is_deep(self.image):
            return 0, 255
        ends = np.array([(strip.min(), strip.max()) for strip in map(self.read, self.strips())])
        return float(ends.min()), float(ends.max())

    def _crop(self, rows: slice) -> Image.Image:
        return self.image.crop((0, rows.start, self.image.width, rows.stop))


class _PalettePicture(_Picture):
    @cached_property
    def _palette(self) -> np.ndarray:
        """The RGBA tone of each index."""
        swatch = self.image.crop((0, 0, 256, 1))
        swatch.putdata(range(256))
        return np.asarray(swatch.convert("RGBA"))[0]

    def tones(self, samples: np.ndarray) -> np.ndarray:
        return self._palette[samples[..., 0]]

    def nearest_samples(self, tones: np.ndarray, dtype: np.dtype) -> np.ndarray:
        entries = len(self.image.getpalette() or ()) // 3 or 256
        palette = self._palette[:entries].astype(np.float32)
        matches = cv2.BFMatcher().match(tones.astype(np.float32), palette)
        return np.array([[match.trainIdx] for match in matches], dtype)


def open_raster(image: Image.Image | np.ndarray) -> Raster:
    if isinstance(image, np.ndarray):
        return _Array(image)
    if not isinstance(image, Image.Image):
        raise UsageError(f"the image must be a Pillow image or a numpy array, not {type(image).__name__}")
    if image.mode in ("La", "PA"):
        raise UsageError(f"images of mode {image.mode} are not supported; convert to LA or RGBA")
    try:
        image.load()
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(
            f"{getattr(image, 'filename', '') or 'the image'}: cannot decode: {error}"
        ) from error
    return _PalettePicture(image) if image.mode == "P" else _Picture(image)


def is_deep(image: Image.Image) -> bool:
    """Whether a sample has more than 8 bits."""
    return image.mode.startswith(("I", "F"))


def _samples(image: Image.Image) -> np.ndarray:
    if image.mode == "1":
        return np.frombuffer(image.tobytes("raw", "L"), np.uint8).reshape(image.height, image.width, 1)
    return np.atleast_3d(np.asarray(image))
