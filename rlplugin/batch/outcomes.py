"""What came of each item of a batch, and the loop that keeps workers busy."""

from __future__ import annotations

import logging
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Generic, Protocol, TypeVar, cast

from rlplugin.core.errors import BatchError, RlpluginError, as_rlplugin_error

Item = TypeVar("Item")
Value = TypeVar("Value")

# Items sent ahead for each worker: enough to ride out a slow page, few enough to bound memory.
_AHEAD = 4


@dataclass(frozen=True)
class Outcome(Generic[Item, Value]):
    """An item, with the value that the work gave or else its error, and what a worker logged."""

    item: Item
    value: Value | None = None
    error: RlpluginError | None = None
    messages: tuple[logging.LogRecord, ...] = ()

    def result(self) -> Value:
        """The value. Raises the error, if there was one."""
        if self.error:
            raise self.error
        return cast(Value, self.value)

    def named(self, name: Callable[[Item], object]) -> Outcome[Item, Value]:
        return replace(self, error=as_rlplugin_error(self.error, name(self.item))) if self.error else self


class Workers(Protocol):
    """Processes that do one kind of work."""

    @property
    def size(self) -> int: ...

    def start(self, item: Any) -> Callable[[], Outcome]:
        """Begin on an item. The function that comes back waits for its outcome."""

    def close(self) -> None: ...


def attempt(work: Callable[[Item], Value], item: Item) -> Outcome[Item, Value]:
    try:
        return Outcome(item, work(item))
    except Exception as error:
        if os.environ.get("RLPLUGIN_TRACEBACK") and not isinstance(error, RlpluginError):
            raise
        return Outcome(item, error=as_rlplugin_error(error))


def use_one_core() -> None:
    import cv2

    cv2.setNumThreads(1)


def fatal(item: Item, signal: str | None = None) -> Outcome[Item, Any]:
    """The outcome of an item that kills whichever worker takes it."""
    cause = f" ({signal})" if signal else ""
    return Outcome(item, error=RlpluginError(f"its worker crashed or ran out of memory{cause}"))


def in_order(workers: Workers, items: Iterable[Item], name: Callable[[Item], object]) -> Iterator[Outcome]:
    waiting: deque[Callable[[], Outcome]] = deque()
    try:
        for item in items:
            waiting.append(workers.start(item))
            while len(waiting) >= _AHEAD * workers.size:
                yield _retold(waiting.popleft()()).named(name)
        while waiting:
            yield _retold(waiting.popleft()()).named(name)
    except RlpluginError:
        raise
    except Exception as error:  # Such as a worker without rlplugin. It must not pass for one item's fault.
        raise BatchError(f"the batch stopped: {as_rlplugin_error(error)}") from error
    finally:
        workers.close()


def _retold(outcome: Outcome) -> Outcome:
    for record in outcome.messages:
        logging.getLogger(record.name).handle(record)
    return outcome
