"""The part of a paper's methods that describes the animal: its schedules by age, and its M."""

import re
from collections.abc import Iterator

from shark_demog.core.citations import Citation
from shark_demog.core.estimators import ESTIMATORS
from shark_demog.core.growth import CURVES
from shark_demog.core.life_history import LifeHistory
from shark_demog.errors import listed
from shark_demog.reporting import wording
from shark_demog.reporting.wording import Passage, see, shown
from shark_demog.results import conventions
from shark_demog.stock.loading import Stock
from shark_demog.stock.schema.reproduction import Maturity, Reproduction
from shark_demog.stock.schema.spec import Spec

LIFESPAN_RULES = {
    "seven_half_lives": "seven half-lives of growth",
    "five_half_lives": "five half-lives of growth",
    "percent_99": "the age at 99% of L∞",
    "percent_95": "the age at 95% of L∞",
}
SYMBOLS = {  # of the estimators' formulas
    "x": "age",
    "tmax": "the lifespan",
    "tmat": "age at maturity",
    "k": "the growth coefficient",
    "L∞": "asymptotic length in cm",
    "t0": "the age at zero length",
    "Lx": "length at age x in cm",
    "Wx": "weight at age x in grams",
    "M0": "M at age 0 (Lorenzen 1996)",
    "L0": "length at age 0",
    "W0": "weight at age 0 in grams",
    "t99": "the age at 99% of L∞",
    "Lr": "the length at the reference age tr",
    "T": "water temperature in °C",
    "GSI": "the gonadosomatic index",
}
_LITTERS = {"linear": "θ0 + θ1 {}", "power": "θ0 {}^θ1", "exponential": "θ0 e^(θ1 {})"}

Sentences = Iterator[str]


def passages(stock: Stock, life: LifeHistory, has_points: bool = True) -> list[Passage]:
    """`has_points` says that the paper reports point values as well as draws."""
    spec = stock.spec
    parts = [_ages(spec, life), _size(spec)]
    parts += [_maturity(spec.maturity)] if spec.maturity else []
    parts += [_fecundity(spec.reproduction)] if spec.reproduction else []
    parts += [_breeding_age(life)] if spec.reproduction and not spec.reproduction.fecundity else []
    found = [Passage.of("Assessment model", _run(stock))]
    found += [Passage.of("Life history", part) for part in parts]
    of_m = _mortality(spec, life, has_points), *_estimators(spec)
    found += [Passage.of("Natural mortality", part) for part in of_m]
    return [each for each in found if each.sentences]


def _run(stock: Stock) -> Sentences:
    if not (run := stock.file.assessment):
        return
    yield (
        "The schedules by age are those of the females in a fitted Stock Synthesis model "
        f"({Citation.METHOT_WETZEL}), version {run.version}, and its estimates were taken as "
        f"exact. The rate of increase that its {run.curve} stock-recruitment curve implies is that "
        "of a life table whose fecundity is spawning output at age times the slope of the curve at "
        "low density."
    )
    if run.spawning_output == "pups":
        yield (
            "Spawning output was taken to be a number of pups. The rate that the biology allows is "
            "that of the same life table if every pup recruits."
        )
    else:
        yield "Spawning output was taken to be biomass or eggs, and not a number of pups."


def _ages(spec: Spec, life: LifeHistory) -> Sentences:
    yield f"All inputs are for females{see('inputs', 'by-age')}."
    if not spec.lifespan.is_given:
        yield "With no estimate of lifespan, no life table was made, and one M holds for all ages."
        return
    source = "a last age, " if spec.lifespan.max_age else f"the {spec.lifespan.use} lifespan, "
    yield (
        f"The life table runs in one-year steps from birth to {source}ω = {len(life.ages) - 1}"
        f"{'' if life.plus_group else ', with no plus group'}."
    )
    if rule := LIFESPAN_RULES.get(str(spec.lifespan.theoretical)):
        yield f"The theoretical lifespan is {rule}."
    yield (
        ""
        if spec.reproduction
        else f"Survivorship follows from natural mortality{see('survivorship')}."
    )
    if life.plus_group:
        yield (
            "The last age is a plus group, in which survivors keep its mortality, fecundity and "
            "weight."
        )


def _size(spec: Spec) -> Sentences:
    growth, figure = spec.growth, see("growth")
    if growth and growth.values:
        yield f"Length at age x, Lx, is given for each age{figure}."
    elif growth and growth.linf and (growth.t0 or growth.l0 or growth.birth_length):
        yield f"Length at age x, Lx, follows {growth.in_words}{figure},"
        curve = "Linf (1 - e^(-k (x - t0)))" if growth.t0 else CURVES[growth.model].formula
        yield shown(f"Lx = {curve}")
        start = "t0 is the age at zero length" if growth.t0 else "L0 is length at age 0"
        yield f"where L∞ is asymptotic length, k is the growth coefficient, and {start}."
        if growth.birth_length and (growth.t0 or growth.l0):
            yield "At age 0, the length at birth replaces that of the curve."
    if spec.weight and spec.weight.values:
        yield "Weight, Wx, is given for each age."
    elif spec.weight:
        yield f"Weight, Wx, is a power function of length, {shown('Wx = aW Lx^bW')}"


