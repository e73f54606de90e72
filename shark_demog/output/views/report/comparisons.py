"""Tables that compare rmax and steepness: between stocks, and between choices."""

from collections.abc import Iterator, Mapping, Sequence

from shark_demog.core.life_table import LOWEST_STEEPNESS
from shark_demog.output.document import Cell, Note, Span, Table, quantity
from shark_demog.output.views.report.captions import (
    POINT,
    compared_in_words,
    draws_behind,
    row_names,
    subject,
)
from shark_demog.output.views.report.published import HELD
from shark_demog.output.views.simulate import INTERVAL
from shark_demog.reporting.choices import Alternative
from shark_demog.reporting.report import Report
from shark_demog.results.names import QUANTITIES
from shark_demog.simulation.summary import UNDEFINED, Summary

_SYMBOLS = {"rmax": "rmax", "steepness": "h", "mean_mortality": "M"}
_CHANGES = {
    "published": "M's error drawn",
    "none": "M's error left out",
    "r0": "h from R0",
    "r0_s0": "h from R0 x S0",
    "plus_group": "h from R0, with a plus group",
}

Row = tuple[str, Mapping[str, float | None], Mapping[str, Summary]]


def compared(reports: Sequence[Report]) -> tuple[str, ...]:
    return ("rmax", "steepness") if any(report.rmax for report in reports) else ("mean_mortality",)


def _table(
    title: str, legend: str, first: str, outputs: Sequence[str], rows: Sequence[Row]
) -> Table:
    """Each output's point value, and then its median and interval in the rows that have draws."""
    each = ["Point", *(INTERVAL if any(summary for *_, summary in rows) else ())]
    cells: list[list[Cell]] = []
    for label, point, summary in rows:
        cells.append([label])
        for name in outputs:
            is_held = name == "steepness" and point.get(name) == LOWEST_STEEPNESS
            drawn = [quantity(name, x) if summary else "" for x in summary.get(name, UNDEFINED)]
            cells[-1] += [quantity(name, point.get(name), "*" if is_held else "")]
            cells[-1] += drawn[: len(each) - 1]
    if any(getattr(cell, "mark", "") for row in cells for cell in row):
        legend += f" {HELD}"
    spans = [
        Span(
            QUANTITIES[name].label,
            _SYMBOLS[name],
            range(1 + i * len(each), 1 + (i + 1) * len(each)),
        )
        for i, name in enumerate(outputs)
    ]
    return Table(title, [first, *each * len(outputs)], cells, legend=legend, spans=spans)


def stocks(reports: Sequence[Report]) -> Table:
    outputs = compared(reports)
    rows = [
        (name, each.point, each.simulate.summary if each.simulate.is_drawn else {})
        for name, each in zip(row_names(reports), reports, strict=True)
    ]
    what = "Maximum growth rate (rmax) and steepness (h)" if outputs[1:] else "Mean M"
    legend = POINT
    if any(report.simulate.is_drawn for report in reports):
        legend += " The median and 95% interval are of the draws."
    if not all(report.simulate.is_drawn for report in reports):
        legend += " A stock with no uncertain input has no interval."
    if outputs[1:] and not all(report.rmax for report in reports):
        legend += " One whose file has no reproduction has no rmax."
    return _table(f"{what} of {compared_in_words(reports)}", legend, "Stock", outputs, rows)


def _label(choice: Alternative) -> str:
    if choice.kind == "reported":
        return "No change"
    if choice.kind == "scenario":
        return f"Scenario {choice.name}"
    if choice.kind == "estimator":
        return "M as given" if choice.name == "given" else f"M from {choice.name}"
    return _CHANGES[choice.name]


def estimators(report: Report, used: bool) -> list[Alternative]:
    """Those that the stock uses, or else the others, where they give an rmax."""
    alone = report.sensitivity.by_estimator if report.sensitivity else {}
    every = (choice for choice in report.choices if choice.kind == "estimator")
    return [c for c in every if alone[c.name].used == used and c.point["rmax"] is not None]


def choices(report: Report, every_estimator: str) -> Iterator[Table | Note]:
    """`every_estimator` is the label of the table that has them all."""
    shown = [choice for choice in report.choices if choice.kind != "estimator"]
    shown += estimators(report, used=True)
    rows: list[Row] = [(_label(choice), choice.point, choice.summary) for choice in shown]
    others = sorted(estimators(report, used=False), key=lambda choice: choice.point["rmax"] or 0)
    ends = {"lowest": others[0], "highest": others[-1]} if others[2:] else {}
    rows += [(f"{_label(choice)} ({end})", choice.point, {}) for end, choice in ends.items()]
    rows += [] if ends else [(_label(choice), choice.point, {}) for choice in others]
    legend = f"Each row starts from the report's settings and makes one other choice. {POINT}"
    if report.is_drawn:
        legend += f" Medians and 95% intervals are of {draws_behind(report, report.part_draws)}."
    if report.part_draws < report.simulate.draws:
        legend += " Their last digits may therefore differ from those of the key results."
    legend += " R0 is the net reproductive rate, and S0 is survival at age 0."
    if any(choice.name == "plus_group" and choice.kind == "steepness" for choice in shown):
        legend += " Stock Synthesis takes h from R0 with a plus group."
    unscaled = " and unscaled" if report.subject.spec.mortality.scale_to else ""
    legend += f" Each estimator of M is taken alone{unscaled}, at the point values."
    if ends:
        legend += (
            f" The last two give the lowest and highest rmax of the {len(others)} that the stock "
            f"does not use; {every_estimator} has them all."
        )
    title = f"How far the choices move rmax and steepness (h): {subject(report)}"
    yield _table(title, legend, "Choice", ("rmax", "steepness"), rows)
    yield from (Note(f"{_label(c)}. {' '.join(c.remarks)}") for c in shown if c.remarks)
