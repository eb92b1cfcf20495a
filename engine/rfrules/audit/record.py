"""Record format 1: the JSON of `check`, with all that it takes to compute it again."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

from rfrules.assessment.results import Result, results_json
from rfrules.audit.embedding import Embedded, embed
from rfrules.audit.extracted import grid_to_dict
from rfrules.audit.recorded_input import RecordedInput, understood
from rfrules.audit.strict_json import digest
from rfrules.errors import RfrulesError
from rfrules.files import MEGABYTE
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import from_plain, to_plain

RECORD_FORMAT = 1
MAX_RECORD_BYTES = 100 * MEGABYTE
MAX_RULE_FILES = 100
MAX_CONFIRMATIONS = 1000
UNSEALED = ("created", "digests")
"""The time stamp has no digest, or two equal runs would differ in more than their time."""


@dataclass(frozen=True)
class Record:
    """A record of sound shape. Whether it is true is for `verify_record` to say."""

    document: Mapping[str, Any]
    given: RecordedInput
    input_file: Embedded | None
    rule_files: tuple[Embedded, ...]
    ancestors: tuple[tuple[Embedded, ...], ...]
    """For each rule file, the files that it extends, the parent first."""
    confirmations: tuple[tuple[Embedded, ...], ...]
    """For each rule file, the lab's confirmations that were applied to it."""
    confirmation_warnings: tuple[tuple[str, ...], ...]
    """For each rule file. They may be of files that were not applied, and so are not held."""
    require_evidence: Evidence | None
    as_of: date

    def altered_parts(self) -> list[str]:
        """The top-level keys that were changed, added or removed since the record was made."""
        stated, texts = self.document["digests"], digests(self.document)
        return [key for key in {**texts, **stated} if stated.get(key) != texts.get(key)]

    def verdicts(self) -> dict[str, str]:
        """By the id of the rule set, as the record states them."""
        results, texts = self.document.get("results"), {}
        for result in results if isinstance(results, list) else ():
            match result:
                case {"rules": {"id": str(rules_id)}, "verdict": str(verdict)}:
                    texts[rules_id] = verdict
        return texts


def make_record(
    given: RecordedInput,
    results: Sequence[Result],
    *,
    require_evidence: Evidence | str | None = None,
    created: datetime | None = None,
) -> bytes:
    """The record of one device's results. `created` is by default the present moment."""
    device, given = results[0].device, given.with_extracted_table()
    if understood(given.device()) != understood(device):
        raise ValueError("the results are not those of the given input")
    created = (created or datetime.now(UTC)).astimezone(UTC)
    as_of = next((result.rules.as_of for result in results if result.rules.as_of), created.date())
    document: dict[str, Any] = results_json(device, results) | {
        "record_format": RECORD_FORMAT,
        "created": f"{created:%Y-%m-%dT%H:%M:%SZ}",
        "as_of": as_of.isoformat(),
        "input": embed(given.file, given.content)
        if isinstance(given.content, bytes)
        else {"document": to_plain(from_plain(given.content))},
        "settings": {
            "distance": given.distance,
            "options": dict(given.options),
            "columns": list(given.table.columns),
            "sheet": given.table.sheet,
            "fill_down": given.table.fill_down,
            "page": given.table.page,
            "table": given.table.table,
            "radios": given.table.radios,
            "supplied": dict(given.table.supplied),
            "require_evidence": require_evidence and str(require_evidence),
        },
        "understood": understood(device),
        "rule_files": [_rule_file(result.rules) for result in results],
    }
    if given.condition is not None:
        document["settings"]["condition"] = given.condition
    if given.solved_gains:
        gains = {str(row): repr(gain) for row, gain in given.solved_gains.items()}
        document["settings"]["solved_gains"] = gains
    if given.table.extracted:
        document["extracted"] = grid_to_dict(given.table.extracted)
    text = json.dumps(document | {"digests": digests(document)}, indent=2, allow_nan=False)
    if len(text) >= MAX_RECORD_BYTES or len(results) > MAX_RULE_FILES:
        raise RfrulesError.single(
            f"a record holds at most {MAX_RECORD_BYTES // MEGABYTE} MB "
            f"and {MAX_RULE_FILES} rule sets",
            "make one record for each rule set",
        )
    return text.encode("ascii") + b"\n"


def _rule_file(rules: RuleSet) -> dict[str, Any]:
    entry: dict[str, Any] = embed(rules.file, rules.content)
    if rules.ancestors:
        entry["based_on"] = [embed(ancestor.file, ancestor.content) for ancestor in rules.ancestors]
    if rules.confirmed_by:
        entry["confirmations"] = [embed(by.file, by.content) for by in rules.confirmed_by]
    if rules.confirmation_warnings:
        entry["confirmation_warnings"] = list(rules.confirmation_warnings)
    return entry


def digests(document: Mapping[str, Any]) -> dict[str, str]:
    return {key: digest(value) for key, value in document.items() if key not in UNSEALED}
