"""The intervals of one row's rmax, by each method."""

from collections.abc import Iterator, Mapping

from shark_demog.analysis.simulate import simulate
from shark_demog.results import conventions
from shark_demog.simulation.summary import UNDEFINED, Summary
from shark_demog.stock import uncertainty
from shark_demog.stock.loading import Stock
from shark_demog.stock.schema.spec import Spec

NO_SPREAD = "nothing is uncertain, so the intervals have no width. Add _se, or _min and _max."


def intervals(
    stock: Stock, points: Mapping[str, float | None], draws: int, seed: int
) -> tuple[dict[str, Summary], tuple[str, ...]]:
    """A summary for each method that has a point value, and the warnings about them."""
    spec = stock.spec
    varies = bool(uncertainty.sources(spec, aggregated=True) or spec.simulation.mortality)
    summaries: dict[str, Summary] = {}
    cautions: list[str] = []
    for method, point in points.items():
        if point is None:
            summaries[method] = UNDEFINED
        elif not varies:
            summaries[method] = Summary(point, point, point, point, 0)
        elif method == "leslie":
            summaries[method] = summaries["euler_lotka"]
        else:
            simulation = simulate(stock, draws, seed=seed, method=method)
            summaries[method] = simulation.summary["rmax"]
            cautions += simulation.cautions
    if not any(each.sd for each in summaries.values()):
        cautions = [NO_SPREAD]
    return summaries, tuple(dict.fromkeys([*cautions, *_differences(spec)]))


def _differences(spec: Spec) -> Iterator[str]:
    """Where the draws rest on other inputs than the point values."""
    if conventions.has_two_mortalities(spec):
        yield from conventions.mortality_notes(spec)
    if spec.lifespan.observed and spec.lifespan.theoretical:
        yield (
            f"point values use the {spec.lifespan.use} lifespan, and intervals one that is drawn "
            "between the observed and the theoretical."
        )
