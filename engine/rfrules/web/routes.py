"""The JSON API. Each route answers as the command of its name does with `--json`."""

from __future__ import annotations

import json
from enum import StrEnum
from typing import Any

from fastapi import APIRouter, Response

from rfrules.assessment.comparison import differences
from rfrules.assessment.lookup import look_up
from rfrules.assessment.results import envelope, results_json
from rfrules.audit.record import make_record
from rfrules.audit.recorded_input import RecordedInput
from rfrules.audit.verification import verify_record
from rfrules.loading.device import open_table
from rfrules.loading.rules import check_names
from rfrules.radio_table.to_device import editable_document, table_device
from rfrules.ruleset.catalog import Catalog
from rfrules.solve.results import DistanceSolution, RadioSolution
from rfrules.solve.solvers import solve_distance, solve_gain, solve_power
from rfrules.web import bodies
from rfrules.web.bodies import Known
from rfrules.web.replies import ApiRoute, Json, download

router = APIRouter(route_class=ApiRoute, tags=["API"])
_FILE: dict[int | str, dict[str, Any]] = {
    200: {"description": "The file.", "content": {"application/octet-stream": {}}}
}


class Format(StrEnum):
    PDF = "pdf"
    DOCX = "docx"
    HTML = "html"
    XLSX = "xlsx"


class SolvedQuantity(StrEnum):
    GAIN = "gain"
    POWER = "power"


@router.post("/check")
def check(body: bodies.CheckBody, catalog: Known) -> Json:
    """A device's verdict, routes and ratios under each rule set. A fail is still status 200."""
    results = body.results(catalog)
    return Json(results_json(results[0].device, results, explain=body.explain))


@router.post("/compare")
def compare(body: bodies.Compare, catalog: Known) -> Json:
    """As `check`, with `differences`: where and why the rule sets differ."""
    results = body.results(catalog)
    document = results_json(results[0].device, results, explain=body.explain)
    return Json(document | {"differences": differences(results)})


@router.post("/lookup")
def lookup(body: bodies.LookupBody, catalog: Known) -> Json:
    """Every limit and threshold that the facts of one transmitter settle."""
    given, rule_sets = body.inputs(catalog, ("power", "frequency"))
    check_names(given, rule_sets, catalog)
    results = [look_up(given, rules).to_dict() for rules in rule_sets]
    return Json(envelope(device=given.name, results=results))


@router.post("/solve/distance")
def least_distance(body: bodies.Solve, catalog: Known) -> Json:
    """The distance from which the device passes, and the one at which it meets the limits."""
    return Json(distance_solution(body, catalog).to_dict())


@router.post("/solve/{solved}")
def greatest(solved: SolvedQuantity, body: bodies.SolveRadio, catalog: Known) -> Json:
    """The greatest antenna gain or power for each mode of one radio."""
    return Json(radio_solution(solved, body, catalog).to_dict())


@router.post("/import")
def import_table(body: bodies.Import) -> Json:
    """How each column of a table is understood, and the `device` to send to the other routes."""
    table = open_table(body.file.content(), body.file.name, body.options())
    device = table_device(table)
    return Json(
        envelope(
            table=body.file.name,
            columns=[column.to_dict() for column in table.columns],
            warnings=list(device.warnings),
            device=editable_document(table, device, None, {}),
        )
    )


@router.post("/report/{format}", response_class=Response, responses=_FILE)
def report(format: Format, body: bodies.Report, catalog: Known) -> Response:
    """The exhibit, whatever the verdict. The header `Rfrules-Warnings` is a JSON list of texts."""
    # Imported here, so that the server does not wait for the typesetter to start.
    from rfrules.exhibit.build import MEDIA_TYPES, render_exhibit

    results = body.results(catalog)
    device = results[0].device
    warnings: list[str] = []
    content = render_exhibit(device, results, format.value, body.choices(), warn=warnings.append)
    response = download(content, device.name, f".{format}", MEDIA_TYPES[format])
    response.headers["Rfrules-Warnings"] = json.dumps(warnings)
    return response


@router.post("/record", response_class=Response, responses=_FILE)
def record(body: bodies.AssessmentBody, catalog: Known) -> Response:
    """The audit record: the JSON of `check`, with all that it takes to compute it again."""
    results = body.results(catalog)
    content = make_record(
        RecordedInput(body.device), results, require_evidence=body.require_evidence
    )
    return download(content, results[0].device.name, ".record.json", "application/json")


@router.post("/verify")
def verify(body: bodies.FileBody, catalog: Known) -> Json:
    """Replay an audit record from its own rules. `verified` says whether all agrees."""
    return Json(verify_record(body.file.content(), body.file.name, catalog=catalog).to_dict())


def distance_solution(body: bodies.Solve, catalog: Catalog) -> DistanceSolution:
    device, rule_sets = body.checked_inputs(catalog, "distance")
    level = body.require_evidence
    return solve_distance(device, rule_sets, reserve=body.reserve, require_evidence=level)


def radio_solution(
    solved: SolvedQuantity, body: bodies.SolveRadio, catalog: Catalog
) -> RadioSolution:
    device, rule_sets = body.checked_inputs(catalog, solved.value)
    solve, level = (
        solve_gain if solved is SolvedQuantity.GAIN else solve_power,
        body.require_evidence,
    )
    return solve(
        device,
        rule_sets,
        body.radio,
        shares=body.shares,
        reserve=body.reserve,
        require_evidence=level,
    )
