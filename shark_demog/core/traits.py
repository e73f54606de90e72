"""What an estimator of natural mortality may read."""

from dataclasses import dataclass, fields

import numpy as np

from shark_demog.core.arrays import (
    DOUBLE,
    SINGLE,
    WIDE,
    Array,
    Precision,
    cached,
    of_draws,
    reusing,
)
from shark_demog.core.growth import Growth, Scale, Weight
from shark_demog.core.powers import power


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
    is_rough: bool = False  # whether schedules by age may be good to only seven digits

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
        at_linf = a * np.exp(b * self.weight.log(self.linf))
        return self._power(at_linf, self.weight.b * b, self.weight.scale)

    def of_relative_length(self, a: Array, b: float) -> Array:
        """a·(L/L∞)^b."""
        return self._power(a, b, Scale())

    def _power(self, a: Array, b: Array | float, scale: Scale) -> Array:
        """a·(L/L∞)^b. The ratio's logarithm is small, and so is its error."""
        draws = np.broadcast(a, b, self.linf, self.k, self.growth.l0).size
        share = self.growth.relative_length(self.ages, scale, self.precision(draws))
        return reusing(np.multiply, power(share, b), a)

    def precision(self, draws: int = WIDE) -> Precision:
        """For a schedule that differs among so many draws. Single takes under half the time."""
        return SINGLE if self.is_rough and draws >= WIDE else DOUBLE
