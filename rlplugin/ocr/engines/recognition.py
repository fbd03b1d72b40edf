"""An engine with its language and options, and the readings that it takes of a page."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass

from PIL import Image

from rlplugin.core.errors import UsageError
from rlplugin.core.plugins import blaming
from rlplugin.ocr.engines import Engine, catalogue, tesseract
from rlplugin.ocr.engines.contract import as_reading
from rlplugin.ocr.engines.passes import MONTAGE_MODE, Pass, Reader
from rlplugin.ocr.reading import Reading


@dataclass(frozen=True)
class Recognition:
    """How to read pages. Plain values, so that it can travel to worker processes.

    fast: only the cleaned page is read.
    """

    engine: str = tesseract.NAME
    language: str = "eng"
    tesseract_args: str = ""
    fast: bool = False

    @classmethod
    def of(cls, engine: str, language: str, tesseract_args: str = "", fast: bool = False) -> Recognition:
        """From what a user gave. Refuses what no installation could accept."""
        if not isinstance(language, str) or not all(name.strip() for name in language.split("+")):
            raise UsageError(
                f"the language must be a code such as eng or hin+eng, not {reprlib.repr(language)}"
            )
        if not isinstance(tesseract_args, str):
            raise UsageError(
                f"tesseract_args must be text such as '--psm 6', not {reprlib.repr(tesseract_args)}"
            )
        chosen = cls(catalogue.get_engine(engine).name, language, tesseract_args.strip(), bool(fast))
        if chosen.tesseract_args and not chosen._is_tesseract:
            raise UsageError(f"--psm and --tesseract-args are Tesseract's; drop them for {chosen.engine}")
        return chosen

    @property
    def _is_tesseract(self) -> bool:
        return self.engine == tesseract.NAME

    def _engine(self, montage: bool = False) -> Engine:
        if self._is_tesseract:
            return tesseract.with_arguments(self.tesseract_args, MONTAGE_MODE if montage else None)
        return catalogue.get_engine(self.engine)

    def check(self) -> None:
        """Say what is missing on this machine, before any page is read."""
        with blaming(f"the engine {self.engine}"):
            self._engine().check(self.language)

    def recognise(self, name: Pass, image: Image.Image) -> Reading:
        """The engine's reading of an image of mode 1, L or RGB."""
        with blaming(f"the engine {self.engine}"):
            # It gets a copy, since the page is still needed as it is.
            return as_reading(self._engine(name == "montage").read(image.copy(), self.language), image.size)

    @property
    def reader(self) -> Reader:
        return Reader(self.recognise, self.language, self._engine().merge, self.fast)
