"""Makes Ctrl-C end a command, however often it is pressed."""

import _thread
import os
import signal
import threading
import time

_GRACE_SECONDS = 5  # To delete half-written files, and for `tune` to write its best so far.


class _Interrupt(KeyboardInterrupt):
    """A plain one that passes through an `exec`, as in making a dataclass, changes Python's exit code."""


def answer_ctrl_c() -> None:
    """For the rest of this process. Where Ctrl-C is ignored, as in a script's background, it stays so."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)


def _interrupt(*_: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # A second one would break off the tidying up.
    _thread.start_new_thread(_end_after_grace, ())  # `threading` takes locks that may be held just now.
    raise _Interrupt


def _end_after_grace() -> None:
    """For a thread that works on, a scheduler that does not answer, or code that swallowed the interrupt."""
    time.sleep(_GRACE_SECONDS)
    os._exit(128 + signal.SIGINT)
