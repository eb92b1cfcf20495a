"""The items of a checklist that are not rows of figures, as sentences."""

from __future__ import annotations

from rfrules.authoring.describe import ChecklistItem
from rfrules.authoring.route_sentences import check_sentence, route_sentence
from rfrules.ruleset.model import Axis, Between, RuleGrid, RuleSet

_BETWEEN = {
    Between.LINEAR: "interpolated linearly",
    Between.PREVIOUS: "read at the lower one",
    Between.SMALLER: "the smaller of the two entries",
}


def item_statement(rules: RuleSet, item: ChecklistItem) -> str:
    if item.kind == "check":
        return check_sentence(rules, rules.checks[item.name])
    if item.kind == "route":
        return route_sentence(rules, rules.routes[item.name])
    if item.kind == "grid" and isinstance(grid := rules.symbols[item.name], RuleGrid):
        return grid_reading(rules, grid)
    return item.figures


def grid_reading(rules: RuleSet, grid: RuleGrid) -> str:
    return " ".join(_axis_reading(rules, axis) for axis in (grid.down, grid.across))


def _axis_reading(rules: RuleSet, axis: Axis) -> str:
    unit = rules.unit(axis.over).printed
    first, last = (f"{at:.12g} {unit}".strip() for at in (axis.at[0], axis.at[-1]))
    below = "the first value holds" if axis.hold_below else "there is none"
    above = "the last value holds" if axis.hold_above else "there is none"
    return (
        f"Between two values of {axis.over} it is {_BETWEEN[axis.between]}; "
        f"below {first} {below}, and above {last} {above}."
    )
