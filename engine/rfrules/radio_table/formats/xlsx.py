"""XLSX workbooks. calamine reads the values; what it does not report comes from the sheet's XML."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rfrules.errors import RfrulesError, did_you_mean, quote
from rfrules.files import MEGABYTE
from rfrules.radio_table.grid import (
    Cell,
    Grid,
    Row,
    clean,
    column_letters,
    refuse_cells,
    refuse_oversize,
)

MAX_UNPACKED_BYTES = 100 * MEGABYTE
_PERCENT_FORMATS = ("9", "10")
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError),
    *(LookupError, ValueError, EOFError, OSError, RuntimeError),
)
_Place = tuple[int, int]


@dataclass(frozen=True)
class Workbook:
    grids: tuple[Grid, ...]
    """The sheet asked for, or else every visible one that holds text."""
    names: tuple[str, ...]


@dataclass
class _Marks:
    """Cells that would otherwise be misread: 25 % as 0.25, and an error as an empty cell."""

    percent: set[_Place] = field(default_factory=set)
    broken: dict[_Place, str] = field(default_factory=dict)
    rows: int = 0
    columns: int = 0


def read_workbook(content: bytes, file: str, sheet: str | None, max_rows: int) -> Workbook:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            message = f"the workbook unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB"
            raise RfrulesError.single(message, "save the radio table alone, as CSV", file=file)
        parts, styles = _sheet_parts(archive), _percent_styles(archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = tuple(each.name for each in sheets)
        wanted = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        grids = []
        for name in wanted if sheet is None else [_named(sheet, names, file)]:
            try:
                marks = _scan(archive.read(parts[name]), styles, file, max_rows)
            except RfrulesError as error:
                # The sheet may be a log of measurements beside the table.
                hint = f"if {quote(name)} is not the radio table, choose that with --sheet"
                [problem] = error.problems
                raise RfrulesError([replace(problem, hint=f"{problem.hint}; {hint}")]) from None
            grids.append(_grid(book, name, marks))
    except _DAMAGE:
        hint = "open it in a spreadsheet program and save it as .xlsx or CSV"
        raise RfrulesError.single("this is not a readable XLSX workbook", hint, file=file) from None
    return Workbook(tuple(grid for grid in grids if grid.rows), names)


def _named(sheet: str, names: tuple[str, ...], file: str) -> str:
    for name in names:
        if name.strip().casefold() == sheet.strip().casefold():
            return name
    raise RfrulesError.single(
        f"the workbook has no sheet {quote(sheet)}", did_you_mean(sheet, names), file=file
    )


def _grid(book: CalamineWorkbook, name: str, marks: _Marks) -> Grid:
    sheet = book.get_sheet_by_name(name)
    cells: dict[_Place, Cell] = {}

    def put(place: _Place, text: str, stored_number: bool = False) -> None:
        address = f"{clean(name)}!{column_letters(place[1])}{place[0] + 1}"
        cells[place] = Cell(text, place[0] + 1, address, stored_number)

    for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
        for column, value in enumerate(values):
            if value != "":
                put((row, column), *_shown(value, (row, column) in marks.percent))
    for place, text in marks.broken.items():
        put(place, text)
    # A merged range repeats its value beside the rows that exist; it makes no new rows.
    used = {row for (row, _), cell in cells.items() if cell.text}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if merged := cells.get((top, left)):
            for row in used.intersection(range(top, min(bottom + 1, marks.rows))):
                for column in range(left, min(right + 1, marks.columns)):
                    cells[row, column] = merged
    rows = []
    for row in sorted(used):
        blank = Cell("", row + 1)
        rows.append(Row(row + 1, tuple(cells.get((row, i), blank) for i in range(marks.columns))))
    return Grid(tuple(rows), sheet=name)


def _shown(value: object, percent: bool) -> tuple[str, bool]:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return (f"{value * 100:.15g} %" if percent else f"{value:.15g}"), True
    if isinstance(value, date | time | timedelta):
        return f"#DATE {value}", False
    return clean(str(value)), False


def _elements(xml: bytes) -> Iterator[tuple[str, dict[str, str]]]:
    """Each opening tag and its attributes, without their prefixes."""
    found: list[tuple[str, dict[str, str]]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: found.append(
        (tag.rpartition(":")[2], {k.rpartition(":")[2]: v for k, v in attributes.items()})
    )
    parser.Parse(xml, True)
    return iter(found)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for tag, link in _elements(archive.read("xl/_rels/workbook.xml.rels"))
        if tag == "Relationship"
    }
    sheets = _elements(archive.read("xl/workbook.xml"))
    return {sheet["name"]: targets[sheet["id"]] for tag, sheet in sheets if tag == "sheet"}


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    formats = set(_PERCENT_FORMATS)
    styles: list[str] = []
    section = ""
    for tag, attributes in _elements(archive.read("xl/styles.xml")):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            # A per cent sign in quotes or after a backslash is only a label.
            if "%" in re.sub(r'"[^"]*"|[\\_].', "", attributes["formatCode"]):
                formats.add(attributes["numFmtId"])
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes.get("numFmtId", "0"))
    return {str(index) for index, style in enumerate(styles) if style in formats}


def _scan(xml: bytes, percent_styles: set[str], file: str, max_rows: int) -> _Marks:
    """Also holds the size limits, since calamine allocates up to the farthest cell."""
    marks = _Marks()
    row = column = -1
    cell: dict[str, str] = {}
    inside = ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, cell, inside
        inside = tag.rpartition(":")[2]
        if inside == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1
        elif inside == "c":
            cell = attributes
            row, column = _place(cell["r"]) if "r" in cell else (row, column + 1)
        elif inside in ("v", "f", "is"):
            if row >= marks.rows or column >= marks.columns:
                marks.rows, marks.columns = max(marks.rows, row + 1), max(marks.columns, column + 1)
                refuse_oversize(marks.rows, marks.columns, file, max_rows)
                refuse_cells(marks.rows * marks.columns, file)
            if inside == "f" and cell.get("t") != "str":
                marks.broken[row, column] = "#UNCALCULATED"
            if cell.get("s", "0") in percent_styles:
                marks.percent.add((row, column))

    def text(content: str) -> None:
        if inside == "v" and content.strip():
            marks.broken.pop((row, column), None)
            if cell.get("t") == "e":
                marks.broken[row, column] = clean(content)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = start, text
    parser.Parse(xml, True)
    return marks


def _place(address: str) -> _Place:
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1
