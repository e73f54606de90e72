"""Every rung of a ladder from one finished Stock Synthesis run, with no SS3 at hand."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shark_demog.core import projection as core
from shark_demog.core.arrays import Array, quietly
from shark_demog.errors import InputError, Problem
from shark_demog.formats.ss3 import model as models
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3 import text
from shark_demog.formats.ss3.model import USE_LADDER, Model
from shark_demog.formats.ss3.output import Output
from shark_demog.projection import diagnosis, risk
from shark_demog.projection.plan import MOST_YEARS, PAPERS_PLAN, Plan
from shark_demog.projection.risk import FleetCatch, Projection, Rung
from shark_demog.results.result import series

NUDGE = 1e-5  # of a logarithm, for derivatives
AGREEMENT = 1e-3  # with the run's own forecast
STRAINED_F = 1.5  # above this SS3 begins to hold F back, and its SDs cannot be trusted
SS3_FLOOR = 0.1  # which SS3 adds to spawning output in the Beverton-Holt curve

APPROXIMATION = (
    "This is an approximation from one run. Its point values follow Stock Synthesis's equations; "
    "its SDs come from two scale factors and yearly recruitment, by the delta method."
)


class Paths(NamedTuple):
    """Each is by year and case."""

    spawning: Array
    f: Array  # in the run's own units
    highest_f: Array  # of any fleet, or infinite where a catch was not taken


@quietly
def project_run(
    folder: str | Path, plan: Plan = PAPERS_PLAN, *, scaling: bool = True
) -> Projection:
    """Project the run in a folder that holds its Report.sso or Report.sso.gz."""
    folder = Path(folder)
    if not (path := text.find(folder, *outputs.REPORTS)):
        message = "has no Report.sso, and a summary has no numbers at age. Run the model there."
        raise InputError(Problem(str(folder), message))
    run = diagnosis.with_inputs(folder, outputs.read(path))
    output, report = run.output, run.output.report
    if not report:
        raise InputError(Problem(output.source, "is a summary, not a report. Run the model again."))
    model = models.read(output, report)
    plan = risk.threshold(plan.checked(), model.fishery.mortality[0, 0])
    last = model.first_year - 1
    catches = report.dead_catches(model.first_year - plan.average_years)
    means = plan.mean_catch(catches, report.whole("Start_year"), last, output.source)
    base = np.array([means.get((1, fleet.number), 0) for fleet in model.fleets])
    own_years = range(
        model.first_year, model.first_year + min(len(output.forecast_years), MOST_YEARS)
    )
    own = np.array([[[catches.get((y, 1, f.number), 0) for f in model.fleets]] for y in own_years])
    confirmed = _confirm(output, model, own)
    wanted = plan.shares()[:, :, np.newaxis] * base
    paths = _project(output, model, wanted)
    years = range(model.first_year, model.first_year + plan.years)
    rungs = [_rung(output, tac, years, *(a[:, i] for a in paths)) for i, tac in enumerate(plan.tac)]
    faults = [str(fault) for fault in diagnosis.basis_faults(run)] or list(
        _unusable_sds(output, model)
    )
    notes = [APPROXIMATION, _checked_note(confirmed), plan.in_words(last)]
    scaled = False
    if faults:
        notes.append("There are no probabilities until the run is mended as the warnings say.")
    else:
        sds = _sds(output, model, wanted)
        obstacle = _scaling_obstacle(output, years, confirmed) if scaling else "--no-scaling is on"
        if scaled := not obstacle:
            sds *= _own_sds(output, years) / _sds(output, model, own[: plan.years])
        notes.append(
            f"The SDs are not scaled to the run's own, because {obstacle}. That put "
            "probabilities off by up to 0.03 in three shark models, and by 0.12 in a model with "
            "estimated steepness. Confirm advice with `ss3 ladder`."
            if obstacle
            else "The SDs are scaled, year by year, to those of the run's own forecast."
        )
        rungs = [
            risk.with_probabilities(rung, sds[0, :, i], sds[1, :, i], plan) if rung.valid else rung
            for i, rung in enumerate(rungs)
        ]
    return risk.conclude(
        diagnosis.origin(run.folder, output.sha256, faults, notes),
        "built_in",
        plan,
        years,
        rungs,
        fleets=[
            FleetCatch(f.name, f.units, c) for f, c in zip(model.fleets, series(base), strict=True)
        ],
        past=None if faults else risk.history(output, model.first_year, plan),
        sd_scaled=scaled,
    )


def _project(output: Output, model: Model, catches: Array, nudges: Array | None = None) -> Paths:
    """`catches` is by year, case and fleet. Each case's nudges are logarithms: of its numbers
    at age, of the scale of its recruitment curve, and of each year's recruits."""
    years, cases, _ = catches.shape
    factors = np.exp(np.zeros((cases, 2 + years)) if nudges is None else nudges)
    r0, s0 = model.r0 * factors[:, 1], model.s0 * factors[:, 1]
    deviations = output.yearly("ForeRecr")  # not 0 where recruitment is autocorrelated

    def recruits(index: int, spawning: Array) -> Array:
        if len(model.recruitment) == 1:
            expected = core.beverton_holt(spawning + SS3_FLOOR, r0, s0, *model.recruitment)
        else:
            expected = core.survival_based(spawning, r0, s0, *model.recruitment)
        deviation = deviations.get(model.first_year + index, (0, 0))[0]
        return expected * factors[:, 2 + index] * np.exp(deviation)

    numbers = model.numbers * factors[:, 0, np.newaxis, np.newaxis]
    found = [
        (year.spawning, _annual_f(model, year), np.where(year.supplied, year.f.max(axis=1), np.inf))
        for year in core.project(model.fishery, numbers, recruits, catches)
    ]
    return Paths(*np.array(found).swapaxes(0, 1))


