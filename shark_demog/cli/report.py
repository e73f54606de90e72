"""`report`: a working paper in one command."""

import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from shark_demog.cli.shared import options as o
from shark_demog.cli.shared import pages
from shark_demog.cli.shared.run import Run
from shark_demog.output.document import Picture
from shark_demog.output.view import View, every_field
from shark_demog.output.views import report as view
from shark_demog.reporting.report import report as make_report
from shark_demog.simulation.runner import DEFAULT_SEED


def report(
    run: Run,
    choice: o.Choice,
    stocks: o.Stocks,
    figures: Annotated[
        Path | None, Option(metavar="DIR", help="Save each figure there, as SVG and PNG.")
    ] = None,
    draws: o.Draws = None,
    seed: o.Seed = DEFAULT_SEED,
) -> None:
    """Tables, figures and methods: in the terminal, or with -o as .html, .md or .xlsx.

    Example: shark-demog report blacktip -o blacktip.html
    """
    chosen = run.stocks(stocks, choice)
    reports = run.simulate(chosen, partial(make_report, seed=seed), draws)
    words = ["shark-demog", "report", *stocks, *(["--all-scenarios"] if choice.all else [])]
    given: dict[str, Sequence[object]] = {
        "--scenario": choice.scenarios or [],
        "--set": choice.settings or [],
        "-n": [] if draws is None else [draws],
        "--seed": [seed],
        "-o": [run.output.name] if run.output else [],
    }
    words += [str(word) for name in given for value in given[name] for word in (name, value)]
    with_figures = bool(figures) or run.suffix in pages.FIGURE_SUFFIXES
    document = view.document(reports, shlex.join(words), with_figures) if reports else []
    if figures and reports:
        from shark_demog.output.figures.style import save_all

        save_all([block for block in document if isinstance(block, Picture)], figures)
    run.publish(reports, View(lambda _: document, every_field))
