"""The points sheet: every check at each end and edge of each band, and what those may miss."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from rfrules.evaluator import public as flags
from rfrules.evaluator.outcomes import CheckStatus
from rfrules.evaluator.public import Judgement, is_shared
from rfrules.exhibit.workbook.formulas import monotonicity as trends
from rfrules.exhibit.workbook.formulas.expressions import (
    FAULT,
    NONE,
    NOT_GIVEN,
    Expr,
    Test,
    all_of,
    any_is,
    any_of,
    first_of,
    literal,
    when,
    word,
)
from rfrules.exhibit.workbook.formulas.sample_frequencies import Sample, find_points
from rfrules.exhibit.workbook.formulas.symbols import FREQUENCY, PointCells, RuleCells
from rfrules.exhibit.workbook.labels import NEEDS_INPUT, NOT_APPLICABLE, OUT_OF_SCOPE, Flag
from rfrules.exhibit.workbook.sheets.grids import GridCells, read_grid
from rfrules.exhibit.workbook.sheets.inputs import InputRow, label_widths, labels
from rfrules.exhibit.workbook.xlsx.cells import Book, Cell, CellStyle, Sheet, Value
from rfrules.ruleset.conditions import Condition
from rfrules.ruleset.model import Check, RuleGrid

Scope = tuple[Condition, ...]


class Checks:
    """Each column has a cell for every point. The points of a mode lie together."""

    def __init__(self, book: Book, judgement: Judgement, rows: Sequence[InputRow]) -> None:
        self._book, self._evaluator, self._rows = book, judgement.evaluator, rows
        rules = self._rules = judgement.evaluator.rules
        self.points = find_points(judgement)
        self.of_mode: list[list[int]] = [[] for _ in rows]
        for at, point in enumerate(self.points):
            self.of_mode[point.mode].append(at)
        self.grids = {
            n: GridCells(book, s) for n, s in rules.symbols.items() if isinstance(s, RuleGrid)
        }
        self._sample = Sample(rules, judgement.evaluator.rows, self.points)
        shared = RuleCells(book, rules, self._sample, partial(read_grid, self.grids))
        self._cells = [PointCells(shared, at, rows[p.mode]) for at, p in enumerate(self.points)]
        self._columns: dict[tuple[Check, Scope], list[Cell]] = {}
        for check in rules.checks.values():
            self._columns[check, ()] = list(self._unscoped(check))
        for route in rules.routes.values():
            for check in (rules.checks[name] for name in route.use):
                if (check, route.scope) not in self._columns:
                    self._columns[check, route.scope] = self._scoped(check, route.scope)
        self.doubts = [
            book.cell(self._doubt(at), "", CellStyle.FLAG) for at in range(len(self.points))
        ]

    def column(self, check: Check, scope: Scope = ()) -> list[Cell]:
        return self._columns[check, scope]

    def evidence_rank(self, mode: int, check: Check, scope: Scope) -> int:
        """The weakest evidence on which any edit could make this check give a ratio."""
        names = [*check.reads, *(name for condition in scope for name in condition.names)]
        answering = (at for at in self.of_mode[mode] if self.column(check, scope)[at].ref.numeric)
        levels = (
            max(self._cells[at].evidence_rank(names), check.evidence.evidence_rank)
            for at in answering
        )
        return max(levels, default=0)

    def used(self, named: set[Cell]) -> set[Cell]:
        """With the whole of each column of which a range is named."""
        columns = (
            cells for cells in (*self._columns.values(), self.doubts) if named.intersection(cells)
        )
        return self._book.reach([*named, *(cell for column in columns for cell in column)])

    def fill(self, sheet: Sheet, used: set[Cell]) -> None:
        symbols = _merged(
            [[h for h, c in point_cells.cells.items() if c in used] for point_cells in self._cells]
        )
        headings = {"radio": "Radio", "mode": "Mode", "place": "Point", FREQUENCY: FREQUENCY}
        headings |= {f" {heading}": heading for heading in symbols if heading != FREQUENCY}
        columns: dict[str, list[Cell]] = {}
        for (check, scope), column in self._columns.items():
            if column[0] in used and column not in columns.values():
                where = (
                    f", where {' and '.join(condition.text for condition in scope)}"
                    if scope
                    else ""
                )
                headings[str(column[0])] = f"{check.label}{where}: {ratio_words(check)}"
                columns[str(column[0])] = column
        widths = [*label_widths([row.transmitter for row in self._rows]), 14]
        sheet.widths = widths + [11] * (len(headings) - len(columns) - 3) + [15] * len(columns)
        if self.doubts[0] in used:
            headings["flag"], columns["flag"] = "Flag", self.doubts
            sheet.widths.append(48)
        sheet.frozen = (3, 2)
        sheet.line(f"{self._rules.id}: each band at its ends and edges", CellStyle.TITLE)
        sheet.line("Just above and just below an edge, the formula of that side is taken to it.")
        sheet.table(
            headings,
            (
                labels(cells.row.transmitter)
                | {"place": point.place.value, FREQUENCY: cells.cells[FREQUENCY]}
                | {f" {heading}": cell for heading, cell in cells.cells.items() if cell in used}
                | {key: column[cells.at] for key, column in columns.items()}
                for point, cells in zip(self.points, self._cells, strict=True)
            ),
        )

    def _unscoped(self, check: Check) -> Iterator[Cell]:
        ratios, states = self._sample.check(check)
        for cells, ratio, state in zip(self._cells, ratios.tolist(), states, strict=True):
            absent = NOT_APPLICABLE if state & flags.NONE else NEEDS_INPUT
            yield self._book.cell(_check(cells, check), absent if state else ratio, CellStyle.RATIO)

    def _scoped(self, check: Check, scope: Scope) -> list[Cell]:
        whole, outcomes = self.column(check), [cells.outcome(scope) for cells in self._cells]
        if all(
            condition_cells.possible is True and condition_cells.lacking is False
            for condition_cells in outcomes
        ):
            return whole
        column = []
        for cell, outcome, state in zip(
            whole, outcomes, self._sample.guide.test(scope), strict=True
        ):
            inside = when(outcome.lacking, word(NEEDS_INPUT), cell.ref)
            value: Value = NEEDS_INPUT if state & flags.MISSING else cell.value
            value = OUT_OF_SCOPE if state & flags.NONE else value
            formula = when(outcome.possible, inside, word(OUT_OF_SCOPE))
            column.append(self._book.cell(formula, value, CellStyle.RATIO))
        return column

    def _doubt(self, at: int) -> Expr:
        """What may lie between this point and the one before, once its row is edited."""
        point, before = self.points[at], self.points[at - 1]
        if (
            not at
            or point.piece is None
            or (point.mode, point.piece) != (before.mode, before.piece)
        ):
            return word("")
        cells, earlier = self._cells[at], self._cells[at - 1]
        edges, peaks = [], []
        for (check, scope), column in self._columns.items():
            if column[at].ref.settled is not None or (scope and column is self.column(check)):
                continue
            read = self._book.reach([column[at]])
            turns = any_of(
                any_of([f"{cells.cells[heading]}<>{earlier.cells[heading]}", unproven])
                for heading, unproven in cells.switches.items()
                if cells.cells[heading] in read
            )
            # A scope can turn even where the check's own conditions are false.
            edges.append(all_of([cells.outcome(scope or check.when).steady, turns]))
            if not scope:
                peaks.append(self._peak(cells, point.mode, check, column[at]))
        cases = [(any_of(edges), word(Flag.EDGE)), (any_of(peaks), word(Flag.PEAK))]
        return when(cells.row.edited, first_of(cases, word("")), word(""))

    def _peak(self, cells: PointCells, mode: int, check: Check, ratio: Cell) -> Test:
        quantity, limit = (cells.operand(s, check.unit)[0] for s in (check.quantity, check.limit))
        # A limit that is not above zero at an end is a fault already.
        divisor = trends.Trend(limit.trend.shape, False, limit.trend.unless)
        unproven = trends.of_product([(False, quantity.trend), (True, divisor)]).unless
        ratios = self._evaluator.ratios(check)
        worst_status = ratios.worst.status[ratios.search_index[mode]] == CheckStatus.EVALUATED.code
        # The engine has found this peak, and only the distance can move it.
        stays = worst_status and is_shared(self._rules, check, ())
        return all_of([ratio.ref.is_number(), unproven, not stays or cells.row.moved])


def ratio_words(check: Check) -> str:
    text = f"{check.quantity} / {check.limit}"
    return text if check.exponent == 1 else f"({text})^{literal(check.exponent)}"


def _check(cells: PointCells, check: Check) -> Expr:
    outcome = cells.outcome(check.when)
    if outcome.possible is False:
        return word(NOT_APPLICABLE)
    readings, numbers = zip(
        *(cells.operand(side, check.unit) for side in (check.quantity, check.limit)), strict=True
    )
    quantity, limit = (n if isinstance(n, str) else literal(n) for n in numbers)
    ratio = f"{quantity}/({limit})" if set(limit) & set("*/") else f"{quantity}/{limit}"
    if check.exponent != 1:
        ratio = f"({ratio})^{literal(check.exponent)}"
    sound = all_of(
        [
            not readings[0].trend.signed or f"{quantity}>=0",
            not readings[1].trend.signed or f"{limit}>0",
        ]
    )
    sides = [reading.expr for reading in readings]
    lacking = any_of([outcome.lacking, any_is(sides, NOT_GIVEN)])
    cases = [
        (any_is(sides, NONE), word(NOT_APPLICABLE)),
        (lacking, word(NOT_APPLICABLE if check.optional else NEEDS_INPUT)),
    ]
    inside = first_of(cases, when(sound, Expr(ratio), FAULT))
    return when(outcome.possible, inside, word(NOT_APPLICABLE))


def _merged(orders: Sequence[Sequence[str]]) -> list[str]:
    """All headings, in an order that agrees with that of every point if there is one."""
    headings = list(dict.fromkeys(heading for order in orders for heading in order))
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(headings, ()))
    for earlier, later in dict.fromkeys(pair for order in orders for pair in pairwise(order)):
        sorter.add(later, earlier)
    try:
        return list(sorter.static_order())
    except CycleError:
        return headings
