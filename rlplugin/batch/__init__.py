"""The same work on many pages: here, on every core, or on a cluster."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from rlplugin.batch.outcomes import Item, Outcome, Value, attempt, in_order, use_one_core

__all__ = ["Outcome", "run_batch"]


def run_batch(
    work: Callable[[Item], Value],
    items: Iterable[Item],
    jobs: int | None = None,
    scheduler: str | None = None,
    name: Callable[[Item], object] = str,
) -> Iterator[Outcome[Item, Value]]:
    """The outcome of `work(item)` for each item, in order. A failure costs only its own item.

    Items are drawn as workers come free. They, `work` and its results must be picklable, and `work`
    may run twice if a worker dies. An error's message begins with `name(item)`. Wherever it runs, `work`
    finds relative paths from the current folder, and what it logs is logged here, in the items' order.
    """
    if scheduler:
        from rlplugin.batch.cluster import Cluster

        return in_order(Cluster(work, scheduler), items, name)
    from loky import cpu_count  # It heeds a container's quota.

    from rlplugin.batch.processes import Processes

    remaining = iter(items)
    first = list(islice(remaining, jobs or cpu_count()))
    if len(first) < 2:
        if jobs == 1:
            use_one_core()
        return (attempt(work, item).named(name) for item in chain(first, remaining))
    return in_order(Processes(work, len(first)), chain(first, remaining), name)
