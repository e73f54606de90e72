"""The one door to risk matrices: from a run, a pool of runs, a ladder of runs, or a stock."""

import os
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple, cast

from shark_demog.core.arrays import Array
from shark_demog.core.probabilities import ErrorFamily
from shark_demog.errors import InputError, Problem, argument, listed, whole_number
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3 import text
from shark_demog.formats.ss3.folder import level_of
from shark_demog.projection.plan import MOST_YEARS, PAPERS_PLAN, Plan, Policy, plan_of
from shark_demog.projection.pool import pooled
from shark_demog.projection.rebuilding import Projector, with_rebuilding
from shark_demog.projection.risk import Projection, last_year
from shark_demog.projection.solving import solved
from shark_demog.results import pooling
from shark_demog.simulation.runner import DEFAULT_SEED, Progress
from shark_demog.simulation.threads import in_turn
from shark_demog.stock import shipped
from shark_demog.stock.loading import Stock, StockLike, as_stock
from shark_demog.stock.reading import merge
from shark_demog.stock.reading.merge import Setting

Kind = Literal["run", "ladder", "stock"]
Stated = float | str | None

_RUN_FILES = (*outputs.REPORTS, *outputs.SUMMARIES, "starter.ss")
_RUN_ENDINGS = (".sso", ".cor", ".ss", ".ss_new")
_NAMES = {"run": "a Stock Synthesis run", "ladder": "a ladder of runs", "stock": "a stock file"}
NO_RETENTION = (
    "cannot be projected: a ban on retention has no catch and no MSY. Project its deaths as a "
    f"constant F: with a survival of 0.75, F at MSY becomes {argument('f', 0.25)}."
)


def _folder(path: Path) -> Path:
    """A model's folder may be named by one of its files."""
    is_of_a_run = path.name.lower().removesuffix(".gz").endswith(_RUN_ENDINGS)
    return path.parent if is_of_a_run and os.path.isfile(path) else path  # noqa: PTH113


def kind_of(source: StockLike) -> Kind:
    if not isinstance(source, str | os.PathLike):
        return "stock"
    folder = _folder(Path(source))
    if outputs.find(folder, _RUN_FILES):
        return "run"
    inside = text.subfolders(folder)
    if any(map(level_of, inside)):
        return "ladder"
    is_folder = os.path.isdir(folder)  # noqa: PTH112 - unlike Path's, it never raises
    has_stocks = is_folder and text.find_endings(folder, *shipped.SUFFIXES)
    if is_folder and not has_stocks and str(source).lower() not in shipped.shipped_stocks():
        runs = [str(each) for each in inside if outputs.find(each)]
        fix = f"Name one run, such as {runs[0]}." if runs else "Name a finished run, or a stock."
        message = "has no Report.sso, no ladder (tac_000 and so on) and no stock file."
        raise InputError(Problem(str(folder), f"{message} {fix}"))
    return "stock"


def files_of(source: str) -> list[Path]:
    """Those that a run's folder may be read from, which no result must replace."""
    folder = outputs.model_folder(_folder(Path(source)))
    endings = (*_RUN_ENDINGS, ".gz")
    places = (folder, *text.subfolders(folder))
    return [path for place in places for path in text.find_endings(place, *endings)]


def only_runs(source: StockLike) -> InputError:
    name = source.name if isinstance(source, Stock) else str(source)[:200]
    message = (
        "is not the folder of a Stock Synthesis run, and a projection pools only runs. Name two "
        f"or more, or leave out {argument('pool', True)}."
    )
    return InputError(Problem(name, message))


def status_settings(**stated: Stated) -> list[Setting]:
    """The keys of a stock's `projection` block, each under the name of its option."""
    return [
        merge.read_setting(f"projection.{key}={value}")._replace(
            option=f"--{key.replace('_', '-')}", text=str(value)
        )
        for key, value in stated.items()
        if value is not None
    ]


