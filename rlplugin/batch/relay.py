"""Does a command's work in another process as if in its own: in its folder, and with its log."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager, nullcontext
from dataclasses import replace
from logging.handlers import QueueHandler
from queue import Queue
from tempfile import TemporaryDirectory

from rlplugin.batch.outcomes import Item, Outcome, Value, attempt

_LOG = logging.getLogger("rlplugin")


def command_level() -> int:
    """The least level of message that this process wants to hear of."""
    return _LOG.getEffectiveLevel()


def attempt_for_command(
    work: Callable[[Item], Value], item: Item, level: int, folder: str | None = None
) -> Outcome[Item, Value]:
    """The outcome carries what was logged. folder: where relative paths start, if not here."""
    kept: Queue[logging.LogRecord] = Queue()
    thread = threading.current_thread().name
    handler = QueueHandler(kept)  # Which makes each record picklable.
    handler.addFilter(
        lambda record: record.threadName == thread
    )  # A Dask worker's others work on other items.
    logging.getLogger().addHandler(handler)
    try:
        with _SURROUNDINGS.of(level, folder):
            outcome = attempt(work, item)
    finally:
        logging.getLogger().removeHandler(handler)
    return replace(outcome, messages=tuple(kept.queue))


class _Surroundings:
    """They belong to the whole process, so threads that need other ones wait. The last to leave restores."""

    def __init__(self) -> None:
        self._turn, self._undo = threading.Condition(), ExitStack()
        self._users = 0
        self._current: tuple[int, str | None] | None = None

    @contextmanager
    def of(self, level: int, folder: str | None) -> Iterator[None]:
        with self._turn:
            self._turn.wait_for(lambda: not self._users or self._current == (level, folder))
            if not self._users:
                self._set(level, folder)
            self._users += 1
        try:
            yield
        finally:
            with self._turn:
                self._users -= 1
                if not self._users:
                    self._undo.close()
                    self._turn.notify_all()

    def _set(self, level: int, folder: str | None) -> None:
        if folder is not None:
            # Where it is not shared, a relative path must find nothing, rather than another file.
            place = (
                nullcontext(folder) if os.access(folder, os.X_OK) else TemporaryDirectory(prefix="rlplugin-")
            )
            self._undo.enter_context(chdir(self._undo.enter_context(place)))
        self._undo.callback(_LOG.setLevel, _LOG.level)
        _LOG.setLevel(level)
        self._undo.callback(logging.captureWarnings, False)
        logging.captureWarnings(True)
        self._current = level, folder


_SURROUNDINGS = _Surroundings()
