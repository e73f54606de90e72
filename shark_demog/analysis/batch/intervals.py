"""The intervals of one row: of rmax by each method, and of M."""

from collections.abc import Iterator
from typing import NamedTuple

from shark_demog.analysis.rmax import RmaxResult
from shark_demog.analysis.simulate import SimulationResult, simulate
from shark_demog.results import conventions
from shark_demog.simulation.summary import UNDEFINED, Summary
from shark_demog.stock import uncertainty
from shark_demog.stock.loading import Stock
from shark_demog.stock.schema.spec import Spec

MEAN_M = "mean_mortality"
NO_SPREAD = (
    "nothing is uncertain, so the intervals have no width. Add _se columns, or _min and _max, "
    "or --set mortality.error=published."
)
GROWING_ONLY = (
    "Only draws that grow are kept (simulation.keep: growing). The share that declined is "
    "from before that."
)


class Intervals(NamedTuple):
    summary: dict[str, Summary]
    share_declining: float | None  # by the life table
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def intervals(stock: Stock, point: RmaxResult, draws: int, seed: int) -> Intervals:
    """A summary for each output that has a point value."""
    spec = stock.spec
    points = {**point.methods, MEAN_M: point.life_table[MEAN_M]}
    summaries = {n: UNDEFINED if v is None else Summary(v, v, v, v, 0) for n, v in points.items()}
    rate, runs = points["euler_lotka"], _simulations(stock, point, draws, seed)
    declining = None if rate is None else float(rate <= 0)
    for method, run in runs.items():
        summaries[method] = run.summary.get("rmax", UNDEFINED)
    if runs:
        summaries["leslie"] = summaries["euler_lotka"]
        summaries[MEAN_M] = next(iter(runs.values())).summary[MEAN_M]
    if "euler_lotka" in runs:
        declining = runs["euler_lotka"].share_declining
    warnings = [text for run in runs.values() for text in run.cautions]
    if not any(each.sd for each in summaries.values()):
        warnings = [NO_SPREAD]
    notes = [*conventions.error_left_out(spec)]
    notes += [GROWING_ONLY] if any(run.keep == "growing" for run in runs.values()) else []
    notes += conventions.error_in_words(spec)
    warnings += _differences(spec)
    return Intervals(summaries, declining, tuple(dict.fromkeys(warnings)), tuple(notes))


def _simulations(
    stock: Stock, point: RmaxResult, draws: int, seed: int
) -> dict[str, SimulationResult]:
    """By method, with the life table first. With no rmax, its run gives M alone."""
    if not (uncertainty.sources(stock.spec, aggregated=True) or stock.spec.simulation.mortality):
        return {}
    methods = [name for name, r in point.methods.items() if r is not None and name != "leslie"]
    if not methods and stock.spec.reproduction:
        # Its litter may be a stand-in, which must not decide which draws grow.
        spec = stock.spec.model_copy(update={"reproduction": None})
        stock = Stock(stock.file, stock.scenario, stock.settings, spec, stock.warnings)
    return {
        name: simulate(stock, draws, seed=seed, method=name) for name in methods or ["euler_lotka"]
    }


def _differences(spec: Spec) -> Iterator[str]:
    """Where the draws rest on other inputs than the point values."""
    if conventions.has_two_mortalities(spec):
        yield from conventions.mortality_notes(spec)
    if spec.lifespan.observed and spec.lifespan.theoretical:
        yield (
            f"point values use the {spec.lifespan.use} lifespan, and intervals one that is drawn "
            "between the observed and the theoretical."
        )
