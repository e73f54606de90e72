"""Figures of rmax, the draws, the sensitivities and fishing."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from shark_demog.analysis.fishing import FishingResult
from shark_demog.analysis.rmax import RmaxResult
from shark_demog.analysis.sensitivity import EXPLAINED, SensitivityResult
from shark_demog.analysis.simulate import SimulationResult
from shark_demog.core.arrays import Array
from shark_demog.output.figures.style import BLUE, GREY, ORANGE, SKY, VERMILION, canvas, with_legend
from shark_demog.results.names import METHODS, QUANTITIES, REFERENCE_POINTS

F = "Fishing mortality, F (per year)"


def methods(result: RmaxResult) -> Figure:
    rates = {METHODS[name]: r for name, r in result.methods.items() if r is not None}
    figure, axes = canvas(result.name, "rmax (per year)", "")
    axes.barh(list(rates), list(rates.values()), color=BLUE, height=0.6)
    axes.axvline(result.mean_rmax or 0, color=VERMILION, ls="--", label="Mean of the methods")
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    return with_legend(figure)


def _density(family: str, fit: Mapping[str, float | None], x: Array) -> Array | None:
    if family == "lognormal":
        return stats.lognorm.pdf(x, fit["log_sd"], scale=fit["median"]) if fit["log_sd"] else None
    if family == "beta":
        return stats.beta.pdf(x, fit["a"], fit["b"], 0.2, 0.8) if fit["a"] else None
    return stats.norm.pdf(x, fit["mean"], fit["sd"]) if fit["sd"] else None


def distribution(result: SimulationResult, name: str) -> Figure:
    draws = result.table.output(name)
    figure, axes = canvas(result.name, QUANTITIES[name].label, "Probability density")
    least, lower, upper, most = np.quantile(draws, [0.001, 0.025, 0.975, 0.999])
    margin = (upper - lower) / 2 or np.inf  # so that a thin tail does not squeeze the rest
    low, high = max(least, lower - margin), min(most, upper + margin)
    edges = np.linspace(low, max(high, low + 1e-3), 51)
    heights = np.histogram(draws, edges)[0] / (len(draws) * np.diff(edges))
    axes.stairs(heights, edges, fill=True, color=SKY, alpha=0.7, label="Draws")
    x = np.linspace(edges[0], edges[-1], 400)[1:]
    looks = ({"color": "black", "ls": "-"}, {"color": VERMILION, "ls": "--"})
    for (family, fit), look in zip(result.priors[name].items(), looks, strict=False):
        if (density := _density(family, fit, x)) is not None:
            axes.plot(x, density, color=look["color"], ls=look["ls"], label=f"Fitted {family}")
    axes.set_ylim(0, min(axes.get_ylim()[1], 2 * heights.max()))
    axes.locator_params(axis="x", nbins=6)
    return with_legend(figure, 3)


def elasticities(result: SensitivityResult) -> Figure:
    figure, axes = canvas(result.name, "Age (years)", "Elasticity of lambda")
    by_age = result.elasticities_by_age
    axes.plot(result.ages, by_age["survival"], color=BLUE, label="To survival")
    axes.plot(result.ages, by_age["fertility"], color=VERMILION, ls="--", label="To fertility")
    axes.set_ylim(bottom=0)
    return with_legend(figure)


def variance_shares(result: SensitivityResult) -> Figure:
    shares = result.variance_shares
    names = sorted(shares["rmax"], key=lambda name: shares["rmax"][name] or 0)
    height = max(3.2, 1.4 + 0.35 * len(names))
    figure, axes = canvas(result.name, "Share of the variance (%)", "", height)
    rows = np.arange(len(names))
    for output, offset, colour in zip(EXPLAINED, (0.18, -0.18), (BLUE, ORANGE), strict=True):
        percents = [100 * (shares[output][name] or 0) for name in names]
        axes.barh(rows + offset, percents, 0.36, color=colour, label=f"Of {output}")
    axes.set_yticks(rows, [name.replace(".", ".\n", 1) for name in names])
    axes.set_xlim(0, 100)
    return with_legend(figure)


def fishing(result: FishingResult, key: str) -> Figure:
    label = "Growth rate, r (per year)" if key == "r" else "Spawning potential ratio"
    figure, axes = canvas(result.name, F, label)
    axes.plot(result.f, getattr(result, key), color=BLUE, label="Point values")
    if band := result.intervals.get(key):
        median, lower, upper = (np.array(each, dtype=float) for each in band.values())
        axes.plot(result.f, median, color=BLUE, ls=":", label="Median of draws")
        axes.fill_between(result.f, lower, upper, color=BLUE, alpha=0.2, lw=0, label="95% of draws")
    level, point = (0, result.f_critical) if key == "r" else (result.spr_mer, result.f_mer)
    axes.axhline(level, color=GREY, lw=0.8)
    if point is not None and point <= result.f[-1]:
        name = REFERENCE_POINTS["f_critical" if key == "r" else "f_mer"]
        axes.plot(point, level, "o", color=VERMILION, label=name)
    axes.locator_params(axis="x", nbins=6)
    return with_legend(figure)
