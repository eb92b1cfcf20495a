"""A rule set with the further checks by which labs print its limits.

The rules judge a row by its power density, or by a rounded score. Labs also hold a calculated field
against the field limit, leave a score unrounded, or turn it into a threshold power. Each form is
made here from the rule file's own symbols, and is used only to recompute what was printed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfrules.facts import Fact
from rfrules.ruleset.formula.expression import parse_formula
from rfrules.ruleset.model import Check, Definition, Input, RuleColumn, RuleSet, Symbol, names_of
from rfrules.units import UNITS, Dimension

FIELDS = {
    Dimension.ELECTRIC_FIELD: Input(name="review_E", fact=Fact.ELECTRIC_FIELD, unit=UNITS["V/m"]),
    Dimension.MAGNETIC_FIELD: Input(name="review_H", fact=Fact.MAGNETIC_FIELD, unit=UNITS["A/m"]),
}
_ROUND = "round("


def with_printed_forms(rules: RuleSet) -> RuleSet:
    """The rule file's own checks come first, so that they win a tie."""
    symbols, checks = dict(rules.symbols), dict(rules.checks)
    for symbol, check in (*_field_forms(rules), *_score_forms(rules)):
        symbols[symbol.name], checks[check.name] = symbol, check
    return replace(rules, symbols=symbols, checks=checks)


def score_checks(rules: RuleSet) -> list[Check]:
    """Those on a plain number that is worked out from the conducted power."""
    return [
        check
        for check in rules.checks.values()
        if check.unit.dimension is Dimension.NUMBER
        and rules.facts(names_of(check.quantity)) & {Fact.POWER, Fact.AVERAGE_POWER}
    ]


def _field_forms(rules: RuleSet) -> Iterator[tuple[Symbol, Check]]:
    """Each tabulated field limit, with the ratio squared as for a sum, and plain."""
    for limit in rules.symbols.values():
        if isinstance(limit, RuleColumn) and limit.unit.dimension in FIELDS:
            field = FIELDS[limit.unit.dimension]
            for exponent in (2, 1):
                check = Check(
                    name=f"review_{limit.name}_{exponent}",
                    cite=limit.cite,
                    evidence=limit.evidence,
                    quantity=field.name,
                    limit=limit.name,
                    unit=limit.unit,
                    exponent=exponent,
                    when=(),
                )
                yield field, check


def _score_forms(rules: RuleSet) -> Iterator[tuple[Symbol, Check]]:
    """A score with no rounding, with only its inputs rounded, and as the power that meets it."""
    for check in score_checks(rules):
        score = rules.symbols.get(str(check.quantity))
        if not isinstance(score, Definition):
            continue
        exact = half_rounded = _without_first_rounding(score.formula.text)
        while _ROUND in exact:
            exact = _without_first_rounding(exact)
        for form, text in (("exact", exact), ("half_rounded", half_rounded)):
            name = f"review_{check.name}_{form}"
            symbol = replace(score, name=name, formula=parse_formula(text))
            yield symbol, replace(check, name=name, quantity=name)
        for power in map(rules.symbols.__getitem__, score.reads):
            is_power = isinstance(power, Input) and power.unit.dimension is Dimension.POWER
            if is_power and isinstance(check.limit, str):
                name, unit = f"review_{check.name}_power", rules.unit(power.name)
                formula = parse_formula(f"({power.name} * {check.limit})/({exact})")
                symbol = replace(score, name=name, formula=formula, unit=unit)
                yield symbol, replace(check, name=name, quantity=power.name, limit=name, unit=unit)


def _without_first_rounding(text: str) -> str:
    """`2 round(a/b, 1)` becomes `2 (a/b)`."""
    before, call, rest = text.partition(_ROUND)
    depth = 0
    for index, character in enumerate(rest):
        if character == "," and depth == 0:
            return f"{before}({rest[:index]}){rest[rest.index(')', index) + 1 :]}"
        depth += {"(": 1, ")": -1}.get(character, 0)
    assert not call, "the loader lets no rounding pass without its digits"
    return text
