"""Find the radios that keep a group's verdict open, although the others pass without them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

from rfrules.assessment.results import GroupResult, RouteResult
from rfrules.device.model import Combination, Device
from rfrules.evaluator.outcomes import Verdict
from rfrules.evaluator.public import evaluator_input, judge
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet


@dataclass(frozen=True)
class Blockage:
    route: RouteResult
    """The route that comes nearest to covering the whole group."""
    blocking: Combination
    others: Combination


def find_blockages(
    device: Device, rules: RuleSet, groups: Sequence[GroupResult], require_evidence: Evidence | None
) -> dict[Combination, Blockage]:
    """`device` is as sold where the rules hold, and `groups` are its results."""
    suspects = {
        group.combination: suspect
        for group in groups
        if group.verdict is Verdict.EVALUATION_REQUIRED and (suspect := _suspect(device, group))
    }
    if not suspects:
        return {}
    others = device.with_combinations([suspect.others for suspect in suspects.values()])
    layout = evaluator_input([others], rules)
    judged = judge(rules, layout.rows, layout.groups, require_evidence=require_evidence)
    return {
        combination: suspect
        for (combination, suspect), code in zip(suspects.items(), judged.group_verdict, strict=True)
        if list(Verdict)[code].passes
    }


def _suspect(device: Device, group: GroupResult) -> Blockage | None:
    whole, candidates = group.combination, []
    for route in group.alternatives(group.deciding_routes):
        uncovered = {need.position for need in route.needs}
        if not route.status.open or None in uncovered:
            continue
        blocks = [
            any(device.transmitters[index].position in uncovered for index in rows)
            for rows in whole.rows
        ]
        if any(blocks) and not all(blocks):
            rest = [not blocked for blocked in blocks]
            candidates.append(Blockage(route, _part(whole, blocks), _part(whole, rest)))

    def distance_from_a_verdict(candidate: Blockage) -> tuple[int, bool, float]:
        closable = any(need.gap.missing for need in candidate.route.needs)
        return len(candidate.blocking.members), not closable, candidate.route.total or 0.0

    return min(candidates, key=distance_from_a_verdict, default=None)


def _part(whole: Combination, kept: Sequence[bool]) -> Combination:
    members, rows = tuple(compress(whole.members, kept)), tuple(compress(whole.rows, kept))
    return replace(whole, members=members, rows=rows)
