"""Figures of catch projections."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shark_demog.formats.ss3.basis import MSY
from shark_demog.output.figures.style import (
    COLOURS,
    GREEN,
    GREY,
    VERMILION,
    YELLOW,
    canvas,
    with_legend,
)
from shark_demog.projection.risk import Projection, last_probabilities, level_name, ratio_names

TAC = "TAC (% of recent catch)"
HIGHEST_F_SHOWN = 5


def _tac_colours(figure: Figure, axes: Axes, result: Projection) -> ScalarMappable:
    tacs = [rung.tac_percent for rung in result.rungs if rung.valid]
    colours = ScalarMappable(Normalize(tacs[0], max(tacs[-1], tacs[0] + 1)), colormaps["viridis"])
    figure.colorbar(colours, ax=axes, label=TAC)
    return colours


def trajectories(result: Projection) -> Figure:
    figure, axes = canvas(result.name, "Year", ratio_names(result.reference)["biomass_ratio"])
    colours = _tac_colours(figure, axes, result)
    if past := result.history:
        axes.plot(past.years, past.biomass_ratio_at_probability, color="black", label="Assessment")
        axes.axvspan(result.years[0], result.years[-1], color=GREY, alpha=0.1, lw=0)
    for rung in result.rungs:
        if path := rung.biomass_ratio_at_probability or rung.biomass_ratio:
            colour = colours.to_rgba(np.array([rung.tac_percent]))[0]
            axes.plot(result.years, path, color=colour, lw=1)
    axes.axhline(1, color=GREY, lw=0.8, label=level_name(result.reference).removeprefix("the "))
    if result.msst:
        axes.axhline(result.msst, color=VERMILION, ls="--", lw=0.8, label="Threshold")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    return with_legend(figure, 3)


def interpolation(result: Projection) -> Figure:
    figure, axes = canvas(result.name, TAC, f"Probability in year {result.years[-1]} (%)")
    target = 100 * result.probability
    goals = {
        "above_msy": f"Above {level_name(result.reference)}",
        "no_overfishing": "No overfishing"
        if result.reference == MSY
        else f"Below F at {result.reference}",
        "above_msst": "Above threshold",
    }
    for (goal, label), colour, marker in zip(goals.items(), COLOURS, "os^", strict=False):
        points = [(tac, 100 * p) for tac, p in last_probabilities(result.rungs, goal)]
        tac = result.tac_at_target[goal]
        if points:
            name = label if tac is None else f"{label}: {tac}%"
            axes.plot(*zip(*points, strict=True), color=colour, marker=marker, ms=3, label=name)
        if tac is not None:
            axes.vlines(tac, 0, target, color=colour, ls=":")
    axes.axhline(target, color=GREY, lw=0.8, label=f"Target of {target:g}%")
    axes.set_ylim(0, 103)
    return with_legend(figure)


def kobe(result: Projection) -> Figure:
    names = ratio_names(result.reference)
    figure, axes = canvas(result.name, names["biomass_ratio"], names["f_ratio"])
    ends = [
        (r.biomass_ratio[-1], r.f_ratio[-1], r.tac_percent)
        for r in result.rungs
        if r.biomass_ratio and r.f_ratio
    ]
    biomass, f, tacs = np.array(ends).T
    if (past := result.history) and past.years:
        past_f = np.array(past.f_ratio, dtype=float)
        axes.plot(past.biomass_ratio, past_f, color="black", lw=0.8, label="Assessment")
        axes.plot(
            past.biomass_ratio[-1], past_f[-1], "k*", ms=9, label=str(past.years[-1]), zorder=4
        )
    colours = _tac_colours(figure, axes, result).to_rgba(tacs)
    axes.scatter(
        biomass,
        f,
        22,
        colours,
        edgecolors="black",
        lw=0.4,
        zorder=3,
        label=f"Year {result.years[-1]}",
    )
    right, top = max(axes.get_xlim()[1], 2), min(max(axes.get_ylim()[1], 2), HIGHEST_F_SHOWN)
    quadrants = (
        ((0, 1), (1, top), VERMILION),
        ((1, right), (0, 1), GREEN),
        ((0, 1), (0, 1), YELLOW),
        ((1, right), (1, top), YELLOW),
    )
    for x, (low, high), colour in quadrants:
        axes.fill_between(x, low, high, color=colour, alpha=0.25, lw=0, zorder=0)
    axes.set(xlim=(0, right), ylim=(0, top))
    return with_legend(figure, 3)
