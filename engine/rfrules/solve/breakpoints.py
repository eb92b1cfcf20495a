"""The values of a varied quantity at which a condition, row or cell changes, or a ratio turns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from rfrules.arrays import Floats, Indices, Mask
from rfrules.device.physics import near_field_reach
from rfrules.evaluator.public import (
    NO_NUMBER,
    SymbolValues,
    branch_conditions,
    fixed_edge_hz,
    has,
    is_spectral,
)
from rfrules.facts import OF_GROUP, Fact
from rfrules.ruleset.conditions import Comparison, Condition, Operand, compare
from rfrules.ruleset.model import Check, Input, Route, RuleSet, names_of
from rfrules.solve.trials import Trials, Variable
from rfrules.solve.turning_points import find_turns

BESIDE = 2e-10
"""A relative step that is well past the tolerance of comparisons, and well within precision."""
_SIDES = np.array([1 - BESIDE, 1, 1 + BESIDE])
_PARTS = 64
_ROUNDS = 8


def with_sides(values: Floats) -> Floats:
    return np.outer(values, _SIDES).ravel()


def find_edges(trials: Trials, rows: Indices, grid: Floats) -> tuple[Indices, Floats]:
    """Each edge of these varied rows within the span of `grid`, as (row, value)."""
    rules, every = trials.rules, list(_every_switch(trials.rules))
    probe_row, probe_hz = _frequencies(trials, rows, every)
    edges: list[tuple[Indices, Floats]] = [(np.empty(0, np.intp), np.empty(0))]
    moving = [
        switch
        for switch in every
        if rules.facts(names_of(switch.name, switch.other)) & trials.variable.moved
    ]
    grid, probes = grid[grid > 0], np.arange(len(probe_row))
    if trials.variable is Variable.DISTANCE:
        plain = {switch: _plain_edge_m(rules, switch) for switch in moving}
        moving = [switch for switch, edge_m in plain.items() if edge_m is None]
        edges_m = np.unique([edge_m for edge_m in plain.values() if edge_m and edge_m > 0])
        grid = np.union1d(grid, with_sides(edges_m))
        edges.append((np.full(len(edges_m), probes[0]), edges_m))
        strict = ~trials.layout.rows.estimate_near_field[probe_row]
        edges.append((probes[strict], near_field_reach(probe_hz[strict])))
    scan = _RowScan(trials, probe_row, probe_hz, grid)
    # Inner switches come first, so an outer one is scanned on both sides of each inner edge.
    for switch in moving:
        scan.turns(np.subtract, switch.name, switch.other)
        edges.append(scan.crossings(switch))
    for check in rules.checks.values():
        edges.append(scan.turns(np.divide, check.quantity, check.limit, check.when))
    probe, value = map(np.concatenate, zip(*edges, strict=True))
    group_row, group_value = _group_edges(trials, rows, grid)
    row, value = np.append(probe_row[probe], group_row), np.append(value, group_value)
    return row[np.isfinite(value)], value[np.isfinite(value)]


def _group_edges(trials: Trials, rows: Indices, grid: Floats) -> tuple[Indices, Floats]:
    """Where a route's `when` changes with a group's total power, as (row, value)."""
    rules, moved = trials.rules, trials.variable.moved & OF_GROUP
    conditions = [condition for route in rules.routes.values() for condition in route.when]
    names = dict.fromkeys(name for condition in conditions for name in condition.names)
    moving = {
        (switch.name, switch.other): switch
        for switch in branch_conditions(rules, names, conditions)
        if rules.facts(names_of(switch.name, switch.other)) & moved
    }
    if not moving:
        return np.empty(0, np.intp), np.empty(0)
    groups = trials.layout.groups
    assert groups.member_row is not None
    members = np.isin(groups.member_row, rows)
    row, group = groups.member_row[members], groups.member_group[members]
    scan = _Scan(lambda at, value: trials.group_values(row[at], group[at], value), len(row), grid)
    probe, value = map(np.concatenate, zip(*map(scan.crossings, moving.values()), strict=True))
    return row[probe], value


class _Scan:
    """Symbols along a row of values for each of `count` probes. `at` takes (probe, value)."""

    def __init__(
        self, at: Callable[[Indices, Floats], SymbolValues], count: int, grid: Floats
    ) -> None:
        self._at = at
        self._probe, self._value = np.repeat(np.arange(count), len(grid)), np.tile(grid, count)
        self._values = at(self._probe, self._value)

    def crossings(self, switch: Comparison) -> tuple[Indices, Floats]:
        """Where its two sides cross, as (probe, value). Later scans include these values."""
        probe, value, wide = self._probe, self._value, self._wide()
        crossed = []
        for operator in (">=", ">"):
            holds = _holds(self._values, switch, operator)
            start = np.flatnonzero(wide & (holds[1:] != holds[:-1]))
            edge = self._narrow(switch, operator, probe[start], value[start], value[start + 1])
            crossed.append((probe[start], edge))
        return self._include(*map(np.concatenate, zip(*crossed, strict=True)))

    def _wide(self) -> Mask:
        """For each value but the last, whether there is room between it and its probe's next."""
        probe, value = self._probe, self._value
        wide: Mask = (probe[1:] == probe[:-1]) & (value[1:] > value[:-1] * (1 + 3 * BESIDE))
        return wide

    def _include(self, new_probe: Indices, edge: Floats) -> tuple[Indices, Floats]:
        if len(edge):
            probe = np.concatenate([self._probe, np.repeat(new_probe, len(_SIDES))])
            value = np.concatenate([self._value, with_sides(edge)])
            order = np.lexsort((value, probe))
            self._probe, self._value = probe[order], value[order]
            self._values = self._at(self._probe, self._value)
        return new_probe, edge

    def _narrow(
        self, switch: Comparison, operator: str, probe: Indices, low: Floats, high: Floats
    ) -> Floats:
        """The value nearest to the crossing at which the two sides still count as equal, if any."""
        indices, shares = np.arange(len(probe)), np.linspace(0, 1, _PARTS + 1)
        for _ in range(_ROUNDS if len(probe) else 0):
            points = low[:, None] + (high - low)[:, None] * shares
            values = self._at(np.repeat(probe, len(shares)), points.ravel())
            holds = _holds(values, switch, operator).reshape(points.shape)
            turn = np.maximum((holds != holds[:, :1]).argmax(axis=1), 1)
            low, high = points[indices, turn - 1], points[indices, turn]
        values = self._at(probe, high)
        return np.where(_holds(values, switch, "="), high, low) if len(probe) else low


