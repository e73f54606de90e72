"""Stock Synthesis's forecast at fixed catches, for one area and one season, with its slopes.

Fish are in groups (SS3's morphs: a sex, growth pattern, platoon and settlement) and ages. Several
catch levels run at once, and for each of them several cases. The first case is the stock as it was
estimated. The others differ from it by tiny nudges, so one step of Newton's method from the first
case's F gives theirs.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.core.projection import caught, solve_catch
from shark_demog.core.recruitment import Curve

HIGHEST_HARVEST_RATE = 0.95  # of any age, under Pope's approximation
PASSES = 4  # of a year whose recruits change its own spawning output

FUnits = Literal["biomass", "numbers", "sum", "z_minus_m", "z_minus_m_unweighted"]


class Biology(NamedTuple):
    """One year's schedules, each by group and age."""

    mortality: Array
    fecundity: Array  # 0 for males
    weight: Array  # on 1 January
    selectivity: Array  # by fleet too: the share of F that kills
    catch_weight: Array  # by fleet too: selectivity times weight


class AnnualF(NamedTuple):
    """How the fleets' F is summed up as one number a year."""

    units: FUnits
    ages: slice  # of Z − M
    summary_age: int  # the first age in the denominator of an exploitation rate
    counted: Array  # by fleet: 1 if its catch is in the total, which some bycatch is not


class Population(NamedTuple):
    numbers: Array  # (group, age) on 1 January of the first year
    biology: Sequence[Biology]  # by year; the last one holds from then on
    entry: Array  # (group): the numbers at age 0 on 1 January for each recruit
    settled: Array  # (group, age): 0 for fish that have yet to recruit, otherwise 1
    in_numbers: Array  # by fleet: 1 if its catch is in numbers, 0 if in weight
    spawning_time: float  # as a share of the year
    pope: bool  # whether all catch is taken at mid-year
    curve: Curve
    annual_f: AnnualF
    # Whether the cases' deaths come from one proportional step in F, which falls short of the
    # catch equation at a high F. SS3's derivatives by a forecast deviation are made that way.
    one_step: bool = False


class Nudges(NamedTuple):
    """Changes to the inputs, with the case first. All but the curve's shape are of logarithms."""

    numbers: Array  # (case, group, age)
    mortality: Array  # (case, group, age)
    curve: Array  # (case, 4): R0, S0 and two parameters of shape
    fecundity: Array
    weight: Array
    recruits: Array  # (case, year)
    catch: Array  # (case, year)

    @classmethod
    def none(cls, population: Population, years: int, cases: int = 1) -> "Nudges":
        cells = population.numbers.shape
        shapes = (cells, cells, (4,), (), (), (years,), (years,))
        return cls(*(np.zeros((cases, *shape)) for shape in shapes))


class Paths(NamedTuple):
    """Each is by year, catch level and case."""

    spawning: Array
    f: Array  # in the units of `AnnualF`
    recruits: Array
    tonnes: Array
    highest_f: Array  # of any fleet, or infinite where a catch was not taken


class _Fished(NamedTuple):
    f: Array  # (level, case, fleet)
    z: Array  # (level, case, group, age)
    exposed: Array  # the numbers that a fleet's F and selectivity multiply to give its catch
    supplied: Array  # (level)


def forecast(
    population: Population, factors: Array, catches: Array, nudges: Nudges | None = None
) -> Paths:
    """`factors` multiplies each year's recruits. `catches` is by year, level and fleet."""
    years, levels, _ = catches.shape
    nudges = nudges or Nudges.none(population, years)
    numbers = np.tile(population.numbers * np.exp(nudges.numbers), (levels, 1, 1, 1))
    fecundity, weight = np.exp(nudges.fecundity), np.exp(nudges.weight)
    # Heavier fish give the same tonnes for fewer deaths.
    catch_scale = np.where(population.in_numbers, 1, 1 / weight[:, np.newaxis])
    mortality_scale = np.exp(nudges.mortality)
    start, found = np.zeros(1), []
    for year, catch in enumerate(catches):
        biology = population.biology[min(year, len(population.biology) - 1)]
        mortality = biology.mortality * mortality_scale
        wanted = catch[:, np.newaxis] * catch_scale * np.exp(nudges.catch[:, year, np.newaxis])
        factor = factors[year] * np.exp(nudges.recruits[:, year])
        fished = None
        for _ in range(_passes(population, biology)):
            alive = numbers
            if population.spawning_time:
                alive = numbers * np.exp(
                    -population.spawning_time * (fished.z if fished else mortality)
                )
            spawning = _total(alive, biology.fecundity) * fecundity
            recruits = population.curve.recruits(spawning, factor, nudges.curve)
            numbers[..., 0] = recruits[..., np.newaxis] * population.entry
            if population.spawning_time:
                fished = _fish(population, biology, mortality, numbers, wanted, start)
        fished = fished or _fish(population, biology, mortality, numbers, wanted, start)
        start = np.minimum(fished.f[:, 0], 0.5)
        tonnes = _dead(population, fished, biology.catch_weight)
        found.append(
            (
                spawning,
                _annual_f(population, biology, mortality, numbers, fished),
                recruits,
                tonnes * weight,
                np.where(fished.supplied[:, np.newaxis], fished.f.max(axis=-1), np.inf),
            )
        )
        numbers = _aged(numbers * np.exp(-fished.z))
    return Paths(*np.array(found).swapaxes(0, 1))


