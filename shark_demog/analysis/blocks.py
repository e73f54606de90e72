"""Running a simulation a block of draws at a time, on every core.

Each block has its own random stream and is always drawn whole. So a seed gives the same draws
on any number of cores, and a longer run begins with the draws of a shorter one.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

import numpy as np

from shark_demog.analysis import memory
from shark_demog.core.arrays import Array, quietly
from shark_demog.errors import InputError, Problem
from shark_demog.stock.method_blocks import MAX_DRAWS
from shark_demog.stock.sampling import Sampler

BLOCK = 8192  # part of what a seed means: changing it changes every draw
DEFAULT_SEED = 1
PROBE_DRAWS = 1000  # enough to show whether a change has any effect
FEW_DRAWS = 1000
MANY_REDRAWN = 0.05
REDRAWS = "redraws"  # the key of each draw's attempts beyond its first
MOST_THREADS = 4  # more would only queue for Python's lock

Progress = Callable[[int, int], None]  # told the work done so far, and the total
T = TypeVar("T")
R = TypeVar("R")


def stream(seed: int, block: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64([seed, block]))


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

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(cores or 1, MOST_THREADS, len(queue)) - 1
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


@quietly
def run(
    work: Callable[[np.random.Generator], Mapping[str, Array]],
    draws: int,
    seed: int,
    progress: Progress | None = None,
    size: int = BLOCK,
) -> dict[str, Array]:
    """The arrays that `work` gives for each block of `size` draws, joined along their last axis."""
    if not 1 <= draws <= MAX_DRAWS or seed < 0:
        message = f"give from 1 to {MAX_DRAWS:,} draws, and a seed of 0 or more."
        raise InputError(Problem("-n" if seed >= 0 else "--seed", message))
    # Once glibc has freed a large array it keeps smaller ones for reuse, where it would
    # otherwise hand each block's arrays back to the kernel and fault them in again.
    np.empty(30_000_000, dtype=np.uint8)
    first = work(stream(seed, 0))
    summaries = 3 * MOST_THREADS  # a derived output and two working arrays, in each thread
    memory.require_room(draws, summaries + sum(each[..., 0].size for each in first.values()))
    joined = {key: np.empty((*each.shape[:-1], draws), each.dtype) for key, each in first.items()}

    def store(block: int) -> None:
        start = block * size
        for key, values in (work(stream(seed, block)) if block else first).items():
            joined[key][..., start : start + size] = values[..., : draws - start]
        if progress:
            progress(min(start + size, draws), draws)

    in_parallel(store, range(-(-draws // size)))
    return joined


def cautions(sampler: Sampler, arrays: Mapping[str, Array]) -> Iterator[str]:
    """Judges what `run` gave, and gives the warnings owed by any result that rests on it."""
    if REDRAWS not in arrays:
        return
    sampler.judge_run()
    yield from sampler.cautions
    draws, redrawn = arrays[REDRAWS].size, int(arrays[REDRAWS].sum())
    if draws < FEW_DRAWS:
        yield f"{draws} draws are too few for steady results. Use {FEW_DRAWS} or more."
    if redrawn > MANY_REDRAWN * (draws + redrawn):
        yield (
            f"{redrawn / (draws + redrawn):.0%} of the draws were impossible and were drawn again, "
            "which shifts the inputs from their stated distributions."
        )
