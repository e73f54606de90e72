"""What ships, and what a stock file comes to once it is resolved."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from shark_demog.analysis.rmax import rmax
from shark_demog.core.estimators import ESTIMATORS
from shark_demog.results.result import Result, provenance
from shark_demog.stock import loading, shipped
from shark_demog.stock.loading import Stock
from shark_demog.stock.reading import merge


class ShippedStock(NamedTuple):
    stock: str
    name: str
    species: str
    source: str
    scenarios: tuple[str, ...]
    has_rmax: bool


class EstimatorEntry(NamedTuple):
    name: str
    formula: str
    inputs: tuple[str, ...]
    citation: str
    log_sd: float | None  # where it is published for this estimator
    error: float  # the log SD that `mortality.error: published` draws


@dataclass(frozen=True)
class Resolved(Result):
    """`inputs` is a stock file with the scenario, the settings and every default written out."""

    inputs: dict[str, Any]


def stocks() -> list[ShippedStock]:
    found = []
    for name, path in shipped.shipped_stocks().items():
        file = loading.read_file(name, path)
        title, species, source = (file.base[key] for key in ("name", "species", "source"))
        scenarios, breeds = tuple(file.scenario_names), "reproduction" in file.base
        found.append(ShippedStock(name, title, species, source, scenarios, breeds))
    return found


def estimators() -> list[EstimatorEntry]:
    return [
        EstimatorEntry(name, e.formula, e.inputs, str(e.citation), e.log_sd, e.error)
        for name, e in ESTIMATORS.items()
    ]


def resolved(stock: Stock) -> Resolved:
    inputs = {key: value for key, value in stock.spec.as_data().items() if value}
    if "mortality" in (simulation := inputs["simulation"]):
        simulation["mortality"] = merge.difference(inputs["mortality"], simulation["mortality"])
    return Resolved(**provenance(stock), inputs=inputs)


def checked(stock: Stock) -> Result:
    """The stock's warnings, with those that only its life table shows."""
    found = provenance(stock)
    if stock.spec.reproduction:
        found["warnings"] = rmax(stock).warnings
    return Result(**found)
