"""Risk matrices from a folder of Stock Synthesis runs, one for each level of a policy."""

import hashlib
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from shark_demog.core.arrays import Array, quietly
from shark_demog.errors import InputError, Problem, argument, listed
from shark_demog.formats.ss3 import basis, covariance, schedules, soundness, text
from shark_demog.formats.ss3 import folder as files
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3.output import Output
from shark_demog.projection import diagnosis, ladder_faults, ladder_levels, risk
from shark_demog.projection.diagnosis import Run
from shark_demog.projection.plan import MOST_RUNGS, PAPERS_PLAN, Plan, Policy, plan_of
from shark_demog.projection.risk import FleetCatch, History, Projection, Rung
from shark_demog.results.remarks import Rank, Remark, Topic
from shark_demog.results.result import series

HIGH_F = 0.4  # in the run's own units


def risk_of_ladder(
    folder: str | Path,
    *,
    probability: float = PAPERS_PLAN.probability,
    msst: float | None = None,
    years: int | None = None,
    distribution: str | None = None,
) -> Projection:
    """Read the runs in tac_000, catch_1500 or f_0.5 and so on. `years` cuts their horizon short."""
    folder = Path(folder)
    policy, places = _level_folders(folder)
    plan = plan_of(
        levels=list(places),
        interim_years=0,
        years=1 if years is None else years,
        probability=probability,
        msst=msst,
        policy=policy,
        distribution=distribution,
    )
    runs = _read_all(folder, places, policy)
    first = next(iter(runs.values()))
    horizon = first.output.forecast_years
    if plan.years > len(horizon):
        message = f"is past the ladder's {len(horizon)}. Write a longer ladder."
        raise InputError(Problem(argument("years"), message))
    horizon = horizon if years is None else horizon[: plan.years]
    plan = plan._replace(years=len(horizon))
    if report := next((run.output.report for run in runs.values() if run.output.report), None):
        plan = risk.threshold(plan, schedules.female_mortality(report))
    absent = [level for level in places if level not in runs]
    reason = "it has no output: the run failed or was not made"
    rungs = {level: Rung(level, False, reason=reason) for level in absent}
    rungs |= ladder_levels.invalid(runs, policy, horizon[-1])
    valid = {level: run for level, run in runs.items() if level not in rungs}
    warnings = [f"{places[level].name} has no output, and is left out." for level in absent]
    for level, run in valid.items():
        try:
            correlation = _correlation(run.output, horizon)
        except InputError as error:
            correlation = None
            warnings.append(str(error))
        rungs[level] = _rung(run.output, level, horizon, plan, correlation)
    fleets, recent = _recent_catch(valid, policy)
    warnings += _warnings(valid, policy, horizon) if valid else ()
    notes = list(_notes(valid, rungs, plan, bool(fleets)))
    for found in (soundness.check(run.output) for run in valid.values()):
        warnings, notes = warnings + found.warnings, [*notes, *found.notes]
    digest = hashlib.sha256("".join(run.output.sha256 for run in runs.values()).encode())
    said = (list(dict.fromkeys(warnings)), list(dict.fromkeys(notes)))
    return risk.conclude(
        diagnosis.origin(folder, digest.hexdigest(), *said),
        "ladder",
        plan,
        horizon,
        [rungs[level] for level in places],
        fleets=fleets,
        past=next((_history(run.output, horizon[0], plan) for run in valid.values()), None),
        reference=ladder_faults.reference(first),
        sd_method="stock_synthesis",
        recent_catch=recent,
    )


