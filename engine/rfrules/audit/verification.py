"""Replaying a record from what it holds, and saying where it disagrees."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from itertools import islice, zip_longest
from typing import Any

from rfrules.assessment.assess import assess_device
from rfrules.assessment.results import Result, envelope
from rfrules.audit.discrepancies import Absent, Discrepancy, Path, discrepancies, place
from rfrules.audit.edition_status import EditionStatus, edition_status, installed_content
from rfrules.audit.embedding import Embedded
from rfrules.audit.reading import read_record
from rfrules.audit.record import Record
from rfrules.audit.recorded_input import understood
from rfrules.device.model import Device
from rfrules.errors import RfrulesError, TextError, quote
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.confirmation.apply import confirmed
from rfrules.ruleset.confirmation.file import read_confirmation
from rfrules.ruleset.loader.lineage import Lineage, RuleFile, id_of, read_lineage
from rfrules.ruleset.loader.rule_file import parse_rules
from rfrules.ruleset.markets import side_by_side
from rfrules.ruleset.model import RuleSet

MAX_FINDINGS = 1000
_PARTS = {
    "input": "the input as given",
    "extracted": "the table taken from the document",
    "understood": "the input as understood",
    "settings": "an option",
    "as_of": "the date that chose the editions",
    "rule_files": "a rule file",
    "results": "a result",
    "engine": "the engine's version",
    "device": "the device's name",
}


class FindingKind(StrEnum):
    ALTERED = "altered"
    """A hash or digest does not match what it stands for."""
    DIFFERS = "differs"
    UNREPLAYABLE = "unreplayable"


@dataclass(frozen=True)
class AuditFinding:
    kind: FindingKind
    path: Path
    message: str

    @property
    def place(self) -> str:
        return place(self.path)

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind.value, "place": self.place, "message": self.message}


@dataclass(frozen=True)
class Verification:
    record: Record
    findings: tuple[AuditFinding, ...]
    results: tuple[Result, ...]
    """As replayed."""
    standings: tuple[EditionStatus, ...]
    reworded: tuple[str, ...]
    """The places of reasons, warnings and advice that the replay words otherwise."""

    @property
    def verified(self) -> bool:
        return not self.findings

    def to_dict(self) -> dict[str, Any]:
        return envelope(
            device=self.results[0].device.name if self.results else None,
            verified=self.verified,
            record={key: self.record.document[key] for key in ("engine", "created", "as_of")},
            findings=[finding.to_dict() for finding in self.findings],
            reworded=list(self.reworded),
            rules=[standing.to_dict() for standing in self.standings],
            results=[{"rules": r.rules.id, "verdict": r.verdict.value} for r in self.results],
        )


def verify_record(
    content: bytes, file: str, *, catalog: Catalog | None = None, today: date | None = None
) -> Verification:
    """Raises only for bytes that are no record. The catalogue has no part in the replay."""
    record, catalog = read_record(content, file), catalog or Catalog()
    refusals: list[AuditFinding] = []
    rule_sets = _rule_sets(record, refusals)
    device = _device(record, refusals)
    results = _results(record, device, rule_sets, refusals)
    altered = record.altered_parts()
    differing, reworded = _sorted_out(_discrepancies(record, device, results), set(altered))
    broken = list(_broken_hashes(record, rule_sets, catalog))
    named = {finding.path[0] for finding in broken}
    broken += [_altered_part(key) for key in altered[:MAX_FINDINGS] if key not in named]
    return Verification(
        record,
        tuple(islice([*broken, *refusals, *differing], MAX_FINDINGS)),
        tuple(filter(None, results)),
        tuple(
            edition_status(rules, catalog, today or date.today()) for rules in rule_sets if rules
        ),
        tuple(reworded),
    )


def _refusal(path: Path, what: str, error: RfrulesError) -> AuditFinding:
    return AuditFinding(FindingKind.UNREPLAYABLE, path, f"{what}: {error.problems[0]}")


def _rule_sets(record: Record, refusals: list[AuditFinding]) -> list[RuleSet | None]:
    rules_list: list[RuleSet | None] = []
    for index, embedded in enumerate(record.rule_files):
        try:
            rules = parse_rules(_lineage(embedded, record.ancestors[index]))
            held = [read_confirmation(c.content, c.file) for c in record.confirmations[index]]
            rules, warnings = confirmed(rules, held), record.confirmation_warnings[index]
            rules_list.append(replace(rules, as_of=record.as_of, confirmation_warnings=warnings))
        except RfrulesError as error:
            refusals.append(_refusal(("rule_files", index), "it cannot be read", error))
            rules_list.append(None)
    # The record may have been made under all markets, where no set refuses another's options.
    together = iter(side_by_side(filter(None, rules_list)))
    return [rules and next(together) for rules in rules_list]


def _lineage(child: Embedded, ancestors: Sequence[Embedded]) -> Lineage:
    """From the record alone: no installed file stands in for a parent that is missing."""
    remaining = list(ancestors)

    def next_parent(rules_id: str) -> RuleFile:
        if remaining:
            parent = RuleFile(remaining[0].content, remaining.pop(0).file)
            if id_of(parent) == rules_id:
                return parent
        raise TextError(f"the record does not hold the parent {quote(rules_id)}")

    return read_lineage(RuleFile(child.content, child.file), next_parent)


def _device(record: Record, refusals: list[AuditFinding]) -> Device | None:
    try:
        return record.given.device()
    except RfrulesError as error:
        refusals.append(_refusal(("input",), "it cannot be read with these settings", error))
        return None


def _results(
    record: Record,
    device: Device | None,
    rule_sets: Sequence[RuleSet | None],
    refusals: list[AuditFinding],
) -> list[Result | None]:
    """Names of markets and options go unchecked: this machine may not know their rule sets."""
    options = {name for rules in rule_sets if rules for name in rules.options}
    results: list[Result | None] = [None] * len(rule_sets)
    for index, rules in enumerate(rule_sets):
        try:
            if device and rules:
                results[index] = assess_device(
                    device, rules, require_evidence=record.require_evidence, other_options=options
                )
        except RfrulesError as error:
            refusals.append(_refusal(("results", index), "it cannot be computed", error))
    return results


def _discrepancies(
    record: Record, device: Device | None, results: Sequence[Result | None]
) -> Iterator[Discrepancy]:
    if device is None:
        return
    replay: dict[str, Any] = {"device": device.name, "understood": understood(device)}
    replay["results"] = [result and result.to_dict() for result in results]
    unreplayed = [("results", index) for index, result in enumerate(results) if result is None]
    for key, value in replay.items():
        differing = discrepancies(record.document.get(key, Absent.KEY), value, (key,))
        yield from (discrepancy for discrepancy in differing if discrepancy.path not in unreplayed)


def _sorted_out(
    discrepancies: Iterable[Discrepancy], altered: Collection[str]
) -> tuple[list[AuditFinding], list[str]]:
    """The findings, the likeliest edit first, and the places that differ only in their words."""
    binding: list[Discrepancy] = []
    slight: list[Discrepancy] = []
    absent: list[Discrepancy] = []
    reworded: list[Discrepancy] = []
    for discrepancy in discrepancies:
        if discrepancy.binding or _is_of_confirmation(discrepancy):
            pile = binding
        elif discrepancy.path[0] in altered:
            # In an altered part any difference may be the edit, however slight, so all are named.
            pile = absent if discrepancy.recorded is Absent.KEY else slight
        elif _is_wording(discrepancy):
            pile = reworded
        else:
            continue
        if len(pile) < MAX_FINDINGS:
            pile.append(discrepancy)
    findings = [
        AuditFinding(FindingKind.DIFFERS, e.path, str(e)) for e in (*binding, *slight, *absent)
    ]
    return findings, [place(discrepancy.path) for discrepancy in reworded]


def _is_of_confirmation(discrepancy: Discrepancy) -> bool:
    """Who confirmed the rules is binding, in the records that are late enough to say."""
    if discrepancy.path[0] != "results" or discrepancy.path[2:3] != ("confirmed_by",):
        return False
    return len(discrepancy.path) > 3 or discrepancy.recorded is not Absent.KEY


def _is_wording(discrepancy: Discrepancy) -> bool:
    """Neither a figure within the tolerance, nor a key that the record's release lacked."""
    added_key = discrepancy.recorded is Absent.KEY and isinstance(discrepancy.path[-1], str)
    return not added_key and not isinstance(discrepancy.recorded, int | float)


