"""One transmitter at one frequency, replayed as plain data: the row, formula and value."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rfrules.evaluator.public import (
    MISSING,
    NEAR_FIELD,
    NONE,
    AxisPosition,
    RowValues,
    SymbolValues,
    option_text,
)
from rfrules.formatting import show, show_quantity
from rfrules.ruleset.formula.expression import Formula
from rfrules.ruleset.formula.parser import substitute
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import (
    Axis,
    Check,
    Choice,
    Definition,
    Level,
    RuleColumn,
    RuleGrid,
    RuleRow,
    RuleSet,
    SharedEdge,
    Symbol,
    YesNoTable,
)
from rfrules.units import ONE, Unit

_DIGITS = 6


@dataclass(frozen=True)
class Step:
    """The value of one symbol, and where it came from."""

    symbol: Symbol
    value: float | None
    """In the symbol's unit. None if it is `none`, missing or no number, or if it is a choice."""
    chosen: str | None = None
    missing: bool = False
    near_field: bool = False
    """Whether it is missing because the far-field formula does not hold."""
    row: RuleRow | None = None
    place: str | None = None
    """The table row or grid cells that were read, in words."""
    formula: Formula | None = None
    worked: str | None = None
    """The formula with the numbers put in."""
    cite: str | None = None
    evidence: Evidence | None = None
    faulty: bool = False

    @property
    def name(self) -> str:
        return self.symbol.name

    @property
    def unit(self) -> Unit:
        return ONE if isinstance(self.symbol, Choice) else self.symbol.unit

    @property
    def is_yes_or_no(self) -> bool:
        return isinstance(self.symbol, RuleColumn) and isinstance(self.symbol.table, YesNoTable)

    @property
    def origin(self) -> str | None:
        """The ancestor that the figure is inherited from. A device's fact has none."""
        return self.symbol.origin if self.cite else None

    @property
    def shown(self) -> str:
        if self.value is not None and self.is_yes_or_no:
            return "yes" if self.value else "no"
        if self.value is not None:
            return show_quantity(self.value, self.unit, _DIGITS)
        return self.chosen or ("not given" if self.missing else "none")

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "value": self.chosen or self.value,
            "unit": self.unit.symbol,
            "row": self.place,
            "formula": self.formula.text if self.formula else None,
            "worked": self.worked,
            "cite": self.cite,
            "evidence": self.evidence.value if self.evidence else None,
            "origin": self.origin,
        }


def limit_source(check: Check, steps: Sequence[Step]) -> tuple[str, str | None]:
    """From the steps of a check's limit: its clause, and the ancestor that it is inherited from."""
    if steps and steps[-1].cite:
        return steps[-1].cite, steps[-1].symbol.origin
    return check.cite, check.origin


@dataclass(frozen=True)
class WorstPoint:
    """One transmitter at one frequency, as plain data from which its steps can be worked out."""

    rules: RuleSet
    row: RowValues
    frequency_hz: float
    within_hz: float
    """A frequency that picks the same table rows. It differs at the open end of a row."""

    def steps(self, names: Iterable[str]) -> tuple[Step, ...]:
        within = SymbolValues(self.rules, self.row.as_rows(), None, np.array([self.within_hz]))
        return Replay(within.moved(np.array([self.frequency_hz])), 0).steps(names)


@dataclass(frozen=True)
class Replay:
    """Entry `at` of some `SymbolValues`."""

    values: SymbolValues
    at: int

    def steps(self, names: Iterable[str]) -> tuple[Step, ...]:
        """These symbols and those that they read here, each after what it uses."""
        steps: dict[str, Step] = {}

        def visit(name: str) -> None:
            if name in steps:
                return
            symbol, step = self.values.rules.symbols[name], self._step(name)
            reads = symbol.reads
            if isinstance(symbol, RuleColumn):
                splits = [n for c in step.row.conditions for n in c.names] if step.row else None
                formula_names = step.formula.names if step.formula else ()
                reads = (*(splits or self._splits(symbol.table.top)), *formula_names)
            for used in reads:
                visit(used)
            if step.formula and step.value is not None:
                numbers = {n: show(steps[n].value or 0.0, _DIGITS) for n in step.formula.names}
                step = replace(step, worked=substitute(step.formula.text, numbers))
            steps[name] = step

        for name in names:
            visit(name)
        return tuple(steps.values())

    def _step(self, name: str) -> Step:
        symbol = self.values.rules.symbols[name]
        number, flags = float(self.values.number(name)[self.at]), self.values.flags(name)[self.at]
        settled = not flags & (NONE | MISSING)
        step = Step(
            symbol,
            number if settled and math.isfinite(number) else None,
            missing=flags & (NONE | MISSING) == MISSING,
            near_field=bool(flags & NEAR_FIELD),
            faulty=settled and not math.isfinite(number),
        )
        if isinstance(symbol, Choice):
            return replace(step, value=None, chosen=option_text(symbol, number))
        if isinstance(symbol, Definition | RuleGrid | RuleColumn):
            step = replace(step, cite=symbol.cite, evidence=symbol.evidence)
        if isinstance(symbol, Definition):
            return replace(step, formula=symbol.formula)
        if isinstance(symbol, RuleGrid) and step.value is not None:
            axes = zip((symbol.down, symbol.across), self.values.position(symbol), strict=True)
            return replace(step, place="; ".join(self._place(*pair) for pair in axes))
        if isinstance(symbol, RuleColumn) and (row := self._row(symbol)):
            cell, evidence = row.cells[symbol.index], row.evidence[symbol.index]
            return replace(
                step, row=row, place=row.text, formula=cell, cite=row.cite, evidence=evidence
            )
        return step

    def _row(self, column: RuleColumn) -> RuleRow | None:
        """The row that gave the value: at a shared edge, the one that `shared_edge` takes."""
        sign = -1 if column.table.shared_edge is SharedEdge.LARGER else 1
        rows = [row for row, index in self.values.selection(column.table).rows if self.at in index]

        def rank(row: RuleRow) -> tuple[bool, float]:
            number, flags = self.values.cell(column, row, np.array([self.at]))
            value = sign * float(np.ravel(number)[0])
            return bool(flags[0] & NONE), value if math.isfinite(value) else -math.inf

        return min(rows, key=rank) if len(rows) > 1 else next(iter(rows), None)

    def _splits(self, level: Level) -> list[str]:
        """The names on the way down a table to the level at which no row holds."""
        for condition, branch in level.branches:
            holds = not self.values.test([condition])[self.at] & (NONE | MISSING)
            if holds and isinstance(branch, Level):
                return [*level.names, *self._splits(branch)]
        return list(level.names)

    def _place(self, axis: Axis, position: AxisPosition) -> str:
        unit = self.values.rules.unit(axis.over)
        lower, upper = (axis.at[side[self.at]] for side in (position.lower, position.upper))
        if lower == upper:
            return f"{axis.over} at {show_quantity(lower, unit, _DIGITS)}"
        ends = f"{show(lower, _DIGITS)} and {show_quantity(upper, unit, _DIGITS)}"
        return f"{axis.over} between {ends} ({axis.between})"
