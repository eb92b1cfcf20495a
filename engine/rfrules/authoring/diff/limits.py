"""Two limits compared as numbers: the ranges of frequency in which the second is stricter."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from typing import Any

import numpy as np

from rfrules.arrays import Floats
from rfrules.formatting import digits_apart, show
from rfrules.limit_curves.limit import SAME, Levels, Limit, fixed_edges_hz, sample
from rfrules.units import Unit

_NARROWINGS, _TRIALS = 4, 513


class Relation(StrEnum):
    """Of the second limit to the first. A lower limit or threshold is the stricter."""

    SAME = "same"
    STRICTER = "stricter"
    LOOSER = "looser"
    ADDED = "added"
    REMOVED = "removed"
    OPEN = "not_compared"
    """One of them rests on an option or a fact that was not given, or is not above zero."""


@dataclass(frozen=True)
class Widest:
    """Where in a range the two limits lie furthest apart, and both of them in SI units."""

    frequency_hz: float
    first: float
    second: float

    @property
    def spread(self) -> float:
        return round(abs(math.log(self.second / self.first)), 9)

    def to_dict(self, unit: Unit) -> dict[str, Any]:
        return {
            "frequency_mhz": _mhz(self.frequency_hz),
            "from": unit.from_si(self.first),
            "to": unit.from_si(self.second),
        }


@dataclass(frozen=True)
class Range:
    low_hz: float
    high_hz: float
    relation: Relation
    least_factor: float | None = None
    greatest_factor: float | None = None
    """The second limit over the first."""
    measured: tuple[bool, bool] = (False, False)
    """For each, whether only a measurement counts, where that tells them apart."""
    widest: Widest | None = None

    @property
    def differs(self) -> bool:
        return self.relation not in (Relation.SAME, Relation.OPEN) or any(self.measured)

    @property
    def amount(self) -> str:
        if self.relation is Relation.SAME or not (self.least_factor and self.greatest_factor):
            return ""
        ends = (self.least_factor, self.greatest_factor)
        digits = min(digits_apart(end, 1) if abs(end - 1) > SAME else 12 for end in ends)
        return "× " + " to ".join(dict.fromkeys(show(end, digits) for end in ends))

    def to_dict(self, unit: Unit) -> dict[str, Any]:
        sides = [side for side, only in zip(("from", "to"), self.measured, strict=True) if only]
        return {
            "low_mhz": _mhz(self.low_hz),
            "high_mhz": _mhz(self.high_hz),
            "relation": self.relation.value,
            "least_factor": self.least_factor,
            "greatest_factor": self.greatest_factor,
            "widest": self.widest and self.widest.to_dict(unit),
            "measured_only": sides[0] if sides else None,
            "text": f"{self.relation.replace('_', ' ')} {self.amount}".strip(),
        }


def compare_limits(
    first: Limit | None, second: Limit | None, span: tuple[float, float]
) -> tuple[Range, ...]:
    """In rising order, leaving out where neither sets a limit."""
    pair = _Pair(first, second)
    limits = [limit for limit in (first, second) if limit]
    samples = sample(limits, *span)
    compared = pair.at(samples.frequency_hz, samples.within_hz)
    ranges: list[Range] = []
    for piece in range(samples.piece[-1] + 1):
        index = np.flatnonzero(samples.piece == piece)
        ranges += pair.across([compared[i] for i in index], samples.within_hz[index[0]])
    # `<` for `<=` moves no range, but changes the limit at one frequency.
    edges = np.unique(
        [float(f"{hz:.13g}") for limit in limits for hz in fixed_edges_hz(limit.rules)]
    )
    for point in pair.at(edges, edges) if len(edges) else ():
        if point and point.differs:
            low, high = point.low_hz * (1 - SAME), point.low_hz * (1 + SAME)
            beside = [r for r in ranges if r.low_hz <= high and r.high_hz >= low]
            if not any(r.differs for r in beside):
                ranges = [part for r in ranges for part in _cut(r, point.low_hz)] + [point]
    return tuple(_joined(sorted(ranges, key=lambda r: (r.low_hz, r.high_hz))))


@dataclass(frozen=True)
class _Pair:
    first: Limit | None
    second: Limit | None

    def at(self, frequency_hz: Floats, within_hz: Floats) -> list[Range | None]:
        """A range of no width for each frequency, or None where neither sets a limit."""
        none, no = np.full(len(frequency_hz), math.nan), np.zeros(len(frequency_hz), bool)
        one, other = (
            limit.at(frequency_hz, within_hz) if limit else Levels(none, no, no, no.astype("u1"))
            for limit in (self.first, self.second)
        )
        return [_point(float(hz), one, other, i) for i, hz in enumerate(frequency_hz)]

    def across(self, points: list[Range | None], within_hz: float) -> Iterator[Range]:
        """The ranges of one piece, in which the limits are smooth but may cross."""
        for left, right in pairwise(points):
            if left is None or right is None:
                continue
            if {left.relation, right.relation} == {Relation.STRICTER, Relation.LOOSER}:
                hz = self._crossing(left, right, within_hz)
                crossing = Range(hz, hz, Relation.SAME, 1.0, 1.0)
                yield _union(left, crossing, left)
                yield _union(crossing, right, right)
            else:
                yield _union(left, right, right if left.relation is Relation.SAME else left)

    def _crossing(self, left: Range, right: Range, within_hz: float) -> float:
        low, high = left.low_hz, right.low_hz
        for _ in range(_NARROWINGS):
            tried = np.geomspace(low, high, _TRIALS)
            limits = (limit for limit in (self.first, self.second) if limit)
            one, other = (x.at(tried, np.full(len(tried), within_hz)).value for x in limits)
            turn = max(int(np.argmax((other < one) != (left.relation is Relation.STRICTER))), 1)
            low, high = float(tried[turn - 1]), float(tried[turn])
        return high


def _point(hz: float, one: Levels, other: Levels, at: int) -> Range | None:
    before, after = float(one.value[at]), float(other.value[at])
    if any(side.lacks[at] for side in (one, other)):
        return Range(hz, hz, Relation.OPEN)
    only = bool(one.measured[at]), bool(other.measured[at])
    measured = (False, False) if all(only) else only
    if math.isnan(before) or math.isnan(after):
        if math.isnan(before) and math.isnan(after):
            return None
        relation = Relation.ADDED if math.isnan(before) else Relation.REMOVED
        return Range(hz, hz, relation, measured=measured)
    factor = 1.0 if abs(after / before - 1) <= SAME else after / before
    relation = Relation.STRICTER if factor < 1 else Relation.LOOSER if factor > 1 else Relation.SAME
    widest = None if factor == 1 else Widest(hz, before, after)
    return Range(hz, hz, relation, factor, factor, measured, widest)


def _union(left: Range, right: Range, like: Range) -> Range:
    if like.least_factor is None:
        return replace(like, low_hz=left.low_hz, high_hz=right.high_hz)
    ends = [f for r in (left, right) for f in (r.least_factor, r.greatest_factor) if f is not None]
    places = (side.widest for side in (left, right) if side.widest)
    return replace(
        like,
        low_hz=left.low_hz,
        high_hz=right.high_hz,
        least_factor=min(ends, default=None),
        greatest_factor=max(ends, default=None),
        widest=max(places, key=lambda place: place.spread, default=None),
    )


def _mhz(hz: float) -> float:
    return float(f"{hz / 1e6:.11g}")


def _cut(whole: Range, hz: float) -> list[Range]:
    if whole.low_hz * (1 + SAME) < hz < whole.high_hz * (1 - SAME):
        return [replace(whole, high_hz=hz), replace(whole, low_hz=hz)]
    return [whole]


def _joined(ranges: list[Range]) -> list[Range]:
    joined: list[Range] = []
    for span in ranges:
        last = joined[-1] if joined else None
        alike = last and (last.relation, last.measured) == (span.relation, span.measured)
        if last and alike and span.low_hz <= last.high_hz * (1 + SAME):
            joined[-1] = _union(last, span, span)
        else:
            joined.append(span)
    return joined
