"""Sharing work among copies of this process, where threads would queue for Python's lock."""

import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

from shark_demog.simulation import threads

T = TypeVar("T")
R = TypeVar("R")


def in_processes(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`work` on each item. It must have no effect but its result, which must pickle.

    Whatever a copy does not deliver is done here, so an error is raised as it would be in a loop.
    """
    queue, done = list(items), dict[int, R]()
    copies = min(threads.usable_cores(), len(queue)) - 1
    # A copy is safe only on Linux, and only if no other thread can be holding a lock.
    if copies > 0 and sys.platform == "linux" and threading.active_count() == 1:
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
