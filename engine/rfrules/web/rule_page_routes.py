"""What the page alone asks about rule sets and records. These may change in any release."""

from __future__ import annotations

from datetime import date

from fastapi import APIRouter
from pydantic import Field

from rfrules import api
from rfrules.authoring.describe import outline
from rfrules.authoring.lint import lint
from rfrules.authoring.new import from_edition, from_template
from rfrules.files import decode, too_large
from rfrules.presentation import assessment as wording
from rfrules.ruleset.loader.lineage import MAX_RULE_BYTES
from rfrules.terminal import verify as verify_text
from rfrules.web import bodies
from rfrules.web.bodies import Known
from rfrules.web.replies import Json, PageRoute
from rfrules.web.rules_view import curves_view, diff_view, lint_view
from rfrules.web.start_view import start_view

router = APIRouter(route_class=PageRoute, tags=["Page"])
_DRAFT = "draft"


class Curves(bodies.Situated):
    rules: list[bodies.RuleRef] = Field(min_length=1, max_length=2)


class NewRules(bodies.Body):
    source: str | None = Field(None, max_length=200, description="The id of a set to copy.")


@router.get("/start")
def start(catalog: Known) -> Json:
    """The rule sets with their options, the examples, and the keys of a device file."""
    return Json(start_view(catalog))


@router.post("/verify")
def verification(body: bodies.FileBody, catalog: Known) -> Json:
    """What `verify` says of a record."""
    verification = api.verify(body.file.source(), rules_dirs=catalog.folders)
    return Json(
        {
            "verified": verification.verified,
            "headline": verify_text.verify_headline(verification),
            "origin": verify_text.origin_text(verification),
            "findings": [finding.to_dict() for finding in verification.findings],
            "device": verification.results[0].device.name if verification.results else None,
            "results": [wording.headline(result) for result in verification.results],
            "standings": [
                verify_text.standing_text(edition_status)
                for edition_status in verification.standings
            ],
            "notes": list(verify_text.verify_notes(verification)),
        }
    )


@router.post("/rules/show")
def rules_outline(body: bodies.OneSet, catalog: Known) -> Json:
    """A rule set in full."""
    return Json(outline(body.load(catalog)))


@router.post("/rules/curves")
def rules_curves(body: Curves, catalog: Known) -> Json:
    """The limits of one or two rule sets against frequency."""
    rule_sets = bodies.rule_sets(body.rules, catalog, body.day())
    return Json(curves_view(rule_sets, body.situation(rule_sets)))


@router.post("/rules/diff")
def rules_diff(body: bodies.TwoSets, catalog: Known) -> Json:
    """What differs between two rule sets, route by route."""
    return Json(diff_view(body.diff(catalog)))


@router.post("/rules/lint")
def rules_lint(body: bodies.FileBody, catalog: Known) -> Json:
    """A rule file's errors and warnings, in the order of its lines."""
    return Json(lint_view(lint(body.file.content(), body.file.name, catalog)))


@router.post("/rules/new")
def rules_draft(body: NewRules, catalog: Known) -> Json:
    """The text that `rules new` writes."""
    today = date.today()
    if body.source is None:
        return Json({"text": from_template(_DRAFT, today).decode()})
    source = bodies.rule_set(body.source, catalog, today)
    # Under its source's jurisdiction, the copy still judges the rows that are kept to that market.
    draft = from_edition(f"{source.header.jurisdiction}@{_DRAFT}", today, source)
    return Json({"text": draft.decode()})


@router.post("/rules/text")
def rules_text(body: bodies.FileBody) -> Json:
    """An opened rule file as text, whatever its encoding."""
    content = body.file.content()
    if len(content) > MAX_RULE_BYTES:
        raise too_large(body.file.name, MAX_RULE_BYTES)
    return Json({"text": decode(content, body.file.name)})