def project(
    source: StockLike | Sequence[StockLike],
    *,
    tac: Sequence[float] | None = None,
    catch: Sequence[float] | None = None,
    f: Sequence[float] | None = None,
    average_years: int = PAPERS_PLAN.average_years,
    interim_years: int | None = None,
    interim_catch: Sequence[float] | None = None,
    years: int | None = None,
    probability: float = PAPERS_PLAN.probability,
    msst: float | None = None,
    distribution: ErrorFamily | None = None,
    rebuild: bool = False,
    target_year: int | None = None,
    pool: bool = False,
    weights: Sequence[float] | None = None,
    scaling: bool = True,
    biomass_ratio: Stated = None,
    depletion: Stated = None,
    f_ratio: Stated = None,
    steepness: Stated = None,
    from_age: Stated = None,
    recruitment_sd: Stated = None,
    release_survival: Stated = None,
    release_all: bool = False,
    start: str | None = None,
    draws: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Projection:
    """The probability, by level of catch or F and by year, that a stock meets each goal.

    The goals are spawning output above its MSY level, F below F at MSY, and spawning output above
    the minimum stock size threshold, as in the SEDAR 65 blacktip projections; and the first two
    together, which is the green quadrant of a Kobe plot.

    Args:
        source: The folder of a finished Stock Synthesis run; a list of them, to pool; a folder of
            runs named tac_000, tac_010 and so on (a ladder, which has its own levels and interim
            years); or a stock, by path, by shipped name or as loaded.
        tac: The catches to try, in percent of the recent catch. By default, 0 to 200 by 10.
        catch: In place of `tac`, total dead catches in tonnes a year. Not for a stock.
        f: In place of `tac`, constant and known values of F, as multiples of F at MSY.
        average_years: The last years of a run, whose mean dead catch is the recent catch.
        interim_years: Years at the recent catch before the policy applies, by default 3.
        interim_catch: The known tonnes of each of those years. Not for a stock.
        years: Years to project: 25, or all that a ladder has, or up to a rebuilding target.
        probability: What a level must meet in the last year, from 0 to 1.
        msst: The threshold, as a share of the MSY level. By default, 1 less mean female M.
        distribution: Of the two ratios of a run or ladder: "normal" (the default), or "lognormal",
            whose median is the estimate and whose log variance is ln(1 + CV²).
        rebuild: Whether to find a rebuilding plan. T is the year from which the stock is above
            the MSY level with no catch. The target is the policy's tenth year if T is within
            that, and otherwise T plus the cohort generation time.
        target_year: The year to rebuild by, in place of that rule. It implies `rebuild`.
        pool: Whether to take the weighted mean of several runs' probabilities. A list implies it.
        weights: One for each run of a pool. By default they are equal.
        scaling: Whether to scale the SDs of a run with no covariance file to its own forecast's.
        biomass_ratio: For a stock, its spawning output today over the MSY level. This and the
            next six are numbers, or text as in a stock file, such as "0.8 (0.2)" or "0.6-1".
        depletion: In place of `biomass_ratio`, spawning output today over its unfished level.
        f_ratio: For a stock, its F today over F at MSY.
        steepness: For a stock, Beverton-Holt steepness, in place of the life table's.
        from_age: For a stock, the first age that is kept, in years.
        recruitment_sd: For a stock, the SD of the logarithm of yearly recruitment.
        release_survival: For a stock, the share that survives of the animals that are released.
        release_all: Refused, since a ban on retention has no MSY. `fishing` takes it.
        start: For a stock, today's age structure: "equilibrium" or "current_f".
        draws: For a stock, the number of draws, by default 2,000.
        seed: For a stock, the seed of the draws.
        progress: A function that is called with the draws or runs done, and their total.
        executor: For a pool, a `concurrent.futures` executor that reads the runs.

    Raises:
        InputError: For bad input, or an argument that does not apply to this kind of source.

    >>> result = project("sandbar", biomass_ratio=0.8, f_ratio=1, tac=[0, 200], draws=100)
    >>> [(each.level, each.biomass_ratio[-1] > 0.8) for each in result.rungs]
    [(0.0, True), (200.0, False)]
    """
    is_list = isinstance(source, list | tuple) and not isinstance(source, Stock)
    sources = list(cast("Sequence[StockLike]", source if is_list else [source]))
    kinds, pool = list(map(kind_of, sources)), pool or len(sources) != 1
    if pool and "stock" in kinds:
        raise only_runs(sources[kinds.index("stock")])
    shares = pooling.shares(len(sources), pool, weights)
    stated = {
        "biomass_ratio": biomass_ratio,
        "depletion": depletion,
        "f_ratio": f_ratio,
        "steepness": steepness,
        "from_age": from_age,
        "recruitment_sd": recruitment_sd,
        "release_survival": release_survival,
        "start": start,
    }
    of_a_run = {"average_years": average_years != PAPERS_PLAN.average_years, "scaling": not scaling}
    of_a_stock = {name: value is not None for name, value in (stated | {"draws": draws}).items()}
    of_a_stock |= {"seed": seed != DEFAULT_SEED, "release_all": release_all}
    of_a_rebuild = {"rebuild": rebuild, "target_year": target_year is not None}
    rebuilds = any(of_a_rebuild.values())
    # A stock at a constant F may have no interim years, so a short horizon is judged later.
    plan = plan_of(
        *(tac, catch, f, interim_years, interim_catch),
        average_years=average_years,
        years=MOST_YEARS,
        probability=probability,
        msst=msst,
        distribution=distribution,
    )
    years = None if years is None else whole_number(years, "years", 1, MOST_YEARS)
    solves = rebuilds or plan.policy is not Policy.TAC  # percent keeps the paper's interpolation
    plan = plan._replace(years=years or PAPERS_PLAN.years, solves=solves)
    tonnes = {"catch": catch is not None, "interim_catch": interim_catch is not None}
    misplaced = {
        "run": of_a_stock,
        "stock": of_a_run | tonnes | {"distribution": bool(distribution)},
        "ladder": (of_a_run | of_a_stock | tonnes | of_a_rebuild)
        | {"tac": plan.policy is Policy.TAC and tuple(plan.levels) != PAPERS_PLAN.levels}
        | {
            "f": f is not None,
            "interim_years": interim_years not in (None, PAPERS_PLAN.interim_years),
        },
    }
    for kind in kinds:
        if names := [argument(name) for name, is_given in misplaced[kind].items() if is_given]:
            message = f"cannot apply to {_NAMES[kind]}. Leave it out."
            raise InputError(Problem(listed(names), message))
    if release_all:
        raise InputError(Problem(argument("release_all"), NO_RETENTION))
    if shares:
        members = [_Member(str(each), scaling, years) for each in sources]
        one: Projector = partial(_pool, members, shares, progress, executor)
    elif kinds == ["stock"]:
        one = _of_stock(sources[0], status_settings(**stated), draws, seed, progress)
    else:
        one = _of_folder(str(sources[0]), scaling, years)
    if rebuilds:
        return with_rebuilding(lambda each: solved(one(each)), plan, target_year, years)
    return solved(one(plan))


# Each source loads only its own readers, so that the command starts sooner.
def _of_stock(
    source: StockLike,
    settings: list[Setting],
    draws: int | None,
    seed: int,
    progress: Progress | None,
) -> Projector:
    from shark_demog.projection.from_stock import project_stock

    stock = as_stock(source)
    if settings:
        stock = stock.file.resolve(stock.scenario, [*stock.settings, *settings])
    one = partial(project_stock, stock, draws, seed=seed, progress=progress)

    def with_trial(plan: Plan) -> Projection:
        def trial(levels: Sequence[float]) -> Array:
            return last_year(one(plan=plan._replace(levels=levels, quick=True)).rungs)

        return replace(one(plan=plan), subject=stock, seed=int(seed), trial=trial)

    return with_trial


def _of_folder(source: str, scaling: bool, years: int | None, in_pool: bool = False) -> Projector:
    if kind_of(source) == "run":
        from shark_demog.projection.from_run import FittedRun

        return FittedRun(_folder(Path(source)), scaling, in_pool).project
    from shark_demog.projection.from_ladder import risk_of_ladder

    return lambda plan: risk_of_ladder(
        source,
        probability=plan.probability,
        msst=plan.msst,
        years=years,
        distribution=plan.distribution,
    )


class _Member(NamedTuple):
    """A run of a pool. It is read again for each plan, so that only a few are ever in memory."""

    source: str
    scaling: bool
    years: int | None

    def project(self, plan: Plan) -> Projection:
        try:
            result = _of_folder(*self, in_pool=True)(plan)
        except InputError as error:
            stop = Problem(self.source, "stops the pool. Put that right, or leave the run out.")
            raise InputError(*error.problems, stop) from None
        trial = result.trial if plan.solves else None
        return result if plan.quick else replace(solved(result), trial=trial)


def _pool(
    members: list[_Member],
    shares: list[float],
    progress: Progress | None,
    executor: Executor | None,
    plan: Plan,
) -> Projection:
    found = []
    for result in in_turn(partial(_Member.project, plan=plan), members, executor):
        found.append(result)
        if progress:
            progress(len(found), len(members))
    if len({each.name for each in found}) < len(found):  # as in a/base and b/base
        pairs = zip(found, members, strict=True)
        found = [replace(each, stock=m.source, name=m.source) for each, m in pairs]
    return pooled(found, shares, executor)
