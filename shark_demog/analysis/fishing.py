"""How much fishing a stock can bear."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shark_demog.analysis.rmax import table_of
from shark_demog.core import fishing as core
from shark_demog.core import life_table
from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_history import LifeHistory
from shark_demog.errors import InputError, Problem
from shark_demog.results import conventions
from shark_demog.results.result import Gappy, Result, Series, finite, gappy, provenance, series
from shark_demog.simulation import summary
from shark_demog.simulation.runner import DEFAULT_SEED, NO_DRAWS, Progress, run_draws
from shark_demog.simulation.sampler import Sample, Sampler
from shark_demog.simulation.summary import Summary
from shark_demog.simulation.threads import in_parallel
from shark_demog.stock import biology, selectivity
from shark_demog.stock.loading import StockLike, as_stock
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.selectivity import Limits

LARGEST_RATE = 20
MOST_RATES = 201
STEPS = 20
NONE_FISHED = "No age is fished, so no F drives r to 0."


@dataclass(frozen=True)
class FishingResult(Result):
    """`f`, `r`, `spr` and `p_decline` are lists by F. A point that does not exist is None."""

    f_critical: float | None
    f_mer: float | None
    spr_mer: float
    findings: tuple[str, ...]
    selectivity: Series  # by age from 0
    f: Series
    r: Series
    spr: Series
    by_first_age: dict[str, Gappy] | None  # `ages` and `f_critical`
    draws: int | None
    seed: int | None
    summary: dict[str, Summary]  # of f_critical and f_mer
    intervals: dict[str, dict[str, Gappy]]  # r and spr: median, lower and upper, by F
    p_decline: Series | None


@quietly
def fishing(
    stock: StockLike,
    draws: int | None = None,
    *,
    seed: int = DEFAULT_SEED,
    f: Sequence[float] | None = None,
    from_age: float | None = None,
    to_age: float | None = None,
    from_length: float | None = None,
    to_length: float | None = None,
    by_first_age: bool = False,
    intervals: bool = True,
    progress: Progress | None = None,
) -> FishingResult:
    """r and the spawning potential ratio over a range of F, and the F at which r is 0."""
    stock = as_stock(stock)
    stock.require_reproduction()
    limits = Limits(from_age, to_age, from_length, to_length)
    limits.check(stock)
    if f is not None and not (0 < len(f) <= MOST_RATES and all(0 <= x <= LARGEST_RATE for x in f)):
        raise InputError(
            Problem("--f", f"give up to {MOST_RATES} rates, from 0 to {LARGEST_RATE}.")
        )
    spec, sampler = stock.spec, Sampler(stock)
    life = biology.life_history(spec)
    selected = selectivity.at_age(spec, life, limits)
    exposed = core.exposure(selected)
    unfished = {key: float(values[0]) for key, values in _references(spec, life, exposed).items()}
    rates = _default_rates(unfished["f_critical"]) if f is None else tuple(map(float, f))
    point = _curves(life, exposed, rates)
    grows = unfished["rmax"] > 0

    def question(sample: Sample) -> dict[str, Array]:
        exposed = core.exposure(selectivity.at_age(spec, sample.life, limits))
        found = _references(spec, sample.life, exposed) | _curves(sample.life, exposed, rates)
        return {key: found[key] for key in ("f_critical", "f_mer", "r", "spr")}

    varies = sampler.sources and intervals
    drawn = run_draws(sampler, question, draws, seed, progress) if varies else NO_DRAWS
    arrays = drawn.arrays
    notes = [selectivity.in_words(spec, limits), conventions.steepness_note(spec)]
    notes += conventions.mortality_notes(spec)
    notes += _draw_notes(arrays["f_critical"]) if arrays else [conventions.NOTHING_UNCERTAIN]
    warnings = [*selectivity.doubts(spec, life, limits), *drawn.warnings]
    return FishingResult(
        **provenance(stock, warnings, notes),
        f_critical=finite(unfished["f_critical"]) if grows else None,
        f_mer=finite(unfished["f_mer"]) if grows else None,
        spr_mer=unfished["spr_mer"],
        findings=tuple(_findings(**unfished)) if selected.any() else (NONE_FISHED,),
        selectivity=series(selected),
        f=rates,
        r=series(point["r"]),
        spr=series(point["spr"]),
        by_first_age=_by_first_age(spec, life, limits) if by_first_age else None,
        draws=drawn.size or None,
        seed=seed if arrays else None,
        summary={k: summary.summarise(arrays[k]) for k in ("f_critical", "f_mer") if arrays},
        intervals={key: _intervals(arrays[key]) for key in ("r", "spr") if arrays},
        p_decline=series((arrays["r"] <= 0).mean(axis=1)) if arrays else None,
    )


def _references(spec: Spec, life: LifeHistory, exposed: Array) -> dict[str, Array]:
    table = table_of(spec, life_table.basic_outputs(life))
    at_mer = table.output("net_reproductive_rate") * table.output("spr_mer")
    return {
        "rmax": table.output("rmax"),
        "spr_mer": table.output("spr_mer"),
        "f_critical": core.f_leaving(life.maternity, exposed, 1.0),
        "f_mer": core.f_leaving(life.maternity, exposed, at_mer),
    }


def _curves(life: LifeHistory, exposed: Array, rates: Series) -> dict[str, Array]:
    r, spr = zip(*(core.fished(life.maternity, exposed, rate) for rate in rates), strict=True)
    return {"r": np.array(r), "spr": np.array(spr)}


def _default_rates(f_critical: float) -> Series:
    """Round steps that reach about twice the critical F."""
    top = min(max(2 * f_critical, 0.02), 2) if f_critical else 0.2
    magnitude = 10 ** math.floor(math.log10(top / STEPS))
    step = next(each * magnitude for each in (1, 2, 5, 10) if each * magnitude * STEPS >= top * 0.8)
    return tuple(round(index * step, 10) for index in range(STEPS + 1))


def _intervals(by_rate: Array) -> dict[str, Gappy]:
    columns = zip(*in_parallel(summary.summarise, by_rate), strict=True)
    return dict(zip(("median", "lower", "upper"), columns, strict=False))


def _by_first_age(spec: Spec, life: LifeHistory, limits: Limits) -> dict[str, Gappy]:
    """Full selection from each age in turn, up to any upper limit."""
    ages = life.ages[:, 0]
    below_limit = selectivity.at_age(spec, life, limits._replace(from_age=0, from_length=None))
    f = core.f_leaving(life.maternity, core.exposure(below_limit * (life.ages >= ages)), 1.0)
    return {"ages": tuple(range(len(ages))), "f_critical": gappy(np.where(f > 0, f, np.nan))}


def _findings(rmax: float, spr_mer: float, f_critical: float, f_mer: float) -> Iterator[str]:
    if rmax <= 0:
        yield f"r is {rmax:.3f}, 0 or below already with no fishing, so there is no critical F."
        return
    if math.isinf(f_critical):
        yield "No F drives r to 0: females replace themselves before they are fished."
    if math.isinf(f_mer):
        yield f"No F brings the spawning potential ratio down to {spr_mer:.2f}."
    elif spr_mer == 1:
        yield "F at maximum excess recruitment is 0, because alpha is held at 1."


def _draw_notes(f_critical: Array) -> Iterator[str]:
    if declining := np.mean(f_critical == 0):
        yield f"{declining:.1%} of the draws decline unfished, and count as a critical F of 0."
    if unbounded := np.mean(np.isinf(f_critical)):
        yield f"In {unbounded:.1%} of the draws no F drives r to 0. A limit among them is blank."
