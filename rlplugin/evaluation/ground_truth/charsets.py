"""Bytes to text, for ground truth saved by any editor."""

import codecs
import logging
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import regex

from rlplugin.core.errors import InputError, UsageError

log = logging.getLogger(__name__)

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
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
_DECLARED = re.compile(rb"""<(?:\?xml[^>]*encoding|meta[^>]*charset)\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")
# What a wrong code page makes of text: long runs of accents, two alphabets or a symbol inside a word.
_GARBLED = regex.compile(
    r"[\p{Latin}--a-zA-Z]{5}|[\p{Latin}--a-zA-Z]{3} [\p{Latin}--a-zA-Z]{3}"
    r"|[a-zA-Z][\p{L}--\p{Latin}]+[a-zA-Z]|\p{L}[\p{S}\p{No}--\p{ASCII}]\p{L}|\p{Ll}[\p{Lu}--A-Z]",
    regex.VERSION1,
)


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
        marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
        declared = _DECLARED.search(content[:1024]) if content.lstrip().startswith(b"<") else None
        stated = marked or self.encoding or _unmarked_utf16(content)
        if not stated:
            with suppress(UnicodeDecodeError):
                return content.decode("utf-8")
        encoding = stated or (declared and declared[1].decode())
        if not encoding:
            return self._guess(content, path)
        try:
            return content.decode(encoding)
        except LookupError:
            raise UsageError(
                f"{path}: unknown encoding {encoding!r}; name another with {self.flag}"
            ) from None
        except ValueError:
            raise InputError(f"{path}: not valid {encoding}; save it as UTF-8, or use {self.flag}") from None

    def _guess(self, content: bytes, path: Path) -> str:
        """Take the language's code page, if that gives plausible text."""
        pages = {_CODE_PAGE.get(name) for name in self.language.split("+")}
        if len(pages) > 1:
            pages.discard("cp1252")  # English beside another language: every code page holds ASCII.
        as_utf8 = content.decode("utf-8", "replace")
        faults = as_utf8.count("\ufffd")
        damaged_utf8 = sum(not character.isascii() for character in as_utf8) >= 2 * faults
        if len(pages) == 1 and (page := pages.pop()) and not damaged_utf8:
            with suppress(UnicodeDecodeError):
                text = content.decode(page)
                if not _GARBLED.search(text) and not _CONTROL.search(text):
                    log.warning("%s: not UTF-8; read as %s. If that is wrong, use %s", path, page, self.flag)
                    return text
        line = as_utf8.count("\n", 0, as_utf8.index("\ufffd")) + 1
        raise InputError(
            f"{path}: line {line} is not UTF-8 and the encoding is ambiguous; "
            f"save the file as UTF-8, or name its encoding, as in {self.flag} cp1256"
        )


def _unmarked_utf16(content: bytes) -> str | None:
    """In an alphabet's UTF-16 every other byte is one of a few, and small. It can pass for UTF-8."""
    if len(content) % 2 or not re.search(rb"[\x00-\x08]", content.rstrip(b"\x00") or content):
        return None
    even, odd = (sum(byte < 0x10 for byte in content[start:4096:2]) for start in (0, 1))
    if max(even, odd) < 0.7 * len(content[:4096:2]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
