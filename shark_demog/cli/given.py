"""Which options were typed, so that one with no effect is never accepted in silence."""

from typing import Any

from typer.core import TyperCommand

from shark_demog.errors import listed

_typed: dict[str, str] = {}  # each spelling of an option that was typed, and all its spellings


class Command(TyperCommand):
    """A command that notes its typed options before it runs."""

    def invoke(self, ctx: Any) -> Any:
        _typed.clear()
        for option in self.params:
            source = ctx.get_parameter_source(option.name)
            if source and source.name == "COMMANDLINE":
                _typed.update(dict.fromkeys(option.opts, "/".join(option.opts)))
        return super().invoke(ctx)


def unused(reason: str, *options: str) -> None:
    """Warn of those of these options that were typed, each only once."""
    from shark_demog.cli import streams

    if names := [_typed.pop(option) for option in options if option in _typed]:
        streams.say(
            f"warning: {listed(names)} {'have' if names[1:] else 'has'} no effect {reason}."
        )
