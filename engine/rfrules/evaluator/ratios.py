"""Each transmitter's ratio under a check, and its term under a route."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rfrules.arrays import Codes, Distinct, Floats, Indices, Mask, choose, constant
from rfrules.evaluator.columns import TransmitterColumns
from rfrules.evaluator.outcomes import CheckStatus, RouteStatus
from rfrules.evaluator.symbol_values import SymbolValues
from rfrules.evaluator.worst_frequency.band_segments import KnownValues
from rfrules.evaluator.worst_frequency.search import BandSearch, WorstCase
from rfrules.evaluator.worst_frequency.shared_search import (
    group_by_band_and_distance,
    is_shared,
    search_individually,
)
from rfrules.ruleset.conditions import Condition
from rfrules.ruleset.model import Check, Pick, Route, RuleSet


@dataclass(frozen=True, eq=False)
class Ratios:
    """One check for every row. `search_index` gives each row's place in `worst`."""

    rows: TransmitterColumns
    check: Check
    scope: tuple[Condition, ...]
    worst: WorstCase
    search_index: Indices
    ratio: Floats
    """NaN where the check gave none."""
    faulty_rows: Indices

    @cached_property
    def whole_ratio(self) -> Floats:
        """The ratio only where the check holds over the whole band."""
        partial = self.worst.status == CheckStatus.PARTIAL.code
        if not partial.any():
            return self.ratio
        return self.ratio * np.where(partial, math.nan, 1.0).take(self.search_index)

    @cached_property
    def evidence_rank(self) -> Codes:
        return self.worst.evidence_rank.take(self.search_index)

    @cached_property
    def lacks(self) -> Mask:
        by_site = self.worst.lacks
        return (
            by_site.take(self.search_index)
            if by_site.any()
            else constant(False, len(self.search_index), bool)
        )

    @cached_property
    def answers(self) -> bool:
        return bool((self.worst.status <= CheckStatus.PARTIAL.code).any())


@dataclass(frozen=True, eq=False)
class Terms:
    """One route for every row."""

    checks: tuple[Ratios, ...]
    """Those that the route uses, and then any whose measured ratio raised a term."""
    ratio: Floats
    picked: Codes
    """The position in `checks` of the one that gave the ratio."""
    coverage: Codes
    """As a `RouteStatus`: out of scope, covered, not covered, or lacking a fact."""
    evidence_rank: Codes


class Evaluator:
    """One rule set applied to rows. Each check is searched once, however many routes use it."""

    def __init__(self, rules: RuleSet, rows: TransmitterColumns) -> None:
        self.rules, self.rows = rules, rows
        self._searches = group_by_band_and_distance(rows)
        self._steady = SymbolValues(rules, rows, None, rows.low_hz)
        self._known = KnownValues()
        self._ratios: dict[tuple[str, tuple[Condition, ...]], Ratios] = {}
        self._coverage: dict[tuple[tuple[str, ...], tuple[Condition, ...]], Codes] = {}

    def ratios(self, check: Check, scope: tuple[Condition, ...] = ()) -> Ratios:
        if (check.name, scope) not in self._ratios:
            self._search([check], scope)
        return self._ratios[check.name, scope]

    def terms(self, route: Route) -> Terms:
        checks = [self.rules.checks[name] for name in route.use]
        all_hold = route.pick is Pick.HIGHEST or route.scope
        if all_hold and (route.use, route.scope) not in self._coverage:
            self._search(checks, route.scope)
        ratios_list = tuple(self.ratios(check, route.scope) for check in checks)
        ratio, picked, evidence_rank = _pick(route.pick, ratios_list, len(self.rows))
        if route.pick is Pick.HIGHEST:
            return Terms(
                ratios_list, ratio, picked, self._coverage[route.use, route.scope], evidence_rank
            )
        lacks = np.zeros(len(self.rows), bool)
        for ratios in ratios_list:
            lacks |= ratios.lacks
        gap = choose(lacks, RouteStatus.NEEDS_INPUT.code, RouteStatus.NOT_COVERED.code)
        if not route.scope:
            coverage = choose(np.isnan(ratio), gap, RouteStatus.MET.code)
        else:
            joint, outside = self._coverage[route.use, route.scope], RouteStatus.NOT_APPLICABLE.code
            coverage = choose(np.isnan(ratio), np.maximum(gap, joint), RouteStatus.MET.code)
            coverage = choose(joint == outside, outside, coverage)
        return Terms(ratios_list, ratio, picked, coverage, evidence_rank)

    def _search(self, checks: Sequence[Check], scope: tuple[Condition, ...]) -> None:
        shared = {check: is_shared(self.rules, check, scope) for check in checks}
        searches = self._searches
        if not all(shared.values()):
            own = (check for check in checks if not shared[check])
            searches = search_individually(self.rules, self.rows, searches, own, scope)
        search = BandSearch(self.rules, self.rows, searches.first_row, checks, scope, self._known)
        use = tuple(check.name for check in checks)
        self._coverage[use, scope] = search.coverage().take(searches.of_row)
        for check in checks:
            if (check.name, scope) not in self._ratios:
                worst = search.worst(check, shared=shared[check])
                self._ratios[check.name, scope] = self._for_rows(
                    check, scope, worst, searches, shared[check]
                )

    def _for_rows(
        self,
        check: Check,
        scope: tuple[Condition, ...],
        worst: WorstCase,
        searches: Distinct,
        shared: bool,
    ) -> Ratios:
        search_index, answers = searches.of_row, worst.status <= CheckStatus.PARTIAL.code
        if not answers.any():
            return Ratios(
                self.rows,
                check,
                scope,
                worst,
                search_index,
                constant(math.nan, len(search_index)),
                search_index[:0],
            )
        quantity = self._steady.si(check.quantity) if shared else worst.quantity.take(search_index)
        with np.errstate(all="ignore"):
            ratio = quantity / np.where(worst.fault, math.nan, worst.limit).take(search_index)
            faulty: Mask = answers.take(search_index) & ~((ratio >= 0) & (ratio < 1e30))
            if check.exponent != 1:
                ratio **= check.exponent
        faulty_rows = np.flatnonzero(faulty)
        ratio[faulty_rows] = math.nan
        return Ratios(self.rows, check, scope, worst, search_index, ratio, faulty_rows)


def _pick(pick: Pick, checks: Sequence[Ratios], count: int) -> tuple[Floats, Codes, Codes]:
    ratio, nothing = constant(math.nan, count), constant(0, count, np.uint8)
    picked, evidence_rank = nothing, nothing
    started = False
    for position, check in enumerate(checks):
        if not check.answers:
            continue
        offer = check.ratio if pick is Pick.HIGHEST else check.whole_ratio
        takes = ~np.isnan(offer)
        if not started:
            ratio = offer
        elif pick is Pick.FIRST:
            takes &= np.isnan(ratio)
            ratio = np.where(takes, offer, ratio)
        else:
            best = np.fmax(ratio, offer) if pick is Pick.HIGHEST else np.fmin(ratio, offer)
            takes &= best != ratio
            ratio = best
        picked = choose(takes, position, picked)
        if pick is Pick.HIGHEST:
            evidence_rank = np.maximum(evidence_rank, check.evidence_rank)
        else:
            evidence_rank = choose(takes, check.evidence_rank, evidence_rank)
        started = True
    return ratio, picked, evidence_rank
