"""The numbers of tables and figures, and the phrases that let a caption be read alone."""

from collections.abc import Iterable, Sequence
from itertools import count

from shark_demog.output.document import Document, Element, Picture, Table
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


def subjects(reports: Sequence[Report]) -> list[str]:
    """What tells each stock from the others: its name, or else its file."""
    names = [subject(report) for report in reports]
    return [
        name if names.count(name) == 1 else f"{report.name}, {report.label}"
        for name, report in zip(names, reports, strict=True)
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
