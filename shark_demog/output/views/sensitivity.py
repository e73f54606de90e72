"""Elasticities, shares of variance, and each estimator alone."""

from collections.abc import Iterator

from shark_demog.analysis.sensitivity import EXPLAINED, SensitivityResult
from shark_demog.output.document import Cell, Element, Table, Value
from shark_demog.output.view import View, every_field, heading, notes, one_by_one
from shark_demog.output.views.simulate import with_intervals


def tables(result: SensitivityResult) -> Iterator[Table]:
    points = {stage: stage.replace("_", " ").capitalize() for stage in result.elasticities}
    yield with_intervals(
        "Elasticities of lambda", "Vital rate", points, result.elasticities, result.summary
    )
    if result.summary:
        kinds = {"share": result.variance_shares, "total": result.total_variance_shares}
        columns = {f"{name}, {kind}": kinds[kind][name] for name in EXPLAINED for kind in kinds}
        first = result.variance_shares["rmax"]
        rows: list[list[Cell]] = [
            [name, *(Value(shares[name], 0, percent=True) for shares in columns.values())]
            for name in sorted(first, key=lambda name: -(first[name] or 0))
        ]
        title = f"Shares of the variance ({result.draws:,} draws, seed {result.seed})"
        yield Table(title, ["Input", *columns], rows)
    combined = (None, result.rmax, None, result.steepness)
    rows = [["All, as the stock combines them", "", *map(Value, combined)]]
    for name, (r, h, m, used) in sorted(result.by_estimator.items(), key=lambda e: not e[1].used):
        change = None if r is None else r - result.rmax
        rows.append([name, "yes" if used else "", *map(Value, (m, r, change, h))])
    headers = ["Estimator", "Used", "Mean M", "rmax", "Change", "Steepness"]
    yield Table("Each estimator of M taken alone, at the point values", headers, rows)
    by_age = {f"Elasticity to {rate}": (v, 4) for rate, v in result.elasticities_by_age.items()}
    by_age["Stable share"] = result.stable_age, 4
    by_age["Reproductive value"] = result.reproductive_value, 2
    yield Table.of_columns("By age class", {"Age": (result.ages, 0), **by_age})


def _blocks(result: SensitivityResult) -> list[Element]:
    return [heading(result), *tables(result), *notes(result)]


VIEW: View[SensitivityResult] = View(one_by_one(_blocks), every_field)
