"""Every catch level from one finished Stock Synthesis run, with no SS3 at hand."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from shark_demog.core.arrays import Array, quietly
from shark_demog.core.forecast import forecast
from shark_demog.core.recruitment import SURVIVAL_BASED
from shark_demog.errors import InputError, Problem, listed
from shark_demog.formats.ss3 import basis, schedules
from shark_demog.formats.ss3 import model as models
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3.model import Model
from shark_demog.formats.ss3.output import Estimate, Output
from shark_demog.projection import diagnosis, risk, run_uncertainty, self_check
from shark_demog.projection.plan import PAPERS_PLAN, Plan
from shark_demog.projection.risk import FleetCatch, History, Projection, Rung
from shark_demog.projection.run_uncertainty import Uncertainty
from shark_demog.projection.self_check import AGREEMENT
from shark_demog.results.result import series

SURVIVAL_MSY_CORRECTED = (3, 30, 24, 2)
LADDER_GAP = 0.03  # in a probability; the method's own errors add about 0.02


@quietly
def project_run(
    folder: str | Path, plan: Plan = PAPERS_PLAN, *, scaling: bool = True
) -> Projection:
    """Project the run whose Report.sso, plain or gzipped, is in a folder or in its sso/."""
    folder = outputs.model_folder(Path(folder))
    if not (path := outputs.find(folder, outputs.REPORTS)):
        message = "has no Report.sso, and a summary has no numbers at age. Run the model there."
        raise InputError(Problem(str(folder), message))
    run = diagnosis.with_inputs(folder, outputs.read(path))
    output, report = run.output, run.output.report
    if not report:
        raise InputError(Problem(output.source, "is a summary, not a report. Run the model again."))
    model = models.read(output, report, run.forecast)
    plan = risk.threshold(plan.checked(), schedules.female_mortality(report))
    last = model.first_year - 1
    recent = report.dead_catches(model.first_year - plan.average_years)
    means = plan.mean_catch(recent, report.years[0], last, output.source)
    base = np.array([means.get((1, fleet.number), 0) for fleet in report.fleets])
    checked = self_check.checked_years(model)
    catches = plan.shares()[:, :, np.newaxis] * base
    paths = forecast(model.population, model.recruitment.factors(plan.years), catches)
    years = range(model.first_year, model.first_year + plan.years)
    by_level = np.array([paths.spawning, paths.f, paths.highest_f])[..., 0].transpose(2, 0, 1)
    rungs = [_rung(output, tac, years, *each) for tac, each in zip(plan.tac, by_level, strict=True)]
    valid = [index for index, rung in enumerate(rungs) if rung.valid]
    if output.positive("SSB_MSY") and output.positive("annF_MSY"):
        spread = run_uncertainty.of_run(model, catches[:, valid or [0]], checked, scaling)
    else:
        spread = Uncertainty(warnings=(str(diagnosis.no_benchmarks(run)),))
    ours, theirs = (_with_cvs(rungs, cvs, plan) for cvs in (spread.cvs, spread.ladder_cvs))
    reference = basis.reference(output) if output.positive("SSB_MSY") else None
    warnings = [*outputs.passed_over(folder, path), *spread.warnings, *_warnings(model, checked)]
    warnings += [*diagnosis.retrospective(run), *_changing_biology(model, plan.years)]
    warnings += _unlike_a_ladder(ours, theirs)
    notes = [*_proxy(reference), *spread.notes, plan.in_words(last), *_checked(model, checked)]
    result = risk.conclude(
        diagnosis.origin(folder, spread.digest(output.sha256), warnings, notes),
        "built_in",
        plan,
        years,
        ours,
        fleets=[
            FleetCatch(f.name, f.units, c) for f, c in zip(report.fleets, series(base), strict=True)
        ],
        past=_history(model, spread.past_cvs, plan) if spread.past_cvs else None,
        sd_scaled=spread.is_scaled,
        reference=reference,
        sd_method=spread.method,
    )
    return replace(result, checked_years=len(checked))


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


def _with_cvs(rungs: list[Rung], cvs: Array | None, plan: Plan) -> list[Rung]:
    """`cvs` has a last axis for the valid catch levels."""
    if cvs is None:
        return rungs
    columns = iter(np.moveaxis(cvs, -1, 0))

    def with_risk(rung: Rung) -> Rung:
        biomass_sd, f_sd = np.array([rung.biomass_ratio, rung.f_ratio]) * next(columns)
        return risk.with_probabilities(rung, biomass_sd, f_sd, plan)

    return [with_risk(rung) if rung.valid else rung for rung in rungs]


def _unlike_a_ladder(ours: list[Rung], theirs: list[Rung]) -> Iterator[str]:
    gaps = [
        (own.tac_percent, float(np.abs(np.subtract(getattr(own, field), chances)).max()))
        for own, other in zip(ours, theirs, strict=True)
        for field in (f"p_{goal}" for goal in risk.GOALS)
        if (chances := getattr(other, field))
    ]
    if wide := [(tac, gap) for tac, gap in gaps if gap > LADDER_GAP]:
        yield (
            f"from a TAC of {wide[0][0]:g}%, `ss3 ladder` may give probabilities that differ from "
            f"these by up to {100 * max(gap for _, gap in wide):.0f} points. {diagnosis.HIGH_F} "
            "The SDs here have all of it."
        )


def _history(model: Model, cvs: dict[int, float], plan: Plan) -> History:
    output = model.output
    at_msy, f_msy = (output.estimates[label].value for label in ("SSB_MSY", "annF_MSY"))
    ratios = {year: each.value / at_msy for year, each in output.yearly("SSB").items()}
    biomass = {y: Estimate(ratios[y], ratios[y] * cv) for y, cv in cvs.items() if y in ratios}
    f = basis.absolute_f(output, model.first_year - 1)
    return risk.history(biomass, {year: each / f_msy for year, each in f.items()}, plan)


def _proxy(reference: str | None) -> Iterator[str]:
    if reference not in (None, basis.MSY):
        yield (
            f"The run uses {reference} as a proxy for MSY, and so does this projection. "
            "`ss3 ladder` searches for the true MSY, so its answer would differ."
        )


def _checked(model: Model, checked: range) -> Iterator[str]:
    if len(checked) > 1:
        yield f"At the run's own catches, it reproduces {len(checked)} forecast years within 0.1%."
    elif checked:
        yield (
            "It reproduces one year of the run's own forecast within 0.1%. There is no more to "
            "check against, so later years are unchecked."
        )


def _changing_biology(model: Model, years: int) -> Iterator[str]:
    """The report has no schedules past its own forecast, so a trend in them cannot be followed."""
    own = model.population.biology
    if not 1 < len(own) < years:
        return
    names = {"mortality": "M", "fecundity": "fecundity", "catch_weight": "the catch at age"}
    changing = [
        name
        for field, name in names.items()
        if not np.allclose(getattr(own[-1], field), getattr(own[-2], field), rtol=AGREEMENT)
    ]
    if changing:
        yield (
            f"the run's forecast ends in {model.own_years[-1]} with {listed(changing)} still "
            "changing. That year's values are held from then on, which Stock Synthesis may not "
            f"do. Run the model with a forecast of {years} years."
        )


def _warnings(model: Model, checked: range) -> Iterator[str]:
    recruitment, version = model.recruitment, model.report.version
    if not checked:
        cause = (
            "the run's own forecast begins with about all the catch that the stock can supply"
            if model.own_years
            else "the run has no forecast, so recruits follow the curve, as in its past years"
        )
        yield (
            f"the projection is unchecked: {cause}. Run the model with a forecast of a few "
            "years, at a moderate catch."
        )
    if any(each.sd for each in model.output.yearly("Impl_err").values()):
        yield (
            "the run's forecast has implementation error, and here each catch is taken exactly, "
            "so the probabilities are too near 0 or 100%. `ss3 ladder` keeps it."
        )
    if recruitment.kind == "fixed":
        yield (
            "as in the run's own forecast, recruits are a fixed number (a multiple of R0, or a "
            f"recent mean), not from the stock-recruit curve. {diagnosis.FIXED_RECRUITS}"
        )
    elif recruitment.kind == "multiple":
        yield (
            f"as in the run's own forecast, recruits are {recruitment.multiples[-1]:.3g} times "
            "the stock-recruit curve."
        )
    is_old = len(version) > 2 and version < SURVIVAL_MSY_CORRECTED
    if recruitment.curve.option == SURVIVAL_BASED and is_old and recruitment.curve.shape[1] != 1:
        yield (
            "the run's MSY is from a formula for the survival-based curve that Stock Synthesis "
            "corrected in 3.30.24.2. For one mako model, that raised SSB at MSY by 19%. Run the "
            "model with a newer release."
        )
