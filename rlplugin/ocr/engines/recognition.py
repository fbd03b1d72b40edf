"""An engine with its language and options, and the readings that it takes of a page."""

from __future__ import annotations

import reprlib
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real

from PIL import Image

from rlplugin.core.errors import RlpluginError, UsageError
from rlplugin.core.limits import MOST_SECONDS, READING_SECONDS
from rlplugin.core.plugins import blaming
from rlplugin.core.vocabulary import without_latin
from rlplugin.ocr.engines import Engine, catalogue, tesseract
from rlplugin.ocr.engines.contract import as_reading
from rlplugin.ocr.engines.parts import read_in_parts
from rlplugin.ocr.engines.passes import MONTAGES, Pass, Reader
from rlplugin.ocr.reading import Reading


@dataclass(frozen=True)
class Recognition:
    """How to read pages. Plain values, so that it can travel to worker processes.

    fast: only the cleaned page is read. rectify: a page that needs it is flattened and turned first.
    timeout: the seconds that one reading may take, or 0 for no limit.
    """

    engine: str = tesseract.NAME
    language: str = "eng"
    tesseract_args: str = ""
    fast: bool = False
    timeout: float = READING_SECONDS
    rectify: bool = True

    @classmethod
    def of(
        cls,
        engine: str,
        language: str,
        tesseract_args: str = "",
        fast: bool = False,
        timeout: float = READING_SECONDS,
        rectify: bool = True,
    ) -> Recognition:
        """From what a user gave. Refuses what no installation could accept."""
        if not isinstance(language, str) or not all(name.strip() for name in language.split("+")):
            raise UsageError(
                f"the language must be a code such as eng or hin+eng, not {reprlib.repr(language)}"
            )
        if not isinstance(tesseract_args, str):
            raise UsageError(
                f"tesseract_args must be text such as '--psm 6', not {reprlib.repr(tesseract_args)}"
            )
        if not isinstance(timeout, Real) or not 0 <= float(timeout) <= MOST_SECONDS:
            raise UsageError(f"timeout must be from 0 to {MOST_SECONDS} seconds, not {reprlib.repr(timeout)}")
        chosen = cls(
            catalogue.get_engine(engine).name,
            language,
            tesseract_args.strip(),
            bool(fast),
            float(timeout),
            bool(rectify),
        )
        if chosen.tesseract_args and not chosen._is_tesseract:
            raise UsageError(f"--psm and --tesseract-args are Tesseract's; drop them for {chosen.engine}")
        return chosen

    @property
    def _is_tesseract(self) -> bool:
        return self.engine == tesseract.NAME

    def _engine(self, montage: bool = False) -> Engine:
        if self._is_tesseract:
            return tesseract.with_arguments(self.tesseract_args, montage, self.timeout)
        return catalogue.get_engine(self.engine)

    def check(self) -> None:
        """Say what is missing on this machine, before any page is read."""
        with blaming(f"the engine {self.engine}"):
            self._engine().check(self.language)

    def recognise(self, name: Pass, image: Image.Image) -> Reading:
        """The engine's reading of an image of mode 1, L or RGB."""
        if name == "rows" and not self._is_tesseract and (judge := judge_of_turns(self.language)):
            return judge.recognise(name, image)
        engine = self._engine(name in MONTAGES)
        language = without_latin(self.language) if name == "unmixed" else self.language

        def read() -> Reading:
            # It gets a copy, since the page is still needed as it is.
            return read_in_parts(
                image, lambda part: as_reading(engine.read(part.copy(), language), part.size)
            )

        with blaming(f"the engine {self.engine}"):
            try:
                # Tesseract is a process, which its own limit ends.
                return read() if self._is_tesseract or not self.timeout else _within(self.timeout, read)
            except TimeoutError:
                late = f"the engine {self.engine} gave no answer in time"
                raise RlpluginError(f"{late}; --timeout is {self.timeout:g} s") from None

    @property
    def reader(self) -> Reader:
        return Reader(self.recognise, self.language, self._engine().merge, self.fast, rectify=self.rectify)


def judge_of_turns(language: str) -> Recognition | None:
    """Tesseract, if it has the language. Other engines may read a row as surely upside down."""
    with suppress(RlpluginError):
        tesseract.check(language)
        return Recognition(language=language)
    return None


def _within(seconds: float, read: Callable[[], Reading]) -> Reading:
    """A thread cannot be ended, so one that is late is left behind. An executor's would block the exit."""
    answer: Future[Reading] = Future()

    def run() -> None:
        try:
            answer.set_result(read())
        except BaseException as error:
            answer.set_exception(error)

    # Named for its caller, so that a worker sends what it logs with the page's other messages.
    threading.Thread(target=run, name=threading.current_thread().name, daemon=True).start()
    return answer.result(seconds)
