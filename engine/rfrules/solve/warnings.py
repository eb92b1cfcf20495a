"""What a reader of a bound should know about the rows behind it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from rfrules.device.model import PowerKind, Transmitter
from rfrules.device.physics import near_field_reach
from rfrules.ruleset.model import RuleSet
from rfrules.solve.trials import Variable

_MAX_NAMED = 12


def labels(rows: Sequence[Transmitter]) -> str:
    names = ", ".join(row.label for row in rows[:_MAX_NAMED])
    return names + (f" and {len(rows) - _MAX_NAMED} more" if len(rows) > _MAX_NAMED else "")


def left_out(rows: Iterable[Transmitter], rules: RuleSet) -> Iterator[str]:
    for row in rows:
        if not rules.header.covers_market(row.markets):
            yield f"{row.label} is left out: it is for other markets."


def unmeasured(rows: Iterable[Transmitter], variable: Variable) -> Iterator[str]:
    for row in rows:
        if row.measured:
            yield f"The measurements of {row.label} are left out: they hold at one {variable} only."


def uncounted(rows: Iterable[Transmitter]) -> Iterator[str]:
    for row in rows:
        if "chains" in row.written and row.antennas is None:
            yield (
                f"{row.label} does not say how many antennas it has, so its bound is for all of "
                "them combined, and each may have less. List the power of each antenna."
            )


def incomplete(
    rows: Sequence[Transmitter], variable: Variable, solved: Sequence[str]
) -> Iterator[str]:
    """A bound can be found without a gain or a distance, but by few routes, so it is strict."""
    lacking = {
        "gain": [
            row
            for row in rows
            if row.gain_numeric is None and row.power_kind in (PowerKind.CONDUCTED, None)
            if not (variable is Variable.GAIN and row.radio in solved)
        ],
        "distance": [row for row in rows if row.distance_m is None],
    }
    for key, affected in lacking.items():
        if affected := [row for row in affected if not row.measured or row.radio in solved]:
            yield (
                f"No {key} is given for {labels(affected)}, so only routes that need none count. "
                "With it the bound may be far less strict."
            )


def estimated(rows: Iterable[Transmitter], distance_cm: float | None = None) -> Iterator[str]:
    """At this distance, or by default at each row's own."""
    if near := [row for row in rows if row.estimate_near_field and _is_near(row, distance_cm)]:
        yield (
            f"The bound is inside λ/2π of {labels(near)}, where the far-field formula is "
            "only an estimate (near_field: estimate). The true field may be higher."
        )


def near_limit(rows: Iterable[Transmitter], limit_cm: float) -> Iterator[str]:
    if near := [row for row in rows if _is_near(row, limit_cm)]:
        yield (
            f"The limit distance is inside λ/2π of {labels(near)}, where the far-field "
            "formula does not hold. The true field may be higher."
        )


def _is_near(row: Transmitter, distance_cm: float | None) -> bool:
    distance_m = row.distance_m if distance_cm is None else distance_cm / 100
    return bool(row.low_hz and distance_m and distance_m < near_field_reach(row.low_hz))
