"""A review for the terminal."""

from __future__ import annotations

from rfrules.formatting import digits_apart, round_up, show, show_count
from rfrules.table_review.findings import Finding, Review
from rfrules.terminal.page import Page
from rfrules.units import Dimension


def review_page(review: Review) -> Page:
    page = Page()
    rules = ", ".join(rules.id for rules in review.rule_sets)
    page.say(f"{review.file} under {rules}: {_summary(review)}", style="bold")
    for finding in review.findings:
        place = f"Cell {finding.cell}" if finding.cell else f"Line {finding.line}"
        place = finding.place.capitalize() if finding.place else place
        page.heading(f"{place}, {finding.column}")
        page.say(_comparison(finding), indent=2)
        page.say(f"Likely cause: {finding.cause}.", indent=2, hang=2)
        if finding.basis:
            page.say(f"By {finding.basis}.", indent=2, hang=2)
    if review.warnings:
        page.heading("Notes")
        page.bullets(review.warnings)
    return page


def _summary(review: Review) -> str:
    if not review.unverified_lines:
        return _count(review)
    rows = show_count(len(review.unverified_lines), "row")
    return f"INCOMPLETE, {rows} not recomputed; {_count(review)}"


def _count(review: Review) -> str:
    figures = show_count(review.checked, "figure")
    count = len(review.findings)
    if not count:
        return f"no finding in {figures}"
    unsafe = sum(finding.unsafe for finding in review.findings)
    return f"{show_count(count, 'finding')} in {figures}, {unsafe} on the unsafe side"


def _comparison(finding: Finding) -> str:
    unit, computed = finding.printed.unit, finding.computed
    side = "UNSAFE side" if finding.unsafe else "safe side"
    printed = f"{finding.printed.digits} {unit.printed}".strip()
    if computed is None:
        return f"Printed {printed}, but the rules give none ({side})"
    right = show(computed, digits_apart(computed, float(finding.printed.number)))
    right = round_up(computed) if unit.dimension is Dimension.LENGTH else right
    return f"Printed {printed}, right {f'{right} {unit.printed}'.strip()} ({side})"
