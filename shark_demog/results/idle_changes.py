"""Finding a scenario or a --set that changes nothing, by running with it and without it."""

from collections.abc import Callable, Iterator
from typing import Any

from shark_demog.errors import InputError
from shark_demog.results.result import PROVENANCE, Result, plain
from shark_demog.stock import uncertainty
from shark_demog.stock.loading import BASE, Stock
from shark_demog.stock.reading.merge import DESCRIPTIVE, SET
from shark_demog.stock.schema.spec import Spec

# A quick form of a command, whose result changes whenever the command's would.
Probe = Callable[[Stock], object]


def idle_changes(
    stock: Stock, result: Result, question: Probe, probe: Probe, own_draws: bool = False
) -> Iterator[str]:
    """A change is idle only if neither the probe nor the whole `question` shows an effect.

    `own_draws` says that the command took its number of draws from the stock.
    """
    settings = stock.settings
    without = {
        str(each): (stock.scenario, [other for other in settings if other is not each])
        for each in settings
        if each.path[0] not in DESCRIPTIVE and each.option == SET
    }
    if stock.scenario != BASE:
        without[f"scenario {stock.scenario}"] = (BASE, list(settings))
    outcome = _numbers(probe(stock)) if without else None
    for change, arguments in without.items():
        try:
            other = stock.file.resolve(*arguments)
            is_idle = _numbers(probe(other)) == outcome
            if is_idle and result.is_drawn:  # few draws may be enough to miss a rare effect
                is_idle = not _cuts_tails(stock, other)
                is_idle = is_idle and _numbers(question(other)) == _numbers(result)
        except InputError:
            continue  # the stock cannot do without it
        if own_draws and other.spec.simulation.draws != stock.spec.simulation.draws:
            is_idle = False
        if is_idle:
            yield f"{change} has no effect on this command.{_reason(stock, other)}"
        elif other.scenario == stock.scenario:
            yield from _lost_spreads(change, stock, other)


def _numbers(result: object) -> Any:
    """Without its provenance, or that of the results which it holds, as a report does."""
    if not isinstance(result, Result):
        return plain(result)
    own = (key for key in plain(result) if key not in PROVENANCE)
    return {key: _numbers(getattr(result, key)) for key in own}


def _cuts_tails(stock: Stock, other: Stock) -> bool:
    """Whether an input that is drawn has other limits, which hold even if no draw reaches them."""
    now, before = (_limits(each.spec.simulated()) for each in (stock, other))
    return any(before.get(key, limits) != limits for key, limits in now.items())


def _limits(spec: Spec) -> dict[str, tuple[object, object]]:
    drawn = [each for source in uncertainty.sources(spec, True).values() for each in source.inputs]
    written = {key: n.given or {} for key, n in uncertainty.inputs(spec).items() if n in drawn}
    return {key: (each.get("min"), each.get("max")) for key, each in written.items()}


def _reason(stock: Stock, other: Stock) -> str:
    now, before = stock.inputs(), other.inputs()
    if stock.spec.mortality.error != other.spec.mortality.error:
        return " The error of M applies only to draws."
    if stock.spec.simulation.keep != other.spec.simulation.keep:
        return " It applies only to draws that decline."
    if now["mortality"] != before["mortality"] and stock.spec.simulation.mortality:
        return " In a simulation, simulation.mortality overrides mortality."
    if now["simulation"].get("mortality") != before["simulation"].get("mortality"):
        return " The simulation block applies only to draws."
    if stock.spec.lifespan.use != other.spec.lifespan.use:
        return " A simulation draws the lifespan between observed and theoretical."
    return ""


def _lost_spreads(change: str, stock: Stock, other: Stock) -> Iterator[str]:
    now = uncertainty.inputs(stock.spec)
    for key, number in uncertainty.inputs(other.spec).items():
        if number.distribution and key in now and not now[key].given:
            yield f"{change} also removes the spread of {key}. To keep it, set {key}.value."
