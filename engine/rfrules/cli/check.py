"""`check`, `compare` and `lookup`."""

from __future__ import annotations

from typing import Annotated

from typer import Option

from rfrules.cli.assessing import RecordFile, assess_given
from rfrules.cli.flags import (
    DEFAULT_COMPARED,
    DEFAULT_RULES,
    AsJson,
    DeviceFile,
    DeviceFlags,
    RequireEvidence,
    RuleFlags,
)
from rfrules.cli.output import finish, print_json, print_page
from rfrules.errors import gather

Explain = Annotated[bool, Option("--explain", help="Show each step of the calculation.")]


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
    from rfrules.assessment.results import results_json
    from rfrules.terminal.check import check_page

    assessed = assess_given(device, device_flags, rule_flags, DEFAULT_RULES, require_evidence)
    assessed.write_record(record)
    results = assessed.results
    if as_json:
        print_json(results_json(results[0].device, results, explain=explain))
    else:
        print_page(check_page(results, explain=explain))
    finish(objection=not all(result.verdict.passes for result in results))


def compare(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    explain: Explain = False,
    require_evidence: RequireEvidence = None,
    record: RecordFile = None,
    as_json: AsJson = False,
) -> None:
    """Put rule sets side by side, with where and why they differ. By default fcc and ised."""
    from rfrules.assessment.comparison import differences
    from rfrules.assessment.results import results_json
    from rfrules.terminal.compare import compare_page

    assessed = assess_given(device, device_flags, rule_flags, DEFAULT_COMPARED, require_evidence)
    assessed.write_record(record)
    results = assessed.results
    if as_json:
        document = results_json(results[0].device, results, explain=explain)
        print_json(document | {"differences": differences(results)})
    else:
        print_page(compare_page(results, explain=explain))
    finish(objection=not all(result.verdict.passes for result in results))


def lookup(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    as_json: AsJson = False,
) -> None:
    """Show every limit and threshold that the given facts settle."""
    from rfrules.assessment.lookup import look_up
    from rfrules.assessment.results import envelope
    from rfrules.loading.rules import check_names
    from rfrules.terminal.check import lookup_page

    given, rule_sets = gather(
        lambda: device_flags.load(device, ("power", "frequency")), rule_flags.load
    )
    check_names(given, rule_sets, rule_flags.catalog())
    lookups = [look_up(given, rules) for rules in rule_sets]
    if as_json:
        print_json(envelope(device=given.name, results=[lookup.to_dict() for lookup in lookups]))
    else:
        print_page(lookup_page(lookups))
