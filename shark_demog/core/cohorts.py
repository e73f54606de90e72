"""How errors in recruitment and mortality add up, cohort by cohort, to errors in numbers at age.

An error here is a small change in a logarithm. Arrays of errors have the case first, and then the
group and the age.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array

LEAST_FISHED = 0.01  # added to each cohort's summed F, so that an unfished stock has shares too


class PastYear(NamedTuple):
    """One year's estimates, with the errors that are known of it."""

    numbers: Array  # (group, age) on 1 January
    fishing: Array  # (group, age): Z less M
    recruits_error: Array
    f_error: Array | None
    spawning_error: Array | None


def fishing_at_age(numbers: Array, next_numbers: Array, mortality: Array) -> Array:
    """Z less M, from the fall in each cohort. The two oldest ages take that of the age before."""
    fall = np.log(numbers[:, :-2] / next_numbers[:, 1:-1]) - mortality[:, :-2]
    fall = np.maximum(np.nan_to_num(fall, posinf=0), 0)
    return np.pad(fall, ((0, 0), (0, 2)), "edge" if fall.size else "constant")


def mean_error(errors: Array, weights: Array) -> Array:
    """The error in a total, from the errors in its parts and the size of each part."""
    return np.tensordot(errors, weights / max(weights.sum(), 1e-300), 2)


def unfished_errors(mortality: Array, mortality_errors: Array) -> tuple[Array, Array]:
    """The survivors to each age of one recruit with no fishing, and their errors."""
    survivors = np.exp(mortality - np.cumsum(mortality, axis=-1))
    change = mortality * mortality_errors
    errors = change - np.cumsum(change, axis=-1)
    survivors[:, -1] /= -np.expm1(-mortality[:, -1])
    errors[..., -1] -= change[..., -1] / np.expm1(mortality[:, -1])
    return survivors, errors


def numbers_errors(
    errors: Array,
    years: Sequence[PastYear],
    mortality: Array,
    mortality_errors: Array,
    fecundity: Array,
    spawning_time: float,
) -> Array:
    """The errors on 1 January of the last of the years, from those of the first.

    Each cohort starts with the error in its recruitment, and loses the error in each year's Z.
    Where that of F is not known, the catch is taken to be exact. What is still unexplained of the
    error in spawning output is put down to fishing, and shared by how much each cohort was fished.
    """
    errors, fished = errors.copy(), np.zeros_like(mortality)
    found = errors
    for year in years:
        errors[..., 0] = year.recruits_error[:, np.newaxis]
        f_error = year.f_error
        if f_error is None:
            f_error = -mean_error(errors, year.numbers * year.fishing)
        z = mortality + year.fishing
        z_change = mortality * mortality_errors + np.multiply.outer(f_error, year.fishing)
        if year.spawning_error is not None:
            eggs = year.numbers * fecundity * np.exp(-spawning_time * z)
            gap = year.spawning_error - mean_error(errors - spawning_time * z_change, eggs)
            shares = fished + LEAST_FISHED
            errors += np.multiply.outer(gap, shares / mean_error(shares, eggs))
        found, left = errors, year.numbers * np.exp(-z)
        errors, fished = _aged(errors - z_change, left), _aged(fished + year.fishing, left)
    return found


def _aged(values: Array, survivors: Array) -> Array:
    """A year on. The plus group has the mean of the two ages that make it up."""
    aged = np.zeros_like(values)
    aged[..., 1:] = values[..., :-1]
    stays = survivors[:, -1] / np.maximum(survivors[:, -2:].sum(axis=1), 1e-300)
    aged[..., -1] += stays * (values[..., -1] - values[..., -2])
    return aged
