"""`validate`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from rfrules.cli.flags import AsJson, RuleFlags
from rfrules.cli.output import finish, needs_extra, print_json, print_page
from rfrules.cli.report import PaperSize


def validate(
    flags: RuleFlags,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="A report to sign: .pdf, .docx or .html.")
    ] = None,
    paper: Annotated[PaperSize, Option(case_sensitive=False, help="The page size.")] = PaperSize.A4,
    as_json: AsJson = False,
) -> None:
    """Run the reference cases on this installation. By default, those of every rule set."""
    from rfrules import api
    from rfrules.terminal.validation import validation_page

    with needs_extra("report"):
        validation = api.validate(flags.rules, out, paper=paper, **flags.keywords())
    for warning in validation.warnings:
        print(warning, file=sys.stderr)
    if as_json:
        print_json(validation.to_dict())
    else:
        page = validation_page(validation)
        if out is not None:
            page.gap()
            page.say(f"Wrote {out}")
        print_page(page)
    finish(objection=not validation.passed)
