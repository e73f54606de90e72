"""What a reader sees first: the answer in words, its chief caveats and the key results."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from shark_demog.core.life_table import LOWEST_STEEPNESS
from shark_demog.output.document import Caveat, Cell, Paragraph, Table, Value, quantity, typeset
from shark_demog.output.view import labels, remarks
from shark_demog.output.views.report import comparisons
from shark_demog.output.views.report.captions import interval_legend, row_names, subject
from shark_demog.output.views.report.published import HELD
from shark_demog.output.views.simulate import INTERVAL
from shark_demog.reporting.report import Report
from shark_demog.results import conventions
from shark_demog.results.names import QUANTITIES, REFERENCE_POINTS
from shark_demog.simulation.summary import UNDEFINED, Summary

KEY_RESULTS = ("rmax", "steepness", "generation_time", "net_reproductive_rate", "mean_mortality")
NO_REPRODUCTION = "The stock file has no reproduction, so there is no rmax or steepness."


def _number(value: float | None) -> str:
    return typeset(Value(value))


def _range(summary: Summary) -> str:
    return f"{_number(summary.lower)} to {_number(summary.upper)}"


def _share(share: float) -> str:
    return "under 1%" if share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def of_one(report: Report) -> Iterator[Paragraph]:
    yield Paragraph(" ".join(_growth(report) if report.rmax else _mortality(report)))
    caveats = [*_caveats(report), *_with_error(report), *_warned([report])]
    yield from [Caveat(" ".join(caveats))] if caveats else []


def _mortality(report: Report) -> Iterator[str]:
    drawn, point = report.interval("mean_mortality"), _number(report.point["mean_mortality"])
    yield f"Mean natural mortality (M) is {point} a year at the point values."
    if drawn.sd:
        yield f"In the draws its median is {_number(drawn.median)} (95% interval {_range(drawn)})."
    yield NO_REPRODUCTION


def _growth(report: Report) -> Iterator[str]:
    rate, steepness = report.interval("rmax"), report.interval("steepness")
    point, h = _number(report.point["rmax"]), _number(report.point["steepness"])
    start = "The maximum rate of population increase, rmax, is"
    if rate.sd:
        declining = report.simulate.share_declining
        shown = declining and report.simulate.declined is None
        end = f"; {_share(declining or 0)} of draws decline with no fishing" if shown else ""
        if report.simulate.declined:
            start = f"In the draws that grow, t{start[1:]}"
        yield f"{start} {_number(rate.median)} a year (median; 95% interval {_range(rate)}){end}."
        is_held = steepness.upper == LOWEST_STEEPNESS
        limits = "held at its lower bound" if is_held else _range(steepness)
        yield f"Steepness is {_number(steepness.median)} ({limits})."
        has_two = conventions.has_two_mortalities(report.subject.spec)
        other = ", which use another estimate of natural mortality (M)," if has_two else ""
        yield f"The point values{other} are {point} and {h}."
    else:
        yield f"{start} {point} a year, and steepness is {h}."
    if (report.point["rmax"] or 0) <= 0:
        yield "At the point values the stock declines with no fishing, so check its inputs."
    yield from _estimators(report)


def _estimators(report: Report) -> Iterator[str]:
    used = comparisons.estimators(report, used=True)
    every = [*used, *comparisons.estimators(report, used=False)]
    has_rivals = used[1:] and not report.subject.spec.mortality.scale_to
    rates = [choice.point["rmax"] or 0 for choice in (used if has_rivals else every)]
    whose = f"The stock's {len(rates)} estimators of M"
    if not has_rivals:
        whose = f"The {len(rates)} estimates of M that the inputs allow"
    if rates[1:]:
        ends = f"{_number(min(rates))} to {_number(max(rates))}"
        yield f"{whose}, each taken alone, give an rmax from {ends}."


def _caveats(report: Report) -> Iterator[str]:
    spec, result = report.subject.spec, report.simulate
    left_out = conventions.error_left_out(spec)
    if not result.is_drawn:
        yield conventions.NOTHING_UNCERTAIN
    elif not left_out and not result.summary["mean_mortality"].sd:
        yield "M is the same in every draw, so the intervals leave out its error."
    yield from left_out
    yield from conventions.growing_only(result.declined or None)


def _with_error(report: Report) -> Iterator[str]:
    for choice in report.choices:
        if (choice.kind, choice.name) == ("error", "published") and choice.summary:
            yield f"With it, the 95% interval of rmax is {_range(choice.summary['rmax'])}."


def _warned(reports: Sequence[Report]) -> Iterator[str]:
    if count := len({warning for report in reports for warning in report.warnings}):
        yield f"See also the {f'{count} warnings' if count > 1 else 'warning'} below."


def of_several(reports: Sequence[Report]) -> Iterator[Paragraph]:
    words = {"rmax": "the maximum rate of population increase (rmax)", "mean_mortality": "mean M"}
    names, sentences = row_names(reports), []
    for output in comparisons.compared(reports):
        points = zip((report.point.get(output) for report in reports), names, strict=True)
        known = [(point, name) for point, name in points if point is not None]
        (low, lowest), (high, highest) = (end(known, key=itemgetter(0)) for end in (min, max))
        first, last = _number(low), _number(high) + ("" if output == "steepness" else " a year")
        span = f"runs from {first} for {lowest} to {last} for {highest}"
        sentences.append(f"{words.get(output, output)} {f'is {last}' if low == high else span}")
    text = f"At the point values, {'; '.join(sentences)}."
    if any(conventions.has_two_mortalities(report.subject.spec) for report in reports):
        text += " Point values and draws may use different estimates of M, as the methods say."
    yield Paragraph(" ".join([text, *_warned(reports)]))
    own = [[c for c in _caveats(r) if c != conventions.NOTHING_UNCERTAIN] for r in reports]
    yield from (Caveat(note.text) for note in remarks(labels(reports), own))


def key_results(report: Report) -> Table:
    held = report.rmax.held if report.rmax else ()
    rows: list[list[Cell]] = [
        [
            QUANTITIES[name].label,
            quantity(name, report.point[name], "*" if name in held else ""),
            *(quantity(name, each) for each in report.interval(name)[:3]),
        ]
        for name in (KEY_RESULTS if report.rmax else ("mean_mortality", "age0_survival"))
    ]
    legend = interval_legend(report, report.simulate.draws)
    if fished := report.fishing:
        numbers = (fished.f_msy, *fished.summary.get("f_msy", UNDEFINED)[:3])
        rows.append([f"{REFERENCE_POINTS['f_msy']} (per year)", *map(Value, numbers)])
        legend += " F at MSY is the fishing mortality of maximum sustainable yield"
        is_capped = fished.draws and fished.draws < report.simulate.draws
        legend += f", from the first {fished.draws:,} draws." if is_capped else "."
    if "steepness" in held:
        legend += f" {HELD}"
    headers = ["Result", "Point", *(INTERVAL if report.simulate.is_drawn else ())]
    rows = [row[: len(headers)] for row in rows]
    return Table(f"Key results: {subject(report)}", headers, rows, legend=legend)