def _maturity(block: Maturity) -> Sentences:
    start = f"The proportion of females that are mature, px, is {block.in_words}{see('maturity')}"
    if block.model != "logistic":
        yield f"{start}."
        return
    z = "x" if block.of == "age" else "Lx"
    logit = f"ln(19) ({z} - z50)/(z95 - z50)" if block.p50 else f"(β0 + β1 {z})"
    yield f"{start.replace('ogive by', 'function of')}, {shown(f'px = 1/(1 + e^(-{logit}))')}"
    if block.p50:
        yield f"where z50 and z95 are the {block.of}s at 50% and 95% maturity."
    else:
        yield "where β0 is the intercept and β1 is the slope."


def _fecundity(block: Reproduction) -> Sentences:
    start = (
        "Fecundity, mx, is the number of daughters a year for each female of age "
        f"x{see('survivorship')}."
    )
    if block.fecundity:
        scaled = " and by the multiplier among the inputs" if block.fecundity_scale else ""
        yield (
            f"{start} It is the given fecundity, multiplied by the proportion of pups that are "
            f"female{scaled}."
        )
        return
    relation = block.litter_relation
    yield f"{start} It is " + shown(f"mx = (p_(x - d) {'qx' if relation else 'q'} f)/c")
    yield (
        f"where {'' if relation else 'q is litter size, '}d is the time from maturity to first "
        "birth, f is the proportion of young that are female, and c is the breeding cycle in years."
    )
    if block.last_age:
        yield f"Females do not breed after age {block.last_age}."
    if relation and relation.values:
        yield "Litter size, qx, is given by the mother's age."
    elif relation:
        article = "an" if relation.model == "exponential" else "a"
        yield (
            f"Litter size, qx, is {article} {relation.model} function of the mother's "
            f"{relation.of},"
        )
        yield shown(
            f"qx = {_LITTERS[relation.model].format('x' if relation.of == 'age' else 'Lx')}"
        )


def _breeding_age(life: LifeHistory) -> Sentences:
    yield (
        f"Females mature at a median age of {life.maturity.median_age[0]:.1f} years and first "
        f"breed at {life.first_breeding_age[0]:.1f}, so ages {life.first_breeding_class[0]:.0f} "
        "and over were treated as adult."
    )


def _mortality(spec: Spec, life: LifeHistory, has_points: bool) -> Sentences:
    simulated = spec.simulated()
    if conventions.has_two_mortalities(spec):
        yield f"In the deterministic analysis, natural mortality (M) is {wording.mortality(spec)}."
        yield f"In the simulation, it is {wording.mortality(simulated)}."
    else:
        yield f"Natural mortality (M) is {wording.mortality(spec)}."
    both = (spec.mortality, simulated.mortality)
    if any(each.weights for each in both):
        yield "An estimator with no stated weight has a weight of 1."
    if any(each.scale_to for each in both):
        yield "The scaling sets the level of M, and keeps its shape by age."
    if has_points and spec.reproduction and (scale := both[0].scale_to) and scale.ages == "all":
        yield (
            "Such estimators mainly describe adults, so scaling over adult ages was also "
            f"examined{see('choices')}."
        )
    if zeros := [age for age, m in enumerate(life.by_age(life.mortality)[:, 0]) if m == 0]:
        is_run = zeros[2:] and zeros[-1] - zeros[0] == len(zeros) - 1
        ages = f"{zeros[0]} to {zeros[-1]}" if is_run else listed(map(str, zeros))
        yield f"M is 0 at {'ages' if zeros[1:] else 'age'} {ages}."
    if has_points and spec.lifespan.is_given:
        yield (
            "Where a mean M is reported, it is the rate that gives the mean annual survival over "
            "all ages."
        )


def equation(name: str, spec: Spec) -> str:
    """With no weight, a scaled estimator is only a shape, and its own level is never shown."""
    about = ESTIMATORS[name]
    is_shape = about.shape and about.shape is spec.mortality_shape
    text = f"M = {about.formula.partition(';')[0] if is_shape else about.formula}"
    text = re.sub(r"\b[MLW]\b", r"\g<0>x", text) if about.by_age else text
    return text.replace("Linf", "L∞")


def _estimators(spec: Spec) -> Iterator[list[str]]:
    """Each with its equation, and the meanings of the symbols that it is the first to use."""
    both = (spec, spec.simulated())
    used = {n: equation(n, each) for each in both for n in each.mortality.in_use if n != "given"}
    unexplained = dict(SYMBOLS)
    for name, formula in used.items():
        new = [each for each in re.findall(r"[\w∞]+", formula) if each in unexplained]
        meanings = [f"{each} is {unexplained.pop(each)}" for each in dict.fromkeys(new)]
        where = f"where {listed(meanings)}." if meanings else ""
        yield [f"The estimator of {wording.estimator_name(name, used)} is", shown(formula), where]
