"""Whether an edit takes a group's total power across a threshold.

Which routes apply to a group is fixed as the engine found it, so such an edit is flagged.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from rfrules.evaluator.public import SymbolValues, branch_conditions
from rfrules.exhibit.workbook.formulas.expressions import Expr, Test, any_of, compared, negated
from rfrules.exhibit.workbook.labels import EDITED
from rfrules.exhibit.workbook.sheets.inputs import InputRow
from rfrules.facts import GROUP_SUMS
from rfrules.ruleset.conditions import compare
from rfrules.ruleset.model import Input, names_of


def crosses_threshold(
    values: SymbolValues, group: int, radios: Sequence[Sequence[InputRow]], state: Expr
) -> Test:
    """`values` are those of all groups as written, and `radios` has each radio's modes."""
    rules = values.rules
    conditions = [condition for route in rules.routes.values() for condition in route.when]
    names = dict.fromkeys(name for condition in conditions for name in condition.names)
    tests: list[Test] = []
    for switch in branch_conditions(rules, names, conditions):
        for fact in sorted(rules.facts(names_of(switch.name, switch.other)) & set(GROUP_SUMS)):
            written_w = float(values.rows.fact(fact)[group])
            if math.isnan(written_w):
                tests.append(state.is_(EDITED))
                continue
            cells = ([str(row.facts[GROUP_SUMS[fact]]) for row in modes] for modes in radios)
            total = "+".join(f"MAX({','.join(modes)})" for modes in cells)
            if isinstance(rules.symbols[switch.name], Input) and not isinstance(switch.other, str):
                holds = compared(total, switch.operator, switch.other.si)
                held = compare(written_w, switch.operator, switch.other.si)
                tests.append(negated(holds) if held else holds)
            else:
                # The total enters a formula, so any change to it may matter.
                tests.append(negated(compared(total, "=", written_w)))
    return any_of(tests)
