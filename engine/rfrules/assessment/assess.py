"""One device under one rule set."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from rfrules.assessment.blocking_radios import find_blockages
from rfrules.assessment.build_result import ResultBuilder
from rfrules.assessment.deciding_routes import find_deciding_routes, find_unconfirmed
from rfrules.assessment.missing_inputs import find_needs
from rfrules.assessment.results import GroupResult, Result, TransmitterResult
from rfrules.device.model import Device
from rfrules.evaluator.outcomes import RouteStatus, Verdict
from rfrules.evaluator.public import (
    EvaluatorInput,
    Judgement,
    evaluator_input,
    judge,
    option_text,
    row_warnings,
    unused_option_warnings,
    worded,
)
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet


def assess_device(
    device: Device,
    rules: RuleSet,
    *,
    require_evidence: Evidence | None = None,
    other_options: Collection[str] = (),
    reasons: bool = True,
) -> Result:
    """The result, from these two alone. `other_options` are those of rule sets run beside it.

    Without `reasons`, what did not apply is not explained, which halves the time.
    """
    layout = evaluator_input([device], rules)
    device_in_market = layout.devices[0]
    judgement = judge(rules, layout.rows, layout.groups, require_evidence=require_evidence)
    details = ResultBuilder(judgement, device_in_market.transmitters, reasons=reasons)
    groups = group_results(judgement, details, device_in_market)
    transmitters = tuple(map(details.transmitter, range(len(device_in_market.transmitters))))
    verdict, evidence = (
        list(Verdict)[judgement.verdict[0]],
        list(Evidence)[judgement.evidence_rank[0]],
    )
    blockages = find_blockages(device_in_market, rules, groups, require_evidence)
    needed = [group for group in groups if verdict.passes or group.verdict is verdict]
    return Result(
        rules=rules,
        device=device,
        verdict=verdict,
        evidence=evidence,
        options=_device_options(rules, layout),
        groups=tuple(groups),
        transmitters=transmitters,
        left_out=tuple(r for r in device.transmitters if not rules.header.covers_market(r.markets)),
        warnings=(
            *device_in_market.warnings,
            *edition_warnings(rules),
            *unused_option_warnings(rules, device_in_market, other_options),
            *_warnings(rules, groups, transmitters),
            *worded(row_warnings(judgement), device_in_market.transmitters),
        ),
        needs=find_needs(groups, transmitters, blockages),
        unconfirmed=find_unconfirmed(needed, transmitters)
        if evidence is Evidence.UNCONFIRMED
        else (),
        require_evidence=require_evidence,
    )


def _device_options(rules: RuleSet, layout: EvaluatorInput) -> dict[str, str | None]:
    """The value that all rows share, as when a table gives it in a column, or else the device's."""
    texts = {}
    for name, option in rules.options.items():
        shared = {option_text(option, value) for value in layout.rows.options[name]}
        device = option_text(option, layout.groups.options[name][0])
        texts[name] = shared.pop() if len(shared) == 1 else device
    return texts


def group_results(
    judgement: Judgement,
    details: ResultBuilder,
    device_in_market: Device,
    first_row: int = 0,
    first_group: int = 0,
) -> list[GroupResult]:
    """The groups of a device, whose rows and groups start there in the judgement's arrays."""
    groups = []
    for number, combination in enumerate(device_in_market.combinations, first_group):
        members = [[first_row + index for index in modes] for modes in combination.rows]
        routes = {
            n: details.route(totals, number, members) for n, totals in judgement.routes.items()
        }
        verdict = list(Verdict)[judgement.group_verdict[number]]
        evidence = list(Evidence)[judgement.group_evidence_rank[number]]
        deciding_routes = find_deciding_routes(verdict, list(routes.values()))
        groups.append(GroupResult(combination, verdict, evidence, routes, deciding_routes))
    return groups


def edition_warnings(rules: RuleSet) -> Iterator[str]:
    header = rules.header
    if rules.out_of_force:
        warning = f"{rules.id} is not in force on {rules.as_of}: it runs {header.period}."
        yield f"{warning} {header.in_force_note or ''}".strip()
    yield from rules.confirmation_warnings


def _warnings(
    rules: RuleSet, groups: Sequence[GroupResult], transmitters: Sequence[TransmitterResult]
) -> Iterator[str]:
    if not transmitters:
        yield f"Every transmitter is kept to other markets, so {rules.id} has nothing to judge."
    for group in groups:
        if group.combination.implied:
            yield (
                f"No simultaneous group names {group.combination.label}, so it is assessed as "
                "transmitting alone."
            )
        if group.condition and transmitters and not group.radios:
            yield (
                f"Every transmitter in the condition '{group.condition}' is kept to other markets, "
                f"so {rules.id} has nothing to judge there."
            )
    routes = (route_result for group in groups for route_result in group.routes.values())
    yield from dict.fromkeys(
        f"The route '{route_result.route.name}' is met, but set aside: "
        f"its evidence is {route_result.evidence}."
        for route_result in routes
        if route_result.status is RouteStatus.SET_ASIDE
    )
