"""The life table's outputs: six come from the schedules, and the rest from those six."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from shark_demog.core import euler_lotka
from shark_demog.core.arrays import Array, quietly, reusing
from shark_demog.core.life_history import LifeHistory
from shark_demog.core.roots import decreasing_root

Alpha = Literal["r0_s0", "r0"]
InflectionTime = Literal["stable", "growth"]

LOWEST_STEEPNESS = 0.2


def mortality_outputs(life: LifeHistory) -> dict[str, Array]:
    """The outputs that need no reproduction."""
    return {"age0_survival": life.survival[0], "mean_mortality": life.mean_mortality()}


def basic_outputs(life: LifeHistory) -> dict[str, Array]:
    solution = euler_lotka.solve(life.maternity, life.tail)
    return {
        "rmax": solution.r,
        "net_reproductive_rate": solution.net_reproductive_rate,
        "generation_time": solution.generation_time,
        "cohort_generation_time": solution.cohort_generation_time,
    } | mortality_outputs(life)


class LifeTable(NamedTuple):
    """Every output by name. Derived ones are not stored, which halves a simulation's memory."""

    basic: dict[str, Array]
    alpha: Alpha = "r0_s0"
    inflection_time: InflectionTime = "stable"

    @property
    def names(self) -> list[str]:
        """The outputs that the basic ones define, in the order of the papers' tables."""
        if "net_reproductive_rate" in self.basic:
            return list(OUTPUTS)
        return [name for name in OUTPUTS if name.replace("lambda", "rmax") in self.basic]

    @quietly
    def output(self, name: str) -> Array:
        return self.basic[name] if name in self.basic else _DERIVED[name](self)

    def of_draws(self, draws: slice) -> "LifeTable":
        return self._replace(basic={name: each[draws] for name, each in self.basic.items()})

    def unheld_alpha(self) -> Array:
        """α̂, the maximum lifetime reproductive rate, before it is held at 1 or more."""
        r0 = self.basic["net_reproductive_rate"]
        return r0 * self.basic["age0_survival"] if self.alpha == "r0_s0" else r0


def _growth_generation_time(table: LifeTable) -> Array:
    """ln R0 / r. Near r = 0 that is 0/0, and the mean of the other two generation times is it."""
    r = table.output("rmax")
    growth = np.log(table.output("net_reproductive_rate"))
    level = np.flatnonzero(np.abs(growth) < 1e-4)
    time = reusing(np.divide, growth, r)
    time[level] = (
        table.output("generation_time")[level] + table.output("cohort_generation_time")[level]
    ) / 2
    return time


def steepness(alpha: Array | float) -> Array:
    return alpha / (alpha + 4)


@quietly
def doubling_time(r: Array) -> Array:
    """ln 2 / r, the years in which a small stock doubles. NaN where it does not grow."""
    return np.where(r > 0, np.log(2) / r, np.nan)


def _inflection_point(table: LifeTable) -> Array:
    """Fowler's R = 0.633 − 0.187 ln(r·T): at most 1, and 1 where r ≤ 0."""
    stable = table.inflection_time == "stable"
    time = table.output("generation_time" if stable else "growth_generation_time")
    point = np.log(time * table.output("rmax")) * -0.187 + 0.633
    return np.fmin(point, 1, out=point)


_DERIVED: dict[str, Callable[[LifeTable], Array]] = {
    "lambda": lambda table: np.exp(table.output("rmax")),
    "growth_generation_time": _growth_generation_time,
    "alpha_hat": lambda table: np.maximum(table.unheld_alpha(), 1),
    "steepness": lambda table: steepness(table.output("alpha_hat")),
    "spr_mer": lambda table: 1 / np.sqrt(table.output("alpha_hat")),
    "inflection_point": _inflection_point,
    "doubling_time": lambda table: doubling_time(table.output("rmax")),
}

OUTPUTS = (
    "rmax",
    "lambda",
    "generation_time",
    "cohort_generation_time",
    "growth_generation_time",
    "net_reproductive_rate",
    "age0_survival",
    "alpha_hat",
    "steepness",
    "spr_mer",
    "inflection_point",
    "mean_mortality",
)


@quietly
def shape(inflection_point: Array) -> Array:
    """Pella and Tomlinson's n, the root of R = n^(−1/(n−1)). NaN unless 0 < R < 1.

    With u = ln n the equation is u/(e^u − 1) = −ln R, whose left side falls as u rises.
    """
    target = np.where(inflection_point < 1, -np.log(inflection_point), np.nan)

    def gap(u: Array) -> tuple[Array, Array]:
        ratio = np.where(u == 0, 1, u / np.expm1(u))  # at 0 it is Fox's model
        return ratio - target, np.where(np.abs(u) < 1e-9, -0.5, ratio * (1 - ratio - u) / u)

    return np.exp(decreasing_root(gap, -target, np.full(1, 50.0), -np.log(target)))
