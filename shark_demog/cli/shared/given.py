"""Which options were typed, so that one with no effect is never accepted in silence."""

from collections.abc import Callable
from inspect import Signature, signature
from typing import Any

from typer.core import TyperCommand

from shark_demog.cli.shared import streams
from shark_demog.errors import listed

_typed: dict[str, str] = {}  # each spelling of an option that was typed, and all its spellings
words: list[str] = []  # the whole command, as it was typed


class Command(TyperCommand):
    """A command that notes its typed options before it runs."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words[:] = [*ctx.command_path.split(), *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        _typed.clear()
        for option in self.params:
            source = ctx.get_parameter_source(option.name)
            if source and source.name == "COMMANDLINE":
                _typed.update(dict.fromkeys(option.opts, "/".join(option.opts)))
        return super().invoke(ctx)


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """A command's `run` or `choice` stands for the options from which its class is made."""
    own = dict(signature(command).parameters)
    classes = {name: own.pop(name).annotation for name in ("choice", "run") if name in own}
    options = {name: signature(made).parameters for name, made in classes.items()}

    def call(**given: Any) -> None:
        shared = {name: classes[name](*map(given.pop, options[name])) for name in classes}
        try:
            command(**given, **shared)
        finally:
            streams.say_what_waits()

    every = [*own.values(), *(each for group in options.values() for each in group.values())]
    vars(call)["__signature__"] = Signature(every)
    return call


def unused(reason: str, *options: str) -> None:
    """Warn of those of these options that were typed, each only once."""
    if names := [_typed.pop(option) for option in options if option in _typed]:
        streams.say(
            f"warning: {listed(names)} {'have' if names[1:] else 'has'} no effect {reason}."
        )
