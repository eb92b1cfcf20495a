"""Finding a rule set's confirmations in the team's folders."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from rfrules.errors import RfrulesError
from rfrules.ruleset.catalog import SHIPPED, Catalog
from rfrules.ruleset.confirmation.apply import confirmed
from rfrules.ruleset.confirmation.file import Confirmation, read_confirmation
from rfrules.ruleset.model import RuleSet


def with_confirmations(rules: RuleSet, catalog: Catalog) -> RuleSet:
    """One that is damaged may have been meant for any rule set, so each warns of it."""
    sound: list[Confirmation] = []
    warnings = []
    for content, path in catalog.confirmation_files.items():
        try:
            sound.append(read_confirmation(content, path.name))
        except RfrulesError as error:
            warnings.append(f"A confirmation is not applied. {error.problems[0]}.")
    # A shipped child is a law of its own, which its parent's confirmation says nothing about.
    ids = {rules.id}
    if not Path(rules.file).is_relative_to(SHIPPED):
        ids.update(ancestor.id for ancestor in rules.ancestors)
    offered = [confirmation for confirmation in sound if confirmation.rules_id in ids]
    offered = offered or [c for c in sound if _may_be_mistaken(c, rules, catalog)]
    rules = confirmed(rules, offered)
    return replace(rules, confirmation_warnings=(*warnings, *rules.confirmation_warnings))


def _may_be_mistaken(confirmation: Confirmation, rules: RuleSet, catalog: Catalog) -> bool:
    """Whether a lab may think that it applies: it is of another edition, or of no known set."""
    if confirmation.rules_id in (ancestor.id for ancestor in rules.ancestors):
        return False
    same_jurisdiction = confirmation.rules_id.partition("@")[0] == rules.header.jurisdiction
    return same_jurisdiction or confirmation.rules_id not in catalog.entries
