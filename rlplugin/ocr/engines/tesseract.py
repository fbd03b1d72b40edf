"""Tesseract, through pytesseract, with the user's language and flags."""

import os
import re
import shlex
import shutil
import subprocess
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from pytesseract import pytesseract

from rlplugin.core.errors import MissingDependencyError, RlpluginError, UsageError
from rlplugin.core.plugins import hookimpl
from rlplugin.core.vocabulary import spelled_as
from rlplugin.ocr.engines import Engine, hocr
from rlplugin.ocr.engines.passes import save_for_engine
from rlplugin.ocr.reading import Reading

NAME = "tesseract"
_MODE_FLAG = re.compile(r"""(?:--psm\s+|-c\s+["']?tessedit_pageseg_mode=)\S+""")


def read(image: Image.Image, language: str, arguments: str = "") -> Reading:
    """`language` as for `tesseract -l`. `arguments` are further flags, quoted as in a shell."""
    # Its threads gain little on one page, and slow a batch that already uses every core.
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")
    with TemporaryDirectory(prefix="rlplugin-") as folder:
        page = Path(folder, "page.png")
        save_for_engine(image, page)
        try:
            pytesseract.run_tesseract(str(page), str(page), "hocr txt", _as_installed(language), arguments)
            markup, text = (Path(f"{page}.{kind}").read_text("utf-8") for kind in ("hocr", "txt"))
        except pytesseract.TesseractError as error:
            raise RlpluginError(f"Tesseract failed: {error.message}") from None
        except FileNotFoundError:
            raise UsageError(f"Tesseract wrote no text with the arguments {arguments!r}") from None
    return hocr.parse(markup, text) or Reading()


def check(language: str, arguments: str = "") -> None:
    """Say what to install, before any page is read."""
    try:
        shlex.split(arguments)
    except ValueError as error:
        raise UsageError(f"--tesseract-args: {error}") from None
    # Tesseract carries on when only some of the languages load, so try each by itself.
    for name in _as_installed(language).split("+"):
        if not name.startswith("~"):
            _check_language(name, arguments)


@hookimpl
def rlplugin_engines() -> list[Engine]:
    return [with_arguments("")]


def with_arguments(arguments: str, mode: int | None = None) -> Engine:
    """The engine with these flags. `mode` is a segmentation mode that replaces any among them."""
    if mode is not None:
        arguments = f"--psm {mode} {_MODE_FLAG.sub('', arguments)}"
    summary = "Tesseract: print, in over a hundred languages"
    reading, checking = partial(read, arguments=arguments), partial(check, arguments=arguments)
    return Engine(NAME, summary, reading, checking, "votes")


@cache
def _check_language(name: str, arguments: str) -> None:
    try:
        read(Image.new("L", (32, 32), 255), name, arguments)
    except RlpluginError as error:
        if "Failed loading language" not in str(error):
            raise
        package = "tesseract-ocr-" + name.lower().replace("_", "-").replace("/", "-")
        raise MissingDependencyError(
            f"Tesseract lacks the language {name!r}: "
            f"run `apt install {package}` or `brew install tesseract-lang`"
        ) from None


def _as_installed(language: str) -> str:
    """Each name in the letter case of its file."""
    if not (program := shutil.which(pytesseract.tesseract_cmd)):
        raise MissingDependencyError(
            "Tesseract is not installed: run `apt install tesseract-ocr` or `brew install tesseract`"
        )
    return "+".join(spelled_as(name, _languages(program)) or name for name in language.split("+"))


@cache
def _languages(program: str) -> list[str]:
    # pytesseract's own list leaves out names with capitals, such as Devanagari.
    listing = subprocess.run([program, "--list-langs"], stdin=subprocess.DEVNULL, capture_output=True)
    return os.fsdecode(listing.stdout).splitlines()[1:]
