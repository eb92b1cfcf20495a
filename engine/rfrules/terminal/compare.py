"""The terminal text of `compare`."""

from __future__ import annotations

from collections.abc import Sequence

from rfrules.assessment.comparison import differences, limit_terms
from rfrules.assessment.results import Result
from rfrules.formatting import show_margin, show_ratio
from rfrules.presentation import assessment as wording
from rfrules.terminal.check import (
    write_caveats,
    write_confirmed,
    write_explanation,
    write_headlines,
)
from rfrules.terminal.page import Page

_MAX_COLUMNS = 3


def compare_page(results: Sequence[Result], *, explain: bool = False) -> Page:
    page = Page()
    write_headlines(page, results)
    page.heading(results[0].device.name)
    for start in range(0, len(results), _MAX_COLUMNS):
        if start:
            page.gap()
        _write_columns(page, results[start : start + _MAX_COLUMNS])
    write_confirmed(page, [result.rules for result in results])
    if len(results) > 1:
        page.heading("Where and why they differ")
        page.bullets(differences(results) or ["The verdicts agree, and so do the shared limits."])
    for result in results:
        write_caveats(page, result, named=True)
        if explain:
            write_explanation(page, result)
    return page


def _write_columns(page: Page, results: Sequence[Result]) -> None:
    deciding = [result.worst_group.deciding for result in results]
    rows = [
        ["Verdict", *(result.verdict.words for result in results)],
        [
            "Deciding route",
            *(route_result.route.name if route_result else "-" for route_result in deciding),
        ],
        [
            "Its total",
            *(
                wording.total_text(route_result) if route_result else "-"
                for route_result in deciding
            ),
        ],
        ["Margin", *("-" if r.margin_db is None else show_margin(r.margin_db) for r in results)],
        ["Evidence", *(result.evidence for result in results)],
    ]
    terms = [limit_terms(result) for result in results]
    for route in dict.fromkeys(route for by_radio in terms for route, _ in by_radio):
        rows.append([f"Total of {route}", *(_worst_total(result, route) for result in results)])
        for index, row in enumerate(results[0].device.transmitters):
            cells = [by_radio.get((route, index)) for by_radio in terms]
            if any(cells):
                rows.append([f"  {row.label}", *(show_ratio(t.ratio) if t else "-" for t in cells)])
    page.table(["", *(f">{result.rules.id}" for result in results)], rows)


def _worst_total(result: Result, route: str) -> str:
    route_results = [group.routes[route] for group in result.groups if route in group.routes]
    return (
        wording.total_text(max(route_results, key=lambda route_result: route_result.total or 0.0))
        if route_results
        else "-"
    )
