"""Finding the table in a file: its format, its sheet and its layout."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath

from rfrules.errors import Problem, RfrulesError, quote
from rfrules.files import MEGABYTE, too_large
from rfrules.radio_table.formats.text import read_text
from rfrules.radio_table.grid import Grid
from rfrules.radio_table.layout.heading_rows import Layout, find_table, guess_table
from rfrules.radio_table.layout.vertical import find_list
from rfrules.radio_table.options import TableOptions

MAX_TABLE_BYTES = 20 * MEGABYTE
_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected Office file",
    b"%PDF": "a PDF file",
}
_HEADINGS_HINT = (
    "a table has headings such as 'Frequency (MHz)', 'Power (dBm)' and 'Gain (dBi)', with tabs, "
    "commas or semicolons between its cells"
)


@dataclass(frozen=True)
class Source:
    grid: Grid
    layout: Layout
    sheets: tuple[str, ...] = ()
    """The names of all the sheets of a workbook."""


def find_source(content: bytes, file: str, options: TableOptions, max_rows: int) -> Source:
    if len(content) > MAX_TABLE_BYTES:
        raise too_large(file, MAX_TABLE_BYTES)
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise RfrulesError.single(
                f"this is {kind}", "save the table as .xlsx or CSV", file=file
            )
    sheets: tuple[str, ...] = ()
    if content.startswith(_ZIP) or (content and PurePath(file).suffix.lower() == ".xlsx"):
        from rfrules.radio_table.formats.xlsx import read_workbook

        workbook = read_workbook(content, file, options.sheet, max_rows)
        grids, sheets = workbook.grids, workbook.names
    elif options.sheet is not None:
        raise RfrulesError.single("--sheet is for workbooks, and this is text", file=file)
    else:
        grids = (read_text(content, file, max_rows),)
    if not any(grid.rows for grid in grids):
        raise RfrulesError.single(f"the {'sheet' if options.sheet else 'file'} is empty", file=file)
    found = [(grid, layout) for grid in grids if (layout := _layout(grid, options.columns))]
    found = found or [(grid, layout) for grid in grids if (layout := guess_table(grid.rows))]
    if not found:
        raise RfrulesError.single("found no table of transmitters", _HEADINGS_HINT, file=file)
    if len(found) > 1:
        names = [grid.sheet or "" for grid, _ in found]
        raise SeveralSheets(file, names)
    return Source(*found[0], sheets)


class SeveralSheets(RfrulesError):
    def __init__(self, file: str, names: Sequence[str]) -> None:
        message = f"several sheets hold a table: {', '.join(map(quote, names))}"
        super().__init__([Problem(file, None, message, f'choose one with --sheet "{names[0]}"')])
        self.sheets = tuple(names)


def _layout(grid: Grid, choices: Sequence[str]) -> Layout | None:
    return find_table(grid.rows, choices) or find_list(grid.rows, choices)
