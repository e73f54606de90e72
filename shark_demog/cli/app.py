"""The table of commands. Only the one that is run is imported, which keeps start-up short."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from shark_demog.cli.shared.given import Command, with_shared_options
from shark_demog.version import __version__

TASKS = {
    "Main commands": ("mortality", "rmax", "simulate", "report"),
    "Fishing and assessment": ("sensitivity", "fishing", "export", "project", "ss3"),
    "From your tables": ("fit", "batch"),
    "Stock files": ("init", "validate", "show", "verify"),
    "Lists": ("stocks", "estimators", "schema"),
}
_WITHIN = {"ss3": ("ss3 ladder", "ss3 risk"), "fit": ("fit growth", "fit maturity")}
# `fit growth` is the function `growth` in the module `fit_growth`.
COMMANDS = [name for words in TASKS.values() for w in words for name in _WITHIN.get(w, [w])]
GROUPS = {
    "ss3": ("Catch projections by Stock Synthesis itself.", "ladder base-run -o ladder"),
    "fit": ("Growth curves and maturity ogives from specimens.", "growth specimens.csv"),
}

HELP = """Demography of sharks and rays: natural mortality, rmax, steepness, priors and projections.

\b
Begin with a stock that ships:   shark-demog simulate blacktip
Then describe your own:          shark-demog init my-shark.yaml
Every command has an example:    shark-demog rmax --help
"""


class _ByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(len(word) for words in TASKS.values() for word in words)
        for task, words in TASKS.items():
            found = {word: self.commands[word] for word in words if word in self.commands}
            with formatter.section(task):
                formatter.write_dl(
                    [(w.ljust(width), each.get_short_help_str(120)) for w, each in found.items()]
                )


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"shark-demog {__version__}")
        raise typer.Exit


def _top(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def build(first_word: str = "") -> typer.Typer:
    """The program, with only the commands that begin with a word if there are any."""
    wanted = [name for name in COMMANDS if name.split()[0] == first_word]
    app = typer.Typer(
        cls=_ByTask,
        help=HELP,
        add_completion=not wanted,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_top)
    groups = {"": app}
    for name in wanted or COMMANDS:
        group, _, word = name.rpartition(" ")
        if group not in groups:
            text = f"{GROUPS[group][0]}\n\nExample: shark-demog {group} {GROUPS[group][1]}"
            groups[group] = typer.Typer(help=text, no_args_is_help=True, rich_markup_mode=None)
            app.add_typer(groups[group], name=group)
        command = getattr(import_module(f"shark_demog.cli.{name.replace(' ', '_')}"), word)
        text = _help(command)
        register = groups[group].command(
            word, cls=Command, help=text, short_help=text.split("\n")[0]
        )
        register(with_shared_options(command))
    return app


def _help(command: Callable[..., None]) -> str:
    """The docstring, with the mark that keeps its example from being wrapped."""
    return re.sub(
        r"(?m)^ *Example:", "\b\nExample:", re.sub(r"(?m)^    ", "", command.__doc__ or "")
    )
