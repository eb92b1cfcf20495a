"""A rule set as plain data to be shown, and its figures listed by their evidence."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from rfrules.assessment.results import rules_stamp
from rfrules.authoring.route_sentences import route_sentence
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import (
    Axis,
    Check,
    Choice,
    Cited,
    Definition,
    Input,
    NumericOption,
    Route,
    RuleGrid,
    RuleSet,
    RuleTable,
    origin_of,
)


@dataclass(frozen=True)
class ChecklistItem:
    """Something in the file to compare with the regulation: a row, formula, check or route."""

    line: int | None
    what: str
    figures: str
    cite: str
    evidence: Evidence

    @property
    def origin(self) -> str | None:
        """The id of the ancestor that `line` is in, if the figure is inherited."""
        return origin_of(self.line)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"evidence": self.evidence.value, "origin": self.origin}


def summary(rules: RuleSet) -> dict[str, Any]:
    header = rules.header
    return {
        "title": header.title,
        "name": header.name,
        "region": header.region,
        "covers": list(header.covers),
        "from": str(header.start),
        "until": header.until and str(header.until),
        "evidence": header.evidence.value,
    }


def outline(rules: RuleSet) -> dict[str, Any]:
    """Formulas and conditions are text as the file has it; a cell of `none` is None."""
    symbols = sorted(rules.symbols.values(), key=lambda symbol: _position(rules, symbol.line))
    tables = sorted(rules.tables.values(), key=lambda table: _position(rules, table.line))
    return {
        "rules": rules_stamp(rules),
        **summary(rules),
        "description": rules.header.description,
        "in_force_note": rules.header.in_force_note,
        "documents": [asdict(document) for document in rules.header.documents],
        "notes": list(rules.header.notes),
        "inputs": [_input(s) for s in symbols if isinstance(s, Input | NumericOption)],
        "choices": [
            {"name": s.name, "title": s.title, "note": s.note}
            | {"values": list(s.values), "default": s.default}
            for s in symbols
            if isinstance(s, Choice)
        ],
        "definitions": [_cited(d) | {"text": d.text} for d in rules.definitions.values()],
        "tables": [_table(rules, table) for table in tables],
        "grids": [_grid(rules, s) for s in symbols if isinstance(s, RuleGrid)],
        "formulas": [
            _cited(s) | {"formula": s.formula.text, "unit": s.unit.printed}
            for s in symbols
            if isinstance(s, Definition)
        ],
        "checks": [_check(check) for check in _stated_checks(rules)],
        "routes": [_route(rules, route) for route in rules.routes.values()],
        "unconfirmed": [f.to_dict() for f in figures(rules) if f.evidence is Evidence.UNCONFIRMED],
    }


def figures(rules: RuleSet) -> list[ChecklistItem]:
    """In the order of the file. A row whose cells differ in evidence is there once for each."""
    return sorted(_figures(rules), key=lambda figure: _position(rules, figure.line))


def check_rule(check: Check) -> str:
    rule = f"{check.quantity} against {check.limit}"
    rule += f", the ratio to the power {check.exponent:g}" if check.exponent != 1 else ""
    rule += "; only if it is given" if check.optional else ""
    return rule + ("; when " if check.when else "") + ", ".join(c.text for c in check.when)


def route_rule(route: Route) -> str:
    term = route.use[0] if len(route.use) == 1 else f"the {route.pick} of {', '.join(route.use)}"
    total = "sum" if route.combine == "sum" else "largest"
    parts = [f"{route.kind}: {term}", f"{total} over radios {route.operator} {route.bound:g}"]
    for words, listed in (
        ("when", [condition.text for condition in route.when]),
        ("for", [condition.text for condition in route.scope]),
        ("replaces", route.replaces),
    ):
        parts += [f"{words} {', '.join(listed)}"] if listed else []
    return "; ".join(parts)


def _figures(rules: RuleSet) -> Iterator[ChecklistItem]:
    def whole(item: Cited, kind: str, text: str) -> ChecklistItem:
        return ChecklistItem(item.line, f"{kind} {item.name}", text, item.cite, item.evidence)

    for table in rules.tables.values():
        for row in table.rows:
            for level in dict.fromkeys(row.evidence):
                cells = [
                    f"{name} = {cell.text} {rules.unit(name).printed}".strip()
                    if cell
                    else f"{name} = none"
                    for name, cell, own in zip(table.columns, row.cells, row.evidence, strict=True)
                    if own is level
                ]
                what = f"table {table.name}, {row.text}"
                yield ChecklistItem(row.line, what, "; ".join(cells), row.cite, level)
    for symbol in rules.symbols.values():
        if isinstance(symbol, Definition):
            text = f"{symbol.name} = {symbol.formula.text} {symbol.unit.printed}".strip()
            yield whole(symbol, "formula", text)
        elif isinstance(symbol, RuleGrid):
            down, across = (_axis(rules, axis) for axis in (symbol.down, symbol.across))
            yield whole(symbol, "grid", f"{across['text']}; {down['text']}")
            for at, numbers in zip(down["at"], symbol.cells, strict=True):
                what = f"grid {symbol.name}, {down['over']} = {at:.12g} {down['unit']}".strip()
                text = ", ".join("none" if n is None else f"{n:.12g}" for n in numbers)
                text = f"{text} {symbol.unit.printed}".strip()
                yield ChecklistItem(symbol.line, what, text, symbol.cite, symbol.evidence)
    yield from (whole(check, "check", check_rule(check)) for check in _stated_checks(rules))
    yield from (whole(d, "definition", d.text) for d in rules.definitions.values())
    for route in rules.routes.values():
        text = route_sentence(rules, route) if route.only_conditions else route_rule(route)
        yield whole(route, "route", text)


def _stated_checks(rules: RuleSet) -> list[Check]:
    return [check for check in rules.checks.values() if not check.only_conditions]


def _position(rules: RuleSet, line: int | None) -> tuple[int, int]:
    """The set's own file first, then each ancestor."""
    files = [None, *(ancestor.id for ancestor in rules.ancestors)]
    return files.index(origin_of(line)), line or 0


