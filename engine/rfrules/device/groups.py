"""Reading `simultaneous`: which radios, or which of their modes, transmit together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from rfrules.device.model import Member, RadioModes, Transmitter, radio_of
from rfrules.device.section import Section
from rfrules.errors import TextError, did_you_mean, quote
from rfrules.units import plain_text
from rfrules.yamlfile import Entries, Items, Node, Text

MAX_GROUPS = 1000
_NOT_A_GROUP = (
    "a simultaneous group must be a list of radios",
    "write one list for each group, such as '- [wifi, lora]'",
)


def read_groups(
    section: Section, rows: Sequence[Transmitter], where: str = ""
) -> tuple[tuple[Member, ...], ...]:
    """The groups of a device or a condition, which has these rows. `where` ends a message."""
    if "simultaneous" not in section:
        return ()
    report = partial(section.report, "simultaneous")
    modes: dict[str, dict[str, None]] = {}
    for row in rows:
        modes.setdefault(row.radio, {})[row.mode_name] = None
    nodes = section.node.listed("simultaneous")
    if len(nodes) > MAX_GROUPS:
        report(f"a device has at most {MAX_GROUPS} simultaneous groups")
        return ()
    groups = []
    for node in nodes:
        try:
            if not isinstance(node, Items) or not node.items:
                raise TextError(*_NOT_A_GROUP)
            group = tuple(map(_member, node.items))
        except TextError as error:
            report(error.message, error.hint, node.line)
            return ()
        for member, item in dict(zip(group, node.items, strict=True)).items():
            if problem := _unknown(member, modes, where) or _repeated(member, group):
                report(*problem, item.line)
        groups.append(group)
    grouped = {radio_of(member) for group in groups for member in group}
    for radio in modes:
        if radio not in grouped:
            hint = "add it to the radios it transmits with, or to a list of its own"
            report(
                f"the radio {quote(radio)} is in no simultaneous group{where}",
                hint,
                kind="ungrouped_radio",
            )
    return tuple(groups)


def _member(node: Node) -> Member:
    if isinstance(node, Text):
        return plain_text(node.text)
    if not isinstance(node, Entries):
        raise TextError(*_NOT_A_GROUP)
    hint = "write it like '{radio: lte, mode: B13}' or '{radio: lte, mode: [B2, B13]}'"
    for key in node.entries:
        if key not in ("radio", "mode"):
            raise TextError(f"unknown key {quote(key)} in a simultaneous group", hint)
    radio, items = node.text("radio"), node.listed("mode")
    modes = [plain_text(item.text) for item in items if isinstance(item, Text) and item.text]
    if not radio or not modes or len(modes) < len(items):
        raise TextError("this entry of a simultaneous group needs a radio and a mode", hint)
    return RadioModes(plain_text(radio), tuple(dict.fromkeys(modes)))


def _unknown(
    member: Member, modes: Mapping[str, Mapping[str, None]], where: str
) -> tuple[str, str | None] | None:
    radio = radio_of(member)
    if radio not in modes:
        return f"{quote(radio)} is not a radio{where}", did_you_mean(radio, modes)
    for mode in () if isinstance(member, str) else member.modes:
        if mode not in modes[radio]:
            hint = did_you_mean(mode, modes[radio])
            return f"{quote(mode)} is not a mode of {quote(radio)}{where}", hint
    return None


def _repeated(member: Member, group: Sequence[Member]) -> tuple[str, str] | None:
    """One radio may send on two bands at once, but no row may count twice."""
    radio = radio_of(member)
    own = [other for other in group if radio_of(other) == radio]
    if len(own) == 1:
        return None
    if any(isinstance(other, str) for other in own):
        return f"{quote(radio)} is in the group twice", "give each radio a name"
    named = [mode for other in own if not isinstance(other, str) for mode in other.modes]
    if len(set(named)) < len(named):
        return (
            f"a mode of {quote(radio)} is in the group twice",
            "give each carrier a row and a mode",
        )
    return None
