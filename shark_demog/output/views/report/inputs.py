"""The tables of a stock's inputs, settings and estimators."""

from collections import Counter
from collections.abc import Iterator, Sequence

from shark_demog.core.estimators import ESTIMATORS
from shark_demog.output.document import Cell, Note, Table, Value
from shark_demog.output.views.report.captions import subject
from shark_demog.reporting.inputs import InputRow
from shark_demog.reporting.report import Report

LONGEST_LIST = 5  # of values by age, outside the appendix
SPREAD = (
    "Spread is an input's uncertainty: a standard error (SE), standard deviation (SD), "
    "coefficient of variation (CV) or range."
)
SYMBOLS = {
    "tmax": "tmax is longevity",
    "tmat": "tmat is age at maturity",
    "k": "k is the growth coefficient",
    "linf": "Linf is asymptotic length in cm",
    "t0": "t0 is the age at zero length",
    "length": "L is length in cm",
    "weight": "W is weight in grams",
    "temperature": "T is temperature in °C",
    "gsi": "GSI is the gonadosomatic index",
}


def _long_lists(report: Report) -> list[InputRow]:
    by_age = [(row.key.rpartition(".")[0], row) for row in report.inputs if row.age is not None]
    lengths = Counter(key for key, _ in by_age)
    return [row for key, row in by_age if lengths[key] > LONGEST_LIST]


def _table(title: str, legend: str, rows: Sequence[InputRow]) -> Iterator[Table | Note]:
    """A column that would be empty is left out."""
    columns: dict[str, list[Cell]] = {
        "Input": [row.meaning for row in rows],
        "Value": [Value(row.value, None) for row in rows],
        "Spread": [row.spread for row in rows],
        "Unit": [row.unit for row in rows],
        "Source": [row.source for row in rows],
    }
    shown = {header: cells for header, cells in columns.items() if any(cells)}
    legend = " ".join(filter(None, (SPREAD if "Spread" in shown else "", legend)))
    yield Table(title, list(shown), list(zip(*shown.values(), strict=True)), legend=legend)
    assumed: dict[str, list[str]] = {}
    for row in rows:
        if row.assumed:
            assumed.setdefault(row.assumed, []).append(row.meaning)
    for why, inputs in assumed.items():
        yield Note(f"Assumed: {'; '.join(inputs)}. {why.rstrip('.')}.")


def life_history(report: Report, by_age_table: str | None) -> Iterator[Table | Note]:
    apart = set(_long_lists(report))
    legend = f"Inputs that are given by age are in {by_age_table}." if apart else ""
    if rows := [row for row in report.inputs if row not in apart]:
        yield from _table(f"Life history of females: {subject(report)}", legend, rows)


def by_age(report: Report) -> Iterator[Table | Note]:
    if rows := _long_lists(report):
        legend = "The last value of a list holds for all later ages."
        yield from _table(f"Inputs given by age: {subject(report)}", legend, rows)


def settings(report: Report) -> Table:
    rows = [[row.meaning, row.value, row.key] for row in report.settings]
    legend = "M is natural mortality. The key is that of the stock file, which --set can change."
    title = f"Settings of the analysis: {subject(report)}"
    return Table(title, ["Setting", "Value", "Key"], rows, legend=legend)


def estimators(reports: Sequence[Report]) -> Iterator[Table]:
    specs = [spec for r in reports for spec in (r.subject.spec, r.subject.spec.simulated())]
    used = {n: ESTIMATORS[n] for spec in specs for n in spec.mortality.in_use if n != "given"}
    if used:
        words = " ".join(each.formula for each in used.values())
        needs = {need for each in used.values() for need in each.inputs}
        symbols = [text for need, text in SYMBOLS.items() if need in needs or f" {need}" in words]
        symbols += ["x is age"] if "(x " in words else []
        rows = [[name, each.formula, each.citation] for name, each in used.items()]
        title = "Estimators of natural mortality (M) that this report uses"
        headers = ["Estimator", "M (per year)", "Source"]
        yield Table(title, headers, rows, legend=f"In the formulas, {'; '.join(symbols)}.")
