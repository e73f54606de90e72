"""The report's tables: stocks side by side, each with its paper's values beside it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shark_demog.output.document import PAPER, Cell, Note, Table, Value
from shark_demog.output.view import labels
from shark_demog.output.views import mortality as mortality_view
from shark_demog.output.views.simulate import INTERVAL, fitted_priors
from shark_demog.output.views.verify import as_printed
from shark_demog.reporting.report import Report
from shark_demog.results.names import IMPLIED_STEEPNESS, MEAN_OF_METHODS, METHODS, QUANTITIES
from shark_demog.results.result import flat, plain
from shark_demog.verification.checks import Check

CHANCE = (
    "The published value is outside the tolerance at this number of draws; the verify command "
    "compares it at 100,000."
)


class Column(NamedTuple):
    """A header, and the field of a report that each row shows."""

    header: str
    report: Report
    fields: Sequence[str]
    survival: bool = False


class Tables:
    """Builds tables from fields such as `rmax.methods.dim`, and keeps the marks it hands out."""

    def __init__(self, reports: Sequence[Report]) -> None:
        self.reports = reports
        self.values = {id(report): flat(plain(report)) for report in reports}
        self.reasons: dict[str, str] = {}  # each reason for a difference, and its letter
        self.names = labels(reports)

    def build(
        self, title: str, first: str, rows: Sequence[tuple[Cell, int]], columns: Sequence[Column]
    ) -> Iterator[Table | Note]:
        """`rows` gives each row's label and digits. Reasons for differences follow the table."""
        headers, cells = [first], [[label for label, _ in rows]]
        used: list[str] = []
        for column in columns:
            headers.append(column.header)
            cells.append(
                [self._ours(column, f, d) for f, (_, d) in zip(column.fields, rows, strict=True)]
            )
            checks = {
                f"{check.command}.{check.field}": check
                for check in column.report.published
                if bool(check.transform) == column.survival
            }
            if any(field in checks for field in column.fields):
                headers.append(PAPER)
                cells.append([self._theirs(checks.get(field), used) for field in column.fields])
        yield Table(title, headers, list(zip(*cells, strict=True)))
        yield from (Note(f"({self.reasons[each]}) {each}") for each in dict.fromkeys(used))

    def _ours(self, column: Column, field: str, digits: int) -> Value:
        value = self.values[id(column.report)].get(field)
        held = column.report.rmax.held if column.report.rmax else ()
        mark = "*" if field.removeprefix("rmax.life_table.") in held else ""
        return Value(math.exp(-value) if value and column.survival else value, digits, mark=mark)

    def _theirs(self, check: Check | None, used: list[str]) -> Value:
        if not check or not check.published:
            return Value(None)
        if reason := check.reason or (CHANCE if check.status == "moved" else None):
            used.append(reason)
            letter = self.reasons.setdefault(reason, chr(ord("a") + len(self.reasons)))
            return as_printed(check.published, f" ({letter})")
        return as_printed(check.published)

    def side_by_side(self, fields: Sequence[str], single: str) -> list[Column]:
        names = self.names if len(self.reports) > 1 else [single]
        return [Column(name, r, fields) for name, r in zip(names, self.reports, strict=True)]

    def mortality(self) -> Iterator[Table | Note]:
        ages = max((report.mortality.ages for report in self.reports), key=len)
        title = "Natural mortality at age, M (per year)"
        combined = [f"combined.{age}" for age in ages]
        if len(self.reports) > 1 or any(
            check.field in combined and not check.transform for check in self.reports[0].published
        ):
            columns = self.side_by_side([f"mortality.combined.{age}" for age in ages], "M")
            yield from self.build(title, "Age", [(Value(age, 0), 3) for age in ages], columns)
        for report in self.reports:
            result = report.mortality
            if len(self.reports) == 1 or len(result.estimators) > 1:
                yield mortality_view.table(result)._replace(
                    title=self.titled("M by estimator (per year)", report)
                )
            if any(check.transform and check.command == "mortality" for check in report.published):
                names = {
                    **{n: f"estimators.{n}" for n in result.estimators},
                    "Combined": "combined",
                    **({"Smoothed": "smoothed"} if result.smoothed_fits else {}),
                }
                columns = [
                    Column(name, report, [f"mortality.{key}.{age}" for age in result.ages], True)
                    for name, key in names.items()
                ]
                rows = [(Value(age, 0), 2) for age in result.ages]
                yield from self.build(self.titled("Annual survival", report), "Age", rows, columns)

    def rmax(self) -> Iterator[Table | Note]:
        fields = [*(f"rmax.methods.{name}" for name in METHODS), "rmax.mean_rmax"]
        rows: list[tuple[Cell, int]] = [
            (label, 3) for label in (*METHODS.values(), MEAN_OF_METHODS)
        ]
        yield from self.build(
            "rmax by method (per year)", "Method", rows, self.side_by_side(fields, "rmax")
        )
        fields = [f"rmax.life_table.{name}" for name in QUANTITIES]
        fields += [f"rmax.implied_steepness.{end}" for end in IMPLIED_STEEPNESS]
        rows = [*QUANTITIES.values(), *((label, 2) for label in IMPLIED_STEEPNESS.values())]
        yield from self.build("Life table", "Output", rows, self.side_by_side(fields, "Value"))

    def simulation(self, report: Report) -> Iterator[Table | Note]:
        result = report.simulate
        names = [name for name in QUANTITIES if name in result.summary]
        columns = [
            Column(header, report, [f"simulate.summary.{name}.{key}" for name in names])
            for header, key in zip(INTERVAL, ("median", "lower", "upper"), strict=True)
        ]
        title = self.titled(f"Simulation of {result.draws:,} draws", report)
        yield from self.build(title, "Output", [QUANTITIES[name] for name in names], columns)
        if result.estimators:
            ages = range(len(next(iter(result.estimators.values()))["median"]))
            columns = [
                Column(name, report, [f"simulate.estimators.{name}.median.{age}" for age in ages])
                for name in result.estimators
            ]
            title = self.titled("Median M over the draws (per year)", report)
            yield from self.build(title, "Age", [(Value(age, 0), 3) for age in ages], columns)

    def priors(self, report: Report) -> Iterator[Table | Note]:
        priors = list(fitted_priors(report.simulate))
        rows: list[tuple[Cell, int]] = [(f"{QUANTITIES[p[0]].label}: {p[1]}", 3) for p in priors]
        columns = [
            Column(header, report, [f"simulate.priors.{p[0]}.{p[1]}.{p[at]}" for p in priors])
            for header, at in (("Centre", 2), ("Spread", 3))
        ]
        yield from self.build(self.titled("Fitted priors", report), "Prior", rows, columns)
        yield Note(
            "A lognormal is given by its median and the SD of its logarithm, and the others by "
            "their mean and SD. The beta is on 0.2 to 1. The export command writes them for "
            "Stock Synthesis, JABBA and SPiCT."
        )

    def titled(self, title: str, report: Report) -> str:
        return f"{title}: {report.label}" if len(self.reports) > 1 else title
