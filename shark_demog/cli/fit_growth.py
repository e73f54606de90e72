"""`fit growth`: from specimens to the growth block of a stock file."""

from typing import Annotated

from typer import Option

from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.cli.shared import options as o
from shark_demog.cli.shared.fits import Data, OnlyYaml, Plot, Where, choice, deliver
from shark_demog.cli.shared.run import Run
from shark_demog.core.growth import GrowthModel


def growth(
    run: Run,
    data: Data,
    age: Annotated[str | None, Option(metavar="COL", help="The column of ages, in years.")] = None,
    length: Annotated[str | None, Option(metavar="COL", help="The column of lengths.")] = None,
    fix_l0: Annotated[
        float | None,
        Option("--fix-l0", metavar="LENGTH", help="Hold length at birth, in the table's unit."),
    ] = None,
    model: Annotated[
        str | None, Option(metavar="NAME", help="Fit only von_bertalanffy, gompertz or logistic.")
    ] = None,
    where: Where = None,
    sheet: o.Sheet = None,
    plot: Plot = None,
    only_yaml: OnlyYaml = False,
) -> None:
    """Fit growth curves, with the SEs and correlations that a simulation needs.

    Example: shark-demog fit growth specimens.csv --where Sex=F
    """
    curve = choice(model, GrowthModel, "--model")
    result = fit_growth(
        data, age=age, length=length, where=where or (), sheet=sheet, fix_l0=fix_l0, model=curve
    )
    deliver(run, data, result, plot, only_yaml)