def _annual_f(model: Model, year: core.Year) -> Array:
    """F in the units that the run's starter file chose."""
    if model.f_units == "sum":
        return year.f.sum(axis=1)
    if model.f_units in ("biomass", "numbers"):
        by_weight = model.f_units == "biomass"
        worth = model.catch_weight if by_weight else model.fishery.selectivity
        dead = np.tensordot(year.f, worth, 1) * core.caught(year.numbers, year.total_mortality)
        stock = year.numbers * model.weight if by_weight else year.numbers
        return dead.sum(axis=(1, 2)) / stock[:, :, model.summary_age :].sum(axis=(1, 2))
    unfished, fished = (
        (year.numbers * np.exp(-z))[:, :, model.f_ages].sum(axis=1)
        for z in (model.fishery.mortality, year.total_mortality)
    )
    if model.f_units == "z_minus_m":
        return np.log(unfished.sum(axis=1) / fished.sum(axis=1))
    return np.log(unfished / fished).mean(axis=1)


def _confirm(output: Output, model: Model, own_catches: Array) -> int:
    """The years of the run's own forecast that we reproduce, up to any that strains the stock.

    This is the guard against whatever else a model may do that the projection does not.
    """
    paths = _project(output, model, own_catches)
    spawning, f = output.yearly("SSB"), output.yearly("F")
    scale = {"(F)/(Fmsy)": output.positive("annF_MSY"), "_abs_F": (1, 0)}.get(
        output.f_basis.split(";")[0]
    )
    for index, (own_spawning, own_f, highest) in enumerate(np.array(paths)[:, :, 0].T):
        if highest > STRAINED_F:
            return index
        year = model.first_year + index
        pairs = {"spawning output": (own_spawning, spawning.get(year, (own_spawning,))[0])}
        if scale and year in f and not output.f_is_transformed:
            pairs["F"] = (own_f, f[year].value * scale[0])
        for name, (ours, theirs) in pairs.items():
            if not abs(ours - theirs) <= AGREEMENT * abs(theirs) + 1e-12:
                message = (
                    f"does something that the built-in projection does not: at the run's own "
                    f"catches, {name} in {year} is {theirs:.5g} there "
                    f"and {ours:.5g} here. Forecast "
                    "recruitment off the curve, or biology that changes, "
                    f"would do that. {USE_LADDER}"
                )
                raise InputError(Problem(output.source, message))
    return len(own_catches)


