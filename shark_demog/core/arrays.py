"""The shapes that every formula shares.

A parameter has one value for each draw, or a single value for them all. Ages are a column, so
anything by age has a row for each age and broadcasts over the draws.
"""

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

# numpy's stubs type much arithmetic as Any. The union accepts that, and still checks each use.
Array: TypeAlias = NDArray[Any] | Any
Precision: TypeAlias = type[np.floating]
T = TypeVar("T")

SINGLE, DOUBLE = np.float32, np.float64
WIDE = 256  # draws, from which a numpy call for each few ages repays its overhead
SAFE_EXPONENT = 700  # e to this power, and its inverse, are still normal floats
SAFE_IN_SINGLE = 70  # e to this power, times the least normal single, is below 1e-7

# Impossible draws are computed with the rest and found afterwards, so entry points that meet
# them silence numpy's floating-point warnings.
quietly = np.errstate(all="ignore")


class cached(Generic[T]):
    """functools.cached_property without the lock that makes threads queue on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value


def reusing(operation: np.ufunc, scratch: Array, other: Array | float) -> Array:
    """operation(scratch, other), written over `scratch` unless the result is larger than it.

    Working in place keeps a block in the cache, and is two or three times quicker.
    """
    if np.broadcast(scratch, other).shape != scratch.shape:
        return operation(scratch, other)
    return operation(scratch, in_precision_of(scratch, other), out=scratch)


def affine(scratch: Array, slope: Array | float, intercept: Array | float) -> Array:
    """slope·scratch + intercept, reusing `scratch`."""
    return reusing(np.add, reusing(np.multiply, scratch, slope), intercept)


def _doublings(result: Array, ratio: Array) -> Iterator[tuple[Array, Array, Array]]:
    """The rows that are done, as many that follow them, and the ratio between the two.

    The ratio is squared in double precision, so that rounding does not build up with age.
    """
    done = 1
    while done < len(result):
        more = min(done, len(result) - done)
        yield result[:more], result[done : done + more], ratio
        done += more
        if done < len(result):
            ratio = ratio * ratio


def geometric(first: Array | float, ratio: Array, count: int, kind: Precision = DOUBLE) -> Array:
    """first·ratio^0 to first·ratio^(count − 1) as rows."""
    result = np.empty((count, np.broadcast(first, ratio).size), kind)
    result[0] = first
    for earlier, later, factor in _doublings(result, ratio):
        np.multiply(earlier, in_precision_of(result, factor), out=later)
    return result


def towards_one(first: Array, ratio: Array, count: int, kind: Precision) -> Array:
    """Rows from `first` whose gap to 1 is a geometric series. Small ones lose no digits."""
    result = np.empty((count, np.broadcast(first, ratio).size), kind)
    result[0] = first
    for earlier, later, factor in _doublings(result, ratio):
        np.multiply(earlier, in_precision_of(result, factor), out=later)
        later += in_precision_of(result, 1 - factor)
    return result


def suits_series(z: Array, *parameters: Array | float) -> bool:
    """Whether the block is wide, and `z` the whole ages from 0."""
    is_wide = np.broadcast(*parameters).size >= WIDE
    return is_wide and np.array_equal(z, np.arange(len(z))[:, np.newaxis])


def exponential(
    slope: Array, intercept: Array | float, z: Array, kind: Precision = DOUBLE
) -> Array:
    """e^(slope·z + intercept) as a new array. In single precision, values below 1e-7 may be 0.

    Over the ages from 0 that is a geometric series, which needs two exponentials for each draw
    and not one for each age. Without AVX-512, numpy's exp costs twenty times a product.
    """
    if suits_series(z, slope, intercept):
        if kind is SINGLE and slope.max() < 0 and np.max(intercept) < SAFE_IN_SINGLE:
            return geometric(np.exp(intercept), np.exp(slope), len(z), SINGLE)
        if np.all(np.abs(slope) * len(z) + np.abs(intercept) < SAFE_EXPONENT):
            return geometric(np.exp(intercept), np.exp(slope), len(z))
    result = reusing(np.add, slope * z, intercept)
    return np.exp(result, out=result)


def in_precision_of(by_age: Array, values: Array | float) -> Array:
    """Values that will not turn a schedule in single precision back into double."""
    return np.asarray(values, dtype=by_age.dtype)


def round_half_up(value: Array) -> Array:
    """Rounding as the papers do it. The nudge keeps a sum such as 6.1 + 0.4 from falling short."""
    return np.floor(value + (0.5 + 1e-9))


def at_age(by_age: Array, age: Array) -> Array:
    """Each draw's value at its own whole age, or at the nearest age that there is."""
    row = np.clip(np.nan_to_num(age), 0, len(by_age) - 1).astype(np.intp)
    return np.take_along_axis(by_age, row[np.newaxis], axis=0)[0]


def of_draws(parameters: Any, draws: Array) -> Any:
    """The same parameters, or named tuples of them, for some of the draws."""
    if isinstance(parameters, tuple):
        return type(parameters)(*(of_draws(each, draws) for each in parameters))
    varies = isinstance(parameters, np.ndarray) and parameters.ndim and parameters.shape[-1] > 1
    return parameters.take(draws, axis=-1) if varies else parameters


def running(operation: np.ufunc, start: float, by_age: Array) -> Array:
    """The sum or product of all earlier ages, beginning with `start` at age 0."""
    result = np.empty(by_age.shape, np.result_type(by_age, SINGLE))
    result[0] = start
    if by_age.shape[1] < WIDE:
        operation.accumulate(by_age[:-1], axis=0, out=result[1:])
    else:  # numpy accumulates one column at a time, which is several times slower
        for previous, value, row in zip(result, by_age, result[1:], strict=False):
            operation(previous, value, out=row)
    return result
