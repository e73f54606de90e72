"""Figures of catch projections."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from shark_demog.output.figures.style import (
    BAND,
    BLUE,
    COLOURS,
    DASHES,
    GREEN,
    GREY,
    LIMIT,
    ORANGE,
    PURPLE,
    RULE,
    THIN,
    VERMILION,
    YELLOW,
    canvas,
    round_ticks,
    with_legend,
)
from shark_demog.output.terminal import printable
from shark_demog.projection.plan import Policy
from shark_demog.projection.risk import Projection, last_probabilities, level_name, ratio_names

HIGHEST_F_SHOWN = 5
DOT, STAR = 3, 9  # points


def _axis(result: Projection) -> str:
    return f"{result.policy.noun} ({result.policy.units})"


def _level_colours(figure: Figure, axes: Axes, result: Projection) -> ScalarMappable:
    low, high = (pick(rung.level for rung in result.rungs if rung.valid) for pick in (min, max))
    colours = ScalarMappable(Normalize(low, high if high > low else low + 1), colormaps["viridis"])
    figure.colorbar(colours, ax=axes, label=_axis(result))
    return colours


def trajectories(result: Projection) -> Figure:
    figure, axes = canvas("", "Year", ratio_names(result.reference)["biomass_ratio"])
    colours = _level_colours(figure, axes, result)
    if past := result.history:
        axes.plot(past.years, past.biomass_ratio_at_probability, color="black", label="Assessment")
        axes.axvspan(result.years[0], result.years[-1], color=GREY, alpha=0.1, lw=0)
    for rung in result.rungs:
        if path := rung.biomass_ratio_at_probability or rung.biomass_ratio:
            colour = colours.to_rgba(np.array([rung.level]))[0]
            axes.plot(result.years, path, color=colour, lw=THIN)
    axes.axhline(1, label=level_name(result.reference).removeprefix("the "), **RULE)
    if result.msst:
        axes.axhline(result.msst, label="Threshold", **LIMIT)
    axes.set_ylim(bottom=0)
    round_ticks(axes.xaxis, 5, whole=True)
    return with_legend(figure, 3)


def _by_level(result: Projection) -> tuple[Figure, Axes]:
    figure, axes = canvas("", _axis(result), f"Probability in year {result.years[-1]} (%)")
    target = 100 * result.probability
    axes.axhline(target, ls="--", label=f"Target of {target:g}%", **RULE)
    axes.set_ylim(0, 103)
    return figure, axes


def _curve(axes: Axes, result: Projection, goal: str, label: str, **style: Any) -> None:
    level = result.level_at_target[goal]
    if points := last_probabilities(result.rungs, goal):
        name = label if level is None else f"{label}: {result.policy.label(level)}"
        axes.plot(*(np.array(points) * [1, 100]).T, ms=DOT, label=name, **style)
    held = [r.level for r in result.rungs if result.years[-1] in (r.held or {}).get(goal, ())]
    if marked := [(x, 100 * p) for x, p in points if x in held]:
        name = "" if "Held" in axes.get_legend_handles_labels()[1] else "Held"
        axes.plot(*np.transpose(marked), "x", color="black", ms=5, mew=0.6, label=name)
    if level is not None:
        axes.vlines(level, 0, 100 * result.probability, color=style["color"], ls=":")


def interpolation(result: Projection, names: dict[str, str]) -> Figure:
    figure, axes = _by_level(result)
    colours = (BLUE, ORANGE, PURPLE, GREEN)
    for (goal, label), colour, marker in zip(names.items(), colours, "os^D", strict=True):
        # The joint goal often lies on one of its parts, which must show through.
        style = {"ls": (0, (2, 3)), "mfc": "none"} if goal == "kobe_green" else {}
        _curve(axes, result, goal, label, color=colour, marker=marker, **style)
    return with_legend(figure)


def members(result: Projection) -> Figure:
    """A few runs are named, and many are grey. One that has collapsed is at 0."""
    figure, axes = _by_level(result)
    runs, levels = result.members or (), [rung.level for rung in result.rungs]
    goal = "kobe_green" if result.target_status["kobe_green"] else "above_msy"
    for index, run in enumerate(runs):
        chances = [100 * (rung.chances(goal) or [0])[-1] for rung in run.rungs]
        if len(runs) <= len(COLOURS):
            name = printable(run.name)[-28:].lstrip("_")
            axes.plot(
                levels, chances, lw=THIN, color=COLOURS[index], ls=DASHES[index % 4], label=name
            )
        else:
            label = None if index else f"Each of {len(runs)} runs"
            axes.plot(levels, chances, alpha=0.5, label=label, **RULE)
    _curve(axes, result, goal, "Pool", color="black", marker="o")
    return with_legend(figure)


def recoveries(result: Projection) -> list[tuple[float, int]]:
    """Each level under which the stock comes back above the MSY level, and the years it takes."""
    found = ((r.level, (r.first_year or {}).get("above_msy")) for r in result.rungs)
    waits = [(level, year - result.years[0]) for level, year in found if year]
    return waits if waits and waits[0][1] else []


def recovery(result: Projection) -> Figure:
    first = result.years[0]
    start = "today" if result.method == "what_if" else first
    figure, axes = canvas("", _axis(result), f"Years to recovery, from {start}")
    axes.plot(*np.transpose(recoveries(result)), color=BLUE, marker="o", ms=DOT, label="Recovery")
    if plan := result.rebuilding:
        label = f"Target: {'year ' if start == 'today' else ''}{plan.target_year}"
        axes.axhline(plan.target_year - first, label=label, **LIMIT)
        if (level := plan.f if result.policy is Policy.F else plan.tac) is not None:
            label = f"Highest {result.policy.noun} that meets it: {result.policy.label(level)}"
            axes.plot(level, plan.target_year - first, "*", color=VERMILION, ms=STAR, label=label)
    axes.set_ylim(bottom=0)
    round_ticks(axes.yaxis, whole=True)
    return with_legend(figure)


def kobe(result: Projection) -> Figure:
    names = ratio_names(result.reference)
    figure, axes = canvas("", names["biomass_ratio"], names["f_ratio"])
    ends = [
        (r.biomass_ratio[-1], r.f_ratio[-1], r.level)
        for r in result.rungs
        if r.biomass_ratio and r.f_ratio
    ]
    biomass, f, levels = np.array(ends).T
    if (past := result.history) and past.years:
        past_f = np.array(past.f_ratio, dtype=float)
        axes.plot(past.biomass_ratio, past_f, color="black", lw=THIN, label="Assessment")
        axes.plot(
            past.biomass_ratio[-1], past_f[-1], "k*", ms=STAR, label=str(past.years[-1]), zorder=4
        )
    colours = _level_colours(figure, axes, result).to_rgba(levels)
    dots: dict[str, Any] = {"s": 24, "edgecolors": "black", "lw": 0.4, "zorder": 3}
    axes.scatter(biomass, f, c=colours, label=f"Year {result.years[-1]}", **dots)
    if (is_off := f > HIGHEST_F_SHOWN).any():
        edge = biomass[is_off], np.full(is_off.sum(), HIGHEST_F_SHOWN)
        label = f"Above {HIGHEST_F_SHOWN}"
        axes.scatter(*edge, c=colours[is_off], marker="^", clip_on=False, label=label, **dots)
    right, top = max(axes.get_xlim()[1], 2), min(max(axes.get_ylim()[1], 2), HIGHEST_F_SHOWN)
    quadrants = (
        ((0, 1), (1, top), VERMILION),
        ((1, right), (0, 1), GREEN),
        ((0, 1), (0, 1), YELLOW),
        ((1, right), (1, top), YELLOW),
    )
    for x, (low, high), colour in quadrants:
        axes.fill_between(x, low, high, color=colour, zorder=0, **BAND)
    axes.set(xlim=(0, right), ylim=(0, top))
    return with_legend(figure, 3)
