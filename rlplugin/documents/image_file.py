"""Decodes image files."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from rlplugin.documents.source import SourcePage, page_name
from rlplugin.errors import InputError, RlpluginError
from rlplugin.limits import Limits


@contextmanager
def decoding(name: object) -> Iterator[None]:
    """Name the file in whatever a decoder raises, and put our size limit in place of Pillow's."""
    pillow_limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (RlpluginError, MemoryError):
        raise
    except UnidentifiedImageError as error:
        raise InputError(f"{name}: not an image or PDF, or too damaged to recognise") from error
    except Exception as error:  # Decoders answer damaged data with errors of every class.
        raise InputError(f"{name}: damaged or truncated ({' '.join(str(error).split())})") from error
    finally:
        Image.MAX_IMAGE_PIXELS = pillow_limit


class ImageFile:
    def __init__(self, path: Path, limits: Limits) -> None:
        self._path, self._limits = path, limits
        with decoding(path):
            self._file = Image.open(path)
            self.count = 1 if self._file.format == "MPO" else getattr(self._file, "n_frames", 1)

    def close(self) -> None:
        self._file.close()

    def read(self, number: int) -> SourcePage:
        name = page_name(self._path, number, self.count)
        with decoding(name):
            self._file.seek(number - 1)
            self._limits.check_page(self._file.size, name)
            sideways = self._file.getexif().get(ExifTags.Base.Orientation) in (5, 6, 7, 8)
            image = ImageOps.exif_transpose(self._file)
        dpi = tuple(map(float, image.info.pop("dpi", ())))
        if dpi and all(1 < value < math.inf for value in dpi):
            image.info["dpi"] = dpi[::-1] if sideways else dpi
        return SourcePage(self._path, number, self.count, image)
