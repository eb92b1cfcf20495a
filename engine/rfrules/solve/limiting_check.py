"""Find the check that limits a solved value, and the evidence behind it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rfrules.assessment.assess import assess_device
from rfrules.assessment.deciding_routes import find_unconfirmed
from rfrules.assessment.results import UnconfirmedItem
from rfrules.evaluator.outcomes import RouteStatus, Verdict
from rfrules.evaluator.public import (
    NEAR_FIELD,
    NONE,
    Ratios,
    SymbolValues,
    Totals,
    has,
    values_of_groups,
)
from rfrules.formatting import show
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RouteKind
from rfrules.solve.no_solution import Obstacles
from rfrules.solve.results import BoundStatus, LimitingCheck, SolvedValue
from rfrules.solve.search import Crossing, ends
from rfrules.solve.trials import Trials, Variable

_KINDS = list(RouteKind)


class CrossingResults:
    """Both sides of each crossing, judged once more. Case `n` is trials `2n` and `2n + 1`."""

    def __init__(
        self, trials: Trials, cases: Sequence[Sequence[int]], crossings: Sequence[Crossing]
    ) -> None:
        self._trials, self._cases, self._crossings = trials, cases, crossings
        sides = np.array(
            [(crossing.passing, crossing.failing) for crossing in crossings], np.float64
        )
        values = np.where(np.isnan(sides), ends(trials.variable), sides).reshape(-1, 1)
        rows = np.repeat(np.array(cases, np.intp), 2, axis=0)
        self._judged = trials.judge(rows, np.broadcast_to(values, rows.shape))
        self._judgement, self._obstacles = self._judged.judgement, Obstacles(self._judged)

    def bound(self, case: int) -> SolvedValue:
        crossing, variable = self._crossings[case], self._trials.variable
        blank = SolvedValue(variable, BoundStatus.NO_PASS, self._trials.rules)
        if crossing.number is None:
            reason = self._obstacles.reason(2 * case, self._cases[case], crossing.stray)
            return replace(blank, reason=reason)
        evidence_rank = self._judgement.evidence_rank[2 * case]
        if self._judgement.verdict[2 * case + 1] == Verdict.EXCEEDS.code:
            evidence_rank = max(evidence_rank, self._judgement.evidence_rank[2 * case + 1])
        blank = replace(blank, evidence=list(Evidence)[evidence_rank])
        if crossing.failing is None and variable is not Variable.DISTANCE:
            reason = f"every {variable} up to {show(crossing.number)} {variable.unit} passes"
            return replace(blank, status=BoundStatus.UNBOUNDED, reason=reason)
        known = crossing.failing and not self._judgement.fault[2 * case + 1]
        cause = self._cause(case) if known else None
        return replace(blank, status=BoundStatus.FOUND, value=crossing.number, cause=cause)

    def _cause(self, case: int) -> LimitingCheck:
        judged, verdicts = self._judged, self._judgement.group_verdict
        pairs = zip(judged.groups_of(2 * case), judged.groups_of(2 * case + 1), strict=True)
        good, bad = max(pairs, key=lambda pair: verdicts[pair[1]])

        def rank(totals: Totals) -> tuple[bool, bool, bool, int]:
            before, after = (list(RouteStatus)[totals.status[group]] for group in (good, bad))
            breach = totals.route.kind is RouteKind.LIMIT and after is RouteStatus.NOT_MET
            lost = before is RouteStatus.MET and after is not RouteStatus.MET
            return not breach, not lost, before is after, _KINDS.index(totals.route.kind)

        totals = min(self._judgement.routes.values(), key=rank)
        terms, own = totals.terms, set(self._cases[case])
        rows = [
            (before, after)
            for before, after in zip(judged.members(good), judged.members(bad), strict=True)
            if judged.source[before] in own
        ]
        reached = totals.status[bad] == RouteStatus.NOT_MET.code
        if not reached:
            rows = [(a, b) for a, b in rows if terms.coverage[a] != terms.coverage[b]] or rows
        side = int(reached)
        pair = max(rows, key=lambda pair: np.fmax(terms.ratio[pair[side]], -1))
        ratios = None
        if not math.isnan(terms.ratio[pair[side]]):
            ratios = terms.checks[terms.picked[pair[side]]]
        edge = None
        if not reached:
            edge = self._edge(totals, bad, ratios, pair[1])
        elif totals.status[good] == RouteStatus.NOT_APPLICABLE.code:
            edge = "it begins to apply"
        elif not math.isclose(totals.total[good], totals.total[bad], rel_tol=1e-6):
            edge = "its total jumps past the bound"
        return LimitingCheck(
            totals.route,
            self._trials.device.groups[good - judged.groups_of(2 * case)[0]],
            ratios.check if ratios else None,
            judged.transmitter(pair[side]),
            edge,
        )

    def _edge(self, totals: Totals, group: int, ratios: Ratios | None, row: int) -> str:
        """What keeps the route from being met in this group, though its total is within bounds."""
        status = list(RouteStatus)[totals.status[group]]
        if status is RouteStatus.SET_ASIDE:
            return f"its evidence is {list(Evidence)[totals.evidence_rank[group]]}"
        judgement = self._judgement
        of_groups = values_of_groups(self._trials.rules, judgement.evaluator.rows, judgement.groups)
        for condition in totals.route.when:
            if has(of_groups.test([condition]), NONE)[group]:
                return f"'{condition.text}' does not hold"
        if ratios is None:
            return f"its status is '{status.words}'"
        rows, check = self._judgement.evaluator.rows, ratios.check
        gap_hz = np.fmax(ratios.worst.gap_hz[ratios.search_index[[row]]], rows.low_hz[row])
        values = SymbolValues(self._trials.rules, rows, np.array([row]), gap_hz)
        for condition in (*ratios.scope, *check.when):
            if has(values.test([condition]), NONE)[0]:
                return f"'{condition.text}' does not hold"
        flags = values.flags(check.quantity, check.limit)
        if has(flags, NEAR_FIELD)[0]:
            return "the far-field formula does not hold inside λ/2π"
        return (
            "its limit has no value" if has(flags, NONE)[0] else f"its status is '{status.words}'"
        )


def unconfirmed_figures(trials: Trials, values: Mapping[int, float]) -> tuple[UnconfirmedItem, ...]:
    """What is unconfirmed in the routes that are met with these rows at these values."""
    result = assess_device(trials.device_at(values), trials.rules, reasons=False)
    groups = [
        replace(
            group,
            deciding_routes=tuple(e for e in group.routes.values() if e.status is RouteStatus.MET),
        )
        for group in result.groups
    ]
    return result.unconfirmed or find_unconfirmed(groups, result.transmitters)
