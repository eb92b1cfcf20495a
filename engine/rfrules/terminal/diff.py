"""The difference between two rule sets, in the terminal."""

from __future__ import annotations

from collections.abc import Iterator

from rfrules.authoring.diff.limits import Range, Relation, Widest
from rfrules.authoring.diff.routes import told_apart
from rfrules.authoring.diff.rule_sets import Diff, LimitDiff
from rfrules.formatting import digits_apart, show, show_band, show_length, show_quantity
from rfrules.presentation.assessment import options_text, rules_name
from rfrules.terminal.page import Page
from rfrules.units import Unit

_BAND_WIDTH = 26


def diff_page(diff: Diff) -> Page:
    page, situation = Page(), diff.situation
    distance = "no distance" if situation.distance_m is None else show_length(situation.distance_m)
    setting = ", ".join(filter(None, [distance, options_text(situation.options)]))
    names, sides = told_apart(diff.first, diff.second), (diff.first, diff.second)
    full = [rules_name(rules) for rules in sides]
    if full[0] == full[1]:
        full = [f"{text} ({name})" for text, name in zip(full, names, strict=True)]
    page.say(f"From {full[0]} to {full[1]}, at {setting}", style="bold")
    if diff.same:
        page.say("No difference found in limits, thresholds, routes or conditions.")
    elif any(span.amount for limit in diff.limits for span in limit.ranges):
        page.say(f"A factor is the limit of {names[1]} over that of {names[0]}.")
    sentences: dict[object, str] = {}
    for name, route in diff.second.routes.items():
        if name in diff.first.routes:
            page.heading(": ".join(dict.fromkeys([name, route.label])))
            _limits(page, diff, [limit for limit in diff.limits if limit.route == name], sentences)
            page.bullets(change.text for change in diff.changes if change.route == name)
    shared = diff.first.routes.keys() & diff.second.routes.keys()
    rest = [change for change in diff.changes if change.route not in shared]
    for title, texts in (
        ("Routes that came or went", [f"{c.route}, {c.text}" for c in rest if c.route]),
        ("Options", [c.text for c in rest if c.kind.startswith("option")]),
        ("Other figures, one case of each", [c.text for c in rest if c.kind == "column"]),
    ):
        if texts:
            page.heading(title)
            page.bullets(texts)
    return page


def _limits(page: Page, diff: Diff, limits: list[LimitDiff], sentences: dict[object, str]) -> None:
    """`told` holds what earlier routes have shown, which a sum of the same checks would repeat."""
    brief: dict[str, dict[str, None]] = {}
    for limit in limits:
        subject = ", ".join(filter(None, [limit.quantity, options_text(limit.options)]))
        lines = tuple(line for span in limit.ranges for line in _lines(span, limit.unit, diff))
        earlier = sentences.setdefault((subject, lines), limit.route)
        if not lines:
            brief.setdefault("Applies in neither at this distance", {})[limit.quantity] = None
        elif earlier != limit.route:
            brief.setdefault(f"As under {earlier}", {})[subject] = None
        else:
            page.say(subject, indent=2, hang=2)
            for line in lines:
                page.say(line, indent=4, hang=_BAND_WIDTH + 1)
    for words, subjects in brief.items():
        page.say(f"{words}: {'; '.join(subjects)}", indent=2, hang=2)


def _lines(span: Range, unit: Unit, diff: Diff) -> Iterator[str]:
    yield f"{_band(span):<{_BAND_WIDTH}} {_words(span, diff)}"
    if span.widest:
        yield f"{'':<{_BAND_WIDTH}} {_values(span, span.widest, unit)}"


def _band(span: Range) -> str:
    return " to ".join(dict.fromkeys(map(_frequency, (span.low_hz, span.high_hz))))


def _frequency(hz: float) -> str:
    return show_band(float(f"{hz:.6g}"))


def _values(span: Range, widest: Widest, unit: Unit) -> str:
    before, after = unit.from_si(widest.first), unit.from_si(widest.second)
    digits = digits_apart(before, after)
    values = f"{show(before, digits)} becomes {show_quantity(after, unit, digits)}"
    return values + (f" at {_frequency(widest.frequency_hz)}" if span.low_hz < span.high_hz else "")


def _words(span: Range, diff: Diff) -> str:
    ids = told_apart(diff.first, diff.second)
    words = {
        Relation.ADDED: f"only in {ids[1]}",
        Relation.REMOVED: f"only in {ids[0]}",
        Relation.OPEN: "not compared: needs an option or a fact, or is not above zero",
    }.get(span.relation, f"{span.relation} {span.amount}".strip())
    measured = [name for name, only in zip(ids, span.measured, strict=True) if only]
    if measured and span.relation in (Relation.ADDED, Relation.REMOVED):
        return f"{words}, if measured"
    return "; ".join([words, *(f"in {name} only if measured" for name in measured)])