def _level_folders(folder: Path) -> tuple[Policy, dict[float, Path]]:
    """One level's own folder will do as a ladder."""
    if not folder.is_dir():
        message = "is not a folder. Name the one that holds tac_000 and the rest."
        raise InputError(Problem(str(folder), message))
    places: dict[tuple[str, float], Path] = {}
    for place in text.subfolders(folder):
        if (name := files.level_of(place)) and places.setdefault(name, place) != place:
            message = f"is the same level as {places[name].name}. Keep one."
            raise InputError(Problem(str(place), message))
    if not places and (name := files.level_of(folder.resolve())):
        places[name] = folder
    if not 0 < len(places) <= MOST_RUNGS:
        message = (
            f"does not hold 1 to {MOST_RUNGS} catch levels. Name each run's folder for its percent "
            "(tac_100), its tonnes (catch_1500) or its multiple of F at MSY (f_0.5)."
        )
        path = outputs.find(folder)
        faults = ladder_faults.of_run(_read(folder, path), Policy.TAC, 100) if path else []
        raise InputError(Problem(str(folder), message), *faults)
    policy, *others = examples = {name: place.name for (name, _), place in places.items()}
    if others:
        message = f"mixes policies ({listed(examples.values())}). Give each a folder of its own."
        raise InputError(Problem(str(folder), message))
    return Policy(policy), {level: place for (_, level), place in sorted(places.items())}


def _read(place: Path, path: Path) -> Run:
    return Run(place, outputs.read(path), files.starter(place), files.forecast(place))


def _read_all(folder: Path, places: dict[float, Path], policy: Policy) -> dict[float, Run]:
    """The runs that have output. Every fault of every one is raised together."""
    runs = {}
    problems: list[Problem] = []
    for level, place in places.items():
        try:
            if path := outputs.find(place):
                runs[level] = _read(place, path)
        except InputError as error:
            problems += error.problems
    fleets = {key[2] for run in runs.values() if run.forecast for key in run.forecast.catches}
    for level, run in runs.items():
        problems += ladder_faults.of_run(run, policy, level, sorted(fleets))
    if not problems and not runs:
        message = "has no catch level with output. Run Stock Synthesis in each folder."
        problems.append(Problem(str(folder), message))
    if problems := problems or list(ladder_faults.mismatches(runs, policy)):
        raise InputError(*problems)
    return runs


@quietly
def _correlation(output: Output, years: list[int]) -> Array | None:
    """Of the two ratios by year. A .cor file does not label Bratio, so that is SSB over SSB_MSY."""
    if not (paths := covariance.candidates(Path(output.source))):
        return None
    labels = ["SSB_MSY", *(f"{name}_{year}" for name in ("SSB", "F") for year in years)]
    found = covariance.read(paths[0], output, labels)
    # What each estimate's standard error adds to the logarithm of a year's ratios.
    known = np.array(found.labels, dtype=str)
    cvs = np.array([output.estimates[label] for label in known]).reshape(-1, 2)
    cvs = np.nan_to_num(cvs[:, 1] / cvs[:, 0], posinf=0)
    biomass = np.array([(known == f"SSB_{y}") * cvs - (known == "SSB_MSY") * cvs for y in years])
    f = np.array([known == f"F_{year}" for year in years])
    spread = np.sqrt((biomass @ found.matrix * biomass).sum(axis=1))
    return np.nan_to_num((biomass @ found.matrix * f).sum(axis=1) / spread)


def _rung(
    output: Output, level: float, years: list[int], plan: Plan, correlation: Array | None
) -> Rung:
    by_year = map(output.yearly, ("Bratio", "F", "ForeCatch"))
    biomass, f, catch = (np.array([each[year] for year in years]).T for each in by_year)
    if (report := output.report) and any(fleet.is_bycatch for fleet in report.fleets):
        # ForeCatch leaves out the bycatch that does not count towards MSY.
        rows = report.dead_catches(years[0], in_tonnes=True).items()
        catch[0] = [sum(tonnes for key, tonnes in rows if key[0] == year) for year in years]
    rung = Rung(
        level,
        spawning_output=series(biomass[0] * output.estimates["SSB_MSY"].value),
        biomass_ratio=series(biomass[0]),
        f_ratio=series(f[0]),
        catch=series(catch[0]),
        catch_sd=series(catch[1]),
    )
    return risk.with_probabilities(rung, biomass[1], f[1], plan, correlation)


