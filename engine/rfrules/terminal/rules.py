"""Rule sets in the terminal: the list, lint's findings, and one set's tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import Any

from rfrules.authoring.describe import outline
from rfrules.authoring.lint import Lint
from rfrules.facts import Fact
from rfrules.formatting import show_count
from rfrules.ruleset.model import RuleSet
from rfrules.terminal.page import WIDTH, Page

Data = Mapping[str, Any]
_BOX = re.compile(r"^\[[ x]\] ")
_MARKS = {"primary": "[p]", "secondary": "[s]", "unconfirmed": "[u]"}


def list_page(rule_sets: Sequence[RuleSet], day: date) -> Page:
    page = Page()
    for header in (rules.header for rules in rule_sets):
        label = header.id + (" *" if header.in_force(day) else "")
        page.say(f"{label}  {header.name}", hang=4, style="bold")
        period = f"{header.start} to {header.until}" if header.until else header.period
        facts = [header.purpose, period, f"revision {header.revision}"]
        page.say("; ".join(filter(None, facts)), indent=4)
    page.say(f"* in force on {day}")
    return page


def lint_lines(lint: Lint) -> list[str]:
    """Errors and warnings in the order of the file, each on one line for an editor to follow."""
    lines = [(problem.line or 0, str(problem)) for problem in lint.errors]
    for _, problem in lint.warnings:
        text = str(problem).replace(problem.message, f"warning: {problem.message}", 1)
        lines.append((problem.line or 0, text))
    return [text for _, text in sorted(lines, key=lambda line: line[0])]


def lint_page(results: Sequence[Lint]) -> Page:
    page = Page()
    for lint in results:
        counts = [
            show_count(len(lint.errors), "error"),
            show_count(len(lint.warnings), "warning"),
        ]
        if lint.rules:
            counts.append(f"{show_count(len(lint.rules.examples), 'example')} passed")
        page.say(f"{lint.id or lint.file}: {', '.join(counts)}", hang=2)
    return page


def write_confirmations(page: Page, rules: RuleSet) -> None:
    for confirmation in rules.confirmed_by:
        page.say(str(confirmation))
    for warning in rules.confirmation_warnings:
        page.say(f"Warning: {warning}", hang=2)


def show_page(rules: RuleSet) -> Page:
    shown = outline(rules)
    page, stamp = Page(), shown["rules"]
    page.say(f"{shown['description']} ({stamp['id']} revision {stamp['revision']})", style="bold")
    if shown["title"] not in shown["description"]:
        page.say(shown["title"])
    if ancestors := [f"{a['id']} revision {a['revision']}" for a in stamp.get("based_on", ())]:
        page.say(f"Extends {', which extends '.join(ancestors)}.")
    until = f" until {shown['until']}" if shown["until"] else ""
    page.say(f"In force from {shown['from']}{until}. {shown['in_force_note'] or ''}")
    count = show_count(len(shown["unconfirmed"]), "item")
    page.say(f"Evidence: {shown['evidence']}, unless stated; {count} unconfirmed.")
    write_confirmations(page, rules)
    page.heading("Symbols")
    page.table(["Symbol", "Unit", "Meaning"], [_input(entry) for entry in shown["inputs"]])
    for table in shown["tables"]:
        _table(page, table)
    for grid in shown["grids"]:
        _grid(page, grid)
    for key in ("definitions", "formulas", "checks", "routes"):
        for index, item in enumerate(shown[key]):
            if not index:
                page.heading(key.capitalize())
            page.say(
                item["name"] + (f": {item['title']}" if item["title"] else ""), indent=2, hang=4
            )
            text = item.get("text") or f"= {item['formula']}" + (
                (f", in {item['unit']}") if (item["unit"]) else ""
            )
            page.say(text, indent=4, hang=2)
            page.say(_source(item), indent=4, hang=2)
    for title, texts in (
        ("Choices", [_choice(entry) for entry in shown["choices"]]),
        ("Notes", shown["notes"]),
        ("Documents", [f"{d['title']} {d['url'] or ''}" for d in shown["documents"]]),
    ):
        if texts:
            page.heading(title)
            page.bullets(texts)
    return page


def _source(item: Data) -> str:
    origin = f", from {item['origin']}" if item["origin"] else ""
    return f"{item['cite']} ({item['evidence']}{origin})"


def _input(entry: Data) -> list[str]:
    meaning = Fact(entry["fact"]).words if entry["fact"] else f"the option {entry['option']}"
    if entry["default"] is not None:
        meaning += f", by default {entry['default']:.12g}"
    return [entry["name"], entry["unit"], meaning]


def _choice(entry: Data) -> str:
    values = [
        value + (" (default)" if value == entry["default"] else "") for value in entry["values"]
    ]
    return f"{entry['name']}: {', '.join(values)}. {entry['note'] or ''}"


def _table(page: Page, table: Data) -> None:
    """One block for each outer branch, as a regulation prints Table 1(i) and Table 1(ii)."""
    page.heading(f"{table['title'] or 'Table'} ({table['name']})")
    titled = [f"{c['name']}: {c['title']}" for c in table["columns"] if c["title"]]
    if titled:
        page.say("; ".join(titled), indent=2)
    rows, columns = table["rows"], table["columns"]
    headings = [f"{c['name']} ({c['unit']})" if c["unit"] else c["name"] for c in columns]
    outer = all(len(row["conditions"]) > 1 for row in rows)
    outer = outer and len(rows) > 2 * len({row["conditions"][0] for row in rows})
    marks: set[str] = set()
    for branch, group in groupby(rows, lambda row: row["conditions"][: int(outer)]):
        block = list(group)
        levels = [level for row in block for level in row["evidence"]]
        usual = max(dict.fromkeys(levels), key=levels.count)
        marks |= set(levels) - {usual}
        cites = list(dict.fromkeys(row["cite"] for row in block))
        page.gap()
        source = cites[0] if len(cites) == 1 else "sources below"
        page.say(
            ": ".join([*branch, _source({**table, "cite": source, "evidence": usual})]),
            indent=2,
            hang=2,
        )
        lines = [
            [
                ", ".join(row["conditions"][int(outer) :])
                + (f" [{cites.index(row['cite']) + 1}]" if len(cites) > 1 else "")
            ]
            + [
                (cell or "-") + (f" {_MARKS[level]}" if level != usual else "")
                for cell, level in zip(row["cells"], row["evidence"], strict=True)
            ]
            for row in block
        ]
        write_in_parts(page, ["Where", *headings], lines)
        for number, cite in enumerate(cites if len(cites) > 1 else (), 1):
            page.say(f"[{number}] {cite}", indent=2, hang=4)
    remarks = [f"{_MARKS[level]} {level}." for level in sorted(marks)]
    if table["shared_edge"]:
        remarks.append(f"At a shared edge the {table['shared_edge']} value holds.")
    if remarks or table["note"]:
        page.say(" ".join([*remarks, table["note"] or ""]), indent=2)


def _grid(page: Page, grid: Data) -> None:
    down, across = grid["down"], grid["across"]
    page.heading(f"{grid['title'] or 'Grid'} ({grid['name']})")
    page.say(_source(grid), indent=2, hang=2)
    page.say(f"In {grid['unit'] or 'plain numbers'}, across {across['text']}", indent=2, hang=2)
    page.say(f"and down {down['text']}", indent=2, hang=2)
    write_in_parts(
        page,
        [f">{down['over']} \\ {across['over']}", *(f">{at:.12g}" for at in across["at"])],
        [
            [f"{at:.12g}", *("-" if cell is None else f"{cell:.12g}" for cell in cells)]
            for at, cells in zip(down["at"], grid["cells"], strict=True)
        ],
    )


def write_in_parts(page: Page, headings: list[str], rows: list[list[str]]) -> None:
    """A table too wide for the page goes on below, since a wrapped formula is easy to misread."""
    widths = [max(map(len, column)) + 2 for column in zip(headings, *rows, strict=True)]
    parts: list[list[int]] = []
    for index in range(1, len(headings)):
        if parts and sum(widths[i] for i in [*parts[-1], index]) <= WIDTH:
            parts[-1].append(index)
        else:
            parts.append([0, index])
    for part in parts:
        if part is not parts[0]:
            page.gap()
            # A checklist's row is ticked once.
            rows = [[_BOX.sub("    ", row[0]), *row[1:]] for row in rows]
        page.table([headings[i] for i in part], [[row[i] for i in part] for row in rows])
