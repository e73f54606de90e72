"""The numbers that assessment models take, each on that model's own scale."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from shark_demog.analysis.rmax import implied_warnings, rmax
from shark_demog.analysis.simulate import MANY_LEFT_OUT, SimulationResult, simulate
from shark_demog.core import life_table
from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_table import LOWEST_STEEPNESS, Alpha
from shark_demog.errors import InputError, Problem
from shark_demog.results import conventions
from shark_demog.results.result import Result, Series, provenance, series
from shark_demog.simulation import priors, summary
from shark_demog.simulation.priors import Fit
from shark_demog.simulation.runner import DEFAULT_SEED, Progress
from shark_demog.stock import biology
from shark_demog.stock.loading import Stock, StockLike, as_stock
from shark_demog.stock.schema.fields import MAX_LIFESPAN

MANY_AT_BOUND = 0.05
JABBA_LARGEST_SHAPE = 10  # the end of the grid on which it looks BmsyK up


@dataclass(frozen=True)
class Export(Result):
    to: str
    draws: int
    seed: int


class Steepness(NamedTuple):
    """Steepness under one form of α̂. Low, reference and high are implied by the rmax methods."""

    life_table: float | None
    low: float | None
    reference: float | None
    high: float | None
    prior: Fit  # a beta on 0.2 to 1: mean, sd, a and b
    share_at_bound: float


@dataclass(frozen=True)
class Ss3Export(Export):
    """Lists by age from 0. Fecundity is pups of both sexes a year, with maturity included."""

    oldest_age: int
    mortality: Series
    maturity: Series | None
    fecundity: Series | None
    alpha_form: str
    steepness: dict[str, Steepness]
    mortality_prior: Fit
    uncertain: tuple[str, ...]

    @property
    def is_drawn(self) -> bool:
        return bool(self.uncertain)


@dataclass(frozen=True)
class ProductionExport(Export):
    """Lognormal priors for dB/dt = r/(n − 1)·B·(1 − (B/K)^(n − 1)), as JABBA and SPiCT write it."""

    shape: str
    r_median: float
    r_log_sd: float
    n_median: float
    n_log_sd: float | None
    inflection_point: float
    share_left_out: float


@quietly
def for_ss3(
    stock: StockLike,
    draws: int | None = None,
    *,
    seed: int = DEFAULT_SEED,
    max_age: int | None = None,
    progress: Progress | None = None,
) -> Ss3Export:
    """M, maturity and fecundity at age, and the priors on steepness and M."""
    stock = as_stock(stock)
    if max_age is not None and not 1 <= max_age <= MAX_LIFESPAN:
        raise InputError(Problem("--max-age", f"give an age from 1 to {MAX_LIFESPAN}."))
    spec, life = stock.spec, biology.life_history(stock.spec)
    simulation = simulate(stock, draws, seed=seed, progress=progress)
    oldest = len(life.ages) - 1
    ages = np.arange((max_age or oldest) + 1)

    def carried_on(by_age: Array) -> Series:
        return series(by_age[:, 0].take(ages, mode="clip"))

    forms: tuple[Alpha, ...] = ("r0_s0", "r0") if spec.reproduction else ()
    steepness = {form: _steepness(stock, simulation, form) for form in forms}
    pups = life.fecundity / life.reproduction.female_fraction
    notes = [*conventions.mortality_notes(spec), *_what_was_drawn(simulation)]
    if spec.reproduction and (last := spec.reproduction.last_age) and last < min(ages[-1], oldest):
        notes.append(f"Fecundity is 0 after age {last}, the stock's reproduction.last_age.")
    warnings = [*simulation.cautions, *_ss3_warnings(steepness.get(spec.methods.alpha))]
    return Ss3Export(
        **provenance(stock, warnings, notes),
        to="ss3",
        draws=simulation.draws,
        seed=seed,
        oldest_age=oldest,
        mortality=carried_on(life.by_age(life.mortality)),
        maturity=carried_on(life.maturity.at(life.ages)) if spec.maturity else None,
        fecundity=carried_on(pups) if spec.reproduction else None,
        alpha_form=spec.methods.alpha,
        steepness={str(form): each for form, each in steepness.items()},
        mortality_prior=simulation.priors["mean_mortality"]["lognormal"],
        uncertain=simulation.uncertain,
    )


def _steepness(stock: Stock, simulation: SimulationResult, form: Alpha) -> Steepness:
    methods = stock.spec.methods.model_copy(update={"alpha": form})
    point = rmax(stock._replace(spec=stock.spec.model_copy(update={"methods": methods})))
    draws = simulation.table._replace(alpha=form).output("steepness")
    prior = priors.beta(summary.summarise(draws), LOWEST_STEEPNESS, 1)
    low, reference, high = point.implied_steepness.values()
    at_bound = float(np.mean(draws <= LOWEST_STEEPNESS))
    return Steepness(point.life_table["steepness"], low, reference, high, prior, at_bound)


def _ss3_warnings(steepness: Steepness | None) -> Iterator[str]:
    if not steepness:
        return
    if steepness.reference is None:
        yield "rmax is 0 or less at the point values, so steepness starts at its bound of 0.2."
    yield from implied_warnings(steepness.reference, steepness.life_table)
    a, b = steepness.prior["a"], steepness.prior["b"]
    if a is None or b is None:
        yield "steepness has no spread that a beta can fit, so its line is fixed, with no prior."
    elif steepness.share_at_bound > MANY_AT_BOUND or min(a, b) <= 1:
        yield (
            f"{steepness.share_at_bound:.0%} of the draws of steepness sit at 0.2, and a beta fits "
            f"them badly (its shapes are {a:.2f} and {b:.2f}; SS3 warns of any at or below 1). "
            "Consider fixing steepness at the low, reference and high values."
        )


@quietly
def for_production_model(
    stock: StockLike,
    draws: int | None = None,
    *,
    to: Literal["jabba", "spict"] = "jabba",
    shape: Literal["schaefer", "pella"] = "schaefer",
    seed: int = DEFAULT_SEED,
    method: str = "euler_lotka",
    progress: Progress | None = None,
) -> ProductionExport:
    """Priors on r and the shape n.

    Both programs grow at r/(n − 1) at low abundance, so their r is rmax·(n − 1), draw by draw.
    """
    stock = as_stock(stock)
    stock.require_reproduction()
    simulation = simulate(stock, draws, seed=seed, method=method, progress=progress)
    rates = simulation.table.output("rmax")
    n = np.full(len(rates), 2.0)
    if shape == "pella":
        if "inflection_point" not in simulation.table.names:
            raise InputError(Problem("--shape", "pella needs the life table. Leave --method out."))
        n = life_table.shape(simulation.table.output("inflection_point"))
    kept = (rates > 0) & (n > 1)
    drawn = (rates * (n - 1))[kept]
    r = priors.lognormal(drawn)
    if r["median"] is None or r["log_sd"] is None:
        message = (
            f"too few draws have rmax above 0{' and a shape above 1' if shape == 'pella' else ''}"
        )
        raise InputError(Problem(stock.file.source, f"{message} for a prior. Check the inputs."))
    if not r["log_sd"]:
        message = "has nothing uncertain, so a prior has no spread. Give an input an se or a range."
        raise InputError(Problem(stock.file.source, message))
    median_n, left_out = float(np.median(n[kept])), float(np.mean(~kept))
    notes = [*conventions.mortality_notes(stock.spec), *_what_was_drawn(simulation)]
    notes.append(f"rmax is by the {method} method.")
    warnings = [*simulation.cautions, *_lognormal_warnings(r, summary.summarise(drawn), left_out)]
    if to == "jabba" and median_n > JABBA_LARGEST_SHAPE:
        warnings.append("JABBA takes a BmsyK this high as 0.774, its shape of 10.")
    return ProductionExport(
        **provenance(stock, warnings, notes),
        to=to,
        draws=simulation.draws,
        seed=seed,
        shape=shape,
        r_median=r["median"],
        r_log_sd=r["log_sd"],
        n_median=median_n,
        n_log_sd=priors.lognormal(n[kept])["log_sd"] if shape == "pella" else None,
        inflection_point=median_n ** (-1 / (median_n - 1)),
        share_left_out=left_out,
    )


def _lognormal_warnings(fit: Fit, drawn: summary.Summary, left_out: float) -> Iterator[str]:
    if left_out > MANY_LEFT_OUT:
        yield f"the lognormal leaves out {left_out:.1%} of the draws, and allows no decline."
    if drawn.median and drawn.upper and (misfit := priors.lognormal_misfit(fit, drawn.upper)):
        log_sd = math.log(drawn.upper / drawn.median) / summary.UPPER_SCORE
        yield (
            f"the lognormal {misfit}. A median of {drawn.median:.3g} and a log SD of {log_sd:.3g} "
            "would meet the median and that point instead, with too short a lower tail."
        )


def _what_was_drawn(simulation: SimulationResult) -> Iterator[str]:
    if simulation.uncertain:
        yield f"The draws vary {conventions.varied_in_words(simulation.uncertain)}."
        if not simulation.summary["mean_mortality"].sd:
            yield conventions.FIXED_MORTALITY
