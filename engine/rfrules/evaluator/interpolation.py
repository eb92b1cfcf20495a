"""Reading a grid between and beyond its points. Nothing is extrapolated."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from rfrules.arrays import Floats, Indices, Mask
from rfrules.ruleset.conditions import compare
from rfrules.ruleset.model import Axis, Between, RuleGrid
from rfrules.units import TOLERANCE


@dataclass(frozen=True)
class AxisPosition:
    """The points on either side of each value; one point where it lies on it or is held to it."""

    lower: Indices
    upper: Indices
    outside: Mask
    unknown: Mask


def locate(axis: Axis, values: Floats) -> AxisPosition:
    at = np.array(axis.at)
    reached = np.searchsorted(at - TOLERANCE * np.abs(at), values, side="right")
    lower = np.maximum(reached - 1, 0)
    past = compare(values, ">", at[lower])
    above = past & (reached == len(at))
    between = past & ~above & (axis.between is not Between.PREVIOUS)
    outside = (reached == 0) & (not axis.hold_below) | above & (not axis.hold_above)
    return AxisPosition(lower, lower + between, outside, np.isnan(values))


def blend(
    grid: RuleGrid, position: tuple[AxisPosition, AxisPosition], down_value: Any, across_value: Any
) -> Any:
    """The grid's value, `across` first. NaN where a cell that it needs is `none`."""
    down, across = position
    cells = np.array(grid.cells, np.float64)
    gap = np.where(down.outside | across.outside | down.unknown | across.unknown, math.nan, 0.0)
    first, second = (
        _between(
            grid.across, across, across_value, cells[row, across.lower], cells[row, across.upper]
        )
        for row in (down.lower, down.upper)
    )
    return _between(grid.down, down, down_value, first, second) + gap


def _between(axis: Axis, position: AxisPosition, value: Any, first: Any, second: Any) -> Any:
    if axis.between is Between.PREVIOUS:
        return first
    if axis.between is Between.SMALLER:
        return np.minimum(first, second)
    at = np.array(axis.at)
    width = at[position.upper] - at[position.lower]
    share = (value - at[position.lower]) * np.where(width > 0, 1 / width, 0.0)
    return first + share * (second - first)
