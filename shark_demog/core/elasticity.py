"""How λ answers to each vital rate, for a census just before breeding.

The classes are ages x = 1 to the oldest. Fertility is the matrix's first row, so it includes
survival through age 0. With w(x) = l·m·e^(−rx), the elasticity to fertility at x is w(x)/Ā, and
that to survival from x to x + 1 is the sum of those at later ages (Hamilton 1966).
In a plus group, survival is that of staying in it.
"""

import numpy as np

from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_history import LifeHistory


@quietly
def to_fertility_by_age(life: LifeHistory, r: Array) -> Array:
    """A row for each age from 0, which is all zeros."""
    births = life.lumped(np.exp(np.log(life.maternity) - life.ages * r), r)
    return births / (life.ages[:, 0] @ births + _to_staying(life, r, births))


def _to_staying(life: LifeHistory, r: Array, to_fertility: Array) -> Array | float:
    if not life.tail:
        return 0
    last = life.at_oldest(to_fertility)
    return np.where(last > 0, last / np.expm1(life.tail.mortality + r), 0)


def to_survival_by_age(life: LifeHistory, r: Array, to_fertility: Array) -> Array:
    later = np.zeros_like(to_fertility)
    later[:-1] = np.cumsum(to_fertility[:0:-1], axis=0)[::-1]
    return later + (life.ages == life.oldest) * _to_staying(life, r, to_fertility)


def by_stage(life: LifeHistory, r: Array, to_fertility: Array) -> dict[str, Array]:
    """Three elasticities that sum to 1. Adults begin at the first breeding class.

    A birth at age x follows x − 1 survivals in the matrix, as a juvenile and then as an adult.
    """
    adult_years = np.maximum(life.ages - life.first_breeding_class, 0)
    juvenile_years = life.ages - 1 - adult_years
    return {
        "fertility": to_fertility.sum(axis=0),
        "juvenile_survival": (to_fertility * juvenile_years).sum(axis=0),
        "adult_survival": (to_fertility * adult_years).sum(axis=0)
        + _to_staying(life, r, to_fertility),
    }


def stable_age(life: LifeHistory, r: float) -> Array:
    """The share of females in each class, for one life history."""
    mortality = life.by_age(life.mortality)[:, 0]
    log_numbers = -np.cumsum(mortality[:-1] + r)
    numbers = np.exp(log_numbers - log_numbers.max())
    if life.plus_group:  # one that is past breeding, and outlasts the rest, comes to hold all
        numbers[-1] /= max(-np.expm1(-mortality[-1] - r), 1e-300)
    return numbers / numbers.sum()


def reproductive_value(life: LifeHistory, r: float) -> Array:
    """Each class's value beside that of age 1, for one life history."""
    survival, fecundity = life.survival[:, 0], life.lumped(life.fecundity, r)[:, 0]
    value = np.zeros(len(survival) + 1)
    for age in range(len(survival) - 1, 0, -1):
        value[age] = (fecundity[age] + survival[age] * value[age + 1]) * np.exp(-r)
    return value[1:-1] / value[1]
