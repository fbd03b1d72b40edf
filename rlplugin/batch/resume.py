"""What made each output, so that `--resume` skips only what came from this input with these options.

Every output has a resume record of its own, so runs that share a folder never write to the same file.
"""

import hashlib
import json
import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rlplugin.core.errors import InputError, OutputError, UsageError
from rlplugin.documents import atomic_write
from rlplugin.removal.options import Cleaning

VERSION = 1
FOLDER = ".rlplugin-receipts"

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Request:
    """The outputs wanted of one input. `input` and `options` are digests."""

    source: Path
    outputs: tuple[Path, ...]
    input: str
    options: str


@dataclass(frozen=True)
class Finished:
    """payload: what was stored with the outputs, or None if nothing was or it may not be theirs."""

    payload: Any = None


class ResumeRecords:
    """Those of one run.

    options: whatever decides the outputs besides the input, as JSON can hold it.
    to_folder: whether `-o` names a folder. If not, an output gets a record only with `resume`, and one
        that has none is made again.
    """

    def __init__(self, options: object, *, resume: bool, to_folder: bool) -> None:
        self._options, self._resume, self._to_folder = options, resume, to_folder
        self._warned = False

    def request(self, source: Path, outputs: Sequence[Path], own_options: object = None) -> Request:
        """Call before the input is read, so that a change during the work counts as a change."""
        try:
            content = _digest_of_file(source)
        except OSError as error:
            raise InputError(f"{source}: {error.strerror}") from error
        options = json.dumps([self._options, own_options], sort_keys=True)
        return Request(source, tuple(outputs), content, _digest(options.encode()))

    def finished(self, request: Request) -> Finished | None:
        """None if the work has to be done."""
        if not self._resume or not request.outputs:
            return None
        try:
            records = [_read(output) for output in request.outputs]
            doubtful = []
            for output, record in zip(request.outputs, records, strict=True):
                if record is None:
                    if not self._to_folder:
                        return None
                    doubtful.append(output)
                elif record.get("input") != request.input:
                    return None
                elif record.get("output") != _digest_of_file(output):
                    doubtful.append(output)  # Such as a text that its owner has corrected.
                elif record.get("options") != request.options:
                    return None
            if not all(_is_no_older(output, request.source) for output in doubtful):
                return None
        except OSError:
            return None
        if doubtful:
            self._warn_of(doubtful[0])
        first = records[0] or {}
        return Finished(first.get("payload") if first.get("options") == request.options else None)

    @contextmanager
    def recording(self, request: Request, payload: Any = None) -> Iterator[None]:
        """A block in which the outputs take their names. If it does not end, they count as unfinished."""
        wanted = self._resume or self._to_folder
        outputs = [output for output in request.outputs if wanted or _place(output).exists()]
        for output in outputs:
            _write(output, None)
        yield
        for output in outputs:
            record = {"version": VERSION, "input": request.input, "options": request.options}
            if payload is not None and output == request.outputs[0]:
                record["payload"] = payload
            _write(output, record)

    def _warn_of(self, output: Path) -> None:
        if not self._warned:
            log.warning(
                "%s: has no resume record, or was changed later; it and any like it are kept, being newer "
                "than their inputs. Leave out --resume to make them again",
                output,
            )
        self._warned = True


def cleaning_options(cleaning: Cleaning) -> dict[str, Any]:
    """What decides how a page is cleaned, however it was spelled. A model counts by its content."""
    from rlplugin.removal.registry import get_method
    from rlplugin.removal.settings import resolve

    method = get_method(cleaning.method)
    paths = {parameter.name for parameter in method.parameters if parameter.is_path}
    settings = [
        {
            name: _digest_of_file(Path(value)) if name in paths and Path(value).is_file() else value
            for name, value in values.items()
        }
        for values in resolve(method, cleaning.settings)
    ]
    keep = sorted(set(cleaning.keep))
    options = {"method": method.name, "script": cleaning.script, "keep": keep, "settings": settings}
    return options | {"remove_strikes": True} if cleaning.remove_strikes else options


def _place(output: Path) -> Path:
    # Hidden, and without the output's own name, so that no search for outputs finds it.
    return output.parent / FOLDER / f".{_digest(os.fsencode(output.name))[:32]}"


def _read(output: Path) -> dict[str, Any] | None:
    """None if there is no record, and an empty one if it is unfinished or damaged."""
    try:
        record = json.loads(_place(output).read_bytes())
    except FileNotFoundError:
        return None
    except (ValueError, RecursionError):
        return {}
    version = record.get("version") if isinstance(record, dict) else None
    if isinstance(version, int) and version > VERSION:
        raise UsageError(f"{output}: made by a newer rlplugin; upgrade, or leave out --resume")
    return record if version == VERSION else {}


def _write(output: Path, record: dict[str, Any] | None) -> None:
    """In place: half a record is no JSON, and so counts as unfinished, as an empty one does."""
    place = _place(output)
    try:
        place.parent.mkdir(parents=True, exist_ok=True)
        place.write_bytes(b"")
        if record and "payload" in record:
            # It holds the page's text and picture. A new file, since an open one stays readable.
            with atomic_write(place, private=True) as file:
                file.write(json.dumps(record | {"output": _digest_of_file(output)}).encode())
        elif record:
            place.write_text(json.dumps(record | {"output": _digest_of_file(output)}))
    except OSError as error:
        raise OutputError(f"{output}: cannot write its resume record: {error.strerror}") from error


def _is_no_older(output: Path, source: Path) -> bool:
    """By the time of the last change of status too, which `mv` and `cp -p` cannot carry over."""
    made, given = output.stat(), source.stat()
    return (
        output.is_file() and made.st_mtime_ns >= given.st_mtime_ns and made.st_ctime_ns >= given.st_ctime_ns
    )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
