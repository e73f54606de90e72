"""Figures of point values, the sensitivities and fishing."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from shark_demog.analysis.fishing import FishingResult
from shark_demog.analysis.sensitivity import EXPLAINED, SensitivityResult
from shark_demog.core.arrays import Array
from shark_demog.output.figures.plate import RMAX, finished, plate
from shark_demog.output.figures.style import BAND, BLUE, ORANGE, RULE, SKY, VERMILION
from shark_demog.reporting.wording import capital
from shark_demog.results.names import REFERENCE_POINTS

F = "Fishing mortality, F (per year)"


def bars(values: Mapping[str, float], label: str, mean: float | None = None) -> Figure:
    figure, axes = plate(label)
    rows = np.arange(len(values))
    axes.barh(rows, list(values.values()), color=BLUE, height=0.6, label="Deterministic")
    axes.set_yticks(rows, [textwrap.fill(each, 26) for each in values])
    if mean is not None:
        axes.axvline(mean, color=VERMILION, ls="--", label="Mean of the methods")
    axes.set_ylim(len(rows) - 0.4, -0.6)
    return finished(figure, height=0.3 * len(rows) + 0.1)


def elasticities(result: SensitivityResult) -> Figure:
    figure, axes = plate("Age (years)", "Elasticity of λ")
    by_age = result.elasticities_by_age
    axes.plot(result.ages, by_age["survival"], color=BLUE, label="To survival")
    axes.plot(result.ages, by_age["fertility"], color=VERMILION, ls="--", label="To fertility")
    axes.set_ylim(bottom=0)
    return finished(figure)


def variance_shares(result: SensitivityResult, labels: Mapping[str, str]) -> Figure:
    shares = result.variance_shares
    names = sorted(shares["rmax"], key=lambda name: shares["rmax"][name] or 0)
    figure, axes = plate("Share of the variance (%)")
    rows = np.arange(len(names))
    for output, offset, colour in zip(EXPLAINED, (0.18, -0.18), (BLUE, ORANGE), strict=True):
        percents = [100 * (shares[output][name] or 0) for name in names]
        axes.barh(
            rows + offset, percents, 0.36, color=colour, label=capital(output).replace("rmax", RMAX)
        )
    axes.set_yticks(rows, [textwrap.fill(labels[name], 22) for name in names])
    axes.set_xlim(0, 100)
    return finished(figure, height=0.35 * len(names) + 0.2)


def fishing(result: FishingResult, key: str) -> Figure:
    label = "Growth rate, r (per year)" if key == "r" else "Spawning potential ratio"
    figure, axes = plate(F, label)
    axes.plot(result.f, getattr(result, key), color=BLUE, label="Deterministic")
    if band := result.intervals.get(key):
        median, lower, upper = (np.array(each, dtype=float) for each in band.values())
        axes.plot(result.f, median, color=BLUE, ls=":", label="Median of draws")
        axes.fill_between(result.f, lower, upper, color=BLUE, label="95% of draws", **BAND)
    level, point = (0, result.f_critical) if key == "r" else (result.spr_mer, result.f_mer)
    axes.axhline(level, **RULE)
    if point is not None and point <= result.f[-1]:
        name = REFERENCE_POINTS["f_critical" if key == "r" else "f_mer"]
        axes.plot(point, level, "o", color=VERMILION, label=name)
    return finished(figure)


def equilibrium_yield(result: FishingResult, curve: Array) -> Figure:
    figure, axes = plate(F, "Yield (share of MSY)")
    f, catch = curve
    axes.plot(f, catch, color=BLUE, label="Deterministic")
    for key, marker, colour in (("f_msy", "o", VERMILION), ("f_critical", "s", "black")):
        if (rate := getattr(result, key)) is not None and rate <= f[-1] * (1 + 1e-9):
            height = np.interp(rate, f, catch)
            axes.plot(
                rate, height, marker, color=colour, clip_on=False, label=REFERENCE_POINTS[key]
            )
    drawn = result.summary.get("f_msy")
    if drawn and drawn.lower is not None and drawn.upper is not None and drawn.sd != 0:
        label = "95% interval of F at MSY"
        axes.axvspan(drawn.lower, drawn.upper, color=SKY, label=label, **BAND)
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.06)
    return finished(figure)
