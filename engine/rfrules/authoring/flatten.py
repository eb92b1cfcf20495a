"""One rule file that needs no parent."""

from __future__ import annotations

from dataclasses import replace

from rfrules.authoring.yaml_text import block_lines
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import Entries


def flattened(rules: RuleSet) -> bytes:
    """The same id, figures, clauses and evidence. A file with no parent comes back as it is."""
    if not rules.parent:
        return rules.content
    lines = ["# Flattened from these files. A later correction to one does not reach this copy."]
    lines += [
        f"#   {member.id} revision {member.header.revision}, SHA-256 {member.sha256}"
        for member in (rules, *rules.ancestors)
    ]
    filled = {
        key: node
        for key, node in rules.document.entries.items()
        if key != "examples" and (not isinstance(node, Entries) or node.entries)
    }
    filled["examples"] = rules.document.entries["examples"]
    lines += block_lines(replace(rules.document, entries=filled))
    return "".join(f"{line}\n" for line in lines).encode()
