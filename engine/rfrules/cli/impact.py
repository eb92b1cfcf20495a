"""`impact`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

from rfrules.cli.flags import (
    AsJson,
    CatalogFlags,
    RequireEvidence,
    SetupFlags,
    expand_patterns,
    keywords_of,
    named_input,
)
from rfrules.cli.output import finish, print_json, print_page
from rfrules.cli.progress import progress
from rfrules.errors import RfrulesError


def impact(
    catalog_flags: CatalogFlags,
    flags: SetupFlags,
    files: Annotated[
        list[str],
        Argument(metavar="FILE...", help="Device files, tables, audit records, or their folders."),
    ],
    before: Annotated[str, Option("--from", metavar="REF", help="The rule set until now.")],
    after: Annotated[str, Option("--to", metavar="REF", help="The rule set to come.")],
    detail_all: Annotated[
        bool, Option("--all", help="Give the margins of unchanged devices too.")
    ] = False,
    require_evidence: RequireEvidence = None,
    as_json: AsJson = False,
) -> None:
    """List the devices whose verdict changes from one rule set to another, the worst first."""
    from rfrules import api
    from rfrules.audit.record import MAX_RECORD_BYTES
    from rfrules.terminal.impact import impact_page

    inputs = [named_input(file, MAX_RECORD_BYTES) for file in expand_patterns(files)]
    keywords = keywords_of(catalog_flags, flags, require_evidence)
    with progress("Assessing each device"):
        impact = api.impact(inputs, before, after, all=detail_all, **keywords)
    if impact.effects and as_json:
        print_json(impact.to_dict())
    elif impact.effects:
        print_page(impact_page(impact))
    if impact.problems:
        raise RfrulesError(impact.problems)
    finish(objection=impact.breaks)
