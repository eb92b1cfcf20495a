"""`check`, `compare` and `lookup`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from rfrules_rules import DEFAULT_COMPARED
from typer import Option

from rfrules.cli.flags import (
    AsJson,
    DeviceFile,
    DeviceFlags,
    RecordFile,
    RequireEvidence,
    RuleFlags,
    device_input,
    keywords_of,
)
from rfrules.cli.output import finish, print_json, print_page
from rfrules.cli.progress import progress

Explain = Annotated[bool, Option("--explain", help="Show each step of the calculation.")]
MarketsFile = Annotated[
    Path | None,
    Option("--out", metavar="FILE", help="Save a line for each market, as .csv or .xlsx."),
]


def check(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    explain: Explain = False,
    require_evidence: RequireEvidence = None,
    record: RecordFile = None,
    as_json: AsJson = False,
) -> None:
    """Give a device's verdict, routes and ratios. By default under fcc."""
    from rfrules import api
    from rfrules.terminal.check import check_page

    keywords = keywords_of(rule_flags, device_flags, require_evidence)
    given = device_input(device)
    with progress("Assessing"):
        assessment = api.check(given, rule_flags.refs, record=record, **keywords)
    if as_json:
        print_json(assessment.to_dict(explain=explain))
    else:
        print_page(check_page(assessment.results, explain=explain))
    finish(objection=not assessment.passes)


def compare(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    explain: Explain = False,
    require_evidence: RequireEvidence = None,
    record: RecordFile = None,
    out: MarketsFile = None,
    as_json: AsJson = False,
) -> None:
    """Put rule sets side by side, by default fcc and ised. '--rules all' lists every market."""
    from rfrules import api
    from rfrules.ruleset.catalog import ALL
    from rfrules.terminal.compare import compare_page
    from rfrules.terminal.markets import markets_page

    keywords = keywords_of(rule_flags, device_flags, require_evidence)
    rules = rule_flags.rules or DEFAULT_COMPARED
    given = device_input(device)
    with progress("Comparing"):
        comparison = api.compare(given, rules, out=out, record=record, **keywords)
    if as_json:
        print_json(comparison.to_dict(explain=explain))
    elif ALL in rules:
        print_page(markets_page(comparison.markets, explain=explain))
    else:
        print_page(compare_page(comparison.results, explain=explain))
    finish(objection=not comparison.passes)


def lookup(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    as_json: AsJson = False,
) -> None:
    """Show every limit and threshold that the given facts settle."""
    from rfrules import api
    from rfrules.terminal.check import lookup_page

    keywords = rule_flags.keywords() | device_flags.keywords()
    lookups = api.lookup_each(device_input(device), rule_flags.refs, **keywords)
    if as_json:
        print_json(lookups.to_dict())
    else:
        print_page(lookup_page(lookups.results))
