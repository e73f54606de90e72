"""Sharing work among copies of this process, where threads would queue for Python's lock."""

import math
import mmap
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.simulation import threads

T = TypeVar("T")
R = TypeVar("R")


def can_copy() -> bool:
    """A copy is safe only on Linux, and only if no other thread can be holding a lock."""
    return threads.usable_cores() > 1 and sys.platform == "linux" and threading.active_count() == 1


def shared_array(shape: tuple[int, ...], kind: np.dtype[Any]) -> Array:
    """An empty array whose values a copy can fill in for this process."""
    try:
        return np.ndarray(shape, kind, mmap.mmap(-1, max(math.prod(shape) * kind.itemsize, 1)))
    except OSError as error:
        raise MemoryError from error


def in_processes(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`work` on each item. Only its result, which must pickle, and shared arrays come back.

    Whatever a copy does not deliver is done here, so an error is raised as it would be in a loop.
    """
    queue, done = list(items), dict[int, R]()
    if can_copy() and (copies := min(threads.usable_cores(), len(queue)) - 1) > 0:
        with suppress(OSError), threads.on_one_core():  # a sandbox may allow no copy
            _share(lambda index: work(queue[index]), len(queue), copies, done)
    return [done[index] if index in done else work(item) for index, item in enumerate(queue)]


def _share(work: Callable[[int], R], count: int, copies: int, done: dict[int, R]) -> None:
    import multiprocessing

    context = multiprocessing.get_context("fork")
    if context.current_process().daemon:  # a worker of the user's own pool
        return
    taken = context.Value("i", 0)

    def turns() -> Iterator[tuple[int, R]]:
        with suppress(Exception):
            while True:
                with taken.get_lock():
                    index = taken.value
                    taken.value += 1
                if index >= count:
                    return
                yield index, work(index)

    def deliver(receiver: Any, sender: Any) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process stops the others
        receiver.close()
        with suppress(Exception):
            sender.send(dict(turns()))

    running = []
    try:
        for _ in range(copies):
            receiver, sender = context.Pipe(duplex=False)
            with sender:
                copy = context.Process(target=deliver, args=(receiver, sender), daemon=True)
                copy.start()
            running.append((copy, receiver))
        done.update(turns())
        for _, receiver in running:
            with suppress(EOFError):
                done.update(receiver.recv())
    finally:
        for copy, receiver in running:
            receiver.close()
            copy.kill()
            copy.join()
