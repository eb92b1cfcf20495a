"""Reading exposure conditions. A row becomes one transmitter in each condition that it is in."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from rfrules.device.groups import read_groups
from rfrules.device.model import MAX_TRANSMITTERS, ExposureCondition, Transmitter
from rfrules.device.section import Section
from rfrules.errors import did_you_mean, quote
from rfrules.facts import MEASURED
from rfrules.units import plain_text
from rfrules.yamlfile import Entries, Text

MAX_CONDITIONS = 20
CONDITION_KEYS = ("title", "distance", "options", "reflection", "near_field", "simultaneous")
UNPLACED_MEASUREMENT = "a measurement holds in one exposure condition, so its row must name one"
TOO_MANY_CONDITIONS = f"a device has at most {MAX_CONDITIONS} exposure conditions"
_EXAMPLE = "write 'conditions: {wrist: {distance: 0 mm}, mouth: {distance: 10 mm}}' at the top"


def read_conditions(
    top: Section,
    row_sections: Sequence[Section],
    rows: tuple[Transmitter, ...],
    rows_under: Callable[[Section], Sequence[Transmitter]],
) -> tuple[tuple[ExposureCondition, ...], tuple[Transmitter, ...]]:
    """The conditions, and the transmitters of each in turn.

    `rows_under` reads all the rows again, with a condition's values in place of the device's.
    """
    sections = _condition_sections(top)
    if not sections and "conditions" in top:
        return (), rows
    named = {row.path[1]: _named_by(row, sections) for row in row_sections}
    if not sections:
        return (), rows
    if sum(len(names or sections) for names in named.values()) > MAX_TRANSMITTERS:
        message = f"a device has at most {MAX_TRANSMITTERS} rows, counted once in each condition"
        top.report("conditions", message, "keep each band's strongest mode")
        return (), rows
    conditions, transmitters = [], []
    for name, section in sections.items():
        section.refuse_unknown(CONDITION_KEYS, {})
        options = section.settings("options")
        own = [
            replace(row, condition=name, options={**options, **row.options})
            for row in rows_under(section)
            if name in (named[row.source_row] or sections)
        ]
        if not own and rows:
            hint = "name it in the 'conditions' of a row, or remove it"
            section.report(
                None, f"no row is in the condition {quote(name)}", hint, kind="empty_condition"
            )
        simultaneous = read_groups(section, own, f" in the condition {quote(name)}")
        conditions.append(ExposureCondition(name, section.read("title", plain_text), simultaneous))
        transmitters += own
    return tuple(conditions), tuple(transmitters)


def _condition_sections(top: Section) -> dict[str, Section]:
    if "conditions" not in top:
        return {}
    node = top.node.entries["conditions"]
    if not isinstance(node, Entries) or not node.entries:
        top.report("conditions", "'conditions' must hold names and their settings", _EXAMPLE)
        return {}
    if len(node.entries) > MAX_CONDITIONS:
        top.report("conditions", TOO_MANY_CONDITIONS)
        return {}
    sections: dict[str, Section] = {}
    for key, value in node.entries.items():
        name, line = plain_text(key), node.line_of(key)
        if not name or name in sections:
            top.report("conditions", "each condition needs a name of its own", None, line)
        if not isinstance(value, Entries):
            if not isinstance(value, Text) or value.text:
                message = f"the condition {quote(name)} must hold keys and values"
                top.report("conditions", message, _EXAMPLE, line)
            value = Entries({})
        path = ("conditions", key)
        sections[name] = Section(replace(value, line=line), top.file, path, top.problems)
    return sections


def _named_by(row: Section, known: Collection[str]) -> set[str]:
    """The conditions that a row names. With none it is in all of them."""
    names = row.read_each("conditions", plain_text)
    for name in dict.fromkeys(names):
        if name not in known:
            hint = did_you_mean(name, known) if known else _EXAMPLE
            row.report(
                "conditions", f"unknown condition {quote(name)}", hint, kind="unknown_condition"
            )
    measured = next((fact.value for fact in MEASURED if fact in row), None)
    if measured and known and len(set(names)) != 1:
        hint = f"give one row for each, such as 'conditions: [{next(iter(known))}]'"
        row.report(measured, UNPLACED_MEASUREMENT, hint, kind="unplaced_measurement")
    return {name for name in names if name in known}
