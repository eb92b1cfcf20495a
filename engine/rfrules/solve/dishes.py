"""A dish's aperture sets the gains that it can have, whatever the rules would allow."""

from __future__ import annotations

from dataclasses import replace

from rfrules.device.dish import MIN_EFFICIENCY, ideal_gain
from rfrules.device.model import Transmitter
from rfrules.solve.results import BoundStatus, SolvedValue
from rfrules.solve.trials import Variable
from rfrules.units import to_decibels

_CLEARANCE_DB = 1e-9


def within_aperture(bound: SolvedValue, row: Transmitter) -> SolvedValue:
    """The bound, held to a gain that the row would be accepted with."""
    passes = bound.status in (BoundStatus.FOUND, BoundStatus.UNBOUNDED)
    if not (passes and bound.variable is Variable.GAIN and row.aperture_m and row.low_hz):
        return bound
    ideal_dbi = to_decibels(ideal_gain(row.aperture_m, row.low_hz)) - _CLEARANCE_DB
    if bound.value is None or bound.value > ideal_dbi:
        reason = "no dish of this size has more gain: its aperture efficiency would be above 1"
        return replace(bound, status=BoundStatus.FOUND, value=ideal_dbi, reason=reason, cause=None)
    if bound.value < ideal_dbi + to_decibels(MIN_EFFICIENCY):
        reason = "only a gain too low for a dish of this size would pass; lower the power"
        return SolvedValue(bound.variable, BoundStatus.NO_PASS, bound.rules, reason=reason)
    return bound
