"""Where `ocr` writes what it read, and in which format."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from pathlib import Path

from rlplugin.batch.destinations import STANDARD_STREAM
from rlplugin.batch.resume import FOLDER
from rlplugin.core.errors import UsageError
from rlplugin.documents import atomic_write
from rlplugin.documents.atomic import Leftovers, printing
from rlplugin.ocr.formats import FORMATS, ReadPage

_BY_SUFFIX = {suffix: name for name, format in FORMATS.items() for suffix in format.suffixes}
_UTF8_MARK = "\ufeff"  # Without it, Excel reads a CSV file in a code page.

log = logging.getLogger(__name__)


class TextOutputs:
    """The values of `-o` and `--format`, for so many inputs. Refuses a place that cannot take them.

    A folder gets a file for each input or, in CSV, for each table. Since those may be any number, or
    none, a hidden tally of them then comes first among an input's files.
    """

    def __init__(self, output: str, format: str | None, inputs: int) -> None:
        self._path = path = Path(output)
        self.printed = output == STANDARD_STREAM
        named = (
            None if output.endswith(("/", os.sep)) or path.is_dir() else _BY_SUFFIX.get(path.suffix.lower())
        )
        if named and inputs > 1:
            if format or named == "txt" or path.exists():
                raise UsageError(f"{path}: one file cannot hold {inputs} inputs; give -o a folder")
            log.warning(
                "%s: becomes a folder of text files, as there are %d inputs; see --format", path, inputs
            )
            named = None
        if named and format and named != format:
            raise UsageError(f"--format {format} contradicts -o {output}")
        self.format = named or format or "txt"
        if self.printed and FORMATS[self.format].binary and sys.stdout.isatty():
            raise UsageError(
                f"--format {self.format} cannot be shown in a terminal; give -o a file or a folder"
            )
        self.is_folder = not (named or self.printed)
        if self.is_folder and path.exists() and not path.is_dir():
            raise UsageError(
                f"{path}: is a file; give -o a folder, or a name that ends in {', '.join(_BY_SUFFIX)}"
            )
        self._leftovers = Leftovers()
        self._by_table = self.is_folder and self.format == "csv"

    def earlier(self, stem: Path) -> list[Path]:
        """The files that an earlier run would have written for this input."""
        if self._by_table:
            with suppress(OSError, ValueError):
                return self._table_files(stem, int(self._tally(stem).read_text()))
            return [self._tally(stem)]
        if self.is_folder:
            return [self._path / f"{stem}{FORMATS[self.format].suffixes[0]}"]
        return [] if self.printed else [self._path]

    def files(self, stem: Path, pages: Sequence[ReadPage]) -> dict[Path, bytes]:
        """Each file of this input, with its content."""
        if not self._by_table:
            return dict.fromkeys(self.earlier(stem), self._content(pages))
        tables = [
            self._content([replace(page, reading=replace(page.reading, tables=(table,)))])
            for page in pages
            for table in page.reading.tables
        ]
        return dict(zip(self._table_files(stem, len(tables)), [b"%d" % len(tables), *tables], strict=True))

    def write(self, stem: Path, files: dict[Path, bytes], recording: AbstractContextManager[None]) -> None:
        """Tables that the input had in an earlier run, and has no longer, are deleted."""
        outdated = [path for path in self.earlier(stem) if path not in files]
        self._leftovers.remove(files)
        with recording:
            for path, content in reversed(files.items()):  # The tally last, once its tables are there.
                with atomic_write(path) as file:
                    file.write(content)
            for path in outdated:
                with suppress(OSError):
                    path.unlink()

    def print(self, pages: Iterable[ReadPage]) -> None:
        """One document for all inputs."""
        for part in FORMATS[self.format].render(pages):
            stream = sys.stdout.buffer if FORMATS[self.format].binary else sys.stdout
            with printing():
                stream.write(part)
                stream.flush()

    def _content(self, pages: Sequence[ReadPage]) -> bytes:
        if FORMATS[self.format].binary:
            return b"".join(FORMATS[self.format].render(pages))
        content = "".join(FORMATS[self.format].render(pages))
        return (_UTF8_MARK + content if content and self.format == "csv" else content).encode()

    def _tally(self, stem: Path) -> Path:
        return self._path / stem.parent / FOLDER / f"{stem.name}.tables"

    def _table_files(self, stem: Path, tables: int) -> list[Path]:
        return [self._tally(stem), *(self._path / f"{stem}.table-{n + 1}.csv" for n in range(tables))]
