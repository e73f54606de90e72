"""Figures of a stock's schedules by age."""

from matplotlib.figure import Figure

from shark_demog.output.figures.style import BLUE, COLOURS, DASHES, VERMILION, canvas, with_legend
from shark_demog.reporting.report import Curve, Report

AGE = "Age (years)"


def _banded(title: str, label: str, curve: Curve) -> Figure:
    figure, axes = canvas(title, AGE, label)
    axes.plot(curve.ages, curve.values, color=BLUE, label="Point values")
    if curve.band is not None:
        axes.fill_between(
            curve.ages, *curve.band, color=BLUE, alpha=0.2, lw=0, label="95% of draws"
        )
    axes.set_xlim(0, curve.ages[-1])
    axes.set_ylim(bottom=0)
    return figure if curve.band is None else with_legend(figure)


def growth(report: Report) -> Figure:
    return _banded(report.name, f"Length ({report.mortality.length_unit})", report.curves["length"])


def maturity(report: Report) -> Figure:
    return _banded(report.name, "Mature (share of females)", report.curves["maturity"])


def mortality(report: Report) -> Figure:
    result = report.mortality
    figure, axes = canvas(report.name, AGE, "Natural mortality, M (per year)")
    combined = f"Combined ({result.combine})"
    axes.plot(result.ages, result.combined, color="black", lw=3, label=combined, zorder=1)
    for index, (name, rates) in enumerate(result.estimators.items()):
        dashes, colour = divmod(index, len(COLOURS))
        axes.plot(
            result.ages, rates, color=COLOURS[colour], ls=DASHES[dashes % 5], lw=1.2, label=name
        )
    axes.set_xlim(0, result.ages[-1])
    axes.set_ylim(bottom=0)
    return with_legend(figure)


def schedules(report: Report) -> Figure:
    figure, axes = canvas(report.name, AGE, "Survivorship (share of births)")
    ages, survivorship, _ = report.curves["survivorship"]
    axes.plot(ages, survivorship, color=BLUE, label="Survivorship")
    axes.set(xlim=(0, ages[-1]), ylim=(0, 1.02))
    if "fecundity" not in report.curves:
        return figure
    right = axes.twinx()
    right.plot(ages, report.curves["fecundity"].values, color=VERMILION, ls="--", label="Fecundity")
    right.set_ylabel("Fecundity (daughters per year)")
    right.set_ylim(bottom=0)
    right.spines["right"].set_visible(True)
    return with_legend(figure)
