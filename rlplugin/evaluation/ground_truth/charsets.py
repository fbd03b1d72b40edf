"""Bytes to text, for ground truth saved in any editor."""

import logging
import math
import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from dataclasses import dataclass
from pathlib import Path

from charset_normalizer import CharsetMatch, from_bytes
from charset_normalizer.utils import any_specified_encoding

from rlplugin.core.errors import InputError, UsageError

log = logging.getLogger(__name__)

_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_LANGUAGES_OF_CODE_PAGE = {
    "cp874": "tha",
    "cp932": "jpn",
    "cp936": "chi_sim",
    "cp949": "kor",
    "cp950": "chi_tra",
    "cp1250": "bos ces hrv hun pol ron slk slv sqi srp_latn",
    "cp1251": "bel bul mkd rus srp ukr",
    "cp1252": "afr cat dan deu eng eus fin fra gle glg ind isl ita lat msa nld nor por spa swa swe",
    "cp1253": "ell",
    "cp1254": "aze tur",
    "cp1255": "heb yid",
    "cp1256": "ara fas urd",
    "cp1257": "est lav lit",
}
_CODE_PAGE = {name: page for page, names in _LANGUAGES_OF_CODE_PAGE.items() for name in names.split()}
_MOST_CHAOS = 0.5  # charset-normalizer's measure of garbled text. A table of numbers can reach its usual 0.2.
_AS_IN_UTF16 = re.compile(r"[\x00-\x08]")  # Without a mark it can be valid UTF-8 too, with these in it.
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")


@dataclass(frozen=True)
class Decoder:
    """language: Tesseract's, which implies a Windows code page. encoding: the user's word, from `flag`."""

    language: str = "eng"
    encoding: str | None = None
    flag: str = "--truth-encoding"

    def decode(self, content: bytes, path: Path) -> str:
        """The text with plain line ends, or an error that says how to settle the encoding."""
        marked = content.startswith((BOM_UTF8, BOM_UTF16_LE, BOM_UTF16_BE))
        text = (
            self._as_named(content, path) if self.encoding and not marked else self._detected(content, path)
        )
        text = text.replace("\ufeff", "").rstrip("\x1a\x00")
        if control := _CONTROL.search(text):
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(
                f"{path}: not ground truth: line {line} has the control character "
                f"U+{ord(control[0]):04X}; give plain text, hOCR, ALTO or PAGE XML"
            )
        return re.sub(r"\r+\n?", "\n", text)

    def _as_named(self, content: bytes, path: Path) -> str:
        try:
            return content.decode(str(self.encoding))
        except LookupError:
            raise UsageError(
                f"{path}: unknown encoding {self.encoding!r}; name another with {self.flag}"
            ) from None
        except ValueError:
            raise InputError(
                f"{path}: not valid {self.encoding}; save it as UTF-8, or use {self.flag}"
            ) from None

    def _detected(self, content: bytes, path: Path) -> str:
        """Among the Unicode encodings, and the one that the markup declares or the language implies."""
        declared = any_specified_encoding(content) if content.lstrip().startswith(b"<") else None
        possible = _UNICODE + ([declared] if declared else self._code_pages())
        match = min(
            from_bytes(content, cp_isolation=possible, threshold=math.inf), key=_unlikeliness, default=None
        )
        if match and _is_utf8(match):
            return str(match)
        if match is None or match.chaos > _MOST_CHAOS:
            line = content.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
            raise InputError(
                f"{path}: line {line} is not UTF-8 and the encoding is ambiguous; "
                f"save the file as UTF-8, or name its encoding, as in {self.flag} cp1256"
            )
        if not (match.bom or declared):
            log.warning(
                "%s: not UTF-8; read as %s. If that is wrong, use %s", path, match.encoding, self.flag
            )
        return str(match)

    def _code_pages(self) -> list[str]:
        """The one code page that the languages imply, or none."""
        pages = {_CODE_PAGE.get(name) for name in self.language.split("+")}
        if len(pages) > 1:
            pages.discard("cp1252")  # English beside another language: every code page holds ASCII.
        return [page for page in pages if page and len(pages) == 1]


def _is_utf8(match: CharsetMatch) -> bool:
    return "utf_8" in match.could_be_from_charset


def _unlikeliness(match: CharsetMatch) -> tuple[bool, float, int]:
    """A few letters in the wrong byte order are as orderly, but Chinese, which is longer in UTF-8."""
    plain = _is_utf8(match) and not _AS_IN_UTF16.search(str(match).rstrip("\0"))
    return not plain, match.chaos, len(match.output())
