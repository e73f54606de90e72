"""The distributions of uncertain inputs, drawn alone or with correlations."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from shark_demog.core.arrays import Array

Family = Literal["normal", "lognormal", "uniform", "triangular"]


class Distribution(NamedTuple):
    """`value` is the mean (the mode, if triangular) and `sd` the SD before any truncation."""

    family: Family
    value: float
    sd: float = 0.0
    low: float = -math.inf
    high: float = math.inf

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        if self.family in ("uniform", "triangular"):
            return self._quantile(rng.random(size))
        return self._from_score(_truncated_normal(rng, size, *self._score_limits()))

    def from_normal(self, z: Array) -> Array:
        """The values at the same quantiles as the standard normal draws `z`."""
        if self.family in ("normal", "lognormal") and self._score_limits() == (-math.inf, math.inf):
            return self._from_score(z)
        from scipy.special import ndtr, ndtri

        if self.family in ("uniform", "triangular"):
            return self._quantile(ndtr(z))
        below, above = ndtr(self._score_limits())
        return self._from_score(ndtri(below + ndtr(z) * (above - below)))

    def _normal(self) -> tuple[float, float]:
        """The mean and SD of the normal behind this distribution."""
        if self.family == "normal":
            return self.value, self.sd
        variance = math.log1p((self.sd / self.value) ** 2)
        return math.log(self.value) - variance / 2, math.sqrt(variance)

    def _score_limits(self) -> tuple[float, float]:
        mean, sd = self._normal()
        low, high = self.low, self.high
        if self.family == "lognormal":
            low, high = math.log(low) if low > 0 else -math.inf, math.log(high)
        return (low - mean) / sd, (high - mean) / sd

    def _from_score(self, z: Array) -> Array:
        mean, sd = self._normal()
        return z * sd + mean if self.family == "normal" else np.exp(z * sd + mean)

    def _quantile(self, p: Array) -> Array:
        width = self.high - self.low
        if self.family == "uniform":
            return p * width + self.low
        rise, fall = self.value - self.low, self.high - self.value
        rising = self.low + np.sqrt(p * width * rise)
        return np.where(p * width < rise, rising, self.high - np.sqrt((1 - p) * width * fall))


class OneOf(NamedTuple):
    """One of several positions, equally likely unless they have weights."""

    options: int
    weights: Sequence[float] | None = None

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        if self.weights:
            return rng.choice(self.options, size, p=np.divide(self.weights, sum(self.weights)))
        return rng.integers(self.options, size=size)


def _truncated_normal(rng: np.random.Generator, size: int, low: float, high: float) -> Array:
    """Standard normal draws between limits, by rejection, which keeps scipy out of start-up.

    The limits include the input's own value, so a fair share of the proposals is accepted.
    """
    if (low, high) == (-math.inf, math.inf):
        return rng.standard_normal(size)
    accepted = np.empty(0)
    while len(accepted) < size:
        if high - low < 1:
            z, peak = rng.uniform(low, high, size), min(max(low, 0), high)
            keep = rng.random(size) < np.exp((peak * peak - z * z) / 2)
        else:
            z = rng.standard_normal(size)
            keep = (z >= low) & (z <= high)
        accepted = np.concatenate([accepted, z[keep]])
    return accepted[:size]


def sample(
    inputs: Sequence[Any], correlation: Array | None, rng: np.random.Generator, size: int
) -> list[Array]:
    """Correlations are by a Gaussian copula: multivariate normal, for untruncated normals."""
    if correlation is None:
        return [each.sample(rng, size) for each in inputs]
    scores = np.linalg.cholesky(correlation) @ rng.standard_normal((len(inputs), size))
    return [each.from_normal(z) for each, z in zip(inputs, scores, strict=True)]
