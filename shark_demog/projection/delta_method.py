"""The SDs of the two ratios at any catch, from the errors in a projection's inputs.

Uncertainty is held as independent cases. Each is one SD of a source of error, and says how far
every input moves with it. A ratio's variance is the sum of its squared changes over the cases.
"""

from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.core.forecast import Nudges, Paths, Population, forecast
from shark_demog.formats.ss3.model import Model
from shark_demog.formats.ss3.recruitment import Recruitment

STEP = 1e-6  # of a case, for derivatives
CELLS_AT_ONCE = 60_000  # few enough to stay in the processor's cache
NEGLIGIBLE = 1e-6  # of the variance of the inputs


class Errors(NamedTuple):
    inputs: Nudges
    biomass: Array  # (case, year): added to the change in ln SSB, to give that of its ratio
    f: Array  # the same for ln F


def changes(population: Population, factors: Array, catches: Array, inputs: Nudges) -> Paths:
    """How far each case moves the logarithm of each result, by year, catch level and case."""
    nudges = Nudges(*(np.concatenate([np.zeros_like(a[:1]), STEP * a]) for a in inputs))
    paths = forecast(population, factors, catches, nudges)
    return Paths(*(np.nan_to_num(a[..., 1:] / a[..., :1] - 1, posinf=0) / STEP for a in paths))


def cvs(model: Model, catches: Array, errors: Errors) -> Array:
    """Of the biomass ratio and of the F ratio, each by year and catch level."""
    years, levels, _ = catches.shape
    factors, found = model.recruitment.factors(years), []
    at_once = max(1, CELLS_AT_ONCE // errors.inputs.numbers.size)
    for first in range(0, levels, at_once):
        moved = changes(
            model.population, factors, catches[:, first : first + at_once], errors.inputs
        )
        biomass = moved.spawning + errors.biomass.T[:years, np.newaxis]
        found.append(np.linalg.norm([biomass, moved.f + errors.f.T[:years, np.newaxis]], axis=-1))
    return np.concatenate(found, axis=-1)


def cvs_of_a_ladder(model: Model, catches: Array, exact: Array) -> Array:
    """The CVs that Stock Synthesis would give, whose part from future recruits is too small.

    It tunes F to a fixed catch with a secant that is flat in the forecast's deviations, so its
    derivatives by them are short of its own finite differences.
    """
    years, population = len(catches), model.population
    if population.pope or not model.recruitment.varies:
        return exact
    nothing = Errors(Nudges.none(population, years, 0), *np.zeros((2, 0, years)))
    future = with_recruitment(nothing, model.recruitment, 0)
    whole = cvs(model, catches, future)
    short = cvs(model._replace(population=population._replace(one_step=True)), catches, future)
    return np.sqrt(np.maximum(exact**2 - whole**2 + short**2, 0))


def with_recruitment(errors: Errors, recruitment: Recruitment, known_years: int) -> Errors:
    """With a case for each later year's deviation, which carries on if they are autocorrelated."""
    cases, years = errors.biomass.shape
    if not recruitment.varies or known_years >= years:
        return errors
    rho = recruitment.autocorrelation
    lags = np.arange(years) - np.arange(known_years, years)[:, np.newaxis]
    new = np.where(lags >= 0, rho ** np.abs(lags), 0) * recruitment.sigma_r * np.sqrt(1 - rho**2)

    def longer(array: Array) -> Array:
        return np.concatenate([array, np.zeros((len(new), *array.shape[1:]))])

    inputs = Nudges(*map(longer, errors.inputs))
    inputs.recruits[cases:] = new
    return Errors(inputs, longer(errors.biomass), longer(errors.f))


def with_fewer_cases(errors: Errors) -> Errors:
    """The same uncertainty in its principal components, since many cases move the inputs alike."""
    arrays = (*errors.inputs, errors.biomass, errors.f)
    table = np.hstack([each.reshape(len(each), -1) for each in arrays])
    variances, directions = np.linalg.eigh(table @ table.T)
    kept = directions[:, np.cumsum(variances) >= NEGLIGIBLE * variances.sum()].T
    *inputs, biomass, f = (np.tensordot(kept, each, 1) for each in arrays)
    return Errors(Nudges(*inputs), biomass, f)
