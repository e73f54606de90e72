"""`fit growth` and `fit maturity`: from specimens to a block of a stock file."""

from pathlib import Path
from typing import Annotated, Any, get_args

from typer import Argument, Option

from shark_demog import files
from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.analysis.fit.specimens import FitResult
from shark_demog.cli import options as o
from shark_demog.cli.given import unused
from shark_demog.cli.run import Run, warn
from shark_demog.core.growth import GrowthModel
from shark_demog.errors import InputError, Problem
from shark_demog.output.document import Picture
from shark_demog.output.views import fit as views
from shark_demog.stock import fields
from shark_demog.stock.life_blocks import Measure

Data = Annotated[Path, Argument(metavar="DATA", help="A table of specimens: CSV, TSV or xlsx.")]
Where = Annotated[
    list[str] | None,
    Option(metavar="COL=VALUE", help="Use only these rows, as in Sex=F. Repeatable."),
]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw the fit, as .png, .svg or .pdf.")]
OnlyYaml = Annotated[bool, Option("--yaml", help="Print only the block to paste.")]


def _choice(given: str | None, words: object, option: str) -> Any:
    try:
        return given and fields.choose(given, get_args(words))
    except ValueError as error:
        raise InputError(Problem(option, str(error))) from None


def _deliver(run: Run, data: Path, result: FitResult, plot: Path | None, only_yaml: bool) -> None:
    run.will_write(plot)
    run.will_read(data)
    if run.form in (o.Format.csv, o.Format.json):
        unused(f"with the format {run.form}", "--yaml")
    warn(result.label, result.warnings)
    if plot:
        from shark_demog.output.figures import fit, style

        if (form := plot.suffix.lower()[1:]) not in style.FORMS:
            raise InputError(
                Problem(str(plot), "cannot be drawn. End its name with .png, .svg or .pdf.")
            )
        files.write_file(plot, style.image(Picture("fit", "", lambda: fit.fitted(result)), form))
    run.deliver([result], views.BLOCK if only_yaml else views.VIEW)


def growth(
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
    form: o.OutputFormat = None,
    output: o.Output = None,
) -> None:
    """Fit growth curves, with the SEs and correlations that a simulation needs.

    Example: shark-demog fit growth specimens.csv --where Sex=F
    """
    curve = _choice(model, GrowthModel, "--model")
    result = fit_growth(
        data, age=age, length=length, where=where or (), sheet=sheet, fix_l0=fix_l0, model=curve
    )
    _deliver(Run(output, form), data, result, plot, only_yaml)


def maturity(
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
    form: o.OutputFormat = None,
    output: o.Output = None,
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
        of=_choice(of, Measure, "--of"),
        where=where or (),
        sheet=sheet,
    )
    _deliver(Run(output, form), data, result, plot, only_yaml)
