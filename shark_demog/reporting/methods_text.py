"""The methods of a report, written from the settings that were really used."""

from collections.abc import Iterator

from shark_demog.analysis.simulate import SimulationResult
from shark_demog.core import aggregated
from shark_demog.core.citations import Citation
from shark_demog.core.estimators import ESTIMATORS
from shark_demog.core.life_history import LifeHistory
from shark_demog.errors import listed
from shark_demog.reporting.settings import ALPHAS, CURVES
from shark_demog.results import conventions
from shark_demog.stock import selectivity
from shark_demog.stock.schema.reproduction import Reproduction
from shark_demog.stock.schema.spec import Spec

BY_AGE = (
    "A schedule that is given by age is 0 before its first age, and keeps its last value from "
    "then on."
)


def paragraphs(
    spec: Spec, life: LifeHistory, simulation: SimulationResult, part_draws: int
) -> dict[str, str]:
    """A paragraph for each topic that the stock has."""
    topics = {
        "Life history": _life_history(spec, life),
        "Natural mortality": _mortality(spec, life),
    }
    if spec.reproduction:
        topics |= {"rmax and steepness": _rmax(spec), "Fishing": _fishing(spec)}
    topics["Uncertainty"] = _simulation(spec, simulation, part_draws)
    return {topic: " ".join(sentences) for topic, sentences in topics.items()}


def _life_history(spec: Spec, life: LifeHistory) -> Iterator[str]:
    if spec.lifespan.is_given:
        yield (
            f"The model is of females, in one-year steps from age 0 to {len(life.ages) - 1}, "
            f"and takes the {spec.lifespan.use} lifespan of {life.lifespan[0]:.1f} years."
        )
        yield (
            "The last age is a plus group: survivors stay in it, with its M, fecundity and weight."
            if life.plus_group
            else "There is no plus group, so no female lives past the last age."
        )
    else:
        yield "No lifespan is given, so there is no life table, and one M holds for all ages."
    if spec.growth and spec.growth.linf:
        yield f"Growth follows a {CURVES[spec.growth.model]} curve."
    if block := spec.maturity:
        form = block.in_words
        yield f"Maturity is {form}, with a median age of {life.maturity.median_age[0]:.1f} years."
    if spec.reproduction:
        yield _fecundity(spec.reproduction)
    litter = spec.reproduction and spec.reproduction.litter_relation
    if any(each and each.values for each in (spec.maturity, litter)):
        yield BY_AGE


def _fecundity(block: Reproduction) -> str:
    litter = block.litter_relation.in_words if block.litter_relation else "a constant litter"
    years = block.delay_years.value
    last = f", up to age {block.last_age}" if block.last_age else ""
    return (
        f"Fecundity takes {litter}, a {block.cycle_years.value:g}-year cycle and "
        f"{f'a {years:g}-year' if years else 'no'} delay from maturity to birth{last}."
    )


def _mortality(spec: Spec, life: LifeHistory) -> Iterator[str]:
    simulated = spec.simulated()
    point, drawn = map(conventions.mortality_in_words, (spec, simulated))
    if conventions.has_two_mortalities(spec):
        yield f"In every point value, natural mortality (M) is {point}."
        yield f"In the draws, and so in the priors and every interval, it is {drawn}."
    else:
        yield f"Natural mortality (M) is {point}."
    both = (spec.mortality, simulated.mortality)
    if spec.mortality.combine == "random" and spec.mortality.estimators[1:]:
        yield "Point values take the mean of those estimators."
    if any(each.weights for each in both):
        yield "An estimator with no stated weight has a weight of 1."
    if any(each.scale_to for each in both):
        yield "Scaling multiplies M at every age by one factor, so M keeps its shape by age."
    if "given" in spec.mortality.in_use and spec.mortality.varies_by_age("given"):
        yield "The given M is by age, and its last value holds from then on."
    if zeros := [age for age, m in enumerate(life.by_age(life.mortality)[:, 0]) if m == 0]:
        is_run = zeros[2:] and zeros[-1] - zeros[0] == len(zeros) - 1
        ages = f"{zeros[0]} to {zeros[-1]}" if is_run else listed(map(str, zeros))
        yield f"M is 0 at {'ages' if zeros[1:] else 'age'} {ages}."
    if spec.lifespan.is_given:
        yield "Mean M is minus the logarithm of the mean annual survival over all ages."
    by_source: dict[str, list[str]] = {}
    for name in dict.fromkeys(spec.mortality.in_use + simulated.mortality.in_use):
        if name != "given":
            by_source.setdefault(ESTIMATORS[name].citation, []).append(name)
    if by_source:
        sources = (f"{source} ({', '.join(names)})" for source, names in by_source.items())
        yield f"The estimators are from {listed(sources)}."


