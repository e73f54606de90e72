"""Fitted curves, each ending with the block to paste into a stock file."""

from collections.abc import Iterator

from shark_demog.analysis.fit.growth import PARAMETERS, GrowthFit
from shark_demog.analysis.fit.maturity import MaturityFit
from shark_demog.analysis.fit.specimens import FitResult
from shark_demog.errors import listed
from shark_demog.output.document import (
    Cell,
    Element,
    Heading,
    Note,
    Paragraph,
    Table,
    Value,
    Verbatim,
    significant,
)
from shark_demog.output.view import View, every_field, notes, one_by_one
from shark_demog.output.views.catalogue import as_yaml


def _growth(result: GrowthFit) -> Table:
    curves = {name: curve for name, curve in result.models.items() if curve}
    rows: list[list[Cell]] = []
    for name in PARAMETERS:
        estimates = [getattr(curve, name) for curve in curves.values()]
        rows.append([name, *(significant(each.value, 5) for each in estimates)])
        rows.append([f"SE of {name}", *(significant(each.se, 3) for each in estimates)])
    rows += [
        [f"Correlation {pair}", *(Value(curve.correlation[pair], 4) for curve in curves.values())]
        for pair in curves[result.best].correlation
    ]
    rows.append(["AICc", *(Value(curve.aicc, 1) for curve in curves.values())])
    least = curves[result.best].aicc
    rows.append(
        ["AICc above the lowest", *(Value(curve.aicc - least, 1) for curve in curves.values())]
    )
    return Table("Growth curves, by least squares", ["", *curves], rows)


def _maturity(result: MaturityFit) -> Table:
    estimates = {name: getattr(result, name) for name in ("intercept", "slope", "p50", "p95")}
    rows: list[list[Cell]] = [
        [n, significant(e.value, 5), significant(e.se, 3)] for n, e in estimates.items()
    ]
    rows.append(["Correlation of intercept and slope", Value(result.correlation, 4), Value(None)])
    return Table(f"Logistic ogive by {result.of}", ["", "Estimate", "SE"], rows)


def _blocks(result: FitResult) -> Iterator[Element]:
    yield Heading(f"{result.name}: {' against '.join(reversed(result.columns.values()))}")
    if isinstance(result, GrowthFit):
        yield _growth(result)
    elif isinstance(result, MaturityFit):
        yield _maturity(result)
    left_out = listed(f"{count:,} {reason}" for reason, count in result.rows_left_out.items())
    yield Note(f"{result.rows_used:,} rows used. Left out: {left_out or 'none'}.")
    yield from notes(result)
    yield Paragraph("To paste into a stock file:")
    yield Verbatim(as_yaml(result.block))


VIEW: View[FitResult] = View(one_by_one(_blocks), every_field)
BLOCK: View[FitResult] = View(one_by_one(lambda each: [Verbatim(as_yaml(each.block))]), every_field)
