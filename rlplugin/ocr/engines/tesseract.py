"""Tesseract, through pytesseract, with the user's language and flags."""

import os
import re
import shlex
import shutil
import signal
import subprocess
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from PIL import Image
from pytesseract import pytesseract

from rlplugin.core.errors import MissingDependencyError, OutputError, RlpluginError, UsageError
from rlplugin.core.plugins import hookimpl
from rlplugin.core.vocabulary import spelled_as
from rlplugin.ocr.engines import Engine, hocr
from rlplugin.ocr.engines.lexicon import Lexicon
from rlplugin.ocr.engines.passes import save_for_engine
from rlplugin.ocr.reading import Reading

NAME = "tesseract"
QUICKEST_FORMAT = ".tif"  # To write and to read
MONTAGE_MODE = 6  # The page segmentation mode for one block of text, which a montage is.
# Tesseract leaves out a row with many dots as noise, and so many a short one in Arabic.
MONTAGE_VARIABLE = "textord_noise_rejrows", 0
_CHECK_SECONDS = 120  # To load a language and read a blank image.
_MODE_FLAG = re.compile(r"""(?:--psm\s+|-c\s+["']?tessedit_pageseg_mode=)(\w+)\S*""")
_MODES_WITHOUT_TEXT = ("0", "2", "osd_only", "auto_only")
# As the config files `hocr` and `txt` would say. A folder of the user's own models has neither.
_OUTPUT_FLAGS = "-c tessedit_create_hocr=1 -c tessedit_create_txt=1"
# Debian names a script's model by its code in ISO 15924.
_SCRIPTS = (
    "arabic=arab armenian=armn bengali=beng canadian-aboriginal=cans cherokee=cher cyrillic=cyrl "
    "devanagari=deva ethiopic=ethi fraktur=frak georgian=geor greek=grek gujarati=gujr gurmukhi=guru "
    "hangul=hang hans=hans hant=hant hebrew=hebr japanese=jpan kannada=knda khmer=khmr lao=laoo latin=latn "
    "malayalam=mlym myanmar=mymr oriya=orya sinhala=sinh syriac=syrc tamil=taml telugu=telu thaana=thaa "
    "thai=thai tibetan=tibt vietnamese=viet"
)
_SCRIPT_CODES = dict(pair.split("=") for pair in _SCRIPTS.split())


def read(image: Image.Image, language: str, arguments: str = "", timeout: float = 0) -> Reading:
    """`language` as for `tesseract -l`. `arguments` are further flags, quoted as in a shell.

    timeout: in seconds, or 0 for none. Past it, this raises a TimeoutError.
    """
    # Its threads gain little on one page, and slow a batch that already uses every core.
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")
    with TemporaryDirectory(prefix="rlplugin-") as folder:
        page = Path(folder, f"page{QUICKEST_FORMAT}")
        try:
            save_for_engine(image, page)
        except OSError as error:
            raise OutputError(f"cannot write to {page.parent.parent}: {error.strerror or error}") from None
        _run(page, _as_installed(language), arguments, timeout)
        return written_reading(Path(f"{page}.hocr"), Path(f"{page}.txt"))


def written_reading(markup_file: Path, text_file: Path) -> Reading:
    """Tesseract exits with 0 after a write that failed, so its two files must be found whole."""
    markup, text = (
        path.read_text("utf-8", "replace") if path.exists() else "" for path in (markup_file, text_file)
    )
    reading = hocr.parse(markup, text) if markup.rstrip().endswith("</html>") else None
    if reading is None or _letters(text) < sum(_letters(word.text) for word in reading.words):
        raise cut_short()
    return reading


def cut_short() -> OutputError:
    return OutputError(f"Tesseract's output is missing or cut short; is {gettempdir()} full?")


def _letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def _run(page: Path, language: str, arguments: str, timeout: float) -> None:
    flags = f"{_OUTPUT_FLAGS} {arguments}"
    try:
        pytesseract.run_tesseract(str(page), str(page), "", language, flags, timeout=timeout)
    except pytesseract.TesseractError as error:
        if error.status < 0:
            raise RlpluginError(f"Tesseract was ended by {signal.Signals(-error.status).name}") from None
        raise RlpluginError(f"Tesseract failed: {error.message or f'exit code {error.status}'}") from None
    except RuntimeError:  # All that pytesseract says of a time-out.
        raise TimeoutError from None


