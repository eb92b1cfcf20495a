"""Lets a command take a dataclass of flags as one parameter, which Typer cannot do itself."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Annotated, Any, get_type_hints

from typer import Option

from rfrules.device.fields import FLAG_FIELDS

_ROW = "row"
"""The field of a bundle that stands for the flags of one transmitter."""
_ROW_PANEL = "One transmitter in place of DEVICE, or what a table lacks"
_KEYWORD = inspect.Parameter.KEYWORD_ONLY


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    hints = get_type_hints(command, include_extras=True)
    bundles = {
        name: hint for name, hint in hints.items() if isinstance(hint, type) and is_dataclass(hint)
    }
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if name in bundles:
            parameters += _parameters(bundles[name])
        else:
            parameters.append(parameter.replace(annotation=hints[name], kind=_KEYWORD))

    @wraps(command)
    def run(**given: Any) -> None:
        built = {name: _build(bundle, given) for name, bundle in bundles.items()}
        command(**given, **built)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _parameters(bundle: type) -> Iterator[inspect.Parameter]:
    types = get_type_hints(bundle, include_extras=True)
    for flag in fields(bundle):
        if flag.name == _ROW:
            yield from _row_parameters()
        else:
            annotation = types[flag.name]
            yield inspect.Parameter(
                flag.name, _KEYWORD, default=flag.default, annotation=annotation
            )


def _row_parameters() -> Iterator[inspect.Parameter]:
    for field in FLAG_FIELDS:
        text = f"{field.flag_help} Like '{field.example}'."
        option = Option(metavar="TEXT", help=text, rich_help_panel=_ROW_PANEL, show_default=False)
        annotation = Annotated[str | None, option]
        yield inspect.Parameter(field.key, _KEYWORD, default=None, annotation=annotation)


def _build(bundle: type, given: dict[str, Any]) -> Any:
    """Takes the bundle's own flags out of `given`."""
    names = [flag.name for flag in fields(bundle)]
    values = {name: given.pop(name) for name in names if name != _ROW}
    if _ROW in names:
        row = {field.key: given.pop(field.key) for field in FLAG_FIELDS}
        values[_ROW] = {key: text for key, text in row.items() if text is not None}
    return bundle(**values)
