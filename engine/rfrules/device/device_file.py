"""From the tree of a device file to a `Device`, with every mistake found in one pass.

Spreadsheets, flags and API requests are turned into the same tree, so they obey the same rules.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from rfrules.device import quantities
from rfrules.device.antennas import Antennas, Chains
from rfrules.device.bands import band_range, is_wifi_sub_band
from rfrules.device.fields import FIELDS, NUMBER_READERS, PLAIN_ATTRIBUTES
from rfrules.device.model import Device, PowerKind, Setting, Transmitter
from rfrules.device.physics import is_too_near_for_power
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, in_line_order, quote
from rfrules.facts import MEASURED
from rfrules.units import plain_text
from rfrules.yamlfile import Entries, Items, Node, Text, to_plain

MAX_TRANSMITTERS = 5000
MAX_GROUPS = 1000
DEVICE_KEYS = (
    *("format", "name", "details"),
    *(key for key, field in FIELDS.items() if field.on_device),
    *("options", "antenna_spacing", "transmitters", "simultaneous"),
)
ROW_KEYS = (*FIELDS, "options")

_T = TypeVar("_T")


def read_device(
    node: Node, file: str | None, *, name: str = "Device", optional: Iterable[str] = ()
) -> Device:
    """The device in `node`. `optional` may hold `power` and `frequency`, else required."""
    if not isinstance(node, Entries):
        hint = "a device file has a 'transmitters:' list"
        raise RfrulesError.single("this is not a device", hint, file=file, line=node.line)
    top = _Section(node, file, (), [])
    top.refuse_unknown(DEVICE_KEYS)
    if node.text("format") not in (None, "1"):
        top.report("format", "this release reads device files of format 1", "upgrade rfrules")
    shared = _with_plain_inputs(top, Transmitter(radio=""), DEVICE_KEYS)
    sections = _row_sections(top)
    rows = _name_radios([_read_row(row, shared, set(optional)) for row in sections])
    device = Device(
        name=top.read("name", plain_text) or name,
        transmitters=rows,
        simultaneous=_read_groups(top, rows),
        options=top.settings("options"),
        antenna_spacing_m=top.read("antenna_spacing", quantities.read_length),
        details={key: value.text for key, value in top.settings("details", blank=True).items()},
        file=file,
    )
    if top.problems:
        raise RfrulesError(in_line_order(top.problems))
    return device


@dataclass(frozen=True)
class _Section:
    """A mapping in the file, with the list that collects the file's mistakes."""

    node: Entries
    file: str | None
    path: tuple[str | int, ...]
    problems: list[Problem]

    def __contains__(self, key: str) -> bool:
        return key in self.node.entries

    def report(
        self, key: str | None, message: str, hint: str | None = None, line: int | None = None
    ) -> None:
        line = line or (self.node.line_of(key) if key and key in self else self.node.line)
        path = (*self.path, key) if key else self.path
        self.problems.append(Problem(self.file, line, message, hint, path))

    def refuse_unknown(self, known: tuple[str, ...]) -> None:
        for key in self.node.entries:
            if key in known:
                continue
            hint = did_you_mean(key, known)
            if key in ROW_KEYS:
                hint = "it belongs in a row of 'transmitters'"
            elif key in DEVICE_KEYS:
                hint = "it belongs at the top of the file; a row is named by 'radio' and 'mode'"
            self.report(key, f"unknown key {quote(key)}", hint)

    def read(self, key: str, reader: Callable[[str], _T]) -> _T | None:
        return self._value(key, self.node.entries[key], reader) if key in self else None

    def read_each(self, key: str, reader: Callable[[str], _T]) -> list[_T]:
        """A value or a list of them; empty if any is wrong."""
        if key in self and not self.node.listed(key):
            self.report(key, f"'{key}' is an empty list", "give a value or remove the key")
        values = [self._value(key, item, reader) for item in self.node.listed(key)]
        return [] if None in values else [value for value in values if value is not None]

    def settings(self, key: str, *, blank: bool = False) -> dict[str, Setting]:
        node = self.node.entries.get(key)
        if not isinstance(node, Entries):
            if node is not None and to_plain(node):
                self.report(key, f"'{key}' must hold keys and values", "write {key: value}")
            return {}
        inner = _Section(node, self.file, (*self.path, key), self.problems)
        names = [name for name, value in node.entries.items() if to_plain(value) or not blank]
        texts = {name: inner.read(name, str) for name in names}
        return {
            name: Setting(text, node.line_of(name), (*inner.path, name))
            for name, text in texts.items()
            if text
        }

    def _value(self, key: str, node: Node, reader: Callable[[str], _T]) -> _T | None:
        if not isinstance(node, Text):
            self.report(key, f"{quote(key)} takes one value, not a list or mapping")
        elif not node.text:
            self.report(key, f"{quote(key)} has no value", "give one or remove the key")
        else:
            try:
                return reader(node.text)
            except TextError as error:
                self.report(key, f"{key}: {error.message}", error.hint, node.line)
        return None


