"""A run's females as one life table: all morphs together, with the biology that it ends on."""

from typing import NamedTuple

import numpy as np

from shark_demog.core import euler_lotka
from shark_demog.core.arrays import Array, quietly
from shark_demog.formats.ss3 import schedules
from shark_demog.formats.ss3.model import Model


class Females(NamedTuple):
    """By age from 0, with a plus group. These are the schedules that a projection ends with."""

    mortality: Array
    # Of one female, in the run's units. It allows for the deaths between 1 January and spawning,
    # and for recruits that settle later, so that survivorship can follow M from 1 January of age 0.
    spawning: Array
    share: float  # of the recruits that spawn: 1 where one sex stands for both
    weight: Array  # kg on 1 January
    selectivity: Array | None  # of all fleets in the last year that had a catch, at most 1
    newborns: float  # the spawning output for each recruit at age 0, which is left out

    @property
    def _by_recruit(self) -> Array:
        return _survivorship(self.mortality) * self.spawning * self.share

    @property
    def per_recruit(self) -> float:
        """φ0, the spawning output of one recruit's lifetime with no fishing."""
        return float(_lumped(self._by_recruit, self.mortality).sum())

    def growth(self, survival: float = 1) -> euler_lotka.Solution:
        """The life table's solution, where one unit of spawning output gives so many recruits."""
        maternity = survival * self._by_recruit[:, np.newaxis]
        last = np.full(1, len(maternity) - 1.0)
        return euler_lotka.solve(
            maternity, euler_lotka.Tail(maternity[-1], last, self.mortality[-1:])
        )

    @property
    def generation_time(self) -> float:
        """μ1, the mean age of a cohort's spawning, whatever the stock-recruit curve."""
        return float(self.growth().cohort_generation_time[0])


def _survivorship(mortality: Array) -> Array:
    return np.exp(-np.insert(np.cumsum(mortality[..., :-1], axis=-1), 0, 0, axis=-1))


def _lumped(by_age: Array, mortality: Array) -> Array:
    """With the last age summed over the years in the plus group."""
    years = np.ones_like(mortality)
    years[..., -1] = -1 / np.expm1(-mortality[..., -1])
    return by_age * years


def _unfished(model: Model) -> Array:
    """Numbers for each recruit, by group and age on 1 January."""
    entry, mortality = model.population.entry, model.population.biology[-1].mortality
    return _lumped(entry[:, np.newaxis] * _survivorship(mortality), mortality)


def mean(model: Model, by_group: Array) -> Array:
    """By age, over the female morphs in their unfished numbers."""
    is_female = [group.sex == "1" for group in model.groups]
    return np.average(by_group[is_female], axis=0, weights=_unfished(model)[is_female] + 1e-300)


@quietly
def of(model: Model) -> Females:
    population, biology = model.population, model.population.biology[-1]
    # The projection has no M before the fish settle, but the run states one.
    stated = schedules.mortality(model.report, model.groups, [model.first_year])[0]
    mortality = -np.log(
        mean(model, np.exp(-np.where(population.settled, biology.mortality, stated)))
    )
    alive = _unfished(model) * np.exp(-population.spawning_time * biology.mortality)
    output = (alive * biology.fecundity).sum(axis=0)
    share = _spawning_share(model)
    spawning = np.nan_to_num(output / share / _lumped(_survivorship(mortality), mortality))
    spawning[0] = 0
    weight = mean(model, biology.weight)
    return Females(mortality, spawning, share, weight, _selectivity(model), float(output[0]))


def _spawning_share(model: Model) -> float:
    """With one sex, SS3 counts either every fish as a spawner or only the female fraction."""
    estimates = model.output.estimates
    female = next((e.value for k, e in estimates.items() if k.startswith("FracFemale")), 0.5)
    if any(group.sex != "1" for group in model.groups):
        return female
    written = schedules.end_year(model.report, "Mat*Fecund", model.groups).max()
    counted = model.last_biology.fecundity.max()
    return min((1.0, female), key=lambda share: abs(share * written - counted))


def _selectivity(model: Model) -> Array | None:
    by_year = map(model.fleet_f, reversed(model.report.years))
    f = next((each for each in by_year if each is not None and each.any()), None)
    if f is None:
        return None
    deaths = mean(model, np.tensordot(f, model.last_biology.selectivity, 1))
    return deaths / deaths.max() if deaths.any() else None
