"""Everything that a working paper says of one stock."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from shark_demog.analysis.fishing import FishingResult, fishing
from shark_demog.analysis.mortality import MortalityResult, mortality
from shark_demog.analysis.rmax import RmaxResult, rmax
from shark_demog.analysis.sensitivity import SensitivityResult, sensitivity
from shark_demog.analysis.simulate import SimulationResult, simulate
from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_history import LifeHistory
from shark_demog.reporting.inputs import InputRow, input_rows
from shark_demog.reporting.methods_text import methods_text
from shark_demog.results.result import UNLISTED, Result, flat, plain, provenance
from shark_demog.simulation import summary
from shark_demog.simulation.runner import DEFAULT_SEED, Progress, run_draws
from shark_demog.simulation.sampler import Sampler
from shark_demog.stock import biology
from shark_demog.stock.loading import Stock, StockLike, as_stock
from shark_demog.stock.validation import required_inputs
from shark_demog.verification import published
from shark_demog.verification.checks import Check

CURVE_POINTS = 241
BAND_DRAWS = 2000


class Curve(NamedTuple):
    """A quantity by age, with its 95% band where it is uncertain."""

    ages: Array
    values: Array
    band: Array | None = None


@dataclass(frozen=True)
class Report(Result):
    species: str | None
    source: str | None
    inputs: list[InputRow]
    methods_text: str
    mortality: MortalityResult
    rmax: RmaxResult | None
    simulate: SimulationResult
    sensitivity: SensitivityResult | None
    fishing: FishingResult | None
    published: tuple[Check, ...]
    curves: dict[str, Curve] = field(metadata=UNLISTED, repr=False, compare=False)

    @property
    def is_drawn(self) -> bool:
        return self.simulate.is_drawn


@quietly
def report(
    stock: StockLike,
    draws: int | None = None,
    *,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> Report:
    """Every analysis that the stock's inputs allow, beside its paper's values if it ships."""
    stock = as_stock(stock)
    spec, life = stock.spec, biology.life_history(stock.spec)
    rows = published.rows_for(stock)
    by_estimator = published.by_estimator(rows)
    rates = mortality(stock)
    growth = rmax(stock) if spec.reproduction else None
    simulation = simulate(stock, draws, seed=seed, by_estimator=by_estimator, progress=progress)
    values = flat(plain({"mortality": rates, "rmax": growth, "simulate": simulation}))
    influence = sensitivity(stock, draws, seed=seed, progress=progress) if growth else None
    fished = fishing(stock, draws, seed=seed, progress=progress) if growth else None
    parts = (growth or rates, simulation, influence, fished)
    origin = provenance(stock)
    origin["warnings"] = tuple(dict.fromkeys(w for part in parts if part for w in part.warnings))
    origin["notes"] = simulation.notes
    return Report(
        **origin,
        species=spec.species,
        source=spec.source,
        inputs=input_rows(stock),
        methods_text=methods_text(spec, life, simulation),
        mortality=rates,
        rmax=growth,
        simulate=simulation,
        sensitivity=influence,
        fishing=fished,
        published=published.compare(rows, values),
        curves=_curves(stock, life, seed) if spec.lifespan.is_given else {},
    )


def _curves(stock: Stock, life: LifeHistory, seed: int) -> dict[str, Curve]:
    spec = stock.spec
    ages = np.linspace(0, len(life.ages) - 1, CURVE_POINTS)
    column = ages[:, np.newaxis]

    def smooth(each: LifeHistory) -> dict[str, Array]:
        found = (
            {"maturity": each.maturity.at(column) * each.reproduction.plateau}
            if spec.maturity
            else {}
        )
        if not required_inputs.lacking(spec, "length"):
            found["length"] = each.traits.growth.curve(column) / biology.CM[spec.length_unit]
        return found

    drawn = run_draws(Sampler(stock), lambda sample: smooth(sample.life), BAND_DRAWS, seed).arrays
    curves = {"survivorship": Curve(life.ages[:, 0], life.survivorship[:, 0])}
    for name, point in smooth(life).items():
        band = np.quantile(drawn[name], summary.LIMITS, axis=1)
        curves[name] = Curve(ages, point[:, 0], band if np.ptp(band, axis=0).any() else None)
    if spec.reproduction:
        curves["fecundity"] = Curve(life.ages[:, 0], life.fecundity[:, 0])
    return curves
