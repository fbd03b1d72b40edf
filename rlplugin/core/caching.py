"""A cached property that does not make one page wait for another."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

ValueT = TypeVar("ValueT")


class cached_property(functools.cached_property[ValueT]):
    """Python 3.11 holds one lock for all instances while it computes, and OCRmyPDF runs pages in threads."""

    def __init__(self, func: Callable[[Any], ValueT]) -> None:
        super().__init__(func)
        self.lock = nullcontext()
