"""Recomputing the results that someone printed in a table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rfrules.api import check_names
from rfrules.assessment.assess import edition_warnings
from rfrules.assessment.rows import rows_of
from rfrules.device.model import Device
from rfrules.errors import RfrulesError, TextError
from rfrules.facts import Fact
from rfrules.radio_table.columns.keys import GAIN_KEYS, POWER_KEYS
from rfrules.radio_table.columns.meaning import Column, Use
from rfrules.radio_table.grid import Cell, Row, is_value, name_lines
from rfrules.radio_table.rows.cells import Value, read_value
from rfrules.radio_table.rows.conflicts import Conflict, ConflictKind
from rfrules.radio_table.table import Table, column_warnings
from rfrules.radio_table.to_device import table_device
from rfrules.review.expected_limits import limits_for
from rfrules.review.findings import Finding, Review
from rfrules.review.limits_and_ratios import RuleResults
from rfrules.review.physics import ReviewLog, name_exchanges, review_physics
from rfrules.review.rows import Line, figure_of, input_slack, radiated_fact
from rfrules.review.sums import Term, review_sum
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.model import RuleSet

_FACTS = (
    *(Fact.EIRP, Fact.ERP, Fact.POWER_DENSITY, Fact.ELECTRIC_FIELD),
    *(Fact.AVERAGE_POWER, Fact.AVERAGE_EIRP, Fact.AVERAGE_ERP),
)
_SUM = Column(0, "Sum", "Sum", Use.PRINTED, "ratio")


def review_table(
    table: Table,
    rule_sets: Sequence[RuleSet],
    catalog: Catalog,
    *,
    options: Mapping[str, str] | None = None,
    distance_m: float | None = None,
) -> Review:
    """`catalog` supplies the other editions from which a wrong limit may have been taken."""
    device = _device(table).with_options(options or {})
    device = device if distance_m is None else device.at_distance(distance_m)
    check_names(device, rule_sets, catalog)
    # A table's results are calculated, and each row is shown whatever its markets.
    rows = tuple(replace(row, measured={}, markets=()) for row in device.transmitters)
    device = replace(device, transmitters=rows)
    log = ReviewLog()
    lines = list(_lines(table, device, log))
    for line in lines:
        review_physics(log, line)
    ruled = RuleResults(log, lines, limits_for(device, rule_sets, catalog, table.columns))
    ruled.review()
    for line in lines:
        name_exchanges(log, line)
        log.findings += filter(None, (_contradiction(c, line) for c in line.row.conflicts))
        log.checked += _twins(line)
    remarks = list(_review_sums(table, ruled))
    skipped = [
        f"Not recomputed: {column.label} on {name_lines(numbers)}: {reason}."
        for (column, reason), numbers in log.skipped.items()
    ]
    if not log.checked and not log.findings:
        hint = " ".join(skipped) or "review reads EIRP, ERP, power density, limit and ratio columns"
        raise RfrulesError.single("the table has no result to recompute", hint, file=table.file)
    unused = set(column_warnings([c for c in table.columns if c.use is Use.PRINTED]))
    sums = "Set aside as a sum"
    reading = [w for w in table.warnings if w not in unused and not w.startswith(sums)]
    editions = [warning for rules in rule_sets for warning in edition_warnings(rules)]
    order = {column.heading or column.name: column.index for column in table.columns}
    findings = {(finding.line, finding.column): finding for finding in log.findings}
    return Review(
        table.file,
        tuple(rule_sets),
        max(log.checked, len(findings)),
        tuple(sorted(findings.values(), key=lambda f: (f.line, order.get(f.column, 0)))),
        (*ruled.exceeded(), *remarks, *skipped, *reading, *editions),
    )


def _device(table: Table) -> Device:
    """The rows as one device, despite the contradictions that are findings here."""
    rows = tuple(
        replace(
            row,
            entries={key: value for key, value in row.entries.items() if key != "device"},
            conflicts=tuple(c for c in row.conflicts if c.clash is ConflictKind.UNCLEAR),
        )
        for row in table.rows
    )
    return table_device(replace(table, rows=rows))


def _lines(table: Table, device: Device, log: ReviewLog) -> Iterator[Line]:
    arrays = rows_of(device.transmitters, {})
    columns = [column for column in table.columns if column.use is Use.PRINTED]
    for index, (row, transmitter) in enumerate(zip(table.rows, device.transmitters, strict=True)):
        printed = [value for value in row.values if radiated_fact(value, transmitter)]
        for column in columns:
            printed += filter(None, [_read(table, row.source.cell(column.index), column, log)])
        facts = {fact.value: float(arrays.fact(fact)[index]) for fact in _FACTS}
        yield Line(row, transmitter, facts, printed, input_slack(row, transmitter))


def _read(table: Table, cell: Cell, column: Column, log: ReviewLog) -> Value | None:
    try:
        return read_value(cell, column, table.mark)
    except TextError as error:
        unitless = column.unit is None and "no unit" in error.message
        reason = f"it has no unit; {error.hint}" if unitless else error.message
        log.skip(Value(column, cell, cell.text), reason)
        return None


def _twins(line: Line) -> int:
    """How many inputs repeat another in a second unit."""
    inputs = [value.column.key for value in line.row.values if value not in line.printed]
    keys = ["gain" if k in GAIN_KEYS else k for k in inputs if k in GAIN_KEYS or k in POWER_KEYS]
    return len(keys) - len(set(keys))


def _contradiction(conflict: Conflict, line: Line) -> Finding | None:
    value, other = conflict.value, conflict.other
    if other is None or (value in line.printed and conflict.clash is not ConflictKind.EXCHANGED):
        return None
    printed, right = figure_of(value), figure_of(other).si
    beside = f"'{other.column.heading}'"
    if conflict.clash is ConflictKind.ABOVE_CEILING:
        if "tune_up" in line.row.entries:
            right *= figure_of(line.row.entries["tune_up"]).si
        cause = f"above the tune-up power in {beside}, which is then no ceiling"
        return Finding.at(value, right, cause, unsafe=True)
    if conflict.clash is ConflictKind.EXCHANGED:
        # One of the two is too low, and a reader may take either.
        return Finding.at(value, right, f"exchanged columns: this and {beside}", unsafe=True)
    cause = f"it does not convert from {beside}"
    if printed.number == figure_of(other).number:
        cause = f"copied from {beside} without converting"
    elif any(printed.holds(right * 10.0**power) for power in (-3, -2, -1, 1, 2, 3)):
        cause = f"a factor of ten in converting from {beside}"
    elif printed.holds(right**0.5) and value.column.key == "gain_numeric":
        cause = f"converted from {beside} as a voltage, with 20 log"
    return Finding.at(value, right, cause, unsafe=printed.si < right)


def _review_sums(table: Table, ruled: RuleResults) -> Iterator[str]:
    log = ruled.log
    named = all("radio" in row.entries for row in table.rows)
    devices = {row.entries["device"].text for row in table.rows if "device" in row.entries}
    for row in table.sums:
        for value in _printed_sums(table, row, log):
            terms = _terms(value.column, ruled)
            if terms is None:
                log.skip(value, "not all of its terms are known")
                continue
            grouped = named and len(devices) <= 1
            finding, remark = review_sum(value, terms, grouped=grouped, only=len(table.sums) == 1)
            log.checked += 1
            log.findings += filter(None, [finding])
            yield from filter(None, [remark])


def _printed_sums(table: Table, row: Row, log: ReviewLog) -> list[Value]:
    ratios = [column for column in table.columns if column.key == "ratio"]
    densities = [column for column in table.columns if column.key == "density"]
    figures = [cell for cell in row.filled if is_value(cell.text)]
    places = [(row.cell(c.index), c) for c in (*ratios, *densities) if row.cell(c.index) in figures]
    # After a merged label, copying leaves the sum under any column; it is the row's only figure.
    if len(figures) == 1 and (ratios or not places):
        own = [column for _, column in places if column in ratios]
        places = [(figures[0], (own or ratios or [_SUM])[-1])]
    return [value for cell, column in places if (value := _read(table, cell, column, log))]


def _terms(column: Column, ruled: RuleResults) -> list[Term] | None:
    terms = []
    for index, line in enumerate(ruled.lines):
        value = next((value for value in line.printed if value.column == column), None)
        right = ruled.log.rights.get(value) if value else ruled.ratio_of(index)
        if right is None:
            return None
        printed = figure_of(value).si if value else None
        wrong = value in line.causes
        tolerance = line.tolerance * line.limit_slack
        tolerance = tolerance if wrong or printed is None else tolerance.including(printed / right)
        terms.append(
            Term(line.row.source.line, line.transmitter.radio, right, tolerance, printed, wrong)
        )
    return terms
