"""A rule set's figures by clause, for a person to tick, and what a lab has confirmed of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from rfrules.authoring.checklist import checklist
from rfrules.authoring.describe import ChecklistItem
from rfrules.errors import RfrulesError
from rfrules.ruleset.model import RuleSet
from rfrules.web.verdict_view import View


def checklist_view(rules: RuleSet) -> View:
    confirmed = {digest for confirmation in rules.confirmed_by for digest in confirmation.digests}
    return {
        "clauses": [
            {
                "cite": cite,
                "parts": [
                    _part(list(rows), confirmed)
                    for _, rows in groupby(items, key=lambda item: (item.kind, item.name))
                ],
            }
            for cite, items in groupby(checklist(rules), key=lambda item: item.cite)
        ]
    }


def ticked_keys(rules: RuleSet, ticks: Sequence[str]) -> list[str]:
    """The checklist's keys. A figure that changed after it was ticked is never confirmed."""
    keys = {_tick(item): item.key for item in checklist(rules)}
    if not ticks:
        raise RfrulesError.single("no figure is ticked", "tick each one that you have compared")
    if not keys.keys() >= set(ticks):
        message = "a figure has changed since it was ticked"
        raise RfrulesError.single(message, "look at the list again")
    return [keys[tick] for tick in ticks]


def _tick(item: ChecklistItem) -> str:
    """Names an item by its content, so that a tick does not outlast a change to it."""
    return "+".join(item.digests)


def _part(items: Sequence[ChecklistItem], confirmed: set[str]) -> View:
    """The items of one table, grid, formula, check or route."""
    first = items[0]
    return {
        "title": first.title or first.name,
        "kind": first.kind,
        "symbols": list(dict.fromkeys(symbol for item in items for symbol in item.symbols)),
        "items": [
            {
                "tick": _tick(item),
                "place": item.what.partition(", ")[2],
                "figures": _figures(item),
                "evidence": item.evidence.value,
                "confirmed": confirmed.issuperset(item.digests),
            }
            for item in items
        ],
    }


def _figures(item: ChecklistItem) -> str:
    """Each cell of a grid's row stands beside the point that heads its column."""
    if item.kind == "grid" and item.cells:
        return "; ".join(f"{point}: {cell}" for point, cell in item.cells)
    return item.figures