def _rmax(spec: Spec) -> Iterator[str]:
    methods = spec.methods
    summed = ", with its last term summed over the plus group" if spec.lifespan.plus_group else ""
    yield (
        f"rmax is the root of the Euler-Lotka equation{summed}, "
        f"checked against a Leslie matrix ({Citation.CASWELL})."
    )
    grouped: dict[tuple[str, str], list[str]] = {}
    for name, about in aggregated.METHODS.items():
        used = methods.conventions(name)
        cited = ", ".join(filter(None, (about.name, about.citation)))
        grouped.setdefault((used.age, used.mortality), []).append(cited)
    parts = (
        f"age at {age.replace('_', ' ')} and {'adult M' if ages == 'adult' else 'M over all ages'} "
        f"({'; '.join(names)})"
        for (age, ages), names in grouped.items()
    )
    exact = methods.survivorship == "exact"
    yield (
        f"The age-aggregated methods take {listed(parts)}, with a constant litter and survivorship "
        f"to {'that exact age' if exact else 'the first breeding class'}; the rebound has "
        f"Z = {methods.rebound.z_ratio:g} M and fecundity times "
        f"{methods.rebound.fecundity_boost:g}."
    )
    time = "r times generation time" if methods.inflection_time == "stable" else "ln R0"
    yield (
        "Steepness and the spawning potential ratio (SPR) at maximum excess recruitment follow "
        f"from a maximum lifetime reproductive rate of {ALPHAS[methods.alpha]} ({Citation.MYERS}; "
        f"{Citation.BROOKS}), and the inflection point from {time} ({Citation.FOWLER})."
    )
    yield conventions.steepness_note(spec)


def _fishing(spec: Spec) -> Iterator[str]:
    yield selectivity.in_words(spec, selectivity.Limits())
    yield (
        "The critical F is the fishing mortality at which the growth rate is 0. Maximum "
        "sustainable yield (MSY) is the greatest yield at equilibrium, in "
        f"{selectivity.catch_unit(spec)}, under Beverton-Holt recruitment with a maximum lifetime "
        "reproductive rate of R0. Depletion is pup production over its unfished level."
    )


def _simulation(spec: Spec, simulation: SimulationResult, part_draws: int) -> Iterator[str]:
    if not simulation.uncertain:
        yield conventions.NOTHING_UNCERTAIN
        return
    varied = conventions.varied_in_words(simulation.uncertain)
    yield (
        f"The simulation made {simulation.draws:,} draws with seed "
        f"{simulation.seed}, varying {varied}."
    )
    if "lifespan" in simulation.uncertain and spec.lifespan.observed and spec.lifespan.theoretical:
        yield "Lifespan is uniform between the observed and the theoretical one."
    yield from _error(spec)
    yield f"Draws that were biologically impossible ({simulation.redrawn:,}) were drawn again."
    if spec.reproduction:
        yield from conventions.growing_only(simulation.declined) or ["Declining draws were kept."]
    yield "Intervals run from the 2.5th to the 97.5th percentile."
    yield from fewer_draws(simulation.draws, part_draws)


def _error(spec: Spec) -> Iterator[str]:
    settings = spec.simulated().mortality
    yield from conventions.error_in_words(spec)
    if settings.log_sds:
        yield "All ages and estimators share its random number, and it moves no point value."
        if settings.error == "published":
            yield (
                f"The log SDs are those of {Citation.HAMEL_COPE}, published for 5.4/tmax and "
                "1.55 k and assumed for other estimators."
            )
    elif conventions.error_left_out(spec):
        yield "The error of the M estimator is not drawn."


def fewer_draws(draws: int, part_draws: int) -> list[str]:
    if part_draws >= draws:
        return []
    return [
        f"To save time, the choices, the sensitivity and fishing take only the first "
        f"{part_draws:,} draws; -n {draws} gives them all."
    ]
