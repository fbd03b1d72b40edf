"""Worker processes on this machine, through loky."""

import os
import re
import shutil
import signal
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from typing import Any

import psutil
from loky import ProcessPoolExecutor

from rlplugin.batch.outcomes import Outcome, fatal
from rlplugin.batch.relay import attempt_for_command, command_level

_THREAD_LIMITS = ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM")
_WATCH_SECONDS = 0.2  # How often a worker looks whether the command is still there.


class Processes:
    """A pool that outlives its workers. loky fails every item under way when one worker dies."""

    def __init__(self, work: Callable[[Any], Any], size: int) -> None:
        self._work, self.size = work, size
        self._other_threads = set(threading.enumerate())
        # For the workers' temporary files, which a killed one cannot delete.
        self._scratch = tempfile.TemporaryDirectory(prefix="rlplugin-", ignore_cleanup_errors=True)
        self._pool = self._new_pool()
        self._futures: dict[Callable[[], Outcome], Future[Outcome]] = {}
        # loky replaces a worker whose memory has grown, as it does on a large page, and warns of that.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs", module="loky")

    def start(self, item: Any) -> Callable[[], Outcome]:
        task = partial(attempt_for_command, self._work, item, command_level())
        self._futures[task] = self._submit(task)
        return partial(self._wait, task, item)

    def close(self) -> None:
        """End the workers and their programs at once, whatever they are doing."""
        self._pool.shutdown(kill_workers=True)
        self._scratch.cleanup()
        # loky leaves its queue's thread to free the semaphores. If the exit comes first, it warns of a leak.
        for thread in set(threading.enumerate()) - self._other_threads:
            if thread.name == "QueueFeederThread":
                thread.join(1)

    def _new_pool(self) -> ProcessPoolExecutor:
        environment = dict.fromkeys(_THREAD_LIMITS, "1") | {"TMPDIR": self._scratch.name}
        # An empty value keeps loky from printing the stack of a worker that crashes.
        environment["PYTHONFAULTHANDLER"] = os.environ.get("PYTHONFAULTHANDLER", "")
        follow = partial(_follow_command, os.getpid(), self._scratch.name)
        with _interrupts_held():
            if os.name == "posix":
                resource_tracker.ensure_running()  # Now, since its start would unblock Ctrl-C in `_submit`.
            return ProcessPoolExecutor(self.size, initializer=follow, env=environment)

    def _submit(self, task: Callable[[], Outcome]) -> Future[Outcome]:
        try:
            with _interrupts_held():
                return self._pool.submit(task)
        except BrokenExecutor as error:  # `_wait` mends that.
            lost: Future[Outcome] = Future()
            lost.set_exception(error)
            return lost

    def _wait(self, task: Callable[[], Outcome], item: Any) -> Outcome:
        with suppress(BrokenExecutor):
            return self._futures.pop(task).result()
        self._restart()
        try:
            outcome = self._submit(task).result()  # Alone, it may have the memory that it lacked.
        except BrokenExecutor as error:
            named = re.search(r"SIG[A-Z]+", str(error))
            outcome = fatal(item, named[0] if named else None)
            self._restart()
        for other, future in self._futures.items():
            if future.exception():
                self._futures[other] = self._submit(other)
        return outcome

    def _restart(self) -> None:
        self._pool.shutdown(kill_workers=True)
        self._pool = self._new_pool()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Processes that start in this block inherit it, and so leave the terminal's signals to the command."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_command(command: int, scratch: str) -> None:
    """Makes a worker leave Ctrl-C to the command, and end with it, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_after, args=(command, scratch), daemon=True).start()


def _end_after(command: int, scratch: str) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(command)
        while parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_WATCH_SECONDS)
    for program in psutil.Process().children(recursive=True):  # Such as Tesseract, which would read on.
        with suppress(psutil.Error):
            program.kill()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)