def _altered_part(key: str) -> AuditFinding:
    what = _PARTS.get(key, "this part")
    return AuditFinding(
        FindingKind.ALTERED, (key,), f"{what} was changed, added or removed: its digest fails"
    )


def _broken_hashes(
    record: Record, rule_sets: Sequence[RuleSet | None], catalog: Catalog
) -> Iterator[AuditFinding]:
    def broken(path: Path, embedded: Embedded, more: str = "") -> AuditFinding:
        message = f"{quote(embedded.file)} does not have its recorded SHA-256{more}"
        return AuditFinding(FindingKind.ALTERED, path, message)

    if record.input_file and record.input_file.true_sha256 != record.input_file.sha256:
        yield broken(("input", "text"), record.input_file)
    for index, rules in enumerate(rule_sets):
        members = [rules, *rules.ancestors] if rules else []
        files = [record.rule_files[index], *record.ancestors[index]]
        for generation, rule_file in enumerate(files):
            if rule_file.true_sha256 == rule_file.sha256:
                continue
            more = ""
            if generation < len(members):
                original = installed_content(members[generation], catalog)
                more = f" ({members[generation].id}){_first_edit(rule_file, original)}"
            inner: Path = ("based_on", generation - 1) if generation else ()
            yield broken(("rule_files", index, *inner, "text"), rule_file, more)
        for number, held in enumerate(record.confirmations[index]):
            if held.true_sha256 != held.sha256:
                yield broken(("rule_files", index, "confirmations", number, "text"), held)


def _first_edit(embedded: Embedded, original: bytes | None) -> str:
    """A hash cannot tell where a text was edited, but an installed file with that hash can."""
    if original is None or hashlib.sha256(original).hexdigest() != embedded.sha256:
        return ""
    pairs = zip_longest(embedded.content.splitlines(True), original.splitlines(True))
    line = next(number for number, (ours, theirs) in enumerate(pairs, 1) if ours != theirs)
    return f"; line {line} differs from the installed original"
