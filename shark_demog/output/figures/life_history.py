"""Figures of a stock's schedules by age."""

from collections.abc import Mapping, Sequence
from itertools import cycle, product

import numpy as np
from matplotlib.figure import Figure

from shark_demog.analysis.mortality import MortalityResult
from shark_demog.output.figures.plate import finished, plate, with_ticks
from shark_demog.output.figures.style import BAND, BLUE, COLOURS, DASHES, GREY, VERMILION
from shark_demog.reporting.curves import Banded
from shark_demog.reporting.wording import estimator_label

LONG_LABEL = 32  # letters, past which two do not fit side by side
AGE = "Age (years)"
M = "Natural mortality (per year)"


def banded(curve: Banded, label: str) -> Figure:
    figure, axes = plate(AGE, label)
    axes.plot(curve.ages, curve.values, color=BLUE, label="Deterministic")
    if curve.band is not None:
        axes.fill_between(curve.ages, *curve.band, color=BLUE, label="95% of draws", **BAND)
    axes.set_xlim(0, curve.ages[-1])
    axes.set_ylim(bottom=0)
    return finished(figure)


def mortality(result: MortalityResult, used: Sequence[str]) -> Figure:
    """The estimators that are not `used` are one band."""
    figure, axes = plate(AGE, M)
    shown = [name for name in used if name in result.estimators]
    shown = [name for name in shown if name not in result.scaled_shapes] or shown
    own = {estimator_label(name, used): result.estimators[name] for name in shown}
    if tuple(own.values()) != (result.combined,):
        axes.plot(result.ages, result.combined, color="black", lw=3, label="M used", zorder=1)
    for (label, rates), (dashes, colour) in zip(own.items(), cycle(product(DASHES, COLOURS))):
        axes.plot(result.ages, rates, color=colour, ls=dashes, lw=1.2, label=label)
    if others := [rates for name, rates in result.estimators.items() if name not in used]:
        ends = np.min(others, axis=0), np.max(others, axis=0)
        axes.fill_between(result.ages, *ends, color=GREY, label="Range of the estimators", **BAND)
    axes.set_xlim(0, result.ages[-1])
    axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
    return finished(figure, 1 if max(map(len, own)) > LONG_LABEL else 2)


def schedules(curves: Mapping[str, Banded]) -> Figure:
    figure, axes = plate(AGE, "Survivorship")
    ages, survivorship, _ = curves["survivorship"]
    axes.plot(ages, survivorship, color=BLUE, label="Survivorship")
    axes.set(xlim=(0, ages[-1]), ylim=(0, 1.02))
    if "fecundity" not in curves:
        return finished(figure)
    right = with_ticks(axes.twinx())
    right.plot(ages, curves["fecundity"].values, color=VERMILION, ls="--", label="Fecundity")
    right.set_ylabel("Daughters per year")
    right.set_ylim(bottom=0)
    right.spines["right"].set_visible(True)
    return finished(figure, twin=right)
