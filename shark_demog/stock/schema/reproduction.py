"""The blocks of a stock file that describe maturity and litters."""

from typing import Annotated, Any, Literal

from shark_demog.core import reproduction
from shark_demog.core.reproduction import ByAge, ByLength, KnifeEdge, Litter, Ogive
from shark_demog.stock.reading import merge, numbers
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
    Positive,
    Real,
    Values,
    Years,
    bare,
    one_of,
    uncertain,
)
from shark_demog.stock.schema.life_history import Length, Of

MaturityModel = Literal["logistic", "knife_edge", "by_age"]
LitterModel = Literal["linear", "power", "exponential", "by_age"]

SexRatio = Annotated[Number, uncertain(Domain(0, 1), numbers.sex_ratio)]
Share = Annotated[Number, uncertain(fields.SHARE)]
Plateau = Annotated[Number, uncertain(Domain(0, 1))]
Negative = Annotated[Number, uncertain(Domain(high=0, to_high=False))]
Shares = Annotated[tuple[Number, ...], fields.by_age(uncertain(fields.SHARE).parse)]
Litters = Annotated[tuple[Number, ...], fields.by_age(uncertain(Domain(0, from_low=True)).parse)]
FirstAge = Annotated[int, fields.whole(0, fields.MAX_LIFESPAN)]


class Maturity(Fitted):
    """The share of females that are mature: a logistic ogive, a knife edge, or values by age."""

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
    values: Annotated[Shares | None, About("Share mature")] = None
    from_age: FirstAge | None = None
    max_proportion: Annotated[Plateau | None, About("Plateau of the ogive")] = None

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        if (model := merge.model_of(data, "maturity")) == "by_age":
            return {"model": model} | data
        if model == "knife_edge":
            return {"model": model, "at_age": 0.5} | data
        return {"of": "length" if "length" in data else "age"} | data

    @property
    def parameters(self) -> list[str]:
        if self.model != "logistic":
            return []
        return ["p50", "p95"] if self.p50 or self.p95 else ["intercept", "slope"]

    def faults(self) -> Faults:
        yield from _by_age_faults(self, "p50", "p95", "age", "at_age")
        if self.model == "by_age":
            return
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

    @property
    def in_words(self) -> str:
        forms = {"knife_edge": "a knife edge", "by_age": "given by age"}
        plateau = f" that levels off at {p.value:g}" if (p := self.max_proportion) else ""
        return forms.get(self.model, f"a logistic ogive by {self.of}") + plateau

    def schedule(self, values: Values, by_length: ByLength | None) -> reproduction.Maturity:
        if self.values:
            return ByAge.starting(self.from_age or 0, [values[each] for each in self.values])
        if self.model == "knife_edge":
            return KnifeEdge(values[self.age], values[self.at_age])
        first, second = (values[getattr(self, name)] for name in self.parameters)
        return (Ogive.through if self.p50 else Ogive)(first, second, by_length)


class LitterRelation(Fitted):
    """Litter size from the mother's age or length."""

    model: Annotated[LitterModel, one_of(LitterModel)]
    of: Of
    length: Length | None = None
    intercept: Annotated[Real | None, About("Litter intercept", "pups")] = None
    slope: Annotated[Real | None, About("Litter slope", "pups per {z}")] = None
    a: Annotated[Positive | None, About("Litter coefficient", "pups, from {z}")] = None
    b: Annotated[Real | None, About("Litter exponent")] = None
    correlation: Annotated[Correlation | None, About("Litter correlation")] = None
    values: Annotated[Litters | None, About("Litter size", "pups")] = None
    from_age: FirstAge | None = None

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        if merge.model_of(data, "litter_relation") == "by_age":
            return {"model": "by_age", "of": "age"} | data
        return {"of": "length"} | data if "length" in data else data

    @property
    def parameters(self) -> list[str]:
        return {"linear": ["intercept", "slope"], "by_age": []}.get(self.model, ["a", "b"])

    def faults(self) -> Faults:
        yield from _by_age_faults(self, "a", "b")
        if self.model == "by_age":
            return
        reason = f"the {self.model} relation takes {' and '.join(self.parameters)}"
        others = {"intercept", "slope", "a", "b"}.difference(self.parameters)
        yield from self.forbid(reason, *sorted(others))
        yield from self.require(reason, *self.parameters)
        if self.of == "age":
            yield from self.forbid("this relation is of age", "length")

    @property
    def in_words(self) -> str:
        if self.model == "by_age":
            return "litters that are given by the mother's age"
        return f"a litter that follows the mother's {self.of} ({self.model})"

    def schedule(self, values: Values, by_length: ByLength | None) -> Litter | ByAge:
        if self.model == "by_age":
            return ByAge.starting(self.from_age or 0, [values[each] for each in self.values or ()])
        a, b = (values[getattr(self, name)] for name in self.parameters)
        return Litter(self.model, a, b, by_length)


def _by_age_faults(block: Maturity | LitterRelation, *others: str) -> Faults:
    reason = "model: by_age takes values and from_age"
    if block.model != "by_age":
        yield from block.forbid(reason, "values", "from_age")
        return
    yield from block.require(reason, "values")
    of = ["of"] if block.of == "length" else []
    yield from block.forbid(reason, "intercept", "slope", "correlation", "length", *of, *others)
    if block.values and not any(each.value for each in block.values):
        yield Fault("values", "are all 0, so no female breeds. Check them.")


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
