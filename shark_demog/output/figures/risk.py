"""Each species' F against its critical F."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from shark_demog.analysis.batch.risk import Risk
from shark_demog.output.figures.plate import finished, plate
from shark_demog.output.figures.style import BLUE, RULE, VERMILION, WIDTH
from shark_demog.output.terminal import printable
from shark_demog.simulation.summary import Summary

MOST_NAMED = 20
NEAR = 0.03  # of the axis
KEY_WIDTH = 1.7  # inches


def against_critical(ranked: Sequence[tuple[str, Risk]]) -> Figure:
    """Points are point values, and bars 95% intervals. Those most at risk are named."""
    figure, axes = plate("Critical F (per year)", "Fishing mortality, F (per year)")
    x = np.array([_bar(risk.f_critical, risk.f_critical_draws) for _, risk in ranked]).T
    y = np.array([_bar(risk.f, risk.f_draws) for _, risk in ranked]).T
    end = 1.08 * max(x[np.isfinite(x)].max(), y.max(), 0.01)
    axes.fill_between([0, end], [0, end], end, color=VERMILION, alpha=0.07, linewidth=0)
    axes.plot([0, end], [0, end], linestyle="--", **RULE)
    is_few, declines = len(ranked) <= 3 * MOST_NAMED, y[0] >= x[0]
    for chosen, colour, marker, label in (
        (declines, VERMILION, "^", "Declines at this F"),
        (~declines, BLUE, "o", "Can grow at this F"),
    ):
        across, up = np.minimum(x[:, chosen], end), y[:, chosen]
        bars: dict[str, Any] = {"color": colour, "linewidth": 0.7, "alpha": 0.6 if is_few else 0.12}
        axes.hlines(up[0], *across[1:], **bars)
        axes.vlines(across[0], *up[1:], **bars)
        size = 4.5 if is_few else 2
        axes.plot(across[0], up[0], marker, color=colour, ms=size, label=label, clip_on=False)
    names = []
    labels: dict[tuple[float, float], list[int]] = {}  # points that nearly meet share one
    for rank, (name, _) in enumerate(ranked[:MOST_NAMED]):
        at = x[0, rank], y[0, rank]
        near = (k for k in labels if np.hypot(*np.subtract(k, at)) < NEAR * end)
        labels.setdefault(next(near, at), []).append(rank + 1)
        names.append(f"{rank + 1}. {textwrap.shorten(printable(name), 28, placeholder='…')}")
    for at, ranks in labels.items():
        text = ", ".join(map(str, ranks))
        axes.annotate(text, at, (3, 3), textcoords="offset points", fontsize=7)
    key = "\n".join(["Greatest risk first", *names])
    axes.text(1.03, 1, key, transform=axes.transAxes, va="top", fontsize=7.5, linespacing=1.4)
    axes.set(xlim=(0, end), ylim=(0, end))
    finished(figure, height=3.6)
    figure.set_figwidth(WIDTH + KEY_WIDTH)
    left, bottom, width, height = axes.get_position().bounds
    share = WIDTH / (WIDTH + KEY_WIDTH)
    axes.set_position((left * share, bottom, width * share, height))
    return figure


def _bar(point: float | None, draws: Summary | None) -> list[float]:
    ends = (draws.lower, draws.upper) if draws else (point, point)
    return [np.inf if each is None else each for each in (point, *ends)]
