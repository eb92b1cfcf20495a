"""Rule sets as the page shows them: one in full, two compared, and a user's draft."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from rfrules.authoring.diff.rule_sets import Diff, LimitDiff
from rfrules.authoring.lint import Lint
from rfrules.evaluator.public import option_text, option_value
from rfrules.formatting import show_band
from rfrules.limit_curves.charts import rule_charts
from rfrules.limit_curves.limit import Situation
from rfrules.presentation import assessment as wording
from rfrules.ruleset.model import Choice, Route, RuleSet
from rfrules.web.verdict_view import View


def rules_summary(rules: RuleSet) -> View:
    return {
        "id": rules.id,
        "title": rules.header.title,
        "period": rules.header.period,
        "in_force": rules.header.in_force(date.today()),
        "options": [
            {
                "name": name,
                "title": option.title,
                "note": option.note,
                "default": option_text(option, option_value(rules, name, None)),
                "values": option.values if isinstance(option, Choice) else None,
                "unit": None if isinstance(option, Choice) else option.unit.printed,
            }
            for name, option in rules.options.items()
        ],
    }


def curves_view(rule_sets: Sequence[RuleSet], situation: Situation) -> View:
    return {"charts": [chart.to_dict() for chart in rule_charts(rule_sets, situation)]}


def lint_view(lint: Lint) -> View:
    """`summary` is there only for a file that may give verdicts."""
    marks = [
        *(problem.to_dict() | {"severity": "error"} for problem in lint.errors),
        *(problem.to_dict() | {"severity": "warning"} for _, problem in lint.warnings),
    ]
    return {
        "marks": sorted(marks, key=lambda mark: mark["line"] or 0),
        "summary": lint.rules and rules_summary(lint.rules),
        "examples": lint.rules and len(lint.rules.examples),
    }


def diff_view(diff: Diff) -> View:
    shared = [route for name, route in diff.second.routes.items() if name in diff.first.routes]
    lone = diff.first.routes.keys() ^ diff.second.routes.keys()
    routes: dict[object, Route] = {}
    return {
        "from": diff.first.id,
        "to": diff.second.id,
        "same": diff.same,
        "routes": [_route(route, diff, routes) for route in shared],
        "lone_routes": [change.text for change in diff.changes if change.route in lone],
        "options": [change.text for change in diff.changes if not change.route],
    }


def _route(route: Route, diff: Diff, routes: dict[object, Route]) -> View:
    """`told` holds what earlier routes have shown, which a sum of the same checks would repeat."""
    limits = [limit for limit in diff.limits if limit.route == route.name]
    changes = [change.text for change in diff.changes if change.route == route.name]
    fresh: list[View] = []
    repeats: dict[str, list[str]] = {}
    for limit in (limit for limit in limits if limit.ranges):
        view = _limit(limit, diff)
        earlier = routes.setdefault((view["subject"], limit.ranges), route)
        if earlier is route:
            fresh.append(view)
        else:
            repeats.setdefault(earlier.label, []).append(view["subject"])
    return {
        "label": route.label,
        "differs": bool(changes) or any(limit.differs for limit in limits),
        "limits": fresh,
        "repeats": repeats,
        "idle": list(dict.fromkeys(limit.quantity for limit in limits if not limit.ranges)),
        "changes": changes,
    }


def _limit(limit: LimitDiff, diff: Diff) -> View:
    ids = diff.first.id, diff.second.id
    return {
        "subject": ", ".join(filter(None, [limit.quantity, wording.options_text(limit.options)])),
        "ranges": [
            {
                "band": " to ".join(dict.fromkeys(map(show_band, (span.low_hz, span.high_hz)))),
                "relation": span.relation.value,
                "amount": span.amount,
                "measured_only": [id for id, only in zip(ids, span.measured, strict=True) if only],
            }
            for span in limit.ranges
        ],
    }
