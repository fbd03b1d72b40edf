"""Which of RapidOCR's models reads a language, where it is kept, and its download on request."""

import hashlib
import os
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from rlplugin.core.errors import MissingDependencyError, RlpluginError, UsageError
from rlplugin.documents import atomic_write

FOLDER_VARIABLE = "RLPLUGIN_MODELS"
_INSTALL = "run `pip install 'rlplugin[rapidocr]'`"
_TIMEOUT = 60  # Seconds of silence from the server.

# Tesseract's codes. Every model knows Latin letters, and the bundled one Chinese and Japanese too.
_LATIN = (
    "afr aze bos cat ces cym dan deu eng est eus fin fil fra gle glg hrv hun ind isl ita kmr lat lav lit ltz "
    "mlt mri msa nld nor oci pol por que ron slk slv spa sqi srp_latn swa swe tgl tur uzb vie latin"
)
_BUNDLED = "bundled"
_LANGUAGES = {
    _BUNDLED: "chi_sim chi_sim_vert chi_tra chi_tra_vert jpn jpn_vert hans hant japanese",
    "arabic": "ara fas pus snd uig urd arabic",
    "cyrillic": "bel bul kaz kir mkd mon rus srp tat tgk ukr cyrillic",
    "devanagari": "hin mar nep san devanagari",
    "el": "ell greek",
    "korean": "kor hangul",
    "ta": "tam tamil",
    "te": "tel telugu",
    "th": "tha thai",
}
_MODEL_OF = {code: model for model, codes in _LANGUAGES.items() for code in codes.split()}


@dataclass(frozen=True)
class Model:
    """One of RapidOCR's networks, as its own list describes it."""

    url: str
    sha256: str

    @property
    def file_name(self) -> str:
        return self.url.rpartition("/")[2]

    def find(self) -> Path | None:
        """Among those that RapidOCR ships or has fetched for itself, or else among ours."""
        places = (folder / self.file_name for folder in (_package() / "models", download_folder()))
        return next((path for path in places if path.is_file()), None)


def download_folder() -> Path:
    caches = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(os.environ.get(FOLDER_VARIABLE) or Path(caches, "rlplugin"))


def bundled(task: str) -> Path:
    """The file for `det` or `rec`. Left to find it, RapidOCR would download one that is missing."""
    model = _listed(task, _BUNDLED)
    if path := model.find():
        return path
    raise MissingDependencyError(
        f"RapidOCR lacks its model {model.file_name}: run `pip install --force-reinstall --no-deps rapidocr`"
    )


def recogniser_for(language: str) -> Path:
    """The file of the network that reads this language, such as `hin+eng`."""
    name = _model_name(language)
    if name == _BUNDLED:
        return bundled("rec")
    model = _listed("rec", name)
    if path := model.find():
        return path
    raise MissingDependencyError(
        f"RapidOCR's bundled model cannot read {language!r}: run `rlplugin engines --download {language}`, "
        f"which would download {model.url} into {download_folder()}"
    )


def download(language: str) -> Path:
    """The only code of rlplugin that goes to the internet. A model that is there, and whole, stays."""
    from http.client import HTTPException
    from urllib.error import HTTPError
    from urllib.request import urlopen

    model = _listed("rec", _model_name(language))
    if (path := model.find()) and hashlib.sha256(path.read_bytes()).hexdigest() == model.sha256:
        return path
    path = path or download_folder() / model.file_name
    remedy = f"try again, or fetch it elsewhere and put it in {path.parent}"
    try:
        with urlopen(model.url, timeout=_TIMEOUT) as response:
            content = response.read()
    except (OSError, HTTPException) as error:
        if isinstance(error, HTTPError):
            error.close()
        raise RlpluginError(f"cannot download {model.url}: {error}; {remedy}") from None
    if hashlib.sha256(content).hexdigest() != model.sha256:
        raise RlpluginError(f"{model.url}: what came is not the model that RapidOCR lists; {remedy}")
    with atomic_write(path) as file:
        file.write(content)
    return path


def codes_of(language: str) -> list[str]:
    """Tesseract's `~` before a code leaves that language out."""
    return [code.lower().removeprefix("script/") for code in language.split("+") if code[:1] != "~"]


def _model_name(language: str) -> str:
    _package()
    others = [code for code in codes_of(language) if code not in _LATIN.split()]
    if unknown := [code for code in others if code not in _MODEL_OF]:
        raise UsageError(f"RapidOCR has no model for the language {unknown[0]!r}; try --engine tesseract")
    names = {_MODEL_OF[code] for code in others}
    if len(names) > 1:
        raise UsageError(f"RapidOCR has no one model for {language!r}; name one script besides Latin")
    return names.pop() if names else _BUNDLED


def _package() -> Path:
    if not (spec := find_spec("rapidocr")) or not spec.origin:
        raise MissingDependencyError(f"the engine rapidocr is not installed: {_INSTALL}")
    return Path(spec.origin).parent


@cache
def _listed(task: str, name: str) -> Model:
    version, size, language = (
        ("PP-OCRv6", "small", "ch") if name == _BUNDLED else ("PP-OCRv5", "mobile", name)
    )
    try:
        from rapidocr.inference_engine.base import FileInfo, InferSession
        from rapidocr.utils.typings import EngineType, ModelType, OCRVersion, TaskType

        kind = EngineType.ONNXRUNTIME, OCRVersion(version), TaskType(task)
        entry = InferSession.get_model_url(FileInfo(*kind, language, ModelType(size)))
    except (ImportError, ValueError) as error:
        raise MissingDependencyError(f"this RapidOCR is too old, or not whole: {_INSTALL}") from error
    return Model(entry["model_dir"], entry["SHA256"])
