"""Figures for a paper, whose captions serve as their titles.

Their margins are worked out from the labels, which takes half the time of matplotlib's layout.
"""

from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from shark_demog.output.figures.style import WIDTH, fonts_for, round_ticks
from shark_demog.output.terminal import printable

# In inches.
EDGE, LABEL, TICK, LEGEND_ROW, BETWEEN = 0.06, 0.2, 0.1, 0.19, 0.3
PLOT_HEIGHT = 2.0

RMAX = "rₘₐₓ"


def plate(x: str, y: str = "") -> tuple[Figure, Axes]:
    figure = Figure()
    return figure, panel(figure, x, y)


def panel(figure: Figure, x: str, y: str = "") -> Axes:
    """One more set of axes, to the right of the others."""
    axes = figure.add_axes((0, 0, 1, 1), xlabel=x.replace("rmax", RMAX), ylabel=printable(y))
    axes.set_title("", y=1)  # a title with no place of its own is given one at every drawing
    return with_ticks(axes)


def with_ticks(axes: Axes) -> Axes:
    axes.ticklabel_format(style="plain", useOffset=False)  # an offset has no room in the margin
    for axis in (axes.xaxis, axes.yaxis):
        round_ticks(axis)
    return axes


def finished(
    figure: Figure,
    columns: int = 2,
    height: float = PLOT_HEIGHT,
    width: float = WIDTH,
    twin: Axes | None = None,
) -> Figure:
    """With room for the labels, and a legend under the axes if it has two entries or more."""
    panels = [axes for axes in figure.axes if axes is not twin]
    entries = sum(len(axes.get_legend_handles_labels()[1]) for axes in figure.axes)
    legend = LEGEND_ROW * -(-entries // columns) + EDGE if entries > 1 else 0
    left, right = _margin(panels[0]), _margin(twin) if twin else LABEL + EDGE
    bottom = legend + EDGE + 2 * LABEL + TICK / 2
    total = bottom + height + TICK
    each = (width - left - right + BETWEEN) / len(panels)
    figure.set_size_inches(width, total)
    for index, axes in enumerate(panels):
        start = left + index * each
        axes.set_position((start / width, bottom / total, (each - BETWEEN) / width, height / total))
        axes.xaxis.set_label_coords(0.5, -(LABEL + TICK / 2) / height)
    panels[0].yaxis.set_label_coords((EDGE + LABEL * 0.75 - left) / (each - BETWEEN), 0.5)
    if twin:
        twin.set_position(panels[0].get_position())
    if legend:
        figure.legend(loc="lower center", ncols=columns, borderaxespad=0.1)
    return figure


def _margin(axes: Axes) -> float:
    ticks = axes.yaxis.get_major_formatter().format_ticks(list(axes.yaxis.get_majorticklocs()))
    return EDGE + (LABEL if axes.get_ylabel() else 0) + TICK + _widest(ticks)


def _widest(texts: Iterable[str]) -> float:
    lines = {line for text in texts for line in text.split("\n") if line}
    font = FontProperties(family=fonts_for("".join(lines))[0])
    points = (text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return max(points, default=0) / 72
