"""What a long command shows on a terminal while it works."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[str, int, int | None], None]
"""Takes the stage, the rows done, and the rows in all if that is known."""


@contextmanager
def progress(stage: str, *, shown: bool = True) -> Iterator[Advance]:
    """A bar and a clock on standard error, if that is a terminal. It leaves nothing behind."""
    if not shown or not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    parts = ("{task.description}", BarColumn(), "{task.fields[rows]}", TimeElapsedColumn())
    console = Console(stderr=True)
    with Progress(*parts, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(stage, total=None, rows="")
        yield lambda stage, done, total: bar.update(
            task,
            description=stage,
            completed=done,
            total=total,
            rows=f"{done:,} rows",
            refresh=True,
        )