def _passes(population: Population, biology: Biology) -> int:
    return PASSES if population.spawning_time or biology.fecundity[:, 0].any() else 1


def _aged(survivors: Array) -> Array:
    numbers = np.zeros_like(survivors)
    numbers[..., 1:] = survivors[..., :-1]
    numbers[..., -1] += survivors[..., -1]
    return numbers


def _total(numbers: Array, worth: Array) -> Array:
    """The sum over groups and ages, for each fleet if `worth` is by fleet."""
    return np.tensordot(numbers, worth, ([-2, -1], [-2, -1]))


def _dead(population: Population, fished: _Fished, worth: Array) -> Array:
    return (fished.f * _total(fished.exposed, worth)) @ population.annual_f.counted


def _fish(
    population: Population,
    biology: Biology,
    mortality: Array,
    numbers: Array,
    wanted: Array,
    start: Array,
) -> _Fished:
    selectivity = biology.selectivity
    in_numbers = population.in_numbers[:, np.newaxis, np.newaxis]
    yields = np.where(in_numbers, selectivity, biology.catch_weight)
    if population.pope:
        exposed = numbers * np.exp(-mortality / 2)
        f = wanted / np.maximum(_total(exposed, yields), 1e-200)
        taken = np.tensordot(f, selectivity, 1)
        z = mortality - np.log1p(-np.minimum(taken, HIGHEST_HARVEST_RATE))
        return _Fished(f, z, exposed, taken[:, 0].max(axis=(1, 2)) < HIGHEST_HARVEST_RATE)
    first, supplied = solve_catch(
        numbers[:, 0], mortality[0], selectivity, yields, wanted[:, 0], start
    )
    f = first[:, np.newaxis]
    z = mortality + np.tensordot(f, selectivity, 1)
    exposed = caught(numbers, z)
    if len(mortality) > 1 and population.one_step:
        f = wanted / np.maximum(_total(exposed, yields), 1e-200)
        z = mortality + np.tensordot(f, selectivity, 1)
        exposed = caught(numbers, z)
        f = wanted / np.maximum(_total(exposed, yields), 1e-200)
    elif len(mortality) > 1:
        available = _total(exposed, yields)
        slope = (numbers[:, :1] - exposed[:, :1] * (1 + z[:, :1])) / z[:, :1]  # of exposed, in z
        jacobian = first[:, :, np.newaxis] * _total(yields * slope, selectivity)
        jacobian += np.eye(len(yields)) * np.maximum(available[:, :1], 1e-200)
        f = f + np.linalg.solve(jacobian, (wanted - f * available).swapaxes(1, 2)).swapaxes(1, 2)
        z = mortality + np.tensordot(f, selectivity, 1)
        exposed = caught(numbers, z)
    return _Fished(f, z, exposed, supplied)


def _annual_f(
    population: Population, biology: Biology, mortality: Array, numbers: Array, fished: _Fished
) -> Array:
    units, ages, summary_age, _ = population.annual_f
    if units == "sum":
        return fished.f.sum(axis=-1)
    if units in ("biomass", "numbers"):
        by_weight = units == "biomass"
        dead = _dead(population, fished, biology.catch_weight if by_weight else biology.selectivity)
        worth = (biology.weight if by_weight else 1) * population.settled
        return dead / _total(numbers[..., summary_age:], worth[:, summary_age:])
    unfished, survivors = (
        (numbers[..., ages] * np.exp(-z[..., ages])).sum(axis=-2) for z in (mortality, fished.z)
    )
    if units == "z_minus_m":
        return np.log(unfished.sum(axis=-1) / survivors.sum(axis=-1))
    return np.log(unfished / survivors).mean(axis=-1)
