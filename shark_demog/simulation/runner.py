"""Running a simulation a block of draws at a time, on every core.

Each block has its own random stream and is always drawn whole. So a seed gives the same draws
on any number of cores, and a longer run begins with the draws of a shorter one.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from shark_demog.core.arrays import Array, quietly
from shark_demog.errors import InputError, Problem
from shark_demog.simulation import memory
from shark_demog.simulation.sampler import Causes, Sample, Sampler
from shark_demog.simulation.threads import MOST_THREADS, in_parallel
from shark_demog.stock import uncertainty
from shark_demog.stock.schema.settings import MAX_DRAWS

BLOCK = 8192  # part of what a seed means: changing it changes every draw
DEFAULT_SEED = 1
PROBE_DRAWS = 1000  # enough to show whether a change has any effect
FEW_DRAWS = 1000
MANY_REDRAWN = 0.05

Progress = Callable[[int, int], None]  # told the work done so far, and the total
Question = Callable[[Sample], Mapping[Any, Array]]  # arrays whose last axis is the draw


class Draws(NamedTuple):
    """A question's answers for every draw, and the warnings owed by whatever rests on them."""

    arrays: dict[Any, Array]
    size: int
    redrawn: int = 0
    warnings: tuple[str, ...] = ()
    declined: float | None = None  # the share that `keep: growing` drew again


NO_DRAWS = Draws({}, 0)


@quietly
def run_draws(
    sampler: Sampler,
    question: Question,
    draws: int | None,
    seed: int,
    progress: Progress | None = None,
    block_size: int = BLOCK,
) -> Draws:
    """The one way to draw. `draws` is the stock's own number unless it is given."""
    count = sampler.spec.simulation.draws if draws is None else draws
    if not 1 <= count <= MAX_DRAWS or seed < 0:
        message = f"give from 1 to {MAX_DRAWS:,} draws, and a seed of 0 or more."
        raise InputError(Problem("-n" if seed >= 0 else "--seed", message))
    # Once glibc has freed a large array it keeps smaller ones for reuse, where it would
    # otherwise hand each block's arrays back to the kernel and fault them in again.
    np.empty(30_000_000, dtype=np.uint8)
    tallies: list[tuple[int, Causes]] = []
    declines: list[tuple[int, int]] = []  # in each whole block, and among its draws that are used

    def answer(block: int) -> Mapping[Any, Array]:
        sample = sampler.sample(np.random.Generator(np.random.SFC64([seed, block])), block_size)
        used = slice(count - block * block_size)
        tallies.append((int(sample.redraws[used].sum()), sample.causes))
        if sample.declined is not None:
            declines.append((int(sample.declined.sum()), int(sample.declined[used].sum())))
        return question(sample)

    first = answer(0)
    summaries = 3 * MOST_THREADS  # a derived output and two working arrays, in each thread
    memory.require_room(count, summaries + sum(each[..., 0].size for each in first.values()))
    joined = {key: np.empty((*each.shape[:-1], count), each.dtype) for key, each in first.items()}

    def store(block: int) -> None:
        start = block * block_size
        for key, values in (answer(block) if block else first).items():
            joined[key][..., start : start + block_size] = values[..., : count - start]
        if progress:
            progress(min(start + block_size, count), count)

    in_parallel(store, range(-(-count // block_size)))
    sampler.judge(len(tallies) * block_size, sum((causes for _, causes in tallies), Causes()))
    redrawn = sum(attempts for attempts, _ in tallies)
    declined = None
    if declines:
        sampler.judge_growth(1 - sum(every for every, _ in declines) / (len(declines) * block_size))
        declined = sum(used for _, used in declines) / count
    return Draws(joined, count, redrawn, tuple(_warnings(sampler, count, redrawn)), declined)


def _warnings(sampler: Sampler, draws: int, redrawn: int) -> Iterator[str]:
    yield from uncertainty.surprises(sampler.spec, sampler.drawn)
    if draws < FEW_DRAWS:
        yield f"{draws} draws are too few for steady results. Use {FEW_DRAWS} or more."
    if redrawn > MANY_REDRAWN * (draws + redrawn):
        yield (
            f"{redrawn / (draws + redrawn):.0%} of the draws were impossible and were drawn again, "
            "which shifts the inputs from their stated distributions."
        )
