"""All that an exhibit may state, worked out once. Each form chooses from it and words it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rfrules.assessment.results import Result
from rfrules.device.model import Device
from rfrules.errors import gather
from rfrules.evaluator.outcomes import Verdict
from rfrules.exhibit.claimed_routes import ClaimedRoutes, choose_routes
from rfrules.exhibit.conditions import ConditionPart, condition_parts
from rfrules.exhibit.model import ExhibitOptions
from rfrules.exhibit.outline import SECTIONS_OF, Section
from rfrules.exhibit.sections.antenna_gain import MarketGains, greatest_gains
from rfrules.exhibit.sections.separation_distance import MinimumDistances, strictest_minimum
from rfrules.ruleset.model import RuleSet


@dataclass(frozen=True)
class Market:
    """The device under one rule set."""

    argument: ClaimedRoutes
    parts: Sequence[ConditionPart]

    @property
    def result(self) -> Result:
        return self.argument.result

    @property
    def rules(self) -> RuleSet:
        return self.result.rules

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.rules.header.region, self.rules.filed_name)))

    @property
    def distances(self) -> MinimumDistances:
        return strictest_minimum([part.distances for part in self.parts])


@dataclass(frozen=True)
class Content:
    device: Device
    markets: tuple[Market, ...]
    gains: Sequence[MarketGains]
    choices: ExhibitOptions

    @property
    def results(self) -> list[Result]:
        return [market.result for market in self.markets]

    @property
    def verdict(self) -> Verdict:
        """The worst under any rule set."""
        return Verdict.worst(result.verdict for result in self.results)

    def shows(self, section: Section) -> bool:
        """Whether the form has it, and the user has not left it out."""
        is_annex = section in (Section.MANUAL, Section.COVER_SHEET)
        if is_annex and not self.verdict.passes:
            return False
        return section in SECTIONS_OF[self.choices.form] and section not in self.choices.omit


def gather_content(device: Device, results: Sequence[Result], choices: ExhibitOptions) -> Content:
    arguments, gains = gather(
        lambda: choose_routes(results, choices.routes),
        lambda: greatest_gains(device, results, choices),
    )
    markets = tuple(Market(argument, condition_parts(device, argument)) for argument in arguments)
    return Content(device, markets, gains, choices)
