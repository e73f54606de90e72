"""What makes a life history impossible: an error at the point values, a new draw otherwise."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.core.life_history import LifeHistory
from shark_demog.core.reproduction import Ogive
from shark_demog.stock.schema.fields import MAX_LIFESPAN
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.validation.required_inputs import uses

HIGHEST_MORTALITY = 50  # a yearly survival of 2e-22


class Rule(NamedTuple):
    """A condition, whether each draw meets it, and what to say of one that does not."""

    key: str
    met: Array
    message: str | Callable[[float], str]  # its {} or argument is the draw's element of `shown`
    shown: Array | None = None
    culprit: str = ""  # where the key alone does not name it

    def explain(self, draw: int) -> str:
        if self.shown is None:
            return str(self.message)
        value = float(self.shown[min(draw, len(self.shown) - 1)])
        return (
            self.message(value) if callable(self.message) else self.message.format(f"{value:.4g}")
        )


def parameter_rules(spec: Spec, life: LifeHistory) -> Iterator[Rule]:
    """The rules that can be checked without any schedule by age."""
    growth = life.traits.growth
    if block := spec.growth:
        has_birth = block.birth_length or block.values
        from_curve = uses(spec, "t0") or (not has_birth and uses(spec, "length", "weight"))
        if block.t0 and from_curve:
            message = (
                f"is not below 0, so there is no length at birth for {from_curve[0]}. "
                "Check its sign, or give l0 in its place."
            )
            yield Rule("growth.t0", growth.l0 > 0 if block.linf else growth.t0 < 0, message)
        for key, length in (("l0", growth.l0), ("birth_length", growth.birth_length)):
            if getattr(block, key) and length is not None:
                yield Rule(f"growth.{key}", length < growth.linf, "is not below linf. Check both.")
    if isinstance(ogive := life.maturity, Ogive):
        yield Rule("maturity", ogive.slope > 0, "falls with age. Check p50 and p95.")
        if ogive.by_length:
            message = (
                "puts 50% maturity at a length of {}, which is not between the length at birth "
                "and linf. Check the units and the kinds of length."
            )
            reached = (ogive.median_age > 0) & np.isfinite(ogive.median_age)
            yield Rule("maturity", reached, message, ogive.p50)
        if ogive.first_age:
            message = "is not below the median age at maturity, {}. Check both."
            young = ~(ogive.median_age <= ogive.first_age)
            yield Rule("maturity.from_age", young, message, ogive.median_age)
    if not spec.lifespan.is_known:
        return
    message = f"comes to {{}} years. Check growth.k: the limits are 1 and {MAX_LIFESPAN} years."
    possible = (life.lifespan >= 0.5) & (life.lifespan <= MAX_LIFESPAN)
    yield Rule(f"lifespan.{spec.lifespan.use}", possible, message, life.lifespan)


def breeding_rule(spec: Spec, life: LifeHistory) -> Rule:
    """Whether there are adults, as the point values and the age-aggregated methods require."""
    age = life.first_breeding_class if spec.reproduction else life.maturity.median_age
    last_age = np.minimum(life.oldest, life.reproduction.last_age)
    start = "breeding begins" if spec.reproduction else "comes"
    message = (
        f"{start} at age {{}}, after the last age. "
        "Check it against lifespan, and that an ogive by length says of: length."
    )
    key = "maturity" if spec.maturity else "reproduction.fecundity"
    return Rule(key, ~(age > last_age) | (not spec.lifespan.is_given), message, age)


def possible_mortality(rate: Array, allow_zero: bool = False) -> Array:
    lowest, highest = (rate.min(axis=0), rate.max(axis=0)) if rate.ndim == 2 else (rate, rate)
    return (lowest >= 0 if allow_zero else lowest > 0) & (highest < HIGHEST_MORTALITY)


def schedule_rules(spec: Spec, life: LifeHistory) -> Iterator[Rule]:
    """The rules on mortality and offspring, for draws that meet the parameter rules."""
    for index, name in enumerate(life.recipe.estimators):
        if life.recipe.choice is None:
            possible = possible_mortality(life.estimates[name], allow_zero=name == "given")
        else:
            draws, rate = life.chosen[index]
            possible = life.recipe.choice != index
            possible[draws] = possible_mortality(rate, allow_zero=name == "given")
        message = (
            f"{name} does not give an M above 0 and below {HIGHEST_MORTALITY} at every age. "
            "Check its inputs and their units, or drop it."
        )
        yield Rule(f"{spec.mortality_key}.estimators.{index}", possible, message, culprit=name)
    if life.scaled is not None:
        message = (
            f"does not give an M above 0 and below {HIGHEST_MORTALITY}. Check the estimator's "
            "inputs, and that M is above 0 at the ages that are scaled."
        )
        possible = possible_mortality(life.scaled, allow_zero=True) & (life.mean_mortality() > 0)
        yield Rule(f"{spec.mortality_key}.scale_to", possible, message)
    if life.plus_group:
        message = "needs an M above 0 at the last age, or its females never die. Give one."
        yield Rule("lifespan.plus_group", life.at_oldest(life.mortality) > 0, message)
    if spec.reproduction:
        offspring = life.net_reproductive_rate
        message = (
            "gives next to no offspring in a lifetime. Check M, litters, maturity and lifespan."
        )
        yield Rule("reproduction", offspring > 1e-100, message)
        message = (
            "gives impossibly many offspring in a lifetime. "
            "Check the model of litter_relation, its parameters and its unit of length."
        )
        yield Rule("reproduction", ~(offspring >= 1e100), message)


def scaled_ages_rule(spec: Spec, life: LifeHistory) -> Rule:
    """For the point values alone: a draw that ends sooner is scaled over the ages that it has."""
    last = spec.mortality.scale_to and spec.mortality.scale_to.ages[-1]
    message = "go past the last age, {}. Give ages within the lifespan."
    within = life.oldest >= (last if isinstance(last, int) else 0)
    return Rule(f"{spec.mortality_key}.scale_to.ages", within, message, life.oldest)
