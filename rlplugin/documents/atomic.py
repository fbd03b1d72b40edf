"""Outputs appear whole or not at all, and never in place of an input."""

import hashlib
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rlplugin.errors import OutputError, UsageError


@contextmanager
def atomic_write(path: str | Path) -> Iterator[BinaryIO]:
    """A binary file that takes the name `path` once the block has ended without an error.

    Missing folders are made. An OSError, such as a full disk, becomes an OutputError.
    """
    target = Path(os.path.realpath(path))
    with _partial_beside(Path(path)) as partial:
        if target.exists() and not target.is_file():
            raise OutputError(f"{path}: cannot write: it is a folder or a device, not a file")
        with partial.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)


@contextmanager
def scratch_folder(path: Path) -> Iterator[Path]:
    """A temporary folder beside the output `path`, where `remove_leftovers` will find it."""
    with _partial_beside(path) as folder:
        folder.mkdir()
        yield folder


def remove_leftovers(outputs: Iterable[Path]) -> None:
    """Delete what a killed run had begun to write for these outputs."""
    tags: dict[Path, set[str]] = {}
    for target in (Path(os.path.realpath(path)) for path in outputs):
        tags.setdefault(target.parent, set()).add(_tag(target))
    for folder, wanted in tags.items():
        for partial in folder.glob(".rlplugin-*.part"):
            if partial.name.rpartition("-")[0] in wanted:
                _delete(partial)


def refuse_overwriting(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    """Raise a UsageError if an output is one of the inputs, under whatever name."""
    taken = {_identity(path) for path in inputs} - {None}
    for output in outputs:
        if _identity(output) in taken:
            raise UsageError(f"{output}: is an input and would be overwritten; choose another output")


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _tag(target: Path) -> str:
    # A digest, because the name itself may already be as long as the file system allows.
    return f".rlplugin-{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]}"


@contextmanager
def _partial_beside(path: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(path))
    partial = target.parent / f"{_tag(target)}-{secrets.token_hex(4)}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield partial
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot write: {error.strerror or error}") from error
    finally:
        _delete(partial)


def _delete(partial: Path) -> None:
    shutil.rmtree(partial, ignore_errors=True)
    with suppress(OSError):
        partial.unlink()
