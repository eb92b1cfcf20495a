"""A flag that takes one value may not be given two: the first would be dropped in silence."""

from __future__ import annotations

from copy import copy
from typing import Any

from typer import Typer
from typer.core import TyperCommand, TyperOption

from rfrules.errors import TextError, quote


def refuse_repeated_flags(app: Typer) -> None:
    """Hold every command of the application, and of those inside it, to this."""
    for command in app.registered_commands:
        command.cls = _Command
    for group in app.registered_groups:
        if group.typer_instance is not None:
            refuse_repeated_flags(group.typer_instance)


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # A twin of the command, in which every flag collects its values, shows the repeats.
        twin = copy(self)
        twin.params = list(map(copy, self.params))
        options = (param for param in twin.params if isinstance(param, TyperOption))
        single = [option for option in options if not (option.multiple or option.is_flag)]
        for option in single:
            option.multiple = True
        given, _, _ = twin.make_parser(ctx).parse_args(args=list(args))
        for option in single:
            values = given.get(option.name or "")
            if isinstance(values, list) and len(set(values)) > 1:
                texts = " and ".join(map(quote, dict.fromkeys(values)))
                raise TextError(f"{option.opts[0]} is given as {texts}", "it takes one value")
        return super().parse_args(ctx, args)
