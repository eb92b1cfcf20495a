"""The `rfrules` command."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable
from functools import cache
from typing import Annotated

import typer

from rfrules import __version__
from rfrules.cli import (
    batch,
    changes,
    check,
    impact,
    import_table,
    report,
    review,
    rules,
    serve,
    solve,
    validate,
    verify,
)
from rfrules.cli.bundles import with_flags
from rfrules.cli.output import BAD_INPUT
from rfrules.cli.repeats import refuse_repeated_flags
from rfrules.cli.streams import prepare_streams
from rfrules.errors import RfrulesError

_MAX_PROBLEMS = 200

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(with_flags(check.check))
app.command()(with_flags(check.compare))
app.command()(with_flags(check.lookup))
app.command("import")(with_flags(import_table.import_table))
app.command()(with_flags(review.review))
app.command()(with_flags(batch.batch))
app.command()(with_flags(impact.impact))
app.command()(with_flags(changes.changes))
app.command()(with_flags(verify.verify))
app.command()(with_flags(validate.validate))
app.command()(with_flags(report.report))
app.command()(serve.serve)
app.add_typer(solve.app, name="solve")
app.add_typer(rules.app, name="rules")
refuse_repeated_flags(app)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"rfrules {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """RF exposure compliance from versioned, cited rule files.

    Exits 0 for a pass, 1 for a fail, an open verdict or a finding, and 2 for bad input.
    """


@cache
def _command() -> Callable[..., object]:
    return typer.main.get_command(app)


def main(arguments: list[str] | None = None) -> None:
    prepare_streams()
    try:
        try:
            # On Windows, Typer would take every argument for a pattern, even "dev[1].yaml".
            _command()(args=arguments, prog_name="rfrules", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except RfrulesError as error:
        lines = [str(problem) for problem in error.problems[:_MAX_PROBLEMS]]
        if len(error.problems) > _MAX_PROBLEMS:
            lines.append(f"and {len(error.problems) - _MAX_PROBLEMS} more errors")
        print("\n".join(lines), file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        print(f"{error.filename or 'rfrules'}: {error.strerror or error}", file=sys.stderr)
        # Output that could not be written must not fail once more as Python shuts down.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(BAD_INPUT)


def run() -> None:
    """`main` as a whole process, which spends most of a short run on importing libraries."""
    # What the imports make is never garbage, so searching it again and again only costs time.
    gc.set_threshold(200_000)
    try:
        main()
    finally:
        gc.freeze()