def _row_sections(top: _Section) -> list[_Section]:
    nodes = top.node.listed("transmitters")
    example = "write rows like '- {frequency: 2450 MHz, power: 10 dBm, gain: 2 dBi}'"
    if not nodes:
        top.report("transmitters", "the device has no 'transmitters'", example)
    if len(nodes) > MAX_TRANSMITTERS:
        message = f"a device has at most {MAX_TRANSMITTERS} transmitters"
        top.report("transmitters", message, "use 'rfrules batch' for many devices")
        return []
    sections = []
    for index, node in enumerate(nodes):
        if isinstance(node, Entries):
            sections.append(_Section(node, top.file, ("transmitters", index), top.problems))
        else:
            top.report("transmitters", "this is not a transmitter", example, node.line)
    return sections


def _with_plain_inputs(section: _Section, row: Transmitter, keys: Iterable[str]) -> Transmitter:
    """The row with those of `keys` that the section gives and that need no other key."""
    numbers: dict[str, Any] = {}
    for key in keys:
        if (
            key in PLAIN_ATTRIBUTES
            and (number := section.read(key, NUMBER_READERS[key])) is not None
        ):
            numbers[PLAIN_ATTRIBUTES[key]] = number
    measured = {fact: numbers.pop(fact) for fact in MEASURED if fact in numbers}
    if (estimate := section.read("near_field", quantities.read_near_field)) is not None:
        numbers["estimate_near_field"] = estimate
    return replace(row, measured=measured, **numbers)


def _read_row(row: _Section, shared: Transmitter, optional: set[str]) -> Transmitter:
    row.refuse_unknown(ROW_KEYS)
    low_hz, high_hz = _read_band(row, required="frequency" not in optional) or (None, None)
    kind, powers = _read_powers(row, required="power" not in optional)
    gain, antennas = _read_gain(row, powers)
    transmitter = replace(
        _with_plain_inputs(row, shared, ROW_KEYS),
        radio=row.read("radio", plain_text) or "",
        mode=row.read("mode", plain_text),
        band=plain_text(row.node.text("band") or "") or None,
        low_hz=low_hz,
        high_hz=high_hz,
        power_kind=kind,
        stated_power_w=sum(powers) if powers else None,
        gain_numeric=gain,
        antennas=antennas,
        options=row.settings("options"),
        markets=tuple(row.read_each("markets", str.casefold)),
        written=to_plain(row.node),
        line=row.node.line,
    )
    if kind is PowerKind.FIELD_STRENGTH and powers:
        return _with_reading(transmitter, row)
    return transmitter


def _with_reading(transmitter: Transmitter, row: _Section) -> Transmitter:
    """A field strength gives no power if it was read deep in the near field."""
    reading_m = row.read_each("field_strength", quantities.read_reading_distance)[0]
    too_near = transmitter.low_hz and is_too_near_for_power(transmitter.low_hz, reading_m)
    if too_near and not transmitter.estimate_near_field:
        transmitter = replace(transmitter, stated_power_w=None)
    return replace(transmitter, reading_distance_m=reading_m)


def _read_band(row: _Section, *, required: bool) -> tuple[float, float] | None:
    label = f"{row.node.text('radio')} {row.node.text('mode')}"
    if is_wifi_sub_band(row.node.text("band") or "", label):
        row.report("band", "this names an LTE band on a Wi-Fi radio", "write it like 'U-NII-1'")
        return None
    if "frequency" not in row:
        if required and "band" not in row:
            hint = "add 'frequency: 2402-2480 MHz' or 'band: LTE B12'"
            row.report("frequency", "the row has no frequency", hint)
        return row.read("band", band_range)
    stated = row.read("frequency", quantities.read_frequency)
    named = row.read("band", band_range)
    if stated and named and (stated[1] < named[0] or stated[0] > named[1]):
        row.report(
            "band",
            f"the frequency lies outside the band, {named[0] / 1e6:g}-{named[1] / 1e6:g} MHz",
            "give the frequencies on which the device transmits, or the band alone",
        )
    return stated


