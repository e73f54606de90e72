"""Specimens with the curves that were fitted to them, in a panel for each group."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shark_demog.analysis.fit.growth import GrowthFit
from shark_demog.analysis.fit.maturity import MaturityFit
from shark_demog.analysis.fit.samples import FitResult
from shark_demog.core.growth import CURVES
from shark_demog.output.figures.style import BLUE, COLOURS, DASHES, GREY, canvas, with_legend
from shark_demog.output.terminal import printable

PANEL_HEIGHT = 2.2  # inches
MANY_POINTS, CURVE_POINTS = 5000, 200


def fitted(results: Sequence[FitResult]) -> Figure:
    first = results[0]
    x_name, y_name = (name[:40] for name in first.columns.values())
    x_name = "Age (years)" if "age" in first.columns else x_name  # whatever the table's unit
    if isinstance(first, MaturityFit):
        y_name = f"Proportion {first.columns_read[1].key}"
    figure, axes = canvas(first.stock, x_name, y_name, 1 + PANEL_HEIGHT * len(results))
    grid = figure.add_gridspec(len(results))
    axes.set_subplotspec(grid[0])
    for index, result in enumerate(results):
        if index:
            axes = figure.add_subplot(
                grid[index], xlabel=axes.get_xlabel(), ylabel=printable(y_name)
            )
        if result.group:
            axes.set_title(textwrap.shorten(printable(", ".join(result.group.values())), 50))
        if isinstance(result, MaturityFit):
            _ogive(axes, result)
        elif isinstance(result, GrowthFit):
            _curves(axes, result)
    _label_once(figure)
    return with_legend(figure)


def _specimens(count: int) -> dict[str, Any]:
    return {"color": GREY, "alpha": 0.4, "rasterized": count > MANY_POINTS}


def _curves(axes: Axes, result: GrowthFit) -> None:
    x, y = result.points
    axes.plot(x, y, ".", label="Specimens", **_specimens(len(x)))
    along = np.linspace(0, x.max(), CURVE_POINTS)
    for model, colour, dashes in zip(CURVES, COLOURS, DASHES, strict=False):
        if (lengths := result.length_at(model, along)) is not None:
            axes.plot(along, lengths, color=colour, ls=dashes, label=model)


def _ogive(axes: Axes, result: MaturityFit) -> None:
    z, mature, total = result.points[:, result.points[2] > 0]
    style = _specimens(len(z))
    if total.max() > 1:
        sizes = 80 * total / total.max()
        axes.scatter(z, mature / total, sizes, label="Classes, sized by animals", **style)
    else:
        axes.plot(z, mature, "|", label="Specimens", **style)
    along = np.linspace(z.min(), z.max(), CURVE_POINTS)
    axes.plot(along, result.share_at(along), color=BLUE, label="Logistic ogive")
    axes.set_ylim(-0.05, 1.05)


def _label_once(figure: Figure) -> None:
    """The panels share one legend."""
    seen = set()
    for axes in figure.axes:
        for artist, label in zip(*axes.get_legend_handles_labels(), strict=True):
            if label in seen:
                artist.set_label("_")
            seen.add(label)
