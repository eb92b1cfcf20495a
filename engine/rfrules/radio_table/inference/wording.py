"""Cells and headings that say a plain thing in a lab's own way."""

from __future__ import annotations

import re
from dataclasses import replace

from rfrules.errors import quote
from rfrules.radio_table.columns.headings import read_heading
from rfrules.radio_table.columns.keys import NUMERIC, POWER_KEYS
from rfrules.radio_table.columns.meaning import Column, Use
from rfrules.radio_table.grid import MAX_VALUE_LENGTH
from rfrules.radio_table.inference.draft import Draft

_NUMBER = r"-?\d+(?:\.\d+)?"
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"
_BELOW = re.compile(rf"(?:≤|<=?) ?{_NUMBER} ?([mc]m)?")
_WORDED_TOLERANCE = re.compile(
    rf"(.+?) ?\((?:tune.?up )?tolerance:? ?({_PLUS_MINUS}[^()]+)\)", re.I
)
_WITH_CEILING = re.compile(rf"(({_NUMBER}) ?{_PLUS_MINUS} ?({_NUMBER})) ?\(({_NUMBER})\)")
_GAIN_WORDS = re.compile(r"\((?:numeric|linear)(?: gain)? ?[:=]? ?(?=\d)", re.I)
_BARE_THEN_DECIBELS = re.compile(rf"({_NUMBER}) ?\(({_NUMBER} ?dB[id])\)", re.I)
_SHARE_OF_TIME = ({"transmit", "time"}, {"tx", "time"}, {"on", "time"}, {"time", "transmitting"})


def rewrite_cells(draft: Draft) -> None:
    for column in list(draft.columns):
        if column.use is not Use.READ:
            continue
        texts = {row.cells[column.index].text for row in draft.rows}
        plain = {text: _plain(text, column) for text in texts if len(text) <= MAX_VALUE_LENGTH}
        changed = {text: other for text, other in plain.items() if other != text}
        if not changed:
            continue
        lines = []
        for index, row in enumerate(draft.rows):
            cells = list(row.cells)
            if (cell := cells[column.index]).text in changed:
                cells[column.index] = replace(cell, text=changed[cell.text])
                draft.rows[index] = replace(row, cells=tuple(cells))
                lines.append(cell.line)
        if column.key == "distance":
            text = (
                f"{quote(min(changed))} sets no least distance, so it is read as 0, the safe side."
            )
            draft.assume("distance", text, lines)
        elif column.key == "gain_numeric":
            draft.put(replace(column, key="gain", unit=NUMERIC))


def _plain(text: str, column: Column) -> str:
    if column.key == "distance" and (match := _BELOW.fullmatch(text)):
        return f"0 {match[1] or ''}".strip()
    if column.key in POWER_KEYS:
        if match := _WORDED_TOLERANCE.fullmatch(text):
            return f"{match[1]} {match[2]}"
        match = _WITH_CEILING.fullmatch(text)
        if match and abs(float(match[2]) + float(match[3]) - float(match[4])) < 1e-9:
            return match[1]
    if column.key == "gain_numeric" and (match := _BARE_THEN_DECIBELS.fullmatch(text)):
        return f"{match[2]} ({match[1]})"
    return _GAIN_WORDS.sub("(", text) if column.key == "gain" else text


def read_lone_highest_frequency(draft: Draft) -> None:
    """A "Highest operating frequency" is no end of a range where no other end is given."""
    highest = draft.read("frequency_high")
    if len(highest) != 1 or draft.read("frequency", "frequency_low", "band"):
        return
    if "max" in read_heading(highest[0].heading).words:
        draft.put(replace(highest[0], key="frequency"))
        text = (
            f"Only the highest frequency is given, in {highest[0].label}, so only it is assessed. "
            "A limit may be stricter lower in the band."
        )
        draft.assume("frequency", text)


def multiply_duties(draft: Draft) -> None:
    """The duty of a mode, such as 0.4 for CW, holds within the share of time on the air."""
    modes = [c for c in draft.columns if c.key == "duty" and not c.chosen and "mode" in _words(c)]
    times = [c for c in draft.columns if c.use is Use.IGNORED and _is_share_of_time(c)]
    if len(modes) != 1 or len(times) != 1:
        return
    factors = (
        replace(modes[0], use=Use.READ, doubt=None, offers=()),
        replace(times[0], use=Use.READ, key="duty", unit="%"),
    )
    products = []
    for row in draft.rows:
        values = [draft.value(row, column) for column in factors]
        shares = [value.figure.si for value in values if value and value.figure]
        if len(shares) < 2 or not all(0 < share <= 1 for share in shares):
            return
        products.append(f"{100 * shares[0] * shares[1]:.10g} %")
    draft.set_aside(modes[0])
    draft.add("Duty", "duty", products)
    draft.assume("duty", f"The duty is {modes[0].label} times {times[0].label}.")


def _words(column: Column) -> set[str]:
    return set(read_heading(column.heading).words)


def _is_share_of_time(column: Column) -> bool:
    in_percent = read_heading(column.heading).units == ("%",)
    return in_percent and not column.chosen and _words(column) in _SHARE_OF_TIME
