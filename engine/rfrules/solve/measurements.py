"""A bound is calculated, so it may not stand where a row's own measurement speaks against it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from rfrules.device.model import Transmitter
from rfrules.solve.results import BoundStatus, SolvedValue
from rfrules.solve.search import ends
from rfrules.solve.trials import Trials, Variable
from rfrules.solve.warnings import labels
from rfrules.units import Dimension

_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)


def unless_measured_to_fail(
    trials: Trials, bound: SolvedValue, rows: tuple[int, ...]
) -> SolvedValue:
    """The bound of these rows, or none if they would not pass there with their measurements."""
    variable, every = trials.variable, trials.device.transmitters
    measured = [every[index] for index in rows if every[index].measured]
    if not measured or bound.status not in (BoundStatus.FOUND, BoundStatus.UNBOUNDED):
        return bound
    value = ends(variable)[1] if bound.value is None else float(variable.to_si(bound.value))
    if trials.passes(_rows_at(trials, dict.fromkeys(rows, value))):
        return bound
    reason = (
        f"by calculation alone it would pass, but what was measured for {labels(measured)} does "
        f"not; measure again at the {variable} that you intend"
    )
    return SolvedValue(
        variable, BoundStatus.NO_PASS, bound.rules, reason=reason, measured_to_fail=True
    )


def _rows_at(trials: Trials, values: Mapping[int, float]) -> list[Transmitter]:
    absent = {*trials.varied, *trials.ignored} - values.keys()
    return [
        _with_measurements(trials.variable, row, values[index]) if index in values else row
        for index, row in enumerate(trials.device.transmitters)
        if index not in absent
    ]


def _with_measurements(variable: Variable, row: Transmitter, value: float) -> Transmitter:
    """The row at this value, with the least that a new measurement could be expected to give.

    At a less safe value that is the old reading. At a safer one, it falls as the far field does.
    """
    written, scale = variable.of(row), 1.0
    # Along the beam of a dish the field need not fall at all.
    along_beam = variable is Variable.DISTANCE and row.aperture_m is not None
    if written is not None and value > 0 and not along_beam:
        scale = min(
            1.0, (written / value) ** 2 if variable is Variable.DISTANCE else value / written
        )
    measured = {
        fact: reading * (scale**0.5 if fact.dimension in _FIELDS else scale)
        for fact, reading in row.measured.items()
    }
    return replace(variable.put(row, value), measured=measured)
