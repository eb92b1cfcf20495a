"""The printed results that depend on the rules: limits, ratios and limit distances."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from rfrules.facts import Fact
from rfrules.radio_table.columns.meaning import Column
from rfrules.radio_table.grid import name_lines
from rfrules.radio_table.rows.cells import Value
from rfrules.review.common_mistakes import carried, decades, density_slips, explain, power_slips
from rfrules.review.expected_limits import Judged, Limits, tier_of
from rfrules.review.findings import UNEXPLAINED, Finding
from rfrules.review.physics import ReviewLog
from rfrules.review.rows import EXACT, Line, figure_of
from rfrules.ruleset.model import names_of
from rfrules.units import Dimension

_Choice = tuple[int, str]
"""The position of a rule set, and the name of one of its checks."""
_Cells = list[tuple[int, Value]]
_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
_OTHER_RULE = f"{UNEXPLAINED}; if it is another rule's limit, add that with --rules"


class RuleResults:
    """Run after the powers and densities, whose rounding and slips these figures inherit."""

    def __init__(self, log: ReviewLog, lines: Sequence[Line], limits: Sequence[Limits]) -> None:
        self.log = log
        self.lines = lines
        self.limits = limits

    def review(self) -> None:
        steps = (("limit", self._limit), ("ratio", self._ratio), ("limit_distance", self._distance))
        for key, step in steps:
            columns: dict[Column, _Cells] = {}
            for index, line in enumerate(self.lines):
                for value in line.results(key):
                    columns.setdefault(value.column, []).append((index, value))
            for cells in columns.values():
                step(cells)

    def ratio_of(self, index: int) -> float | None:
        """The ratio to a row's printed limit, if it has just one."""
        checks = set(self.lines[index].checks)
        return self._judged(checks.pop(), index).result.ratio if len(checks) == 1 else None

    def exceeded(self) -> Iterator[str]:
        """Right figures are not a pass, and a review with no finding must not read as one."""
        over = [
            line.row.source.line
            for index, line in enumerate(self.lines)
            if any(
                (self._judged(each, index).result.ratio or 0) > 1 + 1e-12 for each in line.checks
            )
        ]
        if over:
            yield f"The right figures are above their limit on {name_lines(over)}."

    def _judged(self, choice: _Choice, index: int) -> Judged:
        return self.limits[choice[0]].rows[index][choice[1]]

    def _choices(self, dimension: Dimension | None, cells: _Cells) -> list[_Choice]:
        tier = tier_of(cells[0][1].column)
        tier = tier if any(limits.tier == tier for limits in self.limits) else None
        return [
            (position, name)
            for position, limits in enumerate(self.limits)
            for name, check in limits.rules.checks.items()
            if limits.tier == tier and dimension in (None, check.unit.dimension)
        ]

    def _closest(
        self,
        choices: Sequence[_Choice],
        cells: _Cells,
        right: Callable[[_Choice, int], float | None],
    ) -> _Choice | None:
        """A heading rarely says which rule it follows, so a column is held to the nearest."""

        def merit(choice: _Choice) -> tuple[int, int, float]:
            pairs = [(figure_of(v), right(choice, i), self.lines[i].tolerance) for i, v in cells]
            known = [(printed, si, tolerance) for printed, si, tolerance in pairs if si]
            misses = (abs(math.log(max(printed.si, 1e-30) / si)) for printed, si, _ in known)
            fits = sum(tolerance.allows(printed, si) for printed, si, tolerance in known)
            return fits, len(known), -sum(misses)

        return max(choices, key=merit, default=None)

    def _row_choice(
        self,
        choices: Sequence[_Choice],
        column: _Choice,
        fits: Callable[[_Choice], bool],
    ) -> _Choice:
        """One column may hold, row by row, whichever threshold of its rule set serves."""
        return next((c for c in (column, *choices) if c[0] == column[0] and fits(c)), column)

    def _limit(self, cells: _Cells) -> None:
        def right(choice: _Choice, index: int) -> float | None:
            return self._limit_of(choice, index).limit_si

        dimension = figure_of(cells[0][1]).unit.dimension
        choices = self._choices(dimension, cells)
        column = self._closest(choices, cells, right)
        for index, value in cells:
            line, printed = self.lines[index], figure_of(value)
            if column is None or printed.unit.dimension is not dimension:
                self.log.skip(value, f"the rules set no limit on {printed.unit.dimension.value}")
                continue
            fitting = [c for c in choices if (si := right(c, index)) and EXACT.allows(printed, si)]
            choice = self._row_choice(choices, column, fitting.__contains__)
            self._one_limit(line, index, value, choice)

    def _limit_of(self, choice: _Choice, index: int) -> Judged:
        return self._limits_for(choice).rows[index][choice[1]]

    def _limits_for(self, choice: _Choice) -> Limits:
        limits = self.limits[choice[0]]
        return limits.anywhere if self._is_far_field(choice) else limits

    def _is_far_field(self, choice: _Choice) -> bool:
        rules = self.limits[choice[0]].rules
        return Fact.POWER_DENSITY in rules.facts(names_of(rules.checks[choice[1]].quantity))

    def _one_limit(self, line: Line, index: int, value: Value, choice: _Choice) -> None:
        judged, printed = self._limit_of(choice, index), figure_of(value)
        right = judged.limit_si
        if not right:
            return self._without_limit(value, judged)
        line.checks.append(choice)

        def causes() -> Iterator[str | None]:
            tenfold = explain(printed, right, EXACT, decades(printed, right))
            for cause, other in self._limits_for(choice).slips(index, choice[1]):
                if tenfold and other.rules is not judged.rules:
                    break
                yield cause if EXACT.allows(printed, other.limit_si or 0) else None
            yield tenfold or (_OTHER_RULE if printed.unit.dimension is Dimension.POWER else None)

        if self.log.settle(line, value, right, EXACT, causes, judged.basis) and printed.si > 0:
            line.limit_slack = line.limit_slack.including(right / printed.si)

    def _without_limit(self, value: Value, judged: Judged) -> None:
        gap = judged.result.gap
        if gap is None:
            return self.log.skip(value, "the rules give no such figure")
        if gap.missing:
            return self.log.skip(value, f"the row lacks an input ({gap.reason})")
        # Regulations print field limits also where the power density governs.
        if judged.result.check.unit.dimension in _FIELDS:
            return self.log.skip(value, "the rules do not judge the row by this field")
        self.log.checked += 1
        cause = f"the limit does not apply to this row: {gap.reason}"
        self.log.findings.append(Finding.at(value, None, cause, unsafe=True, basis=judged.basis))

    def _ratio(self, cells: _Cells) -> None:
        def right(choice: _Choice, index: int) -> float | None:
            return self._judged(choice, index).result.ratio

        choices = list(dict.fromkeys(c for index, _ in cells for c in self.lines[index].checks))
        if not choices and any(line.results("density") for line in self.lines):
            choices = self._choices(Dimension.POWER_DENSITY, cells)
        choices = choices or self._choices(None, cells)
        column = self._closest(choices, cells, right)
        for index, value in cells if column else ():
            line = self.lines[index]
            assert column is not None
            own = line.checks or choices
            fitting = [
                c
                for c in own
                if line.tolerance.allows(figure_of(value), right(c, index) or math.nan)
            ]
            fallback = column if column in own else own[0]
            self._one_ratio(
                line, index, value, self._row_choice(own, fallback, fitting.__contains__)
            )

    def _one_ratio(self, line: Line, index: int, value: Value, choice: _Choice) -> None:
        judged, printed = self._judged(choice, index), figure_of(value)
        right, tolerance = judged.result.ratio, line.tolerance * line.limit_slack
        if not right:
            return self._without_limit(value, judged)
        line.checks.append(choice)

        def causes() -> Iterator[str | None]:
            yield carried(line, value, right, self.log.rights)
            own = density_slips(line) if self._is_far_field(choice) else power_slips(line, "eirp")
            yield explain(printed, right, tolerance, [*own, *decades(printed, right)])
            for cause, other in self.limits[choice[0]].slips(index, choice[1]):
                yield cause if tolerance.allows(printed, other.result.ratio or math.nan) else None
            yield "the ratio is upside down" if tolerance.allows(printed, 1 / right) else None

        fits = self.log.settle(line, value, right, tolerance, causes, judged.basis)
        if fits and right > 1 + 1e-12 and printed.si <= 1:
            cause = "rounding hides that the ratio is above 1"
            self.log.findings.append(
                Finding.at(value, right, cause, unsafe=True, basis=judged.basis)
            )

    def _distance(self, cells: _Cells) -> None:
        def right(choice: _Choice, index: int) -> float | None:
            return self.limits[choice[0]].limit_distance_m(index, choice[1])

        choices = list(filter(self._is_far_field, self._choices(Dimension.POWER_DENSITY, cells)))
        choice = self._closest(choices, cells, right)
        for index, value in cells:
            line, printed = self.lines[index], figure_of(value)
            distance_m = right(choice, index) if choice else None
            if choice is None or not distance_m:
                self.log.skip(value, "the row and the rules settle no power density and limit")
                continue
            self._one_distance(line, index, value, choice, distance_m)
            # The digits of a least distance may be rounded up, but never cut off.
            least = (line.tolerance * line.limit_slack).low ** 0.5
            shortest = distance_m * least - printed.step * printed.unit.factor / 2
            if value not in line.causes and printed.si < shortest:
                cause = "cut short, where a least distance must be rounded up"
                self.log.findings.append(Finding.at(value, distance_m, cause, unsafe=True))

    def _one_distance(
        self, line: Line, index: int, value: Value, choice: _Choice, right: float
    ) -> None:
        printed, limits = figure_of(value), self.limits[choice[0]]
        judged = limits.far_rows[index][choice[1]]
        tolerance = (line.tolerance * line.limit_slack) ** 0.5
        tolerance = tolerance.including(1 + printed.step * printed.unit.factor / right)
        if printed.holds(line.transmitter.distance_m or 0) and printed.si >= right:
            tolerance = tolerance.including(printed.si / right)

        def causes() -> Iterator[str | None]:
            slips = [(cause, max(factor, 0) ** 0.5) for cause, factor in power_slips(line, "eirp")]
            yield explain(printed, right, tolerance, [*slips, *decades(printed, right)])
            for cause, other in limits.slips(index, choice[1]):
                factor = ((judged.limit_si or 0) / (other.limit_si or 1)) ** 0.5
                yield cause if tolerance.allows(printed, right * factor) else None

        self.log.settle(line, value, right, tolerance, causes, judged.basis)
