"""What a verdict rests on: the deciding routes and the unconfirmed figures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from rfrules.assessment.results import GroupResult, RouteResult, TransmitterResult, UnconfirmedItem
from rfrules.evaluator.outcomes import RouteStatus, Verdict
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import Pick, RouteKind


def find_deciding_routes(
    verdict: Verdict, routes: Sequence[RouteResult]
) -> tuple[RouteResult, ...]:
    """The routes that the verdict needs, the deciding one first."""
    met = [route_result for route_result in routes if route_result.status is RouteStatus.MET]
    required_limits = [
        route_result
        for route_result in routes
        if route_result.route.kind is RouteKind.LIMIT
        and route_result.status is not RouteStatus.NOT_APPLICABLE
    ]
    if verdict is Verdict.EXCEEDS:
        breaches = [duty for duty in required_limits if duty.status is RouteStatus.NOT_MET]
        return (
            min(
                breaches,
                key=lambda route_result: (
                    route_result.evidence.evidence_rank,
                    _margin(route_result),
                ),
            ),
        )
    alternatives = [
        [route_result for route_result in met if route_result.route.answers_for(duty.route)]
        for duty in required_limits
    ]
    if verdict is Verdict.EVALUATION_REQUIRED:
        unmet = [
            duty
            for duty, route_results in zip(required_limits, alternatives, strict=True)
            if not route_results
        ]
        unmet = unmet or [e for e in routes if e.status is not RouteStatus.NOT_APPLICABLE]
        return tuple(
            sorted(
                unmet, key=lambda route_result: route_result.status is not RouteStatus.NEEDS_INPUT
            )
        )
    wanted = RouteKind.EXEMPTION if verdict is Verdict.EXEMPT else RouteKind.LIMIT
    if verdict is Verdict.EXEMPT:
        alternatives.append(
            [route_result for route_result in met if route_result.route.kind is wanted]
        )

    def preference(route_result: RouteResult) -> tuple[int, bool, float]:
        return (
            route_result.evidence.evidence_rank,
            route_result.route.kind is not wanted,
            -_margin(route_result),
        )

    best = {
        way.route.name: way
        for way in (min(route_results, key=preference) for route_results in alternatives or [met])
    }

    def lead(route_result: RouteResult) -> tuple[bool, float]:
        return verdict is Verdict.EXEMPT and route_result.route.kind is not wanted, _margin(
            route_result
        )

    return tuple(sorted(best.values(), key=lead))


def find_unconfirmed(
    groups: Iterable[GroupResult], transmitters: Iterable[TransmitterResult]
) -> tuple[UnconfirmedItem, ...]:
    by_row = {mode_result.transmitter.position: mode_result for mode_result in transmitters}
    figures: list[UnconfirmedItem] = []
    for group in groups:
        routes: Iterable[RouteResult] = group.deciding_routes
        if group.verdict is Verdict.EVALUATION_REQUIRED:
            passed = (RouteStatus.MET, RouteStatus.NOT_APPLICABLE)
            routes = [
                route_result
                for route_result in group.routes.values()
                if route_result.status not in passed
            ]
        for deciding in routes:
            if deciding.evidence is Evidence.UNCONFIRMED:
                fallback = UnconfirmedItem(
                    f"the route '{deciding.route.label}'", deciding.route.cite
                )
                figures += list(_unconfirmed_in(deciding, by_row)) or [fallback]
    return tuple(dict.fromkeys(figures))


def _unconfirmed_in(
    route_result: RouteResult, by_row: dict[int, TransmitterResult]
) -> Iterator[UnconfirmedItem]:
    if route_result.route.evidence is Evidence.UNCONFIRMED:
        yield UnconfirmedItem(f"the route '{route_result.route.label}'", route_result.route.cite)
    for term in route_result.modes:
        results = [term.result]
        if route_result.route.pick is Pick.HIGHEST:
            results += [
                by_row[term.transmitter.position].checks[name] for name in route_result.route.use
            ]
        for result in results:
            if result.evidence is not Evidence.UNCONFIRMED:
                continue
            if result.check.evidence is Evidence.UNCONFIRMED:
                yield UnconfirmedItem(f"the check '{result.check.label}'", result.check.cite)
            for step in result.steps:
                if step.evidence is Evidence.UNCONFIRMED:
                    where = f" for {step.row.text}" if step.row else ""
                    yield UnconfirmedItem(f"{step.name}{where}", step.cite or "")


def _margin(route_result: RouteResult) -> float:
    return math.inf if route_result.margin_db is None else route_result.margin_db
