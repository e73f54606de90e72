"""Powers of L/L∞ by age, which are the dearest part of a draw.

At most ages that ratio is near 1, where a short polynomial gives its power to single precision.
Without AVX-512, that takes under a third of the time of a logarithm and an exponential.
"""

from functools import lru_cache

import numpy as np

from shark_demog.core.arrays import SINGLE, Array, reusing

# Within these, the polynomial's own error is below 1e-7.
WIDEST_GAP, LARGEST_EXPONENT, DEGREE = 0.25, 1.65, 6


def power(ratio: Array, exponent: Array | float) -> Array:
    """ratio^exponent, reusing `ratio`, which has a row for each age."""
    if ratio.dtype != SINGLE or np.size(exponent) > 1 or abs(exponent) > LARGEST_EXPONENT:
        return _by_logarithm(ratio, exponent)
    is_near = (ratio.min(axis=1) >= 1 - WIDEST_GAP) & (ratio.max(axis=1) <= 1)
    young = np.flatnonzero(~is_near).max(initial=-1) + 1
    _by_logarithm(ratio[:young], exponent)
    highest, *others, last = _polynomial(np.asarray(exponent).item())
    old, gap = ratio[young:], 1 - ratio[young:]
    np.multiply(gap, highest, out=old)
    for coefficient in others:
        old += coefficient
        old *= gap
    old += last
    return ratio


def _by_logarithm(ratio: Array, exponent: Array | float) -> Array:
    logarithm = reusing(np.multiply, np.log(ratio, out=ratio), exponent)
    return np.exp(logarithm, out=logarithm)


@lru_cache
def _polynomial(exponent: float) -> list[float]:
    """In the gap to 1, highest power first. It is exact at Chebyshev's nodes."""
    gaps = WIDEST_GAP * (1 + np.cos(np.pi * (np.arange(DEGREE + 1) + 0.5) / (DEGREE + 1))) / 2
    return [float(each) for each in np.linalg.solve(np.vander(gaps), (1 - gaps) ** exponent)]
