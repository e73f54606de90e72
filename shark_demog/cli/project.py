"""`project`: risk matrices from one run, or from a stock."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shark_demog.cli.shared import options as o
from shark_demog.cli.shared import projections as p
from shark_demog.cli.shared.given import unused
from shark_demog.cli.shared.run import Run, warn
from shark_demog.errors import InputError, Problem, listed
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3 import text
from shark_demog.projection.from_run import project_run
from shark_demog.projection.from_stock import project_stock
from shark_demog.projection.plan import MOST_YEARS, PAPERS_PLAN, Plan, two_generations
from shark_demog.projection.risk import Projection
from shark_demog.simulation.runner import DEFAULT_SEED, Progress
from shark_demog.stock.loading import BASE, Stock, load_stock
from shark_demog.stock.reading import merge
from shark_demog.stock.reading.merge import Setting


def _stated(meaning: str) -> object:
    return Option(metavar="NUMBER", help=f"For a stock file: {meaning}.")


def _run_folder(path: Path) -> Path | None:
    """The model's folder, whether it is named itself or by one of its files."""
    names = (*outputs.REPORTS, *outputs.SUMMARIES, "starter.ss")
    folder = path.parent if path.name.lower() in map(str.lower, names) else path
    return folder if text.find(folder, *names) else None


def project(
    run: Run,
    choice: o.Choice,
    sources: Annotated[
        list[str],
        Argument(metavar="RUN_FOLDER|STOCK...", help="A folder with a Report.sso, or a stock."),
    ],
    tac: p.Tac = "0:200:10",
    average_years: p.AverageYears = PAPERS_PLAN.average_years,
    interim_years: p.InterimYears = PAPERS_PLAN.interim_years,
    years: p.Years = None,
    stock: p.Generations = None,
    probability: p.Probability = PAPERS_PLAN.probability,
    msst: p.Msst = None,
    no_scaling: Annotated[
        bool, Option("--no-scaling", help="Do not scale the SDs to the run's own.")
    ] = False,
    biomass_ratio: Annotated[
        str | None, _stated("biomass today over its MSY level, as 0.8 or '0.8 (0.2)'")
    ] = None,
    f_ratio: Annotated[str | None, _stated("F today over F at MSY")] = None,
    steepness: Annotated[str | None, _stated("steepness, in place of the life table's")] = None,
    from_age: o.FromAge = None,
    recruitment_sd: Annotated[str | None, _stated("the log SD of yearly recruitment")] = None,
    draws: Annotated[
        int | None,
        Option("-n", "--draws", metavar="N", help="For a stock file: draws, by default 2000."),
    ] = None,
    seed: o.Seed = DEFAULT_SEED,
) -> None:
    """Risk matrices of fixed catches, from one Stock Synthesis run or from a stated status.

    With -o FILE.html, the matrices come with figures.

    Example: shark-demog project great-hammerhead --biomass-ratio 0.6-1 --f-ratio 0.8-1.2
    """
    scenario, all_scenarios, settings = choice
    if stock and years is not None:
        raise InputError(Problem("--years and --stock", "both set the horizon. Give one."))
    plan = p.plan(tac, average_years, interim_years, MOST_YEARS if stock else years)
    plan = plan._replace(probability=probability, msst=msst).checked()
    given = {
        "biomass_ratio": biomass_ratio,
        "f_ratio": f_ratio,
        "steepness": steepness,
        "from_age": from_age,
        "recruitment_sd": recruitment_sd,
    }
    stated = [_as_setting(key, value) for key, value in given.items() if value is not None]
    folders = {each: _run_folder(Path(each)) for each in sources}
    runs = list(filter(None, folders.values()))
    stocks = [each for each, folder in folders.items() if not folder]
    if not stocks:
        _refuse_for_a_run(stated, {} if stock else {"--set": settings, "--scenario": scenario})
        unused(
            "on a Stock Synthesis run", "--draws", "--all-scenarios", *([] if stock else ["--seed"])
        )
    if not runs:
        unused("on a stock file", "--no-scaling", "--average-years")
    chosen = run.stocks(stocks, choice, stated) if stocks else []
    named = load_stock(stock) if stock else None

    def plan_for(projected: Stock | None) -> Plan:
        """A stock that is also --stock sets its own horizon, with its scenario and --set."""
        if not named:
            return plan
        own = projected if projected and _is_same_file(projected, named) else named
        return plan._replace(years=two_generations(own, seed)).checked()

    def from_stock(each: Stock, draws: int | None, progress: Progress | None = None) -> Projection:
        return project_stock(each, draws, plan=plan_for(each), seed=seed, progress=progress)

    if named and (settings or scenario or all_scenarios):
        if not stocks:
            named = _as_changed(named, scenario or [BASE], settings or [])
        elif runs or not all(_is_same_file(each, named) for each in chosen):
            message = "sets the horizon of the others as it is saved, without --set or a scenario."
            warn("--stock", [f"{named.file.id} {message}"])
    results = []
    for result in run.each(
        lambda each: project_run(each, plan_for(None), scaling=not no_scaling), runs
    ):
        results.append(replace(result, overrides=named.overrides) if named else result)
        warn(result.label, result.warnings)
    results += run.simulate(chosen, from_stock, draws, own_draws=False)
    p.publish(run, results)


def _as_setting(key: str, value: object) -> Setting:
    setting = merge.read_setting(f"projection.{key}={value}")
    return setting._replace(option=f"--{key.replace('_', '-')}", text=str(value))


def _refuse_for_a_run(stated: list[Setting], others: dict[str, list[str] | None]) -> None:
    if options := [*(each.option for each in stated), *filter(others.get, others)]:
        message = "is for a stock file. A run has its own; leave it out."
        raise InputError(Problem(listed(options), message))


def _is_same_file(one: Stock, other: Stock) -> bool:
    return Path(one.file.source).resolve() == Path(other.file.source).resolve()


def _as_changed(stock: Stock, scenarios: list[str], settings: list[str]) -> Stock:
    if len(scenarios) > 1:
        raise InputError(Problem("--scenario", "sets a run's horizon, with --stock. Give one."))
    return stock.file.resolve(scenarios[0], [merge.read_setting(text) for text in settings])
