"""`fit maturity`: from specimens to the maturity block of a stock file."""

from typing import Annotated

from typer import Option

from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.cli.shared import options as o
from shark_demog.cli.shared.fits import Data, OnlyYaml, Plot, Where, choice, deliver
from shark_demog.cli.shared.run import Run
from shark_demog.stock.schema.life_history import Measure


def maturity(
    run: Run,
    data: Data,
    by: Annotated[
        str | None, Option(metavar="COL", help="The column of ages or of lengths.")
    ] = None,
    mature: Annotated[str | None, Option(metavar="COL", help="The column of maturity.")] = None,
    mature_values: Annotated[
        list[str] | None, Option(metavar="A,B", help="The stages that count as mature.")
    ] = None,
    of: Annotated[
        str | None, Option(metavar="age|length", help="What --by is, if its name does not say.")
    ] = None,
    where: Where = None,
    sheet: o.Sheet = None,
    plot: Plot = None,
    only_yaml: OnlyYaml = False,
) -> None:
    """Fit a maturity ogive by age or by length.

    Example: shark-demog fit maturity specimens.csv --by Age --where Sex=F
    """
    stages = [stage for text in mature_values or () for stage in text.split(",")]
    result = fit_maturity(
        data,
        by=by,
        mature=mature,
        mature_values=stages,
        of=choice(of, Measure, "--of"),
        where=where or (),
        sheet=sheet,
    )
    deliver(run, data, result, plot, only_yaml)
