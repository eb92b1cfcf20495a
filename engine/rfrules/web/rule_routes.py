"""The API's routes on rule sets. Each answers as `rfrules rules …` does with `--json`."""

from __future__ import annotations

from datetime import date

from fastapi import APIRouter

from rfrules.assessment.results import envelope, rules_stamp
from rfrules.authoring.describe import outline, summary
from rfrules.authoring.diff.rule_sets import diff_rules
from rfrules.authoring.lint import lint
from rfrules.errors import gather
from rfrules.web import bodies
from rfrules.web.bodies import Known
from rfrules.web.replies import ApiRoute, Json

router = APIRouter(route_class=ApiRoute, tags=["API"])


@router.get("/rules")
def list_rules(catalog: Known) -> Json:
    """The known rule sets, and whether each is in force today."""
    listed = [
        rules_stamp(rules) | summary(rules) | {"in_force": rules.header.in_force(date.today())}
        for rules in gather(*(entry.load for entry in catalog.entries.values()))
    ]
    return Json(envelope(rules=listed))


@router.post("/rules/show")
def show_rules(body: bodies.OneSet, catalog: Known) -> Json:
    """A rule set's tables, checks and routes, with clauses and evidence."""
    return Json(envelope(**outline(body.load(catalog))))


@router.post("/rules/diff")
def diff(body: bodies.TwoSets, catalog: Known) -> Json:
    """Where `to` is stricter or looser than `from`, and which routes and conditions differ."""
    first, second = body.load(catalog)
    return Json(envelope(**diff_rules(first, second, body.situation([first, second])).to_dict()))


@router.post("/rules/lint")
def lint_rules(body: bodies.FileBody) -> Json:
    """Every error and warning in a rule file. They are the answer, so the status is 200."""
    return Json(envelope(results=[lint(body.file.content(), body.file.name).to_dict()]))
