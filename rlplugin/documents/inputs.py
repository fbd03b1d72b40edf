"""Finds the files that a command was pointed at."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from rlplugin.errors import InputError

SUFFIXES = frozenset(
    {".pdf", ".png", ".tif", ".tiff", ".jpg", ".jpeg", ".jpe", ".jfif", ".webp", ".bmp", ".gif"}
    | {".jp2", ".j2k", ".jpx", ".jpf", ".pbm", ".pgm", ".ppm", ".pnm", ".heic", ".heif", ".avif"}
)


@dataclass(frozen=True)
class Input:
    """A file, and its place below the folder that it was found in (else just its name)."""

    path: Path
    relative: Path


def find_inputs(paths: Iterable[str | Path], skip: Path | None = None) -> list[Input]:
    """The named files, and the images and PDFs below the named folders, each once.

    Hidden files and the subfolder `skip` (for earlier output) are passed over. A named file is
    listed even if it is missing: reading it then fails, and the rest of a batch goes on.
    """
    found: dict[str, Input] = {}
    for path in map(Path, paths):
        inputs = [Input(path, Path(path.name))]
        if path.is_dir():
            inputs = [Input(file, file.relative_to(path)) for file in _walk(path, skip)]
            if not inputs:
                raise InputError(f"{path}: no images or PDFs in this folder")
        for each in inputs:
            found.setdefault(os.path.normpath(each.path.absolute()), each)
    return list(found.values())


def _walk(top: Path, skip: Path | None) -> Iterator[Path]:
    unreadable: list[OSError] = []
    seen = {top.resolve(), *([skip.resolve()] if skip else [])}
    for folder, subfolders, names in os.walk(top, onerror=unreadable.append, followlinks=True):
        fresh = []
        for name in sorted(subfolders):
            real = Path(folder, name).resolve()
            if not name.startswith(".") and real not in seen:
                seen.add(real)
                fresh.append(name)
        subfolders[:] = fresh
        for name in sorted(names):
            if not name.startswith(".") and Path(name).suffix.lower() in SUFFIXES:
                yield Path(folder, name)
    # Listed like files, so that a batch names them as failures.
    yield from (Path(error.filename) for error in unreadable)