def _cited(item: Cited) -> dict[str, Any]:
    return {
        "name": item.name,
        "title": item.title,
        "note": item.note,
        "cite": item.cite,
        "evidence": item.evidence.value,
        "line": item.line,
        "origin": item.origin,
    }


def _input(symbol: Input | NumericOption) -> dict[str, Any]:
    texts = {"name": symbol.name, "title": symbol.title, "unit": symbol.unit.printed}
    if isinstance(symbol, Input):
        return texts | {"fact": symbol.fact.value, "option": None, "default": None}
    return {**texts, "fact": None, "option": symbol.option, "default": symbol.default}


def _table(rules: RuleSet, table: RuleTable) -> dict[str, Any]:
    return _cited(table) | {
        "columns": [
            {"name": name, "title": rules.symbols[name].title, "unit": rules.unit(name).printed}
            for name in table.columns
        ],
        "shared_edge": table.shared_edge and table.shared_edge.value,
        "rows": [
            {
                "conditions": [condition.text for condition in row.conditions],
                "cells": [cell and cell.text for cell in row.cells],
                "evidence": [level.value for level in row.evidence],
                "cite": row.cite,
                "line": row.line,
            }
            for row in table.rows
        ],
    }


def _grid(rules: RuleSet, grid: RuleGrid) -> dict[str, Any]:
    return _cited(grid) | {
        "unit": grid.unit.printed,
        "down": _axis(rules, grid.down),
        "across": _axis(rules, grid.across),
        "cells": [list(row) for row in grid.cells],
    }


def _axis(rules: RuleSet, axis: Axis) -> dict[str, Any]:
    unit, points = rules.unit(axis.over).printed, ", ".join(f"{at:.12g}" for at in axis.at)
    below, above = ("hold" if holds else "none" for holds in (axis.hold_below, axis.hold_above))
    reading = f"between: {axis.between}, below: {below}, above: {above}"
    return {
        "over": axis.over,
        "unit": unit,
        "at": list(axis.at),
        "between": axis.between.value,
        "below": below,
        "above": above,
        "text": f"{axis.over} at {points} {unit}".strip() + f" ({reading})",
    }


def _check(check: Check) -> dict[str, Any]:
    return _cited(check) | {
        "quantity": str(check.quantity),
        "limit": str(check.limit),
        "exponent": check.exponent,
        "when": [condition.text for condition in check.when],
        "text": check_rule(check),
    }


def _route(rules: RuleSet, route: Route) -> dict[str, Any]:
    return _cited(route) | {
        "kind": route.kind.value,
        "use": [] if route.only_conditions else list(route.use),
        "replaces": list(route.replaces),
        "text": route_sentence(rules, route),
    }
