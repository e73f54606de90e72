"""`batch`: a table of species."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shark_demog.analysis.batch import species as analysis
from shark_demog.cli.shared import options as o
from shark_demog.cli.shared import streams
from shark_demog.cli.shared.given import unused
from shark_demog.cli.shared.run import Run, warn
from shark_demog.errors import InputError, Problem
from shark_demog.output.views import batch as view
from shark_demog.simulation.runner import DEFAULT_SEED
from shark_demog.stock.loading import BASE, load_stock
from shark_demog.stock.reading import merge

MOST_WARNINGS = 20


def batch(
    run: Run,
    table: Annotated[
        Path, Argument(metavar="TABLE", help="One species to a row: CSV, TSV or xlsx.")
    ],
    base: Annotated[
        str | None, Option(metavar="STOCK", help="A stock that supplies what the table lacks.")
    ] = None,
    scenario: Annotated[str, Option(metavar="NAME", help="The scenario of --base.")] = BASE,
    settings: o.Settings = None,
    sheet: o.Sheet = None,
    draws: Annotated[
        int | None, Option("-n", "--draws", metavar="N", help="Add intervals from this many draws.")
    ] = None,
    seed: o.Seed = DEFAULT_SEED,
) -> None:
    """M and rmax for every row of a table of species.

    Columns are stock keys (growth.k), or Linf, K, t0, tmax, amat, litter and cycle, with
    optional _se, _min and _max columns. A row's own values come before --set and --base.

    Example: shark-demog batch species.csv --set reproduction.cycle_years=1 -o rmax.csv
    """
    run.will_read(table)
    if scenario != BASE and not base:
        raise InputError(Problem("--scenario", "is a scenario of --base. Give that too."))
    if draws is None:
        unused("without -n", "--seed")
    with streams.progress(table.name) as progress:
        result = analysis.batch(
            table,
            base=load_stock(base, scenario) if base else None,
            settings=[merge.read_setting(text) for text in settings or ()],
            sheet=sheet,
            draws=draws,
            seed=seed,
            progress=progress,
        )
    warn(str(table), result.warnings)
    doubtful = [row for row in result.rows if row.warnings]
    for row in doubtful[:MOST_WARNINGS]:
        warn(row.stock, row.warnings)
    if more := len(doubtful[MOST_WARNINGS:]):
        warn(str(table), [f"{more:,} more rows have warnings, which CSV and JSON output list."])
    bad = [row for row in result.rows if isinstance(row, analysis.BadRow)]
    run.reject(InputError(*(Problem(str(table), row.error) for row in bad)))
    run.deliver(result.rows, view.VIEW)
