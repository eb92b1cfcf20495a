"""The terminal text of `check` and `lookup`."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from rfrules.assessment.lookup import Lookup
from rfrules.assessment.results import CheckResult, GroupResult, Result, RouteResult
from rfrules.device.model import Transmitter
from rfrules.evaluator.outcomes import RouteStatus, Verdict
from rfrules.formatting import show_band, show_margin, show_ratio
from rfrules.presentation import assessment as wording
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RouteKind, RuleSet
from rfrules.terminal.page import Page

_MAX_GROUPS_IN_FULL = 12
VERDICT_STYLES = {
    Verdict.EXEMPT: "bold green",
    Verdict.COMPLIANT: "bold green",
    Verdict.EVALUATION_REQUIRED: "bold yellow",
    Verdict.EXCEEDS: "bold red",
}


def check_page(results: Sequence[Result], *, explain: bool = False) -> Page:
    page = Page()
    write_headlines(page, results)
    for result in results:
        _write_result(page, result)
        if explain:
            write_explanation(page, result)
    return page


def write_headlines(page: Page, results: Sequence[Result]) -> None:
    for result in results:
        page.say(wording.headline(result), hang=2, style=VERDICT_STYLES[result.verdict])
        for part in result.conditions:
            page.say(wording.condition_text(result, part), indent=2, hang=2)
        if left_out := wording.left_out_text(result):
            page.say(left_out, indent=2)
        if result.evidence is Evidence.UNCONFIRMED:
            page.say("This verdict rests on UNCONFIRMED figures, listed below.", indent=2)


def write_caveats(page: Page, result: Result, *, named: bool = False) -> None:
    """What is missing, what is unconfirmed, and the warnings."""
    under = f" under {result.rules.id}" if named else ""
    sections = {
        f"What is missing{under}": [wording.need_text(need) for need in result.needs],
        f"Unconfirmed figures{under}, to compare with the regulation before filing": [
            f"{figure.what}: {figure.cite}" for figure in result.unconfirmed
        ],
        f"Warnings{under}": wording.warnings_of(result),
    }
    for heading, texts in sections.items():
        if texts:
            page.heading(heading)
            page.bullets(texts)


def write_explanation(page: Page, result: Result) -> None:
    for mode_result in result.transmitters:
        row = mode_result.transmitter
        page.heading(f"{row.label} under {result.rules.id}: {wording.place_text(row)}")
        for label, text in wording.power_chain(mode_result):
            page.say(f"{label:<11}{text}", indent=2, hang=11)
        if own := {n: v for n, v in mode_result.options.items() if v != result.options[n]}:
            page.say(f"{'Options':<11}{wording.options_text(own)}", indent=2, hang=11)
        for check in sorted(mode_result.checks.values(), key=lambda check: check.ratio is None):
            _explain_check(page, check, row)


def lookup_page(lookups: Sequence[Lookup]) -> Page:
    page = Page()
    for lookup in lookups:
        page.heading(f"{wording.rules_name(lookup.rules)}: {lookup.rules.header.description}")
        given = [f"{step.name} = {step.shown}" for step in lookup.settled if not step.cite]
        page.say(f"Given: {', '.join(given) or 'nothing'}", indent=2, hang=2)
        if options := wording.options_text(lookup.options):
            page.say(f"Options: {options}", indent=2, hang=2)
        for confirmation in lookup.rules.confirmed_by:
            page.say(str(confirmation), indent=2, hang=2)
        if dish := wording.dish_text(lookup.transmitter):
            page.say(dish, indent=2, hang=2)
        page.gap()
        page.table(
            ["Symbol", ">Value", "Evidence", "Clause"],
            [
                [step.name, step.shown, lookup.evidence[step.name], step.cite]
                for step in lookup.settled
                if step.cite
            ],
        )
        unsettled = [step.name for step in lookup.steps.values() if step.missing and step.cite]
        if unsettled or lookup.warnings:
            page.gap()
        if unsettled:
            page.say(f"Not settled by these facts: {', '.join(unsettled)}", indent=2, hang=2)
        page.bullets(lookup.warnings)
    return page


def write_confirmed(page: Page, rule_sets: Sequence[RuleSet]) -> None:
    """The lab's confirmations, on a page that is about several rule sets."""
    if lines := [f"{rules.id}: {by}" for rules in rule_sets for by in rules.confirmed_by]:
        page.heading("Confirmed")
        page.bullets(lines)


