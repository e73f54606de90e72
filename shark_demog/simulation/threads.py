"""Sharing numpy's work among the processor's cores."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from shark_demog.core.arrays import quietly

MOST_THREADS = 4  # more would only queue for Python's lock
_most_cores = ContextVar("most_cores", default=MOST_THREADS)

T = TypeVar("T")
R = TypeVar("R")


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _most_cores.get())


@contextmanager
def on_one_core() -> Iterator[None]:
    """For work that is already shared among the cores."""
    before = _most_cores.set(1)
    try:
        yield
    finally:
        _most_cores.reset(before)


def in_parallel(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`work` on each item, shared among threads. Of several errors, the earliest is raised."""
    queue = list(enumerate(items))[::-1]
    results: dict[int, R] = {}
    errors: dict[int, Exception] = {}

    @quietly
    def take_turns() -> None:
        while not errors:
            try:
                index, item = queue.pop()
            except IndexError:
                return
            try:
                results[index] = work(item)
            except Exception as error:
                errors[index] = error

    count = min(usable_cores(), len(queue)) - 1
    helpers = [threading.Thread(target=take_turns, daemon=True) for _ in range(count)]
    for helper in helpers:
        helper.start()
    try:
        take_turns()
    finally:
        queue.clear()  # so that Ctrl-C stops the helpers too
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[min(errors)]
    return [results[index] for index in sorted(results)]
