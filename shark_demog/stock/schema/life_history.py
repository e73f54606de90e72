"""The blocks of a stock file that describe the animal."""

from typing import Annotated, Any, Literal, get_args

import numpy as np
from pydantic import Field

from shark_demog import typed
from shark_demog.core import growth
from shark_demog.core.growth import GrowthModel, LifespanRule
from shark_demog.core.reproduction import ByLength, KnifeEdge, Litter, Ogive
from shark_demog.stock.reading import numbers
from shark_demog.stock.reading.faults import Fault, Faults
from shark_demog.stock.reading.numbers import Domain, Number
from shark_demog.stock.schema import fields
from shark_demog.stock.schema.fields import (
    About,
    Age,
    Block,
    Correlation,
    Fitted,
    NotNegative,
    Parsed,
    Positive,
    Real,
    Values,
    Years,
    bare,
    one_of,
    uncertain,
)

LengthUnit = Literal["cm", "mm", "m"]
WeightUnit = Literal["kg", "g"]
Measure = Literal["age", "length"]
MaturityModel = Literal["logistic", "knife_edge"]
LitterModel = Literal["linear", "power"]
LifespanUse = Literal["observed", "theoretical"]

Unit = Annotated[LengthUnit, one_of(LengthUnit)]
SexRatio = Annotated[Number, uncertain(Domain(0, 1), numbers.sex_ratio)]
Share = Annotated[Number, uncertain(fields.SHARE)]
Negative = Annotated[Number, uncertain(Domain(high=0, to_high=False))]
Of = Annotated[Measure, one_of(Measure)]
LengthType = Annotated[str, Parsed(lambda raw: fields.text(raw).upper(), {"type": "string"})]


class Length(Block):
    """A kind of length (FL, TL, PCL, DW...) and its unit."""

    type: LengthType | None = None
    unit: Unit | None = None


class Conversion(Block):
    """to = slope * from + intercept, used in either direction."""

    from_: LengthType = Field(alias="from")
    to: LengthType
    slope: Annotated[Positive, About("{b.from_} to {b.to}, slope")]
    intercept: Annotated[Real, About("{b.from_} to {b.to}, intercept", "{unit}")] = bare(0.0)
    unit: Unit | None = None

    def faults(self) -> Faults:
        if self.from_ == self.to:
            yield Fault("to", "is the same as from. Name two kinds of length, such as TL and FL.")


class GrowthCorrelation(Block):
    """Correlations between the estimates of the growth parameters."""

    linf_k: Annotated[Correlation | None, About("Correlation of linf and k")] = None
    linf_t0: Annotated[Correlation | None, About("Correlation of linf and t0")] = None
    k_t0: Annotated[Correlation | None, About("Correlation of k and t0")] = None
    linf_l0: Annotated[Correlation | None, About("Correlation of linf and l0")] = None
    k_l0: Annotated[Correlation | None, About("Correlation of k and l0")] = None


class Growth(Fitted):
    """Length at age."""

    model: Annotated[GrowthModel, one_of(GrowthModel)] = "von_bertalanffy"
    linf: Annotated[Positive, About("Asymptotic length", "{z}")]
    k: Annotated[Positive, About("Growth coefficient", "per year")]
    t0: Annotated[Real | None, About("Age at zero length", "years")] = None
    l0: Annotated[Positive | None, About("Length at age 0", "{z}")] = None
    birth_length: Annotated[Positive | None, About("Length at birth", "{z}")] = None
    correlation: GrowthCorrelation | None = None

    @property
    def parameters(self) -> list[str]:
        return [name for name in ("linf", "k", "t0", "l0") if getattr(self, name)]

    def correlation_of(self, first: str, second: str) -> float | None:
        return getattr(self.correlation, f"{first}_{second}", None)

    def faults(self) -> Faults:
        if self.model != "von_bertalanffy":
            yield from self.forbid(f"a {self.model} curve takes l0", "t0")
        if self.t0 and self.l0:
            yield Fault("l0", "is given with t0, and each fixes the other. Keep one.")
        for key in ("l0", "birth_length"):
            if (length := getattr(self, key)) and length.value >= self.linf.value:
                yield Fault(key, f"{length.value:g} is not below linf. Give both in the same unit.")
        if self.correlation:
            for pair, value in self.correlation:
                if value is not None and (other := pair.split("_")[1]) not in self.parameters:
                    yield Fault(
                        f"correlation.{pair}", f"names {other}, which is not given. Remove it."
                    )
            if np.linalg.eigvalsh(self.correlation_matrix(self.parameters))[0] < 1e-12:
                message = "is not positive definite. Check its signs, and give all three."
                yield Fault("correlation", message)

    def curve(self, values: Values, cm: float) -> growth.Growth:
        linf, k = values[self.linf] * cm, values[self.k]
        l0 = values[self.l0 or self.birth_length] * cm
        if self.t0:
            l0 = growth.length_at_birth(linf, k, values[self.t0])
        birth = values[self.birth_length] * cm if self.birth_length else None
        return growth.Growth(self.model, linf, k, l0, birth)


class Weight(Block):
    """Weight = a * length^b."""

    a: Annotated[Positive, About("Weight coefficient", "{unit}, from {z}")]
    b: Annotated[Number, uncertain(Domain(0, 10)), About("Weight exponent")]
    unit: Annotated[WeightUnit, one_of(WeightUnit)] = "kg"
    length: Length | None = None


