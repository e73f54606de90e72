"""Many roots at once, by Newton's method kept inside a bracket."""

from collections.abc import Callable

import numpy as np

from shark_demog.core.arrays import Array, quietly

TOLERANCE = 1e-13
MAX_STEPS = 200


@quietly
def decreasing_root(
    function: Callable[[Array], tuple[Array, Array]],
    low: Array,
    high: Array,
    start: Array,
    tolerance: float = TOLERANCE,
) -> Array:
    """Where a decreasing function, given with its slope, is zero between `low` and `high`.

    A step that would leave the bracket, or that is not shrinking fast enough, becomes a
    bisection. An element whose bracket or function is NaN gives NaN.
    """
    low, high, x = np.broadcast_arrays(low, high, start)
    last_step = step_before = 2 * (high - low)
    done = np.zeros(x.shape, dtype=bool)
    for _ in range(MAX_STEPS):
        value, slope = function(x)
        low, high = np.where(value > 0, x, low), np.where(value < 0, x, high)
        step = -value / slope
        small = tolerance * (1 + np.abs(x))
        trusted = (x + step >= low) & (x + step <= high) & (np.abs(step) < step_before / 2)
        step = np.where(trusted | (np.abs(step) <= small), step, (low + high) / 2 - x)
        x = np.where(done, x, np.where(np.isnan(value), np.nan, x + step))
        step_before, last_step = last_step, np.abs(step)
        done = done | (last_step <= small) | np.isnan(x)
        if done.all():
            break
    return np.where(done, x, np.nan)


def with_secant(
    function: Callable[[Array], Array], first: Array
) -> Callable[[Array], tuple[Array, Array]]:
    """A function whose slope is not known, with the slope of the line from its last point."""
    last = [first, function(first)]

    def with_slope(x: Array) -> tuple[Array, Array]:
        value = function(x)
        slope = (value - last[1]) / (x - last[0])
        last[:] = x, value
        return value, slope

    return with_slope
