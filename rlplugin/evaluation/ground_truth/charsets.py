"""Bytes to text, for ground truth saved in any editor."""

import logging
import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from dataclasses import dataclass
from pathlib import Path

from charset_normalizer import from_bytes
from charset_normalizer.utils import any_specified_encoding

from rlplugin.core.errors import InputError, UsageError

log = logging.getLogger(__name__)

_WIDE_ENCODINGS = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]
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
# UTF-16 without a mark can be valid UTF-8 too, but for these bytes.
_UTF16_BYTES = re.compile(rb"[\x00-\x08]")
# charset-normalizer's measure of garbled text. At its default of 0.2, it rejects tables of numbers.
_MOST_CHAOS = 0.5
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")


@dataclass(frozen=True)
class Decoder:
    """language: Tesseract's, which implies a Windows code page. encoding: the user's word, from `flag`."""

    language: str = "eng"
    encoding: str | None = None
    flag: str = "--truth-encoding"

    def decode(self, content: bytes, path: Path) -> str:
        """The text with plain line ends, or an error that says how to settle the encoding."""
        text = self._decode(content, path).replace("\ufeff", "").rstrip("\x1a\x00")
        if control := _CONTROL.search(text):
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(
                f"{path}: not ground truth: line {line} has the control character "
                f"U+{ord(control[0]):04X}; give plain text, hOCR, ALTO or PAGE XML"
            )
        return re.sub(r"\r+\n?", "\n", text)

    def _decode(self, content: bytes, path: Path) -> str:
        # UTF-8 is never put to the vote: charset-normalizer takes some valid files for a code page.
        usual = "utf-8" if content.startswith((BOM_UTF8, BOM_UTF16_LE, BOM_UTF16_BE)) else self.encoding
        try:
            text = content.decode(usual or "utf-8")
            if usual or not _UTF16_BYTES.search(content.rstrip(b"\0")):
                return text
        except LookupError:
            raise UsageError(f"{path}: unknown encoding {usual!r}; name another with {self.flag}") from None
        except ValueError:
            if usual == self.encoding is not None:
                raise InputError(f"{path}: not valid {usual}; save it as UTF-8, or use {self.flag}") from None
        return self._detect(content, path)

    def _detect(self, content: bytes, path: Path) -> str:
        """Among UTF-16, UTF-32, and the encoding that the markup declares or the language implies."""
        declared = any_specified_encoding(content) if content.lstrip().startswith(b"<") else None
        likely = [declared] if declared else self._code_pages()
        matches = from_bytes(content, cp_isolation=_WIDE_ENCODINGS + likely, threshold=_MOST_CHAOS)
        # A few letters in the wrong byte order are as orderly, but Chinese, which is longer in UTF-8.
        match = min(matches, key=lambda each: (each.chaos, len(each.output())), default=None)
        if match is None:
            valid, fault, _ = content.decode("utf-8", "replace").partition("\ufffd")
            if not fault:  # UTF-8 after all, with a control character for `decode` to name.
                return valid
            line = valid.count("\n") + 1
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
