"""Refuses what word processors and other programs save, whose codes would be scored as if they were text."""

import re
from pathlib import Path

from rlplugin.core.errors import InputError

# A folder of ground truth is searched for these last, so that they are refused and not passed over.
SUFFIXES = (".rtf", ".docx", ".doc", ".odt", ".fodt", ".pages", ".wpd", ".abw")

_HEAD = 4096  # Bytes in which a file shows what it is.
# How each begins. The first that matches names the file.
_OPENINGS = {
    "an RTF document": rb"\{\\u?rtf|rtfd.{0,64}TXT\.rtf",
    "an OpenDocument file": rb"PK\x03\x04.*opendocument|<.*<office:document|<office:document",
    "a Word document": rb"PK\x03\x04.*word/|<.*(?:wordprocessingml|office/word/2003/wordml|progid=.Word\.)",
    "an Apple Pages document": rb"PK\x03\x04.*\.iwa",
    "a ZIP archive, such as a DOCX": rb"PK\x03\x04",
    "a Word 97 or other Office document": rb"\xd0\xcf\x11\xe0",
    "a WordPerfect document": rb"\xffWPC",
    "an AbiWord document": rb"<.*<abiword",
    "a LyX document": rb"#LyX \d",
    "a LaTeX document": rb"(?:%[^\n]*\n\s*)*\\document(?:class|style)\b",
    "a PDF": rb"%PDF-\d",
    "a PostScript file": rb"%!PS",
    "a web archive": rb"bplist|(?:[\w-]+:[^\n]*\n(?:[ \t][^\n]*\n)*)*MIME-Version: *1\.0",
    "a gzip archive": rb"\x1f\x8b",
    "an image": rb"\x89PNG|\xff\xd8\xff|II\*\x08|MM\*\x08",
    "JSON, such as a report or a link to Google Docs": rb'(?:\[\s*)?\{\s*"[^"\n]*"\s*:',
    "a table of words in TSV": rb"level\tpage_num\t",
}


def refuse(content: bytes, path: Path) -> None:
    # Without a byte order mark and zeros, the ASCII of every Unicode encoding is the same.
    head = re.sub(rb"\A(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*", b"", content[:_HEAD].replace(b"\0", b""))
    for name, opening in _OPENINGS.items():
        if re.match(opening, head, re.DOTALL):
            raise InputError(f"{path}: {name}, not ground truth; save it as plain text in UTF-8")
