"""Where a formula of the rule file turns back as the varied quantity moves.

Between such values it only rises or only falls, so no narrow dip can lie between two trials. This
is the band search's own proof of monotony, with the varied quantity in the place of frequency.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rfrules.arrays import Floats, Indices
from rfrules.device.physics import LAWS
from rfrules.evaluator.public import SymbolValues, turning_points
from rfrules.solve.trials import Trials
from rfrules.units import TOLERANCE


def find_turns(
    trials: Trials,
    row: Indices,
    frequency_hz: Floats,
    span: tuple[Floats, Floats],
    formula: Callable[[SymbolValues], Any],
) -> tuple[Indices, Floats]:
    """Each peak and trough as (span, value). No span may hold an edge of a table or grid."""
    middle = (span[0] + span[1]) / 2

    def along(part: Indices) -> SymbolValues:
        return _Along(trials, row[part], middle[part], frequency_hz[part])

    number, value = turning_points(*span, along, formula)
    if not len(number):
        return number, value
    # Most of these points are only steps towards a turn.
    split = np.unique(number)
    number = np.concatenate([number, split, split])
    value = np.concatenate([value, span[0][split], span[1][split]])
    order = np.lexsort((value, number))
    number, value = number[order], value[order]
    with np.errstate(all="ignore"):
        level = formula(along(number).moved(value))
        step = np.diff(level)
        moves = np.flatnonzero((np.diff(number) == 0) & (abs(step) > TOLERANCE * abs(level[1:])))
    before, after = moves[:-1], moves[1:]
    turns = before[(number[before] == number[after]) & (step[before] * step[after] < 0)] + 1
    return number[turns], value[turns]


class _Along(SymbolValues):
    """Symbols that `moved` takes to other values of the varied quantity, or to a range of them."""

    def __init__(
        self,
        trials: Trials,
        row: Indices,
        value: Any,
        frequency_hz: Floats,
        guide: SymbolValues | None = None,
    ) -> None:
        rows = trials.rows_at(row, np.ones(len(row)))
        given: dict[str, Any] = {fact: rows.fact(fact) * value for fact in trials.variable.scaled}
        for fact, law in LAWS.items():
            if fact in trials.variable.moved:
                operands = (given[n] if n in given else rows.fact(n) for n in law.names)
                given[fact] = law.function(*operands)
        super().__init__(
            trials.rules, replace(rows, given={**rows.given, **given}), None, frequency_hz, guide
        )
        self._trials, self._row = trials, row

    def moved(self, value: Any) -> SymbolValues:
        return _Along(self._trials, self._row, value, self.frequency_hz, self)
