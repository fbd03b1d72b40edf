"""Makes Ctrl-C, SIGTERM and SIGHUP end a command tidily, however often they come."""

import _thread
import os
import signal
import threading
import time
from contextlib import suppress
from traceback import walk_stack
from types import FrameType

_GRACE_SECONDS = 5  # To delete half-written files, and for `tune` to write its best so far.
_IMPORT_SECONDS = 2  # For which a signal waits until an import has ended.
_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


class _Interrupt(KeyboardInterrupt):
    """A plain one that passes through an `exec`, as in making a dataclass, changes Python's exit code."""


_received: list[tuple[int, float]] = []  # The first signal, and its time


def answer_signals() -> None:
    """For the rest of this process. One that is ignored, as under `nohup`, stays so."""
    if threading.current_thread() is threading.main_thread():
        for number in _SIGNALS:
            if signal.getsignal(number) in (signal.default_int_handler, signal.SIG_DFL):
                signal.signal(number, _interrupt)


def interrupted_exit_code() -> int:
    """The code that a shell would give for the signal."""
    return 128 + (_received[0][0] if _received else signal.SIGINT)


def end_programs() -> None:
    """Kills what the command has started, such as Tesseract. A signal may have reached the command alone."""
    import psutil

    # Python's resource trackers are left: they end by themselves, once they have tidied up.
    for program in psutil.Process().children(recursive=True) if _received else ():
        with suppress(psutil.Error):
            if "resource_tracker" not in " ".join(program.cmdline()):
                program.kill()


def _interrupt(number: int, frame: FrameType | None) -> None:
    if not _received:
        _received.append((number, time.monotonic()))
        _thread.start_new_thread(_end_after_grace, ())  # `threading` takes locks that may be held just now.
    # An exception that passes through the start of an extension module, such as pikepdf's, aborts Python.
    importing = frame and any(
        "importlib._bootstrap" in each.f_code.co_filename for each, _ in walk_stack(frame)
    )
    if importing and os.name == "posix" and time.monotonic() < _received[0][1] + _IMPORT_SECONDS:
        _thread.start_new_thread(_send_again, (number,))
        return
    for each in _SIGNALS:
        signal.signal(each, signal.SIG_IGN)  # A second one would break off the tidying up.
    raise _Interrupt


def _send_again(number: int) -> None:
    time.sleep(_IMPORT_SECONDS / 100)
    signal.pthread_kill(threading.main_thread().ident or 0, number)


def _end_after_grace() -> None:
    """For a thread that works on, a scheduler that does not answer, or code that swallowed the interrupt."""
    time.sleep(_GRACE_SECONDS)
    end_programs()
    os._exit(interrupted_exit_code())
