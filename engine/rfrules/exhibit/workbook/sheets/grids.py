"""A grid of a rule file as a block of cells, and the formula that reads it at one point."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rfrules.evaluator.public import AxisPosition, is_spectral
from rfrules.exhibit.workbook.formulas import monotonicity as trends
from rfrules.exhibit.workbook.formulas.expressions import (
    NONE,
    NOT_GIVEN,
    TOLERANCE_NAME,
    Expr,
    Test,
    any_of,
    compared,
    guarded,
    when,
    word,
)
from rfrules.exhibit.workbook.formulas.monotonicity import Shape, Trend
from rfrules.exhibit.workbook.formulas.printer import CellValue
from rfrules.exhibit.workbook.formulas.symbols import PointCells
from rfrules.exhibit.workbook.xlsx.cells import Book, Cell, CellStyle, Sheet, span
from rfrules.ruleset.conditions import Comparison, Condition
from rfrules.ruleset.model import Axis, Between, RuleGrid, RuleSet
from rfrules.units import Quantity


class GridCells:
    def __init__(self, book: Book, grid: RuleGrid) -> None:
        self.grid = grid
        self.down, self.across = (
            [book.cell(None, at, CellStyle.COLUMN) for at in axis.at]
            for axis in (grid.down, grid.across)
        )
        self.rows = [[book.cell(None, NONE if x is None else x) for x in row] for row in grid.cells]

    def is_in(self, used: set[Cell]) -> bool:
        return not used.isdisjoint([self.rows[0][0], *self.down, *self.across])

    def fill(self, sheet: Sheet, rules: RuleSet) -> None:
        grid = self.grid
        down, across = (f"{name} {rules.unit(name).printed}".strip() for name in grid.reads)
        sheet.add()
        sheet.line(f"{grid.name}: {grid.title}" if grid.title else grid.name, CellStyle.HEADING)
        sheet.line(f"{grid.cite} ({grid.evidence}). Down: {down}. Across: {across}.")
        sheet.add(grid.unit.printed, *self.across, style=CellStyle.COLUMN)
        for at, row in zip(self.down, self.rows, strict=True):
            sheet.add(at, *row)


@dataclass(frozen=True)
class _Place:
    """A value on one axis, between the points of these numbers, counted from 1."""

    axis: Axis
    points: Sequence[Cell]
    value: CellValue
    lower: str
    upper: str
    outside: Test

    def at(self, index: str) -> str:
        if index.isdecimal():
            return str(self.points[int(index) - 1])
        return f"INDEX({span(self.points)},{index})"

    def between(self, first: str, second: str) -> str:
        if self.lower == self.upper:
            return first
        if self.axis.between is Between.SMALLER:
            return f"MIN({first},{second})"
        start = self.at(self.lower)
        share = f"({self.value.expr}-{start})/({self.at(self.upper)}-{start})"
        if not self.lower.isdecimal():
            share = f"IF({self.lower}={self.upper},0,{share})"
        return f"({first}+{share}*({second}-{first}))"

    @property
    def slopes(self) -> bool:
        linear = self.axis.between is Between.LINEAR and self.lower != self.upper
        return linear and self.value.trend.shape is not Shape.FLAT


def read_grid(grids: Mapping[str, GridCells], point: PointCells, grid: RuleGrid) -> CellValue:
    cells = grids[grid.name]
    positions = point.shared.sample.values.position(grid)
    down = _place(point, f"{grid.name}: row", grid.down, cells.down, positions[0])
    across = _place(point, f"{grid.name}: column", grid.across, cells.across, positions[1])
    block = span([cells.rows[0][0], cells.rows[-1][-1]])
    corners = [
        [f"INDEX({block},{row},{column})" for column in (across.lower, across.upper)]
        for row in (down.lower, down.upper)
    ]
    value = Expr(down.between(*(across.between(*row) for row in corners)))
    numbers = [number for row in grid.cells for number in row]
    holes = [f'{corner}="{NONE}"' for row in corners for corner in row] * (None in numbers)
    value = when(any_of([down.outside, across.outside, *holes]), word(NONE), value)
    # A blend of straight lines is straight, but not their minimum, nor a blend along both axes.
    bends = across.slopes and (down.slopes or grid.down.between is Between.SMALLER)
    shape = None if bends else Shape.MONOTONIC if down.slopes or across.slopes else Shape.FLAT
    parts: list[Trend] = [down.value.trend, across.value.trend]
    trend = trends.derived(shape, parts, signed=any(n is not None and n < 0 for n in numbers))
    return CellValue(guarded([down.value.expr, across.value.expr], value), trend)


def _place(
    point: PointCells, heading: str, axis: Axis, points: Sequence[Cell], position: AxisPosition
) -> _Place:
    rules, value = point.shared.rules, point.read(axis.over)
    lower, upper = (int(side[point.at]) + 1 for side in (position.lower, position.upper))
    below, above = (
        Comparison(axis.over, operator, Quantity(at, rules.unit(axis.over)))
        for operator, at in (("<", axis.at[0]), (">", axis.at[-1]))
    )
    if point.shared.test(below)[0] or value.expr.settled:
        return _Place(axis, points, value, str(lower), str(upper), bool(position.outside[point.at]))

    def put(name: str, formula: str, index: int) -> str:
        if is_spectral(rules, [axis.over]):
            point.switches[name] = value.trend.unless
        known = point.value(axis.over)
        cached = known if known in (NONE, NOT_GIVEN) else index
        return point.put(name, guarded([value.expr], Expr(formula)), cached).text

    x, among = value.expr.text, span(points)
    first = second = put(
        heading, f"MATCH(MAX({x}+ABS({x})*{TOLERANCE_NAME},{points[0]}),{among},1)", lower
    )
    if axis.between is not Between.PREVIOUS:
        past = compared(x, ">", f"INDEX({among},{first})")
        second = put(f"{heading} after", f"MIN({first}+IF({past},1,0),{len(points)})", upper)
    open_ends = [below] * (not axis.hold_below) + [above] * (not axis.hold_above)
    outside = any_of(point.outcome([Condition("", (end,))]).possible for end in open_ends)
    return _Place(axis, points, value, first, second, outside)
