"""Standard output and the exit codes."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer

from rfrules.errors import RfrulesError

if TYPE_CHECKING:
    from rfrules.terminal.page import Page

OBJECTION = 1
BAD_INPUT = 2


def print_json(document: Any) -> None:
    sys.stdout.write(json.dumps(document, indent=2, allow_nan=False) + "\n")


def print_page(page: Page) -> None:
    sys.stdout.write(page.text(sys.stdout))


def finish(*, objection: bool) -> None:
    raise typer.Exit(OBJECTION if objection else 0)


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Turn a missing optional library into one line that says how to install it."""
    try:
        yield
    except ModuleNotFoundError as error:
        message = f"this command needs the package '{error.name}'"
        raise RfrulesError.single(message, f"run: pip install 'rfrules[{extra}]'") from None
