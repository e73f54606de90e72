"""`export`: priors and schedules for assessment models."""

from enum import StrEnum
from functools import partial
from typing import Annotated

from typer import Option

from shark_demog.analysis import export as exports
from shark_demog.cli.shared import options as o
from shark_demog.cli.shared.run import Run
from shark_demog.errors import InputError, Problem
from shark_demog.output.views import export as export_view
from shark_demog.simulation.runner import DEFAULT_SEED


class Target(StrEnum):
    ss3 = "ss3"
    jabba = "jabba"
    spict = "spict"


class Shape(StrEnum):
    schaefer = "schaefer"
    pella = "pella"


def export(
    run: Run,
    choice: o.Choice,
    stocks: o.Stocks,
    to: Annotated[Target, Option(case_sensitive=False, help="The program that will read it.")],
    shape: Annotated[
        Shape, Option(case_sensitive=False, help="The production curve, for jabba and spict.")
    ] = Shape.schaefer,
    max_age: Annotated[
        int | None, Option(metavar="AGE", help="The model's last age, for ss3.")
    ] = None,
    method: o.Method = "euler_lotka",
    draws: o.Draws = None,
    seed: o.Seed = DEFAULT_SEED,
) -> None:
    """Text to paste into Stock Synthesis, JABBA or SPiCT, on that program's scales.

    Example: shark-demog export great-hammerhead --to jabba
    """
    chosen = run.stocks(stocks, choice)
    results: list[exports.Export] = []
    if to == Target.ss3:
        if shape != Shape.schaefer or method != "euler_lotka":
            raise InputError(Problem("--shape and --method", "are not for ss3. Leave them out."))
        results += run.simulate(chosen, partial(exports.for_ss3, seed=seed, max_age=max_age), draws)
    else:
        if max_age is not None:
            raise InputError(Problem("--max-age", "is for ss3 alone. Leave it out."))
        question = partial(
            exports.for_production_model,
            to="jabba" if to == Target.jabba else "spict",
            shape=shape.value,
            seed=seed,
            method=method,
        )
        results += run.simulate(chosen, question, draws)
    run.deliver(results, export_view.VIEW)
