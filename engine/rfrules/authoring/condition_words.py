"""A rule file's conditions in plain words."""

from __future__ import annotations

from collections.abc import Iterable

from rfrules.ruleset.conditions import ChoiceTest, Condition, Operand, compare
from rfrules.ruleset.model import Input, RuleSet
from rfrules.units import Quantity

RELATIONS = {"<": "below", "<=": "at most", ">": "above", ">=": "at least", "=": "exactly"}


def conditions_text(rules: RuleSet, conditions: Iterable[Condition]) -> str:
    return " and ".join(condition_text(rules, condition) for condition in conditions)


def condition_text(rules: RuleSet, condition: Condition) -> str:
    """Such as `the distance is at least 5 mm and at most 40 cm`."""
    clauses: list[str] = []
    subject = None
    for test in condition.tests:
        if isinstance(test, ChoiceTest):
            clauses.append(f"{test.name} is {test.value}")
        elif test.name in rules.definitions and isinstance(test.other, Quantity):
            holds = compare(1.0, test.operator, test.other.number)
            label = rules.definitions[test.name].label
            clauses.append(f"“{label}” {'holds' if holds else 'does not hold'}")
        else:
            lead = "" if test.name == subject else f"{_operand(rules, test.name)} is "
            clauses.append(f"{lead}{RELATIONS[test.operator]} {_operand(rules, test.other)}")
        subject = test.name
    return " and ".join(clauses)


def _operand(rules: RuleSet, operand: Operand) -> str:
    if isinstance(operand, Quantity):
        return str(operand)
    symbol = rules.symbols[operand]
    if isinstance(symbol, Input):
        return f"the {symbol.fact.words}"
    return f"{operand} (“{symbol.title}”)" if symbol.title else operand
