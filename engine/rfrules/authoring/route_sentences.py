"""A route or a check as a plain sentence."""

from __future__ import annotations

from collections.abc import Iterable

from rfrules.authoring.condition_words import RELATIONS, conditions_text
from rfrules.ruleset.model import Check, Combine, Pick, Route, RouteKind, RuleSet

_PICKS = {
    Pick.LOWEST: "the lowest of its ratios for {}",
    Pick.FIRST: "the first of its ratios for {} that covers its band",
    Pick.HIGHEST: "the highest of its ratios for {}",
}


def route_sentence(rules: RuleSet, route: Route) -> str:
    checks = [rules.checks[name] for name in route.use]
    when = conditions_text(rules, route.when)
    if route.only_conditions:
        own = conditions_text(rules, checks[0].when)
        tests = ", and ".join(filter(None, [when, own and f"for every transmitter, {own}"]))
        return f"{_outcome(rules, route)} if {tests}."
    labels = _joined(f"“{check.label}”" for check in checks)
    term = _PICKS[route.pick].format(labels) if checks[1:] else f"its ratio for {labels}"
    total = "each radio's term"
    if route.combine is Combine.SUM:
        total = "the sum over the radios that transmit together"
    ceiling = f"{RELATIONS[route.operator]} {route.bound:g}"
    if route.kind is RouteKind.LIMIT:
        where = " and ".join(filter(None, [when, conditions_text(rules, route.scope)]))
        lead = f"Where {where}, {total}" if where else total.capitalize()
        return f"{lead} must be {ceiling}. A radio's term is {term}."
    tests = " and ".join(filter(None, [when, f"{total} is {ceiling}"]))
    return f"{_outcome(rules, route)} if {tests}. A radio's term is {term}."


def check_sentence(rules: RuleSet, check: Check) -> str:
    when = conditions_text(rules, check.when)
    power = f", and the ratio is raised to the power {check.exponent:g}"
    parts = [
        f"{check.quantity} is compared with {check.limit}",
        " if it is given" if check.optional else "",
        f", where {when}" if when else "",
        power if check.exponent != 1 else "",
        ". It decides no verdict." if check.advisory else ".",
    ]
    return "".join(parts)


def _outcome(rules: RuleSet, route: Route) -> str:
    limits = _joined(f"“{rules.routes[name].label}”" for name in route.replaces)
    if route.kind is RouteKind.EXEMPTION:
        return f"No evaluation against {limits} is needed" if limits else "A device is exempt"
    return f"It settles {limits}" if limits else "A device passes this screen"


def _joined(words: Iterable[str]) -> str:
    *most, last = [*words] or [""]
    return f"{', '.join(most)} and {last}" if most else last
