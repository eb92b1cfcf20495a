"""The API's routes on rule sets. Each answers as `rfrules rules …` does with `--json`."""

from __future__ import annotations

from fastapi import APIRouter

from rfrules import api
from rfrules.assessment.results import envelope
from rfrules.authoring.describe import outline
from rfrules.web import bodies
from rfrules.web.bodies import Known
from rfrules.web.replies import ApiRoute, Json

router = APIRouter(route_class=ApiRoute, tags=["API"])


@router.get("/rules")
def list_rules(catalog: Known) -> Json:
    """The known rule sets, and whether each is in force today."""
    return Json(api.list_rules(rules_dirs=catalog.folders).to_dict(files=False))


@router.post("/rules/show")
def show_rules(body: bodies.OneSet, catalog: Known) -> Json:
    """A rule set's tables, checks and routes, with clauses and evidence."""
    return Json(envelope(**outline(body.load(catalog))))


@router.post("/rules/diff")
def diff(body: bodies.TwoSets, catalog: Known) -> Json:
    """Where `to` is stricter or looser than `from`, and which routes and conditions differ."""
    return Json(body.diff(catalog).to_dict())


@router.post("/rules/lint")
def lint_rules(body: bodies.FileBody, catalog: Known) -> Json:
    """Every error and warning in a rule file. They are the answer, so the status is 200."""
    return Json(api.lint(body.file.source(), rules_dirs=catalog.folders).to_dict())
