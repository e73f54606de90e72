"""Which keys each part of a stock needs from the others."""

from typing import Any

from shark_demog.core.estimators import ESTIMATORS, Input
from shark_demog.core.growth import HALF_LIVES
from shark_demog.stock.biology import conversion_route
from shark_demog.stock.reading.faults import Fault, Faults, Kind
from shark_demog.stock.schema.spec import Spec


def lacking(spec: Spec, need: Input) -> str | None:
    """The key that the file must add before an estimator's input is known."""
    growth, settings = spec.growth, spec.mortality
    if need in ("k", "linf", "t0", "length", "weight") and not growth:
        return "growth"
    if need in ("linf", "length", "weight") and growth and not growth.linf:
        return "growth.linf"
    if need == "weight" and not spec.weight:
        return "weight"
    if need in ("t0", "length", "weight") and growth:
        return None if growth.t0 or growth.l0 or growth.birth_length else "growth.t0 or growth.l0"
    if need == "tmax" and not spec.lifespan.is_given:
        return "lifespan"
    if need == "tmax" and settings.longevity != "lifespan":
        key = settings.longevity
        return None if getattr(spec.lifespan, key) else f"lifespan.{key}"
    if need == "tmat" and not spec.maturity:
        return "maturity"
    if need == "tmat" and settings.maturity_age == "first_breeding" and not spec.reproduction:
        return "reproduction"
    if need in ("temperature", "gsi", "given") and not getattr(settings, need):
        return f"mortality.{need}"
    return None


def lacking_for(spec: Spec, estimator: str) -> str | None:
    absent = [lacking(spec, need) for need in ESTIMATORS[estimator].inputs]
    if spec.mortality.varies_by_age(estimator) and not spec.lifespan.is_given:
        absent.append("lifespan")
    return next(filter(None, absent), None)


def uses(spec: Spec, *needs: Input) -> list[str]:
    """The stock's estimators that read any of these inputs."""
    return [name for name in spec.mortality.in_use if {*ESTIMATORS[name].inputs} & {*needs}]


def length_relations(spec: Spec) -> dict[str, Any]:
    """The blocks that take a length, by key."""
    litter = spec.reproduction and spec.reproduction.litter_relation
    blocks = {"maturity": spec.maturity, "reproduction.litter_relation": litter}
    weight: dict[str, Any] = {"weight": spec.weight} if spec.weight and spec.growth else {}
    every = (blocks | {"selectivity": spec.selectivity}).items()
    return weight | {key: block for key, block in every if getattr(block, "of", None) == "length"}


def unmet_by_estimators(spec: Spec) -> Faults:
    for index, name in enumerate(spec.mortality.estimators):
        if key := lacking_for(spec, name):
            message = f"{name} needs {key}. Add it, or drop {name}."
            yield Fault(f"{spec.mortality_key}.estimators.{index}", message, needs=key)
    if scale := spec.mortality.scale_to:
        place = f"{spec.mortality_key}.scale_to"
        if key := lacking_for(spec, scale.estimator):
            message = f"{scale.estimator} needs {key}. Add it, or scale to another estimator."
            yield Fault(f"{place}.estimator", message, needs=key)
        if scale.ages == "adult" and not spec.maturity:
            message = "needs maturity, to know the adult ages. Add it, or give ages: all."
            yield Fault(place, message, needs="maturity")


def unmet_by_schedules(spec: Spec) -> Faults:
    rule = spec.lifespan.theoretical
    if isinstance(rule, str) and (key := lacking(spec, "k" if rule in HALF_LIVES else "length")):
        message = f"{rule} needs {key}. Add it, or give a number of years."
        yield Fault("lifespan.theoretical", message, needs=key)
    if spec.reproduction and not spec.maturity:
        message = "needs maturity. Add it, as in {model: knife_edge, age: 8}."
        yield Fault("reproduction", message, needs="maturity")
    if spec.reproduction and not spec.lifespan.is_given:
        message = "is missing, and reproduction needs it. Add it, as in lifespan: {observed: 20}."
        yield Fault("lifespan", message, Kind.MISSING, needs="lifespan")
    for place, block in length_relations(spec).items():
        length = block.length
        if block is not spec.weight and (key := lacking(spec, "length")):
            yield Fault(place, f"is by length, so it needs {key}. Add it.", needs=key)
        elif length and length.type and not spec.length_type:
            message = "names a kind of length. Give the curve's too, as length.type."
            yield Fault(f"{place}.length", message)
        elif length and conversion_route(spec, length.type) is None:
            route = f"between {spec.length_type} and {length.type}"
            yield Fault(
                f"{place}.length", f"needs a conversion {route}. Add one under conversions."
            )
