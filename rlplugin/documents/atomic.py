"""Outputs appear whole or not at all, and never in place of an input."""

import hashlib
import os
import secrets
import shutil
import stat
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rlplugin.core.errors import OutputError, UsageError

_LOCK = "lock"  # In each working folder. The run that works there holds it.
_STARTING_SECONDS = 0.5  # For a run that has just made its working folder to take the lock.


@contextmanager
def atomic_write(path: str | Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """A binary file that takes the name `path` once the block has ended without an error.

    Missing folders are made. An OSError, such as a full disk, becomes an OutputError.
    private: only its owner may read it. Otherwise it is as open as the file that it replaces.
    """
    target = Path(os.path.realpath(path))
    with _working_folder(Path(path)) as folder:
        partial = folder / "output"
        if target.exists() and not target.is_file():
            raise OutputError(f"{path}: cannot write: it is a folder or a device, not a file")
        with partial.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if private:
            with suppress(OSError):  # The file system may have no permissions.
                partial.chmod(0o600)
        else:
            _copy_access(target, partial)
        partial.replace(target)


@contextmanager
def printing() -> Iterator[None]:
    """A block that writes to standard output, which may be a file on a full disk."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"cannot write to standard output: {error.strerror}") from error


@contextmanager
def scratch_folder(output: Path | None) -> Iterator[Path]:
    """A temporary folder with a printable path. Beside `output` if it can be, for `Leftovers` to find."""
    if output is None or not os.path.realpath(output.parent).isprintable():
        with tempfile.TemporaryDirectory(prefix="rlplugin-") as name:
            yield Path(name)
        return
    with _working_folder(output) as folder:
        yield folder


class Leftovers:
    """What a killed run had begun to write. Each folder is listed once, however many outputs it has."""

    def __init__(self) -> None:
        self._found: dict[Path, list[Path]] = {}

    def remove(self, outputs: Iterable[Path]) -> None:
        """Delete those of these outputs, unless another run is still at work on them."""
        for target in (Path(os.path.realpath(path)) for path in outputs):
            if target.parent not in self._found:
                self._found[target.parent] = list(target.parent.glob(".rlplugin-*.part"))
            for partial in self._found[target.parent]:
                if partial.name.startswith(_tag(target)) and _is_abandoned(partial):
                    _delete(partial)


class Untouchable:
    """Files that no output may replace, under whatever name."""

    def __init__(self, inputs: Iterable[Path]) -> None:
        self._taken = {_identity(path) for path in inputs} - {None}

    def check(self, outputs: Iterable[Path]) -> None:
        for output in outputs:
            if _identity(output) in self._taken:
                raise UsageError(f"{output}: is an input and would be overwritten; choose another output")


def refuse_overwriting(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    """Raise a UsageError if an output is one of the inputs."""
    Untouchable(inputs).check(outputs)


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
def _working_folder(path: Path) -> Iterator[Path]:
    """A hidden folder beside `path`, which only its owner can open."""
    from filelock import FileLock

    target = Path(os.path.realpath(path))
    partial = target.parent / f"{_tag(target)}-{secrets.token_hex(4)}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        partial.mkdir(mode=0o700)
        with FileLock(partial / _LOCK):
            yield partial
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot write: {error.strerror or error}") from error
    finally:
        _delete(partial)


def _is_abandoned(partial: Path) -> bool:
    from filelock import FileLock

    if not partial.is_dir():  # Left by an earlier release.
        return True
    try:
        if all(entry.name == _LOCK for entry in partial.iterdir()):
            time.sleep(_STARTING_SECONDS)
        with FileLock(partial / _LOCK, timeout=0):
            return True
    except OSError:  # Locked, gone, or another user's.
        return False


def _copy_access(old: Path, new: Path) -> None:
    """A private file stays private when it is replaced."""
    with suppress(OSError):  # There is no old one, or the file system has no permissions.
        status = old.stat()
        new.chmod(status.st_mode & ~stat.S_IRWXG)
        if new.stat().st_gid != status.st_gid:
            shutil.chown(new, group=status.st_gid)  # If that is refused, our own group gets no access.
        new.chmod(status.st_mode)


def _delete(partial: Path) -> None:
    shutil.rmtree(partial, ignore_errors=True)
    with suppress(OSError):
        partial.unlink()
