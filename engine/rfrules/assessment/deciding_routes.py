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
    met = [each for each in routes if each.status is RouteStatus.MET]
    required_limits = [
        each
        for each in routes
        if each.route.kind is RouteKind.LIMIT and each.status is not RouteStatus.NOT_APPLICABLE
    ]
    if verdict is Verdict.EXCEEDS:
        breaches = [duty for duty in required_limits if duty.status is RouteStatus.NOT_MET]
        return (min(breaches, key=lambda each: (each.evidence.evidence_rank, _margin(each))),)
    alternatives = [
        [each for each in met if each.route.answers_for(duty.route)] for duty in required_limits
    ]
    if verdict is Verdict.EVALUATION_REQUIRED:
        unmet = [
            duty for duty, found in zip(required_limits, alternatives, strict=True) if not found
        ]
        unmet = unmet or [e for e in routes if e.status is not RouteStatus.NOT_APPLICABLE]
        return tuple(sorted(unmet, key=lambda each: each.status is not RouteStatus.NEEDS_INPUT))
    wanted = RouteKind.EXEMPTION if verdict is Verdict.EXEMPT else RouteKind.LIMIT
    if verdict is Verdict.EXEMPT:
        alternatives.append([each for each in met if each.route.kind is wanted])

    def preference(each: RouteResult) -> tuple[int, bool, float]:
        return each.evidence.evidence_rank, each.route.kind is not wanted, -_margin(each)

    best = {
        way.route.name: way
        for way in (min(found, key=preference) for found in alternatives or [met])
    }

    def lead(each: RouteResult) -> tuple[bool, float]:
        return verdict is Verdict.EXEMPT and each.route.kind is not wanted, _margin(each)

    return tuple(sorted(best.values(), key=lead))


def find_unconfirmed(
    groups: Iterable[GroupResult], transmitters: Iterable[TransmitterResult]
) -> tuple[UnconfirmedItem, ...]:
    by_row = {each.transmitter.position: each for each in transmitters}
    figures: list[UnconfirmedItem] = []
    for group in groups:
        routes: Iterable[RouteResult] = group.deciding_routes
        if group.verdict is Verdict.EVALUATION_REQUIRED:
            passed = (RouteStatus.MET, RouteStatus.NOT_APPLICABLE)
            routes = [each for each in group.routes.values() if each.status not in passed]
        for each in routes:
            if each.evidence is Evidence.UNCONFIRMED:
                fallback = UnconfirmedItem(f"the route '{each.route.label}'", each.route.cite)
                figures += list(_unconfirmed_in(each, by_row)) or [fallback]
    return tuple(dict.fromkeys(figures))


def _unconfirmed_in(
    each: RouteResult, by_row: dict[int, TransmitterResult]
) -> Iterator[UnconfirmedItem]:
    if each.route.evidence is Evidence.UNCONFIRMED:
        yield UnconfirmedItem(f"the route '{each.route.label}'", each.route.cite)
    for term in each.modes:
        results = [term.result]
        if each.route.pick is Pick.HIGHEST:
            results += [by_row[term.transmitter.position].checks[name] for name in each.route.use]
        for result in results:
            if result.evidence is not Evidence.UNCONFIRMED:
                continue
            if result.check.evidence is Evidence.UNCONFIRMED:
                yield UnconfirmedItem(f"the check '{result.check.label}'", result.check.cite)
            for step in result.steps:
                if step.evidence is Evidence.UNCONFIRMED:
                    where = f" for {step.row.text}" if step.row else ""
                    yield UnconfirmedItem(f"{step.name}{where}", step.cite or "")


def _margin(each: RouteResult) -> float:
    return math.inf if each.margin_db is None else each.margin_db