class _RowScan(_Scan):
    """A scan in which each probe is one row at one frequency."""

    def __init__(self, trials: Trials, probe_row: Indices, probe_hz: Floats, grid: Floats) -> None:
        self._trials, self._row, self._hz = trials, probe_row, probe_hz
        super().__init__(self._row_values, len(probe_row), grid)

    def turns(
        self,
        combine: Callable[[Any, Any], Any],
        left: Operand,
        right: Operand,
        when: Sequence[Condition] = (),
    ) -> tuple[Indices, Floats]:
        """Where two sides, combined, turn back, as (probe, value). Later scans include these."""
        rules, moved = self._trials.rules, self._trials.variable.moved
        derived = [n for n in names_of(left, right) if not isinstance(rules.symbols[n], Input)]
        if not rules.facts(derived) & moved:
            # The facts themselves are powers of the varied quantity, and never turn.
            return np.empty(0, np.intp), np.empty(0)
        known = ~has(self._values.flags(left, right) | self._values.test(when), NO_NUMBER)
        start = np.flatnonzero(self._wide() & known[:-1] & known[1:])
        probe = self._probe[start]
        span, value = find_turns(
            self._trials,
            self._row[probe],
            self._hz[probe],
            (self._value[start], self._value[start + 1]),
            lambda values: combine(values.si(left), values.si(right)),
        )
        return self._include(probe[span], value)

    def _row_values(self, probe: Indices, value: Floats) -> SymbolValues:
        rows = self._trials.rows_at(self._row[probe], value)
        return SymbolValues(self._trials.rules, rows, None, self._hz[probe])


def _holds(values: SymbolValues, switch: Comparison, operator: str) -> Mask:
    with np.errstate(all="ignore"):
        holds: Mask = compare(values.si(switch.name), operator, values.si(switch.other))
    return holds


def _every_switch(rules: RuleSet) -> Iterator[Comparison]:
    """One comparison for each pair of sides that any route can meet."""
    routes = list(rules.routes.values())
    checks = [rules.checks[name] for route in routes for name in route.use]
    users: list[Check | Route] = [*checks, *routes]
    conditions = [c for check in checks for c in check.when] + [c for r in routes for c in r.scope]
    names = dict.fromkeys(name for user in users for name in user.reads)
    yield from {(s.name, s.other): s for s in branch_conditions(rules, names, conditions)}.values()


def _plain_edge_m(rules: RuleSet, switch: Comparison) -> float | None:
    symbol = rules.symbols[switch.name]
    if isinstance(symbol, Input) and symbol.fact is Fact.DISTANCE:
        return None if isinstance(switch.other, str) else switch.other.si
    return None


def _frequencies(
    trials: Trials, varied: Indices, every: Sequence[Comparison]
) -> tuple[Indices, Floats]:
    """The ends of each varied row's band, and both sides of each edge of frequency inside it."""
    rules, rows = trials.rules, trials.layout.rows
    spectral = (fixed_edge_hz(rules, s) for s in every if is_spectral(rules, [s.name]))
    edges_hz = with_sides(np.unique([edge for edge in spectral if edge]))
    bands = []
    for row in varied:
        ends = rows.low_hz[row], rows.high_hz[row]
        bands.append(np.union1d(ends, edges_hz[(edges_hz > ends[0]) & (edges_hz < ends[1])]))
    return np.repeat(varied, [len(band) for band in bands]), np.concatenate(bands)
