"""`impact`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rfrules.cli.flags import AsJson, CatalogFlags, RequireEvidence, SetupFlags, read_source
from rfrules.cli.output import finish, print_json, print_page
from rfrules.errors import RfrulesError, gather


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
    from rfrules.audit.record import MAX_RECORD_BYTES
    from rfrules.loading.rules import evidence_level
    from rfrules.portfolio.batch.evaluate import Setup
    from rfrules.portfolio.batch.run import check_setup
    from rfrules.portfolio.impact.changes import find_impact
    from rfrules.portfolio.impact.sources import Portfolio
    from rfrules.terminal.impact import impact_page

    rule_sets, distance_m, options = gather(
        lambda: catalog_flags.load_each([before, after]), flags.distance_m, flags.options
    )
    level = evidence_level(require_evidence)
    setup = Setup(rule_sets, catalog_flags.catalog(), distance_m, options, level)
    check_setup(setup)
    portfolio = Portfolio(flags.table())
    portfolio.add_paths(Path(file) for file in files if file != "-")
    if "-" in files:
        source = read_source("-", MAX_RECORD_BYTES)
        portfolio.add(source.content, source.name)
    impact = find_impact(portfolio, setup, detail_all=detail_all)
    if impact.effects and as_json:
        print_json(impact.to_dict())
    elif impact.effects:
        print_page(impact_page(impact))
    if impact.problems:
        raise RfrulesError(impact.problems)
    finish(objection=impact.breaks)
