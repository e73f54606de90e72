"""The methods of a report, written from the settings that were really used."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from shark_demog.analysis.simulate import SimulationResult
from shark_demog.core import aggregated
from shark_demog.core.citations import Citation
from shark_demog.core.life_history import LifeHistory
from shark_demog.errors import listed
from shark_demog.reporting import biology_text
from shark_demog.reporting.wording import (
    Passage,
    in_text,
    key_words,
    method_name,
    see,
    shown,
    worded,
)
from shark_demog.results import conventions
from shark_demog.stock import recommended, selectivity, uncertainty
from shark_demog.stock.loading import Stock
from shark_demog.stock.reading.numbers import Number
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.validation.required_inputs import lacking_for_method

UNCERTAINTY = "Uncertainty and priors"

Sentences = Iterator[str]


def passages(
    stock: Stock,
    life: LifeHistory,
    simulation: SimulationResult,
    part_draws: int,
    meanings: Mapping[str, str],
) -> list[Passage]:
    spec = stock.spec
    found = biology_text.passages(stock, life)
    if spec.reproduction:
        parts: list[Callable[[Spec], Sentences]] = [_rmax, _steepness]
        found += [Passage.of("Population growth and steepness", part(spec)) for part in parts]
        found += [Passage.of("Age-aggregated methods", each) for each in _aggregated(spec)]
    if simulation.is_drawn:
        drawn = _drawn(spec, simulation, meanings), _kept(spec, simulation), _priors(spec)
        found += [Passage.of(UNCERTAINTY, each) for each in drawn]
    if spec.reproduction:
        last = _sensitivity(stock, simulation, part_draws), _fishing(spec)
        found += [Passage.of("Sensitivity and reference points", each) for each in last]
    return found


def _rmax(spec: Spec) -> Sentences:
    yield (
        "The maximum rate of population increase, rmax, is the root r of the Euler-Lotka equation,"
    )
    yield shown("Σ_(x = 1)^ω lx mx e^(-r x) = 1")
    yield "where lx is survivorship from birth to age x."
    if spec.lifespan.plus_group:
        yield (
            "In this sum and the next, the last term is summed over all the years of the plus "
            "group."
        )
    yield (
        "The finite rate of increase, λ, was also found as the dominant eigenvalue of a Leslie "
        f"matrix with a birth-pulse, pre-breeding census ({Citation.CASWELL}). The net "
        "reproductive rate, R0, and the generation time, Ā, which is the mean age of mothers at "
        "the stable age distribution, are"
    )
    yield shown("R0 = Σ_(x = 1)^ω lx mx; Ā = Σ_(x = 1)^ω x lx mx e^(-r x)")
    yield (
        "The cohort generation time, μ1, is the mean age at which a cohort bears its young, and "
        "the growth generation time, T, is the time in which the population grows by a factor of "
        "R0."
    )


def _steepness(spec: Spec) -> Sentences:
    once = "R0 (which already includes survival at age 0, S0)"
    papers = "the product of R0 and survival at age 0, S0"
    yield (
        "The maximum lifetime reproductive rate, α̂, was taken as "
        f"{once if spec.methods.alpha == 'r0' else papers}, with a lower bound of 1 "
        f"({Citation.MYERS}; {Citation.BROOKS}). It gives the steepness of the Beverton-Holt "
        "stock-recruitment relationship, h, and the spawning potential ratio at maximum excess "
        "recruitment, SPRMER:"
    )
    yield shown("h = α̂/(4 + α̂), SPRMER = α̂^(-1/2)")
    yield (
        "The position of the inflection point of the production curve, R ("
        f"{Citation.FOWLER}), and the shape n of a Pella-Tomlinson curve are given by"
    )
    time = "Ā" if spec.methods.inflection_time == "stable" else "T"
    yield shown(f"R = 0.633 - 0.187 ln(rmax {time}), R = n^(-1/(n - 1))")


def _aggregated(spec: Spec) -> Iterator[list[str]]:
    methods = spec.methods
    used = {k: m for k, m in aggregated.METHODS.items() if not lacking_for_method(spec, k)}
    if not used:
        return
    by_formula: dict[str, list[aggregated.Method]] = {}
    for key, about in used.items():
        by_formula.setdefault(about.formula, []).append(key)
    settings = {key: methods.conventions(key) for key in used}
    ages = {key: own[1].removesuffix("_ages") for key, own in settings.items()}
    exact = methods.survivorship == "exact"
    yield [
        "For comparison, rmax was also found by methods that give all adults one mortality, M, and "
        "one fecundity, m, from a constant litter size. In their equations, α is the age at which "
        f"breeding starts, lα is survivorship to {'that age' if exact else 'the nearest whole age'}"
        ", and w is the lifespan.",
        _convention(
            "The value of α was", "the age at {}", {k: own[0] for k, own in settings.items()}
        ),
        _convention("M was the mean over", "{} ages", ages),
    ]
    for formula, keys in by_formula.items():
        sources, own = (
            listed(in_text(used[key].citation) for key in keys),
            methods.conventions(keys[0]),
        )
        kind = f"{used[keys[0]].name} method".strip()
        yield [
            f"The {kind}{'s' if keys[1:] else ''} of {sources} solve{'' if keys[1:] else 's'}",
            shown(formula),
            f"where total mortality, Z, is {own.z_ratio:g} times M, and fecundity rises by a "
            f"factor b of {own.fecundity_boost:g}."
            if "Z" in formula
            else "",
        ]


def _convention(start: str, form: str, choices: Mapping[aggregated.Method, str]) -> str:
    """The commoner of two choices, and then the methods that make the other."""
    usual, *rest = (choice for choice, _ in Counter(choices.values()).most_common())
    others = listed(method_name(key) for key, choice in choices.items() if choice != usual)
    ends = "".join(f", or {form.format(each)} in {others}" for each in rest)
    return f"{start} {form.format(usual)}{ends}.".replace("_", " ")


def _has_correlations(spec: Spec) -> bool:
    sources = uncertainty.sources(spec.simulated(), False).values()
    return any(each.correlation is not None for each in sources)


def _drawn(spec: Spec, simulation: SimulationResult, meanings: Mapping[str, str]) -> Sentences:
    varied = listed(dict.fromkeys(key_words(key, meanings) for key in simulation.uncertain))
    yield (
        f"Uncertainty was propagated by Monte Carlo simulation, with {simulation.draws:,} draws, "
        f"which varied {varied}."
    )
    if {*simulation.uncertain} - {"estimator", "mortality.error"}:
        inputs = uncertainty.sources(spec.simulated(), False).values()
        families = {
            getattr(d, "family", None)
            for each in inputs
            for n, d in each.inputs.items()
            if isinstance(n, Number)
        }
        which = "their stated distributions"
        if "normal" in families:
            which = "normal distributions" + (", or as listed" if len(families) > 1 else "")
        yield f"Inputs were drawn from {which}{see('inputs')}."
        if _has_correlations(spec):
            yield "Correlated parameters were drawn jointly, and the others independently."
        else:
            yield "They were taken as independent."
    yield from lifespan_and_error(spec)


def lifespan_and_error(spec: Spec) -> Sentences:
    """How the two inputs that usually matter most were drawn."""
    is_drawn = "lifespan" in uncertainty.sources(spec.simulated(), False)
    if is_drawn and spec.lifespan.observed and spec.lifespan.theoretical:
        yield "Lifespan was uniform between the observed and the theoretical value, and set ω."
    settings = spec.simulated().mortality
    if by_size := {log_sd: name for name, log_sd in settings.log_sds.items()}:
        sizes = listed(
            f"{size:g} for {listed(worded(n) for n, s in settings.log_sds.items() if s == size)}"
            if len(by_size) > 1
            else f"{size:g}"
            for size in by_size
        )
        yield (
            "In each draw, M at every age was multiplied by one lognormal error, with a median of "
            f"1 and a log-scale standard deviation (SD) of {sizes}."
        )
    if settings.log_sds and settings.error == "published":
        yield (
            f"{in_text(Citation.HAMEL_COPE)} give these errors for one estimator from longevity "
            "and one from growth, and they were assumed to hold for the others."
        )
    elif settings.error == recommended.RECIPE["mortality.error"]:
        yield (
            f"That is about the scatter of the direct estimates of M in {in_text(Citation.THEN)} "
            "around an estimator from longevity, although nearly all of those are of teleosts."
        )
    elif conventions.error_left_out(spec):
        yield "The prediction error of the estimator of M was not included."


def _kept(spec: Spec, simulation: SimulationResult) -> Sentences:
    if simulation.redrawn:
        yield (
            "Impossible draws, such as those with a negative litter size or no offspring, were "
            "replaced."
        )
    if simulation.declined is not None:
        yield (
            "Only draws with a positive rmax were kept, since a population that persists can grow "
            "at low density."
        )
    elif spec.reproduction:
        yield "Draws with a negative rmax were kept."
    yield (
        "Results are given as the median of the draws, with a 95% interval from the 2.5th to the "
        "97.5th percentile. Deterministic (point) estimates take each input at its stated value."
    )


def _priors(spec: Spec) -> Sentences:
    yield "For use as a prior, a lognormal distribution was fitted to mean M on the log scale."
    if spec.reproduction:
        values = "" if spec.simulation.keep == "growing" else "the positive values of "
        yield (
            "The other priors match the mean and SD of the draws: a normal distribution for R, a "
            f"beta on the range from 0.2 to 1 for h, and a lognormal for {values}rmax. The "
            "log-scale SD, v, and the median of that lognormal follow from the coefficient of "
            "variation (CV):"
        )
        yield shown("v^2 = ln(1 + CV^2), median = mean e^(-v^2/2)")


def _sensitivity(stock: Stock, simulation: SimulationResult, part_draws: int) -> Sentences:
    yield (
        "Elasticities of λ to fertility, which includes survival at age 0, and to juvenile and "
        f"adult survival were calculated from the Leslie matrix ({Citation.CASWELL})."
    )
    if simulation.is_drawn:
        as_one = ", with correlated parameters taken as one input"
        yield (
            "The variance of rmax and h was shared among the uncertain inputs by first-order and "
            f"total sensitivity indices ({Citation.SOBOL})"
            f"{as_one if _has_correlations(stock.spec) else ''}."
        )
        if simulation.declined is not None:
            yield "These indices need independent inputs, so they include the draws that decline."
    others = " and with other inputs" if stock.file.scenarios else ""
    yield (
        f"The analysis was also repeated with other published estimators of M{see('each')}"
        f"{',' if others else ' and'} with other choices of method{others}{see('choices')}."
    )
    if part_draws < simulation.draws:
        yield f"These analyses and the reference points used the first {part_draws:,} draws."


def _fishing(spec: Spec) -> Sentences:
    selected = " and a selectivity sx" if spec.selectivity else ""
    yield f"With a fishing mortality F{selected}, total mortality at age is"
    yield shown("Zx = Mx + sx F" if selected else "Zx = Mx + F")
    yield selectivity.in_words(spec, selectivity.Limits())
    yield (
        "The critical F is that at which the population neither grows nor declines. The spawning "
        "potential ratio (SPR) is R0 with fishing over R0 without it. Maximum sustainable yield "
        f"(MSY) is the greatest yield at equilibrium, in {selectivity.catch_unit(spec)}, under "
        "Beverton-Holt recruitment with α̂ equal to R0. Depletion is the production of young over "
        "its unfished level."
    )


def fewer_draws(draws: int, part_draws: int) -> list[str]:
    if part_draws >= draws:
        return []
    return [
        f"To save time, the choices, the sensitivity and fishing take only the first "
        f"{part_draws:,} draws; -n {draws} gives them all."
    ]
