"""`init`: a stock file to start from."""

import os
import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shark_demog import files
from shark_demog.cli.shared import streams
from shark_demog.errors import InputError, Problem
from shark_demog.stock import templates


def init(
    file: Annotated[Path, Argument(metavar="FILE", help="The stock file to write.")],
    data_poor: Annotated[
        bool, Option("--data-poor", help="Only age at maturity, litters and lifespan.")
    ] = False,
    like: Annotated[
        str | None, Option(metavar="STOCK", help="Start from a copy of a stock.")
    ] = None,
) -> None:
    """Write a commented stock file that runs as it is. Nothing is overwritten.

    Example: shark-demog init my-ray.yaml --data-poor
    """
    if data_poor and like:
        raise InputError(Problem("--data-poor and --like", "are alternatives. Give one."))
    if os.path.lexists(file):
        raise InputError(Problem(str(file), "exists, and is left as it is. Choose another name."))
    files.write_file(file, templates.copy_of(like) if like else templates.template(data_poor))
    streams.say(
        f"Wrote {file}. Put your numbers in it, then run: shark-demog rmax {shlex.quote(str(file))}"
    )
