"""What an estimator of natural mortality may read."""

from dataclasses import dataclass

import numpy as np

from shark_demog.core.arrays import Array, affine, cached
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
        """a·W^b, worked in a single array."""
        weight = self.weight
        length = weight.scale(self.growth.length(self.ages))
        result = affine(np.log(length, out=length), weight.b * b, np.log(a) + b * np.log(weight.a))
        return np.exp(result, out=result)