def _history(output: Output, first_year: int, plan: Plan) -> History:
    biomass = {year: each for year, each in output.yearly("Bratio").items() if year < first_year}
    return risk.history(biomass, {y: each.value for y, each in output.yearly("F").items()}, plan)


def _recent_catch(
    valid: dict[float, Run], policy: Policy
) -> tuple[list[FleetCatch] | None, float | None]:
    """What 100% is, by fleet and in tonnes. A report's last year shows the first."""
    recent = next(map(ladder_levels.recent_tonnes, valid.values()), None)
    unit = policy.unit(recent)
    for level, run in valid.items() if policy is not Policy.F and unit > 0 else ():
        if (report := run.output.report) and level:
            taken = report.dead_catches(run.output.forecast_years[-1]).items()
            totals = [sum(c for key, c in taken if key[2] == f.number) for f in report.fleets]
            fleets = [
                FleetCatch(fleet.name, fleet.units, total * unit / level)
                for fleet, total in zip(report.fleets, totals, strict=True)
            ]
            # A ladder in percent does not say which years its 100% is the mean of.
            usual = ladder_levels.recent_total(report, in_tonnes=False)
            is_usual = math.isclose(sum(each.catch for each in fleets), usual, rel_tol=1e-3)
            return fleets, recent if policy is Policy.CATCH or is_usual else None
    return None, None if policy is Policy.TAC else recent


def _notes(
    valid: dict[float, Run], rungs: dict[float, Rung], plan: Plan, has_fleets: bool
) -> Iterator[Remark | str]:
    method = (
        f"The probabilities assume {plan.distribution} errors, with Stock Synthesis's own "
        "estimates and SDs."
    )
    yield Remark(method, Topic.METHOD, Rank.CAVEAT)
    if plan.policy is Policy.CATCH:
        yield f"The recent catch is the mean dead catch of the last {plan.average_years} years."
    if not has_fleets and plan.policy is not Policy.F:
        yield "There is no catch by fleet: that needs Report.sso at a valid catch level above 0."
    if not plan.msst:
        yield "There is no minimum stock size threshold: a summary has no M. Give --msst."
    if lacking := [run.folder.name for x, run in valid.items() if not rungs[x].p_kobe_green]:
        where = "each level's folder" if len(lacking) == len(valid) else listed(lacking)
        yield f"The chance of meeting both goals at once (Kobe green) needs covar.sso in {where}."


def _has_high_f(run: Run) -> bool:
    first = run.output.forecast_years[0]
    by_year = basis.absolute_f(run.output, first - 1).items()
    return any(f > HIGH_F for year, f in by_year if year >= first)


def _warnings(valid: dict[float, Run], policy: Policy, years: list[int]) -> Iterator[str]:
    first, *others = valid.values()
    yield from ladder_faults.different_interims(valid)
    yield from ladder_levels.unconfirmed(valid, policy)
    for run in others:
        at_msy = (each.output.estimates["SSB_MSY"].value for each in (run, first))
        if not math.isclose(*at_msy, rel_tol=0.005):
            yield (
                f"{run.folder.name} has another SSB_MSY than {first.folder.name}: it is not the "
                "same fit."
            )
    deviations, forecast = first.output.yearly("ForeRecr").values(), first.forecast
    if not any(each.sd for each in deviations) or (forecast and not forecast.applies_deviations):
        yield diagnosis.NO_DEVIATIONS
    elif policy is not Policy.F and (high := next(filter(_has_high_f, valid.values()), None)):
        yield (
            f"F goes above {HIGH_F:g} from {high.folder.name} on. {diagnosis.HIGH_F} The "
            "probabilities may then be too near 0 or 100%: compare with `shark-demog project`."
        )
    yield from ladder_levels.doubtful_sds(valid, policy, years[-1])
    yield from ladder_faults.off_the_curve(forecast) if forecast else ()
    yield from ladder_faults.back_to_fill_row(first, years)