def _write_result(page: Page, result: Result) -> None:
    rules = result.rules
    page.heading(f"{result.device.name} under {rules.id}")
    page.say(wording.rules_line(rules), indent=2, hang=2)
    page.say(f"Evidence: {result.evidence}", indent=2)
    for confirmation in result.confirmed_by:
        page.say(str(confirmation), indent=2, hang=2)
    if options := wording.options_text(result.options):
        page.say(f"Options: {options}", indent=2, hang=2)
    for text in dict.fromkeys(wording.dish_text(mode.transmitter) for mode in result.transmitters):
        if text:
            page.say(text, indent=2, hang=2)
    write_caveats(page, result)
    groups = [group for group in result.groups if group.radios]
    if len(groups) > _MAX_GROUPS_IN_FULL:
        groups = _write_worst_groups(page, groups)
    for group in groups:
        _write_group(page, group)
    if advice := wording.advice_of(result):
        page.heading(f"{wording.ADVICE}, which do not decide the verdict")
        page.table(
            ["Radio", "Condition", ">Value", ">Bound", "Status"],
            [
                [row.label, o.check.label, *wording.sides_with_unit(o), wording.advice_status(o)]
                for row, o in advice
            ],
        )
        page.bullets(wording.advice_notes(outcome for _, outcome in advice))


def _write_worst_groups(page: Page, groups: Sequence[GroupResult]) -> list[GroupResult]:
    """Sum up many groups, and give the worst of each condition, to be written in full."""

    def rank(group: GroupResult) -> tuple[int, float]:
        margin_db = math.inf if group.margin_db is None else group.margin_db
        return -list(Verdict).index(group.verdict), margin_db

    ranked = sorted(groups, key=rank)
    counts = Counter(group.verdict.words for group in ranked)
    page.heading(f"{len(groups)} groups: " + ", ".join(f"{n} {v}" for v, n in counts.items()))
    page.say(f"These are the worst {_MAX_GROUPS_IN_FULL}. --json has them all.", indent=2)
    page.table(
        ["Group", "Verdict", ">Margin"],
        [
            [
                wording.group_text(group),
                group.verdict.words,
                "-" if group.margin_db is None else show_margin(group.margin_db),
            ]
            for group in ranked[:_MAX_GROUPS_IN_FULL]
        ],
    )
    worst: dict[str | None, GroupResult] = {}
    for group in ranked:
        worst.setdefault(group.condition, group)
    return list(worst.values())


def _write_group(page: Page, group: GroupResult) -> None:
    page.heading(f"{wording.group_text(group)}: {group.verdict.words}")
    routes = [e for e in group.routes.values() if e.status is not RouteStatus.NOT_APPLICABLE]
    if routes:
        page.table(
            ["Route (* decides)", "Kind", "Status", ">Total", ">Margin"],
            [
                [
                    route_result.route.name + (" *" if route_result is group.deciding else ""),
                    route_result.route.kind,
                    route_result.status.words,
                    wording.total_text(route_result),
                    wording.margin_text(route_result),
                ]
                for route_result in routes
            ],
        )
    for route_result in routes:
        if route_result.modes and (
            route_result is group.deciding or route_result.route.kind is RouteKind.LIMIT
        ):
            _write_terms(page, route_result)


def _write_terms(page: Page, route_result: RouteResult) -> None:
    page.gap()
    page.say(
        f"{route_result.route.name}: {route_result.route.label}, {route_result.route.cite}",
        indent=2,
        hang=2,
    )
    if route_result.by_conditions:
        check = route_result.modes[0].result.check
        conditions = ", ".join(c.text for c in route_result.route.when + check.when)
        page.say(f"Conditions: {conditions}", indent=2, hang=2)
        return
    alternatives = len(route_result.modes) > len(route_result.terms)
    page.table(
        [
            "Mode (+ counts)" if alternatives else "Radio",
            ">Worst at",
            ">Value",
            ">Limit",
            "Unit",
            ">Ratio",
        ],
        [
            [
                term.transmitter.name
                + (" +" if alternatives and any(term is t for t in route_result.terms) else ""),
                show_band(term.result.frequency_hz) if term.result.frequency_hz else "-",
                *wording.sides_text(term.result),
                term.result.check.unit.printed,
                show_ratio(term.ratio),
            ]
            for term in route_result.modes
        ],
    )


def _explain_check(page: Page, result: CheckResult, row: Transmitter) -> None:
    check = result.check
    page.gap()
    title = f"{check.name}: {check.label}, {check.cite}"
    page.say(title, indent=2, hang=2)
    if result.gap:
        page.say(f"{result.status.words.capitalize()}: {result.gap.reason}.", indent=4)
    if result.ratio is None:
        return
    if result.frequency_hz and row.low_hz != row.high_hz:
        page.say(f"Governing frequency: {show_band(result.frequency_hz)}", indent=4)
    for step in result.steps:
        if step.chosen is None:
            page.say(wording.step_text(step, row), indent=4, hang=4)
        if source := wording.source_text(step):
            page.say(source, indent=8, style="dim")
    page.say(wording.ratio_text(result), indent=4, hang=4)