class Maturity(Fitted):
    """The share of females that are mature: a logistic ogive, or a knife edge."""

    model: Annotated[MaturityModel, one_of(MaturityModel)] = "logistic"
    of: Of | None = None
    length: Length | None = None
    intercept: Annotated[Negative | None, About("Ogive intercept")] = None
    slope: Annotated[Positive | None, About("Ogive slope", "per {z}")] = None
    p50: Annotated[Positive | None, About("50% mature at", "{z}")] = None
    p95: Annotated[Positive | None, About("95% mature at", "{z}")] = None
    correlation: Annotated[Correlation | None, About("Ogive correlation")] = None
    age: Annotated[Years | None, About("Age at maturity", "years")] = None
    at_age: Annotated[Share | None, About("Share mature at that age")] = None

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        model = data.get("model", "knife_edge" if "age" in data else "logistic")
        if typed.word(str(model)) == "knife_edge":
            return {"model": model, "at_age": 0.5} | data
        return {"of": "length" if "length" in data else "age"} | data

    @property
    def parameters(self) -> list[str]:
        if self.model == "knife_edge":
            return []
        return ["p50", "p95"] if self.p50 or self.p95 else ["intercept", "slope"]

    def faults(self) -> Faults:
        if self.model == "knife_edge":
            ogive = ("length", "intercept", "slope", "p50", "p95", "correlation")
            reason = "a knife edge is at an age"
            yield from self.forbid(reason, *ogive, *(["of"] if self.of == "length" else []))
            yield from self.require(reason, "age")
            return
        reason = "an ogive takes intercept and slope, or p50 and p95"
        others = {"intercept", "slope", "age", "at_age"}.difference(self.parameters)
        yield from self.forbid(reason, *sorted(others))
        yield from self.require(f"{reason}. A median age alone goes under age", *self.parameters)
        if self.of == "age":
            yield from self.forbid("this ogive is of age", "length")
        if self.p50 and self.p95 and self.p95.value <= self.p50.value:
            yield Fault("p95", "is not above p50. Check that the two are not swapped.")

    def schedule(self, values: Values, by_length: ByLength | None) -> Ogive | KnifeEdge:
        if self.model == "knife_edge":
            return KnifeEdge(values[self.age], values[self.at_age])
        first, second = (values[getattr(self, name)] for name in self.parameters)
        return (Ogive.through if self.p50 else Ogive)(first, second, by_length)


class LitterRelation(Block):
    """Litter size from the mother's age or length."""

    model: Annotated[LitterModel, one_of(LitterModel)]
    of: Of
    length: Length | None = None
    intercept: Annotated[Real | None, About("Litter intercept", "pups")] = None
    slope: Annotated[Real | None, About("Litter slope", "pups per {z}")] = None
    a: Annotated[Positive | None, About("Litter coefficient", "pups, from {z}")] = None
    b: Annotated[Real | None, About("Litter exponent")] = None

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        return {"of": "length"} | data if "length" in data else data

    @property
    def parameters(self) -> list[str]:
        return ["intercept", "slope"] if self.model == "linear" else ["a", "b"]

    def faults(self) -> Faults:
        reason = f"a {self.model} relation takes {' and '.join(self.parameters)}"
        others = {"intercept", "slope", "a", "b"}.difference(self.parameters)
        yield from self.forbid(reason, *sorted(others))
        yield from self.require(reason, *self.parameters)
        if self.of == "age":
            yield from self.forbid("this relation is of age", "length")

    def schedule(self, values: Values, by_length: ByLength | None) -> Litter:
        a, b = (values[getattr(self, name)] for name in self.parameters)
        return Litter(self.model, a, b, by_length)


class Reproduction(Block):
    """Litters count pups of both sexes."""

    litter_size: Annotated[Positive | None, About("Litter size", "pups")] = None
    litter_relation: LitterRelation | None = None
    cycle_years: Annotated[
        Number, uncertain(fields.YEARS, numbers.cycle), About("Breeding cycle", "years")
    ]
    delay_years: Annotated[NotNegative, About("Maturity to first birth", "years")] = bare(1.0)
    female_fraction: Annotated[SexRatio, About("Share of pups female")] = bare(0.5)
    last_age: Annotated[Age | None, About("Last breeding age", "years")] = None

    def faults(self) -> Faults:
        if not self.litter_relation:
            yield from self.require("the pups in a litter, or a litter_relation", "litter_size")


def _theoretical(raw: object) -> Number | str:
    if isinstance(raw, str) and raw[:1].isalpha():
        return fields.choose(raw, get_args(LifespanRule))
    return numbers.parse(raw, fields.YEARS)


_RULE_OR_YEARS = {"anyOf": [{"enum": list(get_args(LifespanRule))}, fields.NUMBER_SCHEMA]}
RuleOrYears = Annotated[Number | LifespanRule, Parsed(_theoretical, _RULE_OR_YEARS)]


class Lifespan(Block):
    """The oldest age seen, or the oldest expected."""

    one_input = True

    observed: Annotated[Years | None, About("Observed lifespan", "years")] = None
    theoretical: Annotated[RuleOrYears | None, About("Theoretical lifespan", "years")] = None
    use: Annotated[LifespanUse, one_of(LifespanUse)] = "observed"
    max_age: Annotated[Age | None, About("Oldest age class", "years")] = None

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        only_theoretical = "theoretical" in data and "observed" not in data
        return {"use": "theoretical"} | data if only_theoretical else data

    def faults(self) -> Faults:
        yield from self.require("it is the lifespan in use", self.use)