def _rung(
    output: Output, tac: float, years: range, spawning: Array, f: Array, highest: Array
) -> Rung:
    if (failed := ~np.isfinite(highest + f + spawning)).any():
        return Rung.unsupplied(tac, years[int(failed.argmax())])
    at_msy, f_msy = output.positive("SSB_MSY"), output.positive("annF_MSY")
    return Rung(
        tac,
        spawning_output=series(spawning),
        biomass_ratio=series(spawning / at_msy.value) if at_msy else None,
        f_ratio=series(f / f_msy.value) if f_msy else None,
    )


def _covariance(output: Output, model: Model) -> Array | None:
    """Of the logarithms of the two scale factors, which stand in for that of numbers at age."""
    labels = (f"SSB_{model.first_year}", "SSB_MSY", f"Bratio_{model.first_year}")
    cvs = [found.cv for label in labels if (found := output.positive(label)) and found.sd]
    if len(cvs) < len(labels) or not output.positive("annF_MSY"):
        return None
    stock, msy, ratio = np.square(cvs)
    shared = (stock + msy - ratio) / 2
    return np.array([[stock, shared], [shared, msy]]) if shared**2 <= 1.001 * stock * msy else None


def _unusable_sds(output: Output, model: Model) -> Iterator[str]:
    if _covariance(output, model) is None:
        yield (
            f"{output.source}: the SDs of SSB and Bratio in {model.first_year} and of SSB_MSY are "
            "missing or corrupt. Set the max year for sdreport to -2 in starter.ss, and forecast "
            "a catch that the stock can supply."
        )


def _sds(output: Output, model: Model, catches: Array) -> Array:
    """The SDs of the two ratios by year and rung, by the delta method."""
    years, rungs, _ = catches.shape
    nudges = np.vstack([np.zeros(2 + years), NUDGE * np.eye(2 + years)])
    sds = np.empty((2, years, rungs))
    covariance = np.diag(np.full(2 + years, model.sigma_r**2))
    covariance[:2, :2] = _covariance(output, model)
    at_once = max(1, 2000 // len(nudges))
    for first in range(0, rungs, at_once):
        part = catches[:, first : first + at_once]
        count = part.shape[1]
        paths = _project(
            output, model, part.repeat(len(nudges), axis=1), np.tile(nudges, (count, 1))
        )
        spawning, f = (each.reshape(years, count, -1) for each in paths[:2])
        biomass = spawning / output.estimates["SSB_MSY"].value / np.exp(nudges[:, 1])
        ratios = np.array([biomass, f / output.estimates["annF_MSY"].value])
        slopes = (ratios[..., 1:] - ratios[..., :1]) / NUDGE
        variance = ((slopes @ covariance) * slopes).sum(axis=-1)
        sds[:, :, first : first + count] = np.sqrt(np.maximum(variance, 0))
    return sds


def _own_sds(output: Output, years: range) -> Array:
    found = [output.yearly(name) for name in ("Bratio", "F")]
    return np.array([[[each[year].sd if year in each else 0] for year in years] for each in found])


def _scaling_obstacle(output: Output, years: range, confirmed: int) -> str | None:
    catches, spawning = output.yearly("ForeCatch"), output.yearly("SSB")
    if years[-1] not in catches:
        return f"its forecast ends before {years[-1]}"
    if confirmed < len(catches):
        return "its own forecast catch is about all that the stock can supply"
    if not all(year in catches and catches[year].value > 0 for year in years):
        return "its forecast has a year with no catch"
    if not _own_sds(output, years).all():
        return "it does not report an SD for every forecast year"
    # A catch that a control rule sets is about as uncertain as the stock; a fixed one is not.
    if any(
        y not in spawning
        or catches[y].sd * spawning[y].value > spawning[y].sd * catches[y].value / 3
        for y in years
    ):
        return "its own forecast follows a control rule, not fixed catches"
    return None


def _checked_note(confirmed: int) -> str:
    if confirmed < 2:
        return "The run's own forecast is too short to check the projection against."
    return f"At the run's own catches, it reproduces {confirmed} forecast years within 0.1%."
