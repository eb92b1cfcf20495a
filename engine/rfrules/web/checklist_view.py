"""A rule set's figures by clause, for a person to tick, and what a lab has confirmed of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from rfrules.authoring.checklist import checklist
from rfrules.authoring.describe import ChecklistItem
from rfrules.errors import RfrulesError
from rfrules.presentation.checklist import item_statement
from rfrules.ruleset.model import RuleSet
from rfrules.web.verdict_view import View


def checklist_view(rules: RuleSet) -> View:
    confirmed = {digest for confirmation in rules.confirmed_by for digest in confirmation.digests}
    return {
        "clauses": [
            {
                "cite": cite,
                "parts": [
                    _part(rules, list(rows), confirmed)
                    for _, rows in groupby(items, key=lambda item: (item.kind, item.name))
                ],
            }
            for cite, items in groupby(checklist(rules), key=lambda item: item.cite)
        ],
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


def _part(rules: RuleSet, items: Sequence[ChecklistItem], confirmed: set[str]) -> View:
    """The items of one table, grid, formula, check or route."""
    first = items[0]
    rows = [item for item in items if item.cells]
    headings = list(dict.fromkeys(heading for row in rows for heading, _ in row.cells))
    notes = list(dict.fromkeys(symbol for item in items for symbol in item.symbols))
    corner = "Where"
    if first.kind == "grid":
        corner = " \\ ".join(rules.symbols[first.name].reads)
    elif first.kind == "table" and (edge := rules.tables[first.name].shared_edge):
        notes.append(f"at a shared edge the {edge} value holds")

    def line(item: ChecklistItem, text: str) -> View:
        # A row whose cells differ in evidence is listed in parts, each with only its own cells.
        cells = dict(item.cells)
        return {
            "tick": _tick(item),
            "text": text,
            "cells": [cells.get(heading, "") for heading in headings],
            "evidence": item.evidence.value,
            "confirmed": confirmed.issuperset(item.digests),
        }

    return {
        "title": first.title or first.name,
        "notes": [f"{first.kind} {first.name}", *notes],
        "headings": [corner, *headings],
        "rows": [line(row, ", ".join(row.place)) for row in rows],
        "statements": [line(item, item_statement(rules, item)) for item in items if not item.cells],
    }
