"""The numbers of tables and figures, and the phrases that let a caption be read alone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from shark_demog.output.document import Document, Element, Picture, Table
from shark_demog.output.view import as_settings
from shark_demog.reporting.report import Report
from shark_demog.results import conventions
from shark_demog.stock.loading import BASE

POINT = "A point value takes every input at its stated value."


class Numbers:
    """Hands out labels in the order in which it is asked."""

    def __init__(self, prefix: str = "") -> None:
        self.tables = (f"Table {prefix}{number}" for number in count(1))
        self.figures = (f"Figure {prefix}{number}" for number in count(1))

    def given_to(self, blocks: Iterable[Element]) -> Document:
        return [self._labelled(block) for block in blocks]

    def _labelled(self, block: Element) -> Element:
        if isinstance(block, Table):
            return block._replace(label=next(self.tables))
        return block._replace(label=next(self.figures)) if isinstance(block, Picture) else block


def subject(report: Report) -> str:
    """The stock's name, with its scenario unless that is the base."""
    return report.name if report.scenario == BASE else f"{report.name} ({report.scenario})"


def row_names(reports: Sequence[Report]) -> list[str]:
    """For a comparison, in which the scenarios of one stock need not repeat its name."""
    if len({report.name for report in reports}) == 1:
        return [f"scenario {report.scenario}" for report in reports]
    return [subject(report) for report in reports]


def compared_in_words(reports: Sequence[Report]) -> str:
    is_one = len({report.name for report in reports}) == 1
    return f"each scenario of {reports[0].name}" if is_one else "each stock"


def told_apart(reports: Sequence[Report]) -> list[Report]:
    """The reports, renamed where two would have the same caption or the same column."""
    renamed = []
    for number, report in enumerate(reports, 1):
        if sum(each.label == report.label for each in reports) > 1:
            report = replace(report, stock=f"{report.stock} {number}")
        if any(each.overrides != report.overrides for each in reports) and report.overrides:
            report = replace(report, name=f"{report.name} with {as_settings(report.overrides)}")
        renamed.append(report)
    names = [subject(report) for report in renamed]
    return [
        replace(report, name=f"{report.name}, {report.stock}") if names.count(name) > 1 else report
        for name, report in zip(names, renamed, strict=True)
    ]


def draws_behind(report: Report, draws: int) -> str:
    every = report.simulate.draws
    return f"{draws:,} draws" if draws >= every else f"the first {draws:,} of {every:,} draws"


def interval_legend(report: Report, draws: int) -> str:
    """What the columns of point values and of draws hold."""
    if not report.simulate.is_drawn:
        return f"{POINT} {conventions.NOTHING_UNCERTAIN}"
    words = f"{POINT} The median and 95% interval are of {draws_behind(report, draws)}"
    if conventions.has_two_mortalities(report.subject.spec):
        words += ", which use another estimate of M"
    return f"{words}."
