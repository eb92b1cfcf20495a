"""The public functions: they open files and read the clock, so that the evaluator need not."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from rfrules.assessment.assess import assess_device
from rfrules.assessment.lookup import Lookup, look_up
from rfrules.assessment.results import Result
from rfrules.assessment.rule_examples import failed_examples
from rfrules.device.device_file import read_device
from rfrules.device.model import Device
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, in_line_order, quote
from rfrules.evaluator.from_devices import in_market
from rfrules.evaluator.options import option_columns, settings_of, unknown_options
from rfrules.files import read_bytes
from rfrules.loading.device import MAX_DEVICE_BYTES, TableOptions, parse_device
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.header import Evidence, parse_date
from rfrules.ruleset.loader.rule_file import draft_rules
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import MAX_BYTES, from_plain

FilePath = str | os.PathLike[str]


def load_rules(
    ref: FilePath, *, as_of: date | str | None = None, rules_dirs: Iterable[FilePath] = ()
) -> RuleSet:
    """A rule set by id, by path, or by jurisdiction: the edition in force on `as_of`, or today."""
    day = parse_date(as_of) if isinstance(as_of, str) else as_of or date.today()
    entry = Catalog(rules_dirs).locate(ref, day)
    if entry.shipped:
        return replace(entry.load(), as_of=day)
    return replace(rules_from(read_bytes(entry.path, MAX_BYTES), str(entry.path)), as_of=day)


def rules_from(content: bytes, file: str) -> RuleSet:
    """A user's rule file, which gives no verdict unless its own examples hold."""
    draft = draft_rules(content, file)
    problems = [*draft.problems, *failed_examples(draft.rules, sound=not draft.problems)]
    if problems:
        raise RfrulesError(in_line_order(problems))
    return draft.rules


def distinct_rules(rule_sets: Iterable[RuleSet]) -> list[RuleSet]:
    """Each rule file once. Two different files may not share an id in one result."""
    loaded = {rules.sha256: rules for rules in rule_sets}
    ids = [rules.id for rules in loaded.values()]
    for name in ids:
        if ids.count(name) > 1:
            hint = "give one of them another 'edition'"
            raise RfrulesError.single(f"two different rule files have the id '{name}'", hint)
    return list(loaded.values())


def load_device(
    source: FilePath | Mapping[str, Any],
    *,
    columns: Iterable[str] = (),
    sheet: str | None = None,
    fill_down: bool = False,
    page: int | None = None,
    table: int | None = None,
    radios: str | None = None,
    supplied: Mapping[str, str] | None = None,
    optional: Iterable[str] = (),
) -> Device:
    """A device from a device file, a table, a PDF or Word exhibit, or data shaped like a file.

    `supplied` gives what a table lacks, such as `{"gain": "2 dBi"}`.
    `optional` names what a row may leave out, of `power` and `frequency`.
    """
    if isinstance(source, Mapping):
        return read_device(from_plain(source), None, optional=optional)
    content = read_bytes(Path(source), MAX_DEVICE_BYTES)
    lacking = tuple((supplied or {}).items())
    options = TableOptions(tuple(columns), sheet, fill_down, page, table, radios, lacking)
    return parse_device(content, os.fspath(source), optional=optional, table=options)


def assess(
    device: Device,
    rules: RuleSet,
    *,
    require_evidence: Evidence | str | None = None,
    rules_dirs: Iterable[FilePath] = (),
) -> Result:
    """The device's verdict. Bad input raises `RfrulesError`; a failed limit does not."""
    return assess_each(device, [rules], Catalog(rules_dirs), require_evidence=require_evidence)[0]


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


def lookup(
    given: Device | Mapping[str, Any], rules: RuleSet, *, rules_dirs: Iterable[FilePath] = ()
) -> Lookup:
    """The values that one transmitter's facts settle, such as `{"frequency": "900 MHz"}`."""
    if not isinstance(given, Device):
        document = given if "transmitters" in given else {"transmitters": [given]}
        given = load_device(document, optional=("power", "frequency"))
    check_names(given, [rules], Catalog(rules_dirs))
    return look_up(given, rules)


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
    for index, row in enumerate(device.transmitters):
        for market in row.markets:
            if market not in known:
                message = f"unknown jurisdiction {quote(market)} in 'markets'"
                hint, path = did_you_mean(market, sorted(known)), ("transmitters", index, "markets")
                yield Problem(device.file, row.line, message, hint, path)
