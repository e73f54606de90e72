"""A life table with Beverton-Holt recruitment, at equilibrium under a steady F.

Unfished recruitment is 1, so unfished pup production is the life table's R0.
"""

from dataclasses import dataclass

import numpy as np

from shark_demog.core import life_table
from shark_demog.core.arrays import Array, cached
from shark_demog.core.fishing import Fished
from shark_demog.core.life_table import LOWEST_STEEPNESS
from shark_demog.core.projection import HIGHEST_F
from shark_demog.core.recruitment import beverton_holt
from shark_demog.core.roots import decreasing_root, with_secant

LEAST_MORTALITY = 1e-7  # stands for an M of 0, by which Baranov's equation would divide
GRID = np.append(0, HIGHEST_F / 2.0 ** np.arange(8, -1, -1))


@dataclass(frozen=True)
class Equilibrium(Fished):
    """It keeps what does not depend on F, which the search for F_MSY reads at every step."""

    worth: Array  # of one fish in the catch, by age
    stated_steepness: Array | None = None

    @cached
    def steepness(self) -> Array:
        """Unless it is stated, each pup is a recruit when the stock is scarce."""
        own = life_table.steepness(self.unfished)
        steepness = own if self.stated_steepness is None else self.stated_steepness
        return np.maximum(steepness, LOWEST_STEEPNESS + 1e-9)

    @property
    def unfished(self) -> Array:
        return self.life.net_reproductive_rate

    @cached
    def mortality(self) -> Array:
        return self.life.by_age(np.maximum(self.life.mortality, LEAST_MORTALITY))

    @cached
    def fecundity(self) -> Array:
        return self.life.fecundity

    @cached
    def yields(self) -> Array:
        return self.selectivity * self.worth

    @cached
    def unfished_numbers(self) -> Array:
        return self.life.survivorship * self.life.alive

    def per_recruit(self, f: Array) -> Array:
        numbers = self.unfished_numbers * np.exp(-f * self.exposure)
        return self.life.lumped(numbers, f * self.last_selectivity)

    def recruits(self, spr: Array) -> Array:
        h = self.steepness
        return (4 * h * spr - (1 - h)) / ((5 * h - 1) * spr)

    def recruits_of(self, pups: Array) -> Array:
        return beverton_holt(pups, np.ones(1), self.unfished, self.steepness)

    def numbers(self, f: Array) -> Array:
        per_recruit = self.per_recruit(f)
        return per_recruit * self.recruits(self.pups(per_recruit) / self.unfished)

    def pups(self, numbers: Array) -> Array:
        return _total(numbers, self.fecundity)

    def catch(self, numbers: Array, f: Array) -> Array:
        z = self.mortality + f * self.selectivity
        return f * _total(numbers * -np.expm1(-z) / z, self.yields)

    def f_at(self, pups: Array | float) -> Array:
        """The F whose equilibrium has this pup production, or the nearest F that is allowed."""
        h = self.steepness
        per_recruit = (self.unfished * (1 - h) + (5 * h - 1) * pups) / (4 * h)
        return np.minimum(self.f_leaving(per_recruit), HIGHEST_F)

    def marginal_yield(self, f: Array) -> Array:
        """The slope of the equilibrium yield in F."""
        numbers, exposure, life = self.per_recruit(f), self.exposure, self.life
        if life.tail:
            last = self.last_selectivity
            later = last / np.expm1(life.tail.mortality + f * last)
            exposure = exposure + (life.ages == life.oldest) * later
        lost = numbers * exposure  # minus the slope of the numbers
        z = self.mortality + f * self.selectivity
        dying = -np.expm1(-z)
        time = dying / z  # the mean share of the year that a fish is there to be caught
        slope_of_time = (1 - dying - time) / z * self.selectivity
        available = _total(numbers * time, self.yields)
        slope = available + f * _total(numbers * slope_of_time - lost * time, self.yields)
        spr, h = self.pups(numbers) / self.unfished, self.steepness
        recruits_lost = (1 - h) / (5 * h - 1) * self.pups(lost) / (self.unfished * spr * spr)
        return slope * self.recruits(spr) - f * available * recruits_lost

    def f_msy(self) -> Array:
        """The F of greatest yield, which is the highest allowed where yield is still rising."""
        high = self.f_at(0.0)
        low, is_rising = np.zeros_like(high), False
        if (endures := high == HIGHEST_F).any():
            # A stock that no F wipes out can have a peak and then a second rise.
            best = np.array([self.catch(self.numbers(f), f) for f in GRID]).argmax(axis=0)
            low = np.where(endures, GRID.take(best - 1, mode="clip"), low)
            high = np.where(endures, GRID.take(best + 1, mode="clip"), high)
            is_rising = (GRID[best] == HIGHEST_F) & (self.marginal_yield(high) >= 0)
        low = np.where(is_rising, high, low)
        slope = with_secant(self.marginal_yield, 0.6 * low + 0.4 * high)
        return decreasing_root(slope, low, high, (low + high) / 2, tolerance=1e-8)

    def numbers_with(self, pups: Array) -> Array:
        """The equilibrium age structure at a pup production, scaled where no F can give it."""
        per_recruit = self.per_recruit(self.f_at(pups))
        return per_recruit * pups / self.pups(per_recruit)


def _total(by_age: Array, weights: Array) -> Array:
    return np.einsum("a...,a...->...", by_age, weights)
