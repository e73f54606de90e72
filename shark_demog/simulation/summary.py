"""Draws as medians and intervals."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array

LIMITS = (0.025, 0.975)
UPPER_SCORE = 1.959964  # the standard normal's 97.5th percentile
PILOT = 16_384  # draws
PART = 65_536  # draws that are read at a time, which the processor's cache can hold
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


class _Window:
    """The draws near a quantile, whose place a sorted sample shows. Only they need sorting.

    numpy's own selection is slower than a full sort, and far slower where many draws are tied.
    """

    def __init__(self, pilot: Array, share: float) -> None:
        margin = 4 * math.sqrt(share * (1 - share) / len(pilot))  # four standard errors
        self.low, self.high = (quantile(pilot, share + side * margin) for side in (-1, 1))
        self.share, self.below, self.parts = share, 0, list[Array]()

    def add(self, draws: Array) -> None:
        is_below = draws < self.low
        self.below += int(np.count_nonzero(is_below))
        self.parts.append(draws.compress((draws <= self.high) ^ is_below))

    def quantile(self, count: int) -> float | None:
        """The exact quantile of the `count` draws, unless the sample misled."""
        near = np.sort(np.concatenate(self.parts))
        position = self.share * (count - 1) - self.below
        return _at(near, position) if 0 <= position <= len(near) - 1 else None


class Moments:
    """Sums taken about `near_mean`, or the first draw, so that equal values have an SD of 0."""

    def __init__(self, near_mean: float = math.nan) -> None:
        self.near_mean, self.count, self.sum, self.squares = near_mean, 0, 0.0, 0.0

    def add(self, draws: Array) -> None:
        if math.isnan(self.near_mean) and len(draws):
            self.near_mean = float(draws[0])
        shifted = np.subtract(draws, self.near_mean, dtype=float)
        self.count += len(shifted)
        self.sum += float(shifted.sum())
        self.squares += float(np.einsum("i,i", shifted, shifted))

    def mean_and_sd(self) -> tuple[float, float]:
        shift = self.sum / self.count
        squares = max(self.squares - self.count * shift * shift, 0)
        return self.near_mean + shift, math.sqrt(squares / max(self.count - 1, 1))


def parts(count: int) -> list[slice]:
    return [slice(start, start + PART) for start in range(0, count, PART)]


def summarise(draws: Array) -> Summary:
    """A draw may be infinite. A statistic that it makes infinite is None."""
    return summarise_in_parts(draws.__getitem__, len(draws))


def summarise_in_parts(draws_in: Callable[[slice], Array], count: int) -> Summary:
    """For draws that are worked out as they are asked for, and never held all at once."""
    statistics = _statistics(draws_in, count, (0.5, *LIMITS))
    return Summary(*(each if math.isfinite(each) else None for each in statistics))


def median_and_range(draws: Array) -> tuple[float, float, float]:
    median = _statistics(draws.__getitem__, len(draws), [0.5], moments=False)[0]
    return median, float(draws.min()), float(draws.max())


def _statistics(
    draws_in: Callable[[slice], Array], count: int, shares: Sequence[float], moments: bool = True
) -> list[float]:
    """The quantiles, and then the mean and the SD."""
    pilot = np.sort(draws_in(slice(max(PILOT, count // 32))))
    windows = [_Window(pilot, share) for share in shares if len(pilot) < count]
    spread = [Moments(quantile(pilot, 0.5))] if moments else []
    for part in map(draws_in, parts(count)):
        for window in windows:
            window.add(part)
        for each in spread:
            each.add(part)
    found = [q for window in windows if (q := window.quantile(count)) is not None]
    if len(found) < len(shares):
        ordered = np.sort(draws_in(slice(count))) if windows else pilot
        found = [quantile(ordered, share) for share in shares]
    return found + [statistic for each in spread for statistic in each.mean_and_sd()]


def has_long_tail(summary: Summary) -> bool:
    """Whether the SD is well above that of a normal with the same 95% interval."""
    if summary.sd is None or summary.lower is None or summary.upper is None:
        return False
    return 2 * UPPER_SCORE * summary.sd > LONG_TAIL * (summary.upper - summary.lower) > 0
