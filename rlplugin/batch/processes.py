"""Worker processes on this machine."""

import logging
import math
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from rlplugin.batch.outcomes import Outcome, attempt, fatal

_THREAD_LIMITS = ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM")


def available_cores() -> int:
    """The cores that this process may use, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(cores, math.ceil(quota / period))
    return cores


class Processes:
    """A pool that outlives the death of a worker."""

    def __init__(self, work: Callable[[Any], Any], size: int) -> None:
        self._work, self.size = work, size
        self._pool = self._new_pool()

    def start(self, item: Any) -> Callable[[], Outcome]:
        try:
            future = self._submit(item)
        except BrokenProcessPool:
            self._pool.shutdown()
            self._pool = self._new_pool()
            future = self._submit(item)
        return partial(self._wait, future, item)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _submit(self, item: Any) -> Future[Outcome]:
        return self._pool.submit(attempt, self._work, item)

    def _wait(self, future: Future[Outcome], item: Any) -> Outcome:
        with suppress(BrokenProcessPool):
            return future.result()
        # One death fails every item in the pool. Only a second try, alone, tells which was to blame.
        with closing(Processes(self._work, 1)) as alone, suppress(BrokenProcessPool):
            return alone._submit(item).result()
        return fatal(item)

    def _new_pool(self) -> ProcessPoolExecutor:
        # Not forked: a copy of a process in which OpenCV has started threads can hang.
        return ProcessPoolExecutor(self.size, multiprocessing.get_context("spawn"), _prepare_worker)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    logging.basicConfig(format="rlplugin: %(message)s")
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
