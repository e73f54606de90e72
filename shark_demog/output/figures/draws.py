"""Figures of a simulation's draws, and of several stocks' intervals."""

import math
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from shark_demog.analysis.simulate import SimulationResult
from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_table import LOWEST_STEEPNESS
from shark_demog.output.figures.plate import finished, panel, plate
from shark_demog.output.figures.style import (
    BLUE,
    ORANGE,
    RULE,
    SKY,
    fonts_for,
    warn_of_letters,
)
from shark_demog.output.terminal import printable
from shark_demog.reporting.report import Report
from shark_demog.results.names import QUANTITIES

BINS = 50
FIRST_HEIGHT = 1.45  # inches, so that the figure shares a page with the abstract
NAME_WIDTH, NAME_LINES = 26, 3
COMPARISON_WIDTH, LINE = 6.2, 0.15  # inches


def _histogram(draws: Array) -> tuple[Array, Array]:
    """Densities and their edges, one of which is at 0 if the draws lie on both sides of it."""
    least, lower, upper, most = np.quantile(draws, [0.001, 0.025, 0.975, 0.999])
    margin = (upper - lower) / 2 or np.inf  # so that a thin tail does not squeeze the rest
    low, high = max(least, lower - margin), min(most, upper + margin)
    step = max(high - low, 1e-3) / BINS
    start = math.floor(low / step) * step if low < 0 < high else low
    edges = start + step * np.arange(BINS + 1 + (start < low))
    edges[-1] = max(edges[-1], high)
    return np.histogram(draws, edges)[0] / (len(draws) * step), edges


def overview(result: SimulationResult, name: str) -> Figure:
    """The draws of one output, with their median and interval over them."""
    heights, edges = _histogram(result.table.output(name))
    figure, axes = plate(QUANTITIES[name].label, "Probability density")
    declines = (edges[1:] + edges[:-1] < 0) & (name == "rmax")
    if not declines.all():
        label = "Draws that grow" if declines.any() else "Draws"
        axes.stairs(heights * ~declines, edges, fill=True, color=SKY, label=label)
    if declines.any():
        axes.stairs(heights * declines, edges, fill=True, color=ORANGE, label="Draws that decline")
    median, lower, upper = np.array(result.summary[name][:3], dtype=float)
    top = heights.max() * 1.1
    label = "Median and 95% interval"
    axes.plot([lower, median, upper], [top] * 3, "o-", markevery=[1], color="black", label=label)
    axes.set_ylim(0, top * 1.07)
    axes.locator_params(axis="x", nbins=8)
    return finished(figure, height=FIRST_HEIGHT)


@quietly
def density(family: str, fit: Mapping[str, float | None], x: Array) -> Array | None:
    """That of a fitted prior, if there is one."""
    if family == "beta":
        if not ((a := fit["a"]) and (b := fit["b"])):
            return None
        share = (x - LOWEST_STEEPNESS) / (1 - LOWEST_STEEPNESS)
        scale = math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)
        log = scale + (a - 1) * np.log(share) + (b - 1) * np.log1p(-share)
        return np.nan_to_num(np.exp(log), posinf=0) / (1 - LOWEST_STEEPNESS)
    if family == "lognormal":
        if not ((median := fit["median"]) and (log_sd := fit["log_sd"])):
            return None
        return np.nan_to_num(_normal(np.log(x), math.log(median), log_sd) / x)
    return _normal(x, fit["mean"] or 0, sd) if (sd := fit["sd"]) else None


def _normal(x: Array, mean: float, sd: float) -> Array:
    return np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))


def with_priors(result: SimulationResult, name: str) -> Figure:
    heights, edges = _histogram(result.table.output(name))
    figure, axes = plate(QUANTITIES[name].label, "Probability density")
    axes.stairs(heights, edges, fill=True, color=SKY, alpha=0.7, label="Draws")
    x = np.linspace(edges[0], edges[-1], 400)[1:]
    family, fit = [*result.priors[name].items()][-1]  # for rmax, the one fitted by its moments
    family = family.removesuffix("_moments")
    if (curve := density(family, fit, x)) is not None:
        axes.plot(x, curve, color="black", label=f"Fitted {family}")
    axes.set_ylim(0, min(axes.get_ylim()[1], 2 * heights.max()))
    return finished(figure, height=FIRST_HEIGHT)


def comparison(reports: Sequence[Report], names: Sequence[str], outputs: Sequence[str]) -> Figure:
    """A row for each stock, and a panel for each output."""
    figure, rows, shown = Figure(), np.arange(len(reports)), _row_names(names)
    for index, name in enumerate(outputs):
        axes = panel(figure, QUANTITIES[name].label)
        points = np.array([report.point.get(name) for report in reports], dtype=float)
        median, lower, upper = np.array([report.interval(name)[:3] for report in reports], float).T
        hidden = "_" if index else ""  # which keeps a label out of the legend
        if not np.isnan(median).all():
            axes.hlines(rows, lower, upper, color=BLUE, lw=2)
            axes.plot(median, rows, "o", color=BLUE, label=f"{hidden}Median and 95% interval")
        axes.plot(points, rows, "x", color="black", label=f"{hidden}Deterministic")
        if name == "rmax":
            axes.axvline(0, **RULE)
        axes.set_yticks(rows, [""] * len(rows) if index else shown)
        axes.locator_params(axis="x", nbins=4)
        axes.set_ylim(len(rows) - 0.4, -0.6)
        axes.tick_params(axis="y", length=0)
        axes.grid(axis="y", color="#e6e6e6")
        axes.set_axisbelow(True)
    lines = max(name.count("\n") + 1 for name in shown)
    height = max(LINE * (lines + 0.6) * len(rows), 0.9)
    return finished(figure, height=height, width=COMPARISON_WIDTH)


def _row_names(names: Sequence[str]) -> list[str]:
    """A name that is too long, or in letters that no font has, goes by its row of the table."""
    shown = []
    for number, name in enumerate(names, 1):
        lines = textwrap.wrap(printable(name), NAME_WIDTH)
        fits = len(lines) <= NAME_LINES
        if lacking := fonts_for("".join(lines))[1]:
            warn_of_letters(lacking, "gives that name's row in the table")
        shown.append("\n".join(lines) if fits and not lacking else f"Row {number} of the table")
    return shown
