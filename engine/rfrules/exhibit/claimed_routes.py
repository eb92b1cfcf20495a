"""The routes from which an exhibit argues: the deciding ones, or one that the lab prefers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rfrules.assessment.deciding_routes import find_unconfirmed
from rfrules.assessment.results import GroupResult, Result, RouteResult, Term, UnconfirmedItem
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, quote
from rfrules.evaluator.outcomes import RouteStatus, Verdict
from rfrules.ruleset.header import Evidence, weakest
from rfrules.ruleset.model import Route, RouteKind


@dataclass(frozen=True)
class ClaimedRoutes:
    """One rule set's result, and the routes from which the exhibit argues it."""

    result: Result
    """As `check` gives it."""
    groups: tuple[GroupResult, ...]
    """The result's groups, with the claimed routes as their `deciding_routes`."""
    chosen: Route | None = None
    """The route that the user asked for, if the exhibit follows it."""

    @property
    def worst_group(self) -> GroupResult:
        return replace(self.result, groups=self.groups).worst_group

    @property
    def lead(self) -> RouteResult | None:
        """The argued route with the least margin. None if no route applies."""
        return self.worst_group.deciding

    @property
    def routes(self) -> tuple[Route, ...]:
        """Every argued route, the leading one first."""
        groups = (self.worst_group, *self.groups)
        return tuple(
            dict.fromkeys(
                route_result.route for group in groups for route_result in group.deciding_routes
            )
        )

    def modes(self, route: Route) -> list[Term]:
        """Each mode's term under a route, once, in the device's order."""
        terms = {t.transmitter.position: t for g in self.groups for t in g.routes[route.name].modes}
        rows = (mode_result.transmitter.position for mode_result in self.result.transmitters)
        return [terms[row] for row in rows if row in terms]

    @cached_property
    def shown(self) -> Mapping[Route, tuple[GroupResult, ...]]:
        """The routes that are set out in full, the leading one first, each with its groups."""
        groups_list: dict[Route, list[GroupResult]] = {
            e.route: [] for e in _telling(self.worst_group)
        }
        for group in self.groups:
            for route_result in _telling(group):
                groups_list.setdefault(route_result.route, []).append(group)
        return {route: tuple(groups) for route, groups in groups_list.items()}

    def terms(self, route: Route) -> list[Term]:
        """The terms of every mode in the groups for which a route is set out."""
        terms = (term for group in self.shown[route] for term in group.routes[route.name].modes)
        return list({term.transmitter.position: term for term in terms}.values())

    @property
    def evidence(self) -> Evidence:
        if self.chosen is None:
            return self.result.evidence
        argued = (
            route_result.evidence for group in self.groups for route_result in group.deciding_routes
        )
        return weakest([self.result.evidence, *argued])

    @property
    def unconfirmed(self) -> tuple[UnconfirmedItem, ...]:
        more = find_unconfirmed(self.groups, self.result.transmitters) if self.chosen else ()
        return tuple(dict.fromkeys(self.result.unconfirmed + more))


def choose_routes(
    results: Sequence[Result], routes: Mapping[str, str]
) -> tuple[ClaimedRoutes, ...]:
    """`routes` names a route by a rule set's id or jurisdiction. The id comes first."""
    problems = list(_unknown_sets(results, routes))
    arguments = []
    for result in results:
        name = routes.get(result.rules.id) or routes.get(result.rules.header.jurisdiction)
        try:
            arguments.append(
                _from_route(result, name) if name else ClaimedRoutes(result, result.groups)
            )
        except TextError as error:
            problems.extend(error.problems)
    if problems:
        raise RfrulesError(problems)
    return tuple(arguments)


def argued_alike(whole: ClaimedRoutes, part: Result) -> ClaimedRoutes:
    """A part of a device, argued from the route that was chosen for the whole where it applies."""
    if whole.chosen is None or _standing(part, whole.chosen.name) is not RouteStatus.MET:
        return ClaimedRoutes(part, part.groups)
    return _from_route(part, whole.chosen.name)


def _telling(group: GroupResult) -> list[RouteResult]:
    """The deciding routes with figures and, for an open verdict, the route that came nearest."""
    routes = [route_result for route_result in group.deciding_routes if route_result.modes]
    if group.verdict is Verdict.EVALUATION_REQUIRED and not any(
        route_result.status is RouteStatus.NOT_MET for route_result in routes
    ):
        missed = [
            route_result
            for route_result in group.routes.values()
            if route_result.status is RouteStatus.NOT_MET
        ]
        routes += sorted(
            missed, key=lambda route_result: (route_result.total or 0.0) / route_result.route.bound
        )[:1]
    return routes


def _unknown_sets(results: Sequence[Result], routes: Mapping[str, str]) -> Iterator[Problem]:
    known = {name: None for r in results for name in (r.rules.header.jurisdiction, r.rules.id)}
    for name in routes:
        if name not in known:
            message = f"a route is chosen for {quote(name)}, which is not among the rule sets"
            yield Problem(None, None, message, did_you_mean(name, known))


def _from_route(result: Result, name: str) -> ClaimedRoutes:
    rules = result.rules
    if name not in rules.routes:
        raise TextError(f"{rules.id} has no route {quote(name)}", did_you_mean(name, rules.routes))
    if not result.verdict.passes:
        # No choice of route may hide what fails or what is open.
        return ClaimedRoutes(result, result.groups)
    if (status := _standing(result, name)) is not RouteStatus.MET:
        met = [other for other in rules.routes if _standing(result, other) is RouteStatus.MET]
        message = f"the exhibit cannot argue from '{name}' under {rules.id}: {status.words}"
        raise TextError(message, "use one that is met: " + ", ".join(met) if met else None)
    groups = tuple(_led_by(group, group.routes[name]) for group in result.groups)
    return ClaimedRoutes(result, groups, rules.routes[name])


def _standing(result: Result, name: str) -> RouteStatus:
    return max((group.routes[name].status for group in result.groups), key=lambda s: s.code)


def _led_by(group: GroupResult, chosen: RouteResult) -> GroupResult:
    """The chosen route, then what is needed for the required limits that it leaves."""
    if chosen.status is not RouteStatus.MET:
        return group
    deciding_routes = [chosen]
    for duty in group.routes.values():
        owed = duty.route.kind is RouteKind.LIMIT and duty.status is not RouteStatus.NOT_APPLICABLE
        if owed and not any(_answers(route_result, duty) for route_result in deciding_routes):
            alternatives = (duty, *group.deciding_routes)
            deciding_routes.append(
                next(route_result for route_result in alternatives if _answers(route_result, duty))
            )
    return replace(group, deciding_routes=tuple(deciding_routes))


def _answers(route_result: RouteResult, duty: RouteResult) -> bool:
    return route_result.route.answers_for(duty.route) and route_result.status is RouteStatus.MET
