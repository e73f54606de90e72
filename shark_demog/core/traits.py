"""What an estimator of natural mortality may read."""

from dataclasses import dataclass, fields

import numpy as np

from shark_demog.core.arrays import WIDE, Array, cached, of_draws, reusing
from shark_demog.core.growth import Growth, Weight


@dataclass(frozen=True)
class Traits:
    """Lengths are in cm, weights in grams, ages in years. What a stock lacks is NaN."""

    ages: Array
    growth: Growth
    weight: Weight
    tmax: Array
    tmat: Array
    temperature: Array
    gsi: Array
    given_rate: Array  # a row for each age from 0; the last row holds from there on
    given_age0_survival: Array | None
    is_rough: bool = False  # whether M and survival by age may be good to only seven digits

    def of_draws(self, draws: Array) -> "Traits":
        return Traits(*(of_draws(getattr(self, each.name), draws) for each in fields(self)))

    @property
    def k(self) -> Array:
        return self.growth.k

    @property
    def linf(self) -> Array:
        return self.growth.linf

    @property
    def t0(self) -> Array:
        return self.growth.t0

    @cached
    def length(self) -> Array:
        return self.growth.length(self.ages)

    @property
    def log_weight(self) -> Array:
        return self.weight.log(self.length)

    def allometry(self, a: float, b: float) -> Array:
        """a·W^b."""
        weight, length = self.weight, self.weight.scale(self.growth.length(self.ages))
        at_linf = a * np.exp(b * weight.log(self.linf))
        return self._power(at_linf, length, weight.scale(self.linf), weight.b * b)

    def of_relative_length(self, a: Array, b: float) -> Array:
        """a·(L/L∞)^b."""
        return self._power(a, self.growth.length(self.ages), self.linf, b)

    def _power(self, a: Array, length: Array, largest: Array, b: Array | float) -> Array:
        """a·(length/largest)^b, over `length`. The ratio's logarithm is small, and so its error."""
        kind = self.precision(length)
        share = np.divide(length, largest, dtype=kind)
        share = reusing(np.multiply, np.log(share, out=share), np.asarray(b, dtype=kind))
        fits = np.broadcast(share, a).shape == length.shape
        return np.multiply(np.exp(share, out=share), a, out=length if fits else None)

    def precision(self, by_age: Array) -> type[np.floating]:
        """For logarithms and exponentials, which take a third of the time in single precision."""
        return (
            np.float32
            if self.is_rough and by_age.ndim == 2 and by_age.shape[1] >= WIDE
            else np.float64
        )
