"""Keeping a parent's checks from excusing a measurement that a child's own level should judge.

A child may divide the power density by ten and inherit the check of a measured electric field,
with the parent's level. A field ten times the child's limit would then pass. So such a check is
marked `as_plane_wave`, and the measurement also counts against the child's level.
"""

from __future__ import annotations

from dataclasses import replace

from rfrules.facts import FAR_FIELD, MEASURED_WAVES, PEAKS
from rfrules.ruleset.model import Check, Cited, RuleSet, names_of
from rfrules.yamlfile import Text

_WAVES = frozenset({*FAR_FIELD, *MEASURED_WAVES}) - PEAKS


def with_plane_wave_marks(rules: RuleSet) -> RuleSet:
    """The mark goes into the document too, so that a flattened file and a grandchild keep it."""
    used = dict.fromkeys(rules.checks[name] for route in rules.limits for name in route.use)
    of_waves = [check for check in used if rules.facts(names_of(check.quantity)) & _WAVES]
    inherited = [check for check in of_waves if _is_wholly_inherited(rules, check)]
    if len(inherited) == len(of_waves):
        return rules
    section = rules.document.section("checks")
    checks, nodes = dict(rules.checks), dict(section.entries)
    for check in inherited:
        checks[check.name] = replace(check, as_plane_wave=True)
        nodes[check.name] = section.section(check.name).with_entries(
            {"as_plane_wave": Text("true")}
        )
    document = rules.document.with_entries({"checks": replace(section, entries=nodes)})
    return replace(rules, checks=checks, document=document)


def _is_wholly_inherited(rules: RuleSet, check: Check) -> bool:
    figures = (check, *rules.reach(names_of(check.quantity, check.limit)))
    return all(figure.origin for figure in figures if isinstance(figure, Cited))
