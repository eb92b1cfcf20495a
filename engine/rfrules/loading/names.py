"""Checking the names that a user gave against the catalogue, before anything is assessed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rfrules.assessment.assess import assess_device
from rfrules.assessment.results import Result
from rfrules.device.model import Device
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, in_line_order, quote
from rfrules.evaluator.public import in_market, option_columns, settings_of, unknown_options
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet


def assess_each(
    device: Device,
    rule_sets: Sequence[RuleSet],
    catalog: Catalog,
    *,
    require_evidence: Evidence | str | None = None,
) -> list[Result]:
    check_names(device, rule_sets, catalog)
    options = {name for rules in rule_sets for name in rules.options}
    level = evidence_level(require_evidence)
    return [
        assess_device(device, rules, require_evidence=level, other_options=options)
        for rules in rule_sets
    ]


def evidence_level(level: Evidence | str | None) -> Evidence | None:
    if level is not None and level not in list(Evidence):
        raise TextError(f"unknown evidence {quote(level)}", did_you_mean(level, Evidence))
    return None if level is None else Evidence(level)


def check_names(device: Device, rule_sets: Sequence[RuleSet], catalog: Catalog) -> None:
    """Refuse options and markets that no known rule set has, and values that one cannot take."""
    problems = list(_unknown_markets(device, rule_sets, catalog))
    known = {name for rules in rule_sets for name in rules.options}
    if any(name not in known for name, _ in settings_of(device)):
        problems.extend(unknown_options(device, known | catalog.option_names()))
    for rules in rule_sets:
        try:
            option_columns(rules, device, in_market(device, rules).transmitters)
        except RfrulesError as error:
            problems.extend(error.problems)
    if problems:
        raise RfrulesError(in_line_order(problems))


def _unknown_markets(
    device: Device, rule_sets: Sequence[RuleSet], catalog: Catalog
) -> Iterator[Problem]:
    if not any(row.markets for row in device.transmitters):
        return
    headers = [rules.header for rules in rule_sets]
    known = catalog.markets() | {name for h in headers for name in (h.jurisdiction, h.market)}
    for row in device.transmitters:
        for market in row.markets:
            if market not in known:
                message = f"unknown jurisdiction {quote(market)} in 'markets'"
                hint, path = (
                    did_you_mean(market, sorted(known)),
                    ("transmitters", row.source_row, "markets"),
                )
                yield Problem(device.file, row.line, message, hint, path)
