"""A rule set's figures clause by clause, laid out as the regulation prints them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from rfrules.authoring.checklist import NewConfirmation
from rfrules.authoring.describe import ChecklistItem
from rfrules.formatting import show_count
from rfrules.presentation.assessment import rules_name
from rfrules.presentation.checklist import grid_reading, item_statement
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import Choice, RuleGrid, RuleSet
from rfrules.terminal.page import Page
from rfrules.terminal.rules import write_confirmations, write_in_parts

_OPEN, _TICKED = "[ ]", "[x]"
_INDENT = 6


def checklist_page(
    rules: RuleSet, levels: Sequence[Evidence], listed: Sequence[ChecklistItem]
) -> Page:
    page = Page()
    count = show_count(len(listed), "item")
    page.say(f"{rules_name(rules)}: {count} {' or '.join(levels)}", style="bold")
    write_confirmations(page, rules)
    if listed:
        page.say(
            "Compare each with the regulator's text: figures, units and the edges of ranges. "
            "Then record the clauses that agree with 'rfrules rules confirm'. Correct a wrong "
            "figure in a file that extends this one."
        )
        _write_clauses(page, rules, listed, _OPEN)
        _write_readings(page, rules)
    return page


def confirmation_page(made: NewConfirmation, out: str) -> Page:
    page, confirmation = Page(), made.confirmation
    page.say(rules_name(made.rules), style="bold")
    _write_clauses(page, made.rules, made.items, _TICKED)
    page.heading(f"Wrote {out}")
    page.say(
        f"{confirmation.by} confirmed the {show_count(len(made.items), 'item')} above on "
        f"{confirmation.day} against {confirmation.source.rstrip('.')}. It applies from a "
        "folder in --rules-dir or RFRULES_PATH."
    )
    if made.remaining:
        page.say(f"Still to confirm: {show_count(len(made.remaining), 'item')}")
        counts = Counter(item.cite for item in made.remaining)
        page.bullets(f"{cite} ({count})" for cite, count in counts.items())
    return page


def _write_readings(page: Page, rules: RuleSet) -> None:
    """A checklist of what the file holds cannot show what it leaves out, but its notes do."""
    choices = [symbol for symbol in rules.symbols.values() if isinstance(symbol, Choice)]
    defaults = [f"{c.name} is {c.default} by default. {c.note}" for c in choices if c.note]
    if readings := [*rules.header.notes, *defaults]:
        page.heading("How the file reads the text, and what it leaves out")
        page.bullets(readings)


def _write_clauses(page: Page, rules: RuleSet, items: Sequence[ChecklistItem], box: str) -> None:
    explained: set[str] = set()
    for cite, of_clause in groupby(items, lambda item: item.cite):
        page.heading(cite)
        clause = list(of_clause)
        printed: dict[object, str] = {}
        for (kind, _), of_entry in groupby(clause, lambda item: (item.kind, item.name)):
            entry = list(of_entry)
            if kind == "table":
                _write_table(page, rules, entry, box)
            elif kind == "grid":
                _write_grid(page, rules, entry, box, printed)
            else:
                page.say(f"{box} {_label(entry[0])}", indent=2, hang=4)
                page.say(item_statement(rules, entry[0]), indent=_INDENT)
        if symbols := _symbols(clause, explained):
            page.say(f"Here {'; '.join(symbols)}.", indent=2, style="dim")
            explained.update(symbols)


def _symbols(clause: Sequence[ChecklistItem], explained: set[str]) -> list[str]:
    """Each is explained once, but for those of a table's ranges, whose unit must be at hand."""
    in_ranges = {word for item in clause for place in item.place for word in place.split()}
    symbols = dict.fromkeys(text for item in clause for text in item.symbols)
    return [text for text in symbols if text not in explained or text.split(":")[0] in in_ranges]


def _label(item: ChecklistItem) -> str:
    place = f"line {item.line}" + (f" of {item.origin}" if item.origin else "")
    title = f"{item.title}: " if item.title else ""
    return f"{title}{item.kind} {item.name}, {place}"


def _write_table(page: Page, rules: RuleSet, rows: Sequence[ChecklistItem], box: str) -> None:
    page.say(_label(rows[0]), indent=2, hang=2)
    for number, (outer, headings, block) in enumerate(_blocks(rows)):
        if number:
            page.gap()
        if outer:
            page.say(f"For {', '.join(outer)}:", indent=2, hang=2)
        lines = [
            [f"{box} {', '.join(row.place[len(outer) :])}", *(text for _, text in row.cells)]
            for row in block
        ]
        write_in_parts(page, ["    Where", *headings], lines)
    if edge := rules.tables[rows[0].name].shared_edge:
        page.say(f"At a shared edge the {edge} value holds.", indent=2)
    page.gap()


def _blocks(
    rows: Sequence[ChecklistItem],
) -> Iterator[tuple[tuple[str, ...], list[str], list[ChecklistItem]]]:
    """Rows that share their columns and their outermost condition, if they are split further."""

    def shape(row: ChecklistItem) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return row.place[:-1][:1], tuple(heading for heading, _ in row.cells)

    blocks: dict[tuple[tuple[str, ...], tuple[str, ...]], list[ChecklistItem]] = {}
    for row in rows:
        blocks.setdefault(shape(row), []).append(row)
    for (outer, headings), block in blocks.items():
        yield outer, list(headings), block


def _write_grid(
    page: Page, rules: RuleSet, items: Sequence[ChecklistItem], box: str, printed: dict[object, str]
) -> None:
    """`printed` holds the clause's earlier grids, so that one table read two ways is read once."""
    grid = rules.symbols[items[0].name]
    assert isinstance(grid, RuleGrid)
    page.say(_label(items[0]), indent=2, hang=2)
    rows = [item for item in items if item.cells]
    content = (grid.unit, grid.reads, tuple((row.place, row.cells) for row in rows))
    if rows and content in printed:
        page.say(f"{box} The same {show_count(len(rows), 'row')} as {printed[content]}.", indent=2)
    elif rows:
        printed[content] = grid.name
        down, across = (f"{name} ({rules.unit(name).printed or 1})" for name in grid.reads)
        page.say(f"In {grid.unit.printed or 'plain numbers'}, with {across} across:", indent=2)
        write_in_parts(
            page,
            [f"    {down}", *(f">{heading}" for heading, _ in rows[0].cells)],
            [[f"{box} {row.place[0]}", *(text for _, text in row.cells)] for row in rows],
        )
    if len(rows) < len(items):
        page.say(f"{box} {grid_reading(rules, grid)}", indent=2, hang=4)
    page.gap()
