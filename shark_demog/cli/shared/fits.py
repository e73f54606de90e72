"""What the two `fit` commands share."""

from pathlib import Path
from typing import Annotated, Any, get_args

from typer import Argument, Option

from shark_demog import files
from shark_demog.analysis.fit.specimens import FitResult
from shark_demog.cli.shared import options as o
from shark_demog.cli.shared.given import unused
from shark_demog.cli.shared.run import Run, warn
from shark_demog.errors import InputError, Problem
from shark_demog.output.document import Picture
from shark_demog.output.views import fit as views
from shark_demog.stock.schema import fields

Data = Annotated[Path, Argument(metavar="DATA", help="A table of specimens: CSV, TSV or xlsx.")]
Where = Annotated[
    list[str] | None,
    Option(metavar="COL=VALUE", help="Use only these rows, as in Sex=F. Repeatable."),
]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw the fit, as .png, .svg or .pdf.")]
OnlyYaml = Annotated[bool, Option("--yaml", help="Print only the block to paste.")]


def choice(given: str | None, words: object, option: str) -> Any:
    try:
        return given and fields.choose(given, get_args(words))
    except ValueError as error:
        raise InputError(Problem(option, str(error))) from None


def deliver(run: Run, data: Path, result: FitResult, plot: Path | None, only_yaml: bool) -> None:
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
