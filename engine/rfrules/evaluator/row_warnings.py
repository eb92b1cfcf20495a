"""Warnings about single transmitters, found for all rows at once so that `batch` has them too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rfrules.arrays import Mask
from rfrules.device.model import Transmitter
from rfrules.device.physics import is_near_field, is_too_near_for_power
from rfrules.evaluator.columns import APERTURE, EQUAL_SPLIT, READING_DISTANCE, TransmitterColumns
from rfrules.evaluator.measurements import given_measurements, unread_measurements
from rfrules.evaluator.verdicts import Judgement
from rfrules.facts import FAR_FIELD, MEASURED, MEASURED_WAVES, Fact
from rfrules.ruleset.conditions import compare
from rfrules.ruleset.model import RouteKind, names_of

_LOW_EFFICIENCY = 0.25
_EFFICIENCY_SLACK = 1.1
"""A stated efficiency and one from a gain that is rounded differ by up to this factor."""
_TAPER_PEAK = 10**0.5
"""How far the peak on the axis of a tapered aperture may lie above the flat near-field value."""


@dataclass(frozen=True, eq=False)
class RowWarning:
    """A sentence that holds for some rows. The row's name goes between its two parts."""

    rows: Mask
    before: str
    after: str


def worded(warnings: Iterable[RowWarning], rows: Sequence[Transmitter]) -> list[str]:
    """The sentences, in the order of the rows."""
    texts = [
        (index, f"{warning.before}{rows[index].label}{warning.after}")
        for warning in warnings
        for index in np.flatnonzero(warning.rows).tolist()
    ]
    return list(dict.fromkeys(text for _, text in sorted(texts, key=lambda pair: pair[0])))


def row_warnings(judgement: Judgement) -> Iterator[RowWarning]:
    yield from input_warnings(judgement.evaluator.rows)
    yield from _estimates(judgement)
    yield from _measurements(judgement)
    yield from _dishes(judgement)
    yield from _advisory_checks(judgement)


def input_warnings(rows: TransmitterColumns) -> Iterator[RowWarning]:
    """Those that hold under any rule set."""
    if EQUAL_SPLIT in rows.given:
        yield RowWarning(
            rows.given[EQUAL_SPLIT] > 0,
            "For ",
            " an equal split of the power between its unequal antennas is assumed. More power "
            "on the better antenna would give a higher EIRP, so list the power of each.",
        )
    if APERTURE in rows.given:
        yield from _efficiencies(rows)
    if READING_DISTANCE in rows.given:
        reading_m = rows.given[READING_DISTANCE]
        refused = is_too_near_for_power(rows.low_hz, reading_m) & ~rows.estimate_near_field
        yield RowWarning(
            refused,
            "The field strength of ",
            " was read inside a tenth of λ/2π, where it says nothing of the power, so it is "
            "not used. Give the power or the measured fields.",
        )
        yield RowWarning(
            is_near_field(rows.low_hz, reading_m) & ~refused,
            "The field strength of ",
            " was read inside λ/2π, so the EIRP taken from it is only an estimate. The power "
            "fed to the antenna, and the field close to it, may be far higher.",
        )


def _efficiencies(rows: TransmitterColumns) -> Iterator[RowWarning]:
    low, high = rows.dishes()
    yield RowWarning(
        (low.stated_efficiency > low.implied_efficiency * _EFFICIENCY_SLACK)
        | (high.stated_efficiency < high.implied_efficiency / _EFFICIENCY_SLACK),
        "The efficiency of ",
        " is not the one that its gain implies. It is used as stated in the near field and the "
        "transition region, and the gain in the far field.",
    )
    yield RowWarning(
        low.efficiency < _LOW_EFFICIENCY,
        "The aperture efficiency of ",
        f" is under {_LOW_EFFICIENCY}, which is low for a dish and lowers its power density. "
        "Check the diameter and the gain.",
    )


def _dishes(judgement: Judgement) -> Iterator[RowWarning]:
    evaluator = judgement.evaluator
    rules, rows = evaluator.rules, evaluator.rows
    if APERTURE not in rows.given:
        return
    _, dish = rows.dishes()
    inside = rows.fact(Fact.DISTANCE) < dish.far_field_start_m
    inside &= ~rows.is_measured(Fact.POWER_DENSITY)
    surface_over, close = np.zeros((2, len(rows)), bool)
    limits = (route for route in rules.routes.values() if route.kind is RouteKind.LIMIT)
    for check in (rules.checks[name] for route in limits for name in route.use):
        if rules.facts(names_of(check.quantity)) == {Fact.POWER_DENSITY}:
            ratios = evaluator.ratios(check)
            surface_over |= dish.surface_density > ratios.worst.limit.take(ratios.search_index)
            close |= inside & (ratios.ratio <= 1) & (ratios.ratio * _TAPER_PEAK > 1)
    yield RowWarning(
        surface_over,
        "At the surface of the dish of ",
        f" the power density is over the limit of {rules.id}. Keep people away from the reflector "
        "and the feed.",
    )
    yield RowWarning(
        close,
        "",
        " is short of its far field and within 5 dB of the limit. The formula for a dish is no "
        "upper bound there: a tapered aperture may peak that much higher.",
    )


def _advisory_checks(judgement: Judgement) -> Iterator[RowWarning]:
    evaluator = judgement.evaluator
    for check in evaluator.rules.checks.values():
        if check.advisory:
            unmet = compare(evaluator.ratios(check).ratio, ">=", 1.0)
            text = f" does not meet '{check.label}' ({check.cite}). {check.note or ''}"
            yield RowWarning(unmet, "", text.rstrip())


def _estimates(judgement: Judgement) -> Iterator[RowWarning]:
    evaluator = judgement.evaluator
    for ratios in map(evaluator.ratios, evaluator.rules.checks.values()):
        if ratios.worst.estimated.any():
            yield RowWarning(
                ratios.worst.estimated.take(ratios.search_index),
                "",
                " is inside λ/2π, where the far-field formula is only an estimate "
                "(near_field: estimate). The true field may be higher.",
            )


def _measurements(judgement: Judgement) -> Iterator[RowWarning]:
    evaluator = judgement.evaluator
    rules, rows = evaluator.rules, evaluator.rows
    if not given_measurements(rows):
        return
    overruled = np.zeros(len(rows), bool)
    for ratios in judgement.measured.overruling():
        over = ~np.isnan(ratios.ratio) & ~overruled
        overruled |= over
        yield RowWarning(
            over,
            "A measurement of ",
            f" is over the limit of '{ratios.check.label}' ({ratios.check.cite}). That check "
            "does not apply at its distance, but no calculated value may pass in its place.",
        )

    as_plane_wave = np.zeros(len(rows), bool)
    for check in rules.checks.values():
        if rules.facts(names_of(check.quantity)) & FAR_FIELD.keys():
            ratio = evaluator.ratios(check).ratio
            as_plane_wave |= ~np.isnan(ratio) & ~is_near_field(rows.low_hz, rows.fact("distance"))
    for fact, unread in unread_measurements(rules, rows, rules.checks.values(), MEASURED).items():
        if fact in MEASURED_WAVES:
            yield RowWarning(
                unread & as_plane_wave,
                f"The {fact} of ",
                f" has no limit of its own in {rules.id}, so it counts as a plane wave "
                "wherever that is higher than the calculated value.",
            )
            unread = unread & ~as_plane_wave
        unused = f" is not used by any check of {rules.id}."
        yield RowWarning(unread & ~overruled, f"The {fact} of ", unused)
