"""Faults that a user can mend. Each message is one line that names the cause and the fix."""

import errno
import re

# How OpenCV, onnxruntime, Pillow, the loader of libraries and threads say that they got no memory.
_NO_MEMORY = re.compile(
    "insufficient memory|out of memory|bad.alloc|(?:failed to|cannot) allocate|failed to map segment"
    "|can't start new thread|pthread_create failed",
    re.IGNORECASE,
)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class RlpluginError(Exception):
    """Base of every error that rlplugin raises on purpose."""

    exit_code = 1


class UsageError(RlpluginError, ValueError):
    """An argument, option or setting is wrong."""

    exit_code = 2


class InputError(RlpluginError):
    """A file is missing, unreadable, damaged or over a limit."""

    exit_code = 3


class OutputError(RlpluginError):
    """A result could not be written."""

    exit_code = 4


class MissingDependencyError(RlpluginError):
    """A program, language or Python package has to be installed first."""

    exit_code = 5


class BatchError(RlpluginError):
    """A batch's workers or scheduler failed, so that no further page can be done."""


def as_rlplugin_error(error: BaseException, name: object = None) -> RlpluginError:
    """Any failure as an error of ours, whose message begins with `name` if that is given."""
    kind, cause = RlpluginError, one_line(f"unexpected {type(error).__name__}: {error}")
    if isinstance(error, RlpluginError):
        kind, cause = type(error), str(error)
    elif isinstance(error, MemoryError) or _NO_MEMORY.search(getattr(error, "strerror", None) or cause):
        cause = "out of memory; use fewer jobs, or pages of fewer pixels"
    elif isinstance(error, OSError) and error.strerror:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        kind = OutputError if error.errno in _NO_ROOM else kind
    return kind(cause if name is None or cause.startswith(str(name)) else f"{name}: {cause}")


def one_line(text: object) -> str:
    return " ".join(str(text).split())