def _read_powers(row: _Section, *, required: bool) -> tuple[PowerKind | None, list[float]]:
    kinds = [kind for kind in PowerKind if kind in row]
    one_of = "give exactly one of 'power' (conducted), 'eirp', 'erp' and 'field_strength'"
    if len(kinds) > 1:
        row.report(kinds[1], f"the row gives both '{kinds[0]}' and '{kinds[1]}'", one_of)
    if not kinds:
        if required:
            row.report("power", "the row has no power", one_of)
        return None, []
    powers = row.read_each(kinds[0], NUMBER_READERS[kinds[0]])
    if len(powers) > 1 and kinds[0] is not PowerKind.CONDUCTED:
        row.report(kinds[0], f"'{kinds[0]}' takes one value", "only 'power' may list antennas")
    return kinds[0], powers


def _read_gain(row: _Section, powers: list[float]) -> tuple[float | None, Antennas | None]:
    """The gain that goes with the total power, and the antennas if there are several."""
    if "gain" in row and "gain_numeric" in row:
        row.report("gain_numeric", "the row gives both 'gain' and 'gain_numeric'", "keep one")
    key = "gain_numeric" if "gain_numeric" in row else "gain"
    gains = row.read_each(key, NUMBER_READERS[key])
    chains = row.read("chains", quantities.read_chains)
    streams = row.read("streams", quantities.read_streams)
    count = max(len(gains), len(powers))
    if len(gains) == 1:
        gains *= count
    if len(gains) > 1 and len(powers) > 1 and len(gains) != len(powers):
        message = f"the row lists {len(powers)} powers but {len(gains)} gains"
        row.report(key, message, "give one power for each antenna, or their total")
        return None, None
    if len(gains) > 1 and "chains" not in row:
        hint = "add 'chains: correlated' or 'chains: uncorrelated'"
        row.report(key, "the gain of several antennas depends on their signals", hint)
    if len(gains) == 1 and chains:
        row.report("chains", "'chains' needs several antennas", "list the gain of each")
    if streams and chains not in (Chains.CORRELATED, Chains.CDD):
        row.report("streams", "'streams' needs 'chains: correlated' or 'chains: cdd'", "add it")
    elif streams and streams > count and (gains or count > 1):
        message = f"the row has {streams} streams but only {count} antennas"
        row.report("streams", message, "list the gain of each antenna")
    if count < 2:
        return next(iter(gains), None), None
    antennas = Antennas(
        count,
        tuple(gains),
        tuple(powers) if len(powers) > 1 else (),
        # With no gain the signals need not be named, and a solver then takes the worse case.
        chains or Chains.CORRELATED,
        streams or 1,
    )
    return antennas.gain, antennas


def _name_radios(rows: list[Transmitter]) -> tuple[Transmitter, ...]:
    """Give each row without a radio a name that no other row has."""
    taken = {row.radio for row in rows}
    named = []
    for number, row in enumerate(rows, 1):
        if not row.radio:
            name = row.mode or row.band or f"radio {number}"
            while name in taken:
                name = f"{name} #{number}"
            taken.add(name)
            row = replace(row, radio=name)
        named.append(row)
    return tuple(named)


def _read_groups(top: _Section, rows: tuple[Transmitter, ...]) -> tuple[tuple[str, ...], ...]:
    if "simultaneous" not in top:
        return ()
    report = partial(top.report, "simultaneous")
    radios = dict.fromkeys(row.radio for row in rows)
    nodes = top.node.listed("simultaneous")
    if len(nodes) > MAX_GROUPS:
        report(f"a device has at most {MAX_GROUPS} simultaneous groups")
        return ()
    groups = []
    for node in nodes:
        items = node.items if isinstance(node, Items) else ()
        names = [plain_text(item.text) for item in items if isinstance(item, Text)]
        if not names or len(names) < len(items):
            hint = "write one list for each group, such as '- [wifi, lora]'"
            report("a simultaneous group must be a list of radios", hint, node.line)
            return ()
        for name in dict.fromkeys(names):
            if name not in radios:
                report(f"{quote(name)} is not a radio", did_you_mean(name, radios), node.line)
            elif names.count(name) > 1:
                report(f"{quote(name)} is in the group twice", "give each radio a name", node.line)
        groups.append(tuple(names))
    grouped = {name for group in groups for name in group}
    for radio in radios:
        if radio not in grouped:
            hint = "add it to the radios it transmits with, or to a list of its own"
            report(f"the radio {quote(radio)} is in no simultaneous group", hint)
    return tuple(groups)
