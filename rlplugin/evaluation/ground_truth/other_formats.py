"""Refuses what word processors and other programs save, whose codes would be scored as if they were text."""

import re
from pathlib import Path

import filetype

from rlplugin.core.errors import InputError

# A folder of ground truth is searched for these last, so that they are refused and not passed over.
SUFFIXES = (".rtf", ".docx", ".doc", ".odt", ".fodt", ".pages", ".wpd", ".abw")

# Formats that are valid text, so that decoding does not refuse them, by how they begin.
_TEXT_FORMATS = {
    "RTF": r"\{\\u?rtf",
    "PDF or PostScript": r"%PDF-\d|%!PS",
    "LaTeX": r"(?:%.*\n\s*)*\\document(?:class|style)\b",
    "JSON": r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:',
    "a web archive": r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*MIME-Version: *1\.0",
    "Tesseract's TSV": r"level\tpage_num\t",
}
_HEAD = 4096  # Characters in which a file shows what it is.


def refuse_binary(content: bytes, path: Path) -> None:
    # Without a zero byte it may be text that begins like a signature, as "BMW" does like a bitmap's.
    if b"\0" in content and (extension := filetype.guess_extension(content)):
        raise _refusal(path, extension.upper())


def refuse_text(text: str, path: Path) -> None:
    for name, opening in _TEXT_FORMATS.items():
        if re.match(opening, text[:_HEAD].lstrip()):
            raise _refusal(path, name)


def _refusal(path: Path, format: str) -> InputError:
    return InputError(f"{path}: is {format}, not ground truth; save it as plain text in UTF-8")
