"""The figures that a stock's inputs allow, by section of the report."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from shark_demog.output.document import Picture
from shark_demog.reporting.report import Report

Drawing = tuple[str, str, str, Callable[[], Any]]  # section, name, caption, and how to draw it

_DRAWN = {"rmax": "rmax", "steepness": "steepness", "inflection_point": "the inflection point"}


def pictures(reports: Sequence[Report]) -> dict[str, list[Picture]]:
    """Each figure is named for its stock, in a way that is safe for a file."""
    stems = [
        re.sub(r"[^a-z0-9]+", "-", r.label.lower()).strip("-")[:80] or "stock" for r in reports
    ]
    by_section: dict[str, list[Picture]] = {}
    for number, (report, stem) in enumerate(zip(reports, stems, strict=True), 1):
        prefix = stem if stems.count(stem) == 1 else f"{stem}-{number}"
        scenario = f" Scenario {report.scenario}." if report.label != report.stock else ""
        for section, name, caption, draw in _drawings(report):
            picture = Picture(f"{prefix}-{name}", caption + scenario, draw)
            by_section.setdefault(section, []).append(picture)
    return by_section


def _drawings(report: Report) -> Iterator[Drawing]:
    from shark_demog.output.figures import life_history, results

    if "length" in report.curves:
        yield "inputs", "growth", "Length at age.", partial(life_history.growth, report)
    if "maturity" in report.curves:
        yield "inputs", "maturity", "Maturity at age.", partial(life_history.maturity, report)
    caption = "Natural mortality at age, by estimator and combined."
    yield "mortality", "mortality", caption, partial(life_history.mortality, report)
    caption = f"Survivorship{' and fecundity' if report.rmax else ''} at the point values."
    yield "mortality", "survivorship", caption, partial(life_history.schedules, report)
    if report.rmax:
        yield "rmax", "rmax-by-method", "rmax by method.", partial(results.methods, report.rmax)
    for name, words in (_DRAWN if report.rmax else {"mean_mortality": "mean M"}).items():
        if report.simulate.summary[name].sd:
            draw = partial(results.distribution, report.simulate, name)
            caption = f"Draws of {words}, with what was fitted to them."
            yield "simulate", f"draws-of-{name}", caption, draw
    if sensitivity := report.sensitivity:
        caption = "Elasticities by age class."
        yield "sensitivity", "elasticities", caption, partial(results.elasticities, sensitivity)
        if sensitivity.summary:
            draw = partial(results.variance_shares, sensitivity)
            yield "sensitivity", "variance-shares", "First-order shares of the variance.", draw
    if report.fishing:
        for key, words in (("r", "The growth rate"), ("spr", "The spawning potential ratio")):
            draw = partial(results.fishing, report.fishing, key)
            yield "fishing", f"fishing-{key}", f"{words} under fishing.", draw
