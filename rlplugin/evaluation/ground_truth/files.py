"""Finds and reads ground truth, and matches it to pages."""

import logging
import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from rlplugin.core.errors import InputError
from rlplugin.core.limits import DEFAULT_LIMITS, Limits
from rlplugin.evaluation.ground_truth import markup, other_formats
from rlplugin.evaluation.ground_truth.charsets import Decoder

log = logging.getLogger(__name__)

# In order of preference: beside STEM.gt.txt, STEM.txt is likely to be an engine's output.
SUFFIXES = (".gt.txt", ".txt", ".gt.xml", ".page.xml", ".alto.xml", ".xml", ".alto", ".hocr", ".html")
# What OCRmyPDF's sidecar says in place of pages. People correct a sidecar to make ground truth.
_SKIPPED = re.compile(r"\s*\[(?:OCR skipped on page\(s\) (\d{1,5})(?:-(\d{1,5}))?|skipped page)\]\s*")
_MOST_PAGES = 100_000

PageKey = tuple[str, int]


@dataclass(frozen=True)
class Passage:
    """The true text of one page, or of a whole document that was transcribed without page breaks."""

    pages: tuple[PageKey, ...]
    text: str


@dataclass(frozen=True)
class Document:
    """`name` is as in reports; `relative` is its place below the folder that it was found in."""

    name: str
    relative: Path
    page_count: int

    @property
    def pages(self) -> list[PageKey]:
        return [(self.name, number) for number in range(1, self.page_count + 1)]


def split_pages(text: str, path: Path) -> list[str]:
    """Of a text with form feeds, or of hOCR, ALTO or PAGE XML."""
    if markup.is_markup(text):
        return markup.page_texts(text, path)
    pages = text.split("\f")
    return pages[:-1] if len(pages) > 1 and not pages[-1].strip() else pages


def find_ground_truth(folder: Path, relative: Path) -> Path | None:
    """The ground truth of the input `relative`, in the same subfolder or else at the top."""
    for place in (folder / relative.parent, folder):
        names = _listing(place, place.stat().st_mtime_ns) if place.is_dir() else {}
        for name in (relative.stem + suffix for suffix in (*SUFFIXES, *other_formats.SUFFIXES)):
            if (place / name).is_file():
                return place / name
            if _folded(name) in names:
                return names[_folded(name)]
    return None


@lru_cache(maxsize=4)
def _listing(folder: Path, _modified: int) -> dict[str, Path]:
    return {_folded(path.name): path for path in folder.glob("*")}


def _folded(name: str) -> str:
    """Windows changes the case of extensions; macOS, the normal form of names."""
    stem, dot, suffix = unicodedata.normalize("NFC", name).rpartition(".")
    return stem + dot + suffix.lower()


@dataclass(frozen=True)
class Truth:
    """A ground-truth file, or a folder of them, and how to read it."""

    path: Path
    language: str = "eng"
    limits: Limits = DEFAULT_LIMITS
    encoding: str | None = None

    def read(self, path: Path) -> str:
        decoder = Decoder(self.language, self.encoding, f"--{self.limits.prefix}truth-encoding")
        content = self.limits.read_file(path)
        other_formats.refuse_binary(content, path)
        text = decoder.decode(content, path)
        other_formats.refuse_text(text, path)
        return text

    def files(self, documents: Sequence[Document]) -> dict[Path, list[Document]]:
        """Each ground-truth file, with the documents that it covers."""
        if self.path.suffix.lower() in (".rtfd", ".pages") and self.path.is_dir():
            raise InputError(f"{self.path}: a word processor's bundle; save it as plain text in UTF-8")
        if not self.path.is_dir():
            return {self.path: list(documents)}
        found: dict[Path, list[Document]] = {}
        for document in documents:
            path = find_ground_truth(self.path, document.relative)
            if path in found and found[path][0].relative.parent != document.relative.parent:
                raise InputError(f"{path}: could belong to {found[path][0].name} or to {document.name}")
            if path:
                found.setdefault(path, []).append(document)
        return found

    def passages(
        self, documents: Sequence[Document], chosen: Collection[PageKey] | None = None
    ) -> list[Passage]:
        """Match the text to the pages. `chosen` are those that will be read, if not all."""
        files = self.files(documents)
        if not self.path.is_dir():
            return self._match(self.path, [page for each in documents for page in each.pages], chosen)
        covered = {document for group in files.values() for document in group}
        if missing := [document for document in documents if document not in covered]:
            log.warning(
                "%s: no ground truth, such as %s.txt, for %s%s",
                self.path,
                missing[0].relative.stem,
                missing[0].name,
                f" and {len(missing) - 1} more" if len(missing) > 1 else "",
            )
        return [
            passage
            for path, group in files.items()
            for document in group
            for passage in self._match(path, document.pages, chosen)
        ]

    def _match(self, path: Path, pages: list[PageKey], chosen: Collection[PageKey] | None) -> list[Passage]:
        content = self.read(path)
        texts = _expand_skipped(split_pages(content, path))
        wanted = pages if chosen is None else [page for page in pages if page in chosen]
        if len(pages) > 1 and texts == [content] and content.strip():
            if wanted != pages:
                raise InputError(
                    f"{path}: has no form feeds, so it cannot be matched to {len(wanted)} of "
                    f"{len(pages)} pages; end each page's text with a form feed"
                )
            return [Passage(tuple(pages), content)]
        if not any(text and text.strip() for text in texts):
            log.warning("%s: holds no text, so every word that is found counts as an error", path)
        for candidates in (pages, wanted):
            if len(candidates) == len(texts):
                pairs = zip(candidates, texts, strict=True)
                return [Passage((page,), text) for page, text in pairs if text is not None]
        raise InputError(
            f"{path}: page count is {len(texts)}, but the input's is {len(pages)}; "
            "end each page's text, even a blank page's, with a form feed"
        )


def _expand_skipped(texts: list[str]) -> list[str | None]:
    """None for each page that has no ground truth."""
    expanded: list[str | None] = []
    for text in texts:
        skipped = _SKIPPED.fullmatch(text) if len(expanded) < _MOST_PAGES else None
        count = int(skipped[2]) - int(skipped[1]) + 1 if skipped and skipped[2] else 1
        expanded += [None] * count if skipped else [text]
    return expanded
