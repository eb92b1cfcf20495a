"""What an exhibit says of each exposure condition, as data that every form of it can use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rfrules.assessment.assess import assess_device
from rfrules.device.model import Device, ExposureCondition
from rfrules.exhibit.claimed_routes import ClaimedRoutes, argued_alike
from rfrules.exhibit.sections.separation_distance import (
    MinimumDistances,
    least_distances,
    passing_from,
)
from rfrules.solve.results import SolvedValue


@dataclass(frozen=True)
class ConditionPart:
    """One condition under one rule set, assessed as a device of its own."""

    condition: ExposureCondition | None
    """None for a device that has no conditions, of which this is the whole."""
    argument: ClaimedRoutes

    @cached_property
    def distances(self) -> MinimumDistances:
        result = self.argument.result
        return least_distances(result.device, result)

    @cached_property
    def minimum_distance(self) -> SolvedValue | None:
        """The passing distance alone, which takes half the time to solve."""
        return passing_from(self.argument.result)

    def titled(self, title: str) -> str:
        return f"{title}: {self.condition.label}" if self.condition else title


def condition_parts(device: Device, whole: ClaimedRoutes) -> Sequence[ConditionPart]:
    result = whole.result
    if not device.conditions:
        return [ConditionPart(None, whole)]
    parts = []
    for condition, own in device.split():
        assessed = assess_device(own, result.rules, require_evidence=result.require_evidence)
        argument = argued_alike(whole, assessed)
        parts.append(ConditionPart(condition, argument))
    return parts