def check(language: str, arguments: str = "") -> None:
    """Say what to install, before any page is read."""
    try:
        shlex.split(arguments)
    except ValueError as error:
        raise UsageError(f"--tesseract-args: {error}") from None
    modes = _MODE_FLAG.findall(arguments)
    if modes and modes[-1] in _MODES_WITHOUT_TEXT:
        raise UsageError(f"Tesseract reads no text with --psm {modes[-1]}; choose 1, or 3 to 13")
    # Tesseract carries on when only some of the languages load, so try each by itself.
    for name in _as_installed(language).split("+"):
        if not name.startswith("~"):
            _check_language(name, arguments)


@hookimpl
def rlplugin_engines() -> list[Engine]:
    return [with_arguments("")]


def with_arguments(arguments: str, montage: bool = False, timeout: float = 0) -> Engine:
    """The engine with these flags. For a montage, its own segmentation mode replaces any among them."""
    if montage:
        arguments = "--psm {} -c {}={} {}".format(
            MONTAGE_MODE, *MONTAGE_VARIABLE, _MODE_FLAG.sub("", arguments)
        )
    summary = "Tesseract: print, in over a hundred languages"
    reading, checking = (
        partial(read, arguments=arguments, timeout=timeout),
        partial(check, arguments=arguments),
    )
    return Engine(NAME, summary, reading, checking, "votes")


@cache
def _check_language(name: str, arguments: str) -> None:
    try:
        read(Image.new("L", (32, 32), 255), name, arguments, _CHECK_SECONDS)
    except TimeoutError:
        raise RlpluginError(
            f"Tesseract does not answer: a blank image took over {_CHECK_SECONDS} s"
        ) from None
    except RlpluginError as error:
        if "Failed loading language" not in str(error):
            raise
        raise _advice(name, arguments, str(error)) from None


def _advice(name: str, arguments: str, refusal: str) -> RlpluginError:
    """Tesseract says "Failed loading language" whatever the cause."""
    if "components are not present" in refusal or "LSTM requested, but not present" in refusal:
        return UsageError(
            f"Tesseract's model for {name!r} lacks the engine that --oem asks for; leave --oem out"
        )
    if "Error opening data file" not in refusal:
        return MissingDependencyError(
            f"Tesseract cannot load its model for {name!r}; install it again. {refusal}"
        )
    missing = re.search(r"Error opening data file (.*?\.traineddata)", refusal)
    lacking = f"Tesseract lacks the language {name!r}"
    if missing and ("--tessdata-dir" in arguments or os.environ.get("TESSDATA_PREFIX")):
        return MissingDependencyError(f"{lacking}: there is no file {missing[1]}")
    plain = name.lower().replace("_", "-").removeprefix("script/")
    script = _SCRIPT_CODES.get(plain.removesuffix("-vert")) if plain != name.replace("_", "-") else None
    package = f"script-{script}{'-vert' * plain.endswith('-vert')}" if script else plain
    return MissingDependencyError(
        f"{lacking}: run `apt install tesseract-ocr-{package}` or `brew install tesseract-lang`"
    )


def installed_languages() -> list[str]:
    if not (program := shutil.which(pytesseract.tesseract_cmd)):
        raise MissingDependencyError(
            "Tesseract is not installed: run `apt install tesseract-ocr` or `brew install tesseract`"
        )
    return _listing(program).splitlines()[1:]


def _as_installed(language: str) -> str:
    """Each name in the letter case of its file."""
    installed = installed_languages()
    # Debian keeps a script's model beside the languages, where others have the folder `script`.
    return "+".join(
        spelled_as(name, installed) or spelled_as(name.removeprefix("script/"), installed) or name
        for name in language.split("+")
    )


def lexicon(language: str) -> Lexicon:
    """The words that the installed models of these languages know."""
    program = shutil.which(pytesseract.tesseract_cmd)
    if not (program and (folder := re.search(r'"(.+)"', _listing(program)))):  # Tesseract 4 names none.
        return Lexicon()
    return Lexicon(Path(folder[1], f"{name}.traineddata") for name in _as_installed(language).split("+"))


@cache
def _listing(program: str) -> str:
    """A heading that names the folder of the models, and then a row for each."""
    # pytesseract's own list leaves out names with capitals, such as Devanagari.
    listing = subprocess.run([program, "--list-langs"], stdin=subprocess.DEVNULL, capture_output=True)
    return os.fsdecode(listing.stdout)
