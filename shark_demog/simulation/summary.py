"""Draws as medians and intervals."""

import math
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array

LIMITS = (0.025, 0.975)
UPPER_SCORE = 1.959964  # the standard normal's 97.5th percentile
PILOT = 16_384  # draws
LONG_TAIL = 1.25  # a uniform gives 1.19, and a normal 1


class Summary(NamedTuple):
    """The median, the 2.5th and 97.5th percentiles, the mean and the SD."""

    median: float | None
    lower: float | None
    upper: float | None
    mean: float | None
    sd: float | None


UNDEFINED = Summary(None, None, None, None, None)


def quantile(ordered: Array, share: float) -> float:
    """numpy's default quantile, from values that are already sorted."""
    return _at(ordered, share * (len(ordered) - 1))


def _at(ordered: Array, position: float) -> float:
    below, above = float(ordered[math.floor(position)]), float(ordered[math.ceil(position)])
    return below if below == above else below + (above - below) * (position % 1)


def _guided_quantile(draws: Array, pilot: Array, share: float) -> float:
    """The exact quantile. A sorted sample shows where it lies, so only draws near it are sorted.

    numpy's own selection is slower than a full sort, and far slower where many draws are tied.
    """
    if len(pilot) == len(draws):
        return quantile(pilot, share)
    margin = 4 * math.sqrt(share * (1 - share) / PILOT)  # four standard errors
    below = draws < quantile(pilot, share - margin)
    near = draws.compress((draws <= quantile(pilot, share + margin)) & ~below)
    near.sort()
    position = share * (len(draws) - 1) - int(np.count_nonzero(below))
    if 0 <= position <= len(near) - 1:
        return _at(near, position)
    return quantile(np.sort(draws), share)


def summarise(draws: Array) -> Summary:
    """A draw may be infinite. A statistic that it makes infinite is None."""
    pilot = np.sort(draws[:PILOT])
    statistics = [_guided_quantile(draws, pilot, share) for share in (0.5, *LIMITS)]
    statistics += mean_and_sd(draws, statistics[0])
    return Summary(*(each if math.isfinite(each) else None for each in statistics))


def median_and_range(draws: Array) -> tuple[float, float, float]:
    median = _guided_quantile(draws, np.sort(draws[:PILOT]), 0.5)
    return median, float(draws.min()), float(draws.max())


def mean_and_sd(draws: Array, near_mean: float) -> tuple[float, float]:
    """Shifting first makes the SD of equal values exactly 0."""
    scratch = np.subtract(draws, near_mean, dtype=float)
    shift = float(scratch.mean())
    squares = float(np.einsum("i,i", scratch, scratch)) - len(scratch) * shift * shift
    return near_mean + shift, math.sqrt(max(squares, 0) / max(len(scratch) - 1, 1))


def has_long_tail(summary: Summary) -> bool:
    """Whether the SD is well above that of a normal with the same 95% interval."""
    if summary.sd is None or summary.lower is None or summary.upper is None:
        return False
    return 2 * UPPER_SCORE * summary.sd > LONG_TAIL * (summary.upper - summary.lower) > 0
