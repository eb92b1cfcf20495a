"""Reading grids: one value over two axes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from rfrules.errors import TextError
from rfrules.ruleset.conditions import unit_of
from rfrules.ruleset.loader.context import LoadContext, member, text_of
from rfrules.ruleset.model import Axis, Between, RuleGrid
from rfrules.units import Unit, parse_number, parse_quantity
from rfrules.yamlfile import Entries, Node, Text


def read_grid(reading: LoadContext, name: str, line: int | None, node: Entries) -> RuleGrid | None:
    before = reading.failures
    rows = node.section("rows")
    points = node.section("across").listed("at")
    down = _axis(reading, node.section("down"), [Text(k, rows.line_of(k)) for k in rows.entries])
    across = _axis(reading, node.section("across"), points)
    cells = []
    for key in rows.entries:
        with reading.at(rows.line_of(key)):
            texts = [text_of(cell) for cell in rows.listed(key)]
            if len(texts) != len(points):
                raise TextError(
                    f"the row has {len(texts)} cells but 'across' has {len(points)} points",
                    "give one number, or 'none', for each point",
                )
            cells.append(tuple(None if text == "none" else parse_number(text) for text in texts))
    unit = reading.meanings.get(name)
    if not (down and across and isinstance(unit, Unit)) or reading.failures > before:
        return None
    cited = reading.cited(name, line, node)
    return RuleGrid(**cited, unit=unit, down=down, across=across, cells=tuple(cells))


def _axis(reading: LoadContext, node: Entries, points: Sequence[Node]) -> Axis | None:
    with reading.at(node.line):
        over = text_of(node.entries.get("over"))
        unit = unit_of(over, reading.meanings)
        at = []
        for point in points:
            with reading.at(point.line):
                value = parse_quantity(text_of(point), unit.dimension, bare=unit).to(unit)
                at.append((value, point.line))
        for (lower, _), (upper, line) in pairwise(at):
            if upper <= lower:
                message = f"the points over '{over}' must rise, but {upper:g} follows {lower:g}"
                reading.report(line, message, "put them in order, each once")
        if at:
            return Axis(
                over,
                tuple(value for value, _ in at),
                member(Between, node, "between"),
                hold_below=node.text("below") == "hold",
                hold_above=node.text("above") == "hold",
            )
    return None
