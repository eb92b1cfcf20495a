"""Opening rule files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from rfrules.assessment.rule_examples import failed_examples
from rfrules.errors import RfrulesError, in_line_order
from rfrules.files import read_bytes
from rfrules.keywords import FilePath
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.loader.rule_file import draft_rules
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import MAX_BYTES


def open_rules(ref: FilePath, catalog: Catalog, day: date) -> RuleSet:
    """A rule set by id, by path, or by jurisdiction: the edition in force on `day`."""
    entry = catalog.locate(ref, day)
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
