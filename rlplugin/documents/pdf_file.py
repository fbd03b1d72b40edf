"""Turns the pages of a PDF into images."""

from pathlib import Path

import pdf2image
import pikepdf

from rlplugin.documents.image_file import decoding
from rlplugin.documents.source import SourcePage, page_name
from rlplugin.limits import Limits


class PdfFile:
    def __init__(self, path: Path, limits: Limits) -> None:
        self._path, self._limits = path, limits
        with decoding(path):
            self._pdf = pikepdf.open(path)
            self.count = len(self._pdf.pages)

    def close(self) -> None:
        self._pdf.close()

    def read(self, number: int) -> SourcePage:
        with decoding(page_name(self._path, number, self.count)):
            (image,) = pdf2image.convert_from_path(self._path, 300, first_page=number, last_page=number)
        image.info["dpi"] = (300, 300)
        return SourcePage(self._path, number, self.count, image)
