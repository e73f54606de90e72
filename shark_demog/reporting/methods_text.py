"""The methods paragraph of a report, written from the settings that were really used."""

from collections.abc import Iterator

from shark_demog.analysis.simulate import SimulationResult
from shark_demog.core import aggregated
from shark_demog.core.citations import Citation
from shark_demog.core.estimators import ESTIMATORS
from shark_demog.core.life_history import LifeHistory
from shark_demog.errors import listed
from shark_demog.results import conventions
from shark_demog.stock.schema.reproduction import Reproduction
from shark_demog.stock.schema.spec import Spec

_CURVES = {"von_bertalanffy": "von Bertalanffy", "gompertz": "Gompertz", "logistic": "logistic"}


def methods_text(spec: Spec, life: LifeHistory, simulation: SimulationResult) -> str:
    sentences = [*_life_history(spec, life), *_mortality(spec)]
    if spec.reproduction:
        sentences += [_fecundity(spec.reproduction), *_rmax(spec)]
    return " ".join([*sentences, *_simulation(spec, simulation)])


def _life_history(spec: Spec, life: LifeHistory) -> Iterator[str]:
    if spec.lifespan.is_given:
        last = ", which is a plus group" if life.plus_group else " with no plus group"
        yield (
            f"The model is of females, in one-year steps from age 0 to {len(life.ages) - 1}{last}, "
            f"and takes the {spec.lifespan.use} lifespan of {life.lifespan[0]:.1f} years."
        )
    if spec.growth:
        yield f"Growth follows a {_CURVES[spec.growth.model]} curve."
    if block := spec.maturity:
        form = block.in_words
        yield f"Maturity is {form}, with a median age of {life.maturity.median_age[0]:.1f} years."


def _mortality(spec: Spec) -> Iterator[str]:
    point, drawn = (conventions.mortality_in_words(each) for each in (spec, spec.simulated()))
    if conventions.has_two_mortalities(spec):
        yield f"In the table of M at age, and in every point value, natural mortality is {point}."
        yield f"In the simulation's table, the priors and every interval, it is {drawn}."
    else:
        yield f"Natural mortality, in every table, is {point}."
    by_source: dict[str, list[str]] = {}
    for name in dict.fromkeys(spec.mortality.in_use + spec.simulated().mortality.in_use):
        if name != "given":
            by_source.setdefault(ESTIMATORS[name].citation, []).append(name)
    if by_source:
        sources = (f"{source} ({', '.join(names)})" for source, names in by_source.items())
        yield f"The estimators are from {listed(sources)}."


def _fecundity(block: Reproduction) -> str:
    litter = "a constant litter"
    if relation := block.litter_relation:
        litter = relation.in_words
    last = f", up to age {block.last_age}" if block.last_age else ""
    return (
        f"Fecundity takes {litter}, a {block.cycle_years.value:g}-year cycle and a "
        f"{block.delay_years.value:g}-year delay from maturity to birth{last}."
    )


def _rmax(spec: Spec) -> Iterator[str]:
    methods = spec.methods
    yield (
        "rmax is the root of the Euler-Lotka equation, "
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
    alpha = "R0" if methods.alpha == "r0" else "R0 times age-0 survival"
    time = "r times generation time" if methods.inflection_time == "stable" else "ln R0"
    yield (
        f"Steepness and the SPR at maximum excess recruitment follow from a maximum lifetime "
        f"reproductive rate of {alpha} ({Citation.MYERS}; {Citation.BROOKS}), and the inflection "
        f"point from {time} ({Citation.FOWLER})."
    )


def _simulation(spec: Spec, simulation: SimulationResult) -> Iterator[str]:
    if not simulation.uncertain:
        yield conventions.NOTHING_UNCERTAIN
        return
    varied = conventions.varied_in_words(simulation.uncertain)
    yield (
        f"The simulation made {simulation.draws:,} draws with seed "
        f"{simulation.seed}, varying {varied}."
    )
    if spec.lifespan.observed and spec.lifespan.theoretical:
        yield "Lifespan is uniform between the observed and the theoretical one."
    yield from conventions.error_in_words(spec)
    declining = (
        "and so were declining ones" if simulation.keep == "growing" else "and declining ones kept"
    )
    yield (
        f"Impossible draws ({simulation.redrawn:,}) were drawn again, {declining}. "
        "Intervals are the 2.5th and 97.5th percentiles."
    )
