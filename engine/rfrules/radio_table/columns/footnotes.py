"""What a table says outside the columns that are read, where that could change their meaning.

"All powers are ERP" in a footnote is not understood, but it must not be passed over either.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from rfrules.errors import Problem, quote
from rfrules.radio_table.columns.column import Column, Use
from rfrules.radio_table.columns.headings import read_heading
from rfrules.radio_table.columns.keys import FREQUENCY_KEYS, POWER_KEYS, POWER_KINDS
from rfrules.radio_table.grid import Cell, Row

_KIND = re.compile(r"\b(?:e\.?(i\.?)?r\.?p)\b", re.IGNORECASE)
_NOT_ABOUT_THE_ROWS = re.compile(r"=|limit|threshold", re.IGNORECASE)
_TOLERANCE = re.compile(
    r"(?:±|\+ ?/? ?-) ?[\d.,]+ ?dB\b|(?:toleran|tune.?up)[^.=]{0,40}?\d ?dB\b", re.IGNORECASE
)
_DOWNLINK = re.compile(r"\b(?:down.?link|DL)\b", re.IGNORECASE)
_MAX_FOOTNOTE_LENGTH = 300


def remarks_of(columns: Sequence[Column], rows: Iterable[Row]) -> Iterator[Cell]:
    """The cells that no figure is read from. A column that the user ignores is not heeded."""
    unread = [
        column.index
        for column in columns
        if column.key == "mode" or (column.use is Use.IGNORED and not column.chosen)
    ]
    return (row.cells[index] for row in rows for index in unread if row.cells[index].text)


def footnote_problems(
    columns: Sequence[Column], remarks: Iterable[Cell], file: str
) -> Iterator[Problem]:
    """`remarks` are titles, notes, labels and the cells of ignored columns."""
    distinct: dict[str, Cell] = {}
    for cell in remarks:
        distinct.setdefault(cell.text[:_MAX_FOOTNOTE_LENGTH], cell)
    read = [column for column in columns if column.use is Use.READ]
    for find in (_other_kind, _tolerance, _downlink):
        for text, message, hint in find(read, distinct):
            yield Problem(file, distinct[text].line, f"{quote(text)} {message}", hint)
            break


_Doubts = Iterator[tuple[str, str, str]]


def _other_kind(read: Sequence[Column], texts: Iterable[str]) -> _Doubts:
    powers = [column for column in read if column.key in POWER_KEYS]
    kinds = {POWER_KEYS[column.key][0] for column in powers}
    words = {word for column in powers for word in read_heading(column.heading).words}
    if len(kinds) != 1 or any(c.chosen for c in powers) or words & {"conducted", "antenna"}:
        return
    column = powers[0]
    own, stage = POWER_KEYS[column.key]
    for text in texts:
        named = {"eirp" if match[1] else "erp" for match in _KIND.finditer(text)} - {own}
        if named and not _NOT_ABOUT_THE_ROWS.search(text):
            kind = min(named)
            first, *others = (
                f"{stage}{text} {column.unit or ''}".strip()
                for text in dict.fromkeys((kind, *POWER_KINDS))
            )
            hint = (
                f"say what it holds with {column.flag(first)} (or {', '.join(map(quote, others))})"
                ", or give each kind of power its own column"
            )
            yield text, f"names {kind.upper()}, which {column.label} does not", hint


def _tolerance(read: Sequence[Column], texts: Iterable[str]) -> _Doubts:
    powers = [column for column in read if column.key in POWER_KEYS]
    if not powers or any(c.key.startswith("tune_up") or (c.chosen and c in powers) for c in read):
        return
    column = powers[0]
    included = f"tune_up_{POWER_KEYS[column.key][0]} {column.unit or ''}".strip()
    hint = (
        f"give {column.flag(included)} if it does; if not, add a line like "
        "'Tune-up tolerance: 1 dB' above the table"
    )
    for text in filter(_TOLERANCE.search, texts):
        yield text, f"states a tolerance, which {column.label} may or may not include", hint


def _downlink(read: Sequence[Column], texts: Iterable[str]) -> _Doubts:
    if not any(c.key in FREQUENCY_KEYS and (c.unit or c.key != "band" or c.chosen) for c in read):
        for text in filter(_DOWNLINK.search, texts):
            message = "names a downlink, but a band's name stands for its uplink"
            yield text, message, "add a column 'Frequency (MHz)'"
